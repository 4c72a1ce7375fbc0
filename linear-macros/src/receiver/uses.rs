//! What a piece of a method does with `self`, as far as syntax shows.

use crate::base::protocol::kinds::{CANCEL, ERROR};
use crate::base::syntax::{
    bare_name, each_leaf, is_capitalised, is_compound_assignment, is_error, is_punct, peel, segment, trees,
};
use crate::known::macros::{self, Macro, Piece};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, Member, Pat, Stmt, UnOp};

/// Syntax that a visitor can start from.
pub trait Node {
    fn accept(&mut self, visitor: &mut dyn VisitMut);
}

macro_rules! nodes {
    ($($type:ident $visit:ident),*) => {$(
        impl Node for $type {
            fn accept(&mut self, visitor: &mut dyn VisitMut) {
                visitor.$visit(self);
            }
        }
    )*};
}
nodes!(Block visit_block_mut, Stmt visit_stmt_mut, Expr visit_expr_mut, Pat visit_pat_mut);

impl Node for [Stmt] {
    fn accept(&mut self, visitor: &mut dyn VisitMut) {
        self.iter_mut().for_each(|statement| visitor.visit_stmt_mut(statement));
    }
}

/// A use of a field that may move it.
#[derive(Clone)]
pub struct Move {
    /// The field, then the fields within it. Empty if the place cannot be written again.
    pub path: Vec<Member>,
    /// The method that is called on it. With none, it is used by value.
    pub method: Option<Ident>,
}

/// A way out of the function that a fallback is there for.
#[derive(Clone, Copy)]
pub struct Exit {
    pub span: Span,
    pub kind: u8,
}

#[derive(Default)]
pub struct Uses {
    /// How often it is used as more than a field of it.
    pub whole: usize,
    /// The methods that are called on it.
    pub calls: Vec<Ident>,
    /// The field in each other use, if it is known.
    pub fields: Vec<Option<Member>>,
    pub moves: Vec<Move>,
    /// The fields that are assigned to, if they are known.
    pub assigned: Vec<Option<Member>>,
    /// A field may be borrowed, by a reference that can be kept.
    pub lends: bool,
    /// The other variables that are named.
    pub names: Vec<Ident>,
    pub exits: Vec<Exit>,
    /// There is a `return` of something other than `Err(..)`.
    pub returns: bool,
    /// There is a `break`, a `continue`, or a macro that may hide one.
    pub jumps: bool,
}

impl Uses {
    pub fn of(this: &Ident, node: &mut (impl Node + ?Sized)) -> Self {
        let mut finder = Finder { this, uses: Self::default() };
        node.accept(&mut finder);
        finder.uses
    }

    /// Whether a borrow that these uses make could be kept: in a name that they are bound to, or in one of `holders`.
    pub fn may_keep_a_borrow(&self, binds: bool, holders: &[Ident]) -> bool {
        self.lends && (binds || self.names.iter().any(|name| holders.contains(name)))
    }

    pub fn any(&self) -> bool {
        self.whole > 0 || !self.fields.is_empty()
    }
}

/// The fields that lead from `this` to the place, if the expression is nothing but such a path.
pub fn field_path(this: &Ident, expr: &Expr) -> Option<Vec<Member>> {
    let Expr::Field(field) = peel(expr) else { return None };
    let mut path = if bare_name(&field.base) == Some(this) { Vec::new() } else { field_path(this, &field.base)? };
    path.push(field.member.clone());
    Some(path)
}

#[derive(Clone, Copy)]
enum Position<'a> {
    Value,
    Receiver(&'a Ident),
    /// Under `*`, which moves out of a `Box`.
    Deref,
    Borrowed,
    /// Borrowed for no longer than the expression, or assigned to.
    Touched,
}

struct Finder<'a> {
    this: &'a Ident,
    uses: Uses,
}

