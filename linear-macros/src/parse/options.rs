//! The attribute's arguments.

use crate::base::protocol::kinds;
use crate::parse::item::Item;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, Path, Result, Token};

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Type,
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
            Self::Type => &["fallback", "allow", "inherit", "runtime", "open", "parts", "crate"],
            Self::AffineType => &["crate"],
            Self::Impl | Self::Function | Self::Container => &["check", "skip", "crate"],
            Self::Binding => &["consumed_by", "allow", "skip"],
            Self::Statement => &["skip"],
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Type => "a linear type",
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
    pub consumed_by: Vec<Ident>,
    /// The type parameters in `inherit(..)`, if any.
    pub inherit: Option<Vec<Ident>>,
    pub parts: Option<Ident>,
    pub runtime: bool,
    pub open: bool,
    pub check: bool,
    pub skip: bool,
    pub krate: Crate,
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
            merged.krate = Crate(merged.krate.0.or(options.krate.0));
            error.map(Error::into_compile_error).to_tokens(&mut errors);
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
            if !target.options().contains(&text.as_str()) {
                return Err(unknown(name.span(), Some(&text), target));
            }
            if seen.contains(&name) {
                return Err(Error::new(name.span(), format!("linear option `{name}` is given twice; remove one")));
            }
            self.read_value(&name, &text, input)?;
            seen.push(name);
            if !input.is_empty() && input.parse::<Token![,]>().is_err() {
                return Err(input.error(format!("expected `,` after the linear option `{text}`")));
            }
        }
        match seen.iter().find(|name| self.inherit.is_some() && *name != "inherit" && *name != "crate") {
            Some(name) => Err(Error::new(
                name.span(),
                format!(
                    "an `inherit` type is linear only through its fields, and has no `Drop` or twin; remove `{name}`"
                ),
            )),
            None => Ok(()),
        }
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
                let names = list(input).map_err(|_| usage("allow(error, cancel, scope_end)"))?;
                self.allow = Some(names.iter().try_fold(0, |all, name| kind(name).map(|kind| all | kind))?);
            }
            "consumed_by" => self.consumed_by = list(input).map_err(|_| usage("consumed_by(method, ..)"))?,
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

fn list(input: ParseStream) -> Result<Vec<Ident>> {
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
