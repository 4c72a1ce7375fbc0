//! Which variables, fields and waiting operands hold a value at the point being written.
use super::Generator;
use super::types::{Exit, Type};
use crate::random::mix;
use std::ops::Range;

/// A variable or a part of one. Its own parts follow it in [`Frame::places`](super::Frame).
#[derive(Clone)]
pub struct Place {
    /// Stays the same when other parts of the program are pruned.
    pub key: u64,
    /// Empty for a value that has been evaluated and waits to be used.
    pub variable: String,
    pub text: String,
    pub ty: Type,
    /// 0 for a variable, 1 for its fields, and so on.
    pub level: usize,
    /// It has not been moved as a whole, nor given up by a mistake.
    pub present: bool,
}

impl Generator<'_> {
    pub fn declare(&mut self, variable: &str, ty: &Type, present: bool) {
        let (key, text) = (self.random.next(), variable.to_owned());
        self.add(Place { key, variable: text.clone(), text, ty: ty.clone(), level: 0, present });
    }

    fn add(&mut self, place: Place) {
        self.frame.places.push(place.clone());
        for (index, (text, ty)) in (0..).zip(place.ty.fields(&place.text)) {
            if ty.is_linear() {
                self.add(Place { key: mix(place.key, index), text, ty, level: place.level + 1, ..place.clone() });
            }
        }
    }

    /// Keeps the rest of the block from naming `variable`.
    pub fn hide(&mut self, variable: &str) {
        self.declare(variable, &Type::Unit, false);
    }

    /// Runs `write` while a value of type `ty` waits to be used.
    pub fn holding<T>(&mut self, ty: &Type, write: impl FnOnce(&mut Self) -> T) -> T {
        let base = self.frame.places.len();
        self.declare("", ty, true);
        let written = write(self);
        self.frame.places.truncate(base);
        written
    }

    pub fn place(&self, index: usize) -> &Place {
        &self.frame.places[index]
    }

    /// A place and its parts.
    pub fn extent(&self, index: usize) -> Range<usize> {
        let parts = self.frame.places[index + 1..].iter().take_while(|part| part.level > self.place(index).level);
        index..index + 1 + parts.count()
    }

    pub fn set_present(&mut self, index: usize, present: bool) {
        let extent = self.extent(index);
        self.frame.places[extent].iter_mut().for_each(|place| place.present = present);
    }

    /// Moves out of a place, and gives the expression that does so.
    pub fn take(&mut self, index: usize) -> String {
        self.set_present(index, false);
        self.place(index).text.clone()
    }

    pub fn is_whole(&self, index: usize) -> bool {
        self.extent(index).all(|part| self.place(part).present)
    }

    /// Whether the place has no parts, and holds a value that may not be dropped at `exit`.
    pub fn owes(&self, index: usize, exit: Exit) -> bool {
        self.extent(index).len() == 1 && self.place(index).present && !self.place(index).ty.may_drop(exit)
    }

    pub fn is_visible(&self, index: usize) -> bool {
        let Place { variable, ty, .. } = self.place(index);
        let shadowed = self.frame.places[index + 1..].iter().any(|it| it.level == 0 && it.variable == *variable);
        !variable.is_empty() && ty.is_linear() && !shadowed
    }

    /// Rust lets a field be assigned only while what holds it has not been moved.
    pub fn is_assignable(&self, index: usize) -> bool {
        let mut holders = (0..index).filter(|&outer| self.extent(outer).contains(&index));
        self.is_visible(index) && self.place(index).ty.has_name() && holders.all(|outer| self.place(outer).present)
    }

    /// Any visible place that `fits`.
    pub fn choose(&mut self, fits: impl Fn(&Self, usize) -> bool) -> Option<usize> {
        let salt = self.random.next();
        let fitting = (0..self.frame.places.len()).filter(|&index| self.is_visible(index) && fits(self, index));
        fitting.max_by_key(|&index| mix(salt, self.place(index).key))
    }

    /// Any place that can be moved or borrowed, and whose type `fits`.
    pub fn choose_whole(&mut self, fits: impl Fn(&Type) -> bool) -> Option<usize> {
        self.choose(|g, index| g.is_whole(index) && g.place(index).ty.has_name() && fits(&g.place(index).ty))
    }

    pub fn state(&self) -> Vec<bool> {
        self.frame.places.iter().map(|place| place.present).collect()
    }

    /// Goes back to `state`, and forgets what has been declared since.
    pub fn restore(&mut self, state: &[bool]) {
        self.frame.places.truncate(state.len());
        self.frame.places.iter_mut().zip(state).for_each(|(place, &present)| place.present = present);
    }
}
