//! Which `cfg`s hold for a crate, and so which attributes stand on an item.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};

use super::tokens::{is_punct, trees};

/// Each option as rustc prints it: `unix`, or `feature="std"`.
#[derive(Default)]
pub struct Cfg(pub HashSet<String>);

pub struct Attribute {
    /// The last part of its path.
    pub name: String,
    pub arguments: TokenStream,
}

impl Attribute {
    pub fn has_option(&self, option: &str) -> bool {
        self.arguments.clone().into_iter().any(|tree| matches!(tree, TokenTree::Ident(name) if name == option))
    }
}

impl Cfg {
    /// Adds the attribute with these `tokens` between its brackets, or those that a `cfg_attr` stands for.
    pub fn resolve(&self, tokens: &[TokenTree], attributes: &mut Vec<Attribute>) {
        let path = tokens.iter().take_while(|tree| matches!(tree, TokenTree::Ident(_)) || is_punct(tree, ':'));
        let name = path.last().map(ToString::to_string).unwrap_or_default();
        let arguments = match tokens.last() {
            Some(TokenTree::Group(group)) => group.stream(),
            _ => TokenStream::new(),
        };
        if name != "cfg_attr" {
            return attributes.push(Attribute { name, arguments });
        }
        let arguments = trees(arguments);
        let mut parts = split(&arguments);
        if parts.next().is_some_and(|predicate| self.holds(predicate)) {
            parts.for_each(|part| self.resolve(part, attributes));
        }
    }

    pub fn enables(&self, attributes: &[Attribute]) -> bool {
        let mut predicates = attributes.iter().filter(|attribute| attribute.name == "cfg");
        predicates.all(|predicate| split(&trees(predicate.arguments.clone())).all(|part| self.holds(part)))
    }

    /// A predicate with a macro's variable in it is taken to hold.
    fn holds(&self, predicate: &[TokenTree]) -> bool {
        match predicate {
            [TokenTree::Ident(name)] => name == "true" || self.0.contains(&name.to_string()),
            [TokenTree::Ident(key), _, TokenTree::Literal(value)] => self.0.contains(&format!("{key}={value}")),
            [TokenTree::Ident(operator), TokenTree::Group(operands)] if !operands.to_string().contains('$') => {
                let operands = trees(operands.stream());
                let mut values = split(&operands).map(|operand| self.holds(operand));
                match operator.to_string().as_str() {
                    "all" => values.all(|value| value),
                    "not" => values.all(|value| !value),
                    _ => values.any(|value| value),
                }
            }
            _ => true,
        }
    }
}

fn split(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split(|tree| is_punct(tree, ',')).filter(|part| !part.is_empty())
}
