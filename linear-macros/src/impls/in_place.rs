//! Copies of consuming methods that run on `&mut self`, for a fallback whose fields cannot be moved.

use super::copies::{Method, called_on_self, drops_self, is_self};
use crate::base::spans::at;
use crate::base::syntax::{expression, is_capitalised, replace_idents, segment};
use crate::receiver::{Choices, as_block, leaves, warning};
use crate::types::in_place_name;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Pat, Stmt};

pub fn copy(method: &Method, all: &[Method], choices: &Choices) -> TokenStream {
    let (names, mut body) = (all.iter().map(Method::name).collect(), method.body.clone());
    let (private, this) = (&choices.private, &method.this);
    let (is_reached, is_vacatable) = (method.is_reached(choices), choices.has(quote!(Vacatable)));
    let is_needed = quote!(#is_reached.and(#is_vacatable.not()));
    let mut rewrite = Rewrite { names, is_needed: &is_needed, is_followed: false, early_ends: Vec::new() };
    rewrite.visit_block_mut(&mut body);
    let warnings = rewrite.early_ends.iter().map(|&span| warning(&quote!(__is_needed), "fields_outlive_this", span));
    let body = quote! {
        use #private::NoParts as _;
        let __is_needed = #is_needed;
        #(#warnings)*
        __is_needed.gate();
        #[allow(warnings)]
        #body
    };
    method.copy(&in_place_name(method.name()), &quote!(&mut #this, _: #private::InPlaceCall), &body)
}

/// Turns `self` into `*self`, and a call of another consuming method into a call of its copy.
struct Rewrite<'a> {
    names: Vec<&'a Ident>,
    /// The choice of whether the copy is ever called.
    is_needed: &'a TokenStream,
    /// A later statement on this path does something.
    is_followed: bool,
    /// Where the method itself drops the fields before it does more, which a copy cannot.
    early_ends: Vec<Span>,
}

impl Rewrite<'_> {
    fn note_end(&mut self, span: Span) {
        self.early_ends.extend(self.is_followed.then_some(span));
    }

    /// rustc borrow-checks a closure or an async block even in dead code, so each needs a gate of its own.
    fn gate(&self, expr: &mut Expr) {
        let body = match expr {
            Expr::Closure(closure) => as_block(&mut closure.body),
            Expr::Async(found) => &mut found.block,
            _ => return,
        };
        let is_needed = self.is_needed;
        body.stmts.insert(0, syn::parse_quote!(#is_needed.gate();));
    }
}

/// Whether the statement calls anything.
fn acts(statement: &mut Stmt) -> bool {
    struct Calls(bool);
    impl VisitMut for Calls {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            self.0 |= match &*expr {
                Expr::Call(call) => !matches!(&*call.func, Expr::Path(path) if is_capitalised(&segment(&path.path, 0))),
                other => matches!(other, Expr::MethodCall(_)),
            };
            visit_mut::visit_expr_mut(self, expr);
        }

        fn visit_macro_mut(&mut self, _: &mut syn::Macro) {
            self.0 = true;
        }
    }
    let mut calls = Calls(false);
    calls.visit_stmt_mut(statement);
    calls.0
}

impl VisitMut for Rewrite<'_> {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let outer = self.is_followed;
        self.is_followed &= !leaves(&block.stmts);
        for statement in block.stmts.iter_mut().rev() {
            let acts = acts(statement);
            self.visit_stmt_mut(statement);
            self.is_followed |= acts;
        }
        self.is_followed = outer;
    }

    /// A value that is dismantled and thrown away moves nothing: the drop that follows does the same.
    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        let discarded = match &*statement {
            Stmt::Expr(expr, semicolon) if semicolon.is_some() || drops_self(expr) => Some(expr),
            Stmt::Local(syn::Local { pat: Pat::Wild(_), init: Some(init), .. }) => Some(&*init.expr),
            _ => None,
        };
        let dismantles = |expr: &Expr| matches!(expr, Expr::MethodCall(call) if call.method == "dismantle" && is_self(&call.receiver));
        match discarded.filter(|expr| dismantles(expr) || drops_self(expr)) {
            Some(end) => {
                self.note_end(at(end).0);
                *statement = Stmt::Expr(expression(quote!({})), None);
            }
            None => visit_mut::visit_stmt_mut(self, statement),
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            // Left as written, a mistake here is the very error that the method gets, and is shown once.
            Expr::Field(field) if is_self(&field.base) => return,
            _ if is_self(expr) => return *expr = expression(quote!((*#expr))),
            _ => {}
        }
        let outer = self.is_followed;
        self.is_followed &= !matches!(expr, Expr::Return(_));
        let copied = called_on_self(expr).filter(|name| self.names.contains(&&**name)).map(|name| {
            let span = name.span();
            *name = in_place_name(name);
            span
        });
        visit_mut::visit_expr_mut(self, expr);
        self.gate(expr);
        if let Some(span) = copied {
            self.note_end(span);
            let marker = Expr::Verbatim(quote!(::core::default::Default::default()));
            match expr {
                Expr::MethodCall(call) => call.args.insert(0, marker),
                Expr::Call(syn::ExprCall { args, .. }) => {
                    let this = &args[0];
                    args[0] = Expr::Verbatim(quote!(&mut #this));
                    args.insert(1, marker);
                }
                _ => {}
            }
        }
        self.is_followed = outer;
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        call.tokens = replace_idents(call.tokens.clone(), &mut |ident, rest| {
            let is_whole =
                !matches!(rest.first(), Some(TokenTree::Punct(punct)) if matches!(punct.as_char(), '.' | ':'));
            (ident == "self" && is_whole).then(|| quote!((*#ident)))
        });
    }

    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if let syn::Item::Macro(definition) = item {
            self.visit_macro_mut(&mut definition.mac);
        }
    }
}
