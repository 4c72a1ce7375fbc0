//! Lets a consuming method take `self` apart, which its `Drop` would forbid.

use super::records::takes_boxed_self;
use crate::options::Crate;
use crate::syntax::{self, bare_name, peel, replace_idents};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, FnArg, Pat, Signature, Stmt, parse_quote};

/// What `self` is called once it has been dismantled on entry.
pub const DISMANTLED: &str = "__self_parts";

/// Rewrites the body, and says whether anything changed.
pub fn take_self_apart(signature: &mut Signature, body: &mut Block, type_name: &Ident, krate: &Crate) -> bool {
    let signature_is_plain = signature.constness.is_none() && signature.asyncness.is_none();
    let (Some(is_boxed), Some(FnArg::Receiver(receiver))) = (takes_boxed_self(signature), signature.inputs.first_mut())
    else {
        return false;
    };
    let (this, private) = (Ident::new("self", receiver.self_token.span), krate.private());
    if let Some((alias, mutability, mut rest)) = async_trait_body(body) {
        let mut body = Block { brace_token: syn::token::Brace::default(), stmts: rest.split_off(1) };
        rewrite(&mut body, &alias, is_boxed, mutability, type_name, &private);
        rest.extend(body.stmts.into_iter());
        return true;
    }
    let mut uses = Uses::new(&this, None);
    uses.visit_block_mut(body);
    let only_lends = uses.whole == uses.lent;
    if rewrite(body, &this, is_boxed, receiver.mutability, type_name, &private) {
        receiver.mutability = None;
    } else if signature_is_plain {
        // Tells a running fallback when the next drop of this type is that of its own value.
        let (guard, shield) =
            if only_lends { (quote!(let __shield =), quote!(shield)) } else { (quote!(let _ =), quote!(unshield)) };
        let statement = quote!(#guard {
            use #private::NoParts as _;
            if Self::__LINEAR_FALLS_BACK { ::core::option::Option::Some(#private::#shield::<Self>()) } else { ::core::option::Option::None }
        };);
        body.stmts.insert(0, Stmt::Item(syn::Item::Verbatim(statement)));
    }
    true
}

/// If `#[async_trait]` has been here: its name for `self`, and its statements from that binding on.
fn async_trait_body(body: &mut Block) -> Option<(Ident, Option<syn::Token![mut]>, Tail<'_>)> {
    let [Stmt::Expr(Expr::Call(pin), None)] = &mut body.stmts[..] else { return None };
    let Some(Expr::Async(future)) = pin.args.first_mut() else { return None };
    let statements = &mut future.block.stmts;
    let (index, name) = statements.iter().enumerate().find_map(|(index, statement)| match statement {
        Stmt::Local(syn::Local { pat: Pat::Ident(name), .. }) if name.ident == "__self" => Some((index, name.clone())),
        _ => None,
    })?;
    Some((name.ident, name.mutability, Tail { statements, index }))
}

/// The statements of a block, from one of them on.
struct Tail<'a> {
    statements: &'a mut Vec<Stmt>,
    index: usize,
}

impl Tail<'_> {
    fn split_off(&mut self, kept: usize) -> Vec<Stmt> {
        self.statements.split_off(self.index + kept)
    }

    fn extend(&mut self, more: impl Iterator<Item = Stmt>) {
        self.statements.extend(more);
    }
}

