//! Expressions that neither branch nor call.

use super::{Lower, Own, Value};
use crate::base::protocol::kinds::{CANCEL, ERROR, FORGET, SCOPE_END};
use crate::base::spans::at;
use crate::base::syntax::{field_values, is_capitalised, is_compound_assignment, is_error, list, peel, segment};
use crate::flow::coverage::key;
use crate::flow::steps::{Divergence, Tracked, Use};
use crate::flow::{Anchor, Cause, Condition, Fields, Key, NodeId, Shape, Sign, SpanRange, SubjectId, Wrap, node};
use syn::{BinOp, Expr};

pub fn is_constructor(call: &syn::ExprCall) -> bool {
    matches!(&*call.func, Expr::Path(path) if is_capitalised(&segment(&path.path, 0)))
}

impl Lower {
    /// Lowers an expression that is used by value.
    pub(super) fn expr(&mut self, expr: &Expr) -> Value {
        self.result(expr, false)
    }

    /// The same. `is_result` if the value is the function's, so that `Err(..)` is an error exit.
    pub(super) fn result(&mut self, expr: &Expr, is_result: bool) -> Value {
        let expr = peel(expr);
        let (subjects, bare_jumps) = (self.report.subjects.next_id(), self.frame.bare_jumps);
        // A long chain of calls recurses through here. Unoptimised, a stack frame has room for the temporaries of every
        // arm, so the functions on that path stay small and leave the rest to others.
        let value = match expr {
            Expr::MethodCall(call) => self.method_call(expr, call),
            Expr::Try(tried) => self.question(&tried.expr, node(expr), tried.question_token.span.into()),
            Expr::Await(waited) => self.suspend(expr, &waited.base),
            Expr::Binary(binary) => self.binary(expr, binary),
            _ => self.place_or_value(expr, is_result),
        };
        if self.frame.bare_jumps > bare_jumps {
            self.avoid_label(expr, subjects);
        }
        value
    }

    fn place_or_value(&mut self, expr: &Expr, is_result: bool) -> Value {
        match self.place(expr).map(|place| self.take_and_coerce(&place, expr)) {
            // What comes out of a box has a type that no variable shows.
            Some(Value { own: Own::Opaque, captures, .. }) => Value { captures, ..self.computed(node(expr)) },
            Some(taken) => taken,
            None => self.value(expr, is_result),
        }
    }

    /// The subjects around `expr`, from the `first` on, cannot use a labelled block.
    fn avoid_label(&mut self, expr: &Expr, first: SubjectId) {
        let anchor = Anchor::Value(if let Expr::Macro(call) = expr { node(&call.mac) } else { node(expr) });
        let is_extending = self.extends_temporaries(expr);
        for subject in self.report.subjects.tail_mut(first).iter_mut().rev() {
            if subject.anchor != anchor {
                break;
            } else if subject.wrap == Wrap::Callee {
                continue;
            }
            subject.wrap = Wrap::Function;
            if is_extending {
                subject.anchor = Anchor::Nowhere;
            }
        }
    }

    fn value(&mut self, expr: &Expr, is_result: bool) -> Value {
        match expr {
            Expr::Call(call) => self.call(expr, call, is_result),
            Expr::Lit(_) | Expr::Infer(_) => Value::default(),
            Expr::Path(path) => match segment(&path.path, 0).as_str() {
                "None" => Own::Empty.into(),
                "PhantomData" | "PhantomPinned" => Value::default(),
                name if is_capitalised(name) => self.computed(node(expr)),
                _ => Own::Opaque.into(),
            },
            Expr::Reference(reference) => self.borrow(&reference.expr, reference.mutability.is_some()),
            Expr::RawAddr(raw) => self.borrow(&raw.expr, true),
            Expr::Unary(unary) => self.operator(expr, &[&unary.expr]),
            Expr::Cast(cast) => {
                let value = self.expr(&cast.expr);
                self.cast_box(expr, cast, &value);
                // Nothing linear can be cast to a primitive: an enum with a `Drop` is refused.
                if self.types.is_primitive(&cast.ty) {
                    self.prove_value_ordinary(&value);
                }
                let own = if self.types.is_ordinary(&cast.ty) { Own::Ordinary } else { Own::Opaque };
                Value { own, divergence: Divergence::Returns, ..value }
            }
            Expr::Range(range) => {
                // The ends of a range are taken to be numbers or the like.
                range.start.iter().for_each(|start| self.ordinary(start));
                range.end.iter().for_each(|end| self.ordinary(end));
                Value::default()
            }
            Expr::Array(syn::ExprArray { elems, .. }) | Expr::Tuple(syn::ExprTuple { elems, .. }) => {
                let parts = self.operands(&list(elems));
                let is_open = matches!(expr, Expr::Array(_)) && elems.is_empty();
                if is_open { Own::Empty.into() } else { self.gather(node(expr), parts, Some("")) }
            }
            Expr::Repeat(repeat) => {
                let part = self.expr(&repeat.expr);
                self.gather(node(expr), vec![part], None)
            }
            Expr::Struct(literal) => {
                let fields = field_values(literal);
                let shorthands = literal.fields.iter().filter(|field| field.colon_token.is_none());
                self.shorthands.extend(shorthands.map(|field| node(&field.expr)));
                let parts = self.operands(&fields);
                if let Some(base) = &literal.rest {
                    self.update(literal, base);
                }
                self.construct(expr, &parts, &fields)
            }
            Expr::Assign(assign) => self.assign(assign),
            Expr::Closure(closure) => self.closure(expr, closure),
            Expr::Async(block) => self.async_block(block),
            Expr::Macro(call) => self.known_macro(&call.mac, true).unwrap_or_else(|| self.unknown_macro(&call.mac)),
            Expr::Verbatim(tokens) if tokens.is_empty() => Value::default(),
            _ => self.control(expr, is_result),
        }
    }

