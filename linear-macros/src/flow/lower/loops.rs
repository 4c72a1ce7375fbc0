//! The three loops.

use super::control::label_name;
use super::patterns::Source;
use super::{Lower, Own, Role, Value};
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::spans::{at, pattern_at};
use crate::base::syntax::{peel, unraw};
use crate::flow::coverage::holes;
use crate::flow::steps::{Divergence, Step, Tracked, Use};
use crate::flow::{Anchor, Cause, Shape, SpanRange, node};
use crate::known::methods::gives_iterator;
use syn::{Block, Expr};

impl Lower {
    /// A loop. `lower` gets the labels of `break` and `continue`.
    pub(super) fn repeat(&mut self, name: Option<String>, lower: &mut dyn FnMut(&mut Self, usize, usize)) -> Value {
        self.looped(name, lower);
        Value::default()
    }

    pub(super) fn looped(
        &mut self,
        name: Option<String>,
        lower: &mut dyn FnMut(&mut Self, usize, usize),
    ) -> Vec<Value> {
        let (scope, bare_jumps, readings) = (self.bindings.len(), self.frame.bare_jumps, self.frame.readings.len());
        let values = self.labelled(name.clone(), Role::Break, &mut |this, end| {
            this.labelled(name.clone(), Role::Continue, &mut |this, start| lower(this, end, start));
        });
        self.unbind(scope);
        self.frame.readings.truncate(readings);
        self.frame.bare_jumps = bare_jumps;
        values
    }

    pub(super) fn loop_ends(&mut self, end: usize, at: SpanRange) {
        let exit = self.exit(SCOPE_END, Cause::LoopEnd, at, Divergence::Returns);
        self.step(Step::Jump(end, exit));
    }

    pub(super) fn loop_body(&mut self, body: &Block, start: usize) {
        let value = self.block(body, false);
        self.go_round(body, value.divergence, start);
    }

    fn go_round(&mut self, body: &Block, divergence: Divergence, start: usize) {
        let exit = self.exit(SCOPE_END, Cause::ScopeEnd, body.brace_token.span.close().into(), divergence);
        self.step(Step::Jump(start, exit));
    }

    /// `loop`. If code follows one with no `break` in sight, a macro in it is trusted to hold one.
    pub(super) fn endless(&mut self, expr: &Expr, found: &syn::ExprLoop, is_followed: bool) -> Value {
        let mut is_opaque = false;
        let values = self.looped(label_name(found.label.as_ref()), &mut |this, end, start| {
            let bare_jumps = this.frame.bare_jumps;
            let value = this.block(&found.body, false);
            is_opaque = this.frame.bare_jumps > bare_jumps && this.frame.labels[end].values.is_empty() && is_followed;
            if is_opaque {
                this.side_path(&mut |this| this.skip_to(end));
            }
            this.go_round(&found.body, value.divergence, start);
        });
        if is_opaque {
            return Own::Opaque.into();
        }
        let value = self.one_of(node(expr), values);
        Value {
            divergence: if value.divergence.is_always() { value.divergence.clone() } else { Divergence::Returns },
            ..value
        }
    }

    pub(super) fn for_loop(&mut self, found: &syn::ExprForLoop) -> Value {
        let mut iterator = self.expr(&found.expr);
        let is_range = matches!(peel(&found.expr), Expr::Range(_));
        let leftover = holes(&found.pat);
        let mut source =
            (!is_range && !leftover.is_nothing()).then(|| self.source_of_items(&iterator, peel(&found.expr)));
        // `iter()` and std's adapters give no `Result`.
        let is_adapted = |call: &syn::ExprMethodCall| gives_iterator(&unraw(&call.method));
        if let Some(tracked) =
            iterator.tracked().filter(|_| !matches!(peel(&found.expr), Expr::MethodCall(call) if is_adapted(call)))
        {
            let tracked = Tracked { name: None, annotation: None, ..tracked.clone() };
            self.lose_part(&tracked, Shape::Unyielded, SCOPE_END, Cause::Pattern, at(&found.expr));
        }
        if let Own::Tracked(tracked) = &mut iterator.own {
            tracked.annotation = None;
        }
        let count = self.frame.pending.len();
        // It waits inside the label of `break`, and outside that of `continue`.
        self.hold(iterator, Cause::Abandoned);
        self.frame.pending[count].depth += 1;
        self.frame.pending[count].may_be_a_channel =
            !matches!(peel(&found.expr), Expr::MethodCall(call) if is_adapted(call) && call.method != "into_iter");
        self.repeat(label_name(found.label.as_ref()), &mut |this, end, start| {
            this.side_path(&mut |this| {
                this.learn_exhausted(&found.expr);
                this.loop_ends(end, found.for_token.span.into());
            });
            this.start_reading(&found.expr);
            // What the pattern leaves of an item lasts for the turn.
            if let Some(source) = source.take() {
                let place = this.temporary(Own::Tracked(source).into(), pattern_at(&found.pat));
                this.touch(&place, Use::Open(Shape::Item(leftover.clone().into()), pattern_at(&found.pat)));
            }
            let item = if is_range { Value::default() } else { Own::Opaque.into() };
            this.declare_irrefutable(&found.pat, &Source::new(Anchor::BlockStart(node(&found.body)), item));
            this.loop_body(&found.body, start);
        });
        self.release(count);
        Value::default()
    }

    /// What a `for` iterates over. The items of a reference may be linear, though the reference is not.
    fn source_of_items(&mut self, iterator: &Value, expr: &Expr) -> Tracked {
        let is_movable = matches!(expr, Expr::Reference(_) | Expr::Path(_));
        let anchor = if is_movable { Anchor::Value(node(expr)) } else { Anchor::Nowhere };
        let tracked = iterator.tracked().cloned().unwrap_or_else(|| Tracked::new(self.subject(anchor, None)));
        Tracked { name: None, annotation: None, move_path: None, ..tracked }
    }
}
