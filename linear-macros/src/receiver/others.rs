//! Where a pattern may take apart a value other than `self`: wherever what it matches is a temporary, or a variable
//! that its path never uses again. [`super::subpatterns`] has what is written there.

use super::branches::leaves;
use super::choices::Choices;
use super::endings::ending;
use super::owner::{as_block, declarations, hidden};
use super::subpatterns::{Declared, Opener, Site, bindings};
use super::survey::{Place, Survey};
use super::uses::{Node, Uses};
use crate::base::syntax::{bare_name, peel, peel_type};
use crate::known::methods::is_reader;
use crate::parse::options::Crate;
use crate::parse::signature::Signature;
use proc_macro2::Ident;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, FnArg, Pat, ReceiverKind, Stmt, Type};

/// Rewrites the patterns for the `declared` types, and says whether there are any.
pub fn take_others_apart(signature: &mut Signature, body: &mut Block, declared: &[syn::Path], krate: &Crate) -> bool {
    if declared.is_empty() || signature.is_const {
        return false;
    }
    let mut survey = Survey {
        declared: Declared(declared),
        has_patterns: false,
        matched: Vec::new(),
        hidden: Vec::new(),
        has_glob: false,
    };
    signature.inputs.iter_mut().for_each(|input| survey.visit_fn_arg_mut(input));
    survey.visit_block_mut(body);
    let Survey { has_patterns: true, matched, hidden, has_glob, .. } = survey else { return false };
    let is_visible = |ty: &&syn::Path| ty.is_ident("Self") || !(has_glob || hidden.contains(&ty.segments[0].ident));
    let (visible, choices) =
        (Vec::from_iter(declared.iter().filter(is_visible).cloned()), Choices { private: krate.private() });
    let opener = Opener::new(Declared(&visible), &choices);
    let mut others =
        Others { opener, matched, hidden, locals: Vec::new(), later: Vec::new(), region: Region::default() };
    others.function(signature, body);
    others.opener.has_opened()
}

struct Local {
    name: Ident,
    /// Its written type is a reference, so it has nothing to take apart.
    is_borrowed: bool,
    region: Region,
    /// The variables that borrow from it.
    borrowers: Vec<Ident>,
    /// The variables that keep what patterns have left of it. They are declared beside it, to be dropped when it is.
    holders: Vec<Ident>,
}

struct Others<'a> {
    opener: Opener<'a>,
    matched: Vec<Place>,
    hidden: Vec<Ident>,
    locals: Vec<Local>,
    /// Those of `matched` that are used after the code being visited.
    later: Vec<Place>,
    region: Region,
}

/// Counts what is around some code. Either may run it again, so it cannot move a variable from outside.
#[derive(Clone, Copy, Default, PartialEq)]
struct Region {
    loops: usize,
    frames: usize,
}

/// Whose value a pattern matches.
#[derive(Clone, Copy)]
enum Source {
    Temporary,
    /// That of this one of the locals.
    Local(usize),
}

