//! Finds the items of a file among its tokens.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use proc_macro2::Delimiter::{Brace, Bracket, Parenthesis};
use proc_macro2::{Group, LexError, TokenStream, TokenTree};

use super::cfg::{Attribute, Cfg};
use super::headers::{self, QUALIFIERS};
use super::items::{Block, Definition, DefinitionKind, Function, Items, MacroCall, Site};
use super::macros;
use super::tokens::{find_outside_angles, group, is_punct, is_word, stream, trees};
use super::ty::Ty;

/// Attributes that leave an impl as it is.
const INERT: &[&str] =
    &["doc", "cfg", "allow", "expect", "warn", "deny", "forbid", "deprecated", "must_use", "automatically_derived"];
/// What stands in these is the text of another program.
const QUOTING: &[&str] = &["quote", "quote_spanned", "parse_quote", "parse_quote_spanned", "stringify"];

/// `module` is the path of the module that the file holds.
pub fn scan(text: &str, module: Vec<String>, cfg: &Cfg) -> Result<Items, LexError> {
    let tokens: TokenStream = match text.strip_prefix("#!").filter(|rest| !rest.trim_start().starts_with('[')) {
        Some(_) => {
            let end = text.find('\n').unwrap_or(text.len());
            (" ".repeat(end) + &text[end..]).parse()?
        }
        None => text.parse()?,
    };
    let mut scanner = Scanner { cfg, items: Items::default() };
    scanner.items.is_disabled = !scanner.list(tokens, &Context { scope: module, ..Context::default() });
    Ok(scanner.items)
}

#[derive(Clone, Default)]
struct Context {
    scope: Vec<String>,
    block: Option<usize>,
    function: Option<usize>,
    in_macro: Option<Range<usize>>,
    is_covered: bool,
    is_skipped: bool,
}

/// What stands before an item's keyword.
struct Head {
    start: usize,
    attributes: Vec<Attribute>,
    is_enabled: bool,
    is_public: bool,
}

impl Head {
    fn linear(&self) -> impl Iterator<Item = &Attribute> {
        self.attributes.iter().filter(|attribute| attribute.name == "linear")
    }

    fn is_marked(&self) -> bool {
        self.linear().next().is_some()
    }

    fn skips(&self, context: &Context) -> bool {
        context.is_skipped || self.linear().any(|attribute| attribute.has_option("skip"))
    }

    fn site(&self, last: &TokenTree, context: &Context) -> Site {
        Site {
            range: self.start..last.span().byte_range().end,
            in_macro: context.in_macro.clone(),
            scope: context.scope.clone(),
            is_skipped: self.skips(context),
        }
    }

    /// The context of what is inside the item.
    fn inside(&self, name: &str, outer: &Context) -> Context {
        let mut inner = Context { block: None, function: None, ..outer.clone() };
        inner.scope.push(name.to_owned());
        inner.is_covered |= self.is_marked();
        inner.is_skipped = self.skips(outer);
        inner
    }
}

struct Scanner<'a> {
    cfg: &'a Cfg,
    items: Items,
}

