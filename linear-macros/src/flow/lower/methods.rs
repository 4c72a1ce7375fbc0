//! Calls of methods, and what std's may drop.

use super::calls::{given_to, in_future};
use super::emptiness::made;
use super::places::Place;
use super::{Lower, Own, Value};
use crate::base::protocol::Via;
use crate::base::protocol::kinds::{ERROR, FORGET, SCOPE_END};
use crate::base::spans::at;
use crate::base::syntax::{bare_name, list, peel, segment, unraw};
use crate::flow::steps::{ObservationId, OnlyIf, Tracked, Use};
use crate::flow::{Anchor, Cause, Condition, Consumer, ConsumerKind, Loss, Owner, Shape, SubjectId, Wrap, node};
use crate::known::functions::{self, Function};
use crate::known::{emptiness, methods};
use syn::{Expr, ExprMethodCall};

/// How many links of a chain get a block each.
const SHORT_CHAIN: usize = 24;

fn may_give_a_future(method: &str) -> bool {
    !methods::is_std(method) && functions::lookup("", method) != Some(Function::Runs)
}

/// Whether the expression is a range such as `0..`, beside which `zip` reaches the end of any iterator.
fn is_endless(expr: &Expr) -> bool {
    matches!(peel(expr), Expr::Range(range) if range.end.is_none())
}

/// The variable that a place starts from, if the place is simple enough to be written twice.
fn simple_root(expr: &Expr) -> Option<&proc_macro2::Ident> {
    match peel(expr) {
        Expr::Field(field) => simple_root(&field.base),
        Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Deref(_)) => simple_root(&unary.expr),
        Expr::Index(index) if matches!(&*index.index, Expr::Path(_) | Expr::Lit(_)) => simple_root(&index.expr),
        other => bare_name(other),
    }
}

impl Lower {
    pub(super) fn method_call(&mut self, expr: &Expr, call: &ExprMethodCall) -> Value {
        let is_discarded = self.statement == Some(node(expr));
        self.chain += 1;
        let receiver = self.place_or_temporary(&call.receiver);
        self.chain -= 1;
        if matches!(peel(&call.receiver), Expr::Reference(_)) {
            self.lend_borrowed(&call.receiver, &unraw(&call.method));
        }
        self.call_on(&receiver, expr, call, is_discarded)
    }

