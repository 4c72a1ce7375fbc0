//! Narrows a loss by what was known of the place that the value came from.

use super::Chooser;
use crate::base::protocol::Emptier;
use crate::flow::evidence::{BindingId, Evidence, Sign};
use crate::flow::steps::{Divergence, Observed, Tracked};
use crate::flow::{Condition, Loss, Shape, SubjectId};

impl Chooser<'_> {
    /// The loss where the evidence holds, and then the same whole for each way in which it may not.
    pub(super) fn narrow(&self, tracked: &Tracked, whole: Loss) -> Vec<Loss> {
        let Some(observed) = tracked.observed else { return by_its_shape(whole) };
        let (Observed::Value(id) | Observed::Receiver { observation: id, .. }) = observed;
        let seen = &self.found.observations[id];
        let branches = seen.excused.iter().map(|branch| &self.program.exits[*branch].divergence);
        let divergence = branches.fold(Divergence::always(), Divergence::or);
        let narrowed = match observed {
            _ if matches!(divergence, Divergence::Returns) => None,
            Observed::Value(_) if seen.shape != Shape::All && whole.shape == Shape::All.within(&tracked.path) => {
                Some(by_its_shape(Loss { shape: seen.shape.clone().within(&tracked.path), ..whole.clone() }))
            }
            Observed::Value(_) => None,
            Observed::Receiver { receiver, key, .. } => by_its_receiver(&whole, receiver, key, &seen.evidence),
        };
        let Some(mut losses) = narrowed else { return by_its_shape(whole) };
        if !divergence.is_always() {
            losses.push(Loss { unless: [&whole.unless[..], &[divergence.calls().to_vec()]].concat(), ..whole });
        }
        losses
    }
}

fn on_condition(loss: &Loss, condition: Condition) -> Loss {
    Loss { conditions: [&loss.conditions[..], &[condition]].concat(), ..loss.clone() }
}

/// The loss, if the `append` that has emptied the value is not std's.
fn unless_appended(whole: &Loss, receiver: SubjectId) -> Loss {
    on_condition(whole, Condition::Occupied(receiver, [Sign::Std(Emptier::Append)].into()))
}

fn by_its_shape(loss: Loss) -> Vec<Loss> {
    let doubt = |receiver| unless_appended(&Loss { shape: loss.shape.without_evidence(), ..loss.clone() }, receiver);
    let doubts: Vec<_> = loss.shape.appenders().into_iter().map(doubt).collect();
    [loss].into_iter().filter(|loss| !loss.shape.is_nothing()).chain(doubts).collect()
}

/// For what a method gives or drops, which is nothing if its receiver is empty, or lacks the `key` that it is given.
fn by_its_receiver(
    whole: &Loss,
    receiver: SubjectId,
    key: Option<BindingId>,
    evidence: &Evidence,
) -> Option<Vec<Loss>> {
    let heeded = evidence.map(|sign| match sign {
        Sign::Lacks(lacked) => (Some(*lacked) == key).then_some(Sign::Std(Emptier::Lacks)),
        Sign::Appended(_) => Some(Sign::Std(Emptier::Append)),
        Sign::NoneOf(_) => None,
        other => Some(other.clone()),
    });
    // A last use that consumes would be a second excuse, and rustc refuses to choose.
    let signs = heeded.signs().filter(|signs| !signs.is_empty() && whole.after.is_none())?;
    let doubts = evidence.signs()?.iter().filter_map(Sign::appender).map(|appender| unless_appended(whole, appender));
    Some([on_condition(whole, Condition::Occupied(receiver, signs.clone()))].into_iter().chain(doubts).collect())
}
