//! Patterns: the names that they bind, and what they leave of the value that they match.

use super::places::Place;
use super::{Lower, Own, Value, captures_in};
use crate::base::spans::pattern_at;
use crate::base::syntax::{each_leaf, is_binding, peel_pattern, unraw};
use crate::flow::coverage::{self, Constructor};
use crate::flow::steps::{Step, Tracked, Use};
use crate::flow::{Anchor, Annotation, Key, Shape};
use proc_macro2::{Ident, TokenTree};
use std::rc::Rc;
use syn::{Pat, PatIdent};

/// Where a pattern's names are declared, and what is known of the value that they come from.
pub struct Source {
    pub anchor: Anchor,
    pub value: Value,
    pub annotation: Option<Rc<Annotation>>,
    /// False for `let name;`.
    pub is_initialised: bool,
    pub looks_ordinary: bool,
}

impl Source {
    pub fn new(anchor: Anchor, value: Value) -> Self {
        Self { anchor, value, annotation: None, is_initialised: true, looks_ordinary: false }
    }

    /// The source of a part of the value, which has these captures.
    fn part(&self, captures: Vec<Tracked>) -> Self {
        Self {
            value: Value { captures, ..self.value.own.clone().into() },
            annotation: self.annotation.clone(),
            ..*self
        }
    }
}

/// The name, if the pattern only names the whole value.
pub fn whole_name(pattern: &Pat) -> Option<&PatIdent> {
    match peel_pattern(pattern) {
        Pat::Ident(name) if name.by_ref.is_none() && name.subpat.is_none() => Some(name),
        _ => None,
    }
}

impl Lower {
    /// Declares a name for the whole of a value.
    pub(super) fn declare(&mut self, ident: &Ident, source: &Source) {
        let Source { anchor, value, annotation, is_initialised, looks_ordinary } = source;
        let annotation = annotation.clone().or_else(|| value.tracked().and_then(|tracked| tracked.annotation.clone()));
        if value.is_ordinary() && value.captures.is_empty() && annotation.is_none() {
            return self.bind(ident, None);
        }
        let name = shown_name(ident);
        let own = (!value.is_ordinary() || annotation.is_some()).then(|| {
            let move_path = Some(self.program.move_paths.next_id());
            Tracked {
                name: name.clone(),
                annotation,
                move_path,
                ..Tracked::new(self.subject(*anchor, Some(ident.clone())))
            }
        });
        let variable = self.variable(own, value.captures.clone(), name, ident.span().into());
        self.program.variables[variable].looks_ordinary = *looks_ordinary;
        let root = self.program.variables[variable].root;
        match value.own {
            _ if !is_initialised => {}
            Own::Empty if source.annotation.is_none() => self.step(Step::Empty(root)),
            _ => self.fill(root, value, ident.span().into()),
        }
        self.bind(ident, Some(variable));
    }

    fn declare_name(&mut self, name: &PatIdent, source: &Source) {
        self.declare(&name.ident, source);
        if let Some(binding) = self.bindings.last_mut() {
            binding.is_fixed = name.mutability.is_none();
        }
    }

    /// Declares the names of a pattern that cannot fail, where a lone name is always a binding.
    pub(super) fn declare_irrefutable(&mut self, pattern: &Pat, source: &Source) {
        match whole_name(pattern) {
            Some(name) => self.declare_name(name, source),
            None => self.declare_all(pattern, source),
        }
    }

    pub(super) fn declare_all(&mut self, pattern: &Pat, source: &Source) {
        if let Some(name) = whole_name(pattern).filter(|name| is_binding(name)) {
            return self.declare_name(name, source);
        }
        let own = if source.value.is_ordinary() { Own::Ordinary } else { Own::Opaque };
        let value = Value { captures: source.value.captures.clone(), ..own.into() };
        self.declare_parts(pattern, &Source { value, annotation: source.annotation.clone(), ..*source });
    }

    fn declare_parts(&mut self, pattern: &Pat, source: &Source) {
        if let Some(found) = Constructor::of(pattern) {
            for (key, field) in &found.fields {
                let captures = captures_in(&source.value.captures, Some(&found.name), key);
                self.declare_parts(field, &source.part(captures));
            }
            return;
        }
        match peel_pattern(pattern) {
            Pat::Ident(name) => {
                match name.by_ref {
                    Some(_) => self.bind(&name.ident, None),
                    None => self.declare_name(name, source),
                }
                if let Some((_, inner)) = &name.subpat {
                    self.declare_parts(inner, source);
                }
            }
            Pat::Or(or) => self.declare_parts(&or.cases[0], source),
            Pat::Slice(slice) => {
                let source = source.part(Vec::new());
                slice.elems.iter().for_each(|element| self.declare_parts(element, &source));
            }
            Pat::Reference(reference) => {
                self.declare_parts(&reference.pat, &Source { value: Value::default(), annotation: None, ..*source });
            }
            // Any name in it may be a new binding, of which nothing is known.
            Pat::Macro(call) => each_leaf(call.mac.tokens.clone(), &mut |token| {
                if let TokenTree::Ident(ident) = token {
                    self.bind(&ident, None);
                }
            }),
            unknown @ Pat::Verbatim(_) => self.refuse(unknown),
            _ => {}
        }
    }

