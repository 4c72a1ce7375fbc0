//! What rustdoc shows of a linear type: a paragraph about its rules, and none of the checker's impls.

use crate::base::protocol::kinds::{CANCEL, ERROR, SCOPE_END};
use crate::base::syntax::{is_punct, trees, unraw};
use crate::parse::item::{Attribute, Item, Kind};
use crate::parse::options::{Listed, Options};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// Adds the paragraph after the summary of the type's docs.
pub fn add_rules(item: &mut Item, options: &Options) {
    // The space is that after a `///`, which rustdoc strips only if every line has it.
    let rules = format!(" {}", rules(options));
    let lines: Vec<_> =
        item.attributes.iter().enumerate().filter_map(|(index, line)| Some((index, doc(line)?))).collect();
    let Some((last, _)) = lines.last() else {
        // `missing_docs` must still find that the type has none.
        return item.attributes.push(Attribute::new(quote!(cfg_attr(doc, doc = #rules))));
    };
    let prose = lines.iter().take_while(|(_, text)| !text.contains("```"));
    let blank = prose.skip_while(|(_, text)| text.trim().is_empty()).find(|(_, text)| text.trim().is_empty());
    let index = blank.map_or(last + 1, |(index, _)| *index);
    item.attributes.splice(index..index, ["", &rules].map(|line| Attribute::new(quote!(doc = #line))));
}

/// The text of a `#[doc = ..]`. That of a macro's call is unknown, and so is its tokens.
fn doc(attribute: &Attribute) -> Option<String> {
    let TokenTree::Group(brackets) = trees(attribute.to_token_stream()).pop()? else { return None };
    let [TokenTree::Ident(name), equals, value @ ..] = &trees(brackets.stream())[..] else { return None };
    let value = quote!(#(#value)*);
    let text = || syn::parse2::<syn::LitStr>(value.clone()).map_or_else(|_| value.to_string(), |text| text.value());
    (name == "doc" && is_punct(equals, '=')).then(text)
}

fn rules(options: &Options) -> String {
    if options.inherit.is_some() {
        return "**Linear when it holds a linear value:** it must then be consumed, and not dropped.".into();
    }
    let methods = [Listed::names(&options.consumed_by), Listed::names(&options.finished_by)].concat();
    let how = match &methods[..] {
        [] => "a method that takes `self`".into(),
        _ => format!("`{}`", methods.join("` or `")),
    };
    let allow = super::linear::allowed(options);
    let kinds = [(ERROR, "on an error"), (CANCEL, "when a future is cancelled"), (SCOPE_END, "at the end of a scope")];
    let allowed: Vec<_> = kinds.iter().filter(|(kind, _)| allow & kind != 0).map(|(_, when)| *when).collect();
    let except = if allowed.is_empty() { String::new() } else { format!(", except {}", allowed.join(" or ")) };
    let drop = match &options.fallback {
        Some(method) => format!("A drop runs `{}`.", unraw(method)),
        None if options.is_adopted() => "Elsewhere it is dropped like any other value.".into(),
        None if options.runtime || !allowed.is_empty() => "A drop panics.".into(),
        None => "Elsewhere a drop panics, or with `panic = \"abort\"` fails to link.".into(),
    };
    format!("**Linear: must be consumed,** by {how}. Code under `#[linear]` may not drop it{except}. {drop}")
}

/// Hides each impl in the items that has no doc comment of its own.
pub fn hide_impls(items: TokenStream) -> TokenStream {
    let mut items = Item::list(items);
    for item in items.iter_mut().filter(|item| item.kind == Kind::Impl) {
        if item.attributes.iter().all(|attribute| doc(attribute).is_none()) {
            item.attributes.push(Attribute::new(quote!(doc(hidden))));
        }
    }
    quote!(#(#items)*)
}
