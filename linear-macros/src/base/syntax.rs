//! Small questions about syntax that several passes ask.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use syn::punctuated::Punctuated;
use syn::{Attribute, BinOp, Block, Expr, Ident, Meta, Pat, Path, ReceiverKind, Stmt, Token, Type};

macro_rules! attribute_getters {
    ($($variant:ident)*) => {
        /// The attributes of an expression. A statement's stand on the left of a binary one.
        pub fn attributes(expr: &Expr) -> &[Attribute] {
            match expr {
                $(Expr::$variant(expr) => &expr.attrs,)*
                Expr::Assign(syn::ExprAssign { attrs, left, .. })
                | Expr::Binary(syn::ExprBinary { attrs, left, .. })
                | Expr::Cast(syn::ExprCast { attrs, expr: left, .. }) => {
                    if attrs.is_empty() { attributes(left) } else { attrs }
                }
                _ => &[],
            }
        }

        pub fn attributes_mut(expr: &mut Expr) -> Option<&mut Vec<Attribute>> {
            match expr {
                $(Expr::$variant(expr) => Some(&mut expr.attrs),)*
                Expr::Assign(syn::ExprAssign { attrs, left, .. })
                | Expr::Binary(syn::ExprBinary { attrs, left, .. })
                | Expr::Cast(syn::ExprCast { attrs, expr: left, .. }) => {
                    if attrs.is_empty() { attributes_mut(left) } else { Some(attrs) }
                }
                _ => None,
            }
        }
    };
}
attribute_getters!(
    Array Async Await Block Break Call Closure Const Continue Field ForLoop Group If Index Let Lit Loop Macro Match
    MethodCall Paren Path Range RawAddr Reference Repeat Return Struct Try Tuple Unary Unsafe While
);

pub fn statement_attributes(statement: &mut Stmt) -> Option<&mut Vec<Attribute>> {
    match statement {
        Stmt::Local(local) => Some(&mut local.attrs),
        Stmt::Macro(statement) => Some(&mut statement.attrs),
        Stmt::Expr(expr, _) => attributes_mut(expr),
        Stmt::Item(_) => None,
    }
}

/// Makes `statement` the first to run. Items stay in front of it, where lints want them.
pub fn insert_first(block: &mut Block, statement: Stmt) {
    let items = block.stmts.iter().take_while(|statement| matches!(statement, Stmt::Item(_))).count();
    block.stmts.insert(items, statement);
}

/// The arguments of a `#[linear]` attribute.
pub fn linear_arguments(attribute: &Attribute) -> Option<TokenStream> {
    match &attribute.meta {
        meta if meta.path().segments.last()?.ident != "linear" => None,
        Meta::List(list) => Some(list.tokens.clone()),
        Meta::Path(_) => Some(TokenStream::new()),
        Meta::NameValue(pair) => Some(pair.eq_token.to_token_stream()),
    }
}

/// The error as code. syn's own starts with `::core`, which the user's span cannot find in edition 2015.
pub fn compile_error(error: syn::Error) -> TokenStream {
    let is_path = |token: &TokenTree| is_punct(token, ':') || matches!(token, TokenTree::Ident(name) if name == "core");
    error.into_compile_error().into_iter().filter(|token| !is_path(token)).collect()
}

/// Generated code, as syntax that later passes can look into.
pub fn expression(tokens: TokenStream) -> Expr {
    syn::parse2(tokens.clone()).unwrap_or(Expr::Verbatim(tokens))
}

/// Looks through parentheses, visible or not.
pub fn peel(mut expr: &Expr) -> &Expr {
    while let Expr::Paren(syn::ExprParen { expr: inner, .. }) | Expr::Group(syn::ExprGroup { expr: inner, .. }) = expr {
        expr = inner;
    }
    expr
}

pub fn peel_type(mut ty: &Type) -> &Type {
    while let Type::Paren(syn::TypeParen { elem, .. }) | Type::Group(syn::TypeGroup { elem, .. }) = ty {
        ty = elem;
    }
    ty
}

pub fn list(exprs: &Punctuated<Expr, Token![,]>) -> Vec<&Expr> {
    exprs.iter().collect()
}

/// The values of a struct literal's fields.
pub fn field_values(literal: &syn::ExprStruct) -> Vec<&Expr> {
    literal.fields.iter().map(|field| &field.expr).collect()
}

