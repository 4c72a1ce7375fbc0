//! Closures and async blocks. Each is a frame of its own, which owns what it captures by value.

use super::patterns::Source;
use super::places::Place;
use super::statements::Mark;
use super::{FrameBuilder, Lower, Own, Value};
use crate::base::protocol::kinds::SCOPE_END;
use crate::flow::steps::{OnlyIf, Step, Tracked, Use, VariableId};
use crate::flow::{Anchor, Cause, Condition, Consumer, ConsumerKind, Key, Shape, SpanRange, Subject, node};
use crate::parse::options::Target;
use std::collections::BTreeMap;
use syn::{Expr, Pat};

/// An outer variable, as a frame uses it.
pub struct Upvar {
    inner: VariableId,
    uses: BTreeMap<Vec<Key>, Vec<Use>>,
}

/// How a frame captures one path of an outer variable, as its uses of that path decide.
#[derive(Default)]
struct CaptureMode {
    moves: bool,
    is_trusted: bool,
    writes: bool,
    calls: Vec<Consumer>,
    /// A field that it may move out, which takes the whole along.
    field: Option<Consumer>,
}

impl Lower {
    /// The variable that stands for `variable` in this frame.
    pub(super) fn captured(&mut self, variable: VariableId) -> VariableId {
        if self.program.variables[variable].frame == self.frame.id {
            return variable;
        }
        let Some(parent) = self.outer_frames.pop() else { return variable };
        let frame = std::mem::replace(&mut self.frame, parent);
        let outer = self.captured(variable);
        let parent = std::mem::replace(&mut self.frame, frame);
        self.outer_frames.push(parent);
        if let Some(capture) = self.frame.upvars.get(&outer) {
            return capture.inner;
        }
        let from = &self.program.variables[outer];
        let (mut own, captures, name, at) = (from.own.clone(), from.captures.clone(), from.name.clone(), from.at);
        if let Some(own) = &mut own {
            let subject =
                Subject { capture: Some((self.frame.id, own.subject)), ..self.report.subjects[own.subject].clone() };
            own.subject = self.report.subjects.push(subject);
        }
        let inner = self.variable(own, captures, name, at);
        self.program.variables[inner].depth = 1;
        self.program.variables[inner].capture_of = Some(outer);
        self.frame.upvars.insert(outer, Upvar { inner, uses: BTreeMap::new() });
        inner
    }

    pub(super) fn note_capture(&mut self, variable: VariableId, path: &[Key], how: &Use) {
        if let Some(capture) =
            self.program.variables[variable].capture_of.and_then(|outer| self.frame.upvars.get_mut(&outer))
        {
            capture.uses.entry(path.to_vec()).or_default().push(how.clone());
        }
    }

    pub(super) fn closure(&mut self, expr: &Expr, closure: &syn::ExprClosure) -> Value {
        let start = Anchor::Before(node(&*closure.body));
        let at = SpanRange(closure.inputs_begin.span, closure.inputs_end.span);
        self.frame_of(start, closure.capture.is_some(), closure.asyncness.is_some(), at, &mut |this| {
            for (index, input) in closure.inputs.iter().enumerate() {
                let attributes = match input {
                    Pat::Type(syn::PatType { attrs, .. }) | Pat::Ident(syn::PatIdent { attrs, .. }) => &attrs[..],
                    _ => &[],
                };
                let Mark { annotation, skip } = this.mark(attributes, Target::Binding);
                let is_ordinary = skip || matches!(input, Pat::Type(typed) if this.types.is_ordinary(&typed.ty));
                let value = if is_ordinary { Value::default() } else { Own::Opaque.into() };
                this.parameter(
                    input,
                    &Source { annotation, ..Source::new(start, value) },
                    Anchor::ClosureParameter(node(expr), index),
                );
            }
            // As in a function, a method call that is all of the body is taken to return.
            if matches!(*closure.body, Expr::MethodCall(_)) {
                this.result(&closure.body, true)
            } else {
                this.ending(&closure.body, true)
            }
        })
    }

    pub(super) fn async_block(&mut self, block: &syn::ExprAsync) -> Value {
        let start = Anchor::BlockStart(node(&block.block));
        self.frame_of(start, block.capture.is_some(), true, block.async_token.span.into(), &mut |this| {
            this.frame.shield = this.shielded.take_if(|(id, _)| *id == node(block)).map(|(_, result)| result);
            this.block(&block.block, true)
        })
    }