    /// The rest of a method call, once its receiver is lowered.
    pub(super) fn call_on(
        &mut self,
        receiver: &Place,
        expr: &Expr,
        call: &ExprMethodCall,
        is_discarded: bool,
    ) -> Value {
        let (name, contents) = (unraw(&call.method), self.contents(receiver));
        if self.chain >= SHORT_CHAIN
            && !self.is_const
            && matches!(*call.receiver, Expr::MethodCall(_) | Expr::Try(_) | Expr::Await(_))
        {
            if let Some(tracked) = contents.tracked() {
                self.report.subjects[tracked.subject].wrap = Wrap::Method;
            }
        }
        if !call.args.is_empty() && !receiver.is_temporary {
            self.touch(receiver, Use::Read);
        }
        let assignments = |this: &Self| receiver.variable.map(|variable| this.program.variables[variable].assignments);
        let (before_arguments, assigned) = (self.frame.steps.len(), assignments(self));
        let arguments = self.operands(&list(&call.args));
        let before = self.is_watchable(&call.receiver).then(|| self.observe(receiver)).flatten();
        let asked = self.lossy(expr, call, receiver, before, &arguments);
        let is_moved = methods::always_moves(&name) || (name == "zip" && call.args.iter().any(is_endless));
        let method =
            Consumer { path: receiver.path.clone(), kind: ConsumerKind::Method { name: name.clone(), is_discarded } };
        let site = self.claim(receiver, (!is_moved).then_some(method), at(expr));
        // An argument can assign to the receiver only if the call has already taken it.
        if assignments(self) != assigned && receiver.path.is_empty() {
            let claim = self.frame.steps.remove(self.frame.steps.len() - 1);
            self.frame.steps.insert(before_arguments, claim);
        }
        self.after_method(call, &name, receiver, before);
        if let Some(receiver) = asked.filter(|_| name == "append") {
            self.after_append(call, receiver);
        }
        self.finish(receiver);
        let observed = before.filter(|_| emptiness::displaces(&name)).and_then(|before| {
            let receiver = asked.unwrap_or_else(|| self.receiver_subject(expr, call, receiver));
            self.found_by(call, before, receiver)
        });
        let subject = self.subject(Anchor::Value(node(expr)), None);
        let mut value = Value::from(Own::Tracked(Tracked { observed, ..Tracked::new(subject) }));
        self.shortcut(expr, call, &contents, subject);
        match methods::result_loses(&name) {
            Some((classes, FORGET)) if contents.tracked().is_some() => {
                self.lose_part(&Tracked::new(subject), Shape::via(classes), FORGET, Cause::Forgotten, at(expr));
            }
            Some((classes, kinds @ (ERROR | SCOPE_END))) => {
                self.lose_part(&Tracked::new(subject), Shape::via(classes), kinds, Cause::Lossy, at(expr))
            }
            _ => {}
        }
        // Outside async code nearly every call with arguments is a plain one, and asking would cost them all.
        let given = if self.frame.is_async { &arguments[..] } else { &[] };
        // An async method of a `#[linear] impl` has no record as discarded, but one that a type lists does.
        let may_be_listed = |tracked: &Tracked| tracked.annotation.is_some() || self.frame.is_async;
        let taken = contents.tracked().filter(|_| site.is_some() && !functions::is_routine(&name));
        let taken = taken.filter(|tracked| !is_discarded || may_be_listed(tracked));
        if (taken.is_some() || !given.is_empty()) && may_give_a_future(&name) {
            value.captures = given_to(subject, given);
            if let Some(tracked) = taken {
                let call = Consumer { path: tracked.path.clone(), kind: ConsumerKind::Method { name, is_discarded } };
                let condition = (!tracked.is_consumed_by(&call)).then(|| Condition::Consumes(vec![call]));
                value.captures.push(in_future(subject, &OnlyIf { site, condition }.restrict(tracked)));
            }
        }
        value
    }

    /// What std's method of this name, if that is what it is, may drop of its receiver and arguments. `before` is what
    /// is known of the receiver. Returns the subject with the receiver's type, if that is asked about.
    fn lossy(
        &mut self,
        expr: &Expr,
        call: &ExprMethodCall,
        receiver: &Place,
        before: Option<ObservationId>,
        arguments: &[Value],
    ) -> Option<SubjectId> {
        let name = &*unraw(&call.method);
        if name == "zip" && is_endless(&call.receiver) {
            return None;
        }
        let mut classes = methods::drops(name).to_vec();
        if call.args.last().is_some_and(|argument| self.is_drop(argument)) {
            classes.extend_from_slice(methods::feeds(name));
        }
        if name == "map_or_else" && call.args.first().is_some_and(|argument| self.is_drop(argument)) {
            classes.push(Via::Failure);
        }
        // In `a.unwrap_or(b)`, a linear `b` makes `a` linear too, which is asked about anyway. An annotation on `b`
        // does not.
        let is_annotated = |argument: &Value| argument.tracked().is_some_and(|tracked| tracked.annotation.is_some());
        let may_skip = (name == "unwrap_or" && arguments.iter().any(is_annotated))
            || !arguments.iter().all(Value::is_empty) && methods::may_skip_arguments(name);
        let chained = arguments.first().and_then(Value::tracked).filter(|_| name == "chain");
        if classes.is_empty() && !may_skip && chained.is_none() {
            return None;
        }
        let subject = self.receiver_subject(expr, call, receiver);
        let observed = before.and_then(|before| self.found_by(call, before, subject));
        if let Some(chained) = chained {
            let conditions = vec![Condition::StdReceiver(subject)];
            let tracked = Tracked { name: None, annotation: None, conditions, ..chained.clone() };
            self.lose_part(&tracked, Shape::Unyielded, SCOPE_END, Cause::Pattern, at(&call.args[0]));
        }
        if !classes.is_empty() {
            let kinds = if name == "leak" { FORGET } else { SCOPE_END };
            // A field that cannot be named here can still be reached through its variable's type.
            let tracked = match self.contents(receiver).tracked() {
                Some(own) if self.report.subjects[subject].anchor == Anchor::Nowhere => {
                    Tracked { path: own.path.clone(), ..Tracked::new(own.subject) }
                }
                _ => Tracked::new(subject),
            };
            // Even an empty map drops one of two equal keys that it is given.
            let observed = observed.filter(|_| name != "extend");
            self.lose_part(&Tracked { observed, ..tracked }, Shape::via(&classes), kinds, Cause::Lossy, at(expr));
        }
        for (argument, source) in arguments.iter().zip(&call.args).filter(|_| may_skip) {
            for (index, tracked) in argument.contents().iter_mut().enumerate() {
                tracked.conditions.push(Condition::StdReceiver(subject));
                tracked.observed = observed.filter(|_| name.starts_with("get_or_insert"));
                let owner = (index > 0 || argument.tracked().is_none()).then_some(Owner::Closure);
                let shape = if owner.is_none() { Shape::emptied(&made(source)) } else { Shape::All };
                self.direct_loss(tracked, Loss { owner, ..tracked.loss(shape, SCOPE_END, Cause::Skipped, at(expr)) });
            }
        }
        Some(subject)
    }

