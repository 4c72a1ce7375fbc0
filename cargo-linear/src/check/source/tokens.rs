//! Small questions about tokens.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

pub fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

pub fn stream(trees: &[TokenTree]) -> TokenStream {
    trees.iter().cloned().collect()
}

pub fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_word(tree: &TokenTree, wanted: &str) -> bool {
    matches!(tree, TokenTree::Ident(word) if word == wanted)
}

pub fn group(tree: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match tree {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// The index of the first token that `is_wanted`, outside all `<..>`.
pub fn find_outside_angles(trees: &[TokenTree], is_wanted: impl Fn(&TokenTree) -> bool) -> Option<usize> {
    let mut depth = 0_usize;
    for (index, tree) in trees.iter().enumerate() {
        if depth == 0 && is_wanted(tree) {
            return Some(index);
        } else if is_punct(tree, '<') {
            depth += 1;
        } else if is_punct(tree, '>') && !trees[..index].last().is_some_and(|before| is_punct(before, '-')) {
            depth = depth.saturating_sub(1);
        }
    }
    None
}

/// The parts between the commas that stand outside all `<..>`.
pub fn split_parameters(mut trees: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut parts = Vec::new();
    while !trees.is_empty() {
        let end = find_outside_angles(trees, |tree| is_punct(tree, ',')).unwrap_or(trees.len());
        parts.push(&trees[..end]);
        trees = trees.get(end + 1..).unwrap_or_default();
    }
    parts
}

/// Calls `visit` with each token and those after it in its group, at every depth.
pub fn walk(tokens: TokenStream, visit: &mut impl FnMut(&[TokenTree])) {
    let trees = trees(tokens);
    for (index, tree) in trees.iter().enumerate() {
        visit(&trees[index..]);
        if let TokenTree::Group(group) = tree {
            walk(group.stream(), visit);
        }
    }
}
