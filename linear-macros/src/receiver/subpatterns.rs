//! Takes apart whatever a pattern for a declared type matches, if that turns out to be the value and no reference.
//!
//! Syntax cannot tell which it is, and the two need different patterns. So the user's pattern only tests the value and
//! binds all of it. Its names are then bound by one of two copies, of which rustc chooses one and skips the other:
//!
//! ```text
//! Some(Ticket { id }) => {            Some(whole @ Ticket { id: _ }) => {
//!                                         let (id,) = if whole is a Ticket {
//!                                             match whole.dismantle() { TicketParts { id } => (id,) }
//!                                         } else {
//!                                             match whole { Ticket { id } => (id,) }
//!                                         };
//! ```

use super::choices::Choices;
use super::owner::{Owner, as_block, declarations, hidden};
use super::uses::Uses;
use crate::base::protocol::kinds::FORGET;
use crate::base::spans::{located, pattern_at};
use crate::base::syntax::{expression, is_binding, unraw};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Pat, PatIdent, Path, Stmt, parse_quote};

/// The types that a function's patterns take apart, each with `_` for its arguments.
#[derive(Clone, Copy)]
pub struct Declared<'a>(pub &'a [Path]);

impl<'a> Declared<'a> {
    /// The type whose constructor is at the top of the pattern.
    fn type_of(self, pattern: &Pat) -> Option<&'a Path> {
        let names = |path: &Path| path.segments.iter().map(|segment| unraw(&segment.ident)).collect::<Vec<_>>();
        let written = match pattern {
            Pat::Struct(syn::PatStruct { path, .. })
            | Pat::TupleStruct(syn::PatTupleStruct { path, .. })
            | Pat::Path(syn::PatPath { path, .. }) => names(path),
            Pat::Ident(name) if !is_binding(name) => vec![unraw(&name.ident)],
            Pat::Paren(inner) => return self.type_of(&inner.pat),
            Pat::Or(or) => {
                return or.cases.iter().map(|case| self.type_of(case)).reduce(|first, next| next.and(first))?;
            }
            _ => return None,
        };
        let is_variant = |name: &String| name.len() == 1 || name.chars().any(char::is_lowercase);
        self.0.iter().find(|ty| match written.strip_prefix(&names(ty)[..]) {
            Some([]) => true,
            Some([name]) => is_variant(name) || !matches!(pattern, Pat::Path(_)),
            _ => false,
        })
    }

    /// Whether one of the types is anywhere in the pattern.
    pub fn is_in(self, pattern: &mut Pat) -> bool {
        let mut is_found = false;
        each_pattern(pattern, &mut |part| is_found |= self.type_of(part).is_some());
        is_found
    }
}

/// Calls `visit` on the pattern and all that are in it, inner ones first.
fn each_pattern(pattern: &mut Pat, visit: &mut dyn FnMut(&mut Pat)) {
    struct Each<'a>(&'a mut dyn FnMut(&mut Pat));
    impl VisitMut for Each<'_> {
        fn visit_pat_mut(&mut self, pattern: &mut Pat) {
            visit_mut::visit_pat_mut(self, pattern);
            self.0(pattern);
        }

        fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    }
    Each(visit).visit_pat_mut(pattern);
}

/// The names that the pattern binds, each once.
pub fn bindings(pattern: &mut Pat) -> Vec<PatIdent> {
    let mut names: Vec<PatIdent> = Vec::new();
    each_pattern(pattern, &mut |part| match part {
        Pat::Ident(name) if is_binding(name) && names.iter().all(|known| known.ident != name.ident) => {
            names.push(PatIdent { subpat: None, attrs: Vec::new(), ..name.clone() });
        }
        _ => {}
    });
    names
}

/// Makes the pattern test what it did, and bind nothing.
fn unbind(pattern: &mut Pat) {
    each_pattern(pattern, &mut |part| match part {
        Pat::Ident(name) if is_binding(name) => *part = name.subpat.take().map_or(parse_quote!(_), |(_, inner)| *inner),
        Pat::Struct(found) => found.fields.iter_mut().for_each(|field| field.colon_token = Some(Default::default())),
        _ => {}
    });
}

/// Whether the pattern means the same for a reference as for a value, but for the types of its names.
fn is_plain(pattern: &mut Pat) -> bool {
    let mut is_plain = true;
    each_pattern(pattern, &mut |part| {
        is_plain &= !matches!(part, Pat::Reference(_) | Pat::Macro(_) | Pat::Ident(PatIdent { by_ref: Some(_), .. }));
    });
    is_plain
}

/// Where a pattern stands.
#[derive(Clone, Copy)]
pub struct Site {
    /// The kind of drop that the code it leads to ends in, or none if that panics.
    pub ending: Option<u8>,
    /// What it does not bind is dropped at once, as it is of a temporary in a `let`.
    pub is_brief: bool,
}

pub struct Opener<'a> {
    declared: Declared<'a>,
    choices: &'a Choices,
    count: usize,
}

/// What follows a rewritten pattern.
#[derive(Default)]
struct Sequel {
    /// The variables that keep what the pattern does not bind. They have no declaration yet.
    holders: Vec<Ident>,
    statements: Vec<Stmt>,
}

impl<'a> Opener<'a> {
    pub fn new(declared: Declared<'a>, choices: &'a Choices) -> Self {
        Self { declared, choices, count: 0 }
    }

    pub fn has_opened(&self) -> bool {
        self.count > 0
    }