impl Scanner<'_> {
    /// Says whether the inner attributes let the items stand.
    fn list(&mut self, tokens: TokenStream, context: &Context) -> bool {
        let trees = trees(tokens);
        let (mut at, mut inner) = (0, Vec::new());
        while let [pound, bang, brackets, ..] = &trees[at..]
            && let (true, Some(brackets)) = (is_punct(pound, '#') && is_punct(bang, '!'), group(brackets, Bracket))
        {
            self.cfg.resolve(&super::tokens::trees(brackets.stream()), &mut inner);
            at += 3;
        }
        self.items.is_no_std |= inner.iter().any(|attribute| attribute.name == "no_std");
        let is_enabled = self.cfg.enables(&inner);
        while is_enabled && at < trees.len() {
            at = self.item(&trees, at, context).unwrap_or(at) + 1;
        }
        is_enabled
    }

    /// Reads what starts at `at`, and returns the index of its last token.
    fn item(&mut self, trees: &[TokenTree], at: usize, context: &Context) -> Option<usize> {
        match &trees[at..] {
            [pound, brackets, ..] if is_punct(pound, '#') && group(brackets, Bracket).is_some() => {
                self.items.absolute_modules.extend(headers::absolute_path(group(brackets, Bracket)?));
                Some(at + 1)
            }
            [TokenTree::Group(inner), ..] => {
                self.list(inner.stream(), context);
                None
            }
            [TokenTree::Ident(_), ..] if trees[..at].last().is_some_and(|before| is_punct(before, '$')) => None,
            [keyword, bang, name, TokenTree::Group(rules), ..]
                if is_word(keyword, "macro_rules") && is_punct(bang, '!') =>
            {
                self.macro_rules(&self.head(trees, at), name, rules, context);
                Some(at + 3)
            }
            [TokenTree::Ident(name), bang, TokenTree::Group(input), ..]
                if is_punct(bang, '!') && !headers::takes_an_operand(name) =>
            {
                self.macro_call(trees, at, input, context);
                Some(at + 2)
            }
            [TokenTree::Ident(word), next, ..] => match word.to_string().as_str() {
                "fn" if group(next, Parenthesis).is_none() => self.function(trees, at, context),
                "impl" | "trait" => self.block(trees, at, context),
                "struct" | "enum" | "type" => self.definition(trees, at, context),
                "mod" => self.module(trees, at, context),
                "use" => self.import(trees, at, context),
                "crate" if trees[..at].last().is_some_and(|before| is_word(before, "extern")) => {
                    let is_enabled = self.head(trees, at).is_enabled;
                    self.items.extern_crates.extend(is_enabled.then(|| next.to_string()));
                    None
                }
                name => {
                    let is_called = group(next, Parenthesis).is_some() || is_punct(next, ':');
                    let function = context.function.filter(|_| is_called)?;
                    self.items.functions[function].calls.insert(name.to_owned());
                    None
                }
            },
            _ => None,
        }
    }

    /// Reads backwards from an item's keyword.
    fn head(&self, trees: &[TokenTree], keyword: usize) -> Head {
        let mut first = keyword;
        loop {
            first -= match &trees[..first] {
                [.., dollar, TokenTree::Ident(_)] if is_punct(dollar, '$') => 2,
                [.., TokenTree::Ident(word)] if QUALIFIERS.iter().any(|qualifier| word == qualifier) => 1,
                [.., word, path] if is_word(word, "pub") && group(path, Parenthesis).is_some() => 2,
                [.., word, TokenTree::Literal(_)] if is_word(word, "extern") => 2,
                _ => break,
            };
        }
        let is_public = trees[first..keyword].iter().any(|tree| is_word(tree, "pub"));
        let mut attributes = Vec::new();
        while let [.., pound, brackets] = &trees[..first]
            && let (true, Some(brackets)) = (is_punct(pound, '#'), group(brackets, Bracket))
        {
            self.cfg.resolve(&super::tokens::trees(brackets.stream()), &mut attributes);
            first -= 2;
        }
        let is_test = attributes.iter().any(|attribute| attribute.name == "test");
        let is_enabled = self.cfg.enables(&attributes) && (!is_test || self.cfg.0.contains("test"));
        Head { start: trees[first].span().byte_range().start, attributes, is_enabled, is_public }
    }

    fn function(&mut self, trees: &[TokenTree], at: usize, context: &Context) -> Option<usize> {
        let (head, signature) = (self.head(trees, at), headers::signature(&trees[at..])?);
        let last = at + signature.last;
        if head.is_enabled {
            let inner = head.inside(&signature.name, context);
            let body = group(&trees[last], Brace);
            let function = Some(self.items.functions.len());
            self.items.functions.push(Function {
                site: head.site(&trees[last], context),
                name: signature.name,
                name_at: trees[at + 1].span().byte_range().start,
                block: context.block,
                parameters: signature.parameters,
                is_exposed: head.is_public
                    || context.block.is_some_and(|block| self.items.blocks[block].trait_name.is_some()),
                has_body: !is_punct(&trees[last], ';'),
                body: body.cloned(),
                is_covered: inner.is_covered,
                calls: BTreeSet::new(),
                macro_calls: Vec::new(),
            });
            if let Some(body) = body {
                self.list(body.stream(), &Context { function, is_covered: true, ..inner });
            }
        } else {
            self.disable(head.site(&trees[last], context));
        }
        Some(last)
    }

    fn block(&mut self, trees: &[TokenTree], at: usize, context: &Context) -> Option<usize> {
        let last = at + end_of_header(&trees[at..])?;
        let (head, body) = (self.head(trees, at), group(&trees[last], Brace)?);
        let site = head.site(&trees[last], context);
        if !head.is_enabled {
            self.disable(site);
            return Some(last);
        }
        let mut block = Block {
            site: site.clone(),
            self_type: None,
            trait_name: None,
            is_blanket: false,
            as_alias: String::new(),
            is_marked: head.is_marked(),
            may_record: context.is_covered || head.linear().any(|attribute| !attribute.has_option("check")),
            is_transformed: head.attributes.iter().any(|attribute| !INERT.contains(&attribute.name.as_str())),
        };
        if is_word(&trees[at], "trait") {
            let (name, supertraits) = (trees[at + 1].to_string(), Ty::parse(&stream(&trees[at + 2..last]).to_string()));
            let is_linear = supertraits.owns(&|ty| ty.name() == "Linear");
            self.items.definitions.push(Definition { is_linear, ..name_for(&name, supertraits, site) });
            block.trait_name = Some(name);
        } else {
            headers::read_impl(&trees[at + 1..last], &mut block);
        }
        let name = block.self_type.as_ref().map(|ty| ty.pointee().name()).or(block.trait_name.as_deref());
        let inner = Context { block: Some(self.items.blocks.len()), ..head.inside(name.unwrap_or_default(), context) };
        self.items.blocks.push(block);
        self.list(body.stream(), &inner);
        Some(last)
    }

    fn definition(&mut self, trees: &[TokenTree], at: usize, context: &Context) -> Option<usize> {
        let last = at + end_of_header(&trees[at..])?;
        let head = self.head(trees, at);
        let (name, kind, parameters, fields) = headers::definition(&trees[at..=last])?;
        // An `#[affine]` type takes no second attribute, and an associated type none at all.
        let is_closed = context.block.is_some() || head.attributes.iter().any(|attribute| attribute.name == "affine");
        if head.is_enabled {
            self.items.definitions.push(Definition {
                site: head.site(&trees[last], context),
                name,
                kind: if is_closed { DefinitionKind::Name } else { kind },
                parameters,
                fields,
                is_linear: head.is_marked() && !head.linear().any(|attribute| attribute.has_option("inherit")),
                is_marked: head.is_marked(),
                finishers: head.linear().flat_map(headers::finishers).collect(),
            });
        }
        Some(last)
    }

    fn module(&mut self, trees: &[TokenTree], at: usize, context: &Context) -> Option<usize> {
        let (head, body) = (self.head(trees, at), group(trees.get(at + 2)?, Brace)?);
        if head.is_enabled {
            self.list(body.stream(), &head.inside(&trees[at + 1].to_string(), context));
        } else {
            self.disable(head.site(&trees[at + 2], context));
        }
        Some(at + 2)
    }

    fn disable(&mut self, site: Site) {
        self.items.disabled.extend(site.in_macro.is_none().then_some(site.range));
    }

    fn import(&mut self, trees: &[TokenTree], at: usize, context: &Context) -> Option<usize> {
        let last = at + trees[at..].iter().position(|tree| is_punct(tree, ';'))?;
        let (head, import) = (self.head(trees, at), syn::parse2::<syn::ItemUse>(stream(&trees[at..=last])).ok()?);
        for (name, path) in headers::imported(&import.tree, Vec::new()).into_iter().filter(|_| head.is_enabled) {
            if path.last() != Some(&name) {
                let original = Ty { path: path.clone(), arguments: Vec::new() };
                self.items.definitions.push(name_for(&name, original, head.site(&trees[last], context)));
            }
            self.items.imports.insert(name, path);
        }
        Some(last)
    }

    fn macro_rules(&mut self, head: &Head, name: &TokenTree, rules: &Group, context: &Context) {
        if !head.is_enabled {
            return;
        }
        let in_macro = context.in_macro.clone().or(Some(rules.span().byte_range()));
        let inner = Context { in_macro, function: None, ..context.clone() };
        let mut transcribers = Vec::new();
        for rule in trees(rules.stream()).windows(2) {
            if let [arrow, TokenTree::Group(transcriber)] = rule
                && is_punct(arrow, '>')
            {
                self.list(transcriber.stream(), &inner);
                transcribers.push(transcriber.clone());
            }
        }
        self.items.macros.push(macros::exits(name.to_string(), &transcribers));
    }

    fn macro_call(&mut self, trees: &[TokenTree], at: usize, input: &Group, context: &Context) {
        let mut first = at;
        while let [.., a, b] = &trees[..first]
            && is_punct(a, ':')
            && is_punct(b, ':')
        {
            first -= if matches!(trees[..first - 2].last(), Some(TokenTree::Ident(_))) { 3 } else { 2 };
        }
        let (head, name) = (self.head(trees, first), trees[at].to_string());
        if !head.is_enabled || QUOTING.contains(&name.as_str()) {
            return;
        }
        let range = trees[first].span().byte_range().start..input.span().byte_range().end;
        let literal = || syn::parse2::<syn::LitStr>(input.stream()).ok().map(|literal| literal.value());
        match name.as_str() {
            "include_str" | "include_bytes" => self.items.data_files.extend(literal()),
            "include"
                if literal().map_or_else(|| macros::starts_with_env(input), |path| Path::new(&path).has_root()) =>
            {
                let trees = super::tokens::trees(input.stream());
                let end = trees.iter().rfind(|tree| !is_punct(tree, ',')).map(|last| last.span().byte_range().end);
                self.items.absolute_includes.extend(end.map(|end| input.span_open().byte_range().end..end));
            }
            _ => {}
        }
        let in_macro = context.in_macro.clone().or(Some(range.clone()));
        let inner = Context { in_macro, is_covered: context.is_covered || name == "linear_fn", ..context.clone() };
        if let Some(function) = context.function {
            let statement_end = macros::end_of_statement(&trees[..first], input, trees.get(at + 3));
            self.items.functions[function].macro_calls.push(MacroCall { name, range, statement_end });
        }
        self.list(input.stream(), &inner);
    }
}

fn end_of_header(trees: &[TokenTree]) -> Option<usize> {
    find_outside_angles(trees, |tree| is_punct(tree, ';') || group(tree, Brace).is_some())
}

fn name_for(name: &str, ty: Ty, site: Site) -> Definition {
    Definition {
        site,
        name: name.to_owned(),
        kind: DefinitionKind::Name,
        parameters: Vec::new(),
        fields: vec![ty],
        is_linear: false,
        is_marked: false,
        finishers: Vec::new(),
    }
}