    /// Whether the expression names `drop` or `forget`, as in `for_each(drop)`.
    fn is_drop(&self, expr: &Expr) -> bool {
        let Expr::Path(path) = expr else { return false };
        let name = segment(&path.path, 0);
        let is_users =
            bare_name(expr).is_some_and(|bare| self.lookup(bare).is_some() || self.local_functions.contains(&name));
        !is_users && matches!(functions::lookup(&segment(&path.path, 1), &name), Some(Function::Loses { .. }))
    }

    /// A method that may lose a value, called by its path: `Vec::clear(&mut all)`.
    pub(super) fn lossy_by_path(&mut self, expr: &Expr, first: &Expr, value: &Value, classes: &[Via]) {
        let subject = match value.tracked().filter(|tracked| tracked.path.is_empty()) {
            Some(tracked) => tracked.subject,
            None if matches!(first, Expr::Reference(reference) if simple_root(&reference.expr).is_some()) => {
                self.subject(Anchor::Value(node(first)), None)
            }
            None => return,
        };
        self.lose_part(&Tracked::new(subject), Shape::via(classes), SCOPE_END, Cause::Lossy, at(expr));
    }

    /// A subject with the receiver's type, which may be behind any number of references.
    fn receiver_subject(&mut self, expr: &Expr, call: &ExprMethodCall, receiver: &Place) -> SubjectId {
        // A box or a `&mut` passes the question on, so `*value` is asked about as `value`.
        let own = receiver.variable.and_then(|variable| self.program.variables[variable].own.as_ref());
        if let Some(tracked) = own.filter(|tracked| tracked.path.is_empty() && receiver.path.is_empty()) {
            return tracked.subject;
        }
        let anchor = match (simple_root(&call.receiver).and_then(|root| self.lookup(root)), peel(&call.receiver)) {
            // Naming a capture again could widen what a closure borrows.
            (Some(root), _) if root.frame == self.frame.id || self.frame.is_move => Anchor::Receiver(node(expr)),
            (None, condition @ (Expr::Binary(_) | Expr::Call(_) | Expr::Lit(_) | Expr::Range(_) | Expr::Unary(_)))
                if self.frame.bare_jumps == 0 =>
            {
                Anchor::Value(node(condition))
            }
            _ => Anchor::Nowhere,
        };
        self.subject(anchor, None)
    }
}