    /// Rewrites the pattern. Returns variables to declare where its value would be dropped, and statements to follow it.
    pub fn open(&mut self, pattern: &mut Pat, site: Site) -> (Vec<Ident>, Vec<Stmt>) {
        let mut sequel = Sequel::default();
        match pattern {
            Pat::Guard(guarded) => self.within(&mut guarded.pat, Some(&mut guarded.guard), site, &mut sequel),
            _ => self.within(pattern, None, site, &mut sequel),
        }
        (sequel.holders, sequel.statements)
    }

    fn within(&mut self, pattern: &mut Pat, mut guard: Option<&mut syn::Expr>, site: Site, sequel: &mut Sequel) {
        if let Some(ty) = self.declared.type_of(pattern) {
            // A guard runs before the value may be moved.
            let mut is_needed =
                |name: &PatIdent| guard.as_mut().is_some_and(|guard| Uses::of(&name.ident, *guard).any());
            if is_plain(pattern) && !bindings(pattern).iter().any(&mut is_needed) {
                self.split(pattern, ty, site, sequel);
            }
            return;
        }
        let parts: Vec<&mut Pat> = match pattern {
            Pat::Tuple(syn::PatTuple { elems, .. })
            | Pat::TupleStruct(syn::PatTupleStruct { elems, .. })
            | Pat::Slice(syn::PatSlice { elems, .. }) => elems.iter_mut().collect(),
            Pat::Struct(found) => found.fields.iter_mut().map(|field| &mut *field.pat).collect(),
            Pat::Paren(syn::PatParen { pat, .. }) | Pat::Type(syn::PatType { pat, .. }) => vec![pat],
            _ => Vec::new(),
        };
        parts.into_iter().for_each(|part| self.within(part, guard.as_deref_mut(), site, sequel));
    }

    /// A variable that the checker's messages do not name, so that they blame the pattern.
    fn variable(&mut self, pattern: &Pat) -> Ident {
        self.count += 1;
        format_ident!("__parts0{}_", self.count, span = located(pattern_at(pattern).0))
    }

    /// The choice of whether to take `whole` apart. If it may be dropped here and no field is moved, it falls back.
    fn choice(&self, whole: &Ident, real: &Pat, names: &[PatIdent], site: Site) -> TokenStream {
        let choices = self.choices;
        let moves = choices.any(names.iter().map(|name| choices.is_moved(whole, real, &name.ident)));
        let (is_linear, refuses) =
            (choices.value_refuses(whole, FORGET), site.ending.map(|kind| choices.value_refuses(whole, kind)));
        let refuses = refuses.into_iter();
        quote!(#is_linear.and(#moves) #(.or(#refuses))*)
    }

    fn split(&mut self, pattern: &mut Pat, ty: &Path, site: Site, sequel: &mut Sequel) {
        let Some(last) = ty.segments.last() else { return };
        let [whole, parts, kept] = [(); 3].map(|()| self.variable(pattern));
        let (opens, private) = (format_ident!("__opens0{}", self.count), &self.choices.private);
        let (names, mut real) = (bindings(pattern), pattern.clone());
        each_pattern(&mut real, &mut |part| {
            if let Pat::Ident(name) = part {
                name.mutability = None;
            }
        });
        unbind(pattern);
        *pattern = match &pattern {
            Pat::Or(_) => parse_quote!(#whole @ (#pattern)),
            _ => parse_quote!(#whole @ #pattern),
        };
        let mut twin = real.clone();
        let mut inner = Sequel { holders: vec![parts.clone(), kept.clone()], ..Sequel::default() };
        Owner::new(whole.clone(), ty.to_token_stream(), last.ident.clone(), self.choices).retarget(&mut twin);
        self.within(&mut twin, None, Site { is_brief: false, ..site }, &mut inner);
        let Sequel { holders, statements } = inner;
        let choice = self.choice(&whole, &real, &names, site);
        sequel.statements.push(hidden(quote!(let #opens = #choice;)));
        let values: Vec<_> = names.iter().map(|name| &name.ident).collect();
        // With nothing to bind, only the checker needs the copies. The pattern may then be a constant, which a twin lacks.
        let unused = (names.is_empty() && statements.is_empty()).then(|| quote!(#[cfg(any())]));
        let copy = |value: &Ident, pattern: &Pat, choice: TokenStream| -> syn::ExprMatch {
            let bound = unused.is_none().then(|| quote!(#choice.give((#(#values,)*))));
            parse_quote!(#unused match #value {
                #pattern => { #bound }
                #[allow(unreachable_patterns)]
                _ => ::core::unreachable!(),
            })
        };
        let (mut opened, matched) = (copy(&parts, &twin, quote!(#opens)), copy(&kept, &real, quote!(#opens.not())));
        as_block(&mut opened.arms[0].body).stmts.splice(0..0, statements);
        let dismantle = quote!({ #[allow(unused_imports)] use #private::NoParts as _; <#ty>::dismantle });
        let own = if site.is_brief { declarations(holders.clone(), false) } else { Vec::new() };
        let end = unused.map(|_| quote!(;));
        let value = expression(quote!({
            #(#own)*
            if #opens.holds() {
                #opens.gate();
                #parts = #opens.keep(#opens.convert(#whole, #dismantle, |__whole| __whole));
                #opened #end
            } else {
                #opens.not().gate();
                #kept = #opens.not().keep(#whole);
                #matched #end
            }
        }));
        sequel.statements.push(parse_quote!(#[allow(unreachable_code)] let (#(#names,)*) = #value;));
        sequel.holders.extend(holders.into_iter().filter(|_| !site.is_brief));
    }
}
