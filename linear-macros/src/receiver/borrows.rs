//! Which uses of a field are proved not to move it, as the field is used again.

use super::uses::{Move, Uses};
use crate::base::syntax::{idents, peel};
use crate::known::macros::{self, Macro};
use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Stmt};

/// The uses in each statement, without the moves that a later statement shows to be borrows or copies. A statement
/// keeps them if a borrow could outlast it in one of the `holders`, as `self` cannot be moved after that.
pub fn uses_in_turn(this: &Ident, statements: &mut [Stmt], holders: &[Ident]) -> Vec<Uses> {
    let mut all: Vec<_> = statements.iter_mut().map(|statement| Uses::of(this, statement)).collect();
    let mut used_later: Vec<Move> = Vec::new();
    for (statement, uses) in statements.iter_mut().zip(&mut all).rev() {
        used_later.retain(|later| {
            !uses.assigned.iter().any(|field| field.as_ref().is_none_or(|field| *field == later.path[0]))
        });
        let own = uses.moves.clone();
        if !used_later.is_empty()
            && !uses.may_keep_a_borrow(matches!(statement, Stmt::Local(_)), holders)
            && goes_on(statement)
        {
            let overlaps = |found: &Move, later: &Move| found.path.iter().zip(&later.path).all(|(a, b)| a == b);
            uses.moves.retain(|found| found.path.is_empty() || !used_later.iter().any(|later| overlaps(found, later)));
        }
        for found in own.into_iter().filter(|found| !found.path.is_empty() && uses.assigned.is_empty()) {
            used_later.extend(Some(found).filter(|found| used_later.iter().all(|later| later.path != found.path)));
        }
    }
    all
}

/// Whether each branch in the statement surely leads on to the next statement, so that a move in it would be seen there.
fn goes_on(statement: &mut Stmt) -> bool {
    struct Ends(bool);
    impl Ends {
        fn check(&mut self, last: &Expr) {
            self.0 &= match peel(last) {
                Expr::Macro(call) => matches!(macros::lookup(&call.mac.path), Some(Macro::Format | Macro::Log)),
                other => !matches!(other, Expr::Call(_) | Expr::MethodCall(_) | Expr::Await(_) | Expr::Loop(_)),
            };
        }
    }
    impl VisitMut for Ends {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            self.0 &= !matches!(expr, Expr::Return(_) | Expr::Break(_) | Expr::Continue(_));
            if let Expr::Match(found) = expr {
                found.arms.iter().for_each(|arm| self.check(&arm.body));
            }
            visit_mut::visit_expr_mut(self, expr);
        }

        fn visit_block_mut(&mut self, block: &mut Block) {
            match block.stmts.last() {
                Some(Stmt::Expr(last, _)) => self.check(last),
                Some(Stmt::Macro(last)) => {
                    self.check(&Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac: last.mac.clone() }))
                }
                _ => {}
            }
            visit_mut::visit_block_mut(self, block);
        }
    }
    let mut ends = Ends(true);
    ends.visit_stmt_mut(statement);
    ends.0
}

/// The names that a body may declare, in any of which a borrow could be kept.
pub fn locals(body: &mut Block) -> Vec<Ident> {
    struct Locals(Vec<Ident>);
    impl VisitMut for Locals {
        fn visit_pat_ident_mut(&mut self, name: &mut syn::PatIdent) {
            self.0.push(name.ident.clone());
            visit_mut::visit_pat_ident_mut(self, name);
        }

        fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
            if macros::lookup(&call.path).is_none() {
                self.0.extend(idents(call.tokens.clone()));
            }
        }
    }
    let mut locals = Locals(Vec::new());
    locals.visit_block_mut(body);
    locals.0
}
