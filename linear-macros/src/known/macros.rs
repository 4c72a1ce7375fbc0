//! The macros that the checker understands, and how to read their arguments.

use crate::base::syntax::segment;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Ident, Pat, Result, Token};

#[derive(Clone, Copy, PartialEq)]
pub enum Macro {
    /// Uses no variable.
    Inert,
    /// Borrows its arguments.
    Format,
    /// Borrows its arguments, if the level is enabled.
    Log,
    Panic,
    /// `anyhow!`: formats, or takes one error by value.
    Error,
    Bail,
    /// Its first `operands` arguments are a condition, and the rest a message.
    Assert {
        operands: usize,
        debug: bool,
    },
    Ensure,
    Dbg,
    Vec,
    Matches,
    Try,
    /// `ready!`, which returns if its argument is pending.
    Ready,
    Pin,
    Select,
    Join {
        tries: bool,
    },
}

pub fn lookup(path: &syn::Path) -> Option<Macro> {
    let root = segment(path, path.segments.len().checked_sub(1)?);
    let crates = [
        "std",
        "core",
        "alloc",
        "ptr",
        "pin",
        "task",
        "anyhow",
        "eyre",
        "color_eyre",
        "log",
        "tracing",
        "tokio",
        "futures",
        "futures_core",
        "futures_util",
    ];
    if path.segments.len() > 1 && !crates.contains(&root.as_str()) {
        return None;
    }
    named(&segment(path, 0)).filter(|kind| *kind != Macro::Select || !root.starts_with("futures"))
}

/// Whether the arguments of a macro of this name may be parsed.
pub fn is_read(name: &str) -> bool {
    named(name).is_some_and(|kind| kind != Macro::Inert)
}

fn named(name: &str) -> Option<Macro> {
    Some(match name {
        "cfg" | "column" | "concat" | "env" | "file" | "include_bytes" | "include_str" | "line" | "module_path"
        | "option_env" | "stringify" | "thread_local" | "offset_of" => Macro::Inert,
        "format" | "format_args" | "print" | "println" | "eprint" | "eprintln" | "write" | "writeln" | "addr_of"
        | "addr_of_mut" => Macro::Format,
        "trace" | "debug" | "info" | "warn" | "error" | "log" | "event" | "span" | "trace_span" | "debug_span"
        | "info_span" | "warn_span" | "error_span" => Macro::Log,
        "panic" | "todo" | "unimplemented" | "unreachable" => Macro::Panic,
        "anyhow" | "eyre" | "format_err" => Macro::Error,
        "bail" => Macro::Bail,
        "assert" => Macro::Assert { operands: 1, debug: false },
        "assert_eq" | "assert_ne" => Macro::Assert { operands: 2, debug: false },
        "debug_assert" => Macro::Assert { operands: 1, debug: true },
        "debug_assert_eq" | "debug_assert_ne" => Macro::Assert { operands: 2, debug: true },
        "ensure" => Macro::Ensure,
        "dbg" => Macro::Dbg,
        "vec" => Macro::Vec,
        "matches" => Macro::Matches,
        "try" => Macro::Try,
        "ready" => Macro::Ready,
        "pin" | "pin_mut" => Macro::Pin,
        "select" => Macro::Select,
        "join" => Macro::Join { tries: false },
        "try_join" => Macro::Join { tries: true },
        _ => return None,
    })
}

/// A part of a macro's arguments. In order, the pieces print as the arguments did.
pub enum Piece {
    Tokens(TokenStream),
    Expr(Expr),
    Pattern(Pat),
    /// The condition after `if`.
    Guard(Expr),
    /// The handler of a `select!` branch.
    Handler(Expr),
}

impl ToTokens for Piece {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Tokens(kept) => kept.to_tokens(tokens),
            Self::Expr(expr) | Self::Guard(expr) | Self::Handler(expr) => expr.to_tokens(tokens),
            Self::Pattern(pattern) => pattern.to_tokens(tokens),
        }
    }
}

