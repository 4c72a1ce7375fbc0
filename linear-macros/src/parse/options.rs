//! The attribute's arguments.

use crate::base::protocol::kinds;
use crate::base::syntax::{compile_error, unraw};
use crate::known::methods::never_finishes;
use crate::parse::item::Item;
use crate::parse::policy::Policy;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, Path, Result, Token};

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Type,
    Alias,
    AffineType,
    Impl,
    Function,
    /// A trait or a module.
    Container,
    /// A `let` or a parameter.
    Binding,
    Statement,
}

impl Target {
    fn options(self) -> &'static [&'static str] {
        match self {
            Self::Type => {
                &["fallback", "consumed_by", "finished_by", "allow", "inherit", "runtime", "open", "parts", "crate"]
            }
            Self::Alias => &["consumed_by", "finished_by", "allow", "inherit", "crate"],
            Self::AffineType => &["crate"],
            Self::Impl | Self::Function | Self::Container => &["check", "skip", "allow", "exits", "crate"],
            Self::Binding => &["consumed_by", "finished_by", "allow", "skip"],
            Self::Statement => &["skip"],
        }
    }

    /// The options that only generated code writes.
    fn hidden_options(self) -> &'static [&'static str] {
        match self {
            Self::Type | Self::Alias => &["__consumed_by", "__finished_by"],
            Self::Impl | Self::Function | Self::Container => &["__policy", "__declared"],
            Self::AffineType | Self::Binding | Self::Statement => &[],
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Type => "a linear type",
            Self::Alias => "a `#[linear]` alias",
            Self::AffineType => "an affine type",
            Self::Impl => "a `#[linear]` impl",
            Self::Function => "a `#[linear]` function",
            Self::Container => "a `#[linear]` trait or module",
            Self::Binding => "a linear binding",
            Self::Statement => "a `#[linear]` statement",
        }
    }
}

#[derive(Default)]
pub struct Options {
    pub fallback: Option<Ident>,
    /// The kinds of drop that are let by.
    pub allow: Option<u8>,
    pub consumed_by: Vec<Listed>,
    pub finished_by: Vec<Listed>,
    /// More of each, which `cargo linear check` has worked out. They are not looked up, and make nothing linear.
    pub also_consumed_by: Vec<Listed>,
    pub also_finished_by: Vec<Listed>,
    /// On a function, impl or module, what `allow` and `exits` say.
    pub policy: Policy,
    /// The type parameters in `inherit(..)`, if any.
    pub inherit: Option<Vec<Ident>>,
    pub parts: Option<Ident>,
    pub runtime: bool,
    pub open: bool,
    pub check: bool,
    pub skip: bool,
    pub krate: Crate,
}

/// A method in `consumed_by` or `finished_by`.
pub struct Listed {
    pub name: Ident,
    /// It is written as `name::<..>`. rustc can only be asked whether a method exists if it has no type to infer.
    pub is_generic: bool,
}

impl Listed {
    pub fn names(list: &[Self]) -> Vec<String> {
        list.iter().map(|listed| unraw(&listed.name)).collect()
    }
}

impl syn::parse::Parse for Listed {
    fn parse(input: ParseStream) -> Result<Self> {
        let (name, is_generic) = (input.parse()?, input.peek(Token![::]));
        if is_generic {
            syn::AngleBracketedGenericArguments::parse_turbofish(input)?;
        }
        Ok(Self { name, is_generic })
    }
}

/// The path to `linear-core`.
#[derive(Clone, Default)]
pub struct Crate(pub Option<TokenStream>);