    /// Lowers an expression that cannot be linear where it stands, such as a condition.
    pub(super) fn ordinary(&mut self, expr: &Expr) {
        let value = self.expr(expr);
        self.prove_value_ordinary(&value);
    }

    /// The variable that the value came from needs no obligation, on any path.
    fn prove_value_ordinary(&mut self, value: &Value) {
        if let Some(Tracked { move_path: Some(move_path), .. }) = value.tracked() {
            self.program.ordinary.push(*move_path);
        }
    }

    /// The value of an expression whose type only rustc knows.
    pub(super) fn computed(&mut self, expr: NodeId) -> Value {
        Own::Tracked(Tracked::new(self.subject(Anchor::Value(expr), None))).into()
    }

    /// Lowers operands in order. Each is lost if a later one exits.
    pub(super) fn operands(&mut self, operands: &[&Expr]) -> Vec<Value> {
        let count = self.frame.pending.len();
        for operand in operands {
            let value = self.expr(operand);
            self.hold(value, Cause::Interrupted);
        }
        self.release(count)
    }

    /// Lowers an expression that is used in place. A constant or static stays where it is.
    pub(super) fn operand(&mut self, expr: &Expr) -> Value {
        match peel(expr) {
            Expr::Path(path) => self.constant(expr, path),
            _ => self.expr(expr),
        }
    }

    fn constant(&mut self, expr: &Expr, path: &syn::ExprPath) -> Value {
        let name = segment(&path.path, 0);
        let is_unit_struct =
            path.path.get_ident().is_some() && is_capitalised(&name) && name.chars().any(char::is_lowercase);
        match name.as_str() {
            "None" | "PhantomData" => Own::Empty.into(),
            _ if is_unit_struct => {
                Own::Tracked(Tracked::new(self.subject(Anchor::Unit(node(peel(expr))), None))).into()
            }
            _ => Own::Opaque.into(),
        }
    }

    /// A tuple, an array or the like: as linear as its parts, with all their captures. If the parts are fields that
    /// a pattern can name, it is of this `variant`.
    pub(super) fn gather(&mut self, expr: NodeId, parts: Vec<Value>, variant: Option<&str>) -> Value {
        let is_plain = |part: &Value| part.is_ordinary() && (part.captures.is_empty() || variant.is_none());
        let mut value = if parts.iter().all(is_plain) { Value::default() } else { self.computed(expr) };
        for (index, part) in parts.iter().enumerate() {
            value.wrap(part, variant.map(|variant| (variant, Key::Index(index))));
        }
        value
    }

    /// A struct or variant of the user's, which must be marked if a part is linear.
    pub(super) fn construct(&mut self, expr: &Expr, parts: &[Value], sources: &[&Expr]) -> Value {
        // A function with a capital could have generics that only its arguments infer. Wrapping the
        // callee shares them, but would stop a constant from being promoted, or a temporary extended.
        let is_call = matches!(expr, Expr::Call(_)) && !self.may_be_constant(expr) && !self.extends_temporaries(expr);
        let mut whole = Value::default();
        for (index, part) in parts.iter().enumerate() {
            match expr {
                _ if part.is_empty() => {}
                Expr::Struct(literal) => {
                    whole.wrap(part, Some((&segment(&literal.path, 0), key(&literal.fields[index].member))))
                }
                Expr::Call(syn::ExprCall { func, .. }) => {
                    let Expr::Path(name) = peel(func) else { continue };
                    whole.wrap(part, Some((&segment(&name.path, 0), Key::Index(index))));
                }
                _ => {}
            }
            if matches!(part.own, Own::Ordinary | Own::Empty) {
                continue;
            }
            let subject = self.subject(Anchor::Value(node(expr)), None);
            self.report.subjects[subject].field = Some(index);
            self.report.subjects[subject].wrap = if is_call { Wrap::Callee } else { Wrap::Block };
            let move_path = part.tracked().and_then(|tracked| tracked.move_path);
            let tracked = Tracked { move_path, conditions: vec![Condition::Unmarked], ..Tracked::new(subject) };
            self.lose_part(&tracked, Shape::All, FORGET, Cause::Hidden, at(sources[index]));
        }
        Value { captures: whole.captures, ..self.computed(node(expr)) }
    }

