//! Branches, loops and jumps.

use super::conditions::{Taken, is_telling};
use super::patterns::Source;
use super::places::Place;
use super::{Lower, Own, Role, Value};
use crate::base::protocol::kinds::{ERROR, SCOPE_END};
use crate::base::spans::pattern_at;
use crate::base::syntax::{idents, is_capitalised, is_error, peel, peel_pattern, segment, trees, unraw};
use crate::flow::coverage::{Unmatched, holes, matching};
use crate::flow::steps::{Divergence, Step, Use};
use crate::flow::{Anchor, Cause, NodeId, Shape, SpanRange, Wrap, node};
use crate::known::methods::is_std;
use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::{BinOp, Expr, Lit, Pat};

pub fn label_name(label: Option<&syn::Label>) -> Option<String> {
    label.map(|label| label.name.ident.to_string())
}

/// The links of `a && b && c`, in order.
fn links(condition: &Expr) -> Vec<&Expr> {
    let (mut links, mut rest) = (Vec::new(), condition);
    while let Expr::Binary(binary @ syn::ExprBinary { op: BinOp::And(_), .. }) = rest {
        links.push(&*binary.right);
        rest = &binary.left;
    }
    links.push(rest);
    links.reverse();
    links
}

fn shares_a_name(a: &Pat, b: &Pat) -> bool {
    let names = |pattern: &Pat| idents(pattern.to_token_stream());
    let theirs = names(b);
    names(a)
        .iter()
        .any(|name| !is_capitalised(&name.to_string()) && name != "mut" && name != "ref" && theirs.contains(name))
}

/// Whether only a primitive, a string or a reference can match.
fn proves_ordinary(pattern: &Pat) -> bool {
    match peel_pattern(pattern) {
        Pat::Or(or) => or.cases.iter().any(proves_ordinary),
        other => matches!(other, Pat::Lit(_) | Pat::Range(_) | Pat::Reference(_)),
    }
}

/// `if false` and `if let Some(_) = None`, which other macros write to pin a type.
fn is_never_true(condition: &Expr) -> bool {
    match condition {
        Expr::Lit(literal) => matches!(&literal.lit, Lit::Bool(truth) if !truth.value),
        Expr::Let(found) => match (&*found.pat, &*found.expr) {
            (Pat::TupleStruct(_), Expr::Path(path)) => segment(&path.path, 0) == "None",
            _ => false,
        },
        _ => false,
    }
}

/// What an arm matches.
struct Matched<'a> {
    place: &'a Place,
    /// What the arm leaves of it.
    holes: Shape,
    scrutinee: &'a Expr,
    /// The variants that earlier arms have taken.
    taken: &'a Taken,
}

impl Lower {
    pub(super) fn control(&mut self, expr: &Expr, is_result: bool) -> Value {
        match expr {
            Expr::If(found) => self.branches(expr, found, is_result),
            Expr::Match(found) => self.arms(expr, found, is_result),
            Expr::Block(found) if found.label.is_none() => self.block(&found.block, is_result),
            Expr::Block(found) => {
                let values = self.labelled(label_name(found.label.as_ref()), Role::Block, &mut |this, end| {
                    let value = this.block(&found.block, is_result);
                    this.branch_ends(end, value, found.block.brace_token.span.close().into());
                });
                self.one_of(node(expr), values)
            }
            Expr::Unsafe(found) => {
                let was_unsafe = std::mem::replace(&mut self.is_unsafe, true);
                let value = self.block(&found.block, is_result);
                self.is_unsafe = was_unsafe;
                value
            }
            Expr::Const(_) => Own::Opaque.into(),
            Expr::Loop(found) => self.endless(expr, found, true),
            Expr::While(found) => self.repeat(label_name(found.label.as_ref()), &mut |this, end, start| {
                let at = found.while_token.span.into();
                this.condition(&found.cond, Anchor::BlockStart(node(&found.body)), start + 1, &|this| {
                    this.loop_ends(end, at)
                });
                if let Expr::Let(test) = &*found.cond {
                    this.start_reading(&test.expr);
                }
                this.loop_body(&found.body, start);
            }),
            Expr::ForLoop(found) => self.for_loop(found),
            Expr::Return(found) => {
                if let Some(value) = &found.expr {
                    self.returned(value, found.return_token.span.into());
                } else {
                    self.leave(0, SCOPE_END, Cause::Return, found.return_token.span.into());
                }
                Value::never()
            }
            Expr::Break(found) => {
                let value = found.expr.as_ref().map(|value| self.expr(value)).unwrap_or_default();
                self.jump(found.label.as_ref(), Role::Break, value, found.break_token.span.into())
            }
            Expr::Continue(found) => {
                self.jump(found.label.as_ref(), Role::Continue, Value::default(), found.continue_token.span.into())
            }
            // Only valid in a condition, so rustc has an error of its own.
            Expr::Let(_) => Value::default(),
            _ => {
                self.refuse(expr);
                Own::Opaque.into()
            }
        }
    }

