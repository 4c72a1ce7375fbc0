//! Puts a loss in the tool's own words.
//!
//! The checker speaks to the author of a linear type. Whoever forgets to flush a `BufWriter` may never have heard
//! of one, so a finding about an adopted type says what was not done, what that costs, and which method to call.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::verdict::{Culprits, Loss};
use crate::settings::AdoptedType;

/// The checker's phrases and their plain forms, in the order in which they are replaced.
const PLAIN: &[(&str, &str)] = &[
    ("linear value of type ", "this "),
    ("linear value in ", "the value in "),
    ("linear value `", "`"),
    ("is forgotten or shared, so nothing has to consume it", "is forgotten before it is consumed"),
    (", which does not consume it", " before it is consumed"),
    ("by its last use", "after its last use"),
    ("by this method", "after this call"),
    ("this only borrows the ", "after this, nothing is done with the "),
    (", or a linear part of it,", ""),
    ("linear ", ""),
];

#[derive(Serialize, Deserialize)]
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
    let (message, label) = (loss.error.message.as_str(), loss.label());
    match adopted.first().filter(|_| declared.is_empty()) {
        Some(ty) => {
            let is_one_duty = adopted.iter().all(|other| participle(other) == participle(ty));
            let done = if is_one_duty { participle(ty) } else { "finished" };
            Words { types, message: plain(message, done), label: plain(label, done), notes, help: remedy(ty) }
        }
        None => {
            let mut advice = loss.advice().map(str::to_owned);
            let help = advice.next().unwrap_or("consume it on every path".to_owned());
            notes.extend(advice);
            Words { types, message: message.to_owned(), label: label.to_owned(), notes, help }
        }
    }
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
    // The first two are the usual ones.
    let methods: Vec<_> = ty.methods().take(2).map(|method| format!("`{method}`")).collect();
    let when = if participle(ty) == "flushed" { " after the last write" } else { "" };
    format!("call {} on the `{}`{when}, on every path that succeeds", methods.join(" or "), ty.name())
}

#[cfg(test)]
mod tests {
    use super::plain;

    #[test]
    fn says_what_was_not_done_and_leaves_names_alone() {
        assert_eq!(plain("linear value `consumed` is never consumed", "flushed"), "`consumed` is never flushed");
        assert_eq!(
            plain("linear value of type `Child` is not consumed", "waited for"),
            "this `Child` is not waited for"
        );
    }
}
