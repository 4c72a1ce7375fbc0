//! Syntax in, a plain list of possible drops out. This module sees no types and emits no tokens.
//!
//! 1. [`lower`] turns each body, closure and async block into a few kinds of [`steps`].
//! 2. [`run`] follows the steps, and records each exit at which a value may still be live.
//! 3. [`choose`] keeps as few of those as still tell every mistake, and where to point.
//! 4. [`frames`] makes sure that each loss can be asked about from one place.

mod choose;
mod coverage;
mod evidence;
mod frames;
mod history;
mod index;
mod lower;
#[cfg(test)]
mod print;
mod report;
mod run;
mod shape;
mod steps;
#[cfg(test)]
mod tests;

pub use crate::base::spans::SpanRange;
pub use evidence::Sign;
pub use history::Trail;
pub use index::{Idx, IndexVec};
pub use report::*;
pub use shape::{Fields, Key, Parts, Shape};

/// `answers` resolves the `cfg`s in macro arguments, which are only parsed here.
pub fn analyse(
    signature: &crate::parse::signature::Signature,
    body: &syn::Block,
    answers: Option<crate::parse::cfg::Answers>,
    policy: &crate::parse::policy::Policy,
) -> Report {
    let (program, mut report) = lower::function(signature, body, answers, policy);
    if program.variables.is_empty() && program.direct_losses.is_empty() {
        return report;
    }
    let findings = run::run(&program);
    let mut losses = choose::choose(&program, &findings);
    for loss in &mut losses {
        loss.is_apart = report.subjects[loss.subject].variable.as_ref().is_some_and(crate::base::syntax::is_parts);
    }
    losses.retain_mut(|loss| report.unite(loss));
    report.losses = losses;
    report
}
