//! The calls that decide whether a future is cancelled: `uncancellable` and `timeout`.

use super::{Lower, Own, Value};
use crate::base::protocol::Via;
use crate::base::protocol::kinds::CANCEL;
use crate::base::spans::at;
use crate::base::syntax::{list, peel};
use crate::flow::steps::Tracked;
use crate::flow::{Anchor, Cause, Condition, Shape, SpanRange, SubjectId, node};
use syn::{Expr, ExprCall};

impl Lower {
    /// `uncancellable(future, rescue)`. The result owns nothing that it could lose, but for the future's output.
    pub(super) fn uncancellable(&mut self, expr: &Expr, call: &ExprCall) -> Value {
        let is_awaited = self.awaited == Some(node(expr));
        let result = self.subject(Anchor::Value(node(expr)), None);
        if let Expr::Async(block) = peel(&call.args[0]) {
            self.shielded = Some((node(block), result));
        }
        self.operands(&list(&call.args));
        let value = Value::from(Own::Tracked(Tracked::new(result)));
        let future = if is_awaited { self.unless_shielded(&value) } else { value.clone() };
        self.lose_output(&future, Shape::All, CANCEL, Cause::Rescued, at(&call.func));
        value
    }

    /// The value, as one that is lost only if this frame can be cancelled.
    pub(super) fn unless_shielded(&self, value: &Value) -> Value {
        let mut value = value.clone();
        let own = if let Own::Tracked(own) = &mut value.own { Some(own) } else { None };
        for tracked in own.into_iter().chain(&mut value.captures) {
            tracked.conditions.extend(self.frame.shield.map(Condition::Cancellable));
        }
        value
    }

    /// `timeout(duration, future)`, if its `result` is a future, may drop the last of its `arguments`.
    pub(super) fn time_out(&mut self, result: SubjectId, arguments: &[Value], at: SpanRange) {
        let [_, future] = arguments else { return };
        let mut future = future.clone();
        // Only the outermost condition can excuse a loss, and that should be the one about the inner future.
        let restrict = |tracked: &mut Tracked| tracked.conditions.insert(0, Condition::Future(result));
        future.captures.iter_mut().for_each(restrict);
        self.lose_captures(&future, CANCEL, Cause::TimedOut, at);
        if let Some(mut own) = future.tracked().filter(|own| own.annotation.is_none()).cloned() {
            restrict(&mut own);
            self.lose_part(&own, Shape::via(&[Via::Unawaited]), CANCEL, Cause::TimedOut, at);
        }
    }
}
