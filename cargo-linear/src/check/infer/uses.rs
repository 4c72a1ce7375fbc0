//! Lists the calls in a function, each with the parameter or borrow that its operand comes from.
//!
//! The checker sees `out.flush()`. It cannot see that `close(&mut out)` does the same, or that
//! `for child in &mut all { child.wait() }` finishes `all`.

use std::collections::HashMap;
use std::ops::Range;

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Pat, Token};

use crate::check::source::{Function, Passing};

/// One place that a value may come from. What a call returns may be a view of its operand or a value of its own,
/// so a value can have several.
#[derive(Clone, Default)]
pub struct Origin {
    /// The parameter that lends it.
    pub parameter: Option<usize>,
    /// Else the expression that borrows it from a value which the function may own.
    pub borrow: Option<Range<usize>>,
    /// It is a field or an element of that.
    pub is_part: bool,
    /// The outermost field on the way to it.
    pub field: Option<String>,
    /// It was built around that, as one writer is around another. Only a `flush` goes through.
    pub is_wrapper: bool,
    /// The way to it leads through a call, which may return a value of its own.
    is_indirect: bool,
}

pub struct Use {
    pub origin: Origin,
    /// Where the operand starts.
    pub at: usize,
    pub callee: String,
    /// The segment before the callee's name.
    pub qualifier: Option<String>,
    pub is_method_call: bool,
    /// A receiver counts.
    pub position: usize,
    /// The `x` of an operand that is written `&mut x`.
    pub place: Option<Range<usize>>,
}

/// A body that syn cannot read has none.
pub fn of(function: &Function) -> Vec<Use> {
    let mut finder = Finder::default();
    for (index, (name, passing)) in function.parameters.iter().enumerate() {
        if let (Some(name), Passing::ByReference) = (name, passing) {
            finder.variables.insert(name.clone(), vec![Origin { parameter: Some(index), ..Origin::default() }]);
        }
    }
    function.parse().inspect(|body| finder.visit_block(body));
    finder.uses
}

pub fn is_place(expr: &Expr) -> bool {
    match expr {
        Expr::Field(field) => is_place(&field.base),
        _ => matches!(expr, Expr::Path(_)),
    }
}

/// Most macros that run their input, such as `try!` and `assert!`, take expressions.
pub fn operands(call: &syn::Macro) -> impl Iterator<Item = Expr> + use<> {
    call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).unwrap_or_default().into_iter()
}

/// More origins than this are most likely not the value's, and a long function would gather hundreds.
const MAX_ORIGINS: usize = 4;

#[derive(Default)]
struct Finder {
    variables: HashMap<String, Vec<Origin>>,
    uses: Vec<Use>,
}

fn changed(mut origins: Vec<Origin>, change: impl Fn(&mut Origin)) -> Vec<Origin> {
    origins.iter_mut().for_each(change);
    origins
}

fn parts(origins: Vec<Origin>) -> Vec<Origin> {
    changed(origins, |origin| origin.is_part = true)
}

/// Adds `expr` as the borrow of a value, unless that value is surely borrowed itself.
fn borrowed_by(mut origins: Vec<Origin>, expr: &Expr) -> Vec<Origin> {
    if origins.iter().all(|origin| origin.is_indirect) {
        origins.insert(0, Origin { borrow: Some(expr.span().byte_range()), ..Origin::default() });
        origins.truncate(MAX_ORIGINS);
    }
    origins
}

impl Finder {
    fn origins(&self, expr: &Expr) -> Vec<Origin> {
        let returned = |origins| changed(parts(origins), |origin| origin.is_indirect = true);
        match expr {
            Expr::Path(path) => {
                let known = path.path.get_ident().and_then(|name| self.variables.get(&name.to_string()));
                known.cloned().unwrap_or_default()
            }
            Expr::Reference(reference) => borrowed_by(self.origins(&reference.expr), expr),
            Expr::Paren(syn::ExprParen { expr, .. })
            | Expr::Try(syn::ExprTry { expr, .. })
            | Expr::Unary(syn::ExprUnary { expr, .. })
            | Expr::Cast(syn::ExprCast { expr, .. })
            | Expr::Await(syn::ExprAwait { base: expr, .. }) => self.origins(expr),
            Expr::Field(syn::ExprField { base, member, .. }) => changed(parts(self.origins(base)), |origin| {
                origin.field.get_or_insert_with(|| member.to_token_stream().to_string());
            }),
            Expr::Index(index) => parts(borrowed_by(self.origins(&index.expr), expr)),
            Expr::MethodCall(call) => match call.method.to_string().as_str() {
                // These give a writer's inner writer, and the outer one's buffer stays full.
                "get_mut" | "get_ref" if call.args.is_empty() => Vec::new(),
                name if name.ends_with("_mut") || matches!(name, "by_ref" | "lock") => {
                    parts(borrowed_by(self.origins(&call.receiver), expr))
                }
                "unwrap" | "expect" => parts(self.origins(&call.receiver)),
                _ => returned(self.origins(&call.receiver)),
            },
            Expr::Call(call) => {
                let mut first = call.args.first().map(|first| self.origins(first)).unwrap_or_default();
                match callee(&call.func) {
                    Some((Some(qualifier), _)) if qualifier == "Pin" => first,
                    // The checker knows what these leave behind.
                    Some((_, name)) if name == "take" || name == "replace" => {
                        first.retain(|origin| origin.borrow.is_none());
                        returned(first)
                    }
                    _ => changed(returned(first), |origin| origin.is_wrapper = true),
                }
            }
            _ => Vec::new(),
        }
    }

