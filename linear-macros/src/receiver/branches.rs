//! The paths through one statement.

use super::owner::as_block;
use super::uses::Uses;
use proc_macro2::Ident;
use syn::{Block, Expr, Pat, Stmt};

/// Whether no path goes on from the end of the statements.
pub fn leaves(statements: &[Stmt]) -> bool {
    matches!(statements.last(), Some(Stmt::Expr(Expr::Return(_), _)))
}

/// The blocks of which an `if`, `match` or block runs one, and what it evaluates first.
pub struct Branches<'a> {
    pub heads: Vec<&'a mut Expr>,
    /// The patterns that bind from those.
    pub patterns: Vec<&'a mut Pat>,
    pub bodies: Vec<Body<'a>>,
    /// Some path runs none of them.
    pub may_skip: bool,
}

pub enum Body<'a> {
    Block(&'a mut Block),
    Expr(&'a mut Expr),
}

impl<'a> Body<'a> {
    pub fn uses(&mut self, this: &Ident) -> Uses {
        match self {
            Self::Block(block) => Uses::of(this, *block),
            Self::Expr(expr) => Uses::of(this, *expr),
        }
    }

    pub fn leaves(&self) -> bool {
        match self {
            Self::Block(block) => leaves(&block.stmts),
            Self::Expr(Expr::Block(found)) => leaves(&found.block.stmts),
            Self::Expr(expr) => matches!(expr, Expr::Return(_)),
        }
    }

    pub fn block(self) -> &'a mut Block {
        match self {
            Self::Block(block) => block,
            Self::Expr(expr) => as_block(expr),
        }
    }
}

impl<'a> Branches<'a> {
    pub fn of(statement: &'a mut Stmt) -> Option<Self> {
        let mut branches = Self { heads: Vec::new(), patterns: Vec::new(), bodies: Vec::new(), may_skip: false };
        let expr = match statement {
            Stmt::Local(syn::Local { pat, init: Some(init), .. }) => match &mut init.diverge {
                Some((_, otherwise)) => {
                    let bodies = vec![Body::Expr(otherwise)];
                    return Some(Self { heads: vec![&mut init.expr], patterns: vec![pat], bodies, may_skip: true });
                }
                None => &mut *init.expr,
            },
            Stmt::Expr(Expr::Return(syn::ExprReturn { expr: Some(expr), .. }), _) => expr,
            Stmt::Expr(expr, _) => expr,
            _ => return None,
        };
        match expr {
            Expr::If(found) => {
                match &mut *found.cond {
                    Expr::Let(test) => {
                        branches.heads.push(&mut test.expr);
                        branches.patterns.push(&mut test.pat);
                    }
                    condition => branches.heads.push(condition),
                }
                branches.bodies.push(Body::Block(&mut found.then_branch));
                branches.may_skip = found.else_branch.is_none();
                branches.bodies.extend(found.else_branch.as_mut().map(|(_, other)| Body::Expr(other)));
            }
            Expr::Match(found) => {
                branches.heads.push(&mut found.expr);
                for arm in &mut found.arms {
                    branches.patterns.push(match &mut arm.pat {
                        Pat::Guard(guarded) => {
                            branches.heads.push(&mut guarded.guard);
                            &mut guarded.pat
                        }
                        pattern => pattern,
                    });
                    branches.bodies.push(Body::Expr(&mut arm.body));
                }
            }
            Expr::Block(syn::ExprBlock { block, label: None, .. }) | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => {
                branches.bodies.push(Body::Block(block));
            }
            _ => return None,
        }
        Some(branches)
    }

    pub fn head_uses(&mut self, this: &Ident) -> Vec<Uses> {
        self.heads.iter_mut().map(|head| Uses::of(this, *head)).collect()
    }
}