    /// Matches a pattern that leaves `holes`, and returns what its names are bound to.
    pub(super) fn open(&mut self, place: &Place, pattern: &Pat, holes: Shape) -> Value {
        let contents = self.contents(place);
        let is_annotated = contents.tracked().is_some_and(|tracked| tracked.annotation.is_some());
        self.lend_to(place, pattern);
        if whole_name(pattern).is_some_and(is_binding) && !place.deref && !place.is_temporary {
            self.touch(place, Use::Move);
        } else if is_annotated {
            self.touch(
                place,
                if binds_by_value(pattern) { Use::Open(Shape::Nothing, pattern_at(pattern)) } else { Use::Read },
            );
        } else {
            self.touch(place, Use::Open(holes, pattern_at(pattern)));
            // Binding any part by value makes a closure take the whole.
            if let Some(variable) = place.variable.filter(|_| binds_by_value(pattern)) {
                self.note_capture(variable, &place.path, &Use::Open(Shape::Nothing, pattern_at(pattern)));
            }
            if let Some(variable) = place.variable.filter(|variable| !place.deref && !self.is_indivisible(*variable)) {
                let move_path = self.move_path(variable, &place.path, true);
                self.program.move_paths[move_path].is_matched |= Constructor::of(pattern).is_some();
            }
        }
        contents
    }

    /// A name in the pattern may be a way to change the place: by `ref mut`, or as the place is behind a reference.
    fn lend_to(&mut self, place: &Place, pattern: &Pat) {
        if has_name(pattern, &|name| name.by_ref.is_some() && name.mutability.is_some()) {
            self.touch(place, Use::Write);
        } else if has_name(pattern, &|name| name.by_ref.is_none() && is_binding(name)) {
            self.forget(place);
        }
    }

    /// The same for `let`, which may leave some fields of a variable for later.
    pub(super) fn open_irrefutable(&mut self, place: &Place, pattern: &Pat) -> Value {
        let holes = coverage::holes(pattern);
        let is_named = place.variable.is_some_and(|variable| self.program.variables[variable].name.is_some());
        let is_partial = is_named && !place.deref && !holes.is_nothing() && !holes.is_bare_shell();
        let contents = self.contents(place);
        let found = Constructor::of(pattern)
            .filter(|found| !found.is_array && !found.fields.iter().any(|(key, _)| matches!(key, Key::Back(_))));
        match found.filter(|_| is_partial && contents.tracked().is_some_and(|tracked| tracked.annotation.is_none())) {
            Some(found) => {
                for (key, field) in &found.fields {
                    if has_name(field, &|name| name.by_ref.is_none() || name.mutability.is_some()) {
                        let path = [&place.path, std::slice::from_ref(key)].concat();
                        self.open_irrefutable(&Place { path, ..*place }, field);
                    }
                }
                contents
            }
            None => self.open(place, pattern, holes),
        }
    }
}

pub fn binds_by_value(pattern: &Pat) -> bool {
    has_name(pattern, &|name| name.by_ref.is_none())
}

/// Whether the pattern has a name that passes `test`. Under `&` only a `ref` counts, as any other copies.
fn has_name(pattern: &Pat, test: &dyn Fn(&PatIdent) -> bool) -> bool {
    if let Some(found) = Constructor::of(pattern) {
        return found.fields.iter().any(|(_, field)| has_name(field, test));
    }
    match peel_pattern(pattern) {
        Pat::Ident(name) => test(name),
        Pat::Or(or) => or.cases.iter().any(|case| has_name(case, test)),
        Pat::Slice(slice) => slice.elems.iter().any(|element| has_name(element, test)),
        Pat::Reference(inner) => has_name(&inner.pat, &|name| name.by_ref.is_some() && test(name)),
        _ => false,
    }
}

/// What the user calls a variable. `receiver` names the parts of `self` `__parts0_self`, or `__parts0_` where they
/// stand for a temporary, and `async_trait` calls it `__self`.
fn shown_name(ident: &Ident) -> Option<String> {
    let name = unraw(ident);
    let owner =
        name.strip_prefix("__parts").and_then(|rest| rest.trim_start_matches(char::is_numeric).strip_prefix('_'));
    Some(owner.unwrap_or(if name == "__self" { "self" } else { &name }).to_owned()).filter(|name| !name.is_empty())
}
