//! Where a method ends `self` by itself, as it goes on with the fields alone.
//!
//! That is as late as the syntax allows, so that an exit before it still runs the fallback: just before a field may
//! be moved, or before the method returns in the ordinary way. A borrow of a field that may still be in use then would
//! keep `self` from being moved, so such a borrow counts too.

use super::borrows::{locals, uses_in_turn};
use super::branches::Branches;
use super::choices::warn_at_exits;
use super::owner::{Owner, hidden, scoped, statement};
use super::rename::rename;
use super::uses::{Exit, Uses};
use crate::base::syntax::{expression, is_error, peel};
use crate::known::macros::{self, Macro};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Block, Expr, Stmt};

/// What the signature of a method that never uses `self` whole says.
pub struct Method<'a> {
    /// The choice of whether a drop of `self` runs a fallback that the user counts on.
    pub falls_back: &'a TokenStream,
    pub parameters: Vec<Ident>,
    /// A borrow through a field may outlast the call.
    pub keeps_borrows: bool,
    pub returns_nothing: bool,
}

impl Method<'_> {
    /// The variables in which a borrow could be kept.
    pub fn holders(&self, body: &mut Block) -> Vec<Ident> {
        [locals(body), if self.keeps_borrows { self.parameters.clone() } else { Vec::new() }].concat()
    }
}