impl Crate {
    /// The module that generated code reaches.
    pub fn private(&self) -> TokenStream {
        match &self.0 {
            Some(path) => quote!(#path::__private),
            None => quote!(::linear_core::__private),
        }
    }
}

/// Prints as the option that sets it, if it is not the default.
impl ToTokens for Crate {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        if let Some(path) = &self.0 {
            quote!(crate = #path,).to_tokens(tokens);
        }
    }
}

impl Options {
    /// Reads `first`, and removes and reads every other `#[linear]` on the item.
    pub fn take(item: &mut Item, first: Option<TokenStream>, target: Target) -> (Self, TokenStream) {
        let (mut merged, mut errors) = (Self::default(), TokenStream::new());
        let mut all = item.take_attributes("linear");
        if let Some(first) = first {
            all.insert(0, first);
        }
        for arguments in all {
            let (options, error) = Self::parse(arguments, target);
            merged.check |= options.check;
            merged.skip |= options.skip;
            merged.policy = merged.policy.and(&options.policy);
            merged.krate = Crate(merged.krate.0.or(options.krate.0));
            error.map(compile_error).to_tokens(&mut errors);
        }
        (merged, errors)
    }

    /// Returns the options read up to the first mistake, and that mistake.
    pub fn parse(tokens: TokenStream, target: Target) -> (Self, Option<Error>) {
        let mut options = Self::default();
        if tokens.is_empty() {
            return (options, None);
        }
        let parser = |input: ParseStream| options.read(input, target);
        let error = crate::parse::survey::limit_depth(&tokens).and_then(|()| parser.parse2(tokens)).err();
        (options, error)
    }

    fn read(&mut self, input: ParseStream, target: Target) -> Result<()> {
        let mut seen: Vec<Ident> = Vec::new();
        while !input.is_empty() {
            let name = Ident::parse_any(input).map_err(|error| unknown(error.span(), None, target))?;
            let text = name.to_string();
            if !target.options().contains(&text.as_str()) && !target.hidden_options().contains(&text.as_str()) {
                return Err(unknown(name.span(), Some(&text), target));
            }
            if seen.contains(&name) && !text.starts_with("__") {
                return Err(Error::new(name.span(), format!("linear option `{name}` is given twice; remove one")));
            }
            self.read_value(&name, &text, input)?;
            seen.push(name);
            if !input.is_empty() && input.parse::<Token![,]>().is_err() {
                return Err(input.error(format!("expected `,` after the linear option `{text}`")));
            }
        }
        self.policy.allow |= self.allow.unwrap_or(0);
        self.refuse_contradictions(&seen, target)
    }

    /// Whether the type is linear to the checker alone, by the methods that it lists.
    pub fn is_adopted(&self) -> bool {
        !self.consumed_by.is_empty() || !self.finished_by.is_empty()
    }

    fn refuse_contradictions(&self, seen: &[Ident], target: Target) -> Result<()> {
        let refuse = |name: &Ident, message: String| Err(Error::new(name.span(), message));
        let given = |names: &[&str]| seen.iter().find(|found| names.iter().any(|name| found == name));
        let (lists, generated) = (["consumed_by", "finished_by"], ["fallback", "runtime", "open", "parts"]);
        if let Some(name) = given(&[&lists[..], &generated, &["allow"]].concat()).filter(|_| self.inherit.is_some()) {
            return refuse(
                name,
                format!(
                    "an `inherit` type is linear only through its fields, and has no `Drop` or twin; remove `{name}`"
                ),
            );
        }
        if let Some((name, list)) = given(&generated).zip(given(&lists)) {
            return refuse(
                name,
                format!(
                    "a type with `{list}` is linear to the checker alone, and gets no `Drop` or twin; remove `{name}` or `{list}`"
                ),
            );
        }
        if let Some(list) = given(&lists).filter(|_| !self.is_adopted() && target != Target::Binding) {
            return refuse(list, format!("the linear option `{list}` needs a method: `{list}(method, ..)`"));
        }
        for Listed { name, .. } in &self.finished_by {
            if Listed::names(&self.consumed_by).contains(&unraw(name)) {
                return refuse(
                    name,
                    format!(
                        "`{name}` is in both linear options; keep it in `finished_by` if the value may be used \
                         afterwards, and else in `consumed_by`"
                    ),
                );
            } else if target != Target::Binding && never_finishes(&unraw(name)) {
                return refuse(
                    name,
                    format!(
                        "`{name}` is too common a name for the linear checker to remember; list it in `consumed_by`"
                    ),
                );
            }
        }
        Ok(())
    }

