//! Where a value is taken apart in so many words: by a pattern, or as the base of a struct literal.
//!
//! The value moves into a variable that is dropped when it would have been, and the pattern matches that. So what
//! the pattern does not bind lives on, as it does in a plain struct.

use super::branches::leaves;
use super::choices::warning;
use super::owner::{Owner, as_block, block, declarations, hidden, scoped};
use super::rename::rename;
use super::twin::opens;
use super::uses::{Node, Uses};
use crate::base::syntax::expression;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Pat, Stmt, parse_quote};

/// `falls_back` is the choice of whether a drop of the owner runs a fallback that the user counts on.
pub fn open_by_patterns(owner: &mut Owner, body: &mut Block, falls_back: Option<&TokenStream>) {
    Patterns { owner, falls_back, is_used_later: false, before_closure: None }.visit_block_mut(body);
}

struct Patterns<'a, 'b> {
    owner: &'a mut Owner<'b>,
    falls_back: Option<&'a TokenStream>,
    /// The owner is still used after this point, so a pattern here only looks at it.
    is_used_later: bool,
    /// The parts, in a closure that captures those and not the owner.
    before_closure: Option<Ident>,
}

impl Patterns<'_, '_> {
    fn uses(&self, node: &mut (impl Node + ?Sized)) -> Uses {
        Uses::of(&self.owner.name, node)
    }

