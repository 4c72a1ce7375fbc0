//! Macro calls: those that the checker knows, and those that it trusts.

use super::patterns::Source;
use super::places::Place;
use super::{Lower, Own, Role, Value};
use crate::base::protocol::kinds::{CANCEL, ERROR, SCOPE_END};
use crate::base::spans::pattern_at;
use crate::base::spans::{at, macro_at};
use crate::base::syntax::{bare_name, each_leaf, idents, peel, segment};
use crate::flow::coverage::{Unmatched, holes};
use crate::flow::steps::{Divergence, Step, Tracked, Use};
use crate::flow::{Anchor, Cause, MacroCall, NodeId, Shape, SpanRange, Wrap, node};
use crate::known::macros::{self, Macro, Piece};
use proc_macro2::TokenTree;
use std::collections::BTreeSet;
use syn::{Expr, Lit};

fn expressions(pieces: &[Piece]) -> Vec<&Expr> {
    pieces.iter().filter_map(|piece| if let Piece::Expr(expr) = piece { Some(expr) } else { None }).collect()
}

/// Whether some argument has a name or a sigil.
fn has_fields(pieces: &[Piece]) -> bool {
    pieces.iter().any(|piece| matches!(piece, Piece::Tokens(tokens) if tokens.to_string() != ","))
}

/// The names that a format string captures, such as `tx` in `"{tx:?}"`.
fn captured_names(format: &str) -> Vec<String> {
    let (mut names, mut name) = (Vec::new(), None::<String>);
    for character in format.chars() {
        match (character, name.take()) {
            ('{', None) => name = Some(String::new()),
            // The second of two braces makes them text.
            ('{', Some(_)) | (_, None) => {}
            (':' | '}' | ' ', Some(found)) => names.push(found),
            (_, Some(mut found)) => {
                found.push(character);
                name = Some(found);
            }
        }
    }
    names
}