    fn read_value(&mut self, name: &Ident, text: &str, input: ParseStream) -> Result<()> {
        let usage = |form: &str| Error::new(name.span(), format!("write this linear option as `{form}`"));
        let assigned = |form: &str| input.parse::<Token![=]>().and_then(|_| input.parse()).map_err(|_| usage(form));
        match text {
            "fallback" => self.fallback = Some(assigned("fallback = method")?),
            "parts" => self.parts = Some(assigned("parts = Name")?),
            "crate" => {
                let path = input.parse::<Token![=]>().and_then(|_| Path::parse_mod_style(input));
                self.krate = Crate(Some(path.map_err(|_| usage("crate = path::to::linear_core"))?.into_token_stream()));
            }
            "allow" => {
                let names: Vec<Ident> = list(input).map_err(|_| usage("allow(error, cancel, scope_end)"))?;
                self.allow = Some(names.iter().try_fold(0, |all, name| kind(name).map(|kind| all | kind))?);
            }
            "consumed_by" => self.consumed_by = list(input).map_err(|_| usage("consumed_by(method, ..)"))?,
            "finished_by" => self.finished_by = list(input).map_err(|_| usage("finished_by(method, ..)"))?,
            "__consumed_by" => self.also_consumed_by.append(&mut list(input)?),
            "__finished_by" => self.also_finished_by.append(&mut list(input)?),
            "exits" => {
                let names: Vec<Ident> = list(input).map_err(|_| usage("exits(macro_name, ..)"))?;
                let exits = names.iter().map(|name| (unraw(name), kinds::ERROR)).collect();
                self.policy = self.policy.and(&Policy { exits, ..Policy::default() });
            }
            "__declared" => self.policy.declared.append(&mut list(input)?),
            "__policy" => {
                let content;
                syn::parenthesized!(content in input);
                self.policy = self.policy.and(&Policy::read(&content)?);
            }
            "inherit" if input.peek(syn::token::Paren) => {
                self.inherit = Some(list(input).map_err(|_| usage("inherit(T, ..)"))?);
            }
            "inherit" => self.inherit = Some(Vec::new()),
            "runtime" => self.runtime = true,
            "open" => self.open = true,
            "check" => self.check = true,
            _ => self.skip = true,
        }
        Ok(())
    }
}

fn list<T: syn::parse::Parse>(input: ParseStream) -> Result<Vec<T>> {
    let content;
    syn::parenthesized!(content in input);
    let mut names = Vec::new();
    while !content.is_empty() {
        names.push(content.parse()?);
        if !content.is_empty() {
            content.parse::<Token![,]>()?;
        }
    }
    Ok(names)
}

fn kind(name: &Ident) -> Result<u8> {
    let message = match name.to_string().as_str() {
        "error" => return Ok(kinds::ERROR),
        "cancel" => return Ok(kinds::CANCEL),
        "scope_end" => return Ok(kinds::SCOPE_END),
        "forget" => "a linear value may never be forgotten; `allow` takes `error`, `cancel` and `scope_end`".into(),
        other => format!("unknown linear drop `{other}`; `allow` takes `error`, `cancel` and `scope_end`"),
    };
    Err(Error::new(name.span(), message))
}

fn unknown(span: Span, name: Option<&str>, target: Target) -> Error {
    let known = target.options().join("`, `");
    let on = target.description();
    let problem = name.map_or("expected an option".into(), |name| format!("unknown option `{name}`"));
    Error::new(span, format!("{problem} for {on}; it takes `{known}`"))
}