/// Ends the `self` of a method that uses only its fields.
///
/// Until then it is held in a variable. If its type has no fallback to run, that holds its twin from the start, as no
/// drop of `self` may be left in the method for the linker to refuse.
pub fn end_by_itself(owner: &mut Owner, body: &mut Block, method: &Method) {
    let (held, uses) = (owner.variable(), Uses::of(&owner.name, body));
    rename(&owner.name, &held, body);
    let mut late = Late { holders: method.holders(body), owner, method, held: &held, is_ever_whole: false };
    let fails = matches!(body.stmts.last(), Some(Stmt::Expr(tail, None)) if is_error(tail));
    let is_passive =
        uses.moves.is_empty() && !uses.returns && !method.keeps_borrows && !fails && !ends_in_a_panic(body);
    let mut edited = body.clone();
    if is_passive && !body.stmts.is_empty() && (method.returns_nothing || !uses.exits.is_empty()) {
        late.after_the_body(&mut edited);
    } else {
        late.block(&mut edited, Tail::Body, &[]);
    }
    if !late.is_ever_whole {
        owner.undeclared.retain(|variable| *variable == held);
        let start = [hidden(warn_at_exits(method.falls_back, &uses.exits)), owner.open(&held, None)];
        return drop(body.stmts.splice(0..0, start));
    }
    // An exit that the type does not allow must not run its fallback.
    let (falls_back, kinds) = (method.falls_back, uses.exits.iter().fold(0, |all, exit| all | exit.kind));
    let (refuses, opens) = (owner.choices.refuses(kinds), format_ident!("__opens_at_once"));
    let warnings = warn_at_exits(&quote!(#falls_back.and(#opens)), &uses.exits);
    let start =
        [hidden(quote!(let #opens = #falls_back.not().or(#refuses); #warnings)), owner.open(&held, Some(&opens))];
    *body = edited;
    body.stmts.splice(0..0, start);
}

fn ends_in_a_panic(body: &Block) -> bool {
    match body.stmts.last() {
        Some(Stmt::Macro(syn::StmtMacro { mac, .. }) | Stmt::Expr(Expr::Macro(syn::ExprMacro { mac, .. }), _)) => {
            macros::lookup(&mac.path) == Some(Macro::Panic)
        }
        _ => false,
    }
}

struct Late<'a, 'b> {
    owner: &'a mut Owner<'b>,
    method: &'a Method<'a>,
    held: &'a Ident,
    holders: Vec<Ident>,
    /// Some code runs before `self` ends.
    is_ever_whole: bool,
}

impl Late<'_, '_> {
    /// Ends `self` once the body has dropped its locals, so that no borrow is in the way.
    fn after_the_body(&mut self, body: &mut Block) {
        self.is_ever_whole = true;
        return_errors(body);
        let (parts, value) = (self.owner.variable(), scoped(body));
        let (private, end) =
            (&self.owner.choices.private, self.owner.assignment(&parts, &self.held.to_token_stream(), None));
        let Expr::Call(mut call) = expression(quote!(#private::then(#[allow(unreachable_code)] { #end }))) else {
            return;
        };
        call.args.insert(0, value);
        body.stmts.push(Stmt::Expr(Expr::Call(call), None));
    }

    /// Ends `self` on every path through the block. `later` are the exits that follow it.
    fn block(&mut self, block: &mut Block, tail: Tail, later: &[Exit]) {
        let all = uses_in_turn(self.held, &mut block.stmts, &self.holders);
        let is_final = ends_in_a_panic(block)
            || matches!(
                block.stmts.last(),
                Some(Stmt::Expr(_, None) | Stmt::Macro(syn::StmtMacro { semi_token: None, .. }))
            );
        for (index, uses) in all.iter().enumerate() {
            let (statement, rest) = (&mut block.stmts[index], &all[index + 1..]);
            let is_result = is_final && rest.is_empty();
            let binds = matches!(statement, Stmt::Local(_));
            let needs_parts = !uses.moves.is_empty() || uses.returns || uses.may_keep_a_borrow(binds, &self.holders);
            let fails = matches!(statement, Stmt::Expr(expr, _) if is_failure(expr, is_result && tail == Tail::Branch));
            if !needs_parts && (!is_result || fails) {
                self.is_ever_whole |= !matches!(statement, Stmt::Item(_));
                if fails {
                    return return_errors(block);
                }
                continue;
            }
            let after: Vec<_> = rest.iter().flat_map(|uses| &uses.exits).chain(later).copied().collect();
            match self.branches(
                statement,
                if is_result { tail } else { Tail::Other },
                rest.iter().any(Uses::any),
                &after,
            ) {
                Some(Ended::Everywhere) => return,
                Some(Ended::WhereItLeaves) if !rest.is_empty() || !is_result => {}
                Some(Ended::WhereItLeaves) => return block.stmts.extend(self.end(&mut [], later)),
                None => {
                    let start = self.end(&mut block.stmts[index..], &[&uses.exits[..], &after].concat());
                    return drop(block.stmts.splice(index..index, start));
                }
            }
        }
        block.stmts.extend(self.end(&mut [], later));
    }

    /// Ends `self` within the branches of the statement, if their heads do not need it ended.
    fn branches(&mut self, statement: &mut Stmt, tail: Tail, is_used_later: bool, later: &[Exit]) -> Option<Ended> {
        let is_returned = matches!(statement, Stmt::Expr(Expr::Return(_), _));
        let is_bound = matches!(statement, Stmt::Local(_));
        let mut branches = Branches::of(statement)?;
        let binds = !branches.patterns.is_empty();
        let needs =
            |uses: &Uses, binds| !uses.moves.is_empty() || uses.returns || uses.may_keep_a_borrow(binds, &self.holders);
        if branches.head_uses(self.held).iter().any(|uses| needs(uses, binds)) {
            return None;
        }
        let needy: Vec<_> = branches.bodies.iter_mut().map(|body| needs(&body.uses(self.held), is_bound)).collect();
        let only_leaving = branches.bodies.iter().zip(&needy).all(|(body, needs)| !needs || body.leaves());
        let ended = match () {
            () if !is_used_later && !branches.may_skip => Ended::Everywhere,
            () if only_leaving && !is_returned => Ended::WhereItLeaves,
            () => return None,
        };
        self.is_ever_whole |= !branches.heads.is_empty();
        let tail = if is_returned || (tail == Tail::Body && !branches.heads.is_empty()) { Tail::Branch } else { tail };
        for (body, needs) in branches.bodies.into_iter().zip(needy) {
            let later = if body.leaves() { &[] } else { later };
            if needs || ended == Ended::Everywhere {
                self.block(body.block(), tail, later);
            }
        }
        Some(ended)
    }

    /// The statements that end `self`, to stand before `rest`, after which come `exits`.
    fn end(&mut self, rest: &mut [Stmt], exits: &[Exit]) -> [Stmt; 2] {
        let parts = self.owner.variable();
        rename(self.held, &parts, rest);
        let end = self.owner.assignment(&parts, &self.held.to_token_stream(), None);
        [hidden(warn_at_exits(self.method.falls_back, exits)), statement(quote!(#[allow(unreachable_code)] { #end }))]
    }
}

/// What the last expression of a block is.
#[derive(PartialEq, Clone, Copy)]
enum Tail {
    /// The method's result on every path that gets there, so an `Err(..)` is how it ordinarily ends.
    Body,
    /// Its result on one path of several, so an `Err(..)` is a failure.
    Branch,
    Other,
}

#[derive(PartialEq, Clone, Copy)]
enum Ended {
    Everywhere,
    /// Only on the paths that return from within the statement.
    WhereItLeaves,
}

/// Whether the statement makes the function fail for certain.
fn is_failure(expr: &Expr, is_result: bool) -> bool {
    match peel(expr) {
        Expr::Return(found) => found.expr.as_deref().is_some_and(is_error),
        other => is_result && is_error(other),
    }
}

/// Turns each `Err(..)` that the block ends with into a `return`, which leaves `self` whole.
fn return_errors(block: &mut Block) {
    let Some(last @ Stmt::Expr(_, None)) = block.stmts.last_mut() else { return };
    match last {
        Stmt::Expr(expr, _) if is_error(expr) => *expr = expression(quote!(return #expr)),
        _ => Branches::of(last).into_iter().flat_map(|found| found.bodies).for_each(|body| return_errors(body.block())),
    }
}
