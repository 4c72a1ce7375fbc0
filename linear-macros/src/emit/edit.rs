//! Walks the function's syntax, and puts each obligation at its subject's anchor.
//!
//! An anchor is a node's address. So a node is edited after its children, and its address is read before any edit.

use super::plan::Plan;
use super::{forms, names, repairs};
use crate::base::syntax;
use crate::flow::{Anchor, MacroCall, NodeId, Subject, SubjectId, Wrap, node};
use crate::known::macros::Piece;
use crate::parse::signature::Signature;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::BTreeMap;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, FnArg, Pat, Stmt};

pub struct Editor<'a> {
    pub plan: Plan,
    macros: BTreeMap<NodeId, MacroCall>,
    /// Checks an item that the body declares.
    expand_item: &'a dyn Fn(TokenStream) -> TokenStream,
    /// Counts the edits, so that a node can tell whether any was made inside it.
    edits: usize,
    /// How many `#[linear]`s have been removed.
    marks: usize,
}

impl<'a> Editor<'a> {
    pub fn new(
        plan: Plan,
        macros: BTreeMap<NodeId, MacroCall>,
        expand_item: &'a dyn Fn(TokenStream) -> TokenStream,
    ) -> Self {
        Self { plan, macros, expand_item, edits: 0, marks: 0 }
    }

    fn strip_marks(&mut self, attributes: Option<&mut Vec<syn::Attribute>>) {
        let Some(attributes) = attributes.filter(|attributes| !attributes.is_empty()) else { return };
        let before = attributes.len();
        attributes.retain(|attribute| syntax::linear_arguments(attribute).is_none());
        self.marks += before - attributes.len();
    }

