//! One loss as one obligation: a call whose bounds only an ordinary type meets.
//!
//! `linear-core`'s `check` module explains the traits, and why the call is cast.

use super::forms::{VALUE, name};
use super::located;
use super::term::Term;
use super::wording::{self, Message, Text};
use crate::flow::kinds::SCOPE_END;
use crate::flow::{At, Condition, Loss, Shape, SubjectId};
use crate::known::methods::is_consumed_once;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote};

pub fn witness(subject: SubjectId) -> Ident {
    name(&format!("__linear_type{subject}"))
}

pub fn tie(subject: SubjectId, value: &TokenStream) -> TokenStream {
    let witness = witness(subject);
    quote!(__linear::tie(#witness, &#value);)
}

pub fn obligation(loss: &Loss, value: &TokenStream) -> TokenStream {
    let mut arguments = vec![Term::Tokens(pointing_at(loss.at, value)), question(loss, value)];
    match wording::choose(loss) {
        Message::Shared("discarded") if matches!(&arguments[1], Term::Item(question, _) if question == "LOST4") => {
            arguments.pop();
            let call = Term::Call("thrown_away", arguments);
            quote!(#call as __linear::ToNowhere;)
        }
        Message::Shared(function) => verdict(loss, &Term::Call(function, arguments)),
        Message::Labelled(function, label) => {
            // The struct's name is printed, with the function's path if the crate has two of that name.
            let label = Ident::new_raw(label, Span::call_site());
            arguments.push(Term::Tokens(quote!(#label {})));
            let verdict = verdict(loss, &Term::Call(function, arguments));
            quote!({ struct #label {} #verdict })
        }
        Message::Own(Text { headline, label, notes }) => {
            // rustc prints the trait's parameters, so the question is one only where it takes a value to name it.
            let (q, ty, parameter) = if matches!(arguments[1], Term::Call(..)) {
                (Some(quote!(Q,)), Term::Tokens(quote!(Q)), Some(quote!(_: __linear::PhantomData<Q>)))
            } else {
                arguments.pop();
                (None, question_type(loss, loss.kinds), None)
            };
            let arguments = Term::Tuple(arguments);
            let verdict = verdict(loss, &Term::Tokens(quote!(__linear_check #arguments)));
            quote!({
                #[diagnostic::on_unimplemented(message = #headline, label = #label #(, note = #notes)*)]
                trait MayBeDropped<#q V> {}
                #[diagnostic::do_not_recommend]
                impl<T: __linear::Verdict<#ty, V>, #q V> MayBeDropped<#q V> for T {}
                fn __linear_check<T: MayBeDropped<#q (V, S)>, #q V, S>(_: &T, #parameter)
                    -> __linear::Open<V, S> { loop {} }
                #verdict
            })
        }
    }
}

/// `&(value)`, spanned so that rustc, which blames the argument, points at `at`.
fn pointing_at(At(first, last): At, value: &TokenStream) -> TokenStream {
    let (mut borrow, mut parentheses) =
        (Punct::new('&', Spacing::Alone), Group::new(Delimiter::Parenthesis, value.clone()));
    borrow.set_span(located(first));
    parentheses.set_span(located(last));
    let mut tokens = TokenStream::new();
    tokens.append(borrow);
    tokens.append(parentheses);
    tokens
}

/// The casts that give a linear type its verdict: refused, or excused if it can be.
fn verdict(loss: &Loss, call: &Term) -> TokenStream {
    let is_excusable = |condition: &Condition| matches!(condition, Condition::Unmarked | Condition::Future(_));
    // `quote!` would run a lexer on these.
    let (verdict, site) = (Term::Number(0), Term::Number(1));
    let to = match &loss.after {
        Some(last) if last.method().is_some_and(|name| !is_consumed_once(name)) => {
            return quote! {
                let __linear_verdict = #call;
                __linear_verdict.#verdict as __linear::ToExcused;
                __linear_verdict.#site as __linear::ToInherent;
            };
        }
        None if !loss.conditions.iter().any(is_excusable) => Term::word("ToHere"),
        _ => Term::word("ToExcused"),
    };
    quote!(#call.#verdict as #to;)
}

/// The question, unless the calls on the way diverge. It is a call if it needs the type of another value.
fn question(loss: &Loss, value: &TokenStream) -> Term {
    let mut question = conditional(loss, loss.kinds, value);
    for calls in &loss.unless {
        let mut witnesses = Vec::new();
        calls.iter().for_each(|&call| witnesses.push(witness_value(call)));
        question = Term::Call("unless", vec![Term::tree(witnesses, None), question]);
    }
    if loss.unless.is_empty() || loss.unexcused == 0 {
        return question;
    }
    Term::Call("besides", vec![conditional(loss, loss.unexcused, value), question])
}

/// The question about these kinds of drop, with the loss's conditions.
fn conditional(loss: &Loss, kinds: u8, value: &TokenStream) -> Term {
    let mut question = match question_type(loss, kinds) {
        Term::Item(_, arguments) if arguments.is_empty() => Term::word(&format!("LOST{kinds}")),
        other => Term::Ask(Box::new(other)),
    };
    for condition in &loss.conditions {
        question = match condition {
            Condition::Consumes(_) => continue,
            Condition::Future(id) => Term::Call("pending", vec![witness_value(*id), question]),
            Condition::StdReceiver(id) => Term::Call("offered", vec![witness_value(*id), question]),
            Condition::StdFunction(name) => Term::Call("calls", vec![both_functions(name, value), question]),
            Condition::Unmarked => Term::Call("built", vec![Term::Tokens(name(VALUE).into_token_stream())]),
        };
    }
    question
}

/// The part of the question that can be written as a type.
fn question_type(loss: &Loss, kinds: u8) -> Term {
    let is_whole = loss.owed.is_none() && loss.shape == Shape::All;
    let part = match loss.owed {
        Some(_) => vec![Term::word("Owed")],
        None if is_whole => Vec::new(),
        None => vec![Term::shape(&loss.shape)],
    };
    let mut ty = Term::Item(format!("Lost{kinds}"), part);
    if let Some(last) = &loss.after {
        let is_default = is_whole && kinds == SCOPE_END;
        ty = Term::of("After", if is_default { vec![Term::call(last)] } else { vec![Term::call(last), ty] });
    }
    for condition in &loss.conditions {
        if let Condition::Consumes(calls) = condition {
            let mut uses = Vec::new();
            calls.iter().for_each(|call| uses.push(Term::call(call)));
            ty = Term::of("If", vec![Term::of("When", vec![Term::tree(uses, Some("Either"))]), ty]);
        }
    }
    ty
}

fn witness_value(subject: SubjectId) -> Term {
    Term::Tokens(witness(subject).into_token_stream())
}

/// The function that `function` means here and std's of that name, each with its generics inferred.
fn both_functions(function: &Ident, value: &TokenStream) -> Term {
    let ours = Term::word(&function.to_string());
    Term::Tokens(quote!({
        let __linear_both = (#function, #ours);
        let _ = (__linear_both.0)(__linear::again(&#value));
        (__linear_both.1)(__linear::again(&#value));
        __linear_both
    }))
}
