//! Puts the obligations into the function's syntax, each at its subject's anchor.
//!
//! No edit may change what ordinary code means. The forms, and what each keeps, are in [`forms`].

mod forms;
mod probe;
mod repairs;
pub mod term;
mod wording;

use crate::base::syntax;
use crate::base::walk::{self, Visitor};
use crate::flow::{Anchor, Frame, FrameId, IndexVec, Loss, MacroCall, NodeId, Report, Subject, SubjectId, Wrap, node};
use crate::known::macros::Piece;
use crate::parse::options::Crate;
use crate::parse::signature::Signature;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use std::collections::{BTreeMap, BTreeSet};
use syn::{Block, Expr, FnArg, Pat, Stmt};

/// What is asked at one subject.
#[derive(Default)]
struct Asked {
    losses: Vec<Loss>,
    is_witness: bool,
}

struct Emitter<'a> {
    subjects: IndexVec<SubjectId, Subject>,
    frames: IndexVec<FrameId, Frame>,
    asked: IndexVec<SubjectId, Asked>,
    anchored: BTreeMap<Anchor, Vec<SubjectId>>,
    /// The witnesses to declare at the start of each frame.
    witnesses: BTreeMap<Anchor, Vec<SubjectId>>,
    /// The nodes that have an anchor, which spares the rest the lookups.
    nodes: BTreeSet<NodeId>,
    macros: BTreeMap<NodeId, MacroCall>,
    /// Checks an item that the body declares.
    expand_item: &'a dyn Fn(TokenStream) -> TokenStream,
    edits: usize,
    /// How many `#[linear]`s have been removed.
    marks: usize,
}

/// Whether the body starts as [`apply`] leaves it, as it does under a second `#[linear]`.
pub fn is_checked(body: &Block) -> bool {
    let Some(Stmt::Item(syn::Item::Use(import))) = body.stmts.first() else { return false };
    import.to_token_stream().to_string().ends_with("as __linear;")
}