    fn frame_of(
        &mut self,
        start: Anchor,
        is_move: bool,
        is_async: bool,
        at: SpanRange,
        body: &mut dyn FnMut(&mut Self) -> Value,
    ) -> Value {
        let (scope, parent) = (self.bindings.len(), self.open_frame(start, at.0, is_move, is_async));
        self.outer_frames.push(parent);
        let value = body(self);
        self.close_scope(scope, &value.divergence, at.1);
        let exit = self.exit(SCOPE_END, Cause::ScopeEnd, at, value.divergence);
        self.step(Step::Jump(0, exit));
        let parent = self.outer_frames.pop().unwrap_or_default();
        let FrameBuilder { id, mut steps, upvars, written, .. } = std::mem::replace(&mut self.frame, parent);
        let (mut entry, mut captures) = (Vec::new(), Vec::new());
        for (&outer, capture) in &upvars {
            for (path, mode) in self.modes(capture) {
                let move_path = self.move_path(capture.inner, &path, true);
                let place = Place { variable: Some(outer), path, ..Place::default() };
                let contents = self.contents(&place);
                entry.push(Step::Fill(move_path, at));
                entry.extend(self.recall(move_path, &contents));
                captures.append(&mut self.take_into_frame(&place, &contents, capture.inner, mode, is_move, at));
            }
        }
        self.forget_all(written);
        entry.append(&mut steps);
        self.program.frames[id] = entry;
        Value { captures, ..Value::default() }
    }

    /// Groups a capture's uses under the shortest paths that cover them, as rustc does.
    fn modes(&self, capture: &Upvar) -> Vec<(Vec<Key>, CaptureMode)> {
        let mut modes: Vec<(Vec<Key>, CaptureMode)> = Vec::new();
        for (path, uses) in capture.uses.iter() {
            if modes.last().is_none_or(|(prefix, _)| !path.starts_with(prefix)) {
                modes.push((path.clone(), CaptureMode::default()));
            }
            let Some((prefix, mode)) = modes.last_mut() else { continue };
            for how in uses {
                let site = if let Use::Site(site) = how { Some(&self.program.sites[*site]) } else { None };
                match (how, site.and_then(|site| site.call.as_ref())) {
                    (Use::Read, _) => {}
                    (Use::Write, _) => mode.writes = true,
                    _ if site.is_some_and(|site| site.is_unseen) => mode.is_trusted = true,
                    (Use::Open(holes, _), _) if *holes != Shape::Nothing => {}
                    (_, call) if prefix != path => {
                        mode.writes |= call.is_some();
                        mode.field = Some(Consumer { path: path[..=prefix.len()].to_vec(), kind: ConsumerKind::Field });
                    }
                    (_, Some(call)) => mode.calls.push(call.clone()),
                    (_, None) => mode.moves = true,
                }
            }
        }
        modes
    }

    /// Applies a frame's uses to the place outside it, and returns what the frame may now own.
    fn take_into_frame(
        &mut self,
        place: &Place,
        contents: &Value,
        inner: VariableId,
        mut mode: CaptureMode,
        is_move: bool,
        at: SpanRange,
    ) -> Vec<Tracked> {
        if is_move && !mode.is_trusted {
            self.touch(place, Use::Move);
            return contents.contents();
        }
        match (mode.field, contents.tracked()) {
            (Some(field), Some(Tracked { annotation: None, .. })) if mode.calls.is_empty() => mode.calls.push(field),
            _ => {}
        }
        // Inside the frame, a call that finishes the value must be on every path.
        for name in mode.calls.iter().rev().skip(1).filter_map(Consumer::method) {
            self.lend(place, name);
        }
        let is_certain = is_move || mode.moves || mode.is_trusted;
        let site = match mode.calls.last() {
            _ if is_certain => self.claim(place, None, at),
            // If the frame consumes it on one path it must on all, so asking about one last call is enough.
            Some(last) => self.claim(place, Some(last.clone()), at),
            None => {
                self.touch(place, if mode.writes { Use::Write } else { Use::Read });
                None
            }
        };
        let is_certain = is_certain
            || contents.tracked().is_some_and(|tracked| mode.calls.iter().any(|call| tracked.is_consumed_by(call)));
        let only_if = OnlyIf { site, condition: (!is_certain).then_some(Condition::Consumes(mode.calls)) };
        let mut captures = if site.is_some() && !mode.is_trusted { contents.contents() } else { Vec::new() };
        for tracked in &mut captures {
            *tracked = only_if.restrict(tracked);
        }
        self.program.variables[inner].borrowed.push((place.path.clone(), only_if));
        captures
    }
}
