//! One loss as one obligation: a call whose bounds only an ordinary type meets.
//!
//! `linear-core`'s `check` module explains the traits, and why the call is cast.

use super::forms::name;
use super::{located, wording};
use crate::flow::kinds::SCOPE_END;
use crate::flow::{At, Call, Condition, How, Key, Loss, Parts, Shape, SubjectId};
use crate::known::functions::is_routine;
use crate::known::methods::{any_takes_self, takes_self};
use crate::syntax::{hash, method_hash};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

pub fn witness(subject: SubjectId) -> Ident {
    format_ident!("__linear_type{subject}")
}

pub fn tie(subject: SubjectId, value: &TokenStream) -> TokenStream {
    let witness = witness(subject);
    quote!(__linear::tie(#witness, &#value);)
}

pub fn obligation(loss: &Loss, value: &TokenStream) -> TokenStream {
    let (argument, question) = (pointing_at(loss.at, value), excused(loss, value));
    let text = match wording::choose(loss) {
        wording::Message::Shared(function) => {
            let (function, question) = (name(function), question.unwrap_or_else(|| ask(loss, loss.kinds)));
            return verdict(loss, &quote!(__linear::#function(#argument, #question)));
        }
        wording::Message::Labelled(function, label) => {
            // The struct's name is printed, with the function's path if the crate has two of that name.
            let (function, question) = (name(function), question.unwrap_or_else(|| ask(loss, loss.kinds)));
            let label = Ident::new_raw(label, proc_macro2::Span::call_site());
            let verdict = verdict(loss, &quote!(__linear::#function(#argument, #question, #label {})));
            return quote!({ struct #label {} #verdict });
        }
        wording::Message::Own(text) => text,
    };
    let wording::Text { headline, label, notes } = text;
    // rustc prints the trait's parameters, so the question is one only where it takes a value to name it.
    let (q, ty, parameter) = match question {
        Some(_) => (Some(quote!(Q,)), quote!(Q), Some(quote!(_: __linear::PhantomData<Q>))),
        None => (None, question_type(loss, loss.kinds), None),
    };
    let verdict = verdict(loss, &quote!(__linear_check(#argument, #question)));
    quote!({
        #[diagnostic::on_unimplemented(message = #headline, label = #label #(, note = #notes)*)]
        trait MayBeDropped<#q V> {}
        #[diagnostic::do_not_recommend]
        impl<T: __linear::Verdict<#ty, V>, #q V> MayBeDropped<#q V> for T {}
        fn __linear_check<T: MayBeDropped<#q (V, S)>, #q V, S>(_: &T, #parameter) -> (*const V, *const S) { loop {} }
        #verdict
    })
}

/// [`question_type`], as a value.
fn ask(loss: &Loss, kinds: u8) -> TokenStream {
    let is_conditional = loss.conditions.iter().any(|condition| matches!(condition, Condition::Consumes(_)));
    if is_whole(loss) && loss.after.is_none() && !is_conditional {
        let whole = name(&format!("LOST{kinds}"));
        return quote!(__linear::#whole);
    }
    let ty = question_type(loss, kinds);
    quote!(__linear::PhantomData::<#ty>)
}

fn is_whole(loss: &Loss) -> bool {
    loss.owed.is_none() && loss.shape == Shape::All
}

/// `&(value)`, spanned so that rustc, which blames the argument, points at `at`.
fn pointing_at(At(first, last): At, value: &TokenStream) -> TokenStream {
    let (mut borrow, mut parentheses) =
        (Punct::new('&', Spacing::Alone), Group::new(Delimiter::Parenthesis, value.clone()));
    borrow.set_span(located(first));
    parentheses.set_span(located(last));
    quote!(#borrow #parentheses)
}

/// The casts that give a linear type its verdict: refused, or excused if it can be.
fn verdict(loss: &Loss, call: &TokenStream) -> TokenStream {
    let is_excusable = |condition: &Condition| matches!(condition, Condition::Unmarked | Condition::Future(_));
    // A name like `len` or `map` is not one that both a trait and an inherent impl consume under.
    let has_one_site = |name: &String| !name.starts_with("into_") && (is_routine(name) || any_takes_self(name));
    if loss.after.as_ref().is_some_and(|call| call.method().is_some_and(|name| !has_one_site(name))) {
        quote!(let __linear_verdict = #call; __linear_verdict.0 as __linear::ToExcused; __linear_verdict.1 as __linear::ToInherent;)
    } else if loss.after.is_some() || loss.conditions.iter().any(is_excusable) {
        quote!(#call.0 as __linear::ToExcused;)
    } else {
        quote!(#call.0 as __linear::ToHere;)
    }
}

/// The part of the question that can be written as a type.
fn question_type(loss: &Loss, kinds: u8) -> TokenStream {
    let lost = name(&format!("Lost{kinds}"));
    let mut ty = match &loss.shape {
        _ if loss.owed.is_some() => quote!(__linear::Owed),
        Shape::All => quote!(__linear::#lost),
        part => {
            let part = shape(part);
            quote!(__linear::#lost<#part>)
        }
    };
    if let Some(last) = loss.after.as_ref().map(use_type) {
        let is_default = is_whole(loss) && kinds == SCOPE_END;
        ty = if is_default { quote!(__linear::After<#last>) } else { quote!(__linear::After<#last, #ty>) };
    }
    for condition in &loss.conditions {
        if let Condition::Consumes(calls) = condition {
            let calls = tree(calls.iter().map(use_type).collect(), &|a, b| quote!(__linear::Either<#a, #b>));
            ty = quote!(__linear::When<#calls, #ty>);
        }
    }
    ty
}

/// The question as a value, if it is also about types that only a value can name.
fn conditional(loss: &Loss, kinds: u8, value: &TokenStream) -> Option<TokenStream> {
    let mut question = None;
    for condition in &loss.conditions {
        let (function, argument) = match condition {
            Condition::Consumes(_) => continue,
            Condition::Future(id) => (quote!(pending), witness_value(*id)),
            Condition::Unmarked => (quote!(built), {
                let whole = name(super::forms::VALUE);
                quote!(&#whole)
            }),
            Condition::StdReceiver(id) => (quote!(offered), witness_value(*id)),
            Condition::StdFunction(name) => (quote!(calls), both_functions(name, value)),
        };
        let inner = question.unwrap_or_else(|| ask(loss, kinds));
        question = Some(quote!(__linear::#function(#argument, #inner)));
    }
    question
}

/// The question, unless the calls on the way diverge.
fn excused(loss: &Loss, value: &TokenStream) -> Option<TokenStream> {
    if loss.unless.is_empty() {
        return conditional(loss, loss.kinds, value);
    }
    let asked = |kinds| conditional(loss, kinds, value).unwrap_or_else(|| ask(loss, kinds));
    let mut question = asked(loss.kinds);
    for calls in &loss.unless {
        let calls = list(calls.iter().copied().map(witness_value).collect());
        question = quote!(__linear::unless(#calls, #question));
    }
    if loss.unexcused != 0 {
        let certain = asked(loss.unexcused);
        question = quote!(__linear::besides(#certain, #question));
    }
    Some(question)
}

fn witness_value(subject: SubjectId) -> TokenStream {
    quote::ToTokens::into_token_stream(witness(subject))
}

/// The function that `name` means here and std's of that name, each with its generics inferred.
fn both_functions(name: &Ident, value: &TokenStream) -> TokenStream {
    let ours = Ident::new(&name.to_string(), proc_macro2::Span::call_site());
    quote!({
        let __linear_both = (#name, __linear::#ours);
        let _ = (__linear_both.0)(__linear::again(&#value));
        (__linear_both.1)(__linear::again(&#value));
        __linear_both
    })
}

fn use_type(call: &Call) -> TokenStream {
    let last = match &call.how {
        How::Method { name: method, is_discarded } => {
            let [option, result, iterator, container] = takes_self(method).map(u8::from);
            let by = name(&format!("By{option}{result}{iterator}{container}"));
            let hash = Literal::u32_unsuffixed(method_hash(method, *is_discarded));
            quote!(__linear::#by<#hash>)
        }
        How::Deref => quote!(__linear::Unboxed),
        How::Field => quote!(__linear::Taken),
    };
    call.path.iter().rev().fold(last, |inner, key| {
        let key = key_type(key);
        quote!(__linear::At<#key, #inner>)
    })
}

/// Joins `leaves` two by two, as a flat list would nest too deeply for the solver.
pub fn tree(mut leaves: Vec<TokenStream>, pair: &dyn Fn(TokenStream, TokenStream) -> TokenStream) -> TokenStream {
    if leaves.len() < 2 {
        return leaves.pop().unwrap_or_else(|| quote!(()));
    }
    let back = leaves.split_off(leaves.len() / 2);
    pair(tree(leaves, pair), tree(back, pair))
}

fn list(leaves: Vec<TokenStream>) -> TokenStream {
    tree(leaves, &|a, b| quote!((#a, #b)))
}

pub fn key_type(key: &Key) -> TokenStream {
    let mut number = match key {
        Key::Name(name) => hash(name) as usize & 0o7777_7777,
        Key::Index(index) => *index,
        Key::Back(index) => *index | 0o4000_0000,
    };
    let mut pairs = Vec::new();
    while pairs.len() < 4 && (number > 0 || pairs.is_empty()) {
        pairs.push(name(&format!("D{:02o}", number & 0o77)));
        number >>= 6;
    }
    quote!(__linear::Key<#(__linear::#pairs),*>)
}

pub fn variant_type(name: &str) -> TokenStream {
    if name.is_empty() { quote!(__linear::Any) } else { key_type(&Key::Name(name.to_owned())) }
}

fn shape(shape: &Shape) -> TokenStream {
    let within = |outer: TokenStream, inner: &Shape| {
        let inner = self::shape(inner);
        vec![quote!(__linear::#outer<#inner>)]
    };
    let terms = match shape {
        Shape::All => vec![quote!(__linear::All)],
        Shape::Nothing => Vec::new(),
        Shape::Unyielded => vec![quote!(__linear::Unyielded)],
        Shape::Each(inner) => within(quote!(Each), inner),
        Shape::Item(inner) => within(quote!(Item), inner),
        Shape::Ready(inner) => within(quote!(Ready), inner),
        Shape::Via(classes) => {
            classes.iter().copied().map(name).map(|class| quote!(__linear::Via<__linear::#class>)).collect()
        }
        Shape::Parts(parts) => terms(parts),
    };
    tree(terms, &|a, b| quote!(__linear::Or<#a, #b>))
}

fn terms(parts: &Parts) -> Vec<TokenStream> {
    let (mut terms, mut needs_shell) = (Vec::new(), parts.shell);
    let mut variants = Vec::new();
    for (name, fields) in parts.cases.iter() {
        let (variant, mut keys) = (variant_type(name), Vec::new());
        variants.push(variant.clone());
        let Some(fields) = fields else { continue };
        for (key, part) in fields.listed.iter() {
            let key = key_type(key);
            if !part.is_nothing() {
                let part = shape(part);
                terms.push(quote!(__linear::In<#variant, #key, #part>));
            }
            keys.push(key);
        }
        if fields.rest {
            let listed = list(keys);
            terms.push(quote!(__linear::Other<#variant, #listed>));
            needs_shell = false;
        }
    }
    if parts.others {
        let listed = list(variants);
        terms.push(quote!(__linear::Unmatched<#listed>));
    } else if needs_shell {
        terms.push(quote!(__linear::Shell));
    }
    terms
}