/// The name, if the expression is nothing more.
pub fn bare_name(expr: &Expr) -> Option<&Ident> {
    match peel(expr) {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

pub fn is_compound_assignment(operator: &BinOp) -> bool {
    use BinOp as B;
    matches!(
        operator,
        B::AddAssign(_)
            | B::SubAssign(_)
            | B::MulAssign(_)
            | B::DivAssign(_)
            | B::RemAssign(_)
            | B::BitXorAssign(_)
            | B::BitAndAssign(_)
            | B::BitOrAssign(_)
            | B::ShlAssign(_)
            | B::ShrAssign(_)
    )
}

pub fn unraw(ident: &Ident) -> String {
    let text = ident.to_string();
    text.strip_prefix("r#").map(str::to_owned).unwrap_or(text)
}

/// The name of the segment that is `back` from the last, or nothing.
pub fn segment(path: &Path, back: usize) -> String {
    let index = path.segments.len().checked_sub(back + 1);
    index.map(|index| unraw(&path.segments[index].ident)).unwrap_or_default()
}

/// By convention, a name like this is a type, variant or constant, and no variable or function.
pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Whether the name is a binding, and not a unit variant or a constant.
pub fn is_binding(name: &syn::PatIdent) -> bool {
    name.by_ref.is_some() || name.mutability.is_some() || name.subpat.is_some() || !is_capitalised(&unraw(&name.ident))
}

/// Whether the expression is `Err(..)`.
pub fn is_error(expr: &Expr) -> bool {
    matches!(peel(expr), Expr::Call(call) if matches!(&*call.func, Expr::Path(path) if segment(&path.path, 0) == "Err"))
}

pub fn path_start(path: &Path) -> Span {
    path.segments.first().map_or_else(Span::call_site, |first| first.ident.span())
}

pub fn path_end(path: &Path) -> Span {
    path.segments.last().map_or_else(Span::call_site, |last| last.ident.span())
}

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

pub fn stream(trees: &[TokenTree]) -> TokenStream {
    trees.iter().cloned().collect()
}

/// What stands before and after the first `mark`.
pub fn split_at(tokens: TokenStream, mark: char) -> (TokenStream, TokenStream) {
    let trees = trees(tokens);
    match trees.iter().position(|token| is_punct(token, mark)) {
        Some(index) => (stream(&trees[..index]), stream(&trees[index + 1..])),
        None => (stream(&trees), TokenStream::new()),
    }
}

/// The parts of a list. A last comma adds none.
pub fn split_commas(tokens: TokenStream) -> Vec<TokenStream> {
    let mut parts = vec![TokenStream::new()];
    for token in tokens {
        match parts.last_mut() {
            Some(part) if !is_punct(&token, ',') => part.append(token),
            _ => parts.push(TokenStream::new()),
        }
    }
    parts.pop_if(|last| last.is_empty());
    parts
}

/// Calls `visit` on every token that is not a group.
pub fn each_leaf(tokens: TokenStream, visit: &mut dyn FnMut(TokenTree)) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => each_leaf(group.stream(), visit),
            leaf => visit(leaf),
        }
    }
}

pub fn idents(tokens: TokenStream) -> Vec<Ident> {
    let mut idents = Vec::new();
    each_leaf(tokens, &mut |token| {
        if let TokenTree::Ident(ident) = token {
            idents.push(ident);
        }
    });
    idents
}

/// Rebuilds `tokens` with each identifier replaced by what `replace` gives. It also sees what follows.
pub fn replace_idents(
    tokens: TokenStream,
    replace: &mut dyn FnMut(&Ident, &[TokenTree]) -> Option<TokenStream>,
) -> TokenStream {
    let (trees, mut rebuilt) = (trees(tokens), TokenStream::new());
    for (index, token) in trees.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                let mut changed = false;
                let content =
                    replace_idents(group.stream(), &mut |ident, rest| replace(ident, rest).inspect(|_| changed = true));
                rebuilt.append(if changed { regroup(group, content) } else { group.clone() });
            }
            TokenTree::Ident(ident) => match replace(ident, &trees[index + 1..]) {
                Some(replacement) => replacement.to_tokens(&mut rebuilt),
                None => token.to_tokens(&mut rebuilt),
            },
            other => other.to_tokens(&mut rebuilt),
        }
    }
    rebuilt
}

/// The same brackets around other content.
pub fn regroup(old: &Group, content: TokenStream) -> Group {
    let mut group = Group::new(old.delimiter(), content);
    group.set_span(old.span());
    group
}

/// Looks through what does not change the values matched.
pub fn peel_pattern(pattern: &Pat) -> &Pat {
    match pattern {
        Pat::Paren(syn::PatParen { pat, .. })
        | Pat::Type(syn::PatType { pat, .. })
        | Pat::Guard(syn::PatGuard { pat, .. }) => peel_pattern(pat),
        other => other,
    }
}

/// Whether the function takes `self` by value, and if so whether in a `Box`.
pub fn takes_boxed_self(receiver: &syn::Receiver) -> Option<bool> {
    match &receiver.kind {
        ReceiverKind::Value => Some(false),
        ReceiverKind::Typed(_, ty) => match peel_type(ty) {
            Type::Path(path) if segment(&path.path, 0) == "Box" => Some(true),
            Type::Path(path) if !matches!(segment(&path.path, 0).as_str(), "Pin" | "Rc" | "Arc") => Some(false),
            _ => None,
        },
        _ => None,
    }
}

/// The operand that the expression starts with.
pub fn first_operand(expr: &Expr) -> Option<&Expr> {
    match expr {
        Expr::MethodCall(syn::ExprMethodCall { receiver: first, .. })
        | Expr::Call(syn::ExprCall { func: first, .. })
        | Expr::Field(syn::ExprField { base: first, .. })
        | Expr::Await(syn::ExprAwait { base: first, .. })
        | Expr::Index(syn::ExprIndex { expr: first, .. })
        | Expr::Try(syn::ExprTry { expr: first, .. })
        | Expr::Binary(syn::ExprBinary { left: first, .. }) => Some(first),
        _ => None,
    }
}

/// Whether `receiver` has declared the variable, for a value that it takes apart.
pub fn is_parts(name: &Ident) -> bool {
    name.to_string().starts_with("__parts")
}
