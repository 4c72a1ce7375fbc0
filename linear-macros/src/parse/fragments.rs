//! Keeps a `macro_rules!` fragment together.
//!
//! `$n * 2` arrives with `$n` in invisible brackets, which rustc ignores once a macro has rebuilt the tokens
//! around them. `1 + 2` would then give 5. So a fragment that could come apart gets parentheses first.

use crate::base::syntax::regroup;
use crate::base::syntax::{is_punct, peel, stream, trees};
use crate::parse::survey::limit_depth;
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use syn::Expr;

pub fn is_fragment(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None)
}

/// The tokens, with parentheses where they are needed.
pub fn protect(tokens: TokenStream) -> TokenStream {
    protected(&tokens).unwrap_or(tokens)
}

/// The same, or nothing if there is no change.
fn protected(tokens: &TokenStream) -> Option<TokenStream> {
    let (mut trees, mut is_changed) = (trees(tokens.clone()), false);
    for index in 0..trees.len() {
        let TokenTree::Group(group) = &trees[index] else { continue };
        let (before, after) = (trees[..index].last(), trees.get(index + 1));
        if before.is_some_and(|token| is_punct(token, '#')) {
            continue;
        }
        let content = protected(&group.stream());
        let is_loose = is_fragment(&trees[index]) && is_loose(&group.stream(), before, after);
        trees[index] = TokenTree::Group(match (is_loose, content) {
            (true, content) => {
                // Lints leave brackets of ours alone.
                let mut bracketed = Group::new(Delimiter::Parenthesis, content.unwrap_or(group.stream()));
                bracketed.set_span(Span::call_site().located_at(group.span()));
                bracketed
            }
            (false, Some(content)) => regroup(group, content),
            (false, None) => continue,
        });
        is_changed = true;
    }
    is_changed.then(|| stream(&trees))
}

/// Whether a fragment could come apart between these neighbours.
fn is_loose(fragment: &TokenStream, before: Option<&TokenTree>, after: Option<&TokenTree>) -> bool {
    let separates = |token: Option<&TokenTree>| token.is_none_or(|token| is_punct(token, ',') || is_punct(token, ';'));
    if (separates(before) && separates(after)) || limit_depth(fragment).is_err() {
        return false;
    }
    match syn::parse2::<Expr>(fragment.clone()) {
        Ok(Expr::Paren(_)) => false,
        Ok(expr) => match peel(&expr) {
            // `-1` may be the end of a range pattern, which takes no parentheses.
            Expr::Unary(unary) if matches!(*unary.expr, Expr::Lit(_)) => {
                matches!(after, Some(TokenTree::Punct(dot)) if dot.as_char() == '.' && dot.spacing() == Spacing::Alone)
            }
            // Before parentheses, a field would read as a method.
            Expr::Field(_) => {
                matches!(after, Some(TokenTree::Group(call)) if call.delimiter() == Delimiter::Parenthesis)
            }
            Expr::Binary(_) | Expr::Cast(_) | Expr::Closure(_) | Expr::Range(_) => true,
            Expr::RawAddr(_) | Expr::Reference(_) | Expr::Unary(_) => true,
            _ => false,
        },
        Err(_) => is_loose_type_or_pattern(&trees(fragment.clone())),
    }
}

/// `dyn A + B`, or `A { .. } | B`.
fn is_loose_type_or_pattern(trees: &[TokenTree]) -> bool {
    let has = |mark| trees.iter().any(|token| is_punct(token, mark));
    match trees {
        [TokenTree::Group(only)] if is_fragment(&trees[0]) => is_loose_type_or_pattern(&self::trees(only.stream())),
        [TokenTree::Ident(first), ..] if first == "dyn" => has('+'),
        _ => has('|') && syn::parse::Parser::parse2(syn::Pat::parse_multi_with_leading_vert, stream(trees)).is_ok(),
    }
}
