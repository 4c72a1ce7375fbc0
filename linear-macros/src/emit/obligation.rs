//! One loss as one obligation: a call that type-checks unless the value's type is linear.
//!
//! ```text
//! __linear::ask(MayDiscard::ASK, __linear::LOST4, __linear::HERE as _, &(value));
//!               the message      the question     settles the verdict
//! ```
//!
//! `linear-core`'s `check/verdict.rs` explains how rustc decides it.

use super::dropped::Dropped;
use super::names::{self, VALUE};
use super::term::{self, Term, named};
use super::wording::{self, Message, Shared, Text};
use crate::base::protocol::kinds::{ERROR, FORGET, SCOPE_END};
use crate::base::spans::{SpanRange, located};
use crate::flow::{Condition, Consumer, ConsumerKind, Loss, SubjectId};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote, quote_spanned};

pub struct Obligation {
    message: Message,
    question: Question,
    at: SpanRange,
    /// The value may be a twin or a flattening iterator, and the error must name the type that the user has written.
    pub shows_another_type: bool,
}

/// What rustc is asked about a type. Each variant has its counterpart in `linear-core`'s `check/questions.rs`.
enum Question {
    /// Does this part of it hold something that these kinds of drop may not drop?
    Lost { kinds: u8, part: Part },
    /// The same, unless this last use consumes the value.
    After(Consumer, Box<Question>),
    /// The same, if the condition holds.
    If(Condition, Box<Question>),
    /// The same, unless all these calls diverge.
    Unless(Vec<SubjectId>, Box<Question>),
    /// Either of two questions about the same last use.
    Either(Box<Question>, Box<Question>),
}

enum Part {
    Dropped(Dropped),
    /// The binding is under `#[linear]`, so it is linear whatever its type.
    Annotated,
}

impl Obligation {
    pub fn new(loss: &Loss) -> Self {
        let mut question = Question::new(loss, loss.kinds);
        for calls in &loss.unless {
            question = Question::Unless(calls.clone(), question.into());
        }
        if !loss.unless.is_empty() && loss.unexcused != 0 {
            question = Question::Either(Question::new(loss, loss.unexcused).into(), question.into());
        }
        Self { message: wording::message(loss), question, at: loss.at, shows_another_type: false }
    }