    /// Makes `scrutinee` name the parts. Returns their variable, and the statement that fills it.
    fn open(&mut self, scrutinee: &mut Expr) -> (Ident, Option<Stmt>) {
        let parts = self.before_closure.clone().unwrap_or_else(|| self.owner.matched_variable());
        let mut here = parts.clone();
        here.set_span(parts.span().located_at(crate::base::spans::at(scrutinee).0));
        *scrutinee = parse_quote!(#here);
        let filling = self.before_closure.is_none().then(|| self.owner.open(&parts, None));
        (parts, filling)
    }

    /// Sends a branch's uses of the owner to its parts, or puts those together again if it is used whole.
    fn branch(&mut self, branch: &mut Expr, parts: &Ident) {
        if self.uses(branch).whole == 0 {
            rename(&self.owner.name, parts, branch);
        } else {
            as_block(branch).stmts.insert(0, self.owner.close(parts, None));
        }
    }

    /// Opens the owner if the statement at `index` is a `let` that may. Returns what to put before it.
    fn local(&mut self, statements: &mut [Stmt], index: usize) -> Option<Stmt> {
        let (Stmt::Local(local), rest) = statements[index..].split_first_mut()? else { return None };
        let pattern = if let Pat::Type(typed) = &mut local.pat { &mut *typed.pat } else { &mut local.pat };
        let init = local.init.as_mut().filter(|init| self.owner.is(&init.expr) && opens(pattern))?;
        let (parts, filling) = self.open(&mut init.expr);
        self.owner.retarget(pattern);
        local.pat = pattern.clone();
        if let Some((_, otherwise)) = &mut init.diverge {
            self.branch(otherwise, &parts);
        }
        rename(&self.owner.name, &parts, rest);
        filling
    }

    fn arms(&mut self, found: &mut syn::ExprMatch) -> Option<Stmt> {
        let (parts, filling) = self.open(&mut found.expr);
        for arm in &mut found.arms {
            self.owner.retarget(&mut arm.pat);
            rename(&self.owner.name, &parts, &mut arm.pat);
            self.branch(&mut arm.body, &parts);
            // An arm that binds the value whole gets it put together again.
            let pattern = if let Pat::Guard(guarded) = &mut arm.pat { &mut *guarded.pat } else { &mut arm.pat };
            if let Pat::Ident(syn::PatIdent { ident, mutability, by_ref: None, .. }) = pattern {
                let (mutability, assemble) = (mutability.take(), self.owner.assemble());
                as_block(&mut arm.body).stmts.insert(0, parse_quote!(let #mutability #ident = #assemble(#ident);));
            }
        }
        filling
    }

    fn if_let(&mut self, found: &mut syn::ExprIf) -> Option<Stmt> {
        let whole = self.uses(&mut found.then_branch).whole
            + found.else_branch.as_mut().map_or(0, |(_, other)| self.uses(&mut **other).whole);
        let Expr::Let(test) = &mut *found.cond else { return None };
        if whole > 0 || !self.owner.is(&test.expr) || !opens(&test.pat) {
            return None;
        }
        let (parts, filling) = self.open(&mut test.expr);
        self.owner.retarget(&mut test.pat);
        rename(&self.owner.name, &parts, &mut found.then_branch);
        found.else_branch.iter_mut().for_each(|(_, other)| rename(&self.owner.name, &parts, &mut **other));
        filling
    }

    /// `Self { a, ..self }`. The owner stays whole until the other fields are computed, unless they may move from it.
    fn update(&mut self, literal: &mut syn::ExprStruct) -> Option<Stmt> {
        let (parts, mut filling) = self.open(literal.rest.as_mut()?);
        literal.path = self.owner.twin(&literal.path);
        let uses: Vec<_> = literal.fields.iter_mut().map(|field| self.uses(&mut field.expr)).collect();
        let may_move = uses.iter().any(|uses| !uses.moves.is_empty());
        let stays_whole = !may_move || uses.iter().any(|uses| uses.whole > 0 || !uses.exits.is_empty());
        match literal.fields.last_mut().zip(filling.take_if(|_| stays_whole && !uses.is_empty())) {
            Some((last, filling)) => {
                let (private, value) = (&self.owner.choices.private, &last.expr);
                last.colon_token = Some(Default::default());
                last.expr = expression(quote!(#private::then(#value, { #filling })));
            }
            None => literal.fields.iter_mut().for_each(|field| rename(&self.owner.name, &parts, &mut field.expr)),
        }
        filling
    }

    /// A closure that only has patterns on the owner captures the fields that they bind, as that of a plain struct
    /// does. Any other closure, and an async block, captures all of it, and takes it apart as a method would.
    fn frame(&mut self, expr: &mut Expr) {
        if self.is_used_later || self.before_closure.is_some() {
            return visit_mut::visit_expr_mut(self, expr);
        }
        if let Some(filling) = self.closure_of_parts(expr) {
            return self.prefix(expr, filling);
        }
        let outer = std::mem::take(&mut self.owner.undeclared);
        visit_mut::visit_expr_mut(self, expr);
        let inner = std::mem::replace(&mut self.owner.undeclared, outer);
        let body = match expr {
            _ if inner.is_empty() => return,
            Expr::Closure(closure) => as_block(&mut closure.body),
            Expr::Async(found) => &mut found.block,
            _ => return,
        };
        let scope = scoped(body);
        body.stmts = declarations(inner, true);
        body.stmts.push(Stmt::Expr(scope, None));
    }

    fn closure_of_parts(&mut self, expr: &mut Expr) -> Option<Vec<Stmt>> {
        let Expr::Closure(closure) = expr else { return None };
        let uses = self.uses(&mut *closure.body);
        if uses.whole == 0 || !uses.exits.is_empty() || closure.asyncness.is_some() {
            return None;
        }
        let (parts, was_reassembled, mut body) =
            (self.owner.variable(), self.owner.is_reassembled, closure.body.clone());
        self.before_closure = Some(parts.clone());
        self.visit_expr_mut(&mut body);
        self.before_closure = None;
        if self.uses(&mut *body).whole > 0 {
            self.owner.undeclared.pop();
            self.owner.is_reassembled = was_reassembled;
            return None;
        }
        rename(&self.owner.name, &parts, &mut *body);
        closure.body = body;
        let warning = self.falls_back.map(|choice| warning(choice, "closure_ends_self", closure.inputs_begin.span));
        Some(vec![hidden(warning.into_token_stream()), self.owner.open(&parts, None)])
    }

    fn prefix(&self, expr: &mut Expr, mut stmts: Vec<Stmt>) {
        let attributes = crate::base::syntax::attributes_mut(expr).map(std::mem::take).unwrap_or_default();
        stmts.push(Stmt::Expr(std::mem::replace(expr, Expr::PLACEHOLDER), None));
        *expr = block(Block { brace_token: Default::default(), stmts });
        crate::base::syntax::attributes_mut(expr).into_iter().for_each(|ours| ours.clone_from(&attributes));
    }
}

impl VisitMut for Patterns<'_, '_> {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let uses: Vec<_> = block.stmts.iter_mut().map(|statement| self.uses(statement)).collect();
        let Some(last_whole) = uses.iter().rposition(|uses| uses.whole > 0) else { return };
        let (outer, last_use) = (self.is_used_later, uses.iter().rposition(Uses::any));
        let is_used_outside = outer && !leaves(&block.stmts);
        for (index, statement) in block.stmts[..=last_whole].iter_mut().enumerate() {
            self.is_used_later = is_used_outside || Some(index) != last_use;
            self.visit_stmt_mut(statement);
        }
        self.is_used_later = outer;
        if let Some(filling) = (!is_used_outside).then(|| self.local(&mut block.stmts, last_whole)).flatten() {
            block.stmts.insert(last_whole, filling);
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if matches!(expr, Expr::Closure(_) | Expr::Async(_)) {
            return self.frame(expr);
        }
        let outer = self.is_used_later;
        self.is_used_later &= !matches!(expr, Expr::Return(_));
        visit_mut::visit_expr_mut(self, expr);
        let may_open = !std::mem::replace(&mut self.is_used_later, outer);
        let filling = match expr {
            _ if !may_open => None,
            Expr::Match(found) if self.owner.is(&found.expr) && found.arms.iter().any(|arm| opens(&arm.pat)) => {
                let has_guard = found.arms.iter_mut().any(|arm| Uses::of(&self.owner.name, &mut arm.pat).whole > 0);
                if has_guard { None } else { self.arms(found) }
            }
            Expr::If(found) => self.if_let(found),
            Expr::Struct(literal) if literal.rest.as_ref().is_some_and(|base| self.owner.is(base)) => {
                let (filling, assemble) = (self.update(literal), self.owner.assemble());
                *expr = expression(quote!(#assemble(#expr)));
                filling
            }
            _ => None,
        };
        if let Some(filling) = filling {
            self.prefix(expr, vec![filling]);
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
