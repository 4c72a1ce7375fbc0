//! The exits inside a macro that is defined in the checked code, or named in `exits(..)`.

use super::Lower;
use crate::base::protocol::kinds::{ERROR, SCOPE_END};
use crate::base::spans::macro_at;
use crate::base::syntax::{is_punct, segment, trees, unraw};
use crate::flow::{Cause, Consumer, ConsumerKind};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

/// Collects the names that may be given away, each with the method that is called on it, if that is all.
fn mentions(tokens: TokenStream, found: &mut Vec<(Ident, Option<String>)>) {
    let trees = trees(tokens);
    for (index, token) in trees.iter().enumerate() {
        let name = match token {
            TokenTree::Group(group) => {
                mentions(group.stream(), found);
                continue;
            }
            TokenTree::Ident(name) => name,
            _ => continue,
        };
        let is_kept = match &trees[..index] {
            [.., first, second] if is_punct(second, '.') => !is_punct(first, '.'),
            [.., first, TokenTree::Ident(word)] => is_punct(first, '&') && word == "mut",
            [.., first, second] if is_punct(second, '&') => !is_punct(first, '&'),
            [only] => is_punct(only, '&'),
            _ => false,
        };
        let method = match &trees[index + 1..] {
            [dot, TokenTree::Ident(method), TokenTree::Group(arguments), ..]
                if is_punct(dot, '.') && arguments.delimiter() == Delimiter::Parenthesis =>
            {
                Some(unraw(method))
            }
            _ => None,
        };
        match found.iter_mut().find(|(known, _)| known == name) {
            _ if is_kept => {}
            Some((_, earlier)) => *earlier = earlier.take().and(method),
            None => found.push((name.clone(), method)),
        }
    }
}

impl Lower {
    /// Leaves the frame if the macro may. It may first have consumed what it names, as a cleanup.
    pub(super) fn hidden_exits(&mut self, call: &syn::Macro) {
        let name = segment(&call.path, 0);
        let Some(kinds) = self.policy.exits.get(&name).copied().filter(|kinds| *kinds != 0) else { return };
        let (mut named, at) = (Vec::new(), macro_at(call));
        mentions(call.tokens.clone(), &mut named);
        mentions(self.local_macros.get(&name).cloned().unwrap_or_default(), &mut named);
        self.side_path(&mut |this| {
            for (ident, method) in &named {
                match (this.named(ident), method.clone()) {
                    (Some(place), Some(name)) => {
                        let kind = ConsumerKind::Method { name, is_discarded: false };
                        this.claim(&place, Some(Consumer { path: Vec::new(), kind }), at);
                    }
                    _ => this.trust(ident),
                }
            }
            for kind in [ERROR, SCOPE_END].into_iter().filter(|kind| kinds & kind != 0) {
                this.may_leave(kind, Cause::Return, at);
            }
            this.step(crate::flow::steps::Step::Stop);
        });
    }
}