impl Lower {
    /// An unknown macro may consume whatever it names, and may hold a `break`.
    pub(super) fn unknown_macro(&mut self, call: &syn::Macro) -> Value {
        self.hidden_exits(call);
        let mut names = idents(self.local_macros.get(&segment(&call.path, 0)).cloned().unwrap_or_default());
        let mut follows_a_dot = false;
        each_leaf(call.tokens.clone(), &mut |token| {
            let is_dot = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '.');
            match token {
                TokenTree::Ident(ident) if !follows_a_dot => names.push(ident),
                _ => {}
            }
            // The second dot of `..` is followed by a value.
            follows_a_dot = is_dot && !follows_a_dot;
        });
        let mut seen = BTreeSet::new();
        names.iter().filter(|name| seen.insert(name.to_string())).for_each(|name| self.trust(name));
        self.frame.bare_jumps += usize::from(self.frame.labels.iter().any(|label| label.role == Role::Break));
        Own::Opaque.into()
    }

    /// The kind and the arguments of a macro that the checker knows.
    pub(super) fn read_macro(&mut self, call: &syn::Macro) -> Option<(Macro, Vec<Piece>)> {
        let kind = macros::lookup(&call.path).filter(|_| !self.local_macros.contains_key(&segment(&call.path, 0)))?;
        let mut pieces = if kind == Macro::Inert { Vec::new() } else { macros::arguments(kind, call.tokens.clone())? };
        for piece in &mut pieces {
            if let (Some(answers), Piece::Expr(expr) | Piece::Handler(expr)) = (&mut self.answers, &mut *piece) {
                if !answers.keeps_argument(expr) {
                    *piece = Piece::Tokens(quote::quote!(#[cfg(any())] #expr));
                }
            }
        }
        Some((kind, pieces))
    }

    pub(super) fn known_macro(&mut self, call: &syn::Macro, is_expression: bool) -> Option<Value> {
        let (kind, pieces) = self.read_macro(call)?;
        let arguments = expressions(&pieces);
        let (id, at) = (node(call), macro_at(call));
        let has_text = arguments.iter().any(|argument| matches!(argument, Expr::Lit(_) | Expr::Macro(_)));
        let value = match (kind, &arguments[..]) {
            (Macro::Inert, _) => Value::default(),
            (Macro::Format, _) => {
                let is_written = matches!(segment(&call.path, 0).as_str(), "write" | "writeln" | "addr_of_mut");
                let target = arguments.first().filter(|_| is_written).and_then(|target| self.watched(target));
                target.iter().for_each(|target| self.forget(target));
                self.format(&arguments)
            }
            (Macro::Log, _) if has_text || has_fields(&pieces) => {
                self.maybe(at, &mut |this| drop(this.format(&arguments)));
                Value::default()
            }
            (Macro::Panic, _) => {
                self.message(&arguments);
                self.step(Step::Stop);
                Value::never()
            }
            (Macro::Error, _) => self.message(&arguments),
            (Macro::Bail, _) => {
                self.message(&arguments);
                self.leave(0, ERROR, Cause::Return, at);
                Value::never()
            }
            (Macro::Ensure, [condition, message @ ..]) => {
                self.require(condition, at, &mut |this| {
                    this.message(message);
                    this.leave(0, ERROR, Cause::Return, at);
                });
                Value::default()
            }
            (Macro::Assert { operands, debug }, _) if arguments.len() >= operands => {
                let (operands, message) = arguments.split_at(operands);
                let mut assert = |this: &mut Self| this.assertion(call, operands, message);
                if debug {
                    self.maybe(at, &mut assert)
                } else {
                    assert(self)
                }
                Value::default()
            }
            (Macro::Dbg, _) => {
                let was_frozen = std::mem::replace(&mut self.is_frozen, true);
                let parts = self.operands(&arguments);
                self.is_frozen = was_frozen;
                self.gather(id, parts, None)
            }
            (Macro::Vec, _) => {
                let mut parts = self.operands(&arguments);
                if parts.is_empty() {
                    parts.push(Own::Opaque.into());
                }
                self.gather(id, parts, None)
            }
            (Macro::Try, [operand]) => self.question(operand, id, at),
            (Macro::Ready, [poll]) => {
                self.ready(poll, at);
                self.computed(id)
            }
            (Macro::Pin, _) => self.pin(&arguments, is_expression),
            (Macro::Matches, _) => self.matches(&pieces, at),
            (Macro::Select, _) if self.frame.is_async => self.select(&pieces, id, at),
            (Macro::Join { tries }, _) if self.frame.is_async => self.join_futures(&arguments, tries, id, at),
            _ => return None,
        };
        let quotes = matches!(kind, Macro::Assert { operands: 1, .. } | Macro::Ensure) && arguments.len() == 1;
        self.report.macros.insert(id, MacroCall { pieces, quotes });
        Some(value)
    }

    fn format(&mut self, arguments: &[&Expr]) -> Value {
        for argument in arguments {
            if let Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) = argument {
                for name in captured_names(&text.value()) {
                    let Some([.., innermost]) = self.scope.get(&name).map(Vec::as_slice) else { continue };
                    if let Some(place) = self.named(&self.bindings[*innermost].ident.clone()) {
                        self.touch(&place, Use::Read);
                    }
                }
            }
            self.borrow(argument, false);
        }
        Value::default()
    }

    /// A format string and its arguments, or one value that is taken.
    fn message(&mut self, arguments: &[&Expr]) -> Value {
        match arguments {
            [only] if !matches!(only, Expr::Lit(_)) => drop(self.expr(only)),
            _ => drop(self.format(arguments)),
        }
        Value::default()
    }

    fn assertion(&mut self, call: &syn::Macro, operands: &[&Expr], message: &[&Expr]) {
        let mut fail = |this: &mut Self| {
            this.message(message);
            this.step(Step::Stop);
        };
        if let [condition] = operands {
            return self.require(condition, macro_at(call), &mut fail);
        }
        operands.iter().for_each(|operand| drop(self.borrow(operand, false)));
        self.side_path(&mut fail);
        if let ([left, right], true) = (operands, segment(&call.path, 0).ends_with("_eq")) {
            self.learn_equal(left, right);
        }
    }

    /// `ready!` returns if it is given a `Poll`. With anything else it is another macro, and that path counts as diverging.
    fn ready(&mut self, poll: &Expr, at: SpanRange) {
        self.expr(poll);
        let subject = self.subject(Anchor::Value(node(peel(poll))), None);
        self.report.subjects[subject].wrap = if self.frame.bare_jumps > 0 { Wrap::Function } else { Wrap::Block };
        self.side_path(&mut |this| {
            this.leave_unless(0, SCOPE_END, Cause::Return, at, Divergence::IfAll(vec![subject]))
        });
    }

    /// Pinning hands a future on, to be polled. Nothing else can be consumed once it is pinned.
    fn pin(&mut self, arguments: &[&Expr], is_expression: bool) -> Value {
        for argument in arguments {
            let value = self.expr(argument);
            if let Some(tracked) =
                value.tracked().filter(|tracked| tracked.move_path.is_some() && tracked.annotation.is_none())
            {
                self.lose_part(tracked, Shape::All, SCOPE_END, Cause::Dropped, at(argument));
            }
            if let Some(name) = bare_name(argument).filter(|_| !is_expression) {
                self.bind(name, None);
            }
        }
        Value::default()
    }

    fn matches(&mut self, pieces: &[Piece], at: SpanRange) -> Value {
        let [Piece::Expr(value), _, Piece::Pattern(pattern), rest @ ..] = pieces else { return Value::default() };
        let place = self.place_or_temporary(value);
        self.matches_on(&place, pattern, rest, at);
        Value::default()
    }

    /// A name in the pattern could only be asked about from inside the macro, so all that it binds counts as left behind.
    pub(super) fn matches_on(&mut self, place: &Place, pattern: &syn::Pat, rest: &[Piece], at: SpanRange) {
        let guard = rest.iter().find_map(|piece| if let Piece::Guard(guard) = piece { Some(guard) } else { None });
        self.touch(place, Use::Read);
        let scope = self.bindings.len();
        self.declare_all(pattern, &Source::new(Anchor::Nowhere, Value::default()));
        if let Some(guard) = guard {
            self.maybe(at, &mut |this| drop(this.expr(guard)));
        }
        self.unbind(scope);
        self.finish(place);
    }

    /// Lowers futures whose outputs are asked about, so that an async block needs a subject too.
    fn futures(&mut self, sources: &[&Expr]) -> Vec<Value> {
        let mut futures = self.operands(sources);
        for (index, source) in sources.iter().enumerate() {
            if matches!(source, Expr::Async(_)) {
                futures[index].own = self.computed(node(*source)).own;
            }
        }
        futures
    }

    /// What a future gives, of which the part `shape` is dropped.
    pub(super) fn lose_output(&mut self, future: &Value, shape: Shape, kinds: u8, cause: Cause, at: SpanRange) {
        if let Some(tracked) = future.tracked() {
            let tracked = Tracked { name: None, annotation: None, ..tracked.clone() };
            self.lose_part(&tracked, Shape::Ready(shape.into()), kinds, cause, at);
        }
    }

    fn select(&mut self, pieces: &[Piece], id: NodeId, at: SpanRange) -> Value {
        for piece in pieces {
            if let Piece::Guard(condition) = piece {
                self.expr(condition);
            }
        }
        let sources = expressions(pieces);
        let futures = self.futures(&sources);
        self.may_leave(CANCEL, Cause::Await, at);
        for (index, future) in futures.iter().enumerate() {
            self.lose(future, CANCEL, Cause::Raced, crate::base::spans::at(sources[index]));
        }
        let values = self.labelled(None, Role::Block, &mut |this, end| {
            let (mut futures, mut pattern) = (futures.iter(), None);
            for piece in pieces {
                match piece {
                    Piece::Pattern(found) => pattern = Some(found).zip(futures.next()),
                    Piece::Handler(handler) => this.side_path(&mut |this| this.handler(pattern.take(), handler, end)),
                    _ => {}
                }
            }
            this.step(Step::Stop);
        });
        self.one_of(id, values)
    }

    fn handler(&mut self, branch: Option<(&syn::Pat, &Value)>, handler: &Expr, end: usize) {
        let (scope, mut place) = (self.bindings.len(), at(handler));
        if let Some((pattern, future)) = branch {
            place = pattern_at(pattern);
            let mut unmatched = Unmatched::default();
            unmatched.subtract(pattern);
            self.lose_output(future, holes(pattern).union(&unmatched.shape()), SCOPE_END, Cause::Pattern, place);
            self.declare_all(pattern, &Source::new(Anchor::Before(node(handler)), Own::Opaque.into()));
        }
        let value = self.ending(handler, false);
        self.close_scope(scope, &value.divergence, place.1);
        self.branch_ends(end, value, place);
    }

    fn join_futures(&mut self, sources: &[&Expr], tries: bool, id: NodeId, place: SpanRange) -> Value {
        let futures = self.futures(sources);
        self.may_leave(CANCEL, Cause::Await, place);
        // A future that finishes first waits with its output, and one error drops all the others.
        for (index, future) in futures.iter().enumerate().filter(|_| sources.len() > 1) {
            let source = sources[index];
            if tries {
                self.lose_output(future, Shape::All, CANCEL | ERROR, Cause::Raced, at(source));
                self.lose(future, CANCEL, Cause::Raced, at(source));
            } else {
                self.lose_output(&self.unless_shielded(future), Shape::All, CANCEL, Cause::Raced, at(source));
            }
        }
        self.computed(id)
    }
}
