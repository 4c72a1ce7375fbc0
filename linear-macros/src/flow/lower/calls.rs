//! Calls of functions and closures.

use super::exprs::is_constructor;
use super::{Lower, Own, Value};
use crate::base::protocol::Via;
use crate::base::protocol::kinds::{ERROR, FORGET, SCOPE_END};
use crate::base::spans::at;
use crate::base::syntax::{bare_name, is_capitalised, is_error, list, peel, segment};
use crate::flow::steps::{OnlyIf, Step, Tracked};
use crate::flow::{Anchor, Cause, Condition, Shape, SpanRange, SubjectId, Wrap, node};
use crate::known::functions::{self, Function};
use crate::known::methods;
use syn::{Expr, ExprCall};

/// Whether lowering the expression as a place makes no step.
fn is_plain_place(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::Field(syn::ExprField { base, .. })
        | Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr: base, .. }) => is_plain_place(base),
        other => bare_name(other).is_some(),
    }
}

impl Lower {
    /// Whether the callee is a function that a `match` can be put around.
    ///
    /// An unsafe one may be variadic, and one that starts with `_` may be an intrinsic.
    pub(super) fn has_plain_callee(&self, call: &ExprCall) -> bool {
        let Expr::Path(path) = &*call.func else { return false };
        let is_local = bare_name(&call.func).is_some_and(|name| self.lookup(name).is_some());
        !is_local && !self.is_unsafe && !is_constructor(call) && !segment(&path.path, 0).starts_with('_')
    }

    pub(super) fn call(&mut self, expr: &Expr, call: &ExprCall, is_result: bool) -> Value {
        let is_local = bare_name(&call.func).is_some_and(|name| self.lookup(name).is_some());
        let Expr::Path(path) = peel(&call.func) else { return self.call_value(expr, call) };
        if is_local {
            return self.call_value(expr, call);
        }
        let name = segment(&path.path, 0);
        let known = functions::lookup(&segment(&path.path, 1), &name);
        let known = known.filter(|_| path.path.segments.len() > 1 || !self.local_functions.contains(&name));
        if known == Some(Function::Uncancellable) && call.args.len() == 2 {
            return self.uncancellable(expr, call);
        }
        let (arguments, observed) = match (known, call.args.first()) {
            (Some(Function::Exchanges), _) => self.exchange(call, &name),
            (Some(Function::Loses { .. }), Some(only)) if call.args.len() == 1 => (vec![self.let_go(only)], None),
            _ => (self.operands(&list(&call.args)), None),
        };
        self.lend_by_path(path, call.args.first());
        match (known, &arguments[..]) {
            (Some(Function::Exits), _) => {
                self.step(Step::Stop);
                return Value::never();
            }
            (Some(Function::Plain), _) => return Value::default(),
            (Some(Function::Exchanges), _) if name == "swap" => return Value::default(),
            (Some(Function::Wraps), _) => {
                let boxed = arguments.first().filter(|_| name == "new").cloned();
                let value = self.wrapped(expr, arguments, &name, is_result);
                if let Some((boxed, result)) = boxed.zip(value.tracked()) {
                    self.may_erase(&boxed, result.subject, at(expr));
                }
                return value;
            }
            (Some(Function::Loses { forgets, certain }), [argument]) => {
                let kinds = if forgets { FORGET } else { SCOPE_END };
                self.dropped(argument, call, kinds, path.path.get_ident().filter(|_| !certain));
                if certain {
                    return Value::default();
                }
            }
            (Some(Function::Leaks), [argument]) => {
                if let Some(tracked) = argument.tracked() {
                    self.lose_part(tracked, Shape::via(&[Via::Leaked]), FORGET, Cause::Forgotten, at(expr));
                }
            }
            (Some(Function::Method), [first, ..]) => {
                self.lossy_by_path(expr, &call.args[0], first, methods::drops(&name))
            }
            _ if is_constructor(call) => return self.construct(expr, &arguments, &list(&call.args)),
            _ => {}
        }
        if let (Some(Function::Leaks | Function::Shares), [argument]) = (known, &arguments[..]) {
            self.lose_captures(argument, FORGET, Cause::Forgotten, at(expr));
            if let Some(tracked) =
                argument.tracked().filter(|tracked| tracked.annotation.is_some() && known == Some(Function::Shares))
            {
                self.lose_part(tracked, Shape::All, FORGET, Cause::Forgotten, at(expr));
            }
        }
        let subject = self.subject(Anchor::Value(node(expr)), None);
        let mut value = Value::from(Own::Tracked(Tracked { observed, ..Tracked::new(subject) }));
        match known {
            Some(Function::Shares) if arguments.iter().any(|argument| !argument.is_ordinary()) => {
                // The call's own type shows the value, which the result does not once it is an `Rc<dyn Trait>`.
                let uncoerced = self.subject(Anchor::Value(node(expr)), None);
                if matches!(&*call.func, Expr::Path(_)) && segment(&path.path, 1) != "ManuallyDrop" {
                    self.report.subjects[uncoerced].wrap = Wrap::Callee;
                }
                self.lose_part(
                    &Tracked::new(uncoerced),
                    Shape::via(&[Via::Shared]),
                    FORGET,
                    Cause::Forgotten,
                    at(expr),
                );
            }
            Some(Function::TimesOut) => {
                self.time_out(subject, &arguments, at(expr));
                value.captures = given_to(subject, &arguments);
            }
            None | Some(Function::Uncancellable) if !functions::is_synchronous(&segment(&path.path, 1), &name) => {
                value.captures = given_to(subject, &arguments);
            }
            _ => {}
        }
        value
    }

