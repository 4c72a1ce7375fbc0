//! One loss as one obligation: a call whose bounds only an ordinary type meets.
//!
//! `linear-core`'s `check` module explains the traits, and why an argument is cast.

use super::forms::{self, VALUE, name};
use super::located;
use super::term::Term;
use super::wording::{self, Message, Text};
use crate::flow::kinds::SCOPE_END;
use crate::flow::{At, Call, Condition, Loss, Shape, SubjectId};
use crate::known::methods::is_consumed_once;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote, quote_spanned};

pub fn witness(subject: SubjectId) -> Ident {
    name(&format!("__linear_type{subject}"))
}

pub fn tie(subject: SubjectId, value: &TokenStream) -> TokenStream {
    let witness = witness(subject);
    quote!(__linear::tie(#witness, &#value);)
}

pub fn obligation(loss: &Loss, value: &TokenStream) -> TokenStream {
    let (subject, question) = (Term::Tokens(pointing_at(loss.at, value)), question(loss, value));
    let site = needs_site(loss).then(|| quote!(as __linear::ToInherent));
    match wording::choose(loss) {
        Message::Shared(function) => {
            let call = Term::Obligation(loss.at, function, vec![question, verdict(loss), subject]);
            quote!(#call #site;)
        }
        Message::Labelled(function, label) => {
            // The struct's name is printed, with the function's path if the crate has two of that name.
            let label = Ident::new_raw(label, Span::call_site());
            let call = Term::Obligation(
                loss.at,
                function,
                vec![question, Term::Tokens(quote!(#label {})), verdict(loss), subject],
            );
            quote!({ struct #label {} #call #site; })
        }
        Message::Own(text) => with_own_trait(loss, &text, &subject, &question),
    }
}

/// The message of a loss that is all of a temporary, with no condition.
fn plain_message(loss: &Loss) -> Option<&'static str> {
    let is_plain = is_whole(loss) && loss.kinds == SCOPE_END && loss.conditions.is_empty() && loss.unless.is_empty();
    (is_plain && loss.name.is_none()).then(|| wording::shared(loss))
}

/// The commonest obligations on a temporary, each as an expression of its type. That needs no variable.
pub fn as_value(loss: &Loss) -> Option<Term> {
    let skip = || Term::Tokens(forms::skip(loss.at));
    match (plain_message(loss)?, &loss.after) {
        ("discarded", None) => Some(Term::Obligation(loss.at, "thrown_away", vec![skip(), verdict(loss)])),
        ("borrowed", Some(last)) => {
            let site = if needs_site(loss) { Term::Cast("INHERENT") } else { skip() };
            Some(Term::Obligation(
                loss.at,
                "chained",
                vec![skip(), Term::Ask(Box::new(Term::call(last))), verdict(loss), site],
            ))
        }
        _ => None,
    }
}

/// The second of those as a method and its arguments.
pub fn as_method(loss: &Loss) -> Option<(Ident, TokenStream)> {
    let ("borrowed", Some(last)) = (plain_message(loss)?, &loss.after) else { return None };
    let (last, verdict, site) = (Term::call(last), verdict(loss), Term::Cast("INHERENT"));
    // rustc blames the first argument.
    let (start, end) = (Ident::new("__linear", located(loss.at.0)), quote_spanned!(located(loss.at.1)=> >));
    Some((
        Ident::new("__linear_chained", located(loss.at.0)),
        quote!(#start::PhantomData::<#last #end, #verdict, #site),
    ))
}

/// A trait that has the message, and a struct that has the bound: a function would cost a body.
fn with_own_trait(loss: &Loss, Text { headline, label, notes }: &Text, subject: &Term, question: &Term) -> TokenStream {
    // rustc prints the trait's parameters, so the question is one only where it takes a value to name it.
    let (q, ty, field, given) = match question {
        Term::Call(..) => {
            let field = quote!(_question: __linear::PhantomData<Q>,);
            (Some(quote!(Q,)), Term::Tokens(quote!(Q)), Some(field), Some(quote!(_question: #question,)))
        }
        _ => (None, question_type(loss, loss.kinds), None, None),
    };
    let (verdict, site) = (verdict(loss), Term::Cast("INHERENT"));
    // In a macro rustc blames a struct's path, which `::<>` lets span both ends.
    let (start, end) = (Ident::new("__linear_check", located(loss.at.0)), quote_spanned!(located(loss.at.1)=> ::<>));
    quote!({
        #[diagnostic::on_unimplemented(message = #headline, label = #label #(, note = #notes)*)]
        trait MayBeDropped<#q V> {}
        #[diagnostic::do_not_recommend]
        impl<T: __linear::Verdict<#ty, V>, #q V> MayBeDropped<#q V> for T {}
        struct __linear_check<T: MayBeDropped<#q (V, S)>, #q V, S> {
            _value: *const T, #field _verdict: *const V, _site: *const S
        }
        #start #end { #given _verdict: #verdict, _site: #site, _value: #subject };
    })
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

/// The cast that gives a linear type its verdict: refused, or excused if it can be.
fn verdict(loss: &Loss) -> Term {
    let is_excusable = |condition: &Condition| matches!(condition, Condition::Unmarked | Condition::Future(_));
    Term::Cast(if loss.after.is_some() || loss.conditions.iter().any(is_excusable) { "EXCUSED" } else { "HERE" })
}

/// Whether the last use may be recorded twice, so that a second cast must choose.
fn needs_site(loss: &Loss) -> bool {
    loss.after.as_ref().and_then(Call::method).is_some_and(|name| !is_consumed_once(name))
}

fn is_whole(loss: &Loss) -> bool {
    loss.owed.is_none() && loss.shape == Shape::All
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
            Condition::Unmarked => Term::Tokens(name(VALUE).into_token_stream()),
        };
    }
    question
}

/// The part of the question that can be written as a type.
fn question_type(loss: &Loss, kinds: u8) -> Term {
    let is_whole = is_whole(loss);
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
