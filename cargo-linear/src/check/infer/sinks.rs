//! Finds the calls that take a writer by value, write to it and drop it.
//!
//! To the checker, a value that is passed on is consumed, and a generic callee has no linear type in it. But a
//! function that takes any `Write` takes a `&mut` just as well. So the call is given one, and the checker sees the drop.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::Expr;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

use super::facts::Facts;
use super::hint::{Hint, HintKind};
use super::uses;
use crate::check::source::{Function, Items, Passing, walk};

/// Those of other crates, by crate and name. The writer is the first argument.
const FOREIGN: &[(&str, &str)] =
    &[("serde_json", "to_writer"), ("serde_json", "to_writer_pretty"), ("bincode", "serialize_into")];

/// For each name, the parameters that every function of that name in the crate only writes to.
pub struct Sinks<'a>(HashMap<&'a str, BTreeSet<usize>>);

impl<'a> Sinks<'a> {
    /// `facts` must have the crate's helpers.
    pub fn of(files: &[&'a Items], facts: &Facts) -> Self {
        let mut all: HashMap<&str, BTreeSet<usize>> = HashMap::new();
        for function in files.iter().flat_map(|items| &items.functions) {
            let own: BTreeSet<_> =
                (0..function.parameters.len()).filter(|&index| sinks(function, index, facts)).collect();
            all.entry(&function.name).and_modify(|all| all.retain(|index| own.contains(index))).or_insert(own);
        }
        all.retain(|_, parameters| !parameters.is_empty());
        Self(all)
    }

    pub fn calls_in(&self, function: &Function, items: &Items) -> Vec<Hint> {
        let mut finder = Finder { sinks: self, items, hints: Vec::new() };
        let is_sink = |name: &String| self.0.contains_key(name.as_str()) || FOREIGN.iter().any(|(_, own)| own == name);
        if function.calls.iter().any(is_sink) {
            function.parse().inspect(|body| finder.visit_block(body));
        }
        finder.hints
    }
}

/// Whether the parameter is any writer, and the body neither moves it nor has anything flushed.
fn sinks(function: &Function, index: usize, facts: &Facts) -> bool {
    let ((Some(name), Passing::AnyWriter), Some(body)) = (&function.parameters[index], &function.body) else {
        return false;
    };
    let is_name = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == name);
    let (mut mentions, mut borrows) = (0, 0);
    walk(body.stream(), &mut |rest| match rest {
        [first, rest @ ..] if is_name(first) => {
            mentions += 1;
            borrows += i32::from(rest.get(1).is_some_and(|method| method.to_string().starts_with("write")));
        }
        [TokenTree::Ident(word), next, ..] if word == "mut" && is_name(next) => borrows += 1,
        [TokenTree::Ident(word), _, TokenTree::Group(input), ..] if word == "write" || word == "writeln" => {
            borrows += i32::from(input.stream().into_iter().next().is_some_and(|first| is_name(&first)));
        }
        _ => {}
    });
    mentions == borrows && !function.calls.iter().any(|name| name == "flush" || facts.helpers.contains_key(name))
}

struct Finder<'a> {
    sinks: &'a Sinks<'a>,
    items: &'a Items,
    hints: Vec<Hint>,
}

impl Finder<'_> {
    fn mark<'e>(&mut self, writers: impl Iterator<Item = &'e Expr>) {
        for writer in writers.filter(|writer| !matches!(writer, Expr::Reference(_))) {
            self.hints.push(HintKind::Dropped { is_place: uses::is_place(writer) }.at(&writer.span().byte_range()));
        }
    }

    /// The positions of the writers. Another crate's function may have the name of one of this crate's.
    fn writers_of(&self, callee: &syn::Path) -> BTreeSet<usize> {
        let names: Vec<_> = callee.segments.iter().map(|segment| segment.ident.to_string()).collect();
        let path = self.items.spell_out(&names);
        let (first, name) = (path[0].as_str(), path[path.len() - 1].as_str());
        if FOREIGN.contains(&(first, name)) {
            BTreeSet::from([0])
        } else if path.len() == 1 || ["crate", "self", "super", "Self"].contains(&first) {
            self.sinks.0.get(name).cloned().unwrap_or_default()
        } else {
            BTreeSet::new()
        }
    }
}

// A type argument would name the writer's type, which the borrow changes.
impl Visit<'_> for Finder<'_> {
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if let Expr::Path(callee) = &*call.func
            && callee.path.segments.iter().all(|segment| segment.arguments.is_none())
        {
            self.mark(self.writers_of(&callee.path).into_iter().filter_map(|index| call.args.iter().nth(index)));
        }
        visit::visit_expr_call(self, call);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        // Only on `self` is a method sure to be this crate's.
        let is_own = call.receiver.to_token_stream().to_string() == "self" && call.turbofish.is_none();
        let writers = self.sinks.0.get(call.method.to_string().as_str()).filter(|_| is_own).into_iter().flatten();
        self.mark(writers.filter_map(|index| call.args.iter().nth(index.checked_sub(1)?)));
        visit::visit_expr_method_call(self, call);
    }
}
