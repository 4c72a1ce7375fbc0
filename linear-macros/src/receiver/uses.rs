//! How a method uses `self`.

use super::patterns::Patterns;
use crate::base::syntax::{self, bare_name, is_punct, replace_idents};
use crate::base::walk::{Node, Visitor};
use proc_macro2::{Delimiter, Ident, TokenTree};
use quote::ToTokens;
use syn::{Expr, Stmt};

/// Counts the uses of `self` that are more than a field of it. Renames every use, if asked to.
pub struct Uses<'a> {
    pub this: &'a Ident,
    rename: Option<&'a Ident>,
    pub whole: usize,
    /// Of those, the ones that cannot drop it: receivers, borrows and patterns.
    pub lent: usize,
    fields: usize,
}

impl<'a> Uses<'a> {
    pub fn of(this: &'a Ident, node: Node) -> Self {
        let mut uses = Self { this, rename: None, whole: 0, lent: 0, fields: 0 };
        uses.visit(node);
        uses
    }

    pub fn any(this: &'a Ident, node: Node) -> bool {
        let uses = Self::of(this, node);
        uses.whole + uses.fields > 0
    }

    pub fn rename(this: &'a Ident, new: &'a Ident, node: Node) {
        Self { this, rename: Some(new), whole: 0, lent: 0, fields: 0 }.visit(node);
    }

    fn renamed(&self, old: &Ident) -> Option<Ident> {
        self.rename.map(|new| Ident::new(&new.to_string(), new.span().located_at(old.span())))
    }

    fn expr(&mut self, expr: &mut Expr) {
        if let Expr::MethodCall(syn::ExprMethodCall { receiver: lent, .. })
        | Expr::Reference(syn::ExprReference { expr: lent, .. })
        | Expr::Match(syn::ExprMatch { expr: lent, .. }) = expr
        {
            self.lent += usize::from(bare_name(lent) == Some(self.this));
        }
        match expr {
            Expr::Field(field) if bare_name(&field.base) == Some(self.this) => {
                let whole = self.whole;
                self.expr(&mut field.base);
                (self.whole, self.fields) = (whole, self.fields + 1);
            }
            Expr::Path(path) if path.qself.is_none() && path.path.is_ident(self.this) => {
                self.whole += 1;
                let name = &mut path.path.segments[0].ident;
                *name = self.renamed(name).unwrap_or_else(|| name.clone());
            }
            _ => Node::Expr(expr).walk(self),
        }
    }

    fn macro_call(&mut self, call: &mut syn::Macro) {
        let captured = format!("{{{}", self.this);
        syntax::each_leaf(call.tokens.clone(), &mut |token| {
            let text = if let TokenTree::Literal(literal) = token { literal.to_string() } else { return };
            self.whole +=
                usize::from(text.contains(&format!("{captured}}}")) || text.contains(&format!("{captured}:")));
        });
        let renamed = replace_idents(call.tokens.clone(), &mut |ident, rest| {
            match rest {
                _ if ident != self.this => return None,
                [colon, ..] if is_punct(colon, ':') => return None,
                [dot, _, TokenTree::Group(call), ..]
                    if is_punct(dot, '.') && call.delimiter() == Delimiter::Parenthesis =>
                {
                    self.whole += 1
                }
                [dot, _, a, b, ..] if is_punct(dot, '.') && is_punct(a, ':') && is_punct(b, ':') => self.whole += 1,
                [dot, TokenTree::Ident(_) | TokenTree::Literal(_), ..] if is_punct(dot, '.') => self.fields += 1,
                _ => self.whole += 1,
            }
            self.renamed(ident).map(ToTokens::into_token_stream)
        });
        if self.rename.is_some() {
            call.tokens = renamed;
        }
    }
}

impl Visitor for Uses<'_> {
    fn visit(&mut self, node: Node) {
        if let Node::Stmt(Stmt::Local(syn::Local { pat, init: Some(init), .. })) = &node {
            self.lent += usize::from(Patterns::opens(pat) && bare_name(&init.expr) == Some(self.this));
        }
        match node {
            Node::Expr(expr) => self.expr(expr),
            Node::Macro(call) => self.macro_call(call),
            other => other.walk(self),
        }
    }
}
