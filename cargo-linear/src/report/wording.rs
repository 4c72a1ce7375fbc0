//! Puts a finding of the deeper pass into words.

use std::path::Path;

use super::render::Diagnostic;
use super::source::Span;
use crate::finding::{Doubt, Finding, Loss, Place, Spot, Step};

/// A longer way to the drop loses its middle.
const MAX_STEPS: usize = 5;

pub fn describe(finding: &Finding, is_error: bool, root: &Path) -> Diagnostic {
    let span = Span::find(&finding.place, root);
    let span = for_keyword(finding, &span, root).unwrap_or(span);
    let mut notes = Vec::from_iter(way(finding));
    let mut secondary = Vec::new();

    // Debug info puts the drop of a variable at the brace that closes its scope.
    let ends_scope = span.token() == "}" && matches!(finding.way.first(), Some(Step::Drop(_)));
    let mut variables = if ends_scope { variables(finding, &span, root) } else { Vec::new() };
    if variables.len() > 1 {
        let names = variables.iter().map(|span| format!("`{}` (line {})", span.token(), span.line));
        notes.push(format!("variables that may hold it: {}", names.collect::<Vec<_>>().join(", ")));
    } else if let Some(variable) = variables.pop() {
        let label = format!("`{}` is declared here", variable.token());
        secondary.push((variable, label));
    }
    if let Some(caller) = &finding.caller {
        secondary.push((Span::find(caller, root), "the generic code is called here".to_owned()));
    }
    notes.extend(finding.types.iter().map(|ty| format!("`{}` is declared linear at {}", ty.name, ty.declared_at)));

    let primary = (span, label(finding, ends_scope));
    Diagnostic {
        is_error,
        code: format!("linear::{}", finding.kind()),
        message: message(finding),
        labels: [primary].into_iter().chain(secondary).collect(),
        notes,
        help: help(finding, ends_scope),
    }
}

/// The start of the `for` loop that `end` closes. Its iterator is a hidden variable named `iter`.
fn for_keyword(finding: &Finding, end: &Span, root: &Path) -> Option<Span> {
    let iterators = finding.variables.iter().filter(|place| place.spot == Spot::Word("iter".to_owned()));
    let mut loops =
        iterators.map(|place| Span::find(&Place { spot: Spot::Word("for".to_owned()), ..place.clone() }, root));
    loops.rfind(|start| start.token() == "for" && end.token() == "}" && start.indent() == end.indent())
}

/// The variables that may be the one dropped at `end`.
fn variables(finding: &Finding, end: &Span, root: &Path) -> Vec<Span> {
    // Debug info omits a variable with no code in its scope, and then we would blame another.
    if end.follows_let() {
        return Vec::new();
    }
    // The compiler makes some up, as for `?`, and their names are not in the source.
    let spans = finding.variables.iter().map(|place| (Span::find(place, root), &place.spot));
    spans.filter(|(span, spot)| **spot == Spot::Word(span.token().to_owned())).map(|(span, _)| span).collect()
}

fn message(finding: &Finding) -> String {
    let names: Vec<_> = finding.types.iter().map(|ty| format!("`{}`", ty.name)).collect();
    let fate = match finding.loss {
        Loss::Forgotten => "is forgotten",
        Loss::Dropped | Loss::Erased | Loss::NeverPolled => "is dropped",
        Loss::Maybe(_) => "may be dropped",
    };
    format!("linear value of type {} {fate} without being consumed", names.join(" or "))
}

