//! What a condition or a pattern shows about a place, on the path where it holds and on that where it does not.

use super::emptiness::{is_number, is_variant};
use super::places::Place;
use super::{Lower, Role};
use crate::base::protocol::Emptier;
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::spans::macro_at;
use crate::base::syntax::{is_binding, is_parts, peel, peel_pattern, segment, unraw};
use crate::flow::coverage::Constructor;
use crate::flow::evidence::{Evidence, Sign};
use crate::flow::steps::{Divergence, Step};
use crate::flow::{Cause, MacroCall, SpanRange, node};
use crate::known::emptiness;
use crate::known::macros::{Macro, Piece};
use std::collections::BTreeSet;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprMethodCall, Pat, UnOp};

/// The variants that the patterns so far have taken whole.
#[derive(Default)]
pub struct Taken(BTreeSet<String>);

impl Taken {
    pub fn by(pattern: &Pat) -> Self {
        let mut taken = Self::default();
        taken.add(pattern);
        taken
    }

    pub fn add(&mut self, pattern: &Pat) {
        match (peel_pattern(pattern), Constructor::of(pattern)) {
            _ if matches!(pattern, Pat::Guard(_)) => {}
            (Pat::Or(or), _) => or.cases.iter().for_each(|case| self.add(case)),
            (Pat::Reference(inner), _) => self.add(&inner.pat),
            (Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }), _) => self.add(inner),
            (_, Some(found)) if is_variant(&found.name) && found.fields.iter().all(|(_, field)| cannot_fail(field)) => {
                self.0.insert(found.name);
            }
            _ => {}
        }
    }

    /// What is known of a value that none of them has matched.
    pub fn rest(&self) -> Evidence {
        let other = |name: &str| Sign::Variant(name.into()).into();
        match self.0.first().map(String::as_str) {
            None | Some("None") if self.0.len() < 2 => Evidence::default(),
            Some("Some") if self.0.len() == 1 => other("None"),
            Some("Ok") if self.0.len() == 1 => other("Err"),
            Some("Err") if self.0.len() == 1 => other("Ok"),
            _ => Sign::NoneOf(self.0.clone()).into(),
        }
    }

    /// What is known of one that `pattern` then matches. A name for all of it could be used to change it.
    pub fn matched(&self, pattern: &Pat) -> Evidence {
        match (peel_pattern(pattern), Constructor::of(pattern)) {
            (Pat::Wild(_), _) => self.rest(),
            (Pat::Or(or), _) => or.cases.iter().fold(Evidence::unreached(), |all, case| all.or(&self.matched(case))),
            (Pat::Reference(inner), _) => self.matched(&inner.pat),
            (_, Some(found)) if is_variant(&found.name) => Sign::Variant(found.name).into(),
            _ => Evidence::default(),
        }
    }
}

/// A struct's pattern counts only if it is written as a lone name with braces, as a variant's seldom is.
fn cannot_fail(pattern: &Pat) -> bool {
    match peel_pattern(pattern) {
        Pat::Wild(_) | Pat::Rest(_) => true,
        // `receiver` writes this around the pattern of a declared type, where a lone name is the struct's.
        Pat::Ident(syn::PatIdent { ident, subpat: Some((_, inner)), .. }) if is_parts(ident) => Constructor::of(inner)
            .is_some_and(|found| !found.has_parent && found.fields.iter().all(|(_, field)| cannot_fail(field))),
        Pat::Ident(name) => is_binding(name) && name.subpat.as_ref().is_none_or(|(_, inner)| cannot_fail(inner)),
        Pat::Tuple(tuple) => tuple.elems.iter().all(cannot_fail),
        Pat::Reference(inner) => cannot_fail(&inner.pat),
        Pat::Struct(found) => {
            found.path.segments.len() == 1 && found.fields.iter().all(|field| cannot_fail(&field.pat))
        }
        _ => false,
    }
}

fn without_arguments(expr: &Expr) -> Option<(&Expr, String)> {
    let Expr::MethodCall(call) = peel(expr) else { return None };
    call.args.is_empty().then(|| (&*call.receiver, unraw(&call.method)))
}

/// The receiver of `len()` in a comparison such as `all.len() == 0`, and the outcome that shows it to be empty.
fn length_test<'a>(left: &'a Expr, operator: &BinOp, right: &Expr) -> Option<(&'a Expr, bool)> {
    let (receiver, _) = without_arguments(left).filter(|(_, name)| name == "len")?;
    match operator {
        BinOp::Eq(_) if is_number(right, "0") => Some((receiver, true)),
        BinOp::Ne(_) | BinOp::Gt(_) if is_number(right, "0") => Some((receiver, false)),
        BinOp::Lt(_) | BinOp::Ge(_) if is_number(right, "1") => Some((receiver, matches!(operator, BinOp::Lt(_)))),
        _ => None,
    }
}

