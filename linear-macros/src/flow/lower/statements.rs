//! Parameters, blocks and statements, with the `#[linear]` attributes on them.

use super::conditions::Taken;
use super::patterns::{self, Source, whole_name};
use super::{Lower, Own, Role, Value};
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::spans::pattern_at;
use crate::base::syntax::{self, idents, is_capitalised, peel, peel_pattern, segment, unraw};
use crate::flow::coverage::{Unmatched, holes};
use crate::flow::steps::{Divergence, Step, Tracked, Use};
use crate::flow::{Anchor, Annotation, Cause, node};
use crate::known::emptiness;
use crate::known::functions::is_routine;
use crate::known::methods::is_reader;
use crate::parse::options::{Listed, Options, Target};
use crate::parse::signature::Signature;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use std::rc::Rc;
use syn::{Attribute, Block, Expr, FnArg, Item, Local, Pat, ReceiverKind, Stmt};

/// What `#[linear]` on a binding or statement says.
#[derive(Default)]
pub struct Mark {
    pub annotation: Option<Rc<Annotation>>,
    pub skip: bool,
}

/// A whole function that ends in a method call is taken to return. Nearly all do, and asking costs.
fn ends_in_a_method(body: &Block) -> bool {
    matches!(body.stmts.last(), Some(Stmt::Expr(Expr::MethodCall(_) | Expr::Await(_), _)))
}

/// Whether the expression gives what it has put a new value in the place of.
fn displaces(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::MethodCall(call) => emptiness::displaces(&unraw(&call.method)),
        Expr::Call(call) => matches!(&*call.func, Expr::Path(callee) if segment(&callee.path, 0) == "replace"),
        _ => false,
    }
}

/// Whether the expression is arithmetic, a field, or a call such as `len` or `clone`.
fn looks_like_data(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::MethodCall(call) => {
            let name = unraw(&call.method);
            is_reader(&name) && !name.starts_with("get")
                || is_routine(&name)
                    && !matches!(name.as_str(), "unwrap" | "expect" | "collect" | "into" | "map" | "map_err")
        }
        other => matches!(other, Expr::Binary(_) | Expr::Unary(_) | Expr::Field(_) | Expr::Cast(_)),
    }
}

impl Lower {
    pub(super) fn mark(&mut self, attributes: &[Attribute], target: Target) -> Mark {
        let mut mark = Mark::default();
        for attribute in attributes {
            let Some(arguments) = syntax::linear_arguments(attribute) else { continue };
            let (options, mut error) = Options::parse(arguments, target);
            if target == Target::Statement && !options.skip && error.is_none() {
                let message = "`#[linear]` in a body goes on a `let`; on another statement, write `#[linear(skip)]`";
                error = Some(syn::Error::new_spanned(attribute, message));
            }
            mark.skip |= options.skip || error.is_some();
            if let Some(error) = error {
                self.report.errors.push(error);
            }
            let [consumed_by, finished_by] =
                [&options.consumed_by, &options.finished_by].map(|list| Listed::names(list));
            mark.annotation = Some(Rc::new(Annotation { consumed_by, finished_by, allow: options.allow.unwrap_or(0) }));
        }
        Mark { annotation: mark.annotation.filter(|_| !mark.skip), ..mark }
    }

    pub(super) fn parameters(&mut self, signature: &Signature, start: Anchor) {
        for (index, input) in signature.inputs.iter().enumerate() {
            let (attributes, is_ordinary) = match input {
                FnArg::Typed(typed) => (&typed.attrs, self.types.is_ordinary(&typed.ty)),
                FnArg::Receiver(receiver) => (
                    &receiver.attrs,
                    match &receiver.kind {
                        ReceiverKind::Typed(_, ty) => self.types.is_ordinary(ty),
                        other => matches!(other, ReceiverKind::Reference(..)),
                    },
                ),
            };
            let Mark { annotation, skip } = self.mark(attributes, Target::Binding);
            let value = if is_ordinary || skip { Value::default() } else { Own::Opaque.into() };
            let looks_ordinary = matches!(input, FnArg::Typed(typed) if self.types.looks_ordinary(&typed.ty));
            let source = Source { annotation, looks_ordinary, ..Source::new(start, value) };
            match input {
                FnArg::Receiver(receiver) => self.declare(&Ident::new("self", receiver.self_token.span), &source),
                FnArg::Typed(typed) => {
                    self.parameter(&typed.pat, &source, Anchor::Parameter(index));
                    self.note_box(&typed.pat, Some(&typed.ty), None);
                }
            }
        }
    }

