//! One look at a body's tokens before they are parsed: how deep they nest, and which `cfg`s they use.

use crate::base::syntax::{split_at, split_commas};
use crate::parse::depth::{LEVEL, Run};
use crate::parse::item::Attribute;
use proc_macro2::{Delimiter, Span, TokenStream};
use syn::buffer::{Cursor, TokenBuffer};
use syn::{Error, Result};

/// Parsing, analysis and printing all recurse, on rustc's stack. A budget of this many links of a
/// chain (`.method()`, `+ term`) fits it, in an unoptimised macro. `tests/tests/builds/sizes.rs` holds it to that.
const BUDGET: usize = 2400;

#[derive(Default)]
pub struct Survey {
    /// The predicate of each `cfg`, and of each `cfg_attr`.
    pub predicates: Vec<TokenStream>,
    pub has_attributes: bool,
    /// Some tokens are a `macro_rules!` fragment.
    pub has_fragments: bool,
}

pub fn limit_depth(tokens: &TokenStream) -> Result<()> {
    Survey::default().take(TokenBuffer::new2(tokens.clone()).begin())
}

impl Survey {
    pub fn take(&mut self, cursor: Cursor) -> Result<()> {
        self.walk(cursor, 0, true).map(drop)
    }

    /// Returns how deep the tokens nest. Fails where that is past the budget, which `spent` has been taken from.
    fn walk(&mut self, mut cursor: Cursor, spent: usize, is_parsed: bool) -> Result<usize> {
        let (mut run, mut deepest) = (Run::default(), 0);
        while !cursor.eof() {
            let here = cursor;
            if let Some((inside, delimiter, _, rest)) = cursor.any_group() {
                if run.ends_in('#') && delimiter == Delimiter::Bracket {
                    self.attribute(inside);
                }
                self.has_fragments |= matches!(delimiter, Delimiter::None);
                run.open(delimiter);
                let mut depth = 0;
                if !inside.eof() {
                    let spent = spent + run.cost() + LEVEL;
                    within_budget(spent, here)?;
                    depth = LEVEL + self.walk(inside, spent, is_parsed && !run.ends_in_a_foreign_macro())?;
                }
                deepest = deepest.max(run.cost() + depth);
                run.close(delimiter, depth);
                cursor = rest;
            } else if let Some((token, rest)) = cursor.token_tree() {
                run.token(token);
                cursor = rest;
            }
            if !is_parsed {
                run.flatten();
            }
            if run.depth() > deepest {
                deepest = run.depth();
                within_budget(spent + deepest, here)?;
            }
        }
        Ok(deepest)
    }

    /// Notes the predicate of an attribute, and those of the attributes that it applies.
    fn attribute(&mut self, inside: Cursor) {
        self.has_attributes = true;
        let mut attributes = vec![inside.token_stream()];
        while let Some(attribute) = attributes.pop() {
            let Some((name, arguments)) = Attribute::new(attribute).parts() else { continue };
            if name != "cfg" && name != "cfg_attr" {
                continue;
            }
            let (predicate, applied) = split_at(arguments, ',');
            self.predicates.push(predicate);
            attributes.append(&mut split_commas(applied));
        }
    }
}

fn within_budget(cost: usize, at: Cursor) -> Result<()> {
    if cost <= BUDGET {
        return Ok(());
    }
    Err(too_deep(at.span()))
}

fn too_deep(span: Span) -> Error {
    let message = format!(
        "this is nested too deeply for the linear checker, which stops at {} levels or {BUDGET} chained steps; \
         split the function, or put `#[linear(skip)]` on it",
        BUDGET / LEVEL
    );
    Error::new(span, message)
}