impl Others<'_> {
    fn function(&mut self, signature: &mut Signature, body: &mut Block) {
        let (mut start, mut is_reordered) = (Vec::new(), false);
        for input in &mut signature.inputs {
            match input {
                FnArg::Receiver(receiver) => {
                    let is_borrowed = matches!(receiver.kind, ReceiverKind::Reference(..));
                    self.declare(Ident::new("self", receiver.self_token.span), is_borrowed);
                }
                FnArg::Typed(typed) => {
                    let is_borrowed = matches!(peel_type(&typed.ty), Type::Reference(_));
                    bindings(&mut typed.pat).into_iter().for_each(|name| self.declare(name.ident, is_borrowed));
                }
            }
        }
        self.visit_block_mut(body);
        for input in &mut signature.inputs {
            let FnArg::Typed(typed) = input else { continue };
            let names = bindings(&mut typed.pat);
            // A later parameter must still be dropped before what is left of an earlier one.
            if let (true, Pat::Ident(syn::PatIdent { ident, mutability, by_ref: None, .. })) =
                (is_reordered, &*typed.pat)
            {
                start.push(hidden(quote!(let #mutability #ident = #ident;)));
                typed.attrs.push(syn::parse_quote!(#[allow(unused_mut)]));
            }
            let before = start.len();
            if !matches!(peel_type(&typed.ty), Type::Reference(_)) {
                start.append(&mut self.open(&mut typed.pat, Source::Temporary, site_before(&body.stmts)));
            }
            for local in self.locals.iter_mut().filter(|local| names.iter().any(|name| name.ident == local.name)) {
                start.append(&mut declarations(std::mem::take(&mut local.holders), false));
            }
            is_reordered |= start.len() > before;
        }
        start.splice(0..0, self.leave_scope(0));
        body.stmts.splice(0..0, start);
    }

    fn declare(&mut self, name: Ident, is_borrowed: bool) {
        self.locals.push(Local { name, is_borrowed, region: self.region, borrowers: Vec::new(), holders: Vec::new() });
    }

    /// Ends the scope of the locals from the `count`th on, and returns the declarations of their holders.
    fn leave_scope(&mut self, count: usize) -> Vec<Stmt> {
        declarations(self.locals.drain(count..).flat_map(|local| local.holders).collect(), false)
    }

    fn used_in(&self, node: &mut (impl Node + ?Sized), more_than: usize) -> Vec<Place> {
        self.matched.iter().filter(|place| place.uses_in(node) > more_than).cloned().collect()
    }

    /// Runs `visit` on code after which `places` are used.
    fn before(&mut self, mut places: Vec<Place>, visit: impl FnOnce(&mut Self)) {
        let count = self.later.len();
        self.later.append(&mut places);
        visit(self);
        self.later.truncate(count);
    }

    fn local(&self, name: &Ident) -> Option<usize> {
        self.locals.iter().rposition(|local| local.name == *name)
    }

    fn is_borrowed(&self, expr: &Expr) -> bool {
        match peel(expr) {
            Expr::Reference(_) => true,
            Expr::Tuple(tuple) => tuple.elems.iter().all(|element| self.is_borrowed(element)),
            Expr::MethodCall(call) => is_reader(&call.method.to_string()) || call.method == "iter",
            other => bare_name(other).and_then(|name| self.local(name)).is_some_and(|at| self.locals[at].is_borrowed),
        }
    }

    /// Whose value `scrutinee` is, if a pattern that leads to `branch` may move it.
    fn source(&self, scrutinee: &Expr, branch: &mut (impl Node + ?Sized), is_left: bool) -> Option<Source> {
        match (Place::of(scrutinee), peel(scrutinee)) {
            _ if self.is_borrowed(scrutinee) => None,
            (Some(place), _) => {
                let index = self.local(&place.0)?;
                let Region { loops, frames } = self.locals[index].region;
                let runs_once = frames == self.region.frames && (is_left || loops == self.region.loops);
                let is_last = place.uses_in(branch) == 0 && (is_left || !self.later.contains(&place));
                let is_lent = self.locals[index].borrowers.iter().any(|name| Uses::of(name, branch).any());
                (runs_once && is_last && !is_lent && !self.hidden.contains(&place.0)).then_some(Source::Local(index))
            }
            (None, Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) | Expr::Macro(_)) => None,
            (None, _) => Some(Source::Temporary),
        }
    }

    /// Rewrites the pattern, and returns the statements that must follow it.
    fn open(&mut self, pattern: &mut Pat, source: Source, site: Site) -> Vec<Stmt> {
        let (mut holders, mut statements) = self.opener.open(pattern, site);
        match source {
            Source::Local(index) => self.locals[index].holders.append(&mut holders),
            Source::Temporary => drop(statements.splice(0..0, declarations(holders, false))),
        }
        statements
    }

    /// Visits the branch that `pattern` leads to, and then rewrites both.
    fn branch(&mut self, pattern: &mut Pat, source: Option<Source>, body: &mut Block) {
        let count = self.locals.len();
        bindings(pattern).into_iter().for_each(|name| self.declare(name.ident, false));
        self.visit_block_mut(body);
        let site = site_before(&body.stmts);
        let mut start = source.map(|source| self.open(pattern, source, site)).unwrap_or_default();
        start.append(&mut self.leave_scope(count));
        body.stmts.splice(0..0, start);
    }

    /// The same for a body that need not be a block, and becomes one only if it must.
    fn bare_branch(&mut self, pattern: &mut Pat, source: Option<Source>, body: &mut Expr) {
        let stmts = vec![Stmt::Expr(std::mem::replace(body, Expr::PLACEHOLDER), None)];
        let mut block = Block { brace_token: Default::default(), stmts };
        self.branch(pattern, source, &mut block);
        if let Some(Stmt::Expr(visited, None)) = block.stmts.pop() {
            *body = visited;
        }
        if !block.stmts.is_empty() {
            as_block(body).stmts.splice(0..0, block.stmts);
        }
    }

    /// `is_replaced` if the result is assigned to the variable that is matched, which is then as good as a temporary.
    fn arms(&mut self, found: &mut syn::ExprMatch, is_replaced: bool) {
        let used = found.arms.iter_mut().flat_map(|arm| self.used_in(&mut *arm.body, 0)).collect();
        self.before(used, |this| this.visit_expr_mut(&mut found.expr));
        for arm in &mut found.arms {
            let is_left = matches!(peel(&arm.body), Expr::Return(_))
                || matches!(&*arm.body, Expr::Block(body) if leaves(&body.block.stmts));
            let is_unused = Place::of(&found.expr).is_some_and(|place| place.uses_in(&mut *arm.body) == 0);
            let source = match is_replaced && is_unused {
                true => Some(Source::Temporary),
                false => self.source(&found.expr, &mut *arm.body, is_left),
            };
            self.bare_branch(&mut arm.pat, source, &mut arm.body);
        }
    }

    /// The condition of an `if` or `while`, and the block that it leads to. `otherwise` is what the `else` uses.
    fn conditional(&mut self, condition: &mut Expr, body: &mut Block, otherwise: Vec<Place>) {
        let used = [otherwise, self.used_in(body, 0), self.used_in(condition, 1)].concat();
        self.before(used, |this| this.visit_expr_mut(condition));
        if let Expr::Let(test) = condition {
            let is_left = leaves(&body.stmts);
            let source = self.source(&test.expr, body, is_left);
            return self.branch(&mut test.pat, source, body);
        }
        self.visit_block_mut(body);
    }

    fn repeated(&mut self, visit: impl FnOnce(&mut Self)) {
        self.region.loops += 1;
        visit(self);
        self.region.loops -= 1;
    }

    fn framed(&mut self, visit: impl FnOnce(&mut Self)) {
        self.region.frames += 1;
        visit(self);
        self.region.frames -= 1;
    }

    fn closure(&mut self, closure: &mut syn::ExprClosure) {
        let elems = std::mem::take(&mut closure.inputs).into_iter().collect();
        let mut all = Pat::Tuple(syn::PatTuple { attrs: Vec::new(), paren_token: Default::default(), elems });
        self.framed(|this| this.bare_branch(&mut all, Some(Source::Temporary), &mut closure.body));
        if let Pat::Tuple(all) = all {
            closure.inputs = all.elems;
        }
    }

    /// Visits a `let`, and returns what must follow it.
    fn statement(&mut self, local: &mut syn::Local, rest: &mut [Stmt]) -> Vec<Stmt> {
        let used = self.used_in(rest, 0);
        self.before(used, |this| visit_mut::visit_local_mut(this, local));
        let names = bindings(&mut local.pat);
        let (is_marked, is_left) = (!local.attrs.is_empty(), leaves(rest));
        let source = local.init.as_ref().filter(|_| !is_marked).and_then(|init| self.source(&init.expr, rest, is_left));
        let site = Site { is_brief: matches!(source, Some(Source::Temporary)), ..site_before(rest) };
        let statements = source.map(|source| self.open(&mut local.pat, source, site)).unwrap_or_default();
        if let Some(index) = local.init.as_ref().and_then(|init| self.local(lender(&init.expr)?)) {
            self.locals[index].borrowers.extend(names.iter().map(|name| name.ident.clone()));
        }
        names.into_iter().for_each(|name| self.declare(name.ident, false));
        statements
    }
}

/// The site of a pattern that leads to these statements.
fn site_before(statements: &[Stmt]) -> Site {
    Site { ending: ending(statements), is_brief: false }
}

/// The variable that the expression plainly borrows from: `&whole.field`, or `whole.field.as_str()`.
fn lender(expr: &Expr) -> Option<&Ident> {
    fn root(place: &Expr) -> Option<&Ident> {
        if let Expr::Field(field) = peel(place) { root(&field.base) } else { bare_name(place) }
    }
    match peel(expr) {
        Expr::Reference(reference) => root(&reference.expr),
        Expr::MethodCall(call) if call.method.to_string().starts_with("as_") => root(&call.receiver),
        _ => None,
    }
}

impl VisitMut for Others<'_> {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let outer = leaves(&block.stmts).then(|| std::mem::take(&mut self.later));
        let mut additions = Vec::new();
        for index in 0..block.stmts.len() {
            let (count, (done, rest)) = (self.locals.len(), block.stmts.split_at_mut(index + 1));
            match &mut done[index] {
                Stmt::Local(local) => additions.push((index + 1, count, self.statement(local, rest))),
                other => self.before(self.used_in(rest, 0), |this| this.visit_stmt_mut(other)),
            }
        }
        for (index, count, mut statements) in additions.into_iter().rev() {
            statements.append(&mut self.leave_scope(count));
            block.stmts.splice(index..index, statements);
        }
        self.later = outer.unwrap_or_else(|| std::mem::take(&mut self.later));
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Match(found) => self.arms(found, false),
            Expr::Assign(assign) => match (Place::of(&assign.left), &mut *assign.right) {
                (Some(place), Expr::Match(found)) if Place::of(&found.expr).as_ref() == Some(&place) => {
                    let is_owned = !self.is_borrowed(&found.expr) && self.local(&place.0).is_some();
                    self.arms(found, is_owned);
                }
                _ => self.before(self.used_in(&mut *assign.left, 0), |this| this.visit_expr_mut(&mut assign.right)),
            },
            Expr::If(found) => {
                let used = found.else_branch.as_mut().map(|(_, other)| self.used_in(&mut **other, 0));
                self.conditional(&mut found.cond, &mut found.then_branch, used.unwrap_or_default());
                found.else_branch.iter_mut().for_each(|(_, other)| self.visit_expr_mut(other));
            }
            Expr::While(found) => self.repeated(|this| this.conditional(&mut found.cond, &mut found.body, Vec::new())),
            Expr::Loop(found) => self.repeated(|this| this.visit_block_mut(&mut found.body)),
            Expr::ForLoop(found) => {
                self.before(self.used_in(&mut found.body, 0), |this| this.visit_expr_mut(&mut found.expr));
                let source = (!self.is_borrowed(&found.expr)).then_some(Source::Temporary);
                self.repeated(|this| this.branch(&mut found.pat, source, &mut found.body));
            }
            Expr::Closure(closure) => self.closure(closure),
            Expr::Async(found) => self.framed(|this| this.visit_block_mut(&mut found.block)),
            Expr::Block(_) | Expr::Unsafe(_) | Expr::Return(_) => visit_mut::visit_expr_mut(self, expr),
            Expr::Const(_) => {}
            // Of two uses among its operands, either may be the later.
            _ => self.before(self.used_in(expr, 1), |this| visit_mut::visit_expr_mut(this, expr)),
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