impl Finder<'_> {
    fn expr(&mut self, expr: &mut Expr, position: Position) {
        if let Some(path) = field_path(self.this, expr) {
            return self.field(path, position);
        }
        let stays_in_place = matches!(position, Position::Borrowed | Position::Touched);
        match expr {
            Expr::Path(_) => match bare_name(expr) {
                Some(name) if name == self.this => self.uses.whole += 1,
                Some(name) if !is_capitalised(&name.to_string()) => self.uses.names.push(name.clone()),
                _ => {}
            },
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
                self.expr(expr, position);
            }
            Expr::Field(syn::ExprField { base, .. })
            | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr: base, .. }) => {
                self.expr(base, if stays_in_place { position } else { Position::Deref });
            }
            Expr::Index(index) => {
                self.expr(&mut index.expr, if stays_in_place { position } else { Position::Borrowed });
                self.expr(&mut index.index, Position::Value);
            }
            Expr::Reference(syn::ExprReference { expr, .. }) | Expr::RawAddr(syn::ExprRawAddr { expr, .. }) => {
                self.expr(expr, if stays_in_place { position } else { Position::Borrowed });
            }
            Expr::MethodCall(call) => {
                if bare_name(&call.receiver) == Some(self.this) {
                    self.uses.calls.push(call.method.clone());
                }
                self.expr(&mut call.receiver, Position::Receiver(&call.method));
                call.args.iter_mut().for_each(|argument| self.expr(argument, Position::Value));
            }
            Expr::Assign(assign) => {
                let known = self.uses.fields.len();
                self.expr(&mut assign.left, Position::Touched);
                self.uses.assigned.extend_from_slice(&self.uses.fields[known..]);
                self.expr(&mut assign.right, Position::Value);
            }
            Expr::Binary(binary) => {
                let compares = matches!(
                    binary.op,
                    BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_)
                );
                let touched_if = |is_touched| if is_touched { Position::Touched } else { Position::Value };
                self.expr(&mut binary.left, touched_if(compares || is_compound_assignment(&binary.op)));
                self.expr(&mut binary.right, touched_if(compares));
            }
            Expr::Closure(_) | Expr::Async(_) => self.frame(expr),
            _ => {
                self.control(expr);
                visit_mut::visit_expr_mut(self, expr);
            }
        }
    }

    fn field(&mut self, path: Vec<Member>, position: Position) {
        self.uses.fields.push(path.first().cloned());
        // What cannot be seen may be an assignment.
        self.uses.assigned.extend(path.is_empty().then_some(None));
        self.uses.lends |= !matches!(position, Position::Value | Position::Touched);
        match position {
            Position::Value => self.uses.moves.push(Move { path, method: None }),
            Position::Receiver(method) => self.uses.moves.push(Move { path, method: Some(method.clone()) }),
            Position::Deref => self.uses.moves.push(Move { path: Vec::new(), method: None }),
            Position::Borrowed | Position::Touched => {}
        }
    }

    fn control(&mut self, expr: &Expr) {
        match expr {
            Expr::Try(tried) => self.exit(tried.question_token.span, ERROR),
            Expr::Await(waited) => self.exit(waited.await_token.span, CANCEL),
            Expr::Return(found) if found.expr.as_deref().is_some_and(is_error) => {
                self.exit(found.return_token.span, ERROR);
            }
            Expr::Return(_) => self.uses.returns = true,
            Expr::Break(_) | Expr::Continue(_) => self.uses.jumps = true,
            _ => {}
        }
    }

    fn exit(&mut self, span: Span, kind: u8) {
        self.uses.exits.push(Exit { span, kind });
    }

    /// The exits of a closure or an async block are its own. What it captures, it may move or keep borrowed.
    fn frame(&mut self, expr: &mut Expr) {
        let mut inner = Finder { this: self.this, uses: Uses::default() };
        visit_mut::visit_expr_mut(&mut inner, expr);
        let Uses { whole, mut calls, fields, mut moves, mut names, .. } = inner.uses;
        self.uses.whole += whole;
        self.uses.calls.append(&mut calls);
        self.uses.names.append(&mut names);
        if !fields.is_empty() {
            self.field(Vec::new(), Position::Deref);
            self.uses.moves.append(&mut moves);
        }
    }

    fn known_macro(&mut self, kind: Macro, pieces: &mut [Piece], call: &syn::Macro) {
        let keeps_borrows = matches!(segment(&call.path, 0).as_str(), "format_args" | "addr_of" | "addr_of_mut");
        let has_text = pieces.iter().any(|piece| matches!(piece, Piece::Expr(Expr::Lit(_))));
        let mut position = match kind {
            _ if keeps_borrows => Position::Borrowed,
            Macro::Format | Macro::Log | Macro::Assert { operands: 2, .. } => Position::Touched,
            Macro::Panic | Macro::Error | Macro::Bail if has_text => Position::Touched,
            _ => Position::Value,
        };
        for piece in pieces {
            if let Piece::Expr(expr) | Piece::Guard(expr) | Piece::Handler(expr) = piece {
                self.expr(expr, position);
                if has_text && matches!(kind, Macro::Assert { .. } | Macro::Ensure) {
                    position = Position::Touched;
                }
            }
        }
        match kind {
            Macro::Bail | Macro::Ensure | Macro::Try => self.exit(call.path.span(), ERROR),
            Macro::Ready => self.uses.returns = true,
            Macro::Select | Macro::Join { .. } => self.exit(call.path.span(), CANCEL),
            _ => {}
        }
    }

    fn unknown_tokens(&mut self, tokens: TokenStream) {
        let trees = trees(tokens);
        for (index, token) in trees.iter().enumerate() {
            match (token, &trees[index + 1..]) {
                (TokenTree::Group(group), _) => self.unknown_tokens(group.stream()),
                (TokenTree::Ident(name), rest) if name == self.this => match rest {
                    [first, second, ..] if is_punct(first, ':') && is_punct(second, ':') => {}
                    _ if is_field_access(rest) => self.field(Vec::new(), Position::Deref),
                    _ => self.uses.whole += 1,
                },
                (TokenTree::Ident(name), _) if name == "return" => self.uses.returns = true,
                (TokenTree::Ident(name), _) => self.uses.names.push(name.clone()),
                _ => {}
            }
        }
    }
}

