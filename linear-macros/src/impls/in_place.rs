//! Copies of consuming methods that run on `&mut self`, for a fallback whose fields cannot be moved.
//!
//! The impl cannot know which method is the fallback, so each that could be gets a copy. A copy starts
//! with a gate that returns `!` unless it is needed, so that only then is it borrow-checked.

use super::records::Consumer;
use crate::base::syntax::takes_boxed_self;
use crate::base::syntax::{bare_name, expression, replace_idents};
use crate::base::template::template;
use crate::base::walk::{Node, Visitor};
use crate::parse::options::Crate;
use crate::types::{gate_name, in_place_name};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Block, Expr, Pat, Stmt};

/// A consuming method that can be copied.
struct Method<'a> {
    consumer: &'a Consumer<'a>,
    body: Block,
    /// The others that it calls on `self`.
    calls: Vec<usize>,
    /// Those that could be the fallback, and lead to it.
    roots: Vec<Ident>,
}

pub fn copies(consumers: &[Consumer], krate: &Crate) -> TokenStream {
    let (mut methods, mut names) = (Vec::new(), Vec::new());
    for consumer in consumers {
        let Some(body) = copyable_body(consumer) else { continue };
        methods.push(Method { consumer, body, calls: Vec::new(), roots: Vec::new() });
        names.push(consumer.signature.ident.clone());
    }
    for Method { body, calls, .. } in &mut methods {
        Rewrite { names: &names, calls }.visit(Node::Block(body));
    }
    for (root, name) in names.iter().enumerate() {
        let mut next = if methods[root].consumer.signature.inputs.len() == 1 { vec![root] } else { Vec::new() };
        while let Some(index) = next.pop() {
            if !methods[index].roots.contains(name) {
                methods[index].roots.push(name.clone());
                next.extend_from_slice(&methods[index].calls);
            }
        }
    }
    let mut tokens = TokenStream::new();
    for method in &methods {
        if !method.roots.is_empty() {
            copy(method, krate).to_tokens(&mut tokens);
        }
    }
    tokens
}

/// The body, unless a copy could behave differently or could not be written.
fn copyable_body(consumer: &Consumer) -> Option<Block> {
    let signature = &consumer.signature;
    let tokens = consumer.item.body.as_ref()?.to_token_stream();
    let mut is_plain = signature.asyncness.is_none()
        && signature.generics.params.is_empty()
        && takes_boxed_self(signature.receiver()?) == Some(false);
    let mut forbid = |tokens: TokenStream, words: &[&str]| {
        crate::base::syntax::each_leaf(tokens, &mut |token| {
            is_plain &= !matches!(token, TokenTree::Ident(word) if words.iter().any(|found| word == found))
        });
    };
    forbid(tokens.clone(), &["static", "impl", "thread_local", "linear"]);
    forbid(signature.to_token_stream(), &["impl", "unsafe", "linear", "Self"]);
    is_plain.then(|| crate::parse::survey::limit_depth(&tokens).and_then(|()| syn::parse2(tokens)).ok())?
}

fn copy(Method { consumer, body, roots, .. }: &Method, krate: &Crate) -> TokenStream {
    let (signature, private, cfgs) = (&consumer.signature, krate.private(), consumer.item.cfgs());
    let (name, inputs, bounds) =
        (in_place_name(&signature.ident), signature.inputs.iter().skip(1), &signature.generics.where_clause);
    let this = signature.receiver().map(|receiver| &receiver.self_token);
    let output = match &signature.output {
        syn::ReturnType::Type(_, ty) => ty.to_token_stream(),
        syn::ReturnType::Default => quote!(()),
    };
    let (inputs, mut closed, mut opened) = (quote!(#(, #inputs)*), TokenStream::new(), TokenStream::new());
    for root in roots {
        let gate = gate_name(root);
        closed.extend(template!([gate, private] fn #gate() -> #private::Closed { #private::Closed }));
        opened.extend(template!([gate] if Self::#gate().is_fallback() { Self::#gate().gate(); break '__open; }));
    }
    template! {
        [cfgs, name, this, private, inputs, output, bounds, closed, opened, body]
        #cfgs
        #[doc(hidden)]
        #[allow(warnings, dead_code, unreachable_code, unused_assignments, unused_mut, unused_variables,
            clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction,
            reason = "the method itself gets these lints")]
        fn #name(&mut #this, _: #private::InPlaceCall #inputs) -> #output #bounds {
            use #private::{InPlace as _, NoParts as _};
            trait __NoGate { #closed }
            impl<__T: ?::core::marker::Sized> __NoGate for __T {}
            '__open: {
                #opened
                loop {}
            }
            #body
        }
    }
}

fn is_self(expr: &Expr) -> bool {
    bare_name(expr).is_some_and(|name| name == "self")
}

/// Turns `self` into `*self`, and a call of another consuming method into a call of its copy.
struct Rewrite<'a> {
    names: &'a [Ident],
    calls: &'a mut Vec<usize>,
}

impl Visitor for Rewrite<'_> {
    fn visit(&mut self, node: Node) {
        match node {
            Node::Stmt(statement) => self.statement(statement),
            Node::Expr(expr) => self.expr(expr),
            Node::Macro(call) => Self::macro_call(call),
            other => other.walk(self),
        }
    }
}

impl Rewrite<'_> {
    /// A value that is dismantled and thrown away moves nothing: the drop that follows does the same.
    fn statement(&mut self, statement: &mut Stmt) {
        let discarded = match &*statement {
            Stmt::Expr(expr, Some(_)) => Some(expr),
            Stmt::Local(syn::Local { pat: Pat::Wild(_), init: Some(init), .. }) => Some(&*init.expr),
            _ => None,
        };
        match discarded {
            Some(Expr::MethodCall(call)) if call.method == "dismantle" && is_self(&call.receiver) => {
                *statement = Stmt::Expr(expression(quote!({})), None)
            }
            _ => Node::Stmt(statement).walk(self),
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            // Left as written, a mistake here is the very error that the method gets, and is shown once.
            Expr::Field(field) if is_self(&field.base) => return,
            _ if is_self(expr) => return *expr = expression(quote!((*#expr))),
            _ => {}
        }
        if let Expr::MethodCall(call) = expr {
            if let Some(index) =
                self.names.iter().position(|name| *name == call.method).filter(|_| is_self(&call.receiver))
            {
                self.calls.push(index);
                call.method = in_place_name(&call.method);
                call.args.insert(0, Expr::Verbatim(quote!(::core::default::Default::default())));
            }
        }
        Node::Expr(expr).walk(self);
    }

    fn macro_call(call: &mut syn::Macro) {
        call.tokens = replace_idents(call.tokens.clone(), &mut |ident, rest| {
            let is_whole =
                !matches!(rest.first(), Some(TokenTree::Punct(punct)) if matches!(punct.as_char(), '.' | ':'));
            (ident == "self" && is_whole).then(|| quote!((*#ident)))
        });
    }
}
