//! Lets a method that also uses `self` whole move fields out of it: after its last whole use, or until it has put the
//! field back.
//!
//! Syntax cannot tell a move from a copy or a borrow, and taking `self` apart for one of those would end a value that
//! should stay whole. So rustc is asked, and `self` only changes its name where the answer is no.

use super::borrows::{locals, uses_in_turn};
use super::branches::{Body, Branches, leaves};
use super::choices::warn_at_exits;
use super::implicit::Method;
use super::owner::{Owner, hidden};
use super::rename::rename;
use super::uses::{Exit, Move, Uses, field_path};
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::syntax::{idents, is_capitalised, segment};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Block, Expr, Pat, Stmt};

/// With no `method`, `self` is taken apart without asking.
pub fn open_for_moves(owner: &mut Owner, body: &mut Block, method: Option<&Method>) {
    let holders = match method {
        Some(method) => method.holders(body),
        None => locals(body),
    };
    Moves { owner, falls_back: method.map(|method| method.falls_back), holders }.block(body, Around::default());
}

/// What is known of the code around a block.
#[derive(Default, Clone)]
struct Around {
    /// `self` is used after the block, or in the next round of a loop.
    is_used_later: bool,
    /// Another path uses `self` whole, so that ending it here is not simply what the method does.
    is_aside: bool,
    /// A local in scope may borrow a field.
    is_field_lent: bool,
    /// The locals in scope that may borrow all of `self`.
    borrowers: Vec<Ident>,
    exits_later: Vec<Exit>,
}

impl Around {
    /// Notes the names of a pattern that matches a value with these uses.
    fn bind(&mut self, pattern: &Pat, uses: &Uses) {
        // An error is on its way out of the method, so it borrows nothing from it.
        if matches!(pattern, Pat::TupleStruct(found) if segment(&found.path, 0) == "Err") {
            return;
        }
        let mut names = idents(pattern.to_token_stream());
        names.retain(|name| !is_capitalised(&name.to_string()) && name != "_");
        self.is_field_lent |= uses.lends && !names.is_empty();
        if uses.whole > 0 {
            self.borrowers.append(&mut names);
        }
    }
}

struct Moves<'a, 'b> {
    owner: &'a mut Owner<'b>,
    /// The choice of whether a drop of `self` runs a fallback that the user counts on.
    falls_back: Option<&'a TokenStream>,
    holders: Vec<Ident>,
}

impl Moves<'_, '_> {
    fn block(&mut self, block: &mut Block, mut around: Around) {
        if leaves(&block.stmts) {
            (around.is_used_later, around.exits_later) = (false, Vec::new());
        }
        let all = uses_in_turn(&self.owner.name, &mut block.stmts, &self.holders);
        let (last_whole, last_use) = (all.iter().rposition(|uses| uses.whole > 0), all.iter().rposition(Uses::any));
        let (mut insertions, mut index) = (Vec::new(), 0);
        while let Some(uses) = all.get(index) {
            let is_free = !around.is_used_later && last_whole.is_none_or(|last| last < index);
            let (rest, rest_uses) = (&mut block.stmts[index..], &all[index..]);
            if !uses.moves.is_empty() {
                if let Some(start) = is_free.then(|| self.end(rest, rest_uses, &around)).flatten() {
                    insertions.push((index, start));
                    break;
                }
                if let Some((length, start, end)) = self.put_back(rest, rest_uses, &around) {
                    insertions.extend([(index, start), (index + length, vec![end])]);
                    index += length;
                    continue;
                }
                let mut inner = around.clone();
                inner.is_used_later |= Some(index) != last_use;
                inner.is_aside |= last_whole.is_some_and(|last| last > index) || around.is_used_later;
                inner.exits_later.extend(all[index + 1..].iter().flat_map(|uses| &uses.exits));
                self.within(&mut block.stmts[index], inner);
            }
            if let Stmt::Local(local) = &block.stmts[index] {
                around.bind(&local.pat, uses);
            }
            index += 1;
        }
        for (index, statements) in insertions.into_iter().rev() {
            block.stmts.splice(index..index, statements);
        }
    }

