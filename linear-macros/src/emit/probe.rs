//! One loss as one obligation: a call whose bounds only an ordinary type meets.
//!
//! `linear-core`'s `check` module explains the traits, and why an argument is cast.

use super::forms::{self, VALUE, name};
use super::wording::{self, Message, Text};
use super::{located, term};
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::template::{lex, template};
use crate::flow::{Condition, Consumer, Idx, Loss, Shape, SpanRange, SubjectId};
use crate::known::methods::is_consumed_once;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote, quote_spanned};

const INHERENT: &str = "__linear::INHERENT as _";

fn witness_name(subject: SubjectId) -> String {
    format!("__linear_type{}", subject.index())
}

pub fn witness(subject: SubjectId) -> Ident {
    name(&witness_name(subject))
}

pub fn tie(subject: SubjectId, value: &TokenStream) -> TokenStream {
    let witness = witness(subject);
    quote!(__linear::tie(#witness, &#value);)
}

/// Adds the statements that ask about `value`.
pub fn obligation(loss: &Loss, value: &TokenStream, probes: &mut TokenStream) {
    for condition in &loss.conditions {
        if let Condition::StdFunction(function) = condition {
            both_functions(function, value).to_tokens(probes);
        }
    }
    let ask = |function, label: &str, tokens: &mut TokenStream| {
        let arguments = then_value(&format!("{}, {label} {},", question(loss), verdict(loss)), loss.at, value);
        call(loss.at, function, arguments, tokens);
        if needs_site(loss) {
            quote!(as __linear::ToInherent).to_tokens(tokens);
        }
        tokens.append(Punct::new(';', Spacing::Alone));
    };
    let block = match wording::choose(loss) {
        Message::Shared(function) => return ask(function, "", probes),
        Message::Labelled(function, label) => {
            // The struct's name is printed, with the function's path if the crate has two of that name.
            let mut block = lex(&format!("struct r#{label} {{}}"));
            ask(function, &format!("r#{label} {{}},"), &mut block);
            block
        }
        Message::Own(text) => with_own_trait(loss, &text, value),
    };
    probes.append(Group::new(Delimiter::Brace, block));
}

/// The message of a loss that is all of a temporary, with no condition.
fn plain_message(loss: &Loss) -> Option<&'static str> {
    let is_plain = is_whole(loss) && loss.kinds == SCOPE_END && loss.conditions.is_empty() && loss.unless.is_empty();
    (is_plain && loss.name.is_none()).then(|| wording::shared(loss))
}

/// The commonest obligations on a temporary, each as an expression of its type. That needs no variable.
pub fn as_value(loss: &Loss) -> Option<TokenStream> {
    let (function, leading) = match (plain_message(loss)?, &loss.after) {
        ("discarded", None) => ("thrown_away", format!("{},", verdict(loss))),
        ("borrowed", Some(last)) => {
            let site = if needs_site(loss) { INHERENT } else { "break '__linear" };
            ("chained", format!("__linear::PhantomData::<{}>, {}, {site},", term::call(last), verdict(loss)))
        }
        _ => return None,
    };
    let (mut arguments, mut tokens) = (lex(&leading), TokenStream::new());
    forms::skip(loss.at, &mut arguments);
    call(loss.at, function, arguments, &mut tokens);
    Some(tokens)
}

/// The second of those as a method and its arguments.
pub fn as_method(loss: &Loss) -> Option<(Ident, TokenStream)> {
    let ("borrowed", Some(last)) = (plain_message(loss)?, &loss.after) else { return None };
    let (last, rest) =
        (lex(&format!("::PhantomData::<{}", term::call(last))), lex(&format!(", {}, {INHERENT}", verdict(loss))));
    // rustc blames the first argument.
    let (start, end) = (Ident::new("__linear", located(loss.at.0)), quote_spanned!(located(loss.at.1)=> >));
    Some((Ident::new("__linear_chained", located(loss.at.0)), quote!(#start #last #end #rest)))
}

/// A trait that has the message, and a struct that has the bound: a function would cost a body.
fn with_own_trait(loss: &Loss, Text { headline, label, notes }: &Text, value: &TokenStream) -> TokenStream {
    // rustc prints the trait's parameters, so the question is one only where it takes a value to name it.
    let is_type = loss.unless.is_empty() && loss.conditions.iter().all(|found| matches!(found, Condition::Consumes(_)));
    let (q, ty, field, given) = match is_type {
        true => ("", question_type(loss, loss.kinds), "", String::new()),
        false => ("Q,", "Q".into(), "_question: __linear::PhantomData<Q>,", format!("_question: {},", question(loss))),
    };
    let mut words = format!("message = {headline:?}, label = {label:?}");
    for note in notes {
        words += &format!(", note = {note:?}");
    }
    let mut block = lex(&format!(
        "#[diagnostic::on_unimplemented({words})]
        trait MayBeDropped<{q} V> {{}}
        #[diagnostic::do_not_recommend]
        impl<T: __linear::Verdict<{ty}, V>, {q} V> MayBeDropped<{q} V> for T {{}}
        struct __linear_check<T: MayBeDropped<{q} (V, S)>, {q} V, S> {{
            _value: *const T, {field} _verdict: *const V, _site: *const S
        }}"
    ));
    let fields =
        then_value(&format!("{given} _verdict: {}, _site: {INHERENT}, _value:", verdict(loss)), loss.at, value);
    // In a macro rustc blames a struct's path, which `::<>` lets span both ends.
    block.append(Ident::new("__linear_check", located(loss.at.0)));
    punctuate("::<>", located(loss.at.1), &mut block);
    block.append(Group::new(Delimiter::Brace, fields));
    block.append(Punct::new(';', Spacing::Alone));
    block
}

fn punctuate(marks: &str, span: Span, tokens: &mut TokenStream) {
    for (index, mark) in marks.bytes().enumerate() {
        let mut mark = Punct::new(mark.into(), if index + 1 < marks.len() { Spacing::Joint } else { Spacing::Alone });
        mark.set_span(span);
        tokens.append(mark);
    }
}

fn parenthesise(content: TokenStream, span: Span, tokens: &mut TokenStream) {
    let mut parentheses = Group::new(Delimiter::Parenthesis, content);
    parentheses.set_span(span);
    tokens.append(parentheses);
}

/// A call that spans what its error is about. Newer compilers blame the whole call, and not an argument.
fn call(SpanRange(first, last): SpanRange, function: &str, arguments: TokenStream, tokens: &mut TokenStream) {
    let last = located(last);
    tokens.append(Ident::new("__linear", located(first)));
    punctuate("::", last, tokens);
    tokens.append(Ident::new(function, last));
    parenthesise(arguments, last, tokens);
}

/// `leading`, and then `&(value)`, spanned so that rustc, which blames that argument, points at the loss.
///
/// The value comes last: once rustc has its type it starts to solve, and would try every question that could follow.
fn then_value(leading: &str, SpanRange(first, last): SpanRange, value: &TokenStream) -> TokenStream {
    let mut tokens = lex(leading);
    punctuate("&", located(first), &mut tokens);
    parenthesise(value.clone(), located(last), &mut tokens);
    tokens
}

/// The cast that gives a linear type its verdict: refused, or excused if it can be.
fn verdict(loss: &Loss) -> &'static str {
    let is_excusable = |condition: &Condition| matches!(condition, Condition::Unmarked | Condition::Future(_));
    if loss.after.is_some() || loss.conditions.iter().any(is_excusable) {
        "__linear::EXCUSED as _"
    } else {
        "__linear::HERE as _"
    }
}

/// Whether the last use may be recorded twice, so that a second cast must choose.
fn needs_site(loss: &Loss) -> bool {
    loss.after.as_ref().and_then(Consumer::method).is_some_and(|name| !is_consumed_once(name))
}

fn is_whole(loss: &Loss) -> bool {
    loss.annotation.is_none() && loss.shape == Shape::All
}

/// The question as a value, unless the calls on the way diverge.
fn question(loss: &Loss) -> String {
    let mut question = conditional(loss, loss.kinds);
    for calls in &loss.unless {
        let mut witnesses = Vec::new();
        for call in calls {
            witnesses.push(witness_name(*call));
        }
        question = format!("__linear::unless({}, {question})", term::tuples(&witnesses));
    }
    if loss.unless.is_empty() || loss.unexcused == 0 {
        return question;
    }
    format!("__linear::besides({}, {question})", conditional(loss, loss.unexcused))
}

/// The question about these kinds of drop, with the loss's conditions.
fn conditional(loss: &Loss, kinds: u8) -> String {
    let ty = question_type(loss, kinds);
    let mut question = match ty.as_bytes().last() {
        Some(b'>') => format!("__linear::PhantomData::<{ty}>"),
        _ => format!("__linear::LOST{kinds}"),
    };
    for condition in &loss.conditions {
        question = match condition {
            Condition::Consumes(_) => continue,
            Condition::Future(id) => format!("__linear::pending({}, {question})", witness_name(*id)),
            Condition::StdReceiver(id) => format!("__linear::offered({}, {question})", witness_name(*id)),
            Condition::StdFunction(_) => format!("__linear::calls(__linear_both, {question})"),
            Condition::Unmarked => VALUE.into(),
        };
    }
    question
}

/// The part of the question that can be written as a type.
fn question_type(loss: &Loss, kinds: u8) -> String {
    let is_whole = is_whole(loss);
    let mut ty = match loss.annotation {
        Some(_) => format!("__linear::Lost{kinds}<__linear::Owed>"),
        None if is_whole => format!("__linear::Lost{kinds}"),
        None => format!("__linear::Lost{kinds}<{}>", term::shape(&loss.shape)),
    };
    if let Some(last) = &loss.after {
        let is_default = is_whole && kinds == SCOPE_END;
        ty = format!("__linear::After<{}, {}>", term::call(last), if is_default { "" } else { &ty });
    }
    for condition in &loss.conditions {
        if let Condition::Consumes(calls) = condition {
            let mut uses = Vec::new();
            for call in calls {
                uses.push(term::call(call));
            }
            ty = format!("__linear::If<__linear::When<{}>, {ty}>", term::pairs("Either", &uses));
        }
    }
    ty
}

/// Declares the function that `function` means here and std's of that name, each with its generics inferred.
fn both_functions(function: &Ident, value: &TokenStream) -> TokenStream {
    let ours = name(&function.to_string());
    template! {
        [function, ours, value]
        let __linear_both = (#function, __linear::#ours);
        let _ = (__linear_both.0)(__linear::again(&#value));
        (__linear_both.1)(__linear::again(&#value));
    }
}