    /// Gives the variables of `pattern` the origins of what it matches.
    fn bind(&mut self, pattern: &Pat, value: &Expr, is_part: bool) {
        let mut bindings = Bindings::default();
        bindings.visit_pat(pattern);
        let (origins, is_part) = (self.origins(value), is_part || !matches!(pattern, Pat::Ident(_) | Pat::Type(_)));
        for binding in bindings.0 {
            let own = if binding.by_ref.is_some() { borrowed_by(origins.clone(), value) } else { origins.clone() };
            self.variables.insert(binding.ident.to_string(), changed(own, |origin| origin.is_part |= is_part));
        }
    }

    fn record<'e>(
        &mut self,
        (qualifier, callee): (Option<String>, String),
        is_method_call: bool,
        operands: impl Iterator<Item = &'e Expr>,
    ) {
        for (position, operand) in operands.enumerate() {
            for origin in self.origins(operand) {
                let place = match operand {
                    Expr::Reference(syn::ExprReference { mutability: Some(_), expr, .. }) if is_place(expr) => {
                        Some(expr.span().byte_range())
                    }
                    _ => None,
                };
                let (at, callee, qualifier) = (operand.span().byte_range().start, callee.clone(), qualifier.clone());
                self.uses.push(Use { origin, at, callee, qualifier, is_method_call, position, place });
            }
        }
    }
}

/// The last two segments of a called path.
pub fn callee(function: &Expr) -> Option<(Option<String>, String)> {
    let Expr::Path(path) = function else { return None };
    let mut names = path.path.segments.iter().rev().map(|segment| segment.ident.to_string());
    names.next().map(|name| (names.next(), name))
}

#[derive(Default)]
struct Bindings<'a>(Vec<&'a syn::PatIdent>);

impl<'a> Visit<'a> for Bindings<'a> {
    fn visit_pat_ident(&mut self, binding: &'a syn::PatIdent) {
        self.0.push(binding);
        visit::visit_pat_ident(self, binding);
    }
}

impl Visit<'_> for Finder {
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_local(&mut self, local: &syn::Local) {
        visit::visit_local(self, local);
        if let Some(init) = &local.init {
            self.bind(&local.pat, &init.expr, false);
        }
    }

    fn visit_expr_let(&mut self, test: &syn::ExprLet) {
        visit::visit_expr_let(self, test);
        self.bind(&test.pat, &test.expr, false);
    }

    fn visit_expr_for_loop(&mut self, each: &syn::ExprForLoop) {
        self.visit_expr(&each.expr);
        self.bind(&each.pat, &each.expr, true);
        self.visit_block(&each.body);
    }

    fn visit_expr_match(&mut self, choice: &syn::ExprMatch) {
        self.visit_expr(&choice.expr);
        for arm in &choice.arms {
            self.bind(&arm.pat, &choice.expr, false);
            self.visit_arm(arm);
        }
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if let Some(callee) = callee(&call.func) {
            self.record(callee, false, call.args.iter());
        }
        visit::visit_expr_call(self, call);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.record((None, call.method.to_string()), true, [&*call.receiver].into_iter().chain(&call.args));
        self.visit_expr(&call.receiver);
        for argument in &call.args {
            if let Expr::Closure(closure) = argument {
                closure.inputs.iter().for_each(|input| self.bind(input, &call.receiver, true));
            }
            self.visit_expr(argument);
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let operands: Vec<_> = operands(call).collect();
        if call.path.is_ident("write") || call.path.is_ident("writeln") {
            self.record((None, "write_fmt".to_owned()), true, operands.iter().take(1));
        }
        operands.iter().for_each(|operand| self.visit_expr(operand));
    }
}