    fn within(&mut self, statement: &mut Stmt, mut around: Around) {
        let this = &self.owner.name.clone();
        if let Stmt::Expr(expr, _) = statement {
            let (head, body) = match expr {
                Expr::ForLoop(found) => (Some(&mut *found.expr), Some(&mut found.body)),
                Expr::While(found) => (Some(&mut *found.cond), Some(&mut found.body)),
                Expr::Loop(found) => (None, Some(&mut found.body)),
                _ => (None, None),
            };
            if let Some(body) = body {
                around.is_field_lent |= head.is_some_and(|head| Uses::of(this, head).lends);
                return self.block(body, Around { is_used_later: true, is_aside: true, ..around });
            }
        }
        let Some(mut branches) = Branches::of(statement) else { return };
        if let Some(uses) = branches.head_uses(this).first() {
            branches.patterns.iter().for_each(|pattern| around.bind(pattern, uses));
        }
        let uses: Vec<_> = branches.bodies.iter_mut().map(|body| Body::uses(body, this)).collect();
        around.is_aside |= uses.len() > 1 && uses.iter().any(|uses| uses.whole > 0);
        for (body, _) in branches.bodies.into_iter().zip(uses).filter(|(_, uses)| !uses.moves.is_empty()) {
            self.block(body.block(), around.clone());
        }
    }

    /// Ends `self` before `rest`, which uses only its fields.
    fn end(&mut self, rest: &mut [Stmt], uses: &[Uses], around: &Around) -> Option<Vec<Stmt>> {
        let is_borrowed = uses.iter().flat_map(|uses| &uses.names).any(|name| around.borrowers.contains(name));
        if around.is_aside && (around.is_field_lent || is_borrowed) {
            return None;
        }
        // A type that may be left to its fallback at the end of a scope is, unless a field moves.
        let is_meant = (!around.is_aside).then(|| self.owner.choices.refuses(SCOPE_END));
        Some(self.open(rest, uses, is_meant, &around.exits_later).2)
    }

    /// Takes `self` apart from the start of `rest`, which may move a field, until that field is assigned to. Returns
    /// how many statements that is, and what to put before and after them.
    fn put_back(&mut self, rest: &mut [Stmt], uses: &[Uses], around: &Around) -> Option<(usize, Vec<Stmt>, Stmt)> {
        let mut moved = Vec::new();
        let mut length = None;
        for (index, (statement, uses)) in rest.iter().zip(uses).enumerate() {
            if uses.whole > 0 || uses.jumps || uses.returns || around.is_field_lent {
                break;
            }
            moved.extend(uses.moves.iter().filter_map(|found| found.path.first()).map(|field| (index, field)));
            let Stmt::Expr(Expr::Assign(assign), Some(_)) = statement else { continue };
            let assigned = field_path(&self.owner.name, &assign.left);
            let is_moved_by =
                |wanted| moved.iter().any(|&(by, field)| by <= wanted && assigned.iter().any(|path| path[0] == *field));
            if is_moved_by(length.unwrap_or(0)) {
                length = Some(index);
            }
        }
        let length = length? + 1;
        let (rest, uses) = (&mut rest[..length], &uses[..length]);
        let lends_on = |(statement, uses): (&Stmt, &Uses)| {
            matches!(statement, Stmt::Local(_)) && uses.lends && uses.moves.is_empty()
        };
        if rest.iter().zip(uses).any(lends_on) {
            return None;
        }
        // With no fallback and no exit, nothing can tell whether `self` was whole meanwhile.
        let is_harmless = uses.iter().all(|uses| uses.exits.is_empty()).then(|| {
            let has_fallback = self.owner.choices.has(quote!(AnyFallback));
            quote!(#has_fallback.not())
        });
        let (parts, choice, start) = self.open(rest, uses, is_harmless, &[]);
        Some((length, start, self.owner.close(&parts, choice.as_ref())))
    }

    /// Takes `self` apart for `statements` if they move a field, or if the choice `anyway` is `Yes`.
    fn open(
        &mut self,
        statements: &mut [Stmt],
        uses: &[Uses],
        anyway: Option<TokenStream>,
        exits_later: &[Exit],
    ) -> (Ident, Option<Ident>, Vec<Stmt>) {
        let parts = self.owner.variable();
        rename(&self.owner.name, &parts, statements);
        let Some(falls_back) = self.falls_back else {
            let start = vec![self.owner.open(&parts, None)];
            return (parts, None, start);
        };
        let moves: Vec<Move> = uses.iter().flat_map(|uses| &uses.moves).cloned().collect();
        let exits: Vec<Exit> = uses.iter().flat_map(|uses| &uses.exits).chain(exits_later).copied().collect();
        let (choice, moves) =
            (format_ident!("__opens{}", self.owner.count), self.owner.choices.moves(&self.owner.name, &moves));
        let (anyway, warnings) = (anyway.into_iter(), warn_at_exits(&quote!(#choice.and(#falls_back)), &exits));
        let start = vec![
            hidden(quote!(let #choice = #moves #(.or(#anyway))*; #warnings)),
            self.owner.open(&parts, Some(&choice)),
        ];
        (parts, Some(choice), start)
    }
}