/// Whether the condition may show anything.
pub fn is_telling(condition: &Expr) -> bool {
    match peel(condition) {
        Expr::Unary(unary) => matches!(unary.op, UnOp::Not(_)) && is_telling(&unary.expr),
        Expr::Binary(both @ syn::ExprBinary { op: BinOp::And(_) | BinOp::Or(_), .. }) => {
            is_telling(&both.right) || is_telling(&both.left)
        }
        Expr::Binary(binary) => length_test(&binary.left, &binary.op, &binary.right).is_some(),
        Expr::MethodCall(call) if call.args.is_empty() => emptiness::test(&unraw(&call.method), true).is_some(),
        Expr::MethodCall(call) => call.method == "contains_key" && call.args.len() == 1,
        Expr::Macro(call) => segment(&call.mac.path, 0) == "matches",
        _ => false,
    }
}

/// A place, and what is known of it if a test fails and if it holds.
type Outcomes = (Place, [Evidence; 2]);

impl Lower {
    /// Lowers a condition, and goes on where it is `wanted`. On each other path it calls `otherwise`, which must not
    /// fall through. A temporary that it tests lasts until the label `outer` is left, as that of an `if let` does.
    pub(super) fn test(&mut self, condition: &Expr, wanted: bool, outer: usize, otherwise: &dyn Fn(&mut Self)) {
        let outcomes = match peel(condition) {
            other if !is_telling(other) => self.untold(other),
            Expr::Unary(not) => return self.test(&not.expr, !wanted, outer, otherwise),
            Expr::Binary(both @ syn::ExprBinary { op: BinOp::And(_) | BinOp::Or(_), .. }) => {
                return self.test_both(both, wanted, outer, otherwise);
            }
            other @ Expr::Binary(binary) => {
                self.ordinary(other);
                length_test(&binary.left, &binary.op, &binary.right).and_then(|(receiver, outcome)| {
                    let shows = |holds| if holds == outcome { Emptier::IsEmpty.into() } else { Evidence::default() };
                    Some((self.watched(receiver)?, [false, true].map(shows)))
                })
            }
            other @ Expr::MethodCall(call) => self.test_method(other, call, outer),
            other @ Expr::Macro(call) => self.test_matches(&call.mac, outer).or_else(|| self.untold(other)),
            other => self.untold(other),
        };
        let (place, evidence) = outcomes.unwrap_or_default();
        self.side_path(&mut |this| {
            this.learn(&place, evidence[usize::from(!wanted)].clone());
            otherwise(this);
        });
        self.learn(&place, evidence[usize::from(wanted)].clone());
    }

    /// Goes on if the condition holds. If not, `fail` must not fall through.
    pub(super) fn require(&mut self, condition: &Expr, at: SpanRange, fail: &mut dyn FnMut(&mut Self)) {
        if !is_telling(condition) {
            self.expr(condition);
            return self.side_path(fail);
        }
        self.labelled(None, Role::Block, &mut |this, passed| {
            this.labelled(None, Role::Block, &mut |this, failed| {
                this.test(condition, true, passed + 1, &|this| this.skip_to(failed));
                this.join(passed, at, &Divergence::Returns);
            });
            fail(this);
        });
    }

    /// A `for` loop over this has come to its end.
    pub(super) fn learn_exhausted(&mut self, iterated: &Expr) {
        let iterator = match (peel(iterated), without_arguments(iterated)) {
            (Expr::Reference(borrow), _) if borrow.mutability.is_some() => &*borrow.expr,
            (_, Some((receiver, name))) if name == "by_ref" => receiver,
            _ => return,
        };
        if let Some(place) = self.watched(iterator) {
            self.learn(&place, Emptier::Next.into());
        }
    }

    /// An `assert_eq!` of these has passed.
    pub(super) fn learn_equal(&mut self, left: &Expr, right: &Expr) {
        let equals = BinOp::Eq(Default::default());
        let tested = length_test(left, &equals, right).or_else(|| length_test(right, &equals, left));
        if let Some(place) = tested.and_then(|(receiver, _)| self.watched(receiver)) {
            self.learn(&place, Emptier::IsEmpty.into());
        }
    }

    fn untold(&mut self, condition: &Expr) -> Option<Outcomes> {
        self.ordinary(condition);
        None
    }

    /// `a && b` or `a || b`.
    fn test_both(&mut self, both: &syn::ExprBinary, wanted: bool, outer: usize, otherwise: &dyn Fn(&mut Self)) {
        if wanted == matches!(both.op, BinOp::And(_)) {
            self.test(&both.left, wanted, outer, otherwise);
            return self.test(&both.right, wanted, outer, otherwise);
        }
        let at: SpanRange = both.op.span().into();
        self.labelled(None, Role::Block, &mut |this, end| {
            this.test(&both.left, !wanted, outer, &|this| {
                let exit = this.exit(SCOPE_END, Cause::NotEvaluated, at, Divergence::Returns);
                this.step(Step::Jump(end, exit));
            });
            this.test(&both.right, wanted, outer, otherwise);
            this.join(end, at, &Divergence::Returns);
        });
    }