    /// Declares a parameter's names. `whole` is where the type of what they leave can be found.
    pub(super) fn parameter(&mut self, pattern: &Pat, source: &Source, whole: Anchor) {
        if whole_name(pattern).is_none() && (!source.value.is_ordinary() || source.annotation.is_some()) {
            let annotation = source.annotation.clone().filter(|_| !patterns::binds_by_value(pattern));
            let tracked = Tracked { annotation, ..Tracked::new(self.subject(whole, None)) };
            let place = self.temporary(Own::Tracked(tracked).into(), pattern_at(pattern));
            self.touch(&place, Use::Open(holes(pattern), pattern_at(pattern)));
            self.bind(&Ident::new("_", pattern_at(pattern).0), place.variable);
        }
        self.declare_irrefutable(pattern, source);
    }

    /// `is_result` if the block's value is the function's.
    pub(super) fn block(&mut self, block: &Block, is_result: bool) -> Value {
        let scope = self.bindings.len();
        for statement in &block.stmts {
            if let Stmt::Item(item) = statement {
                self.item(item);
            }
        }
        let mut value = Value::default();
        for (index, statement) in block.stmts.iter().enumerate() {
            value = self.statement(statement, index + 1 == block.stmts.len(), is_result);
        }
        if self.body == Some(node(block)) && ends_in_a_method(block) {
            value.divergence = Divergence::Returns;
        }
        self.close_scope(scope, &value.divergence, block.brace_token.span.close());
        value
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Macro(definition) => {
                if let Some(name) = &definition.ident {
                    self.policy.define(name, &definition.mac.tokens);
                    self.local_macros.insert(unraw(name), definition.mac.tokens.clone());
                }
            }
            Item::Fn(function) => {
                self.local_functions.insert(unraw(&function.sig.ident));
                self.report.has_items = true;
            }
            Item::Impl(_) | Item::Trait(_) | Item::Mod(_) => self.report.has_items = true,
            _ => {}
        }
    }

    fn statement(&mut self, statement: &Stmt, is_last: bool, is_result: bool) -> Value {
        let (attributes, has_semicolon) = match statement {
            Stmt::Item(_) => return Value::default(),
            Stmt::Local(local) => {
                self.local(local, Anchor::AfterStatement(node(statement)));
                return Value::default();
            }
            Stmt::Expr(expr, semicolon) => (syntax::attributes(expr), semicolon.is_some()),
            Stmt::Macro(call) => (&call.attrs[..], call.semi_token.is_some()),
        };
        if !attributes.is_empty() && self.mark(attributes, Target::Statement).skip {
            return self.skipped(statement);
        }
        let is_tail = is_last && !has_semicolon;
        if let Stmt::Expr(expr, Some(_)) = statement {
            self.statement = Some(node(expr));
        }
        let (value, at, may_diverge) = match statement {
            Stmt::Expr(expr @ Expr::Loop(found), _) if is_last => {
                (self.endless(expr, found, false), found.loop_token.span.into(), false)
            }
            Stmt::Expr(expr, _) if is_tail => return self.ending(expr, is_result),
            Stmt::Expr(expr, _) => (self.expr(expr), crate::base::spans::at(expr), is_last && self.may_diverge(expr)),
            Stmt::Macro(call) => {
                let known = self.known_macro(&call.mac, false);
                let is_unknown = known.is_none();
                (
                    known.unwrap_or_else(|| self.unknown_macro(&call.mac)),
                    crate::base::spans::macro_at(&call.mac),
                    is_last && is_unknown,
                )
            }
            Stmt::Local(_) | Stmt::Item(_) => return Value::default(),
        };
        if is_tail {
            return value;
        }
        if has_semicolon {
            let is_displaced = matches!(statement, Stmt::Expr(expr, _) if displaces(expr));
            self.lose(&value, SCOPE_END, if is_displaced { Cause::Displaced } else { Cause::Discarded }, at);
        }
        let divergence = match may_diverge {
            true => Divergence::IfAll(vec![self.subject(Anchor::EndingStatement(node(statement)), None)]),
            false => value.divergence,
        };
        Value { divergence, ..Value::default() }
    }

    /// Whether this is a call that may turn out to return `!`.
    pub(super) fn may_diverge(&self, expr: &Expr) -> bool {
        let name = match peel(expr) {
            Expr::Call(call) => match &*call.func {
                Expr::Path(path) => segment(&path.path, 0),
                _ => return false,
            },
            Expr::MethodCall(call) => unraw(&call.method),
            Expr::Await(waited) => return self.may_diverge(&waited.base),
            Expr::Macro(call) => return !self.report.macros.contains_key(&node(&call.mac)),
            _ => return false,
        };
        !is_capitalised(&name) && !is_routine(&name)
    }

    fn trust_all(&mut self, tokens: TokenStream) {
        idents(tokens).iter().for_each(|ident| self.trust(ident));
    }

    fn skipped(&mut self, statement: &Stmt) -> Value {
        self.trust_all(statement.to_token_stream());
        if let Stmt::Expr(Expr::Return(_) | Expr::Break(_) | Expr::Continue(_), _) = statement {
            self.step(Step::Stop);
        }
        self.frame.bare_jumps += 1;
        match statement {
            Stmt::Expr(_, None) => Value { divergence: Divergence::Returns, ..Own::Opaque.into() },
            _ => Value::default(),
        }
    }

    fn local(&mut self, local: &Local, anchor: Anchor) {
        let Mark { annotation, skip } = self.mark(&local.attrs, Target::Binding);
        let pattern = &local.pat;
        if skip {
            if let Some(syn::LocalInit { expr, diverge, .. }) = &local.init {
                let otherwise = diverge.as_ref().map(|(_, otherwise)| otherwise);
                self.trust_all(quote::quote!(#expr #otherwise));
            }
            self.frame.bare_jumps += 1;
            return self.declare_irrefutable(pattern, &Source::new(anchor, Value::default()));
        }
        let mut value = match &local.init {
            None => Own::Opaque.into(),
            Some(init) => match &init.diverge {
                Some((_, otherwise)) => self.let_else(pattern, &init.expr, otherwise),
                None if whole_name(pattern).is_some() => self.expr(&init.expr),
                None => self.destructure(pattern, &init.expr),
            },
        };
        if matches!(pattern, Pat::Type(typed) if self.types.is_ordinary(&typed.ty)) {
            value.own = Own::Ordinary;
        }
        if annotation.is_some() && !patterns::binds_by_value(pattern) && whole_name(pattern).is_none() {
            let message = "a linear binding needs a name, or its value is dropped at once";
            self.report.errors.push(syn::Error::new_spanned(pattern, message));
        }
        let source = Source {
            anchor,
            value,
            annotation,
            is_initialised: local.init.is_some(),
            looks_ordinary: local.init.as_ref().is_some_and(|init| looks_like_data(&init.expr)),
        };
        match &local.init {
            Some(init) if init.diverge.is_some() => self.declare_all(pattern, &source),
            _ => self.declare_irrefutable(pattern, &source),
        }
        if let Some((name, init)) = whole_name(pattern).zip(local.init.as_ref()) {
            let place = self.named(&name.ident).filter(|place| place.variable.is_some());
            place.iter().for_each(|place| self.learn_value(place, &init.expr));
        }
        let ty = if let Pat::Type(typed) = pattern { Some(&*typed.ty) } else { None };
        self.note_box(pattern, ty, local.init.as_ref().map(|init| &*init.expr));
    }

    fn destructure(&mut self, pattern: &Pat, init: &Expr) -> Value {
        if matches!(pattern, Pat::Wild(_)) && displaces(init) {
            let value = self.expr(init);
            self.lose(&value, SCOPE_END, Cause::Displaced, crate::base::spans::at(init));
            return Value::default();
        }
        let place = self.matched(init);
        // `let _ = place` is no use of the place at all.
        let is_wild = matches!(peel_pattern(pattern), Pat::Wild(_));
        let contents = if is_wild { Value::default() } else { self.open_irrefutable(&place, pattern) };
        self.finish(&place);
        contents
    }

    fn let_else(&mut self, pattern: &Pat, init: &Expr, otherwise: &Expr) -> Value {
        let (place, mut contents) = (self.place_or_temporary(init), Value::default());
        self.labelled(None, Role::Block, &mut |this, matched| {
            this.side_path(&mut |this| {
                let mut unmatched = Unmatched::default();
                unmatched.subtract(pattern);
                this.touch(&place, Use::Open(unmatched.shape(), pattern_at(pattern)));
                this.learn_from(init, &Taken::by(pattern).rest());
                this.expr(otherwise);
                this.step(Step::Stop);
            });
            contents = this.open(&place, pattern, holes(pattern));
            this.learn_from_match(init, pattern);
            this.skip_to(matched);
        });
        self.finish(&place);
        contents
    }
}