/// Whether the tokens after a name select a field of it, and call no method.
fn is_field_access(rest: &[TokenTree]) -> bool {
    match rest {
        [_, _, TokenTree::Group(call), ..] if call.delimiter() == Delimiter::Parenthesis => false,
        [_, _, first, second, ..] if is_punct(first, ':') && is_punct(second, ':') => false,
        [dot, TokenTree::Ident(_) | TokenTree::Literal(_), ..] => is_punct(dot, '.'),
        _ => false,
    }
}

/// The ways in which a format string captures `name`.
pub fn captures_of(name: &Ident) -> [String; 2] {
    [format!("{{{name}}}"), format!("{{{name}:")]
}

impl VisitMut for Finder<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.expr(expr, Position::Value);
    }

    /// A function's name is no variable.
    fn visit_expr_call_mut(&mut self, call: &mut syn::ExprCall) {
        if let (Expr::Path(callee), Some(first)) = (&*call.func, call.args.first()) {
            if segment(&callee.path, 1) == "Self" && bare_name(first) == Some(self.this) {
                self.uses.calls.extend(callee.path.segments.last().map(|last| last.ident.clone()));
            }
        }
        if bare_name(&call.func).is_none_or(|name| name == self.this) {
            self.expr(&mut call.func, Position::Value);
        }
        call.args.iter_mut().for_each(|argument| self.expr(argument, Position::Value));
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        each_leaf(call.tokens.clone(), &mut |token| {
            if let TokenTree::Literal(literal) = token {
                let text = literal.to_string();
                self.uses.whole += usize::from(captures_of(self.this).iter().any(|capture| text.contains(capture)));
            }
        });
        let kind = macros::lookup(&call.path);
        match kind.and_then(|kind| Some((kind, macros::arguments(kind, call.tokens.clone())?))) {
            _ if kind == Some(Macro::Inert) => {}
            Some((kind, mut pieces)) => self.known_macro(kind, &mut pieces, call),
            None => {
                self.uses.jumps = true;
                self.unknown_tokens(call.tokens.clone());
            }
        }
    }

    /// Of all items, only a macro can name the body's variables.
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if let syn::Item::Macro(definition) = item {
            self.unknown_tokens(definition.mac.tokens.clone());
        }
    }
}
