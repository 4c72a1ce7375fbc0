//! Reads the checker's errors, and decides which of them are findings.

use std::collections::BTreeSet;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};

use super::annotate::ADOPTER;
use super::infer::{Culprit, Facts};
use super::known;
use super::plan::Plan;
use super::source::Ty;
use crate::settings::AdoptedType;

/// The checker's word that a value is lost.
pub struct Loss<'a> {
    pub error: &'a Diagnostic,
    /// The name of the trait in `linear_core::errors`, such as `MayDrop`.
    rule: &'a str,
    /// What is lost.
    pub ty: Ty,
}

/// Where a loss is reported.
pub struct Scene<'a> {
    /// The source that the error points at.
    pub text: &'a str,
    pub function: &'a str,
    /// The function has finished something that it was lent, further up, or asks whether a slot is empty.
    pub minds_its_slots: bool,
    /// Only a failure leads here.
    pub has_failed: bool,
}

/// The linear types that make a loss a finding.
#[derive(Default)]
pub struct Culprits<'a> {
    pub declared: BTreeSet<String>,
    pub adopted: Vec<&'a AdoptedType>,
}

impl<'a> Loss<'a> {
    /// Returns `None` for any other error, a misuse of `#[linear]` included.
    pub fn of(error: &'a Diagnostic) -> Option<Self> {
        let refused = error.children.iter().find_map(|help| {
            let (refused, subject) =
                help.message.strip_prefix("the trait `")?.split_once("` is not implemented for `")?;
            subject.contains("CheckedCode").then_some(refused)
        })?;
        // The path before the name may have generic arguments too.
        let start = if refused.starts_with("May") { 0 } else { refused.find("::May")? + 2 };
        let (rule, ty) = refused[start..].strip_suffix('>')?.split_once('<')?;
        (rule != "MayReturnFromFallback").then(|| Self { error, rule, ty: Ty::parse(&without_adopters(ty)) })
    }

    pub fn kind(&self, scene: &Scene) -> &'static str {
        let says = |words| self.error.message.contains(words);
        match self.rule {
            "MayInterrupt" if scene.text == "await" => "cancelled",
            _ if says("cancelled") || says("cut short") => "cancelled",
            _ if says("forgotten") => "forgotten",
            _ => "dropped",
        }
    }

    pub fn label(&self) -> &str {
        let primary = self.error.spans.iter().find(|span| span.is_primary);
        primary.and_then(|span| span.label.as_deref()).unwrap_or_default()
    }

    /// The checker's own notes. The rest is rustc's account of how it was asked.
    pub fn advice(&self) -> impl Iterator<Item = &str> {
        const OF_RUSTC: &[&str] = &["required ", "the full ", "consider ", "this error ", "the trait "];
        let notes = self.error.children.iter().filter(|note| note.level == DiagnosticLevel::Note);
        let notes = notes.filter(|note| note.spans.is_empty()).map(|note| note.message.as_str());
        notes.filter(|note| !OF_RUSTC.iter().any(|start| note.starts_with(start)))
    }

    /// Returns `None` for a loss that is no finding. A type that the tool cannot take apart has no culprit.
    pub fn culprits<'f>(&self, scene: &Scene, facts: &'f Facts, plan: &Plan) -> Option<Culprits<'f>> {
        let (mut culprits, mut is_excused) = (Culprits::default(), false);
        for culprit in facts.culprits(&self.ty) {
            match culprit {
                Culprit::Declared(name) => _ = culprits.declared.insert(name),
                Culprit::Adopted(ty) if !plan.ignores(ty) && !self.is_let_by(ty, scene) => culprits.adopted.push(ty),
                Culprit::Adopted(_) | Culprit::Harmless => is_excused = true,
            }
        }
        (!is_excused || !culprits.declared.is_empty() || !culprits.adopted.is_empty()).then_some(culprits)
    }

    /// What the checker refuses of a linear type, and is no mistake with an adopted one.
    fn is_let_by(&self, ty: &AdoptedType, scene: &Scene) -> bool {
        let says = |words| self.error.message.contains(words);
        let is_own_finisher = says("`self`") && ty.methods().any(|name| name == scene.function);
        // A value that a failing branch makes is still that branch's to finish.
        let is_a_way_out =
            [" when this ", " in this branch", " unused"].into_iter().any(says) || scene.text.starts_with("try_");
        let is_error_exit = scene.has_failed && is_a_way_out && ty.allow.iter().any(|kind| kind == "error");
        // The checker does not know what a slot behind a `&mut` holds, as in `self.flush()?; self.out = next`.
        let empties_a_slot = matches!(self.rule, "MayOverwrite" | "MayLoseContents")
            || ["take(", "replace("].iter().any(|call| scene.text.contains(call));
        is_own_finisher || is_error_exit || empties_a_slot && scene.minds_its_slots || self.loses_sight_of(ty, scene)
    }

    /// The checker cannot follow a value that is shared or put in a type that it does not know, nor tell that a map's
    /// key is new. Nobody has promised to keep a known type in its sight, and there is most likely no mistake.
    fn loses_sight_of(&self, ty: &AdoptedType, scene: &Scene) -> bool {
        let is_forgotten = ["forget", "leak", "ManuallyDrop"].iter().any(|name| scene.text.contains(name));
        let is_out_of_sight =
            matches!(self.rule, "MayHide" | "MayDisplace") || self.rule == "MayForget" && !is_forgotten;
        is_out_of_sight && known::TABLE.iter().any(|row| row.adopted() == *ty)
    }
}

/// rustc may print a crate's path through the module in which the tool has adopted one of its types.
fn without_adopters(ty: &str) -> String {
    let mut parts = ty.split(ADOPTER);
    let first = parts.next().unwrap_or_default();
    [first].into_iter().chain(parts.map(|part| part.split_once("::").map_or(part, |(_, rest)| rest))).collect()
}

/// Whether this is the lint that stands in a function which the checker has passed over.
pub fn is_unreadable(warning: &Diagnostic) -> bool {
    warning.children.iter().any(|note| note.message.contains("the linear checker cannot read"))
}