    fn returned(&mut self, value: &Expr, at: SpanRange) {
        let kinds = if is_error(value) { ERROR } else { SCOPE_END };
        self.result(value, kinds != ERROR);
        self.leave(0, kinds, Cause::Return, at);
    }

    fn jump(&mut self, name: Option<&syn::Lifetime>, role: Role, value: Value, at: SpanRange) -> Value {
        let name = name.map(|name| name.ident.to_string());
        let target = self.frame.labels.iter().rposition(|label| match &name {
            Some(_) => label.name == name && (label.role == role || label.role == Role::Block),
            None => label.role == role,
        });
        self.frame.bare_jumps += usize::from(name.is_none());
        match target {
            Some(depth) => {
                self.frame.labels[depth].values.push(value);
                self.leave(depth, SCOPE_END, if role == Role::Break { Cause::Break } else { Cause::Continue }, at);
            }
            None => self.step(Step::Stop),
        }
        Value::never()
    }

    /// Lowers the expression that a block or an arm ends with, noting a call that may diverge.
    pub(super) fn ending(&mut self, expr: &Expr, is_result: bool) -> Value {
        let mut value = self.result(expr, is_result);
        let expr = peel(expr);
        // Looking at the type of a call hides the expected type from it, unless only the callee is wrapped.
        let is_plain = |argument: &Expr| {
            matches!(argument, Expr::Lit(_) | Expr::Path(_) | Expr::Reference(_) | Expr::Field(_) | Expr::Macro(_))
        };
        let is_group = |token: &TokenTree| matches!(token, TokenTree::Group(_));
        let wrap = match expr {
            _ if !matches!(value.divergence, Divergence::Returns) || !self.may_diverge(expr) => return value,
            Expr::Call(call) if self.has_plain_callee(call) => Wrap::Callee,
            Expr::Call(call) if call.args.iter().all(|argument| matches!(argument, Expr::Lit(_))) => Wrap::Unhinted,
            Expr::MethodCall(call) if call.args.iter().all(is_plain) && !is_std(&unraw(&call.method)) => Wrap::Unhinted,
            Expr::Macro(call) if !trees(call.mac.tokens.clone()).iter().any(is_group) => Wrap::Unhinted,
            Expr::Await(_) => Wrap::Unhinted,
            _ => return value,
        };
        let subject = self.subject(Anchor::Ending(node(expr)), None);
        self.report.subjects[subject].wrap = wrap;
        value.divergence = Divergence::IfAll(vec![subject]);
        value
    }

    pub(super) fn branch_ends(&mut self, end: usize, value: Value, at: SpanRange) {
        self.join(end, at, &value.divergence);
        self.frame.labels[end].values.push(value);
    }

