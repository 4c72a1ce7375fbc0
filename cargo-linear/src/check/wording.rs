//! Puts a loss in the tool's own words.
//!
//! The checker speaks to the author of a linear type. Whoever forgets to flush a `BufWriter` may never have heard
//! of one, so a finding about an adopted type says what was not done, what that costs, and which method to call.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::verdict::{Culprits, Loss};
use crate::settings::AdoptedType;

const BOXED: &str = "a trait that cannot finish it";
/// The checker's phrases and their plain forms, in the order in which they are replaced.
const PLAIN: &[(&str, &str)] = &[
    ("linear value of type ", "this "),
    ("linear value in ", "the value in "),
    ("linear value `", "`"),
    ("is forgotten or shared, so nothing has to consume it", "is forgotten before it is consumed"),
    (", which does not consume it", " before it is consumed"),
    ("by its last use", "after its last use"),
    ("this only borrows the ", "after this, nothing is done with the "),
    (", or a linear part of it,", ""),
    (", or a linear field of it,", ""),
    ("a trait that cannot consume it", BOXED),
    ("linear ", ""),
];

#[derive(Serialize, Deserialize, Clone)]
pub struct Words {
    /// The names of the linear types that are lost.
    pub types: BTreeSet<String>,
    pub message: String,
    pub label: String,
    pub notes: Vec<String>,
    pub help: String,
}

pub fn describe(loss: &Loss, Culprits { declared, adopted }: &Culprits) -> Words {
    let mut types: BTreeSet<_> = adopted.iter().map(|ty| ty.name().to_owned()).chain(declared.clone()).collect();
    if types.is_empty() {
        types.insert(loss.ty.name().to_owned());
    }
    let mut notes: Vec<_> = adopted.iter().filter_map(|ty| consequence(ty)).collect();
    notes.dedup();
    let (message, label) = (short(&loss.error.message), short(loss.label()));
    match adopted.first().filter(|_| declared.is_empty()) {
        Some(ty) => {
            let is_one_duty = adopted.iter().all(|other| participle(other) == participle(ty));
            let done = if is_one_duty { participle(ty) } else { "finished" };
            let mut message = plain(&message, done);
            if ty.name() != loss.ty.pointee().name() && (message.starts_with('`') || message.starts_with("this `")) {
                message = format!("the `{}` in {message}", ty.name());
            }
            let help = if message.contains(BOXED) { boxed_remedy(ty) } else { remedy(ty) };
            Words { types, message, label: plain(&label, done), notes, help }
        }
        None => {
            let mut advice = loss.advice().map(str::to_owned);
            let help = advice.next().unwrap_or("consume it on every path".to_owned());
            notes.extend(advice);
            Words { types, message, label, notes, help }
        }
    }
}

/// Cuts each quoted path to its last name, and each closure to its kind.
///
/// How much of a path rustc prints depends on the rest of the crate, and a closure's place is one in the view.
fn short(text: &str) -> String {
    let (mut short, mut rest) = (String::new(), text);
    while let Some(next) = rest.chars().next() {
        if let Some(after) = rest.strip_prefix("::") {
            short.truncate(short.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len());
            rest = after;
        } else if let Some(end) = rest.find('}').filter(|_| next == '@') {
            rest = &rest[end..];
        } else {
            short.push(next);
            rest = &rest[next.len_utf8()..];
        }
    }
    short
}

fn plain(text: &str, done: &str) -> String {
    let text = PLAIN.iter().fold(text.to_owned(), |text, (phrase, plain)| text.replace(phrase, plain));
    // What is quoted is the user's, and may be this very word.
    let parts = text.split('`').enumerate();
    let parts = parts.map(|(index, part)| if index % 2 == 0 { part.replace("consumed", done) } else { part.into() });
    parts.collect::<Vec<_>>().join("`")
}

/// What a value of this type is, once its duty is done.
fn participle(ty: &AdoptedType) -> &'static str {
    match ty.methods().next() {
        Some("flush") => "flushed",
        Some("wait") => "waited for",
        Some("commit") => "committed",
        Some("join") => "joined",
        Some("close") => "closed",
        _ => "finished",
    }
}

fn consequence(ty: &AdoptedType) -> Option<String> {
    Some(format!("dropping a `{}` {}", ty.bare_path(), ty.loses.as_ref()?))
}

fn remedy(ty: &AdoptedType) -> String {
    let usual = ty.methods().enumerate().filter(|(index, name)| *index == 0 || ["rollback", "abort"].contains(name));
    let methods: Vec<_> = usual.map(|(_, method)| format!("`{method}`")).collect();
    let when = if ty.is_buffer() { " after the last write" } else { "" };
    format!("call {} on the `{}`{when}, on every path that succeeds", methods.join(" or "), ty.name())
}

fn boxed_remedy(ty: &AdoptedType) -> String {
    let method = ty.methods().next().unwrap_or_default();
    format!("keep the `{}` in an enum, or behind a trait of your own that can call `{method}`", ty.name())
}

#[cfg(test)]
mod tests {
    use super::{plain, short};

    #[test]
    fn shortens_types() {
        let long = "this `Map<std::vec::IntoIter<é::Tx>, {closure@/view/src/a.rs:1:2: 1:4}>` is dropped";
        assert_eq!(short(long), "this `Map<IntoIter<Tx>, {closure}>` is dropped");
    }

    #[test]
    fn says_what_was_not_done_and_leaves_names_alone() {
        assert_eq!(plain("linear value `consumed` is never consumed", "flushed"), "`consumed` is never flushed");
        assert_eq!(
            plain("linear value of type `Child` is not consumed", "waited for"),
            "this `Child` is not waited for"
        );
    }
}
