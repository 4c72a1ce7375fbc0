//! A variable whose value is taken apart, and the statements that do so.

use super::choices::Choices;
use crate::base::syntax::{bare_name, expression, peel, unraw};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Block, Expr, Stmt};

pub struct Owner<'a> {
    pub name: Ident,
    pub is_boxed: bool,
    /// Its type, and the name by which a pattern may call that.
    pub ty: TokenStream,
    pub type_name: Ident,
    pub choices: &'a Choices,
    /// The variables for its parts that have no declaration yet. Each belongs just where the owner is dropped.
    pub undeclared: Vec<Ident>,
    pub count: usize,
    /// Its parts are put together again somewhere, which assigns to it.
    pub is_reassembled: bool,
}

impl<'a> Owner<'a> {
    pub fn new(name: Ident, ty: TokenStream, type_name: Ident, choices: &'a Choices) -> Self {
        Self { name, is_boxed: false, ty, type_name, choices, undeclared: Vec::new(), count: 0, is_reassembled: false }
    }

    /// Whether the expression is the owner, or what it points at.
    pub fn is(&self, expr: &Expr) -> bool {
        let expr = match peel(expr) {
            Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Deref(_)) => &unary.expr,
            other => other,
        };
        bare_name(expr) == Some(&self.name)
    }

    /// A new variable for the parts. The checker's messages call it by the owner's name.
    pub fn variable(&mut self) -> Ident {
        self.new_variable(unraw(&self.name).trim_start_matches("__"))
    }

    /// The same for parts that a pattern matches. They have no name, so the pattern is blamed for what it leaves.
    pub fn matched_variable(&mut self) -> Ident {
        self.new_variable("")
    }

    fn new_variable(&mut self, shown: &str) -> Ident {
        let variable = format_ident!("__parts{}_{}", self.count, shown, span = self.name.span());
        self.count += 1;
        self.undeclared.push(variable.clone());
        variable
    }

    /// The place that holds the value.
    pub fn place(&self) -> TokenStream {
        let name = &self.name;
        if self.is_boxed { quote!(*#name) } else { quote!(#name) }
    }

    /// `parts = value`, taken apart if `choice` is absent or `Yes`. A twin passes through as it is.
    pub fn assignment(&self, parts: &Ident, value: &TokenStream, choice: Option<&Ident>) -> TokenStream {
        let (private, ty, method) = (&self.choices.private, &self.ty, Ident::new("dismantle", self.name.span()));
        // The import stands in where that method is missing or private.
        let import = quote!(#[allow(unused_imports)] use #private::NoParts as _;);
        match choice {
            Some(choice) => quote!(#parts = #choice.apply(#value, { #import <#ty>::#method })),
            None => quote!(#parts = { #import #value.#method() }),
        }
    }

    /// Takes the owner apart into `parts`.
    pub fn open(&self, parts: &Ident, choice: Option<&Ident>) -> Stmt {
        let place = self.place();
        statement(self.assignment(
            parts,
            &if self.is_boxed && choice.is_none() { quote!((#place)) } else { place },
            choice,
        ))
    }

    /// The function that undoes `dismantle`.
    pub fn assemble(&self) -> TokenStream {
        let (private, ty) = (&self.choices.private, &self.ty);
        quote!(#private::assemble::<#ty, _>)
    }

    /// Undoes [`Self::open`].
    pub fn close(&mut self, parts: &Ident, choice: Option<&Ident>) -> Stmt {
        self.is_reassembled = true;
        let (place, assemble) = (self.place(), self.assemble());
        statement(match choice {
            Some(choice) => quote!(#place = #choice.undo(#parts, #assemble)),
            None => quote!(#place = #assemble(#parts)),
        })
    }
}

/// An expression statement that the checker sees.
pub fn statement(tokens: TokenStream) -> Stmt {
    Stmt::Expr(expression(tokens), Some(Default::default()))
}

/// Statements that the checker does not see.
pub fn hidden(tokens: TokenStream) -> Stmt {
    Stmt::Item(syn::Item::Verbatim(tokens))
}

/// `let name;`, for each of `variables`.
pub fn declarations(variables: Vec<Ident>, is_mutable: bool) -> Vec<Stmt> {
    let mutability = is_mutable.then(|| quote!(mut));
    let declare = |name| syn::parse_quote!(#[allow(unused_mut)] let #mutability #name;);
    variables.iter().map(declare).collect()
}

/// The expression as a block, which it becomes if it is none.
pub fn as_block(expr: &mut Expr) -> &mut Block {
    if !matches!(expr, Expr::Block(found) if found.label.is_none()) {
        // These braces are of this crate's edition, in which a block keeps the temporaries of its last expression.
        let stmts = vec![Stmt::Expr(std::mem::replace(expr, Expr::PLACEHOLDER), None)];
        *expr = block(Block { brace_token: Default::default(), stmts });
    }
    let Expr::Block(found) = expr else { unreachable!("it has just been made one") };
    &mut found.block
}

pub fn block(block: Block) -> Expr {
    Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block })
}

/// The statements as one expression that has dropped their locals and temporaries when it ends, as a function has
/// before it drops its parameters. A plain block does so only from edition 2024 on.
pub fn scoped(body: &mut Block) -> Expr {
    let inner = block(Block { brace_token: body.brace_token, stmts: std::mem::take(&mut body.stmts) });
    let mut scope: syn::ExprMatch = syn::parse_quote!(match () {
        #[allow(unused_braces)]
        () => {}
    });
    *scope.arms[0].body = inner;
    Expr::Match(scope)
}
