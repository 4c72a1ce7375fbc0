//! Which obligations go at which anchor, and which have yet to be placed.

use super::names;
use super::obligation::Obligation;
use crate::base::protocol::Via;
use crate::base::syntax::is_parts;
use crate::flow::{Anchor, Frame, FrameId, IndexVec, Loss, NodeId, Shape, Subject, SubjectId, Wrap};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::{BTreeMap, BTreeSet};

/// What is asked at one subject.
#[derive(Default)]
struct Asked {
    losses: Vec<Loss>,
    /// Another subject's obligation needs its type.
    is_witness: bool,
}

pub struct Plan {
    pub subjects: IndexVec<SubjectId, Subject>,
    pub frames: IndexVec<FrameId, Frame>,
    asked: IndexVec<SubjectId, Asked>,
    /// The subjects that something is asked of, until they are taken.
    anchored: BTreeMap<Anchor, Vec<SubjectId>>,
    /// The witnesses to declare at the start of each frame.
    witnesses: BTreeMap<Anchor, Vec<SubjectId>>,
    /// The nodes that have an anchor, which spares the rest a lookup for each kind of anchor.
    nodes: BTreeSet<NodeId>,
}

impl Plan {
    pub fn new(
        losses: Vec<Loss>,
        mut subjects: IndexVec<SubjectId, Subject>,
        frames: IndexVec<FrameId, Frame>,
    ) -> Self {
        let mut asked: IndexVec<SubjectId, Asked> = subjects.iter().map(|_| Asked::default()).collect();
        for outside in subjects.iter().filter_map(|subject| subject.outside) {
            asked[outside].is_witness = true;
        }
        for loss in losses {
            for witness in loss.witnesses() {
                asked[witness].is_witness = true;
            }
            asked[loss.subject].losses.push(loss);
        }
        let (mut anchored, mut witnesses) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (id, Asked { losses, is_witness }) in asked.iter_enumerated() {
            let subject = &mut subjects[id];
            // `Nowhere` is the analysis saying that no code can stand there. `docs/limits.md` lists those places.
            if subject.anchor == Anchor::Nowhere || (losses.is_empty() && !is_witness) {
                continue;
            }
            // That form asks from inside a closure, which would capture a witness.
            if subject.wrap == Wrap::Method && (*is_witness || losses.iter().any(|loss| !loss.witnesses().is_empty())) {
                subject.wrap = Wrap::Function;
            }
            anchored.entry(subject.anchor).or_default().push(id);
            if *is_witness {
                witnesses.entry(frames[subject.frame].start).or_default().push(id);
            }
        }
        let nodes = anchored.keys().chain(witnesses.keys()).filter_map(|anchor| anchor.node()).collect();
        Self { subjects, frames, asked, anchored, witnesses, nodes }
    }

    pub fn has_anchor(&self, node: NodeId) -> bool {
        self.nodes.contains(&node)
    }

    pub fn is_waiting(&self, anchor: Anchor) -> bool {
        self.anchored.contains_key(&anchor)
    }

    /// Whether some value is asked about through a method, whose trait must then be in scope.
    pub fn needs_method(&self) -> bool {
        self.anchored.values().flatten().any(|id| self.subjects[*id].wrap == Wrap::Method)
    }

    /// Takes the subjects at the anchor whose way of wrapping passes `test`. The caller must place them.
    pub fn take(&mut self, anchor: Anchor, test: fn(Wrap) -> bool) -> Vec<SubjectId> {
        let Some(all) = self.anchored.get_mut(&anchor) else { return Vec::new() };
        all.extract_if(.., |id| test(self.subjects[*id].wrap)).collect()
    }

    /// The statements that ask about `subjects`, each of which has the type of `value`.
    pub fn statements(&self, subjects: &[SubjectId], value: &TokenStream) -> TokenStream {
        let mut statements = TokenStream::new();
        for &id in subjects {
            if self.asked[id].is_witness {
                let witness = names::witness(id);
                quote!(__linear::tie(#witness, &#value);).to_tokens(&mut statements);
            }
            for loss in &self.asked[id].losses {
                let mut obligation = Obligation::new(loss);
                obligation.shows_another_type = self.subjects[id].variable.as_ref().is_some_and(is_parts)
                    || matches!(&loss.shape, Shape::Via(classes) if classes[..] == [Via::Flattened]);
                obligation.to_statements(value).to_tokens(&mut statements);
            }
        }
        statements
    }

    /// The subject's obligation, if that is all that is asked of it.
    pub fn only_obligation(&self, subject: SubjectId) -> Option<Obligation> {
        match &self.asked[subject] {
            Asked { losses, is_witness: false } if losses.len() == 1 => Some(Obligation::new(&losses[0])),
            _ => None,
        }
    }

    /// Takes the declarations of the witnesses of the frame that starts at this anchor.
    pub fn declarations(&mut self, start: Anchor) -> TokenStream {
        let names = self.witnesses.remove(&start).into_iter().flatten().map(names::witness);
        quote!(#(let #names;)*)
    }

    /// An error for each loss whose anchor the edit never met. That is a fault in this crate, and to pass over it
    /// would let a leak through in silence.
    pub fn unplaced(&self) -> impl Iterator<Item = syn::Error> + '_ {
        let message = "internal error in the linear checker: it found no place to check this drop; please report \
                       this, and put `#[linear(skip)]` on the statement meanwhile";
        let losses = self.anchored.values().flatten().flat_map(|id| &self.asked[*id].losses);
        losses.map(move |loss| syn::Error::new(loss.at.0, message))
    }
}

#[cfg(test)]
mod tests {
    use crate::flow::analyse;
    use crate::parse::signature::Signature;
    use quote::ToTokens;

    #[test]
    fn an_obligation_that_finds_no_anchor_is_an_error() {
        let [mut analysed, mut other] = [(); 2].map(|()| syn::parse_str::<syn::Block>("{ begin(); }").unwrap());
        let mut signature = Signature::default();
        let [report, stale] = [(); 2].map(|()| analyse(&signature, &analysed, None, &Default::default()));
        let mut apply = |report, body: &mut syn::Block| {
            crate::emit::apply(report, &mut signature, body, &Default::default(), &|item| item);
            body.to_token_stream().to_string()
        };
        assert!(apply(stale, &mut other).contains("internal error in the linear checker"));
        assert!(!apply(report, &mut analysed).contains("internal error"));
    }
}