fn label(finding: &Finding, ends_scope: bool) -> String {
    let through = match finding.way.first() {
        Some(Step::Call(name)) => format!(", through `{name}`"),
        Some(Step::Drop(ty)) if finding.way.len() > 1 => format!(", inside `{ty}`"),
        Some(Step::Dyn(name)) => format!(", behind `dyn {name}`"),
        _ => String::new(),
    };
    match finding.loss {
        Loss::Forgotten => format!("forgotten here{through}"),
        Loss::Dropped if ends_scope => format!("dropped when this scope is left{through}"),
        Loss::Dropped => format!("dropped here{through}"),
        Loss::Erased => format!("boxed here and later dropped{through}"),
        Loss::NeverPolled => "its future is dropped here, and never awaited".to_owned(),
        Loss::Maybe(doubt) => match doubt {
            Doubt::Cancelled => "dropped if the future is cancelled".to_owned(),
            Doubt::Unstarted => "dropped if this future is never polled".to_owned(),
            Doubt::Thread => format!("dropped if the thread does not start or is not joined{through}"),
            Doubt::Channel => format!("dropped if it is left in the channel{through}"),
            Doubt::Shared => format!("dropped if this is its last owner{through}"),
            Doubt::Iterator => format!("dropped if the iteration stops early{through}"),
            Doubt::Emptied => format!("dropped unless it has been taken out{through}"),
            Doubt::Matched => format!("dropped unless a pattern has taken it out{through}"),
            Doubt::Erased => format!("dropped unless the box is consumed{through}"),
            Doubt::Dependency | Doubt::Std => format!("dropped on a path that may never run{through}"),
        },
    }
}

fn way(finding: &Finding) -> Option<String> {
    let mut steps: Vec<_> = (finding.way.iter())
        .map(|step| match step {
            Step::Call(name) => format!("`{name}`"),
            Step::Drop(ty) => format!("drop of `{ty}`"),
            Step::Dyn(name) => format!("`dyn {name}`"),
        })
        .collect();
    if steps.len() > MAX_STEPS {
        steps.splice(2..steps.len() - 2, ["...".to_owned()]);
    }
    (steps.len() > 1).then(|| format!("the way there: {}", steps.join(" -> ")))
}

fn help(finding: &Finding, ends_scope: bool) -> String {
    let is_container = |step: &Step| matches!(step, Step::Drop(ty) if ty.contains(['<', '[']));
    let advice = match finding.loss {
        Loss::Forgotten => "consume the value, or allow this in Cargo.toml with a reason",
        Loss::Dropped if finding.caller.is_some() => {
            "return the value or hand it on, or keep linear types out of this code"
        }
        Loss::Dropped if finding.way.len() > 1 && finding.way.first().is_some_and(is_container) => {
            "consume what it holds on every path, and end an empty container with `expect_none` or `expect_empty`"
        }
        Loss::Dropped if ends_scope => {
            "consume it on every path; with `#[linear]` on the function, `cargo check` shows the exit that skips it"
        }
        Loss::Dropped => "take the value out first, and consume it",
        Loss::Erased => "lend it as a `&dyn`, or consume the box with a method that takes `self: Box<Self>`",
        Loss::NeverPolled => "`.await` the future, or return it",
        Loss::Maybe(doubt) => return way_out(doubt),
    };
    advice.to_owned()
}

fn way_out(doubt: Doubt) -> String {
    let advice = match doubt {
        Doubt::Cancelled | Doubt::Unstarted | Doubt::Thread | Doubt::Channel | Doubt::Shared => {
            return blunt_way_out("fallback = method");
        }
        Doubt::Erased | Doubt::Dependency | Doubt::Std => return blunt_way_out("runtime"),
        Doubt::Matched => "match every variant and name its fields, as `Err(_error)` does and `Err(_)` does not",
        Doubt::Iterator => "iterate with `consume_each`",
        Doubt::Emptied => "end the container with `expect_none` or `expect_empty`",
    };
    format!("{advice}, or allow this in Cargo.toml with a reason")
}

/// An option on the type takes all its drops out of this command's sight, and not only the doubtful one.
fn blunt_way_out(option: &str) -> String {
    format!(
        "allow this in Cargo.toml with a reason, or put `#[linear({option})]` on the type, \
         which also hides its real errors from `cargo linear`"
    )
}