pub fn apply(
    report: Report,
    signature: &mut Signature,
    body: &mut Block,
    krate: &Crate,
    expand_item: &dyn Fn(TokenStream) -> TokenStream,
) {
    let Report { losses, mut subjects, frames, macros, errors, .. } = report;
    let has_losses = !losses.is_empty();
    let mut asked: IndexVec<SubjectId, Asked> = subjects.iter().map(|_| Asked::default()).collect();
    for loss in losses {
        for witness in loss.witnesses() {
            asked[witness].is_witness = true;
        }
        asked[loss.subject].losses.push(loss);
    }
    let (mut anchored, mut witnesses, mut nodes) = (BTreeMap::new(), BTreeMap::new(), BTreeSet::new());
    let mut has_method = false;
    for subject in subjects.iter() {
        if let Some(outside) = subject.outside {
            asked[outside].is_witness = true;
        }
    }
    for (id, Asked { losses, is_witness }) in asked.iter_enumerated() {
        let subject = &mut subjects[id];
        if losses.is_empty() && !is_witness {
            continue;
        }
        // That form asks from inside a closure, which would capture a witness.
        if subject.wrap == Wrap::Method && (*is_witness || losses.iter().any(|loss| !loss.witnesses().is_empty())) {
            subject.wrap = Wrap::Function;
        }
        has_method |= subject.wrap == Wrap::Method;
        let mut place = |table: &mut BTreeMap<Anchor, Vec<SubjectId>>, anchor: Anchor| {
            table.entry(anchor).or_default().push(id);
            nodes.extend(anchor.node());
        };
        place(&mut anchored, subject.anchor);
        if *is_witness {
            place(&mut witnesses, frames[subject.frame].start);
        }
    }
    let mut emitter =
        Emitter { subjects, frames, asked, anchored, witnesses, nodes, macros, expand_item, edits: 0, marks: 0 };
    emitter.parameters(signature, body);
    let private = krate.private();
    let method = has_method.then(|| quote!(use #private::Pass as _;));
    let import = has_losses.then(|| quote!(use #private as __linear; #method));
    let errors = errors.iter().map(syn::Error::to_compile_error);
    body.stmts.insert(0, forms::statement(quote!(#import #(#errors)*)));
}

impl Emitter<'_> {
    fn strip_marks(&mut self, attributes: Option<&mut Vec<syn::Attribute>>) {
        let Some(attributes) = attributes.filter(|attributes| !attributes.is_empty()) else { return };
        let before = attributes.len();
        attributes.retain(|attribute| syntax::linear_arguments(attribute).is_none());
        self.marks += before - attributes.len();
    }

    fn parameters(&mut self, signature: &mut Signature, body: &mut Block) {
        let mut probes = TokenStream::new();
        for index in 0..signature.inputs.len() {
            match &mut signature.inputs[index] {
                FnArg::Receiver(receiver) => self.strip_marks(Some(&mut receiver.attrs)),
                FnArg::Typed(typed) => {
                    self.strip_marks(Some(&mut typed.attrs));
                    let subjects = self.take(Anchor::Parameter(index));
                    if !subjects.is_empty() {
                        self.probes(&subjects, &forms::value_of_type(&typed.ty)).to_tokens(&mut probes);
                    }
                }
            }
        }
        let witnesses = self.declarations(Anchor::BlockStart(node(body)));
        self.block(body);
        let probes = (!probes.is_empty()).then(|| forms::dead(probes));
        syntax::insert_first(body, forms::statement(quote!(#witnesses #probes)));
    }

    fn take(&mut self, anchor: Anchor) -> Vec<SubjectId> {
        let subjects = self.anchored.remove(&anchor).unwrap_or_default();
        self.edits += subjects.len();
        subjects
    }

    /// The obligations of `subjects`, each of which has the type of `value`.
    fn probes(&mut self, subjects: &[SubjectId], value: &TokenStream) -> TokenStream {
        let mut probes = TokenStream::new();
        for &id in subjects {
            let Asked { losses, is_witness } = std::mem::take(&mut self.asked[id]);
            if is_witness {
                probe::tie(id, value).to_tokens(&mut probes);
            }
            for loss in &losses {
                probe::obligation(loss, value, &mut probes);
            }
        }
        probes
    }

    fn declarations(&mut self, frame: Anchor) -> TokenStream {
        let mut declarations = TokenStream::new();
        for name in self.witnesses.remove(&frame).unwrap_or_default() {
            let name = probe::witness(name);
            quote!(let #name;).to_tokens(&mut declarations);
        }
        declarations
    }

    /// The statements to put at an anchor that stands beside bindings, if any.
    fn beside(&mut self, anchor: Anchor) -> Option<TokenStream> {
        let (mut statements, mut probes) = (self.declarations(anchor), TokenStream::new());
        let mut has_underscore = false;
        for id in self.take(anchor) {
            let Subject { variable, outside, frame, .. } = &self.subjects[id];
            has_underscore |= variable.as_ref().is_some_and(|name| name.to_string().starts_with('_'));
            let value = match outside {
                Some(id) => forms::value_outside(&probe::witness(*id), variable.as_ref(), self.frames[*frame].span),
                None => variable.to_token_stream(),
            };
            self.probes(&[id], &value).to_tokens(&mut probes);
        }
        if !probes.is_empty() {
            has_underscore.then(|| quote!(#[allow(clippy::used_underscore_binding)])).to_tokens(&mut statements);
            forms::dead(probes).to_tokens(&mut statements);
        }
        (!statements.is_empty()).then_some(statements)
    }

    /// Wraps the expression for each way in which its value is asked about.
    fn wrap_value(&mut self, expr: &mut Expr, anchor: Anchor, only: fn(Wrap) -> bool) {
        let Some(all) = self.anchored.get_mut(&anchor) else { return };
        let (mut now, mut wrap) = (Vec::new(), Wrap::Block);
        for id in std::mem::take(all) {
            if only(self.subjects[id].wrap) {
                wrap = wrap.max(self.subjects[id].wrap);
                now.push(id);
            } else {
                all.push(id);
            }
        }
        if now.is_empty() {
            return;
        }
        self.edits += 1;
        let is_ending = matches!(anchor, Anchor::Ending(_));
        if let ([only], false) = (&now[..], is_ending) {
            if self.wrap_cheaply(expr, *only, wrap).is_some() {
                return;
            }
        }
        let (mut fields, mut probes) = (Vec::new(), TokenStream::new());
        for id in now {
            let value = match self.subjects[id].field {
                Some(index) => {
                    fields.push(index);
                    forms::field(index).into_token_stream()
                }
                None if is_ending => forms::ending(),
                None => forms::name(forms::VALUE).into_token_stream(),
            };
            self.probes(&[id], &value).to_tokens(&mut probes);
        }
        forms::wrap(expr, forms::Wrapping { wrap, id: self.edits, is_ending, fields, probes });
    }

    /// Wraps the expression in a cheaper form, if the subject has one obligation and that has such a form.
    fn wrap_cheaply(&self, expr: &mut Expr, subject: SubjectId, wrap: Wrap) -> Option<()> {
        let Asked { losses, is_witness: false } = &self.asked[subject] else { return None };
        match (&losses[..], wrap) {
            ([loss], Wrap::Block | Wrap::Unhinted) => forms::label(expr, wrap, self.edits, &probe::as_value(loss)?),
            ([loss], Wrap::Method) => forms::add_link(expr, probe::as_method(loss)?),
            _ => return None,
        }
        Some(())
    }

    fn edit(&mut self, expr: &mut Expr, id: NodeId) {
        let is_callee = |wrap| wrap == Wrap::Callee;
        self.wrap_value(expr, Anchor::Ending(id), is_callee);
        self.wrap_value(expr, Anchor::Value(id), is_callee);
        if let Expr::Closure(closure) = expr {
            self.closure_parameters(closure, id);
        }
        let (receiver, unit) = (self.take(Anchor::Receiver(id)), self.take(Anchor::Unit(id)));
        let copy = match &*expr {
            Expr::MethodCall(call) if !receiver.is_empty() => {
                Some(self.probes(&receiver, &forms::value_of_place(&call.receiver)))
            }
            Expr::Path(path) if !unit.is_empty() => Some(self.probes(&unit, &path.to_token_stream())),
            _ => None,
        };
        self.wrap_value(expr, Anchor::Ending(id), |_| true);
        if let Some(probes) = copy {
            forms::prefix(expr, &forms::dead(probes));
        }
        self.wrap_value(expr, Anchor::Value(id), |_| true);
        if let Some(statements) = self.beside(Anchor::AfterLet(id)) {
            forms::extend_chain(expr, &statements);
        }
    }

    fn closure_parameters(&mut self, closure: &mut syn::ExprClosure, id: NodeId) {
        let mut probes = Vec::new();
        for index in 0..closure.inputs.len() {
            let subjects = self.take(Anchor::ClosureParameter(id, index));
            probes.push(self.probes(&subjects, &forms::parameter(index).into_token_stream()));
        }
        let witnesses = self.declarations(Anchor::ClosureParameter(id, 0));
        forms::name_parameters(closure, &probes, &witnesses);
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
                if before.is_some() || self.anchored.contains_key(&Anchor::Value(call_id)) {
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
        if !self.nodes.contains(&id) {
            return None;
        }
        let ending = self.take(Anchor::EndingStatement(id));
        if !ending.is_empty() {
            let probes = self.probes(&ending, &forms::ending());
            *statement = forms::ending_statement(statement, probes);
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
        let (id, mut additions) = (node(block), Vec::new());
        for statement in &mut block.stmts {
            additions.push(self.statement(statement));
        }
        let first = if self.nodes.contains(&id) { self.beside(Anchor::BlockStart(id)) } else { None };
        if first.is_none() && additions.iter().all(Option::is_none) {
            return;
        }
        for (statement, addition) in std::mem::take(&mut block.stmts).into_iter().zip(additions) {
            block.stmts.push(statement);
            if let Some(addition) = addition {
                block.stmts.push(forms::statement(addition));
            }
        }
        if let Some(first) = first {
            syntax::insert_first(block, forms::statement(first));
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        let id = node(expr);
        let (edits, mut macro_call) = (self.edits, None);
        match expr {
            Expr::Lit(_) | Expr::Path(_) => {}
            Expr::Macro(call) => macro_call = Some((node(&call.mac), self.macro_arguments(&mut call.mac))),
            Expr::Closure(closure) => {
                // Witnesses must be in scope for the parameters' obligations too.
                let witnesses = self.witnesses.remove(&Anchor::Before(node(&*closure.body))).unwrap_or_default();
                if !witnesses.is_empty() {
                    self.witnesses.insert(Anchor::ClosureParameter(id, 0), witnesses);
                    self.nodes.insert(id);
                }
                walk::Node::Expr(expr).walk(self);
            }
            _ => {
                let is_shielded = repairs::shields_a_struct(expr);
                walk::Node::Expr(expr).walk(self);
                if is_shielded {
                    repairs::unshield(expr);
                }
                repairs::keep_precedence(expr);
            }
        }
        let is_anchor = self.nodes.contains(&id);
        if is_anchor && macro_call.is_some() {
            self.wrap_value(expr, Anchor::Ending(id), |_| true);
        }
        if let Some((call, before)) = macro_call {
            self.edit_macro(expr, call, before);
        }
        if is_anchor {
            self.edit(expr, id);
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

impl Visitor for Emitter<'_> {
    fn visit(&mut self, node: walk::Node) {
        match node {
            walk::Node::Block(block) => self.block(block),
            walk::Node::Expr(expr) => self.expr(expr),
            walk::Node::Pat(Pat::Guard(guarded)) => self.expr(&mut guarded.guard),
            walk::Node::Pat(Pat::Type(syn::PatType { attrs, .. }) | Pat::Ident(syn::PatIdent { attrs, .. })) => {
                self.strip_marks(Some(attrs));
            }
            _ => {}
        }
    }
}

/// A span at the user's token that lints and hygiene still see as this macro's.
fn located(at: Span) -> Span {
    Span::call_site().located_at(at)
}