    /// Notes a method that is called by its path, on a borrow: `Write::flush(&mut out)`.
    fn lend_by_path(&mut self, callee: &syn::ExprPath, first: Option<&Expr>) {
        let name = segment(&callee.path, 0);
        let is_method = callee.qself.is_some() || is_capitalised(&segment(&callee.path, 1));
        if let Some(first) = first.filter(|_| is_method && !is_capitalised(&name)) {
            self.lend_borrowed(first, &name);
        }
    }

    /// Notes a call of the method `name`, if its receiver is written as a borrow of a place.
    pub(super) fn lend_borrowed(&mut self, receiver: &Expr, name: &str) {
        let Expr::Reference(borrow) = peel(receiver) else { return };
        if let Some(place) = is_plain_place(&borrow.expr).then(|| self.place(&borrow.expr)).flatten() {
            self.lend(&place, name);
        }
    }

    /// `Some(..)`, `Ok(..)`, `Err(..)` or `Box::new(..)`.
    fn wrapped(&mut self, expr: &Expr, mut arguments: Vec<Value>, name: &str, is_result: bool) -> Value {
        if is_result && is_error(expr) {
            self.leave(0, ERROR, Cause::Return, at(expr));
            return Value::never();
        }
        // An ordinary argument does not make the result ordinary: the other variant, or a `dyn`, may be linear.
        if name != "Some" {
            arguments.push(Own::Opaque.into());
        }
        self.gather(node(expr), arguments, Some(name).filter(|name| is_capitalised(name)))
    }

    /// `drop(value)` or `forget(value)`. A bare name may be the user's own function.
    fn dropped(&mut self, value: &Value, call: &ExprCall, kinds: u8, bare: Option<&proc_macro2::Ident>) {
        let cause = if kinds == FORGET { Cause::Forgotten } else { Cause::Dropped };
        let at = SpanRange(at(&call.func).0, call.paren_token.span.close());
        self.lose_captures(value, kinds, cause, at);
        let Some(argument) = call.args.first().map(peel).filter(|_| !matches!(value.own, Own::Ordinary | Own::Empty))
        else {
            return;
        };
        // Which function a name means can only be asked where it is called.
        let here = Anchor::Value(node(argument));
        let mut tracked = match value.tracked() {
            Some(tracked) if bare.is_none() || self.report.subjects[tracked.subject].anchor == here => tracked.clone(),
            tracked => {
                let subject = self.subject(here, None);
                self.report.subjects[subject].wrap =
                    if self.frame.bare_jumps > 0 { Wrap::Function } else { Wrap::Block };
                Tracked { subject, path: Vec::new(), ..tracked.cloned().unwrap_or_else(|| Tracked::new(subject)) }
            }
        };
        if let Some(name) = bare {
            tracked.conditions.push(Condition::StdFunction(name.clone()));
        }
        self.lose_part(&tracked, Shape::All, kinds, cause, at);
    }

    /// A call of a closure, or of anything else that is no function's name.
    fn call_value(&mut self, expr: &Expr, call: &ExprCall) -> Value {
        let (callee, arguments) = (self.place_or_temporary(&call.func), self.operands(&list(&call.args)));
        let contents = self.contents(&callee);
        let site = self.claim(&callee, None, at(expr));
        self.finish(&callee);
        let subject = self.subject(Anchor::Value(node(expr)), None);
        // The future of an async closure owns what the closure did.
        let mut captures = given_to(subject, &arguments);
        for tracked in &contents.captures {
            captures.push(OnlyIf { site, condition: None }.restrict(&in_future(subject, tracked)));
        }
        Value { captures, ..Own::Tracked(Tracked::new(subject)).into() }
    }
}

/// `tracked`, as a capture of a call's result if that turns out to be a future.
pub fn in_future(result: SubjectId, tracked: &Tracked) -> Tracked {
    let mut tracked = tracked.clone();
    tracked.conditions.retain(|condition| !condition.is_future());
    tracked.conditions.push(Condition::Future(result));
    tracked
}

/// The same for each argument.
pub fn given_to(result: SubjectId, arguments: &[Value]) -> Vec<Tracked> {
    arguments.iter().filter_map(Value::tracked).map(|tracked| in_future(result, tracked)).collect()
}
