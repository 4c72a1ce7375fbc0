//! Reads the checker's errors, and puts each in the tool's own words.

use std::collections::BTreeSet;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};

use super::infer::{Culprit, Facts};
use super::known;
use super::plan::Plan;
use super::source::Ty;
use crate::settings::AdoptedType;

/// Whether the checker says that a value is lost, and not that it has been misused.
pub fn is_loss(error: &Diagnostic) -> bool {
    let says = |words| error.message.contains(words);
    error.code.as_ref().is_some_and(|code| code.code == "E0277")
        && (says("linear value") || says("linear part"))
        && !says("fallback of")
}

/// Whether this is the lint that stands in a function which the checker has passed over.
pub fn is_unreadable(warning: &Diagnostic) -> bool {
    warning.children.iter().any(|note| note.message.contains("the linear checker cannot read"))
}

pub struct Words {
    pub kind: &'static str,
    pub types: BTreeSet<String>,
    pub message: String,
    pub label: String,
    pub notes: Vec<String>,
    pub help: String,
}

/// Where a loss is reported.
pub struct Scene<'a> {
    /// The source line.
    pub line: &'a str,
    pub function: &'a str,
}

/// Returns `None` for a loss that is no finding.
pub fn describe(loss: &Diagnostic, scene: &Scene, facts: &Facts, plan: &Plan) -> Option<Words> {
    let label = loss.spans.iter().find(|span| span.is_primary).and_then(|span| span.label.clone()).unwrap_or_default();
    let quoted = [&loss.message, &label].into_iter().flat_map(|text| text.split('`').skip(1).step_by(2));
    let quoted: Vec<_> = quoted.map(Ty::parse).collect();
    let all: BTreeSet<_> = quoted.iter().flat_map(|ty| facts.culprits(ty)).collect();
    let is_reported = |culprit: &&Culprit| match culprit {
        Culprit::Declared(_) => true,
        Culprit::Adopted(ty) => !plan.ignores(ty) && !is_let_by(ty, loss, scene),
        Culprit::Harmless => false,
    };
    let culprits: Vec<_> = all.iter().filter(is_reported).collect();
    if culprits.is_empty() && !all.is_empty() {
        return None;
    }

    let (mut types, mut adopted) = (BTreeSet::new(), Vec::new());
    for culprit in &culprits {
        match culprit {
            Culprit::Declared(name) => types.insert(name.clone()),
            Culprit::Adopted(ty) => {
                adopted.push(*ty);
                types.insert(ty.name().to_owned())
            }
            Culprit::Harmless => continue,
        };
    }
    if types.is_empty() {
        types.insert(quoted.last().map_or("", Ty::name).to_owned());
    }

    let kind = kind(&loss.message);
    let mut notes: Vec<_> = adopted.iter().filter_map(|ty| consequence(ty)).collect();
    notes.dedup();
    let mut advice = advice(loss);
    // The checker's advice is for the author of a type, and the user is not this one's.
    let help = match adopted.first().filter(|_| adopted.len() == culprits.len()) {
        Some(ty) => remedy(ty),
        None if advice.is_empty() => "consume it on every path".to_owned(),
        None => advice.remove(0),
    };
    notes.extend(advice.into_iter().filter(|_| adopted.is_empty()));
    Some(Words { kind, types, message: without_function_path(&loss.message), label, notes, help })
}

fn kind(headline: &str) -> &'static str {
    match headline {
        _ if headline.contains("cancelled") || headline.contains("cut short") => "cancelled",
        _ if headline.contains("forgotten") => "forgotten",
        _ => "dropped",
    }
}

/// What the checker refuses of a linear type, and is no mistake with an adopted one.
fn is_let_by(ty: &AdoptedType, loss: &Diagnostic, scene: &Scene) -> bool {
    let says = |words| loss.message.contains(words);
    let is_own_finisher = says("`self`") && ty.methods().any(|method| method == scene.function);
    // The checker cannot follow a value that is shared, or put in a type that it does not know. Nobody has
    // promised to keep a known type in its sight, and the value may well be finished there.
    let is_forgotten = ["forget", "leak", "ManuallyDrop"].iter().any(|name| scene.line.contains(name));
    let is_out_of_sight = says("not linear") || says("shared") && !is_forgotten;
    is_own_finisher || is_out_of_sight && known::TABLE.iter().any(|row| row.adopted() == *ty)
}

fn consequence(ty: &AdoptedType) -> Option<String> {
    Some(format!("dropping a `{}` {}", ty.bare_path(), ty.loses.as_ref()?))
}

fn remedy(ty: &AdoptedType) -> String {
    // The first two are the usual ones.
    let methods: Vec<_> = ty.methods().take(2).map(|method| format!("`{method}`")).collect();
    let when = if ty.consumed_by.iter().any(|method| method == "flush") { " after the last write" } else { "" };
    format!("call {} on the `{}`{when}, on every path that succeeds", methods.join(" or "), ty.name())
}

/// The checker's own notes. The rest is rustc's account of how it was asked.
fn advice(loss: &Diagnostic) -> Vec<String> {
    const OF_RUSTC: &[&str] = &["required ", "the full ", "consider ", "this error ", "the trait ", "the following "];
    let notes = loss.children.iter().filter(|child| child.level == DiagnosticLevel::Note && child.spans.is_empty());
    let notes = notes.map(|note| note.message.clone());
    notes.filter(|note| !OF_RUSTC.iter().any(|start| note.starts_with(start))).collect()
}

/// rustc may print a variable's name as `function::name`.
fn without_function_path(headline: &str) -> String {
    match headline.strip_prefix("linear value `").and_then(|rest| rest.split_once('`')) {
        Some((name, rest)) => format!("linear value `{}`{rest}", name.rsplit("::").next().unwrap_or(name)),
        None => headline.to_owned(),
    }
}
