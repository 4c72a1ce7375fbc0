//! What code has shown about a place, which may prove that it is empty.
//!
//! Syntax gives only signs: `take` was called, or the pattern `Idle` matched. A loss carries them in its shape, and it
//! is the place's type that says which of them it heeds. See `linear-core`'s `check/emptiness.rs`.

use super::index::index_type;
use super::report::SubjectId;
use crate::base::protocol::Emptier;
use std::collections::BTreeSet;
use std::rc::Rc;

index_type!(BindingId, "binding");

/// Past this many alternatives, nothing is known.
const MAX_SIGNS: usize = 6;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    /// It is this variant.
    Variant(String),
    /// It is some variant other than these.
    NoneOf(BTreeSet<String>),
    /// It is the `Default` of its type.
    Default,
    /// std's methods of this kind have left it empty, or found it so.
    Std(Emptier),
    /// It has been given to the `append` of this receiver, which must be std's too.
    Appended(SubjectId),
    /// It is a map that does not have the key in this variable. It may have others.
    Lacks(BindingId),
}

impl Sign {
    pub fn appender(&self) -> Option<SubjectId> {
        if let Self::Appended(receiver) = self { Some(*receiver) } else { None }
    }

    fn is_about_variants(&self) -> bool {
        matches!(self, Self::Variant(_) | Self::NoneOf(_))
    }

    /// The same, in a form that only a std type heeds.
    fn of_std(&self) -> Option<Self> {
        Some(match self {
            Self::Variant(name) => Self::Std(match name.as_str() {
                "None" => Emptier::IsNone,
                "Ok" => Emptier::IsOk,
                "Err" => Emptier::IsErr,
                _ => return None,
            }),
            Self::Default => Self::Std(Emptier::Taken),
            Self::NoneOf(_) => return None,
            Self::Std(_) | Self::Appended(_) | Self::Lacks(_) => self.clone(),
        })
    }

    /// What both say, of two signs about variants, unless they cannot both hold.
    fn and(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::NoneOf(ours), Self::NoneOf(theirs)) => Some(Self::NoneOf(ours | theirs)),
            (Self::NoneOf(names), sign @ Self::Variant(name)) | (sign @ Self::Variant(name), Self::NoneOf(names)) => {
                (!names.contains(name)).then(|| sign.clone())
            }
            _ => (self == other).then(|| self.clone()),
        }
    }
}

/// Signs of which at least one holds, or by default no knowledge. With no sign at all, no path gets here.
#[derive(Clone, Default, PartialEq)]
pub struct Evidence(Option<Rc<BTreeSet<Sign>>>);

impl From<Sign> for Evidence {
    fn from(sign: Sign) -> Self {
        Self::any_of([sign].into())
    }
}

impl From<Emptier> for Evidence {
    fn from(emptier: Emptier) -> Self {
        Sign::Std(emptier).into()
    }
}

impl Evidence {
    /// The evidence of no path, to which [`Self::or`] adds.
    pub fn unreached() -> Self {
        Self(Some(Rc::default()))
    }

    /// Signs that between them cover every value are no knowledge, and would only make obligations longer.
    fn any_of(signs: BTreeSet<Sign>) -> Self {
        let is_named = |name: &String| signs.contains(&Sign::Variant(name.clone()));
        let is_shown = |emptier| signs.iter().any(|sign| sign.of_std() == Some(Sign::Std(emptier)));
        let is_total = signs.iter().any(|sign| matches!(sign, Sign::NoneOf(names) if names.iter().all(is_named)))
            || is_named(&"Some".into())
            || (is_shown(Emptier::IsOk) && is_shown(Emptier::IsErr));
        Self((!is_total && signs.len() <= MAX_SIGNS).then(|| signs.into()))
    }

    pub fn signs(&self) -> Option<&BTreeSet<Sign>> {
        self.0.as_deref()
    }

    pub fn is_known(&self) -> bool {
        self.0.is_some()
    }

    /// What is known where two paths meet.
    pub fn or(&self, other: &Self) -> Self {
        match (self.signs(), other.signs()) {
            _ if self == other => self.clone(),
            (Some(ours), Some(theirs)) => Self::any_of(ours | theirs),
            _ => Self::default(),
        }
    }

    /// What is known once `new` has been shown too. Either alone is true, so where they do not combine, one is chosen.
    pub fn and(&self, new: &Self) -> Self {
        let (Some(ours), Some(theirs)) = (self.signs(), new.signs()) else {
            return if new.is_known() { new.clone() } else { self.clone() };
        };
        if ours.iter().chain(theirs).all(Sign::is_about_variants) {
            return Self::any_of(ours.iter().flat_map(|sign| theirs.iter().filter_map(|new| sign.and(new))).collect());
        }
        // An error is seldom linear, and one missing key says less than any other sign.
        let is_weak = |sign: &Sign| matches!(sign.of_std(), Some(Sign::Std(Emptier::IsOk) | Sign::Lacks(_)));
        if theirs.iter().all(is_weak) && !ours.iter().any(is_weak) { self.clone() } else { new.clone() }
    }

    /// Changes each sign, and gives no knowledge if one has no counterpart.
    pub fn map(&self, change: impl Fn(&Sign) -> Option<Sign>) -> Self {
        self.signs().and_then(|signs| signs.iter().map(change).collect()).map(Self::any_of).unwrap_or_default()
    }

    /// What still holds after a call that, if it is std's, cannot fill the place.
    pub fn of_std(&self) -> Self {
        self.map(Sign::of_std)
    }
}