    pub fn function(&mut self, signature: &mut Signature, body: &mut Block) {
        let mut obligations = TokenStream::new();
        for (index, input) in signature.inputs.iter_mut().enumerate() {
            match input {
                FnArg::Receiver(receiver) => self.strip_marks(Some(&mut receiver.attrs)),
                FnArg::Typed(typed) => {
                    self.strip_marks(Some(&mut typed.attrs));
                    let subjects = self.take(Anchor::Parameter(index));
                    if !subjects.is_empty() {
                        self.plan.statements(&subjects, &forms::value_of_type(&typed.ty)).to_tokens(&mut obligations);
                    }
                }
            }
        }
        let witnesses = self.plan.declarations(Anchor::BlockStart(node(body)));
        self.block(body);
        let obligations = (!obligations.is_empty()).then(|| forms::dead(obligations));
        syntax::insert_first(body, forms::statement(quote!(#witnesses #obligations)));
    }

    fn take(&mut self, anchor: Anchor) -> Vec<SubjectId> {
        let subjects = self.plan.take(anchor, |_| true);
        self.edits += subjects.len();
        subjects
    }

    /// The statements to put at an anchor that stands beside bindings, if any.
    fn beside(&mut self, anchor: Anchor) -> Option<TokenStream> {
        let (mut statements, mut obligations) = (self.plan.declarations(anchor), TokenStream::new());
        let mut has_underscore = false;
        for id in self.take(anchor) {
            let Subject { variable, outside, frame, is_result, .. } = &self.plan.subjects[id];
            has_underscore |= variable.as_ref().is_some_and(|name| name.to_string().starts_with('_'));
            let value = match outside {
                Some(id) => {
                    forms::value_outside(&names::witness(*id), variable.as_ref(), self.plan.frames[*frame].span)
                }
                None if *is_result => forms::value_returned(),
                None => variable.to_token_stream(),
            };
            self.plan.statements(&[id], &value).to_tokens(&mut obligations);
        }
        if !obligations.is_empty() {
            has_underscore.then(|| quote!(#[allow(clippy::used_underscore_binding)])).to_tokens(&mut statements);
            forms::dead(obligations).to_tokens(&mut statements);
        }
        (!statements.is_empty()).then_some(statements)
    }

    /// Wraps the expression for each way in which its value is asked about.
    fn wrap_value(&mut self, expr: &mut Expr, anchor: Anchor, only: fn(Wrap) -> bool) {
        let now = self.plan.take(anchor, only);
        let Some(wrap) = now.iter().map(|id| self.plan.subjects[*id].wrap).max() else { return };
        self.edits += 1;
        let is_ending = matches!(anchor, Anchor::Ending(_));
        if let ([only], false) = (&now[..], is_ending) {
            if self.wrap_cheaply(expr, *only, wrap).is_some() {
                return;
            }
        }
        let (mut fields, mut obligations) = (Vec::new(), TokenStream::new());
        for id in now {
            let value = match self.plan.subjects[id].field {
                Some(index) => {
                    fields.push(index);
                    names::field(index).into_token_stream()
                }
                None if is_ending => forms::ending(),
                None => names::local(names::VALUE).into_token_stream(),
            };
            self.plan.statements(&[id], &value).to_tokens(&mut obligations);
        }
        forms::wrap(expr, forms::Wrapping { wrap, id: self.edits, is_ending, fields, obligations });
    }

    /// Wraps the expression in a cheaper form, if the subject has one obligation and that has such a form.
    fn wrap_cheaply(&self, expr: &mut Expr, subject: SubjectId, wrap: Wrap) -> Option<()> {
        match wrap {
            Wrap::Block | Wrap::Unhinted => {
                forms::label(expr, wrap, self.edits, &self.plan.only_obligation(subject)?.to_expression()?)
            }
            Wrap::Method => {
                forms::add_link(expr, "__linear_chained", self.plan.only_obligation(subject)?.to_link_arguments()?)
            }
            Wrap::Callee | Wrap::Function => return None,
        }
        Some(())
    }

    /// Places all that is anchored at the expression itself, from the innermost form outwards.
    fn edit(&mut self, expr: &mut Expr, id: NodeId, witnesses: &TokenStream) {
        let is_callee = |wrap| wrap == Wrap::Callee;
        self.wrap_value(expr, Anchor::Ending(id), is_callee);
        self.wrap_value(expr, Anchor::Value(id), is_callee);
        if let Expr::Closure(closure) = expr {
            self.closure_parameters(closure, id, witnesses);
        }
        let (receiver, unit) = (self.take(Anchor::Receiver(id)), self.take(Anchor::Unit(id)));
        let copy = match &*expr {
            Expr::MethodCall(call) if !receiver.is_empty() => {
                Some(self.plan.statements(&receiver, &forms::value_of_place(&call.receiver)))
            }
            Expr::Path(path) if !unit.is_empty() => Some(self.plan.statements(&unit, &path.to_token_stream())),
            _ => None,
        };
        self.wrap_value(expr, Anchor::Ending(id), |_| true);
        if let Some(obligations) = copy {
            forms::prefix(expr, &forms::dead(obligations));
        }
        self.wrap_value(expr, Anchor::Value(id), |_| true);
        if let Some(statements) = self.beside(Anchor::AfterLet(id)) {
            forms::extend_chain(expr, &statements);
        }
    }

    fn closure_parameters(&mut self, closure: &mut syn::ExprClosure, id: NodeId, witnesses: &TokenStream) {
        let mut obligations = Vec::new();
        for index in 0..closure.inputs.len() {
            let subjects = self.take(Anchor::ClosureParameter(id, index));
            obligations.push(self.plan.statements(&subjects, &names::parameter(index).into_token_stream()));
        }

        forms::name_parameters(closure, &obligations, witnesses);
    }

    fn nested_item(&mut self, item: &mut syn::Item) {
        if matches!(item, syn::Item::Fn(_) | syn::Item::Impl(_) | syn::Item::Trait(_) | syn::Item::Mod(_)) {
            *item = syn::Item::Verbatim((self.expand_item)(item.to_token_stream()));
            self.edits += 1;
        }
    }

    /// Edits a known macro's arguments. Returns dead code to put before it, if they must stay as written.
    fn macro_arguments(&mut self, call: &mut syn::Macro) -> Option<TokenStream> {
        let MacroCall { mut pieces, quotes } = self.macros.remove(&node(call)).unwrap_or_default();
        let before = (self.edits, self.marks);
        for piece in &mut pieces {
            if let Piece::Expr(expr) | Piece::Guard(expr) | Piece::Handler(expr) = piece {
                self.expr(expr);
            }
        }
        match pieces.first() {
            _ if (self.edits, self.marks) == before => None,
            Some(condition) if quotes && self.marks == before.1 => Some(forms::dead_copy(condition)),
            _ => {
                call.tokens = quote!(#(#pieces)*);
                None
            }
        }
    }

    /// Edits the statement, and returns what must follow it.
    fn statement(&mut self, statement: &mut Stmt) -> Option<TokenStream> {
        let id = node(statement);
        self.strip_marks(syntax::statement_attributes(statement));
        match statement {
            Stmt::Item(item) => self.nested_item(item),
            Stmt::Expr(expr, _) => self.expr(expr),
            Stmt::Local(local) => {
                if let Some(init) = &mut local.init {
                    self.expr(&mut init.expr);
                    if let Some((_, otherwise)) = &mut init.diverge {
                        repairs::parenthesise(&mut init.expr);
                        self.expr(otherwise);
                    }
                }
            }
            Stmt::Macro(call) => {
                let (call_id, before) = (node(&call.mac), self.macro_arguments(&mut call.mac));
                if before.is_some() || self.plan.is_waiting(Anchor::Value(call_id)) {
                    let (attrs, semicolon) = (std::mem::take(&mut call.attrs), call.semi_token.take());
                    let Stmt::Macro(call) = std::mem::replace(statement, Stmt::Expr(Expr::PLACEHOLDER, None)) else {
                        return None;
                    };
                    let mut expr = Expr::Macro(syn::ExprMacro { attrs, mac: call.mac });
                    self.edit_macro(&mut expr, call_id, before);
                    *statement = Stmt::Expr(expr, semicolon);
                }
            }
        }
        if !self.plan.has_anchor(id) {
            return None;
        }
        let ending = self.take(Anchor::EndingStatement(id));
        if !ending.is_empty() {
            let obligations = self.plan.statements(&ending, &forms::ending());
            *statement = forms::ending_statement(statement, obligations);
        }
        self.beside(Anchor::AfterStatement(id))
    }

    fn edit_macro(&mut self, expr: &mut Expr, id: NodeId, before: Option<TokenStream>) {
        if let Some(before) = before {
            forms::prefix(expr, &before);
        }
        self.wrap_value(expr, Anchor::Value(id), |_| true);
    }

    fn block(&mut self, block: &mut Block) {
        let id = node(block);
        let additions: Vec<_> = block.stmts.iter_mut().map(|statement| self.statement(statement)).collect();
        let first = if self.plan.has_anchor(id) { self.beside(Anchor::BlockStart(id)) } else { None };
        if first.is_none() && additions.iter().all(Option::is_none) {
            return;
        }
        for (statement, addition) in std::mem::take(&mut block.stmts).into_iter().zip(additions) {
            block.stmts.push(statement);
            block.stmts.extend(addition.map(forms::statement));
        }
        if let Some(first) = first {
            syntax::insert_first(block, forms::statement(first));
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        let id = node(expr);
        let (edits, mut macro_call, mut witnesses) = (self.edits, None, TokenStream::new());
        match expr {
            Expr::Lit(_) | Expr::Path(_) => {}
            Expr::Macro(call) => macro_call = Some((node(&call.mac), self.macro_arguments(&mut call.mac))),
            Expr::Closure(closure) => {
                // Witnesses must be in scope for the parameters' obligations too.
                witnesses = self.plan.declarations(Anchor::Before(node(&*closure.body)));
                visit_mut::visit_expr_mut(self, expr);
            }
            _ => {
                let is_shielded = repairs::shields_a_struct(expr);
                visit_mut::visit_expr_mut(self, expr);
                if is_shielded {
                    repairs::unshield(expr);
                }
                repairs::keep_precedence(expr);
            }
        }
        let is_anchor = self.plan.has_anchor(id) || !witnesses.is_empty();
        if is_anchor && macro_call.is_some() {
            self.wrap_value(expr, Anchor::Ending(id), |_| true);
        }
        if let Some((call, before)) = macro_call {
            self.edit_macro(expr, call, before);
        }
        if is_anchor {
            self.edit(expr, id, &witnesses);
        }
        if let (Expr::Closure(closure), true) = (&mut *expr, self.edits > edits) {
            repairs::keep_edition(closure);
        }
        if is_anchor {
            if let Some(statements) = self.beside(Anchor::Before(id)) {
                forms::start_with(expr, statements);
            }
        }
    }
}

impl VisitMut for Editor<'_> {
    fn visit_block_mut(&mut self, block: &mut Block) {
        self.block(block);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.expr(expr);
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Guard(guarded) => self.expr(&mut guarded.guard),
            Pat::Type(syn::PatType { attrs, .. }) | Pat::Ident(syn::PatIdent { attrs, .. }) => {
                self.strip_marks(Some(attrs));
            }
            _ => {}
        }
    }
}
