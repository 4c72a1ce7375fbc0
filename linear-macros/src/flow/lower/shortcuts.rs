//! Calls and exits that drop values on the way: they stop at a failure, pass an error by, or leave a channel unread.

use super::{Lower, Value};
use crate::base::protocol::Via;
use crate::base::protocol::kinds::{ERROR, SCOPE_END};
use crate::base::spans::at;
use crate::base::syntax::{peel, segment, unraw};
use crate::flow::steps::{Tracked, VariableId};
use crate::flow::{Cause, Condition, Shape, SpanRange, Subject, SubjectId};
use crate::known::methods;
use syn::{Expr, ExprMethodCall};

/// A channel's receiver that the function owns, while a loop reads from it.
pub struct Reading {
    receiver: Tracked,
    variable: VariableId,
    /// How often the variable had been used at the start of the loop. One more use may have emptied it.
    uses: usize,
}

/// The value as a whole, with nothing that its binding says.
fn bare(tracked: &Tracked) -> Tracked {
    Tracked { name: None, annotation: None, past: None, observed: None, ..tracked.clone() }
}

impl Lower {
    fn lose_if(&mut self, tracked: &Tracked, condition: Condition, shape: Shape, cause: Cause, at: SpanRange) {
        let mut tracked = bare(tracked);
        tracked.conditions.push(condition);
        self.lose_part(&tracked, shape, ERROR, cause, at);
    }

    /// What a method of std's, if that is what it is, does to a `receiver` that it takes, given its `result`.
    pub(super) fn shortcut(&mut self, expr: &Expr, call: &ExprMethodCall, receiver: &Value, result: SubjectId) {
        let (Some(tracked), name) = (receiver.tracked(), unraw(&call.method)) else { return };
        let callback =
            call.args.last().and_then(|last| if let Expr::Path(path) = last { Some(&path.path) } else { None });
        let callback = callback.map(|path| (segment(path, 1), segment(path, 0))).unwrap_or_default();
        let classes = methods::drops(&callback.1);
        if methods::stops_at_a_failure(&name) {
            self.lose_if(tracked, Condition::Stops(result), Shape::All, Cause::Stopped, at(expr));
        } else if methods::converts_the_error(&name, &callback.1) {
            self.lose_if(
                tracked,
                Condition::Swallowed(result),
                Shape::via(&[Via::Failure]),
                Cause::Converted,
                at(expr),
            );
        } else if methods::maps_items(&name) && matches!(&*callback.0, "Result" | "Option") && !classes.is_empty() {
            self.lose_part(&bare(tracked), Shape::Item(Shape::via(classes).into()), SCOPE_END, Cause::Lossy, at(expr));
        }
    }

    /// `?` converts the error in `operand` to that of the frame's result.
    pub(super) fn convert_error(&mut self, operand: &Value, at: SpanRange) {
        let Some(tracked) = operand.tracked().filter(|_| !self.frame.has_plain_errors) else { return };
        let (frame, start) = (self.frame.id, self.report.frames[self.frame.id].start);
        let subjects = &mut self.report.subjects;
        let result = *self
            .frame
            .result
            .get_or_insert_with(|| subjects.push(Subject { is_result: true, ..Subject::new(start, frame) }));
        self.lose_if(tracked, Condition::Swallowed(result), Shape::via(&[Via::Failure]), Cause::Converted, at);
    }

    /// Notes the receiver that a loop with this head reads from without taking it: `&from`, `from.iter()`, `from.recv()`.
    pub(super) fn start_reading(&mut self, head: &Expr) {
        let head = if let Expr::Await(waited) = peel(head) { &*waited.base } else { head };
        let source = match peel(head) {
            Expr::MethodCall(call) if methods::receives(&unraw(&call.method)) => &*call.receiver,
            Expr::Reference(_) => head,
            _ => return,
        };
        let Some(place) = self.watched(source) else { return };
        let Some(variable) = place.variable else { return };
        let is_owned = self.program.variables[variable].capture_of.is_none() || self.frame.is_move;
        if let Some(receiver) = self.contents(&place).tracked().filter(|_| is_owned) {
            let receiver = Tracked { annotation: None, past: None, ..receiver.clone() };
            self.frame.readings.push(Reading { receiver, variable, uses: self.program.variables[variable].uses });
        }
    }

    /// An error leaves the loops that are reading. Any other exit may be the sender's word that nothing follows.
    pub(super) fn stop_reading(&mut self, at: SpanRange) {
        let variables = &self.program.variables;
        let unread: Vec<_> =
            self.frame.readings.extract_if(.., |read| variables[read.variable].uses == read.uses).collect();
        for Reading { receiver, .. } in unread {
            self.lose_part(&receiver, Shape::Queued, ERROR, Cause::Abandoned, at);
        }
    }

    /// A `for` loop is left, and drops its iterator.
    pub(super) fn abandon(&mut self, iterator: &Value, kinds: u8, at: SpanRange) {
        if let Some(tracked) = iterator.tracked() {
            self.lose_part(&Tracked { past: None, ..tracked.clone() }, Shape::Queued, kinds, Cause::Abandoned, at);
        }
    }
}
