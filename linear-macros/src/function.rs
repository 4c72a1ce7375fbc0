//! Takes one function from tokens to syntax, to possible drops, to obligations, and back to tokens.

use crate::cfg::{self, Answers};
use crate::item::{Attribute, Item};
use crate::options::{Crate, Options, Target};
use crate::survey::Survey;
use crate::{emit, flow, impls};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{Block, Error, Signature};

/// What a function inherits from the attribute that it stands under.
#[derive(Clone, Default)]
pub struct Context {
    pub krate: Crate,
    pub skip: bool,
    /// In a `#[linear] impl`, the type's own name, which a pattern may use in place of `Self`.
    pub self_name: Option<Ident>,
    pub depth: usize,
}

impl Context {
    /// The context of the items inside this one.
    pub fn nested(&self) -> Self {
        Self { krate: self.krate.clone(), skip: false, self_name: None, depth: self.depth + 1 }
    }
}

pub fn check(item: Item, context: &Context) -> TokenStream {
    run(item, context, None)
}

/// Goes on where [`check`] had to ask rustc about `cfg`s. `arguments` are `[SelfName]; options`.
pub fn resume(arguments: TokenStream, tokens: TokenStream) -> TokenStream {
    let mut arguments = arguments.into_iter();
    let before = arguments.by_ref().take_while(|token| !matches!(token, TokenTree::Punct(_))).last();
    let self_name = before.and_then(|token| syn::parse2(token.into()).ok());
    let (options, _) = Options::parse(arguments.collect(), Target::Function);
    let mut item = Item::new(tokens);
    let answers = Answers::take(&mut item);
    run(item, &Context { krate: options.krate, skip: options.skip, self_name, depth: 0 }, Some(answers))
}

struct Parsed {
    signature: Signature,
    inner_attributes: Vec<syn::Attribute>,
    block: Block,
    survey: Survey,
}

enum Unreadable {
    TooDeep(Error),
    Syntax(Error),
}

fn run(mut item: Item, context: &Context, mut answers: Option<Answers>) -> TokenStream {
    if context.skip && context.self_name.is_none() && !has_marks(&item) {
        return item.into_token_stream();
    }
    let mut parsed = match parse(&item) {
        Ok(parsed) => parsed,
        Err(_) if context.skip => return item.into_token_stream(),
        Err(unreadable) => return pass_through(item, unreadable, context),
    };
    if emit::is_checked(&parsed.block) {
        return item.into_token_stream();
    }
    let mut changed = false;
    match &mut answers {
        Some(answers) => {
            answers.visit_signature_mut(&mut parsed.signature);
            answers.visit_block_mut(&mut parsed.block);
            changed = true;
        }
        None if !parsed.survey.predicates.is_empty() && item.body.is_some() => {
            return ask_rustc(item, &parsed.survey.predicates, context);
        }
        None => {}
    }
    if let (Some(name), Some(_)) = (&context.self_name, &item.body) {
        changed |= impls::take_self_apart(&mut parsed.signature, &mut parsed.block, name, &context.krate);
    }
    let report =
        if context.skip { flow::Report::default() } else { flow::analyse(&parsed.signature, &parsed.block, answers) };
    if changed || report.needs_edits() || parsed.survey.has_attributes {
        emit::apply(report, &mut parsed.signature, &mut parsed.block, context);
        if changed || parsed.survey.has_attributes {
            let semicolon = item.head.pop().filter(|_| item.body.is_none());
            item.head.truncate(item.start);
            item.head.extend(parsed.signature.into_token_stream());
            item.head.extend(semicolon);
        }
        let (attributes, statements) = (&parsed.inner_attributes, &parsed.block.stmts);
        item.set_body(quote!(#(#attributes)* #(#statements)*));
    }
    item.into_token_stream()
}

/// Whether a skipped function still has `#[linear]` on a binding, which rustc would refuse.
fn has_marks(item: &Item) -> bool {
    parse(item).is_ok_and(|parsed| parsed.survey.has_attributes)
}

fn parse(item: &Item) -> Result<Parsed, Unreadable> {
    let (mut survey, mut too_deep) = (Survey::default(), false);
    let mut tokens: TokenStream = item.head[item.start..].iter().cloned().collect();
    tokens.extend(item.body.clone().map(TokenTree::Group));
    let parser = |input: ParseStream| {
        survey.walk(input.cursor(), 0).inspect_err(|_| too_deep = true)?;
        let signature: Signature = input.parse()?;
        if input.parse::<Option<syn::Token![;]>>()?.is_some() {
            return Ok((signature, Vec::new(), Block { brace_token: syn::token::Brace::default(), stmts: Vec::new() }));
        }
        let content;
        let brace_token = syn::braced!(content in input);
        let inner_attributes = content.call(syn::Attribute::parse_inner)?;
        Ok((signature, inner_attributes, Block { brace_token, stmts: content.call(Block::parse_within)? }))
    };
    match parser.parse2(tokens) {
        Ok((signature, inner_attributes, block)) => Ok(Parsed { signature, inner_attributes, block, survey }),
        Err(error) if too_deep => Err(Unreadable::TooDeep(error)),
        Err(error) => Err(Unreadable::Syntax(error)),
    }
}

/// Keeps a function that cannot be read, without letting it pass as checked.
///
/// A syntax error is rustc's to report. If rustc has none, the syntax is newer than the checker,
/// and a denied lint says so.
fn pass_through(mut item: Item, why: Unreadable, context: &Context) -> TokenStream {
    let complaint = match why {
        Unreadable::TooDeep(error) => error.into_compile_error(),
        Unreadable::Syntax(error) => {
            let private = context.krate.private();
            let call = quote_spanned!(error.span()=> the_linear_checker_cannot_read_this(););
            quote!(#[deny(unused_must_use)] const _: () = {
                use #private::unchecked_syntax as the_linear_checker_cannot_read_this;
                #call
            };)
        }
    };
    if let Some(body) = &item.body {
        let mut trees: Vec<TokenTree> = body.stream().into_iter().collect();
        let is_inner_attribute = |trees: &&[TokenTree]| matches!(trees, [TokenTree::Punct(a), TokenTree::Punct(b), _] if (a.as_char(), b.as_char()) == ('#', '!'));
        let start = 3 * trees.chunks(3).take_while(is_inner_attribute).count();
        trees.splice(start..start, complaint);
        item.set_body(trees.into_iter().collect());
    }
    item.into_token_stream()
}

fn ask_rustc(mut item: Item, predicates: &[TokenStream], context: &Context) -> TokenStream {
    let Context { krate, self_name, .. } = context;
    let (private, skip) = (krate.private(), context.skip.then(|| quote!(skip)));
    let resume = Attribute::new(quote!(#private::resume(#self_name; #krate #skip)));
    item.attributes.splice(..0, std::iter::once(resume).chain(cfg::questions(predicates)));
    item.into_token_stream()
}