    /// The statements that ask about `value`.
    pub fn to_statements(&self, value: &TokenStream) -> TokenStream {
        let (message, preamble) = (self.message(), self.question.preamble(value));
        let message: &dyn ToTokens = match self.shows_another_type {
            true => &quote!(__linear::as_whole(#message, __linear::HERE as _, &(#value))),
            false => &message,
        };
        // The value comes last: once rustc has its type it starts to solve, and would try every possible question.
        let call = if self.question.is_about_hiding() {
            let outer = names::local(VALUE);
            quote_spanned!(self.beside()=> __linear::hidden(#message, __linear::EXCUSED as _, __linear::HERE as _, &#outer, &#value);)
        } else if self.question.is_excusable() {
            let (question, cast) = (self.question.to_value(), self.second_cast());
            quote_spanned!(self.beside()=>
                __linear::appeal(#message, #question, __linear::EXCUSED as _, __linear::EXCUSED #cast, __linear::HERE as _, &(#value));
            )
        } else {
            let question = self.question.to_value();
            quote!(__linear::ask(#message, #question, __linear::HERE as _, &(#value));)
        };
        match &self.message {
            Message::Shared(_) if preamble.is_none() => call,
            Message::Shared(_) => quote!(#preamble #call),
            Message::Own(text) => {
                let declaration = declare(text);
                quote!(#preamble { #declaration #call })
            }
        }
    }

    /// The commonest obligations, each as an expression that has the value's type, and so needs no variable.
    pub fn to_expression(&self) -> Option<TokenStream> {
        let (Message::Shared(_), message) = (&self.message, self.message()) else { return None };
        if self.question.is_plain() {
            return Some(quote!(__linear::thrown_away(#message, __linear::HERE as _, break '__linear)));
        }
        if let Question::If(Condition::Swallowed(result), inner) = &self.question {
            let (result, is_bare) = (names::witness(*result), matches!(**inner, Question::Lost { kinds: ERROR, .. }));
            return is_bare
                .then(|| quote!(__linear::converted(#message, __linear::HERE as _, break '__linear, #result)));
        }
        let arguments = self.to_link_arguments()?;
        Some(quote_spanned!(self.beside()=> __linear::chained(#arguments, break '__linear)))
    }

    /// For a temporary that its last use may only borrow, the arguments of `chained` but for the value.
    pub fn to_link_arguments(&self) -> Option<TokenStream> {
        let (Message::Shared(_), Question::After(last, inner)) = (&self.message, &self.question) else { return None };
        let is_first_call =
            inner.before_the_last(last).is_some_and(|(kinds, earlier)| kinds == SCOPE_END && earlier.is_empty());
        let is_unboxing = inner.is_plain() && last.path.is_empty() && last.kind == ConsumerKind::Deref;
        (is_unboxing || is_first_call).then(|| {
            let (message, last, cast) = (self.message(), term::consumer(last), self.second_cast());
            quote!(#message, __linear::PhantomData::<#last>, __linear::EXCUSED as _, __linear::EXCUSED #cast, __linear::HERE as _)
        })
    }

    /// The cast that lets a trait's record of the last method count.
    fn second_cast(&self) -> Option<TokenStream> {
        self.question.last_method().map(|_| quote_spanned!(self.beside()=> as _))
    }

    /// The span of a call whose own bound can fail, as `Appeal` does if two traits have the method.
    fn beside(&self) -> Span {
        located(self.at.0)
    }

    /// The path that rustc blames. Its two ends take the spans of the user's own tokens, so the error underlines
    /// those and does not mention a macro.
    fn message(&self) -> Path {
        let SpanRange(first, last) = self.at;
        let ask = Ident::new("ASK", last);
        Path(match &self.message {
            Message::Shared(shared) => vec![Ident::new("__linear", first), Shared::name(*shared), ask],
            Message::Own(_) => vec![Ident::new("MayDrop", first), ask],
        })
    }
}

struct Path(Vec<Ident>);

impl ToTokens for Path {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        for (index, segment) in self.0.iter().enumerate() {
            if index > 0 {
                tokens.append_all([Punct::new(':', Spacing::Joint), Punct::new(':', Spacing::Alone)]);
            }
            tokens.append(segment.clone());
        }
    }
}

/// A trait like those of `linear_core::errors`, with words of its own.
fn declare(Text { headline, label, notes }: &Text) -> TokenStream {
    quote! {
        #[diagnostic::on_unimplemented(message = #headline, label = #label #(, note = #notes)*)]
        trait MayDrop<T: ?__linear::Sized> { const ASK: __linear::Asked<Self, T> = __linear::PhantomData; }
        #[diagnostic::do_not_recommend]
        impl MayDrop<()> for __linear::Passes {}
    }
}

impl Question {
    /// The question about these kinds of drop, with the loss's last use and conditions.
    fn new(loss: &Loss, kinds: u8) -> Self {
        let part = if loss.annotation.is_some() { Part::Annotated } else { Part::Dropped(Dropped::new(loss, kinds)) };
        let mut question = Self::Lost { kinds, part };
        if let Some(last) = &loss.after {
            question = Self::After(last.clone(), question.into());
        }
        // Conditions that can be written as a type go inside those that take a value.
        let (as_types, as_values): (Vec<_>, Vec<_>) =
            loss.conditions.iter().partition(|condition| matches!(condition, Condition::Consumes(_)));
        let conditions = as_types.into_iter().chain(as_values);
        conditions.fold(question, |inner, condition| Self::If(condition.clone(), inner.into()))
    }

    /// Whether it is about all of a value at the end of its scope.
    fn is_plain(&self) -> bool {
        matches!(self, Self::Lost { kinds: SCOPE_END, part: Part::Dropped(dropped) } if dropped.is_whole())
    }

    /// If it is about all of a value whose last use is the method `last`: the kinds of drop, and the earlier methods.
    fn before_the_last(&self, last: &Consumer) -> Option<(u8, &[Term])> {
        let Self::Lost { kinds, part: Part::Dropped(dropped) } = self else { return None };
        Some((*kinds, dropped.before_the_last().filter(|_| last.path.is_empty() && last.method().is_some())?))
    }

    /// Whether it is about all of a value that is put in a struct or variant.
    fn is_about_hiding(&self) -> bool {
        let Self::If(Condition::Unmarked, inner) = self else { return false };
        matches!(&**inner, Self::Lost { kinds: FORGET, part: Part::Dropped(dropped) } if dropped.is_whole())
    }

    fn last_method(&self) -> Option<&String> {
        match self {
            Self::Lost { .. } => None,
            Self::After(last, _) => last.method(),
            Self::If(_, inner) | Self::Unless(_, inner) | Self::Either(_, inner) => inner.last_method(),
        }
    }

    /// Whether a linear type may still pass, by an impl of `IsExcused`.
    fn is_excusable(&self) -> bool {
        match self {
            Self::Lost { .. } | Self::If(Condition::Erased(_) | Condition::Swallowed(_), _) => false,
            Self::If(Condition::Occupied(..) | Condition::Stops(_), _) => true,
            Self::After(..) | Self::If(Condition::Unmarked | Condition::Future(_) | Condition::Cancellable(_), _) => {
                true
            }
            Self::If(Condition::Consumes(_) | Condition::StdReceiver(_) | Condition::StdFunction(_), inner)
            | Self::Unless(_, inner)
            | Self::Either(_, inner) => inner.is_excusable(),
        }
    }

    /// The question as a value, a `PhantomData` of its type. Only a call can bring a witness's type into that.
    fn to_value(&self) -> Term {
        let (function, argument, inner) = match self {
            Self::Lost { kinds, part: Part::Dropped(dropped) } if dropped.is_whole() => {
                return named(&format!("LOST{kinds}"), []);
            }
            Self::Lost { .. } | Self::After(..) | Self::If(Condition::Consumes(_), _) => {
                return Term::Phantom(self.to_type().into());
            }
            Self::If(Condition::Future(result), inner) => ("pending", names::witness(*result).to_token_stream(), inner),
            Self::If(Condition::StdReceiver(receiver), inner) => {
                ("offered", names::witness(*receiver).to_token_stream(), inner)
            }
            Self::If(Condition::Cancellable(result), inner) => {
                ("cancellable", names::witness(*result).to_token_stream(), inner)
            }
            Self::If(Condition::Erased(result), inner) => ("erased", names::witness(*result).to_token_stream(), inner),
            Self::If(Condition::Stops(result), inner) => ("stops", names::witness(*result).to_token_stream(), inner),
            Self::If(Condition::Swallowed(result), inner) => {
                ("swallowed", names::witness(*result).to_token_stream(), inner)
            }
            Self::If(Condition::Occupied(receiver, signs), inner) => {
                let (receiver, signs) =
                    (names::witness(*receiver), term::tuples(&signs.iter().map(term::sign).collect::<Vec<_>>()));
                ("occupied", quote!((#receiver, __linear::PhantomData::<#signs>)), inner)
            }
            Self::If(Condition::StdFunction(_), inner) => ("calls", quote!(__linear_both), inner),
            Self::If(Condition::Unmarked, inner) => ("built", names::local(VALUE).to_token_stream(), inner),
            Self::Unless(calls, inner) => {
                let witnesses: Vec<_> = calls.iter().map(|call| names::witness(*call).to_token_stream()).collect();
                ("unless", term::tuples(&witnesses).into_token_stream(), inner)
            }
            Self::Either(other, inner) => ("besides", other.to_value().into_token_stream(), inner),
        };
        let (function, inner) = (names::local(function), inner.to_value());
        quote!(__linear::#function(#argument, #inner)).into()
    }

    /// The type of a question that needs no witness. [`Self::new`] never puts another kind inside one.
    fn to_type(&self) -> Term {
        match self {
            Self::Lost { kinds, part } => match (&format!("Lost{kinds}"), part) {
                (lost, Part::Dropped(dropped)) if dropped.is_whole() => named(lost, []),
                (lost, Part::Dropped(dropped)) => named(lost, [dropped.to_type()]),
                (lost, Part::Annotated) => named(lost, [named("Owed", [])]),
            },
            Self::After(last, inner) => match (term::consumer(last), inner.before_the_last(last)) {
                (last, Some((kinds, []))) => named(&format!("After{kinds}"), [last]),
                (last, Some((kinds, earlier))) => named(&format!("After{kinds}"), [last, term::tuples(earlier)]),
                (last, None) if inner.is_plain() => named("After", [last]),
                (last, None) => named("After", [last, inner.to_type()]),
            },
            Self::If(Condition::Consumes(uses), inner) => {
                let uses = term::pairs("Either", &uses.iter().map(term::tried).collect::<Vec<_>>());
                named("If", [named("When", [uses]), inner.to_type()])
            }
            Self::If(..) | Self::Unless(..) | Self::Either(..) => named("InternalErrorThisQuestionNeedsAValue", []),
        }
    }

    /// What must be declared first. To tell whether `drop` is std's, that is both functions, each called on the value
    /// so that its generics are inferred.
    fn preamble(&self, value: &TokenStream) -> Option<TokenStream> {
        match self {
            Self::Lost { .. } | Self::After(..) => None,
            Self::If(Condition::StdFunction(function), _) => {
                let from_std = names::local(&function.to_string());
                Some(quote! {
                    let __linear_both = (#function, __linear::#from_std);
                    let _ = (__linear_both.0)(__linear::again(&#value));
                    (__linear_both.1)(__linear::again(&#value));
                })
            }
            Self::If(_, inner) | Self::Unless(_, inner) | Self::Either(_, inner) => inner.preamble(value),
        }
    }
}
