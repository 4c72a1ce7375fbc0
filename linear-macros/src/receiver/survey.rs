//! Finds whether a function has a pattern for a declared type, and which variables are matched against one.

use super::subpatterns::Declared;
use super::uses::{Node, Uses};
use crate::base::syntax::{bare_name, idents, is_parts, peel};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Item, Member, Pat};

/// A variable, or one field of the parts of `self`.
#[derive(Clone, PartialEq)]
pub struct Place(pub Ident, Option<Member>);

impl Place {
    pub fn of(expr: &Expr) -> Option<Self> {
        match peel(expr) {
            Expr::Field(field) => {
                let parts = bare_name(&field.base).filter(|name| is_parts(name))?;
                Some(Self(parts.clone(), Some(field.member.clone())))
            }
            other => Some(Self(bare_name(other)?.clone(), None)),
        }
    }

    /// How often the node may use it.
    pub fn uses_in(&self, node: &mut (impl Node + ?Sized)) -> usize {
        let uses = Uses::of(&self.0, node);
        let is_ours = |field: &&Option<Member>| self.1.is_none() || field.is_none() || **field == self.1;
        uses.whole + uses.fields.iter().filter(is_ours).count()
    }
}

/// A first look at the function, which for most is the last.
pub struct Survey<'a> {
    pub declared: Declared<'a>,
    pub has_patterns: bool,
    /// The places that are matched against such patterns.
    pub matched: Vec<Place>,
    /// The names that the body's own items may hide, or use unseen.
    pub hidden: Vec<Ident>,
    pub has_glob: bool,
}

impl Survey<'_> {
    fn note(&mut self, scrutinee: &Expr, pattern: &mut Pat) {
        let place = Place::of(scrutinee).filter(|place| !self.matched.contains(place));
        self.matched.extend(place.filter(|_| self.declared.is_in(pattern)));
    }
}

impl VisitMut for Survey<'_> {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        self.has_patterns |= self.declared.is_in(pattern);
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter().for_each(|init| self.note(&init.expr, &mut local.pat));
        visit_mut::visit_local_mut(self, local);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Let(found) => self.note(&found.expr, &mut found.pat),
            Expr::Match(found) => found.arms.iter_mut().for_each(|arm| self.note(&found.expr, &mut arm.pat)),
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        match item {
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Type(syn::ItemType { ident, .. }) => self.hidden.push(ident.clone()),
            Item::Macro(_) | Item::Use(_) => {
                self.hidden.append(&mut idents(item.to_token_stream()));
                self.has_glob |= matches!(item, Item::Use(_)) && item.to_token_stream().to_string().contains('*');
            }
            _ => {}
        }
    }
}
