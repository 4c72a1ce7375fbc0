//! Items as tokens, split only as far as their keywords.
//!
//! One half-typed body then cannot hide its neighbours, and what needs no change is never parsed.

use crate::base::syntax::{self, regroup};
use proc_macro2::{Delimiter, Group, Ident, Punct, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Function,
    Impl,
    Trait,
    Module,
    /// A struct or an enum.
    Type,
    Union,
    Alias,
    Other,
}

/// An outer attribute.
pub struct Attribute {
    pound: Punct,
    brackets: Group,
}

impl Attribute {
    pub fn new(content: TokenStream) -> Self {
        Self { pound: Punct::new('#', proc_macro2::Spacing::Alone), brackets: Group::new(Delimiter::Bracket, content) }
    }

    /// The last segment of the path, and the arguments in parentheses.
    pub fn parts(&self) -> Option<(Ident, TokenStream)> {
        let mut name = None;
        for token in flatten(self.brackets.stream()) {
            match token {
                TokenTree::Ident(ident) => name = Some(ident),
                TokenTree::Punct(punct) if punct.as_char() == ':' => {}
                TokenTree::Group(group) => return Some((name?, group.stream())),
                _ => return None,
            }
        }
        Some((name?, TokenStream::new()))
    }

    /// The arguments, if the attribute has this name.
    pub fn arguments(&self, name: &str) -> Option<TokenStream> {
        self.parts().filter(|(found, _)| found == name).map(|(_, arguments)| arguments)
    }

    /// The same attribute with other arguments.
    pub fn with_arguments(&self, arguments: TokenStream) -> Self {
        let mut path = flatten(self.brackets.stream());
        if let Some(TokenTree::Group(_)) = path.last() {
            path.pop();
        }
        Self { pound: self.pound.clone(), brackets: regroup(&self.brackets, quote!(#(#path)*(#arguments))) }
    }
}

impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append(self.pound.clone());
        tokens.append(self.brackets.clone());
    }
}

pub struct Item {
    pub attributes: Vec<Attribute>,
    /// Everything between the attributes and the braces.
    pub head: Vec<TokenTree>,
    pub body: Option<Group>,
    pub kind: Kind,
    /// Where in `head` the visibility and `default` end.
    pub start: usize,
    /// Where in `head` the keyword is.
    pub keyword: usize,
}

impl Item {
    pub fn new(tokens: TokenStream) -> Self {
        Self::from_trees(flatten(tokens))
    }

    fn from_trees(mut head: Vec<TokenTree>) -> Self {
        let mut attributes = Vec::new();
        while let [TokenTree::Punct(pound), TokenTree::Group(brackets), ..] = &head[2 * attributes.len()..] {
            if pound.as_char() != '#' || brackets.delimiter() != Delimiter::Bracket {
                break;
            }
            attributes.push(Attribute { pound: pound.clone(), brackets: brackets.clone() });
        }
        head = head.split_off(2 * attributes.len());
        // A `$vis`, or a whole `$item`, arrives in invisible brackets.
        if matches!(head.first(), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None) {
            let mut inner = flatten(head.remove(0).into());
            inner.append(&mut head);
            let mut item = Self::from_trees(inner);
            attributes.append(&mut item.attributes);
            item.attributes = attributes;
            return item;
        }
        let body = head.last().and_then(braces);
        if body.is_some() {
            head.pop();
        }
        let (kind, start, keyword) = classify(&head);
        Self { attributes, head, body, kind, start, keyword }
    }

    /// Splits the contents of an impl, trait or module.
    pub fn list(tokens: TokenStream) -> Vec<Self> {
        let (mut items, mut current) = (Vec::new(), Vec::new());
        let (mut angles, mut has_value, mut previous) = (0_usize, false, ' ');
        for token in tokens {
            let mut punct = ' ';
            let ends = match &token {
                TokenTree::Punct(found) => {
                    punct = found.as_char();
                    match punct {
                        '<' => angles += 1,
                        '>' if previous != '-' => angles = angles.saturating_sub(1),
                        '=' if angles == 0 => has_value = true,
                        _ => {}
                    }
                    punct == ';'
                }
                TokenTree::Group(group) => match group.delimiter() {
                    Delimiter::Bracket => previous == '!' && current.len() == 2,
                    Delimiter::Parenthesis => false,
                    Delimiter::Brace | Delimiter::None => angles == 0 && !has_value && ends_item(group),
                },
                _ => false,
            };
            previous = punct;
            current.push(token);
            if ends {
                items.push(Self::from_trees(std::mem::take(&mut current)));
                (angles, has_value) = (0, false);
            }
        }
        if !current.is_empty() {
            items.push(Self::from_trees(current));
        }
        items
    }

