//! Walks the syntax of a body, and lets a visitor change it.
//!
//! Each impl of syn's `VisitMut` compiles a copy of the whole walk, so all visitors share this one.

use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Macro, Pat, Stmt};

/// What a visitor is shown. Types, paths, attributes and the insides of items are left out.
pub enum Node<'a> {
    Block(&'a mut Block),
    Stmt(&'a mut Stmt),
    Expr(&'a mut Expr),
    Pat(&'a mut Pat),
    Macro(&'a mut Macro),
}

pub trait Visitor {
    fn visit(&mut self, node: Node);
}

impl Node<'_> {
    /// Shows `visitor` the children of this node.
    pub fn walk(self, visitor: &mut dyn Visitor) {
        let walk = &mut Walk(visitor);
        match self {
            Self::Block(block) => visit_mut::visit_block_mut(walk, block),
            Self::Stmt(statement) => visit_mut::visit_stmt_mut(walk, statement),
            Self::Expr(expr) => visit_mut::visit_expr_mut(walk, expr),
            Self::Pat(pattern) => visit_mut::visit_pat_mut(walk, pattern),
            Self::Macro(_) => {}
        }
    }
}

struct Walk<'a>(&'a mut dyn Visitor);

impl VisitMut for Walk<'_> {
    fn visit_block_mut(&mut self, block: &mut Block) {
        self.0.visit(Node::Block(block));
    }
    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        self.0.visit(Node::Stmt(statement));
    }
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.0.visit(Node::Expr(expr));
    }
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        self.0.visit(Node::Pat(pattern));
    }
    fn visit_macro_mut(&mut self, call: &mut Macro) {
        self.0.visit(Node::Macro(call));
    }

    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        // A local macro can name the body's variables.
        if let syn::Item::Macro(definition) = item {
            self.visit_macro_mut(&mut definition.mac);
        }
    }
    fn visit_type_mut(&mut self, _: &mut syn::Type) {}
    fn visit_path_mut(&mut self, _: &mut syn::Path) {}
    fn visit_lit_mut(&mut self, _: &mut syn::Lit) {}
    fn visit_attributes_mut(&mut self, _: &mut Vec<syn::Attribute>) {}
    fn visit_bound_lifetimes_mut(&mut self, _: &mut syn::BoundLifetimes) {}
    fn visit_angle_bracketed_generic_arguments_mut(&mut self, _: &mut syn::AngleBracketedGenericArguments) {}
}
