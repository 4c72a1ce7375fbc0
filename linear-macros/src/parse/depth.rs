//! How deep an expression or type will be once it is parsed, from its tokens alone.
//!
//! syn recurses as it parses, and a stack overflow in a macro kills the compiler. So the depth must be bounded before
//! parsing. It may be overestimated, but never underestimated.

use crate::base::syntax::{is_capitalised, is_punct};
use crate::known::macros::is_read;
use proc_macro2::{Delimiter, Ident, Spacing, TokenTree};

/// What a bracket, closure or prefix operator costs, in links of a chain.
pub const LEVEL: usize = 12;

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
    /// The `|` that ends a closure's parameters.
    Parameters,
}

/// An upper bound on the depth of the expression or type being read, within one pair of brackets.
#[derive(Default)]
pub struct Run {
    links: usize,
    /// Closures, assignments and keywords, which hold all that follows.
    levels: usize,
    /// Prefix operators, which hold only the next operand.
    prefixes: usize,
    angles: usize,
    /// The deepest brackets so far. Each later link puts them one deeper.
    inner: usize,
    /// The last `<` looks like that of a type, and not a comparison.
    is_generic: bool,
    is_in_parameters: bool,
    last: Last,
    /// The last word, until something other than a `!` follows it.
    word: Option<Ident>,
}

impl Run {
    /// How deep the next token is.
    pub fn cost(&self) -> usize {
        self.links + LEVEL * (self.levels + self.prefixes + 2 * self.angles)
    }

    pub fn depth(&self) -> usize {
        self.cost() + self.inner
    }

    /// Forgets all but the last token: where nothing is parsed, only brackets nest.
    pub fn flatten(&mut self) {
        *self = Self { last: self.last, ..Self::default() };
    }

    pub fn ends_in(&self, punct: char) -> bool {
        self.last == Last::Punct(punct)
    }

    /// Whether the next brackets belong to a macro whose arguments are never parsed, and may be in any language.
    pub fn ends_in_a_foreign_macro(&self) -> bool {
        if !self.ends_in('!') {
            return false;
        }
        let name = self.last_word();
        !matches!(name.as_str(), "" | "if" | "while" | "match" | "in" | "mut" | "return" | "break") && !is_read(&name)
    }

    /// Braces that are a closure's whole body share its level.
    pub fn open(&mut self, delimiter: Delimiter) {
        if matches!((self.last, delimiter), (Last::Parameters, Delimiter::Brace)) {
            self.levels = self.levels.saturating_sub(1);
        }
    }

    pub fn close(&mut self, delimiter: Delimiter, depth: usize) {
        (self.inner, self.word) = (self.inner.max(depth), None);
        if matches!(self.last, Last::Operand | Last::Braces) {
            self.links += 1;
        }
        self.last = Last::Operand;
        if delimiter == Delimiter::Brace {
            (self.levels, self.prefixes, self.angles, self.last) = (0, 0, 0, Last::Braces);
        }
    }

    pub fn token(&mut self, token: TokenTree) {
        let (last, is_bang) = (self.last, is_punct(&token, '!'));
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
                self.word = Some(word);
                Last::Word
            }
            TokenTree::Punct(punct) if self.is_in_parameters && punct.as_char() == '|' => {
                self.is_in_parameters = false;
                Last::Parameters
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
        if self.last != Last::Word && !is_bang {
            self.word = None;
        }
    }

    fn punct(&mut self, punct: char, spacing: Spacing) {
        let after_operand =
            matches!(self.last, Last::Word | Last::Operand | Last::Braces | Last::Punct('?') | Last::Joint('?'));
        match (punct, self.last) {
            (';', _) | ('>', Last::Joint('=')) => *self = Self::default(),
            (',', _) if self.is_in_parameters || self.is_in_generics() => self.prefixes = 0,
            (',', _) => *self = Self::default(),
            (':' | '#' | '\'', _) => {}
            ('>', Last::Joint('-')) => self.levels += 1,
            ('<', Last::Joint('<')) if !self.is_in_generics() => {}
            ('<', _) if spacing == Spacing::Alone || !after_operand => {
                self.angles += 1;
                self.is_generic = !after_operand || self.ends_in_a_type();
            }
            ('>', _) => self.angles = self.angles.saturating_sub(1),
            ('=', Last::Word | Last::Operand) if spacing == Spacing::Alone => self.levels += 1,
            ('@', _) => self.levels += 1,
            ('|', _) if self.may_start_a_closure() => (self.levels, self.is_in_parameters) = (self.levels + 1, true),
            ('&' | '|', Last::Joint('&' | '|')) if self.prefixes == 0 => self.angles = 0,
            ('&' | '*' | '-' | '!' | '|' | '.', _) if !after_operand => self.prefixes += 1,
            _ if after_operand => (self.links, self.prefixes) = (self.links + 1, 0),
            _ => {}
        }
    }

    fn is_in_generics(&self) -> bool {
        self.is_generic && self.angles > 0
    }

    fn last_word(&self) -> String {
        self.word.as_ref().map(Ident::to_string).unwrap_or_default()
    }

    /// `Vec` or `T`, and not `count` or `MAX`.
    fn ends_in_a_type(&self) -> bool {
        let word = self.last_word();
        is_capitalised(&word) && (word.len() == 1 || word.contains(char::is_lowercase))
    }

    fn may_start_a_closure(&self) -> bool {
        match self.last {
            Last::Start | Last::Parameters => true,
            Last::Punct(punct) => punct != '?',
            _ => matches!(self.last_word().as_str(), "move" | "async" | "return" | "break"),
        }
    }
}