    /// The name after the keyword.
    pub fn name(&self) -> Option<Ident> {
        match flatten(self.head.get(self.keyword + 1)?.clone().into()).pop()? {
            TokenTree::Ident(name) => Some(name),
            _ => None,
        }
    }

    /// The name and the rules, if it is a `macro_rules!`.
    pub fn macro_rules(&self) -> Option<(Ident, TokenStream)> {
        match (&self.head[..], &self.body) {
            ([TokenTree::Ident(word), ..], _) if word != "macro_rules" => None,
            ([_, _, TokenTree::Ident(name)], Some(rules))
            | ([_, _, TokenTree::Ident(name), TokenTree::Group(rules), _], None) => {
                Some((name.clone(), rules.stream()))
            }
            _ => None,
        }
    }

    pub fn span(&self) -> Span {
        self.head.get(self.keyword).or(self.head.first()).map_or_else(Span::call_site, TokenTree::span)
    }

    /// Removes the attributes of this name, and returns their arguments.
    pub fn take_attributes(&mut self, name: &str) -> Vec<TokenStream> {
        let mut taken = Vec::new();
        self.attributes.retain(|attribute| attribute.arguments(name).map(|found| taken.push(found)).is_none());
        taken
    }

    /// The `cfg` attributes, for an item that must come and go with this one.
    pub fn cfgs(&self) -> TokenStream {
        let cfgs = self.attributes.iter().filter(|attribute| attribute.arguments("cfg").is_some());
        quote!(#(#cfgs)*)
    }

    pub fn set_body(&mut self, content: TokenStream) {
        self.body = self.body.as_ref().map(|body| regroup(body, content));
    }
}

impl ToTokens for Item {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append_all(&self.attributes);
        tokens.append_all(&self.head);
        self.body.to_tokens(tokens);
    }
}

/// The trees of `tokens`, looking through invisible brackets that hold all of them.
fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let mut trees = syntax::trees(tokens);
    while let [TokenTree::Group(group)] = &trees[..] {
        if group.delimiter() != Delimiter::None {
            break;
        }
        trees = syntax::trees(group.stream());
    }
    trees
}

fn braces(token: &TokenTree) -> Option<Group> {
    let TokenTree::Group(group) = token else { return None };
    match group.delimiter() {
        Delimiter::Brace => Some(group.clone()),
        Delimiter::None => match &flatten(group.stream())[..] {
            [only] => braces(only),
            _ => None,
        },
        _ => None,
    }
}

/// Whether this is a body, or a `$block` or `$item` that ends like one.
fn ends_item(group: &Group) -> bool {
    group.delimiter() == Delimiter::Brace
        || flatten(group.stream()).last().is_some_and(|last| syntax::is_punct(last, ';') || braces(last).is_some())
}

fn classify(head: &[TokenTree]) -> (Kind, usize, usize) {
    let mut start = 0;
    for (index, token) in head.iter().enumerate() {
        let kind = match token {
            TokenTree::Ident(word) => match word.to_string().as_str() {
                "pub" | "default" => {
                    start = index + 1;
                    continue;
                }
                "const" | "async" | "unsafe" | "safe" | "extern" | "auto" => continue,
                "fn" => Kind::Function,
                "impl" => Kind::Impl,
                "trait" => Kind::Trait,
                "mod" => Kind::Module,
                "struct" | "enum" => Kind::Type,
                "type" => Kind::Alias,
                "union" => Kind::Union,
                _ => Kind::Other,
            },
            // The parentheses of `pub(crate)`.
            TokenTree::Group(_) if index == start => {
                start += 1;
                continue;
            }
            // The name of an ABI.
            TokenTree::Literal(_) | TokenTree::Group(_) => continue,
            TokenTree::Punct(_) => Kind::Other,
        };
        return (kind, start, index);
    }
    (Kind::Other, start, 0)
}
