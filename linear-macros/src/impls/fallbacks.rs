//! What an inherent impl holds ready for whichever of its by-value methods turns out to be the fallback.

use super::{copies, defused, in_place, records};
use crate::base::protocol::hash;
use crate::base::syntax::unraw;
use crate::function::{self, Context};
use crate::parse::item::Item;
use crate::receiver::Choices;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

#[derive(Default)]
pub struct Fallbacks {
    pub copies: TokenStream,
    /// The methods that call their defused copy if they are the fallback, each with its `cfg`s.
    pub diverted: Vec<(Ident, String)>,
    /// What the type's `Drop` is told about each, with its `cfg`s.
    pub facts: Vec<(TokenStream, TokenStream)>,
}

impl Fallbacks {
    pub fn of(members: &[Item], consumers: &[records::Consumer], context: &Context) -> Self {
        let (mut found, mut guessers) = (Self::default(), Vec::new());
        let (choices, methods) = (Choices { private: context.krate.private() }, copies::reachable(consumers));
        let mut borrowers: Vec<_> = members.iter().filter_map(Item::name).collect();
        borrowers.retain(|name| consumers.iter().all(|consumer| consumer.signature.ident != *name));
        // A method that uses only the fields of `self` never drops it, if it is the fallback.
        let needs_a_copy = |name: &Ident| methods.iter().any(|root| root.name() == name && root.uses.whole > 0);
        for method in &methods {
            in_place::copy(method, &methods, &choices).to_tokens(&mut found.copies);
            if method.roots.iter().any(needs_a_copy) {
                let defused = defused::copy(method, &methods, &borrowers, &choices);
                guessers.extend(method.roots.iter().filter(|_| defused.guesses));
                let mut copy = Item::new(defused.tokens);
                function::check_member(&mut copy, context);
                copy.to_tokens(&mut found.copies);
            }
        }
        for method in methods.iter().filter(|method| method.could_be_the_fallback()) {
            let (name, cfgs, hash) = (method.name(), method.consumer.item.cfgs(), hash(&unraw(method.name())));
            if method.uses.whole > 0 {
                // A `const fn` can ask rustc nothing.
                if method.consumer.signature.constness.is_some() {
                    continue;
                }
                found.diverted.push((name.clone(), cfgs.to_string()));
            }
            found.facts.push((cfgs.clone(), quote!(Defused<#hash>)));
            if !guessers.contains(&name) {
                found.facts.push((cfgs, quote!(Followed<#hash>)));
            }
        }
        found
    }
}
