//! One look at a body's tokens before they are parsed: how deep they nest, and which `cfg`s they use.

use crate::item::Attribute;
use crate::syntax::split_at;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use syn::buffer::{Cursor, TokenBuffer};
use syn::{Error, Result};

/// Parsing, analysis and printing all recurse, on rustc's stack. A budget of this many links of a
/// chain (`.method()`, `+ term`, `else if`) fits it, in an unoptimised macro.
const BUDGET: usize = 2400;
/// What a bracket, closure or prefix operator costs, in links.
const LEVEL: usize = 12;

#[derive(Default)]
pub struct Survey {
    /// The predicate of each `cfg`, and of each `cfg_attr`.
    pub predicates: Vec<TokenStream>,
    pub has_attributes: bool,
    /// Some tokens are a `macro_rules!` fragment.
    pub has_fragments: bool,
}

pub fn limit_depth(tokens: &TokenStream) -> Result<()> {
    Survey::default().walk(TokenBuffer::new2(tokens.clone()).begin(), 0)
}

impl Survey {
    /// Fails where the tokens nest past the budget, which `spent` has been taken from.
    pub fn walk(&mut self, mut cursor: Cursor, spent: usize) -> Result<()> {
        let mut run = Run::default();
        while !cursor.eof() {
            let here = cursor;
            if let Some((inside, delimiter, _, rest)) = cursor.any_group() {
                if run.last == Last::Punct('#') && delimiter == Delimiter::Bracket {
                    self.attribute(inside);
                }
                self.has_fragments |= matches!(delimiter, Delimiter::None);
                if !inside.eof() {
                    within_budget(spent + run.cost() + LEVEL, here)?;
                    self.walk(inside, spent + run.cost() + LEVEL)?;
                }
                run.group(delimiter);
                cursor = rest;
            } else if let Some((token, rest)) = cursor.token_tree() {
                run.token(&token);
                within_budget(spent + run.cost(), here)?;
                cursor = rest;
            }
        }
        Ok(())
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
            let (predicate, mut rest) = split_at(arguments, ',');
            self.predicates.push(predicate);
            while !rest.is_empty() {
                let applied;
                (applied, rest) = split_at(rest, ',');
                attributes.push(applied);
            }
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

#[derive(Default, PartialEq, Clone, Copy)]
enum Last {
    #[default]
    Start,
    Word,
    Operand,
    Braces,
    Punct(char),
    /// The first half of an operator such as `==`.
    Joint(char),
}

/// An upper bound on the depth of the expression or type being read, within one pair of brackets.
#[derive(Default)]
struct Run {
    links: usize,
    /// Closures, assignments and keywords, which hold all that follows.
    levels: usize,
    /// Prefix operators, which hold only the next operand.
    prefixes: usize,
    angles: usize,
    last: Last,
}

impl Run {
    fn cost(&self) -> usize {
        self.links + LEVEL * (self.levels + self.prefixes + 2 * self.angles)
    }

    fn group(&mut self, delimiter: Delimiter) {
        if matches!(self.last, Last::Operand | Last::Braces) {
            self.links += 1;
        }
        self.last = Last::Operand;
        if delimiter == Delimiter::Brace {
            (self.levels, self.prefixes, self.angles, self.last) = (0, 0, 0, Last::Braces);
        }
    }

    fn token(&mut self, token: &TokenTree) {
        let last = self.last;
        self.last = match token {
            TokenTree::Ident(word) => {
                match last {
                    Last::Braces if word == "else" || word == "as" => self.links += 1,
                    Last::Braces => *self = Self::default(),
                    Last::Word if word == "as" => self.links += 1,
                    Last::Word if word == "return" || word == "break" => self.levels += 1,
                    Last::Word => self.prefixes += 1,
                    _ => {}
                }
                Last::Word
            }
            TokenTree::Punct(punct) => {
                self.punct(punct.as_char(), punct.spacing());
                match punct.spacing() {
                    Spacing::Joint => Last::Joint(punct.as_char()),
                    Spacing::Alone => Last::Punct(punct.as_char()),
                }
            }
            _ if last == Last::Braces => {
                *self = Self::default();
                Last::Operand
            }
            _ => Last::Operand,
        };
    }

    fn punct(&mut self, punct: char, spacing: Spacing) {
        let after_operand = matches!(self.last, Last::Word | Last::Operand | Last::Braces | Last::Punct('?'));
        match (punct, self.last) {
            (';', _) | ('>', Last::Joint('=')) => *self = Self::default(),
            (',', _) => (self.links, self.prefixes) = (0, 0),
            (':' | '#' | '\'', _) => {}
            ('>', Last::Joint('-')) => self.levels += 1,
            ('<', _) if spacing == Spacing::Alone || !after_operand => self.angles += 1,
            ('>', _) => self.angles = self.angles.saturating_sub(1),
            ('=', Last::Word | Last::Operand) if spacing == Spacing::Alone => self.levels += 1,
            ('@', _) | ('|', Last::Start | Last::Punct(_)) if !after_operand || punct == '@' => self.levels += 1,
            ('&' | '|', Last::Joint('&' | '|')) if self.prefixes == 0 => self.angles = 0,
            ('&' | '*' | '-' | '!' | '|' | '.', _) if !after_operand => self.prefixes += 1,
            _ if after_operand => (self.links, self.prefixes) = (self.links + 1, 0),
            _ => {}
        }
    }
}