    /// `..base` takes the fields that the literal does not name.
    fn update(&mut self, literal: &syn::ExprStruct, base: &Expr) {
        let place = self.place_or_temporary(base);
        let listed = literal.fields.iter().map(|field| (key(&field.member), Shape::All)).collect();
        self.touch(&place, Use::Open(Shape::variant("", Fields { listed, rest: false }, true), at(base)));
        self.finish(&place);
    }

    /// Lowers the operand of `&`. A temporary that is only borrowed is lost.
    pub(super) fn borrow(&mut self, expr: &Expr, is_mutable: bool) -> Value {
        let expr = peel(expr);
        if let Some(place) = self.place(expr) {
            self.touch(&place, if is_mutable { Use::Write } else { Use::Read });
            self.finish(&place);
            return Value::default();
        }
        // The parts of a literal need its expected type, and must keep their temporaries alive, so they
        // are asked about in its place.
        let parts: Vec<&Expr> = match expr {
            Expr::Array(syn::ExprArray { elems, .. }) | Expr::Tuple(syn::ExprTuple { elems, .. }) => list(elems),
            Expr::Call(call) if is_constructor(call) => list(&call.args),
            Expr::Struct(literal) if literal.rest.is_none() => field_values(literal),
            _ => Vec::new(),
        };
        if !parts.iter().all(|part| matches!(part, Expr::Lit(_))) {
            for (index, value) in self.operands(&parts).into_iter().enumerate() {
                self.lose(&value.without_futures(), SCOPE_END, Cause::Discarded, at(parts[index]));
            }
            return Value::default();
        }
        let first = self.report.subjects.next_id();
        let value = self.operand(expr).without_futures();
        if let Some(subject) = value.tracked().map(|tracked| tracked.subject).filter(|subject| *subject >= first) {
            self.hide_hint(subject, expr);
        }
        self.lose(&value, SCOPE_END, Cause::Discarded, at(expr));
        Value::default()
    }

    /// Under `&` the expected type is only a hint, which a plain block would enforce.
    fn hide_hint(&mut self, subject: SubjectId, expr: &Expr) {
        let wrap = match expr {
            Expr::Block(_) | Expr::Unsafe(_) | Expr::If(_) | Expr::Match(_) | Expr::Loop(_) | Expr::Path(_) => return,
            Expr::Macro(_) | Expr::Repeat(_) | Expr::Struct(syn::ExprStruct { rest: Some(_), .. }) => None,
            Expr::Call(call) if !call.args.is_empty() && self.has_plain_callee(call) => Some(Wrap::Callee),
            _ if self.report.subjects[subject].wrap == Wrap::Function => None,
            _ => Some(Wrap::Unhinted),
        };
        match wrap {
            Some(wrap) => self.report.subjects[subject].wrap = wrap,
            None => self.report.subjects[subject].anchor = Anchor::Nowhere,
        }
    }

    fn binary(&mut self, expr: &Expr, binary: &syn::ExprBinary) -> Value {
        match &binary.op {
            BinOp::And(_) | BinOp::Or(_) => self.short_circuit(binary),
            BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_) => {
                self.borrow(&binary.left, false);
                self.borrow(&binary.right, false)
            }
            operator if is_compound_assignment(operator) => {
                self.expr(&binary.right);
                self.borrow(&binary.left, true)
            }
            _ => self.operator(expr, &[&binary.left, &binary.right]),
        }
    }

    /// An operator takes its operands by value, and gives something linear only from one that is.
    fn operator(&mut self, expr: &Expr, operands: &[&Expr]) -> Value {
        if self.operands(operands).iter().all(Value::is_ordinary) {
            Value::default()
        } else {
            self.computed(node(expr))
        }
    }

    fn suspend(&mut self, expr: &Expr, future: &Expr) -> Value {
        self.awaited = Some(node(peel(future)));
        self.expr(future);
        self.may_leave(CANCEL, Cause::Await, at(expr));
        self.computed(node(expr))
    }

    pub(super) fn question(&mut self, operand: &Expr, expr: NodeId, at: SpanRange) -> Value {
        let value = self.expr(operand);
        self.convert_error(&value, at);
        if is_error(operand) {
            self.leave(0, ERROR, Cause::Question, at);
            return Value::never();
        }
        self.side_path(&mut |this| {
            // `?` takes a variable that it is given, so this is for a call such as `pop`.
            if matches!(peel(operand), Expr::MethodCall(_)) {
                this.learn_from(operand, &Sign::Variant("None".into()).into());
            }
            this.leave(0, ERROR, Cause::Question, at);
        });
        let is_plain = value.is_ordinary() && matches!(operand, Expr::Macro(_));
        let result = if is_plain { Value::default() } else { self.computed(expr) };
        Value { captures: value.without_futures().captures, ..result }
    }
}
