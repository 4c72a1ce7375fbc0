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

/// Where a value comes from.
#[derive(Clone, Default)]
pub struct Origin {
    /// The parameter that lends it.
    pub parameter: Option<usize>,
    /// Else the expression that borrows it from a value which the function owns.
    pub borrow: Option<Range<usize>>,
    /// It is a field or an element of that.
    pub is_part: bool,
    /// It was built around that, as one writer is around another. Only a `flush` goes through.
    pub is_wrapper: bool,
}

pub struct Use {
    pub origin: Origin,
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
            finder.variables.insert(name.clone(), Origin { parameter: Some(index), ..Origin::default() });
        }
    }
    if let Ok(body) = syn::parse2::<syn::Block>(function.body.to_token_stream()) {
        finder.visit_block(&body);
    }
    finder.uses
}

#[derive(Default)]
struct Finder {
    variables: HashMap<String, Origin>,
    uses: Vec<Use>,
}

impl Origin {
    fn borrowed_by(self, expr: &Expr) -> Self {
        let is_first = self.parameter.is_none() && self.borrow.is_none();
        if is_first { Self { borrow: Some(expr.span().byte_range()), ..self } } else { self }
    }

    fn part(self) -> Self {
        Self { is_part: true, ..self }
    }
}

impl Finder {
    fn origin(&self, expr: &Expr) -> Origin {
        match expr {
            Expr::Path(path) => {
                let known = path.path.get_ident().and_then(|name| self.variables.get(&name.to_string()));
                known.cloned().unwrap_or_default()
            }
            Expr::Reference(reference) => self.origin(&reference.expr).borrowed_by(expr),
            Expr::Paren(syn::ExprParen { expr, .. })
            | Expr::Try(syn::ExprTry { expr, .. })
            | Expr::Unary(syn::ExprUnary { expr, .. })
            | Expr::Await(syn::ExprAwait { base: expr, .. }) => self.origin(expr),
            Expr::Field(syn::ExprField { base, .. }) => self.origin(base).part(),
            Expr::Index(index) => self.origin(&index.expr).part().borrowed_by(expr),
            Expr::MethodCall(call) => match call.method.to_string().as_str() {
                // These give a writer's inner writer, and the outer one's buffer stays full.
                "get_mut" | "get_ref" if call.args.is_empty() => Origin::default(),
                name if name.ends_with("_mut") || matches!(name, "by_ref" | "lock") => {
                    self.origin(&call.receiver).part().borrowed_by(expr)
                }
                _ => self.origin(&call.receiver).part(),
            },
            Expr::Call(call) => {
                let first = call.args.first().map(|first| self.origin(first)).unwrap_or_default();
                match callee(&call.func) {
                    // The checker knows what these leave behind.
                    Some((_, name)) if name == "take" || name == "replace" => Origin { borrow: None, ..first.part() },
                    Some((Some(qualifier), _)) if qualifier == "Pin" => first,
                    _ => Origin { is_wrapper: true, ..first.part() },
                }
            }
            _ => Origin::default(),
        }
    }

    /// Gives the variables of `pattern` the origin of what it matches.
    fn bind(&mut self, pattern: &Pat, value: &Expr, is_part: bool) {
        let mut bindings = Bindings::default();
        bindings.visit_pat(pattern);
        let mut origin = self.origin(value);
        origin.is_part |= is_part || !matches!(pattern, Pat::Ident(_) | Pat::Type(_));
        for binding in bindings.0 {
            let origin = if binding.by_ref.is_some() { origin.clone().borrowed_by(value) } else { origin.clone() };
            self.variables.insert(binding.ident.to_string(), origin);
        }
    }

    fn record<'e>(
        &mut self,
        (qualifier, callee): (Option<String>, String),
        is_method_call: bool,
        operands: impl Iterator<Item = &'e Expr>,
    ) {
        for (position, operand) in operands.enumerate() {
            let origin = self.origin(operand);
            if origin.parameter.is_some() || origin.borrow.is_some() {
                let place = match operand {
                    Expr::Reference(syn::ExprReference { mutability: Some(_), expr, .. })
                        if matches!(**expr, Expr::Path(_) | Expr::Field(_)) =>
                    {
                        Some(expr.span().byte_range())
                    }
                    _ => None,
                };
                let (callee, qualifier) = (callee.clone(), qualifier.clone());
                self.uses.push(Use { origin, callee, qualifier, is_method_call, position, place });
            }
        }
    }
}

/// The last two segments of a called path.
fn callee(function: &Expr) -> Option<(Option<String>, String)> {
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

    /// Most macros that run their input, such as `try!` and `assert!`, take expressions.
    fn visit_macro(&mut self, call: &syn::Macro) {
        for operand in call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).unwrap_or_default() {
            self.visit_expr(&operand);
        }
    }
}
