//! Finds correct code in which a `flush` is not a writer's last use.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Pat};

use super::hint::{Hint, HintKind};
use super::uses::{self, Use};
use crate::check::source::{Function, Items};

/// These methods of a buffered writer put nothing into its buffer.
const LOOKS: &[&str] = &["get_ref", "get_mut", "buffer", "capacity", "stream_position"];

/// Marks each writer that the function flushes as needing none until it is used, as where a loop flushes each line.
/// Also marks one that is only looked at after a flush, as in `out.flush()?; out.get_ref().sync_all()`.
pub fn settled(function: &Function) -> Vec<Hint> {
    let mut mentions = Mentions::default();
    if function.calls.contains("flush") {
        function.parse().inspect(|body| mentions.visit_block(body));
    }
    let is_flushed =
        |name: &String| mentions.places.get(name).into_iter().flatten().any(|(_, method)| method == "flush");
    let variables = mentions.variables.iter().filter(|(name, _)| is_flushed(name));
    let mut hints: Vec<_> = variables.map(|(name, range)| HintKind::Empty(name.clone()).at(range)).collect();
    for all in mentions.places.values() {
        for (index, (range, _)) in all.iter().enumerate().filter(|(_, (_, method))| method == "flush") {
            let next = all[index..].iter().map(|(_, method)| method.as_str()).find(|&method| method != "flush");
            hints.extend(next.filter(|method| LOOKS.contains(method)).map(|_| HintKind::Finished.at(range)));
        }
    }
    hints
}

#[derive(Default)]
struct Mentions {
    /// For each place, by its text, where it is mentioned and the method that is called on it there, if any.
    places: BTreeMap<String, Vec<(Range<usize>, String)>>,
    /// The name and the statement of each `let mut` that a constructor gives its value.
    variables: Vec<(String, Range<usize>)>,
}

impl Mentions {
    /// Says whether `expr` is a place.
    fn add(&mut self, expr: &Expr, method: String) -> bool {
        if uses::is_place(expr) {
            self.places.entry(expr.to_token_stream().to_string()).or_default().push((expr.span().byte_range(), method));
        }
        uses::is_place(expr)
    }
}

fn is_new(expr: &Expr) -> bool {
    const CONSTRUCTORS: &[&str] = &["new", "with_capacity", "from_writer", "from_path"];
    match expr {
        Expr::Try(inner) => is_new(&inner.expr),
        Expr::Call(call) => uses::callee(&call.func).is_some_and(|(_, name)| CONSTRUCTORS.contains(&name.as_str())),
        Expr::MethodCall(call) if call.method == "unwrap" || call.method == "expect" => is_new(&call.receiver),
        Expr::MethodCall(call) => CONSTRUCTORS.iter().any(|name| call.method == name),
        _ => false,
    }
}

impl Visit<'_> for Mentions {
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::MethodCall(call) if self.add(&call.receiver, call.method.to_string()) => {
                call.args.iter().for_each(|argument| self.visit_expr(argument));
            }
            _ if self.add(expr, String::new()) => {}
            _ => visit::visit_expr(self, expr),
        }
    }

    fn visit_local(&mut self, local: &syn::Local) {
        let pattern = if let Pat::Type(typed) = &local.pat { &typed.pat } else { &local.pat };
        if let (Pat::Ident(variable @ syn::PatIdent { mutability: Some(_), .. }), Some(init)) = (pattern, &local.init)
            && local.attrs.is_empty()
            && is_new(&init.expr)
        {
            self.variables.push((variable.ident.to_string(), local.span().byte_range()));
        }
        visit::visit_local(self, local);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        uses::operands(call).for_each(|operand| self.visit_expr(&operand));
    }
}

/// The types whose methods leave nothing in a writer's buffer, as a connection flushes each message that it sends.
pub fn tidy_types(files: &[&Items], is_holder: impl Fn(&str) -> bool) -> BTreeSet<String> {
    let mut methods: BTreeMap<&str, Vec<&Function>> = BTreeMap::new();
    for function in files.iter().flat_map(|items| &items.functions).filter(|function| function.receiver().is_some()) {
        methods.entry(function.home()).or_default().push(function);
    }
    methods.retain(|name, all| is_holder(name) && all.iter().any(|method| method.calls.contains("flush")));
    methods.into_iter().filter(|(_, all)| is_tidy(all)).map(|(name, _)| name.to_owned()).collect()
}

/// Whether some of a type's `methods` write to a field, and each that can be called from outside then flushes.
fn is_tidy(methods: &[&Function]) -> bool {
    let of_self = |method| uses::of(method).into_iter().filter(|usage| usage.origin.parameter == Some(0)).collect();
    let uses: Vec<Vec<Use>> = methods.iter().map(|method| of_self(method)).collect();
    let flushes = uses.iter().flatten().filter(|usage| usage.callee == "flush");
    let writers: BTreeSet<_> = flushes.filter_map(|usage| usage.origin.field.as_ref()).collect();
    let is_write = |usage: &Use| {
        let may_write = ["write", "serialize"].iter().any(|start| usage.callee.starts_with(start));
        let is_argument = !usage.is_method_call || usage.position > 0;
        usage.origin.field.as_ref().is_some_and(|field| writers.contains(field)) && (may_write || is_argument)
    };
    let calls = |usage: &Use, names: &BTreeSet<&str>| !usage.origin.is_part && names.contains(usage.callee.as_str());
    // The methods with such a use, and those that call one of them on `self`, unless they `stop` it.
    let spread = |has: &dyn Fn(&Use) -> bool, stop: &BTreeSet<&str>| {
        let mut names = BTreeSet::new();
        while let Some((method, _)) = methods.iter().zip(&uses).find(|(method, uses)| {
            let name = method.name.as_str();
            !names.contains(name) && !stop.contains(name) && uses.iter().any(|usage| has(usage) || calls(usage, &names))
        }) {
            names.insert(method.name.as_str());
        }
        names
    };
    let flushing = spread(&|usage| usage.callee == "flush" && usage.origin.is_part, &BTreeSet::new());
    let dirtying = spread(&is_write, &flushing);
    let is_internal = |method: &Function| {
        !method.is_exposed && uses.iter().flatten().any(|usage| usage.callee == method.name && !usage.origin.is_part)
    };
    uses.iter().flatten().any(is_write)
        && methods.iter().all(|method| !dirtying.contains(method.name.as_str()) || is_internal(method))
}
