//! The code that goes around the user's, so that an obligation can know a type.
//!
//! Each form leaves the user's expression with its expected type, its temporaries, its lints and its
//! machine code. All that is added stands in a labelled block, after a `break` out of it: type-checked, and never
//! borrow-checked or compiled. The braces are this crate's, and so of edition 2021, in which a block does not drop the
//! temporaries of its last expression.

use super::extent::{self, Extent};
use super::names::{self, ENDING, VALUE};
use super::repairs::{hide_from_coverage, keep_let_edition, keep_precedence, parenthesise, tail};
use crate::base::spans::{SpanRange, as_the_users, end, located, start};
use crate::base::syntax::{self};
use crate::flow::Wrap;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::{Expr, Pat, Stmt, Type};

pub fn ending() -> TokenStream {
    let ending = names::local(ENDING);
    quote!(*#ending)
}

/// Any statements, as one.
pub fn statement(tokens: TokenStream) -> Stmt {
    Stmt::Expr(Expr::Verbatim(tokens), None)
}

/// Without the `;`, a later macro that is built on syn 1 would take a `[` or `(` to continue the block.
pub fn dead(obligations: TokenStream) -> TokenStream {
    quote!(#[allow(unreachable_code)] '__linear: { break '__linear; #obligations };)
}

/// The same for the user's own code, which may have a `break` with no label, or dead blocks of its own.
pub fn dead_copy(condition: &dyn ToTokens) -> TokenStream {
    let condition = hide_from_coverage(condition.to_token_stream());
    quote!(#[allow(unreachable_code)] if false { loop {} let _ = #condition; })
}

/// An expression that has been taken out of the tree, so that generated code can go around it.
struct Taken {
    /// As the end of a block.
    expr: Stmt,
    at: SpanRange,
    extent: Option<Extent>,
    /// A lint level on a statement must stay on the statement.
    attrs: Vec<syn::Attribute>,
}

impl Taken {
    fn from(expr: &mut Expr) -> Self {
        let attrs = syntax::attributes_mut(expr).map(std::mem::take).unwrap_or_default();
        let first = start(expr);
        let last = match &*expr {
            Expr::Group(_) => first,
            // Lints know a variable's first value by its being within this span.
            Expr::Struct(literal) => literal.brace_token.span.close(),
            other => crate::base::spans::at(other).1,
        };
        // rustc ignores a lint level on a macro's call.
        let extent = Extent::of(expr).filter(|_| attrs.is_empty());
        Self { expr: tail(expr), at: SpanRange(first, last), extent, attrs }
    }

    /// The generated code, in invisible brackets that keep the expression's place.
    fn replaced_by(self, tokens: TokenStream) -> Expr {
        if let Some(extent) = self.extent {
            return extent.around(tokens);
        }
        let (group_token, expr) = (syn::token::Group(self.at.0), Box::new(Expr::Verbatim(tokens)));
        Expr::Group(syn::ExprGroup { attrs: self.attrs, group_token, expr })
    }
}

impl ToTokens for Taken {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.expr.to_tokens(tokens);
    }
}

/// A block that rustc's own errors show at the user's expression, and not at the attribute.
fn braces(last: Span, content: TokenStream) -> Group {
    let mut block = Group::new(Delimiter::Brace, content);
    block.set_span(located(last));
    block
}

pub fn prefix(expr: &mut Expr, statements: &TokenStream) {
    let taken = Taken::from(expr);
    let block = braces(taken.at.1, quote!(#statements #taken));
    *expr = taken.replaced_by(block.into_token_stream());
}

/// Puts `statements` before the body of an arm or a closure. A block inside a new one would be linted as needless.
pub fn start_with(body: &mut Expr, statements: TokenStream) {
    match body {
        Expr::Block(found) if found.label.is_none() => syntax::insert_first(&mut found.block, statement(statements)),
        _ => {
            let (extent, last, tail) = (Extent::of(body), end(body), tail(body));
            *body = in_place_of(extent, braces(last, quote!(#statements #tail)).into_token_stream());
        }
    }
}

fn in_place_of(extent: Option<Extent>, generated: TokenStream) -> Expr {
    match extent {
        Some(extent) => extent.around(generated),
        None => Expr::Verbatim(generated),
    }
}

/// What is asked about a wrapped expression.
pub struct Wrapping {
    pub wrap: Wrap,
    /// Keeps nested labels apart.
    pub id: usize,
    pub is_ending: bool,
    /// The fields that the obligations name, if the expression builds a struct or variant.
    pub fields: Vec<usize>,
    pub obligations: TokenStream,
}

/// Whether the expression is a literal or a constant's name, which can be written twice.
fn is_repeatable(expr: &Expr) -> bool {
    match expr {
        Expr::Unary(syn::ExprUnary { expr, .. }) | Expr::Reference(syn::ExprReference { expr, .. }) => {
            is_repeatable(expr)
        }
        Expr::Path(path) => syntax::is_capitalised(&syntax::segment(&path.path, 0)),
        other => matches!(other, Expr::Lit(_)),
    }
}

/// Declares the value. If `fields` are asked about, it is built from them, by `callee` if there is one.
fn declare(expr: &Expr, callee: Option<TokenStream>, fields: &[usize]) -> TokenStream {
    let (value, mut names) = (names::local(VALUE), TokenStream::new());
    let mut part = |index, known: Option<&Expr>| match known {
        _ if fields.contains(&index) => {
            let (name, known) = (names::field(index), known.map(|known| quote!(= #known)));
            quote!(let #name #known;).to_tokens(&mut names);
            name.into_token_stream()
        }
        Some(known) => known.to_token_stream(),
        None => quote!(__linear::any()),
    };
    let mut parts = TokenStream::new();
    let built = match expr {
        Expr::Call(call) if callee.is_some() || !fields.is_empty() => {
            // A callee that is named twice may be a generic function, which only its arguments infer.
            for index in 0..call.args.len() {
                let part = part(index, call.args.get(index).filter(|given| callee.is_none() && is_repeatable(given)));
                quote!(#part,).to_tokens(&mut parts);
            }
            let callee = callee.unwrap_or_else(|| call.func.to_token_stream());
            quote!(#callee(#parts))
        }
        Expr::Struct(literal) if !fields.is_empty() => {
            for index in 0..literal.fields.len() {
                let (member, part) = (&literal.fields[index].member, part(index, None));
                quote!(#member: #part,).to_tokens(&mut parts);
            }
            let (path, rest) = (&literal.path, literal.rest.as_ref().map(|_| quote!(..__linear::any())));
            quote!(#path { #parts #rest })
        }
        _ => return quote!(let #value;),
    };
    quote!(#names let #value = #built;)
}

/// Whether an argument may hold a closure that takes its signature from the callee. Edited code may.
fn has_closure(argument: &Expr) -> bool {
    match syntax::peel(argument) {
        Expr::Reference(reference) => has_closure(&reference.expr),
        Expr::Call(syn::ExprCall { args, .. }) | Expr::Tuple(syn::ExprTuple { elems: args, .. }) => {
            args.iter().any(has_closure)
        }
        other if extent::is_call(other) => true,
        other => matches!(other, Expr::Closure(_) | Expr::Block(_) | Expr::Struct(_) | Expr::Verbatim(_)),
    }
}

pub fn wrap(expr: &mut Expr, Wrapping { wrap, id, is_ending, fields, obligations }: Wrapping) {
    let (value, ending) = (names::local(VALUE), names::local(ENDING));
    let declared = declare(expr, (wrap == Wrap::Callee).then(|| quote!((*__linear_callee))), &fields);
    if let (Wrap::Callee, Expr::Call(call)) = (wrap, &mut *expr) {
        let declared = if is_ending {
            quote!(#[allow(clippy::diverging_sub_expression)] let ref #ending = { #declared };)
        } else {
            declared
        };
        let (callee, obligations) = (Taken::from(&mut call.func), dead(quote!(#declared #obligations)));
        // A coercion would part the callee's generics from the bounds that type a closure's parameters, and
        // only `&mut` escapes one. Elsewhere the callee is copied first, as it may be a `static`.
        let place = if call.args.iter().any(has_closure) { quote!(#callee) } else { quote!((#callee,).0) };
        let tokens = quote!(*match &mut #place { __linear_callee => { #obligations __linear_callee } });
        *call.func = callee.replaced_by(tokens);
        return parenthesise(&mut call.func);
    }
    if wrap == Wrap::Method && !is_ending {
        let obligations = dead(quote!(let #value = __linear::again(#value); #obligations));
        return add_link(expr, "__linear_pass", quote!(|#value| { #obligations }));
    }
    if wrap != Wrap::Function && !is_ending {
        return label(expr, wrap, id, &quote!(({ break '__linear; #declared #obligations #value })));
    }
    let taken = Taken::from(expr);
    let tokens = if is_ending {
        let obligations = dead(quote! {
            #[allow(clippy::diverging_sub_expression)]
            let ref #ending = { let _ = __linear::again(__linear_result); };
            #obligations
        });
        // A mismatch with the expected type is reported on this, so it takes the user's span.
        let bound = names::local("__linear_result");
        let result = quote_spanned!(as_the_users(taken.at.1)=> (#bound,).0);
        quote!(match #taken {
            #[allow(unreachable_code)] ref __linear_result if { #obligations false } => loop {},
            #[allow(unreachable_code)] __linear_result => #result,
        })
    } else {
        let obligations = dead(quote!(#declared __linear::tie(__linear_type, &#value); #obligations));
        quote!({ let __linear_type = __linear::Witness::NEW; #obligations __linear::pass(__linear_type, #taken) })
    };
    *expr = taken.replaced_by(tokens);
}

/// Allows a lint that clippy lets by for where the expression stands: in a chain, or as the base of a struct.
fn excused_in_place(expr: &Expr) -> Option<TokenStream> {
    match expr {
        Expr::MethodCall(call) if call.method == "deref" || call.method == "deref_mut" => {
            Some(quote!(#[allow(clippy::explicit_deref_methods)]))
        }
        Expr::Call(call) if matches!(&*call.func, Expr::Path(callee) if syntax::segment(&callee.path, 1) == "Default") => {
            Some(quote!(#[allow(clippy::default_trait_access)]))
        }
        _ => None,
    }
}

/// Gives `typed`, which must start by leaving the dead code that it stands in, the type of the expression.
pub fn label(expr: &mut Expr, wrap: Wrap, id: usize, typed: &dyn ToTokens) {
    let allow = excused_in_place(expr);
    let taken = Taken::from(expr);
    // The operand of the `break` diverges, so the block still does if the expression does.
    let label = syn::Lifetime::new(&format!("'__linear{id}"), located(taken.at.0));
    let block =
        braces(taken.at.1, quote!(#[allow(unreachable_code)] '__linear: { break #label #typed }; #allow #taken));
    let block = quote_spanned!(label.apostrophe=> #label: #block);
    *expr = taken.replaced_by(if wrap == Wrap::Unhinted { quote!((#block,).0) } else { block });
}

/// Calls a method on the expression. It stays a tree, as printing the chain at each link would be quadratic.
pub fn add_link(expr: &mut Expr, method: &str, arguments: TokenStream) {
    let span = Extent::of(expr).map_or_else(|| crate::base::spans::at(expr).1, |extent| extent.last);
    let method = Ident::new(method, span);
    let (receiver, mut args) = (Box::new(std::mem::replace(expr, Expr::PLACEHOLDER)), Punctuated::new());
    args.push_value(Expr::Verbatim(arguments));
    let (attrs, dot_token, paren_token) = (Vec::new(), Default::default(), syn::token::Paren(method.span()));
    *expr = Expr::MethodCall(syn::ExprMethodCall {
        attrs,
        receiver,
        dot_token,
        method,
        turbofish: None,
        paren_token,
        args,
    });
    keep_precedence(expr);
}

/// Adds a link after a `let` in a chain. It takes the user's span, as a chain needs edition 2024.
pub fn extend_chain(link: &mut Expr, statements: &TokenStream) {
    let span = if let Expr::Let(found) = link { found.let_token.span } else { Span::call_site() };
    keep_let_edition(link);
    *link = Expr::Verbatim(quote_spanned!(span=> #link && { #statements true }));
}

/// The last statement of a branch, with a variable that says whether it diverges.
pub fn ending_statement(last: &Stmt, obligations: TokenStream) -> Stmt {
    let (ending, obligations) = (names::local(ENDING), dead(obligations));
    // The `if` lets rustc warn again of unreachable code, after the allowed warning within.
    statement(quote!(if true { let ref #ending = { #last }; #obligations } else { loop {} };))
}

/// A value of the written type. An `impl Trait` cannot be named, so it gets a stand-in.
pub fn value_of_type(ty: &Type) -> TokenStream {
    let (mut has_impl, mut has_linear) = (false, false);
    syntax::each_leaf(ty.to_token_stream(), &mut |token| {
        if let proc_macro2::TokenTree::Ident(word) = token {
            has_impl |= word == "impl";
            has_linear |= word == "Linear";
        }
    });
    match ty {
        Type::ImplTrait(_) if has_linear => quote!(__linear::ImplLinear),
        _ if has_impl => quote!(()),
        _ => quote!(__linear::any::<#ty>()),
    }
}

/// A value with the type of `witness`, which stands outside the closure that `span` belongs to.
///
/// From edition 2021 on, a base that supplies no field is not captured. Before, any name is, so only the
/// `variable` that the closure has anyway can be used. A `pat` takes `_ | _` in just the later editions.
pub fn value_outside(witness: &Ident, variable: Option<&Ident>, span: Span) -> TokenStream {
    let captured = variable.map_or(quote!(()), ToTokens::to_token_stream);
    let seen = quote! {
        __linear::seen(#[allow(clippy::needless_update)] __linear::Witness { of: __linear::PhantomData, ..#witness })
    };
    quote_spanned!(span=> *{
        #[allow(unused_macro_rules, rust_2021_incompatible_or_patterns)]
        macro_rules! __linear_by_edition { ($pattern:pat) => { #seen }; (_ | _) => { &#captured }; }
        __linear_by_edition!(_ | _)
    })
}

pub fn value_of_place(place: &Expr) -> TokenStream {
    quote!(*__linear::at(&raw const #place))
}

/// Gives a name to each parameter that has `obligations`. A pattern moves into the body, and so must all that
/// follow it, which keeps the drop order.
pub fn name_parameters(closure: &mut syn::ExprClosure, obligations: &[TokenStream], witnesses: &TokenStream) {
    let mut moved = Vec::new();
    for (index, asked) in obligations.iter().enumerate() {
        if asked.is_empty() && moved.is_empty() {
            continue;
        }
        let pattern = match &mut closure.inputs[index] {
            Pat::Type(typed) => &mut *typed.pat,
            other => other,
        };
        match std::mem::replace(pattern, Pat::Verbatim(names::parameter(index).into_token_stream())) {
            Pat::Wild(_) if moved.is_empty() => {}
            pattern => moved.push(quote!(#pattern)),
        }
    }
    let obligations = quote!(#(#obligations)*);
    if !moved.is_empty() {
        let (extent, last) = (Extent::of(&closure.body), end(&closure.body));
        start_with(&mut closure.body, TokenStream::new());
        let mut body = closure.body.to_token_stream();
        let first = closure.inputs.len() - moved.len();
        while let Some(pattern) = moved.pop() {
            let name = names::parameter(first + moved.len());
            let arm = braces(last, quote!(#pattern => #body));
            body = quote!(match { #name } #arm);
        }
        *closure.body = in_place_of(extent, body);
    }
    if !obligations.is_empty() || !witnesses.is_empty() {
        let obligations = (!obligations.is_empty()).then(|| dead(obligations));
        start_with(&mut closure.body, quote!(#witnesses #obligations));
    }
}

/// A value of the type that the function, closure or async block returns.
pub fn value_returned() -> TokenStream {
    quote!({
        let __linear_result = __linear::any();
        if false {
            return __linear::again(&__linear_result);
        }
        __linear_result
    })
}