/// Reads the arguments. If they do not fit, the macro is someone else's of the same name.
pub fn arguments(kind: Macro, tokens: TokenStream) -> Option<Vec<Piece>> {
    let read = |input: ParseStream| {
        let mut reader = Reader { input, pieces: Vec::new() };
        match kind {
            Macro::Matches => reader.matches()?,
            Macro::Select => reader.select()?,
            _ => reader.list(kind == Macro::Log)?,
        }
        Ok(reader.pieces)
    };
    read.parse2(tokens).ok()
}

struct Reader<'a> {
    input: ParseStream<'a>,
    pieces: Vec<Piece>,
}

impl Reader<'_> {
    fn keep<T: syn::parse::Parse + ToTokens>(&mut self) -> Result<()> {
        self.pieces.push(Piece::Tokens(self.input.parse::<T>()?.into_token_stream()));
        Ok(())
    }

    fn keep_trees(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.keep::<proc_macro2::TokenTree>())
    }

    fn list(&mut self, has_fields: bool) -> Result<()> {
        let input = self.input;
        while !input.is_empty() {
            self.keep_trees(label_length(input, has_fields))?;
            if has_fields && (input.peek(Token![?]) || input.peek(Token![%])) {
                self.keep_trees(1)?;
            }
            self.pieces.push(Piece::Expr(input.parse()?));
            if input.peek(Token![;]) {
                self.keep::<Token![;]>()?;
            } else if !input.is_empty() {
                self.keep::<Token![,]>()?;
            }
        }
        Ok(())
    }

    fn guard(&mut self) -> Result<()> {
        if self.input.peek(Token![if]) {
            self.keep::<Token![if]>()?;
            self.pieces.push(Piece::Guard(self.input.parse()?));
        }
        Ok(())
    }

    fn matches(&mut self) -> Result<()> {
        self.pieces.push(Piece::Expr(self.input.parse()?));
        self.keep::<Token![,]>()?;
        self.pieces.push(Piece::Pattern(Pat::parse_multi_with_leading_vert(self.input)?));
        self.guard()?;
        self.keep::<Option<Token![,]>>()
    }

    fn select(&mut self) -> Result<()> {
        let input = self.input;
        if input.peek(syn::Ident) && input.peek2(Token![;]) {
            self.keep_trees(2)?;
        }
        while !input.is_empty() {
            if input.peek(Token![else]) {
                self.keep::<Token![else]>()?;
            } else {
                self.pieces.push(Piece::Pattern(Pat::parse_multi_with_leading_vert(input)?));
                self.keep::<Token![=]>()?;
                self.pieces.push(Piece::Expr(input.parse()?));
                self.keep::<Option<Token![,]>>()?;
                self.guard()?;
            }
            self.keep::<Token![=>]>()?;
            self.pieces.push(Piece::Handler(Expr::parse_with_earlier_boundary_rule(input)?));
            // A handler that is no longer a plain block needs its comma.
            input.parse::<Option<Token![,]>>()?;
            self.pieces.push(Piece::Tokens(quote::quote!(,)));
        }
        Ok(())
    }
}

/// How many tokens name the next argument: `name =`, or a logger's `a.b =`, `"a" =`, `a:? =`, `target:`.
fn label_length(input: ParseStream, has_fields: bool) -> usize {
    let is_target = input.peek(Ident::peek_any) && input.peek2(Token![:]) && !input.peek2(Token![::]);
    let mut cursor = input.cursor();
    let mut length = 0;
    while let Some((token, rest)) = cursor.token_tree() {
        length += 1;
        match token {
            proc_macro2::TokenTree::Punct(punct) => match punct.as_char() {
                '=' if rest.punct().is_none_or(|(next, _)| !"=>".contains(next.as_char())) => return length,
                '.' | ':' | '?' | '%' if has_fields => {}
                _ => break,
            },
            proc_macro2::TokenTree::Group(_) => break,
            _ => {}
        }
        cursor = rest;
    }
    if has_fields && is_target { 2 } else { 0 }
}
