//! Reads the parts of one item, once the scanner has found it.

use std::ops::Range;
use std::path::Path;

use proc_macro2::Delimiter::{Brace, Parenthesis};
use proc_macro2::{Group, Ident, TokenTree};
use quote::ToTokens;
use syn::{GenericParam, Generics, UseTree};

use super::cfg::Attribute;
use super::items::{Block, DefinitionKind, Passing};
use super::tokens::{find_outside_angles, group, is_punct, is_word, split_parameters, stream, trees};
use super::ty::Ty;
use super::writers::any_writers;

/// What may stand between an item's attributes and its keyword.
pub const QUALIFIERS: &[&str] = &["pub", "const", "async", "unsafe", "safe", "extern", "default"];

/// Whether a `!` after this word is a negation, and not the mark of a macro.
pub fn takes_an_operand(word: &Ident) -> bool {
    ["if", "while", "match", "return", "break", "in"].iter().any(|keyword| word == keyword)
}

pub struct Signature {
    pub name: String,
    pub parameters: Vec<(Option<String>, Passing)>,
    /// The index of its body or its `;`.
    pub last: usize,
}

/// `trees` start with `fn`.
pub fn signature(trees: &[TokenTree]) -> Option<Signature> {
    let name = match trees {
        [_, dollar, name, ..] if is_punct(dollar, '$') => format!("${name}"),
        [_, name, ..] => name.to_string(),
        _ => return None,
    };
    let list = find_outside_angles(trees, |tree| group(tree, Parenthesis).is_some())?;
    let is_body = |tree: &TokenTree| is_punct(tree, ';') || group(tree, Brace).is_some();
    // In a macro, a variable may stand for the body, and the next item follows at once.
    let is_next = |tree: &TokenTree| is_punct(tree, '#') || is_word(tree, "pub");
    let last = match find_outside_angles(&trees[list..], |tree| is_body(tree) || is_next(tree)) {
        Some(end) if is_body(&trees[list + end]) => list + end,
        end => {
            let last = end.map_or(trees.len(), |end| list + end) - 1;
            is_punct(&trees[last - 1], '$').then_some(last)?
        }
    };
    let written = super::tokens::trees(group(&trees[list], Parenthesis)?.stream());
    let mut parameters: Vec<_> = split_parameters(&written).into_iter().map(parameter).collect();
    for index in any_writers(&trees[..last]) {
        parameters.get_mut(index)?.1 = Passing::AnyWriter;
    }
    Some(Signature { name, parameters, last })
}

fn parameter(trees: &[TokenTree]) -> (Option<String>, Passing) {
    let pattern = trees.split(|tree| is_punct(tree, ':')).next().unwrap_or_default();
    let name = pattern.last().filter(|last| matches!(last, TokenTree::Ident(_))).map(ToString::to_string);
    // `Pin<&mut Self>` and `Option<&mut T>` lend too.
    let is_lent = trees.iter().any(|tree| is_punct(tree, '&'));
    (name, if is_lent { Passing::ByReference } else { Passing::ByValue })
}

/// `header` is all between `impl` and the body.
pub fn read_impl(header: &[TokenTree], block: &mut Block) {
    let (generics, rest) = header.split_at(find_outside_angles(header, |tree| !is_punct(tree, '<')).unwrap_or(0));
    let (rest, bounds) = rest.split_at(find_outside_angles(rest, |tree| is_word(tree, "where")).unwrap_or(rest.len()));
    let ty = match find_outside_angles(rest, |tree| is_word(tree, "for")) {
        Some(at) => {
            block.trait_name = Some(Ty::parse(&stream(&rest[..at]).to_string()).name().to_owned());
            &rest[at + 1..]
        }
        None => rest,
    };
    let text = stream(ty).to_string();
    let mut generics = syn::parse2::<Generics>(stream(generics)).unwrap_or_default();
    block.is_blanket = generics.type_params().any(|parameter| parameter.ident == text);
    if text.contains("'_") {
        generics.params.insert(0, syn::parse_quote!('__elided));
    }
    block.as_alias = format!("{} {} = {}", generics.to_token_stream(), stream(bounds), text.replace("'_", "'__elided"));
    block.self_type = Some(Ty::parse(&text));
}

/// The name, kind, parameters and fields of the struct, enum or alias in `trees`.
pub fn definition(trees: &[TokenTree]) -> Option<(String, DefinitionKind, Vec<String>, Vec<Ty>)> {
    let ty = |ty: &syn::Type| Ty::parse(&ty.to_token_stream().to_string());
    if is_word(&trees[0], "type") {
        let alias = syn::parse2::<syn::ItemType>(stream(trees)).ok()?;
        return Some((
            alias.ident.to_string(),
            DefinitionKind::Alias,
            parameters(&alias.generics),
            vec![ty(&alias.ty)],
        ));
    }
    let input = syn::parse2::<syn::DeriveInput>(stream(trees)).ok()?;
    let fields: Vec<_> = match &input.data {
        syn::Data::Struct(data) => data.fields.iter().collect(),
        syn::Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        syn::Data::Union(_) => return None,
    };
    let fields = fields.into_iter().map(|field| ty(&field.ty)).collect();
    Some((input.ident.to_string(), DefinitionKind::StructOrEnum, parameters(&input.generics), fields))
}

fn parameters(generics: &Generics) -> Vec<String> {
    let name = |parameter: &GenericParam| match parameter {
        GenericParam::Type(parameter) => Some(parameter.ident.to_string()),
        GenericParam::Const(parameter) => Some(parameter.ident.to_string()),
        _ => None,
    };
    generics.params.iter().filter_map(name).collect()
}

/// The names in `consumed_by(..)` and `finished_by(..)`.
pub fn finishers(attribute: &Attribute) -> Vec<String> {
    let trees = trees(attribute.arguments.clone());
    let options = trees.windows(2).filter(|pair| is_word(&pair[0], "consumed_by") || is_word(&pair[0], "finished_by"));
    let tokens = options.filter_map(|pair| group(&pair[1], Parenthesis)).flat_map(Group::stream);
    tokens.filter(|tree| matches!(tree, TokenTree::Ident(word) if word != "_")).map(|name| name.to_string()).collect()
}

/// Each name that a `use` brings in, with its path.
pub fn imported(tree: &UseTree, mut path: Vec<String>) -> Vec<(String, Vec<String>)> {
    let (last, rename) = match tree {
        UseTree::Path(inner) => {
            path.push(inner.ident.to_string());
            return imported(&inner.tree, path);
        }
        UseTree::Group(group) => return group.items.iter().flat_map(|tree| imported(tree, path.clone())).collect(),
        UseTree::Name(name) => (&name.ident, None),
        UseTree::Rename(rename) if rename.rename != "_" => (&rename.ident, Some(rename.rename.to_string())),
        _ => return Vec::new(),
    };
    path.extend((last != "self").then(|| last.to_string()));
    Vec::from_iter(rename.or(path.last().cloned()).map(|name| (name, path)))
}

/// The string in `path = "/absolute"`.
pub fn absolute_path(brackets: &Group) -> Option<Range<usize>> {
    let mut trees = brackets.stream().into_iter();
    let string = trees.next().filter(|key| is_word(key, "path")).and(trees.nth(1))?;
    let path = syn::parse2::<syn::LitStr>(string.to_token_stream()).ok()?.value();
    Path::new(&path).has_root().then(|| string.span().byte_range())
}
