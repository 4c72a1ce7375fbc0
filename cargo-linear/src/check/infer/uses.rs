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
    /// The outermost field on the way to it.
    pub field: Option<String>,
    /// It was built around that, as one writer is around another. Only a `flush` goes through.
    pub is_wrapper: bool,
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
    let Some(body) = function.parse() else { return Vec::new() };
    let lent = function.parameters.iter().enumerate().filter(|(_, (_, passing))| *passing == Passing::ByReference);
    let lent = lent
        .filter_map(|(index, (name, _))| Some((name.clone()?, Origin { parameter: Some(index), ..Origin::default() })));
    // What a call returns is a value of its own, and may also be a wrapper around its first argument.
    let find = |follows_wrappers| {
        let mut finder = Finder { variables: lent.clone().collect(), follows_wrappers, uses: Vec::new() };
        finder.visit_block(&body);
        finder.uses.into_iter().filter(move |usage| usage.origin.is_wrapper == follows_wrappers)
    };
    find(false).chain(find(true)).collect()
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

struct Finder {
    variables: HashMap<String, Origin>,
    follows_wrappers: bool,
    uses: Vec<Use>,
}

impl Origin {
    fn is_lent(&self) -> bool {
        self.parameter.is_some() || self.borrow.is_some()
    }

    fn borrowed_by(self, expr: &Expr) -> Self {
        if self.is_lent() { self } else { Self { borrow: Some(expr.span().byte_range()), ..self } }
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
            Expr::Field(syn::ExprField { base, member, .. }) => {
                let base = self.origin(base).part();
                Origin { field: base.field.clone().or(Some(member.to_token_stream().to_string())), ..base }
            }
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
                    _ if self.follows_wrappers && first.is_lent() => Origin { is_wrapper: true, ..first.part() },
                    _ => Origin::default(),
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
            if origin.is_lent() {
                let place = match operand {
                    Expr::Reference(syn::ExprReference { mutability: Some(_), expr, .. }) if is_place(expr) => {
                        Some(expr.span().byte_range())
                    }
                    _ => None,
                };
                let (callee, qualifier) = (callee.clone(), qualifier.clone());
                let at = operand.span().byte_range().start;
                self.uses.push(Use { origin, at, callee, qualifier, is_method_call, position, place });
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

    fn visit_macro(&mut self, call: &syn::Macro) {
        let operands: Vec<_> = operands(call).collect();
        if call.path.is_ident("write") || call.path.is_ident("writeln") {
            self.record((None, "write_fmt".to_owned()), true, operands.iter().take(1));
        }
        operands.iter().for_each(|operand| self.visit_expr(operand));
    }
}
