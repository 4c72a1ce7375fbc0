//! Gives generated code the exact place of the user's expression inside it, so that clippy's fixes quote that.
//!
//! A generated block cannot take the user's span, which would change its edition. Clippy traces any other span back to
//! the macro call that made it, and quotes the call. So under clippy the block goes through a second macro, whose call
//! starts at the expression's first token and ends at its last. A compiler is spared the cost.

use crate::base::host::Host;
use crate::base::syntax::{is_punct, trees};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, MacroDelimiter, token};

const MACRO: &str = "__extent";
/// How deep the calls may nest. They count towards rustc's recursion limit, of 128.
const MAX_NESTING: usize = 32;

#[derive(Clone, Copy)]
pub struct Extent {
    first: Span,
    pub last: Span,
    /// As a statement, it needs no `;`.
    ends_in_a_block: bool,
}

impl Extent {
    /// The expression's extent, if clippy is there to read it.
    pub fn of(expr: &Expr) -> Option<Self> {
        let tokens = (Host::get() == Host::Clippy).then(|| expr.to_token_stream())?;
        let (first, last) = (end(tokens.clone(), <[_]>::first)?, end(tokens.clone(), <[_]>::last)?);
        let ends_in_a_block = matches!(&last, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        (nesting(tokens) < MAX_NESTING).then(|| Self { first: first.span(), last: last.span(), ends_in_a_block })
    }

    pub fn around(self, generated: TokenStream) -> Expr {
        let name = syn::Ident::new(MACRO, self.first);
        let path = quote_spanned!(self.first=> __linear::#name);
        let delimiter = match self.ends_in_a_block {
            true => MacroDelimiter::Brace(token::Brace(self.last)),
            false => MacroDelimiter::Paren(token::Paren(self.last)),
        };
        let call = syn::Macro {
            path: syn::parse_quote!(#path),
            bang_token: token::Not(self.first),
            delimiter,
            tokens: generated,
        };
        Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac: call })
    }
}

/// Whether [`Extent::around`] made this.
pub fn is_call(expr: &Expr) -> bool {
    matches!(expr, Expr::Macro(call) if call.mac.path.segments.last().is_some_and(|last| last.ident == MACRO))
}

/// Clippy passes over a method's call if the receiver comes from a macro, so this puts one in a tuple of the user's.
/// Only a receiver can stand there, as it has no expected type to lose.
pub fn show_receiver(call: &mut syn::ExprMethodCall) {
    let Some(Extent { first, last, .. }) = Extent::of(&call.receiver) else {
        return;
    };
    let receiver = std::mem::replace(&mut *call.receiver, Expr::PLACEHOLDER);
    let tuple =
        syn::ExprTuple { attrs: Vec::new(), paren_token: token::Paren(first), elems: [receiver].into_iter().collect() };
    let (base, member) = (Box::new(Expr::Tuple(tuple)), syn::Member::Unnamed(syn::Index { index: 0, span: last }));
    *call.receiver = Expr::Field(syn::ExprField { attrs: Vec::new(), base, dot_token: token::Dot(last), member });
}

/// The macro. An expression has the span of its first and last token, so those are given the call's.
pub fn expand(generated: TokenStream) -> TokenStream {
    let mut tokens = trees(generated);
    // A label must keep the span by which its `break` finds it.
    if tokens.first().is_some_and(|first| is_punct(first, '\'')) {
        return quote!({ #(#tokens)* });
    }
    for index in [0, tokens.len().saturating_sub(1)] {
        if let Some(token) = tokens.get_mut(index) {
            token.set_span(Span::call_site());
        }
    }
    quote!(#(#tokens)*)
}

/// The token that `pick` chooses, looking through invisible brackets.
fn end(tokens: TokenStream, pick: fn(&[TokenTree]) -> Option<&TokenTree>) -> Option<TokenTree> {
    match pick(&trees(tokens))? {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => end(group.stream(), pick),
        token => Some(token.clone()),
    }
}

/// How deep macro calls nest in the tokens.
fn nesting(tokens: TokenStream) -> usize {
    let tokens = trees(tokens);
    let depth = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            nesting(group.stream()) + usize::from(index > 0 && is_punct(&tokens[index - 1], '!'))
        }
        _ => 0,
    };
    tokens.iter().enumerate().map(depth).max().unwrap_or(0)
}
