//! Patterns on `self`, which become patterns on its twin.

use super::dismantled;
use super::uses::Uses;
use crate::base::syntax::{self, bare_name, each, expression, peel};
use crate::base::walk::{Node, Visitor};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::quote;
use syn::{Block, Expr, Pat, Stmt, parse_quote};

/// Turns patterns on `self` into patterns on its twin.
pub struct Patterns<'a> {
    pub this: &'a Ident,
    pub type_name: &'a Ident,
    pub private: &'a TokenStream,
    /// A later statement still uses `self`, so a pattern here only looks at it.
    pub used_later: bool,
}

impl Patterns<'_> {
    fn is_this(&self, expr: &Expr) -> bool {
        let expr = match peel(expr) {
            Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Deref(_)) => &unary.expr,
            other => other,
        };
        bare_name(expr) == Some(self.this)
    }

    fn dismantle(&self, expr: &mut Expr) {
        let value = if matches!(expr, Expr::Path(_)) { quote!(#expr) } else { quote!((#expr)) };
        let call = dismantled(&value, crate::base::spans::at(expr).0, self.private);
        *expr = expression(call);
    }

    /// The twin's path for the type's or a variant's.
    fn twin(&self, path: &syn::Path) -> syn::Path {
        let (private, last) = (self.private, path.segments.last().map(|last| &last.ident));
        let variant = last.filter(|last| {
            *last != "Self" && (*last != self.type_name || path.segments.len() > 1 && self.names_the_type(path, 1))
        });
        let variant = variant.map(|variant| quote!(::#variant));
        let span = Span::call_site().located_at(syntax::path_start(path));
        let alias = Ident::new("PartsOf", span);
        let mut twin: syn::Path = parse_quote!(#private::#alias::<Self, _> #variant);
        if let Some(first) = twin.segments.get_mut(0) {
            first.ident.set_span(first.ident.span().located_at(span));
        }
        twin
    }

    fn names_the_type(&self, path: &syn::Path, back: usize) -> bool {
        let name = syntax::segment(path, back);
        name == "Self" || *self.type_name == name
    }

    /// Whether the pattern has a constructor at its top, and so is more than a name for `self`.
    pub fn opens(pattern: &Pat) -> bool {
        match pattern {
            Pat::Struct(_) | Pat::TupleStruct(_) | Pat::Path(_) => true,
            Pat::Ident(name) => Self::is_unit(name),
            Pat::Or(or) => each(&or.cases).any(Self::opens),
            Pat::Paren(syn::PatParen { pat, .. }) | Pat::Guard(syn::PatGuard { pat, .. }) => Self::opens(pat),
            _ => false,
        }
    }

    fn is_unit(name: &syn::PatIdent) -> bool {
        name.subpat.is_none() && syntax::is_capitalised(&name.ident.to_string())
    }

    fn retarget(&self, pattern: &mut Pat) {
        let (twin, fields) = match &mut *pattern {
            Pat::Or(or) => return (0..or.cases.len()).for_each(|index| self.retarget(&mut or.cases[index])),
            Pat::Paren(syn::PatParen { pat, .. }) | Pat::Guard(syn::PatGuard { pat, .. }) => return self.retarget(pat),
            Pat::Struct(found) => return found.path = self.twin(&found.path),
            Pat::TupleStruct(found) if !self.names_the_type(&found.path, 0) || self.names_the_type(&found.path, 1) => {
                return found.path = self.twin(&found.path);
            }
            // An alias cannot name a tuple struct's constructor, so its fields go by number.
            Pat::TupleStruct(found) => match numbered(&found.elems) {
                Some(fields) => (self.twin(&found.path), fields),
                None => {
                    return found.path = Ident::new(
                        &format!("{}Parts", syntax::unraw(self.type_name)),
                        syntax::path_start(&found.path),
                    )
                    .into();
                }
            },
            Pat::Path(found) => (self.twin(&found.path), TokenStream::new()),
            Pat::Ident(name) if Self::is_unit(name) => (self.twin(&name.ident.clone().into()), TokenStream::new()),
            _ => return,
        };
        let mut braces = proc_macro2::Group::new(Delimiter::Brace, fields);
        braces.set_span(Span::call_site().located_at(crate::base::spans::pattern_at(pattern).1));
        *pattern = parse_quote!(#twin #braces);
    }

    fn arms(&mut self, found: &mut syn::ExprMatch) {
        self.dismantle(&mut found.expr);
        let again = Ident::new("__self", Span::call_site());
        for arm in &mut found.arms {
            self.retarget(&mut arm.pat);
            let (pattern, body) = (
                match &mut arm.pat {
                    Pat::Guard(guarded) => &mut *guarded.pat,
                    other => other,
                },
                &mut arm.body,
            );
            // An arm that takes the value whole, by a name or as `self`, gets it put together again.
            let (name, mutability) = match pattern {
                Pat::Ident(name) if name.subpat.is_none() && name.by_ref.is_none() => {
                    (name.ident.clone(), name.mutability.take())
                }
                _ if Uses::any(self.this, Node::Expr(body)) => {
                    Uses::rename(self.this, &again, Node::Expr(body));
                    *pattern = parse_quote!(#again @ (#pattern));
                    (again.clone(), Some(Default::default()))
                }
                _ => continue,
            };
            let private = self.private;
            **body = expression(
                quote!({ #[allow(unused_mut)] let #mutability #name = #private::assemble::<Self, _>(#name); #body }),
            );
        }
    }
}

/// `0: a, 1: b, ..`, unless fields follow the `..`.
fn numbered(elements: &syn::punctuated::Punctuated<Pat, syn::Token![,]>) -> Option<TokenStream> {
    let count = each(elements).position(|element| matches!(element, Pat::Rest(_))).unwrap_or(elements.len());
    let (numbers, fields, rest) = ((0..count).map(syn::Index::from), each(elements).take(count), elements.get(count));
    (count + 1 >= elements.len()).then(|| quote!(#(#numbers: #fields,)* #rest))
}

impl Visitor for Patterns<'_> {
    fn visit(&mut self, node: Node) {
        match node {
            Node::Block(block) => self.block(block),
            Node::Expr(expr) => self.expr(expr),
            other => other.walk(self),
        }
    }
}

impl Patterns<'_> {
    fn block(&mut self, block: &mut Block) {
        let (this, outer) = (self.this, self.used_later);
        let last_use = block.stmts.iter_mut().rposition(|statement| Uses::any(this, Node::Stmt(statement)));
        // What follows a block that ends by leaving is not on its path.
        let leaves = matches!(block.stmts.last(), Some(Stmt::Expr(Expr::Return(_), _)));
        for (index, statement) in block.stmts.iter_mut().enumerate().take(last_use.map_or(0, |last| last + 1)) {
            self.used_later = (outer && !leaves) || Some(index) != last_use;
            Node::Stmt(statement).walk(self);
            if let Stmt::Local(local) = statement {
                self.local(local);
            }
        }
        self.used_later = outer;
    }

    fn local(&self, local: &mut syn::Local) {
        let Some(init) = local.init.as_mut().filter(|init| self.is_this(&init.expr) && Self::opens(&local.pat)) else {
            return;
        };
        let is_kept = init.diverge.as_mut().is_some_and(|(_, otherwise)| Uses::any(self.this, Node::Expr(otherwise)));
        if !self.used_later && !is_kept {
            self.dismantle(&mut init.expr);
            self.retarget(&mut local.pat);
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        let (this, outer) = (self.this, self.used_later);
        self.used_later &= !matches!(expr, Expr::Return(_));
        match expr {
            Expr::Match(found)
                if !self.used_later
                    && self.is_this(&found.expr)
                    && found.arms.iter().any(|arm| Self::opens(&arm.pat)) =>
            {
                let has_guard = |arm: &mut syn::Arm| Uses::any(this, Node::Pat(&mut arm.pat));
                if !found.arms.iter_mut().any(has_guard) {
                    self.arms(found);
                }
            }
            Expr::If(found) => {
                let is_kept = Uses::any(this, Node::Block(&mut found.then_branch))
                    || found.else_branch.as_mut().is_some_and(|(_, other)| Uses::any(this, Node::Expr(other)));
                match &mut *found.cond {
                    Expr::Let(test)
                        if !is_kept && !self.used_later && self.is_this(&test.expr) && Self::opens(&test.pat) =>
                    {
                        self.dismantle(&mut test.expr);
                        self.retarget(&mut test.pat);
                    }
                    _ => {}
                }
            }
            // `Self { a, ..self }`, as a builder writes it.
            Expr::Struct(literal)
                if literal.rest.as_ref().is_some_and(|base| self.is_this(base)) && !self.used_later =>
            {
                literal.path = self.twin(&literal.path);
                literal.rest.iter_mut().for_each(|base| self.dismantle(base));
                let private = self.private;
                *expr = expression(quote!(#private::assemble::<Self, _>(#expr)));
            }
            _ => {}
        }
        Node::Expr(expr).walk(self);
        self.used_later = outer;
    }
}
