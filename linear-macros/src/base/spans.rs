//! What an error about an expression or a pattern points at.

use crate::base::host::Host;
use crate::base::syntax::{first_operand, path_end, path_start, peel_pattern, trees};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Expr, Pat};

/// The first and last token of what an error points at.
#[derive(Clone, Copy)]
pub struct SpanRange(pub Span, pub Span);

impl From<Span> for SpanRange {
    fn from(span: Span) -> Self {
        Self(span, span)
    }
}

pub fn macro_at(call: &syn::Macro) -> SpanRange {
    SpanRange(path_start(&call.path), call.delimiter.span().close())
}

/// What an error about the expression points at: for a chain, its last link.
pub fn at(expr: &Expr) -> SpanRange {
    let block = |block: &syn::Block| block.brace_token.span.open().into();
    match expr {
        Expr::Call(call) => SpanRange(at(&call.func).0, call.paren_token.span.close()),
        Expr::MethodCall(call) => SpanRange(call.method.span(), call.paren_token.span.close()),
        Expr::Path(path) => SpanRange(path_start(&path.path), path_end(&path.path)),
        Expr::Struct(literal) => SpanRange(path_start(&literal.path), path_end(&literal.path)),
        Expr::Macro(call) => macro_at(&call.mac),
        Expr::Field(field) => field.member.span().into(),
        Expr::Try(tried) => SpanRange(at(&tried.expr).0, tried.question_token.span),
        Expr::Await(waited) => waited.await_token.span.into(),
        Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. })
        | Expr::Reference(syn::ExprReference { expr, .. }) => at(expr),
        Expr::Tuple(tuple) => tuple.paren_token.span.join().into(),
        Expr::Array(syn::ExprArray { bracket_token, .. })
        | Expr::Index(syn::ExprIndex { bracket_token, .. })
        | Expr::Repeat(syn::ExprRepeat { bracket_token, .. }) => bracket_token.span.join().into(),
        Expr::Block(syn::ExprBlock { block: found, .. })
        | Expr::Unsafe(syn::ExprUnsafe { block: found, .. })
        | Expr::Const(syn::ExprConst { block: found, .. }) => block(found),
        Expr::Async(found) => found.async_token.span.into(),
        Expr::Closure(closure) => SpanRange(closure.inputs_begin.span, closure.inputs_end.span),
        Expr::If(found) => found.if_token.span.into(),
        Expr::Match(found) => found.match_token.span.into(),
        Expr::Loop(found) => found.loop_token.span.into(),
        Expr::While(found) => found.while_token.span.into(),
        Expr::ForLoop(found) => found.for_token.span.into(),
        Expr::Binary(binary) => binary.op.span().into(),
        Expr::Assign(assign) => assign.eq_token.span.into(),
        Expr::Lit(literal) => literal.lit.span().into(),
        // The rest are never linear, so no error points at one.
        _ => Span::call_site().into(),
    }
}

/// The alias through which a rewritten pattern names a twin. It has the span of the name that the user wrote.
pub const PARTS_OF: &str = "PartsOf";

fn written_start(path: &syn::Path) -> Span {
    let alias = path.segments.iter().find(|segment| segment.ident == PARTS_OF);
    alias.map_or_else(|| path_start(path), |alias| alias.ident.span())
}

pub fn pattern_at(pattern: &Pat) -> SpanRange {
    match peel_pattern(pattern) {
        Pat::Ident(name) => name.ident.span().into(),
        Pat::Wild(wild) => wild.underscore_token.span.into(),
        Pat::Tuple(tuple) => tuple.paren_token.span.join().into(),
        Pat::Slice(slice) => slice.bracket_token.span.join().into(),
        Pat::TupleStruct(tuple) => SpanRange(written_start(&tuple.path), tuple.paren_token.span.close()),
        Pat::Struct(found) => SpanRange(written_start(&found.path), found.brace_token.span.close()),
        Pat::Path(path) => SpanRange(path_start(&path.path), path_end(&path.path)),
        Pat::Lit(literal) => literal.lit.span().into(),
        Pat::Or(or) => match (or.cases.first(), or.cases.last()) {
            (Some(first), Some(last)) => SpanRange(pattern_at(first).0, pattern_at(last).1),
            _ => Span::call_site().into(),
        },
        other => syn::spanned::Spanned::span(other).into(),
    }
}

/// Where the expression starts, as far as a panic's location could tell.
pub fn start(mut expr: &Expr) -> Span {
    while let Some(first) = first_operand(expr) {
        expr = first;
    }
    match expr {
        Expr::Path(syn::ExprPath { path, .. })
        | Expr::Struct(syn::ExprStruct { path, .. })
        | Expr::Macro(syn::ExprMacro { mac: syn::Macro { path, .. }, .. }) => path_start(path),
        Expr::Group(group) => group.group_token.span,
        Expr::Paren(paren) => paren.paren_token.span.open(),
        other => at(other).0,
    }
}

/// The expression's last token.
pub fn end(expr: &Expr) -> Span {
    match expr {
        // The common ones, which need not be printed.
        Expr::Call(syn::ExprCall { paren_token, .. }) | Expr::MethodCall(syn::ExprMethodCall { paren_token, .. }) => {
            paren_token.span.close()
        }
        Expr::Macro(call) => macro_at(&call.mac).1,
        Expr::Group(syn::ExprGroup { expr: last, .. }) | Expr::Binary(syn::ExprBinary { right: last, .. }) => end(last),
        _ => trees(expr.to_token_stream()).last().map_or_else(Span::call_site, TokenTree::span),
    }
}

/// Makes generated code pass for the user's token `at`, so that an error about it has no word of a macro. It must name
/// no local variable. Clippy and editors would take it for the user's too, so they get it only [`located`] there.
pub fn blamed(at: Span, generated: TokenStream) -> TokenStream {
    let place = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), blamed(at, group.stream())).into();
        }
        token.set_span(as_the_users(at));
        token
    };
    generated.into_iter().map(place).collect()
}

/// The span that [`blamed`] gives each token.
pub fn as_the_users(at: Span) -> Span {
    if Host::get() == Host::Compiler { at } else { located(at) }
}

/// A span at the user's token that lints and hygiene still see as this macro's.
pub fn located(at: Span) -> Span {
    Span::call_site().located_at(at)
}
