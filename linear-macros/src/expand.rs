//! Sends each item to the code that handles its kind.

use crate::base::host::Host;
use crate::base::syntax::{compile_error, idents};
use crate::function::{self, Context};
use crate::parse::fragments::protect;
use crate::parse::item::{Item, Kind};
use crate::parse::options::{Options, Target};
use crate::parse::policy::Policy;
use crate::{impls, types};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Error;

/// How many modules and functions deep an item may be.
const MAX_ITEM_DEPTH: usize = 32;

pub fn linear(arguments: TokenStream, tokens: TokenStream) -> TokenStream {
    let mut item = Item::new(tokens.clone());
    if is_left_to_the_editor(&item) {
        return tokens;
    } else if item.kind != Kind::Function {
        item = Item::new(protect(tokens.clone()));
    }
    let target = match item.kind {
        Kind::Type => return types::linear(arguments, item),
        Kind::Alias => return types::alias(arguments, item),
        Kind::Function => Target::Function,
        Kind::Impl => Target::Impl,
        Kind::Trait => Target::Container,
        Kind::Module if item.body.is_some() => Target::Container,
        Kind::Module => return refuse(&item, "`#[linear]` cannot see into another file; put it on the items there"),
        Kind::Union => {
            return refuse(
                &item,
                "a union cannot be linear, as nothing says which field it holds; \
                 use an enum, or wrap it in a `#[linear]` struct",
            );
        }
        Kind::Other => {
            return refuse(
                &item,
                "`#[linear]` goes on a struct, enum, type alias, impl, function, trait or inline module",
            );
        }
    };
    // Many functions need nothing. A second `#[linear]` on one can then speak for itself, which spares
    // a look into each doc comment.
    if item.kind == Kind::Function && arguments.is_empty() {
        if !function::check(&mut item, &Context::new(members)) {
            return tokens;
        } else if !is_marked(&item) {
            return item.into_token_stream();
        }
        item = Item::new(tokens);
    }
    let (options, mut errors) = Options::take(&mut item, Some(arguments), target);
    let (only_checks, context) = (options.check, Context::of(options, members));
    let expanded =
        if item.kind == Kind::Impl && !only_checks { impls::linear(item, &context) } else { checked(item, &context) };
    expanded.to_tokens(&mut errors);
    errors
}

pub fn linear_fn(tokens: TokenStream) -> TokenStream {
    let mut items = Item::list(protect(tokens));
    let leading = match items.first().map(|item| &item.head[..]) {
        Some([TokenTree::Punct(_), TokenTree::Punct(_), TokenTree::Group(brackets)]) => {
            crate::parse::item::Attribute::new(brackets.stream()).arguments("linear")
        }
        _ => None,
    };
    if leading.is_some() {
        items.remove(0);
    }
    let (options, error) = Options::parse(leading.unwrap_or_default(), Target::Container);
    let mut tokens = members(items, &Context::of(options, members));
    error.map(compile_error).to_tokens(&mut tokens);
    tokens
}

pub fn affine(arguments: TokenStream, tokens: TokenStream) -> TokenStream {
    let item = Item::new(protect(tokens));
    match item.kind {
        Kind::Type | Kind::Union => types::affine(arguments, item),
        _ => refuse(&item, "`#[affine]` goes on a struct, enum or union"),
    }
}

/// An editor needs only the types, which declare names that the user's code may use.
fn is_left_to_the_editor(item: &Item) -> bool {
    matches!(item.kind, Kind::Function | Kind::Impl | Kind::Trait) && Host::get() == Host::Editor
}

fn is_marked(item: &Item) -> bool {
    item.attributes.iter().any(|attribute| attribute.arguments("linear").is_some())
}

/// The item with its functions checked, and what the checker learns from it.
fn checked(mut item: Item, context: &Context) -> TokenStream {
    let beside = impls::beside(&item, &context.krate).filter(|_| !context.skip);
    match (item.kind, &item.body) {
        (Kind::Function, _) => function::check_member(&mut item, context),
        (Kind::Impl | Kind::Trait | Kind::Module, Some(body)) if !context.skip => {
            item.set_body(members(Item::list(body.stream()), &context.nested()));
        }
        _ => {}
    }
    quote!(#item #beside)
}

/// Handles the items of a checked module, impl, trait or function body.
pub fn members(items: Vec<Item>, context: &Context) -> TokenStream {
    let (mut declared, mut tokens) = (Vec::new(), TokenStream::new());
    for item in items.iter().filter(|item| item.kind == Kind::Type && is_marked(item)) {
        if let Some(name) = item.name() {
            declared.push(name);
        }
    }
    let adopted: Vec<_> = items.iter().filter(|item| is_adopted(item)).filter_map(Item::name).collect();
    let mut context = context.clone();
    for (name, rules) in items.iter().filter_map(Item::macro_rules) {
        context.policy.define(&name, &rules);
    }
    // Another module's names are its own.
    let in_a_module = Context { policy: Policy { declared: Vec::new(), ..context.policy.clone() }, ..context.clone() };
    context.policy.declared.extend(items.iter().filter_map(types::with_a_twin));
    // An adopted type keeps its own `Drop`.
    let is_linear = |item: &Item| {
        impls::self_name(item)
            .is_some_and(|name| declared.contains(&name) && !(adopted.contains(&name) && is_drop(item)))
    };
    for mut item in items {
        let context = if item.kind == Kind::Module { &in_a_module } else { &context };
        if context.depth > MAX_ITEM_DEPTH {
            refuse(&item, "this item is nested too deeply for the linear checker; move it out").to_tokens(&mut tokens);
        } else if is_marked(&item) {
            // Its own attribute is left to rustc, so that the user's import of it stays used.
            pass_on(&mut item, context);
            item.to_tokens(&mut tokens);
        } else if is_left_to_the_editor(&item) {
            item.to_tokens(&mut tokens);
        } else if item.kind == Kind::Impl && is_linear(&item) {
            impls::linear(item, context).to_tokens(&mut tokens);
        } else {
            checked(item, context).to_tokens(&mut tokens);
        }
    }
    tokens
}

fn is_adopted(item: &Item) -> bool {
    let mut all = item.attributes.iter().filter_map(|attribute| attribute.arguments("linear"));
    item.kind == Kind::Type && all.any(|arguments| Options::parse(arguments, Target::Type).0.is_adopted())
}

fn is_drop(item: &Item) -> bool {
    item.head
        .windows(2)
        .any(|pair| matches!(pair, [TokenTree::Ident(a), TokenTree::Ident(b)] if a == "Drop" && b == "for"))
}

/// Writes what the item inherits into its own attributes.
fn pass_on(item: &mut Item, Context { krate, policy, .. }: &Context) {
    let has_code = matches!(item.kind, Kind::Function | Kind::Impl | Kind::Trait | Kind::Module);
    for attribute in &mut item.attributes {
        let Some(arguments) = attribute.arguments("linear") else { continue };
        let krate = idents(arguments.clone()).iter().all(|name| name != "crate").then_some(krate);
        let policy = has_code.then_some(policy);
        let inherited = quote!(#krate #policy);
        if !inherited.is_empty() {
            *attribute = attribute.with_arguments(quote!(#inherited #arguments));
        }
    }
}

/// The item as it was, and an error on its keyword.
fn refuse(item: &Item, message: &str) -> TokenStream {
    let error = compile_error(Error::new(item.span(), message));
    quote!(#item #error)
}

/// Goes on with a function once rustc has resolved its `cfg`s.
pub fn resume(arguments: TokenStream, tokens: TokenStream) -> TokenStream {
    function::resume(arguments, tokens, members)
}
