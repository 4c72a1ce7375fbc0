//! Takes one function from tokens to syntax, to possible drops, to obligations, and back to tokens.

use crate::base::syntax::{compile_error, idents, is_punct, split_at, stream, trees};
use crate::parse::cfg::{self, Answers};
use crate::parse::fragments::{is_fragment, protect};
use crate::parse::item::{Attribute, Item};
use crate::parse::options::{Crate, Options, Target};
use crate::parse::policy::Policy;
use crate::parse::signature::Signature;
use crate::parse::survey::Survey;
use crate::receiver::{self, Role};
use crate::{emit, flow};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, format_ident, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::{Block, Error};

/// Expands the items that a body declares. Those may hold functions in turn, so the caller supplies it.
pub type ExpandItems = fn(Vec<Item>, &Context) -> TokenStream;

/// What a function inherits from the attribute that it stands under.
#[derive(Clone)]
pub struct Context {
    pub krate: Crate,
    pub skip: bool,
    pub policy: Policy,
    /// In a `#[linear] impl`, the type's own name, which a pattern may use in place of `Self`, and the method's role.
    pub method: Option<(Ident, Role)>,
    pub depth: usize,
    pub expand_items: ExpandItems,
}

impl Context {
    pub fn new(expand_items: ExpandItems) -> Self {
        Self { krate: Crate::default(), skip: false, policy: Policy::default(), method: None, depth: 0, expand_items }
    }

    /// The context of an item that has these options.
    pub fn of(options: Options, expand_items: ExpandItems) -> Self {
        Self { krate: options.krate, skip: options.skip, policy: options.policy, ..Self::new(expand_items) }
    }

    /// The context of the items inside this one.
    pub fn nested(&self) -> Self {
        Self {
            krate: self.krate.clone(),
            policy: self.policy.clone(),
            depth: self.depth + 1,
            ..Self::new(self.expand_items)
        }
    }
}

/// Adds the function's obligations, and says whether it has changed.
pub fn check(item: &mut Item, context: &Context) -> bool {
    run(item, context, None)
}

/// The same for a member of an impl, trait or module, whose own `cfg_attr`s rustc has not yet resolved.
pub fn check_member(item: &mut Item, context: &Context) {
    let names_us = |arguments| idents(arguments).iter().any(|name| name == "linear");
    if item.body.is_some()
        && item.attributes.iter().any(|attribute| attribute.arguments("cfg_attr").is_some_and(names_us))
    {
        ask_rustc(item, &[], context);
    } else {
        check(item, context);
    }
}