/// `value.dismantle()`. The import stands in where that method is missing or private.
fn dismantled(value: &TokenStream, at: Span, private: &TokenStream) -> TokenStream {
    let method = Ident::new("dismantle", at);
    quote!({ #[allow(unused_imports)] use #private::NoParts as _; #value.#method() })
}

/// Returns whether `this` was dismantled on entry.
fn rewrite(
    body: &mut Block,
    this: &Ident,
    is_boxed: bool,
    mutability: Option<syn::Token![mut]>,
    type_name: &Ident,
    private: &TokenStream,
) -> bool {
    let mut uses = Uses::new(this, None);
    uses.visit_block_mut(body);
    if uses.whole > 0 {
        Patterns { this, type_name, private, used_later: false }.visit_block_mut(body);
        return false;
    }
    let parts = Ident::new(DISMANTLED, this.span());
    Uses::new(this, Some(&parts)).visit_block_mut(body);
    let inner = Block { brace_token: syn::token::Brace::default(), stmts: std::mem::take(&mut body.stmts) };
    let inner = Expr::Block(syn::ExprBlock {
        attrs: Vec::new(),
        label: None,
        block: Block { brace_token: body.brace_token, ..inner },
    });
    let value = dismantled(&if is_boxed { quote!((*#this)) } else { quote!(#this) }, this.span(), private);
    // An arm drops the temporaries of its last expression before its bindings, as a function does.
    let mut entry: syn::ExprMatch = parse_quote!(match #value { #[allow(unused_braces)] #mutability #parts => {} });
    *entry.arms[0].body = inner;
    body.stmts.push(Stmt::Expr(Expr::Match(entry), None));
    true
}

/// Counts the uses of `self` that are more than a field of it. Renames every use, if asked to.
struct Uses<'a> {
    this: &'a Ident,
    rename: Option<&'a Ident>,
    whole: usize,
    /// Of those, the ones that cannot drop it: receivers, borrows and patterns.
    lent: usize,
    fields: usize,
}

impl<'a> Uses<'a> {
    fn new(this: &'a Ident, rename: Option<&'a Ident>) -> Self {
        Self { this, rename, whole: 0, lent: 0, fields: 0 }
    }

    fn any(this: &'a Ident, visit: impl FnOnce(&mut Self)) -> bool {
        let mut uses = Self::new(this, None);
        visit(&mut uses);
        uses.whole + uses.fields > 0
    }

    fn renamed(&self, old: &Ident) -> Option<Ident> {
        self.rename.map(|new| Ident::new(&new.to_string(), new.span().located_at(old.span())))
    }
}

impl VisitMut for Uses<'_> {
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if let syn::Item::Macro(definition) = item {
            self.visit_macro_mut(&mut definition.mac);
        }
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        let is_opened = Patterns::opens(&local.pat)
            && local.init.as_ref().is_some_and(|init| bare_name(&init.expr) == Some(self.this));
        self.lent += usize::from(is_opened);
        visit_mut::visit_local_mut(self, local);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Expr::MethodCall(syn::ExprMethodCall { receiver: lent, .. })
        | Expr::Reference(syn::ExprReference { expr: lent, .. })
        | Expr::Match(syn::ExprMatch { expr: lent, .. }) = expr
        {
            self.lent += usize::from(bare_name(lent) == Some(self.this));
        }
        match expr {
            Expr::Field(field) if bare_name(&field.base) == Some(self.this) => {
                let whole = self.whole;
                self.visit_expr_mut(&mut field.base);
                (self.whole, self.fields) = (whole, self.fields + 1);
            }
            Expr::Path(path) if path.qself.is_none() && path.path.is_ident(self.this) => {
                self.whole += 1;
                let name = &mut path.path.segments[0].ident;
                *name = self.renamed(name).unwrap_or_else(|| name.clone());
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let captured = format!("{{{}", self.this);
        syntax::each_leaf(call.tokens.clone(), &mut |token| {
            let text = if let TokenTree::Literal(literal) = token { literal.to_string() } else { return };
            self.whole +=
                usize::from(text.contains(&format!("{captured}}}")) || text.contains(&format!("{captured}:")));
        });
        let is_punct =
            |token: &TokenTree, wanted| matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted);
        let renamed = replace_idents(call.tokens.clone(), &mut |ident, rest| {
            match rest {
                _ if ident != self.this => return None,
                [colon, ..] if is_punct(colon, ':') => return None,
                [dot, _, TokenTree::Group(call), ..]
                    if is_punct(dot, '.') && call.delimiter() == Delimiter::Parenthesis =>
                {
                    self.whole += 1
                }
                [dot, _, a, b, ..] if is_punct(dot, '.') && is_punct(a, ':') && is_punct(b, ':') => self.whole += 1,
                [dot, TokenTree::Ident(_) | TokenTree::Literal(_), ..] if is_punct(dot, '.') => self.fields += 1,
                _ => self.whole += 1,
            }
            self.renamed(ident).map(ToTokens::into_token_stream)
        });
        if self.rename.is_some() {
            call.tokens = renamed;
        }
    }
}

/// Turns patterns on `self` into patterns on its twin.
struct Patterns<'a> {
    this: &'a Ident,
    type_name: &'a Ident,
    private: &'a TokenStream,
    /// A later statement still uses `self`, so a pattern here only looks at it.
    used_later: bool,
}

impl Patterns<'_> {
    fn is_this(&self, expr: &Expr) -> bool {
        let expr = match peel(expr) {
            Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Deref(_)) => &unary.expr,
            other => other,
        };
        bare_name(expr) == Some(self.this)
    }

    fn dismantle(&self, expr: &mut Expr) {
        let value = if matches!(expr, Expr::Path(_)) { quote!(#expr) } else { quote!((#expr)) };
        let call = dismantled(&value, crate::flow::place_of(expr).0, self.private);
        *expr = parse_quote!(#call);
    }

    /// The twin's path for the type's or a variant's.
    fn twin(&self, path: &syn::Path) -> syn::Path {
        let (private, last) = (self.private, path.segments.last().map(|last| &last.ident));
        let variant = last.filter(|last| {
            *last != "Self" && (*last != self.type_name || path.segments.len() > 1 && self.names_the_type(path, 1))
        });
        let variant = variant.map(|variant| quote!(::#variant));
        let span = Span::call_site().located_at(syntax::path_start(path));
        let alias = Ident::new("PartsOf", span);
        let mut twin: syn::Path = parse_quote!(#private::#alias::<Self, _> #variant);
        if let Some(first) = twin.segments.first_mut() {
            first.ident.set_span(first.ident.span().located_at(span));
        }
        twin
    }

    fn names_the_type(&self, path: &syn::Path, back: usize) -> bool {
        let name = syntax::segment(path, back);
        name == "Self" || *self.type_name == name
    }

    /// Whether the pattern has a constructor at its top, and so is more than a name for `self`.
    fn opens(pattern: &Pat) -> bool {
        match pattern {
            Pat::Struct(_) | Pat::TupleStruct(_) | Pat::Path(_) => true,
            Pat::Ident(name) => name.subpat.is_none() && syntax::is_capitalised(&name.ident.to_string()),
            Pat::Or(or) => or.cases.iter().any(Self::opens),
            Pat::Paren(syn::PatParen { pat, .. }) | Pat::Guard(syn::PatGuard { pat, .. }) => Self::opens(pat),
            _ => false,
        }
    }

    fn retarget(&self, pattern: &mut Pat) {
        let (path, fields): (syn::Path, TokenStream) = match &mut *pattern {
            Pat::Or(or) => return or.cases.iter_mut().for_each(|case| self.retarget(case)),
            Pat::Paren(syn::PatParen { pat, .. }) | Pat::Guard(syn::PatGuard { pat, .. }) => return self.retarget(pat),
            Pat::Struct(found) => return found.path = self.twin(&found.path),
            Pat::TupleStruct(found) if !self.names_the_type(&found.path, 0) || self.names_the_type(&found.path, 1) => {
                return found.path = self.twin(&found.path);
            }
            // An alias cannot name a tuple struct's constructor, so its fields go by number.
            Pat::TupleStruct(found) => match numbered(&found.elems) {
                Some(fields) => (found.path.clone(), fields),
                None => {
                    return found.path = Ident::new(
                        &format!("{}Parts", syntax::unraw(self.type_name)),
                        syntax::path_start(&found.path),
                    )
                    .into();
                }
            },
            Pat::Path(found) => (found.path.clone(), TokenStream::new()),
            Pat::Ident(name) if Self::opens(&Pat::Ident(name.clone())) => {
                (name.ident.clone().into(), TokenStream::new())
            }
            _ => return,
        };
        let (twin, mut braces) = (self.twin(&path), proc_macro2::Group::new(Delimiter::Brace, fields));
        braces.set_span(Span::call_site().located_at(crate::flow::place_of_pattern(pattern).1));
        *pattern = parse_quote!(#twin #braces);
    }

    fn arms(&mut self, found: &mut syn::ExprMatch) {
        self.dismantle(&mut found.expr);
        let again = Ident::new("__self", Span::call_site());
        for arm in &mut found.arms {
            self.retarget(&mut arm.pat);
            let (pattern, body) = (
                match &mut arm.pat {
                    Pat::Guard(guarded) => &mut *guarded.pat,
                    other => other,
                },
                &mut arm.body,
            );
            // An arm that takes the value whole, by a name or as `self`, gets it put together again.
            let name = match &*pattern {
                Pat::Ident(name) if name.subpat.is_none() && name.by_ref.is_none() => name.clone(),
                _ if Uses::any(self.this, |uses| uses.visit_expr_mut(body)) => {
                    Uses::new(self.this, Some(&again)).visit_expr_mut(body);
                    let name: syn::PatIdent = syn::PatIdent {
                        attrs: Vec::new(),
                        by_ref: None,
                        mutability: Some(Default::default()),
                        ident: again.clone(),
                        subpat: None,
                    };
                    *pattern = parse_quote!(#again @ (#pattern));
                    name
                }
                _ => continue,
            };
            if let Pat::Ident(binding) = pattern {
                binding.mutability = None;
            }
            let (ident, private) = (&name.ident, self.private);
            **body = parse_quote!({ #[allow(unused_mut)] let #name = #private::assemble::<Self, _>(#ident); #body });
        }
    }
}

/// `0: a, 1: b, ..`, unless fields follow the `..`.
fn numbered(elements: &syn::punctuated::Punctuated<Pat, syn::Token![,]>) -> Option<TokenStream> {
    let count = elements.iter().position(|element| matches!(element, Pat::Rest(_))).unwrap_or(elements.len());
    let (numbers, fields, rest) = ((0..count).map(syn::Index::from), elements.iter().take(count), elements.get(count));
    (count + 1 >= elements.len()).then(|| quote!(#(#numbers: #fields,)* #rest))
}

impl VisitMut for Patterns<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_block_mut(&mut self, block: &mut Block) {
        let (this, outer) = (self.this, self.used_later);
        let last_use =
            block.stmts.iter_mut().rposition(|statement| Uses::any(this, |uses| uses.visit_stmt_mut(statement)));
        // What follows a block that ends by leaving is not on its path.
        let leaves = matches!(block.stmts.last(), Some(Stmt::Expr(Expr::Return(_), _)));
        for (index, statement) in block.stmts.iter_mut().enumerate().take(last_use.map_or(0, |last| last + 1)) {
            self.used_later = (outer && !leaves) || Some(index) != last_use;
            self.visit_stmt_mut(statement);
        }
        self.used_later = outer;
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        visit_mut::visit_local_mut(self, local);
        let Some(init) = local.init.as_mut().filter(|init| self.is_this(&init.expr) && Self::opens(&local.pat)) else {
            return;
        };
        let is_kept = init
            .diverge
            .as_mut()
            .is_some_and(|(_, otherwise)| Uses::any(self.this, |uses| uses.visit_expr_mut(otherwise)));
        if !self.used_later && !is_kept {
            self.dismantle(&mut init.expr);
            self.retarget(&mut local.pat);
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let (this, outer) = (self.this, self.used_later);
        self.used_later &= !matches!(expr, Expr::Return(_));
        match expr {
            Expr::Match(found)
                if !self.used_later
                    && self.is_this(&found.expr)
                    && found.arms.iter().any(|arm| Self::opens(&arm.pat)) =>
            {
                let has_guard = |arm: &mut syn::Arm| Uses::any(this, |uses| uses.visit_pat_mut(&mut arm.pat));
                if !found.arms.iter_mut().any(has_guard) {
                    self.arms(found);
                }
            }
            Expr::If(found) => {
                let is_kept = Uses::any(this, |uses| {
                    uses.visit_block_mut(&mut found.then_branch);
                    found.else_branch.iter_mut().for_each(|(_, other)| uses.visit_expr_mut(other));
                });
                match &mut *found.cond {
                    Expr::Let(test)
                        if !is_kept && !self.used_later && self.is_this(&test.expr) && Self::opens(&test.pat) =>
                    {
                        self.dismantle(&mut test.expr);
                        self.retarget(&mut test.pat);
                    }
                    _ => {}
                }
            }
            // `Self { a, ..self }`, as a builder writes it.
            Expr::Struct(literal)
                if literal.rest.as_ref().is_some_and(|base| self.is_this(base)) && !self.used_later =>
            {
                literal.path = self.twin(&literal.path);
                literal.rest.iter_mut().for_each(|base| self.dismantle(base));
                let private = self.private;
                *expr = parse_quote!(#private::assemble::<Self, _>(#expr));
            }
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
        self.used_later = outer;
    }
}