    /// Lowers what a test looks at. It is followed if it is a whole temporary, or a place that can be watched.
    fn tested(&mut self, expr: &Expr, outer: usize) -> (Place, bool) {
        let mut place = self.place_or_temporary(expr);
        let temporary = place.variable.filter(|_| place.is_temporary && place.path.is_empty() && !place.deref);
        if let Some(variable) = temporary {
            self.program.variables[variable].depth = outer;
            place.is_temporary = false;
        }
        (place, temporary.is_some() || self.is_watchable(expr))
    }

    fn test_method(&mut self, expr: &Expr, call: &ExprMethodCall, outer: usize) -> Option<Outcomes> {
        if let Some(key) = call.args.first() {
            self.ordinary(expr);
            return Some((self.watched(&call.receiver)?, [Sign::Lacks(self.key_in(key)?).into(), Evidence::default()]));
        }
        let (place, is_followed) = self.tested(&call.receiver, outer);
        self.call_on(&place, expr, call, false);
        let shows =
            |outcome| emptiness::test(&unraw(&call.method), outcome).flatten().map(Into::into).unwrap_or_default();
        is_followed.then(|| (place, [false, true].map(shows)))
    }

    /// Gives `None`, and lowers nothing, if the macro is not std's `matches!`.
    fn test_matches(&mut self, call: &syn::Macro, outer: usize) -> Option<Outcomes> {
        let (_, pieces) = self.read_macro(call).filter(|(kind, _)| *kind == Macro::Matches)?;
        let [Piece::Expr(value), _, Piece::Pattern(pattern), rest @ ..] = &pieces[..] else { return None };
        let (place, is_followed) = self.tested(value, outer);
        self.matches_on(&place, pattern, rest, macro_at(call));
        let has_guard = rest.iter().any(|piece| matches!(piece, Piece::Guard(_)));
        let evidence = [
            if has_guard { Evidence::default() } else { Taken::by(pattern).rest() },
            Taken::default().matched(pattern),
        ];
        let outcomes = match is_followed {
            true => (place, evidence),
            false => self
                .shown(value, &evidence[0])
                .zip(self.shown(value, &evidence[1]))
                .map_or_else(Outcomes::default, |((place, if_false), (_, if_true))| (place, [if_false, if_true])),
        };
        self.report.macros.insert(node(call), MacroCall { pieces, quotes: false });
        Some(outcomes)
    }

    /// The place that `evidence` about the value of `scrutinee` speaks of, and what it says of that.
    fn shown(&mut self, scrutinee: &Expr, evidence: &Evidence) -> Option<(Place, Evidence)> {
        let call = if let Expr::Await(waited) = peel(scrutinee) { &*waited.base } else { scrutinee };
        let Some((receiver, name)) = without_arguments(call) else {
            return Some((self.watched(scrutinee)?, evidence.clone()));
        };
        let evidence = match emptiness::runs_out(&name) {
            Some(emptier) => evidence.map(|sign| (*sign == Sign::Variant("None".into())).then_some(Sign::Std(emptier))),
            None if emptiness::is_view(&name) => evidence.of_std(),
            None => return None,
        };
        Some((self.watched(receiver)?, evidence))
    }

    /// The value of `scrutinee` has just been found to be as `evidence` says.
    pub(super) fn learn_from(&mut self, scrutinee: &Expr, evidence: &Evidence) {
        if let Some((place, evidence)) = evidence.is_known().then(|| self.shown(scrutinee, evidence)).flatten() {
            self.learn(&place, evidence);
        }
    }

    /// `pattern` has matched it.
    pub(super) fn learn_from_match(&mut self, scrutinee: &Expr, pattern: &Pat) {
        for (place, evidence) in self.shown_by_match(scrutinee, &Taken::default(), pattern) {
            self.learn(&place, evidence);
        }
    }

    /// What is shown if `pattern` matches it, after those that have `taken` some variants did not.
    pub(super) fn shown_by_match(&mut self, scrutinee: &Expr, taken: &Taken, pattern: &Pat) -> Vec<(Place, Evidence)> {
        let parts = match (peel(scrutinee), peel_pattern(pattern)) {
            (Expr::Tuple(values), Pat::Tuple(patterns)) if values.elems.len() == patterns.elems.len() => {
                // Only what stays borrowed is safe from the elements after it.
                let stays_borrowed =
                    |value: &Expr| without_arguments(value).is_none_or(|(_, name)| emptiness::is_view(&name));
                let pairs = values.elems.iter().zip(&patterns.elems).filter(|(value, _)| stays_borrowed(value));
                pairs.map(|(value, pattern)| (value, Taken::default().matched(pattern))).collect()
            }
            (_, Pat::Lit(zero)) if is_number(&Expr::Lit(zero.clone()), "0") => {
                let counted = without_arguments(scrutinee).filter(|(_, name)| name == "len");
                let place = counted.and_then(|(receiver, _)| self.watched(receiver));
                return place.map(|place| (place, Emptier::IsEmpty.into())).into_iter().collect();
            }
            _ => vec![(scrutinee, taken.matched(pattern))],
        };
        let parts = parts.into_iter().filter(|(_, evidence)| evidence.is_known());
        parts.filter_map(|(value, evidence)| self.shown(value, &evidence)).collect()
    }
}