/// Goes on where [`check`] had to ask rustc about `cfg`s. `arguments` are `[SelfName Role]; options`.
pub fn resume(arguments: TokenStream, tokens: TokenStream, expand_items: ExpandItems) -> TokenStream {
    let (name, options) = split_at(arguments, ';');
    let method = match &idents(name)[..] {
        [name, role] => {
            Role::ALL.into_iter().find(|found| *role == format!("{found:?}")).map(|role| (name.clone(), role))
        }
        _ => None,
    };
    let (options, _) = Options::parse(options, Target::Function);
    let mut item = Item::new(tokens);
    let answers = Answers::take(&mut item);
    let (own, errors) = Options::take(&mut item, None, Target::Function);
    let (skip, policy) = (options.skip || own.skip, options.policy.and(&own.policy));
    run(&mut item, &Context { skip, policy, method, ..Context::of(options, expand_items) }, Some(answers));
    quote!(#item #errors)
}

struct Parsed {
    signature: Signature,
    inner_attributes: Vec<syn::Attribute>,
    block: Block,
    survey: Survey,
}

/// Why a function has not been parsed.
enum Unread {
    /// It has `cfg`s with these predicates, which must be resolved first.
    Conditional(Vec<TokenStream>),
    TooDeep(Error),
    Syntax(Error),
}

fn run(item: &mut Item, context: &Context, mut answers: Option<Answers>) -> bool {
    let mut parsed = parse(item, answers.is_some());
    if parsed.as_ref().is_ok_and(|parsed| parsed.survey.has_fragments) || item.head.iter().any(is_fragment) {
        *item = Item::new(protect(item.to_token_stream()));
        parsed = parse(item, answers.is_some());
    }
    let Parsed { mut signature, inner_attributes, mut block, survey } = match parsed {
        Ok(parsed) => parsed,
        Err(Unread::Conditional(predicates)) => {
            ask_rustc(item, &predicates, context);
            return true;
        }
        Err(_) if context.skip => return false,
        Err(Unread::TooDeep(error)) => return prepend(item, &compile_error(error)),
        Err(Unread::Syntax(error)) => return prepend(item, &unknown_syntax(&error, context)),
    };
    // A skipped function may still have `#[linear]` on a binding, which rustc would refuse.
    if (context.skip && context.method.is_none() && !survey.has_attributes) || emit::is_checked(&block) {
        return false;
    }
    let mut is_rewritten = survey.has_attributes;
    if let Some(answers) = &mut answers {
        answers.resolve(&mut signature, &mut block);
    }
    let prologue = context.method.as_ref().filter(|_| item.body.is_some()).and_then(|(type_name, role)| {
        receiver::take_self_apart(item, &mut signature, &mut block, (type_name, *role), &context.krate)
    });
    is_rewritten |= prologue.is_some();
    let own = context.method.as_ref().map(|_| Ident::new("Self", Span::call_site()).into());
    let declared: Vec<_> = context.policy.declared.iter().cloned().chain(own).collect();
    is_rewritten |= receiver::take_others_apart(&mut signature, &mut block, &declared, &context.krate);
    let report = if context.skip {
        flow::Report::default()
    } else {
        flow::analyse(&signature, &block, answers, &context.policy)
    };
    if !is_rewritten && !report.needs_edits() {
        return false;
    }
    let expand_item = |item: TokenStream| match context.skip {
        true => item,
        false => (context.expand_items)(vec![Item::new(item)], &context.nested()),
    };
    emit::apply(report, &mut signature, &mut block, &context.krate, &expand_item);
    if let Some(prologue) = prologue {
        prologue.write(&mut signature, &mut block);
    }
    if is_rewritten {
        signature.write(item);
    }
    let statements = &block.stmts;
    item.set_body(quote!(#(#inner_attributes)* #(#statements)*));
    true
}

fn parse(item: &Item, is_resolved: bool) -> Result<Parsed, Unread> {
    let (signature, mut tokens) = Signature::start(item);
    if let Some(body) = &item.body {
        tokens.append(body.clone());
    }
    let block = Block { brace_token: syn::token::Brace::default(), stmts: Vec::new() };
    let mut parsed = Parsed { signature, inner_attributes: Vec::new(), block, survey: Survey::default() };
    let mut unread = None;
    let parser = |input: ParseStream| {
        if let Err(error) = parsed.survey.take(input.cursor()) {
            unread = Some(Unread::TooDeep(error));
        } else if !is_resolved && !parsed.survey.predicates.is_empty() && item.body.is_some() {
            unread = Some(Unread::Conditional(std::mem::take(&mut parsed.survey.predicates)));
        }
        if unread.is_some() {
            return Err(input.error(""));
        }
        parsed.signature.parse(input)?;
        if !input.is_empty() {
            let content;
            parsed.block.brace_token = syn::braced!(content in input);
            parsed.inner_attributes = syn::Attribute::parse_inner(&content)?;
            parsed.block.stmts = Block::parse_within(&content)?;
        }
        Ok(())
    };
    match parser.parse2(tokens) {
        Ok(()) => Ok(parsed),
        Err(error) => Err(unread.unwrap_or(Unread::Syntax(error))),
    }
}

/// Keeps a function that cannot be read from passing as checked.
///
/// A syntax error is rustc's to report. If rustc has none, the syntax is newer than the checker,
/// and a denied lint says so.
fn unknown_syntax(error: &Error, context: &Context) -> TokenStream {
    let private = context.krate.private();
    let call = quote_spanned!(error.span()=> the_linear_checker_cannot_read_this(););
    quote!(#[deny(unused_must_use)] const _: () = {
        use #private::the_linear_checker_cannot_read_this;
        #call
    };)
}

/// Starts the body with `complaint`, and says whether there is a body.
fn prepend(item: &mut Item, complaint: &TokenStream) -> bool {
    let Some(body) = &item.body else { return false };
    let (trees, mut start) = (trees(body.stream()), 0);
    while matches!(&trees[start..], [pound, bang, _, ..] if is_punct(pound, '#') && is_punct(bang, '!')) {
        start += 3;
    }
    let (inner_attributes, rest) = (stream(&trees[..start]), stream(&trees[start..]));
    item.set_body(quote!(#inner_attributes #complaint #rest));
    true
}

fn ask_rustc(item: &mut Item, predicates: &[TokenStream], context: &Context) {
    let Context { krate, policy, method, .. } = context;
    let (self_name, role) =
        method.as_ref().map(|(name, role)| (name, format_ident!("{}", format!("{role:?}")))).unzip();
    let (private, skip) = (krate.private(), context.skip.then(|| quote!(skip)));
    let mut attributes = cfg::questions(predicates);
    attributes.insert(0, Attribute::new(quote!(#private::resume(#self_name #role; #krate #policy #skip))));
    attributes.append(&mut item.attributes);
    item.attributes = attributes;
}