    /// The value of a choice among `values`.
    pub(super) fn one_of(&mut self, expr: NodeId, values: Vec<Value>) -> Value {
        let mut value = if values.iter().all(Value::is_ordinary) { Value::default() } else { self.computed(expr) };
        if let Own::Tracked(tracked) = &mut value.own {
            tracked.annotation = values.iter().find_map(|value| value.tracked()?.annotation.clone());
        }
        value.divergence = Divergence::always();
        for mut branch in values {
            value.divergence = value.divergence.or(&branch.divergence);
            value.captures.append(&mut branch.captures);
        }
        value
    }

    /// Lowers a condition, calling `fail` on each path where it does not hold. Its names go in scope,
    /// at `anchor`, and its temporaries last until the label `outer` is left.
    fn condition(&mut self, condition: &Expr, anchor: Anchor, outer: usize, fail: &dyn Fn(&mut Self)) {
        let links = links(condition);
        for (index, link) in links.iter().enumerate() {
            if is_telling(link) {
                self.test(link, true, outer, fail);
                continue;
            }
            let Expr::Let(found) = link else {
                self.ordinary(link);
                if !matches!(link, Expr::Lit(syn::ExprLit { lit: Lit::Bool(truth), .. }) if truth.value) {
                    self.side_path(&mut |this| fail(this));
                }
                continue;
            };
            let place = self.place_or_temporary(&found.expr);
            if let Some(variable) = place.variable.filter(|_| place.is_temporary) {
                self.program.variables[variable].depth = outer;
            }
            self.side_path(&mut |this| {
                if place.variable.is_some() {
                    let mut unmatched = Unmatched::default();
                    unmatched.subtract(&found.pat);
                    this.touch(&place, Use::Open(unmatched.shape(), pattern_at(&found.pat)));
                }
                this.learn_from(&found.expr, &Taken::by(&found.pat).rest());
                fail(this);
            });
            let value = self.open(&place, &found.pat, holes(&found.pat));
            self.learn_from_match(&found.expr, &found.pat);
            let shadows = |later: &&Expr| matches!(later, Expr::Let(later) if shares_a_name(&found.pat, &later.pat));
            let is_shadowed = links[index + 1..].iter().any(shadows);
            let anchor = if is_shadowed { Anchor::AfterLet(node(*link)) } else { anchor };
            self.declare_all(&found.pat, &Source::new(anchor, value));
        }
    }

    fn branches(&mut self, expr: &Expr, first: &syn::ExprIf, is_result: bool) -> Value {
        let values = self.labelled(None, Role::Block, &mut |this, end| {
            let mut link = first;
            loop {
                if !is_never_true(&link.cond) {
                    this.labelled(None, Role::Block, &mut |this, otherwise| {
                        this.then_branch(link, end, otherwise, is_result)
                    });
                }
                match &link.else_branch {
                    Some((_, other)) => match &**other {
                        Expr::If(next) => link = next,
                        last => {
                            let value = this.result(last, is_result);
                            let at = link.else_branch.as_ref().map_or(link.if_token.span, |(token, _)| token.span);
                            return this.branch_ends(end, value, at.into());
                        }
                    },
                    None => {
                        let exit = this.exit(SCOPE_END, Cause::NoElse, link.if_token.span.into(), Divergence::Returns);
                        this.frame.labels[end].values.push(Value::default());
                        return this.step(Step::Jump(end, exit));
                    }
                }
            }
        });
        let value = self.one_of(node(expr), values);
        if first.else_branch.is_some() { value } else { Value { divergence: value.divergence, ..Value::default() } }
    }

    fn then_branch(&mut self, link: &syn::ExprIf, end: usize, otherwise: usize, is_result: bool) {
        let (scope, at) = (self.bindings.len(), link.if_token.span.into());
        let fail = |this: &mut Self| {
            let exit = this.exit(SCOPE_END, Cause::Branch, at, Divergence::Returns);
            this.step(Step::Jump(otherwise, exit));
        };
        self.condition(&link.cond, Anchor::BlockStart(node(&link.then_branch)), end + 1, &fail);
        let value = self.block(&link.then_branch, is_result);
        self.close_scope(scope, &value.divergence, link.then_branch.brace_token.span.close());
        self.branch_ends(end, value, at);
    }

    fn arms(&mut self, expr: &Expr, found: &syn::ExprMatch, is_result: bool) -> Value {
        let values = self.labelled(None, Role::Block, &mut |this, end| {
            let (place, mut unmatched) = (this.place_or_temporary(&found.expr), Unmatched::default());
            this.touch(&place, Use::Read);
            if found.arms.iter().any(|arm| proves_ordinary(&arm.pat)) && !place.deref {
                this.prove_ordinary(&place);
            }
            let mut taken = Taken::default();
            for arm in &found.arms {
                let guard = if let Pat::Guard(guarded) = &arm.pat { Some(&*guarded.guard) } else { None };
                let holes = if place.variable.is_some() { unmatched.holes(&arm.pat) } else { Shape::Nothing };
                let matched = Matched { place: &place, holes, scrutinee: &found.expr, taken: &taken };
                match guard {
                    None => this.side_path(&mut |this| this.arm(arm, &matched, None, end, is_result)),
                    Some(guard) => drop(this.labelled(None, Role::Block, &mut |this, next| {
                        this.side_path(&mut |this| this.skip_to(next));
                        this.arm(arm, &matched, Some((guard, next)), end, is_result);
                    })),
                }
                if guard.is_none() && place.variable.is_some() {
                    unmatched.subtract(&arm.pat);
                }
                taken.add(&arm.pat);
            }
            this.step(Step::Stop);
        });
        self.one_of(node(expr), values)
    }

    /// One arm, which goes to the label `end`. A guard comes with the label of the next arm.
    fn arm(
        &mut self,
        arm: &syn::Arm,
        &Matched { place, ref holes, scrutinee, taken }: &Matched,
        guard: Option<(&Expr, usize)>,
        end: usize,
        is_result: bool,
    ) {
        let (scope, at, anchor) = (self.bindings.len(), pattern_at(&arm.pat), Anchor::Before(node(&*arm.body)));
        let value = self.contents(place);
        // The arm's own names may hide those of the scrutinee.
        let shown = self.shown_by_match(scrutinee, taken, &arm.pat);
        self.declare_all(&arm.pat, &Source::new(anchor, value));
        // Nothing is moved until the guard has passed, but an exit from it drops only what matches.
        if let Some((guard, next)) = guard {
            if place.is_temporary {
                self.touch(place, Use::Open(matching(&arm.pat), at));
            }
            self.condition(guard, anchor, end + 1, &|this| this.skip_to(next));
        }
        let whole = self.open(place, &arm.pat, holes.clone());
        // An arm that leaves all of a temporary is to blame for it.
        if let Some(variable) =
            place.variable.filter(|_| place.is_temporary && place.path.is_empty() && *holes == Shape::All)
        {
            self.fill(self.program.variables[variable].root, &whole, at);
        }
        shown.into_iter().for_each(|(place, evidence)| self.learn(&place, evidence));
        let value = self.ending(&arm.body, is_result);
        self.close_scope(scope, &value.divergence, at.1);
        self.branch_ends(end, value, at);
    }

    pub(super) fn short_circuit(&mut self, binary: &syn::ExprBinary) -> Value {
        self.ordinary(&binary.left);
        self.maybe(syn::spanned::Spanned::span(&binary.op).into(), &mut |this| this.ordinary(&binary.right));
        Value::default()
    }

    /// Code that may or may not run.
    pub(super) fn maybe(&mut self, at: SpanRange, lower: &mut dyn FnMut(&mut Self)) {
        self.labelled(None, Role::Block, &mut |this, end| {
            this.side_path(&mut |this| {
                let exit = this.exit(SCOPE_END, Cause::NotEvaluated, at, Divergence::Returns);
                this.step(Step::Jump(end, exit));
            });
            lower(this);
            this.join(end, at, &Divergence::Returns);
        });
    }
}
