//! Walks the syntax of a body, and lets a visitor change it.
//!
//! syn's `visit-mut` would do, but adds a fortieth to every user's first build. Syntax that is newer than this
//! walk has no children here, and `flow/lower` refuses it.

use syn::punctuated::Punctuated;
use syn::{Block, Expr, Macro, Pat, Stmt, Token};

/// What a visitor is shown. Types, paths, attributes and the insides of items are left out.
pub enum Node<'a> {
    Block(&'a mut Block),
    Stmt(&'a mut Stmt),
    Expr(&'a mut Expr),
    Pat(&'a mut Pat),
    Macro(&'a mut Macro),
}

pub trait Visitor {
    fn visit(&mut self, node: Node);
}

impl Node<'_> {
    /// Shows `visitor` the children of this node, in the order of the source.
    pub fn walk(self, visitor: &mut dyn Visitor) {
        let mut walk = Walk(visitor);
        match self {
            Self::Block(block) => block.stmts.iter_mut().for_each(|statement| walk.0.visit(Node::Stmt(statement))),
            Self::Stmt(statement) => walk.in_statement(statement),
            Self::Expr(expr) => walk.in_expr(expr),
            Self::Pat(pattern) => walk.in_pattern(pattern),
            Self::Macro(_) => {}
        }
    }
}

struct Walk<'a>(&'a mut dyn Visitor);

impl Walk<'_> {
    fn block(&mut self, block: &mut Block) {
        self.0.visit(Node::Block(block));
    }

    fn expr(&mut self, expr: &mut Expr) {
        self.0.visit(Node::Expr(expr));
    }

    fn optional(&mut self, expr: &mut Option<Box<Expr>>) {
        if let Some(expr) = expr {
            self.expr(expr);
        }
    }

    fn otherwise(&mut self, branch: &mut Option<(Token![else], Box<Expr>)>) {
        if let Some((_, expr)) = branch {
            self.expr(expr);
        }
    }

    fn exprs(&mut self, exprs: &mut Punctuated<Expr, Token![,]>) {
        for index in 0..exprs.len() {
            self.expr(&mut exprs[index]);
        }
    }

    fn pattern(&mut self, pattern: &mut Pat) {
        self.0.visit(Node::Pat(pattern));
    }

    fn patterns<P>(&mut self, patterns: &mut Punctuated<Pat, P>) {
        for index in 0..patterns.len() {
            self.pattern(&mut patterns[index]);
        }
    }

    fn in_statement(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Local(local) => {
                self.pattern(&mut local.pat);
                if let Some(init) = &mut local.init {
                    self.expr(&mut init.expr);
                    self.otherwise(&mut init.diverge);
                }
            }
            Stmt::Expr(expr, _) => self.expr(expr),
            // A local macro can name the body's variables.
            Stmt::Macro(syn::StmtMacro { mac, .. }) | Stmt::Item(syn::Item::Macro(syn::ItemMacro { mac, .. })) => {
                self.0.visit(Node::Macro(mac));
            }
            Stmt::Item(_) => {}
        }
    }

    fn in_expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Await(syn::ExprAwait { base: expr, .. })
            | Expr::Cast(syn::ExprCast { expr, .. })
            | Expr::Field(syn::ExprField { base: expr, .. })
            | Expr::Group(syn::ExprGroup { expr, .. })
            | Expr::Paren(syn::ExprParen { expr, .. })
            | Expr::RawAddr(syn::ExprRawAddr { expr, .. })
            | Expr::Reference(syn::ExprReference { expr, .. })
            | Expr::Try(syn::ExprTry { expr, .. })
            | Expr::Unary(syn::ExprUnary { expr, .. }) => self.expr(expr),
            Expr::Break(syn::ExprBreak { expr, .. })
            | Expr::Return(syn::ExprReturn { expr, .. })
            | Expr::Yield(syn::ExprYield { expr, .. }) => self.optional(expr),
            Expr::Assign(syn::ExprAssign { left, right, .. })
            | Expr::Binary(syn::ExprBinary { left, right, .. })
            | Expr::Index(syn::ExprIndex { expr: left, index: right, .. })
            | Expr::Repeat(syn::ExprRepeat { expr: left, len: right, .. }) => {
                self.expr(left);
                self.expr(right);
            }
            Expr::Async(syn::ExprAsync { block, .. })
            | Expr::Block(syn::ExprBlock { block, .. })
            | Expr::Const(syn::ExprConst { block, .. })
            | Expr::Loop(syn::ExprLoop { body: block, .. })
            | Expr::TryBlock(syn::ExprTryBlock { block, .. })
            | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => self.block(block),
            Expr::Array(syn::ExprArray { elems, .. }) | Expr::Tuple(syn::ExprTuple { elems, .. }) => self.exprs(elems),
            Expr::Call(syn::ExprCall { func: first, args, .. })
            | Expr::MethodCall(syn::ExprMethodCall { receiver: first, args, .. }) => {
                self.expr(first);
                self.exprs(args);
            }
            Expr::Closure(closure) => {
                self.patterns(&mut closure.inputs);
                self.expr(&mut closure.body);
            }
            Expr::ForLoop(found) => {
                self.pattern(&mut found.pat);
                self.expr(&mut found.expr);
                self.block(&mut found.body);
            }
            Expr::If(found) => {
                self.expr(&mut found.cond);
                self.block(&mut found.then_branch);
                self.otherwise(&mut found.else_branch);
            }
            Expr::Let(found) => {
                self.pattern(&mut found.pat);
                self.expr(&mut found.expr);
            }
            Expr::Macro(call) => self.0.visit(Node::Macro(&mut call.mac)),
            Expr::Match(found) => {
                self.expr(&mut found.expr);
                for arm in &mut found.arms {
                    self.pattern(&mut arm.pat);
                    self.expr(&mut arm.body);
                }
            }
            Expr::Range(range) => {
                self.optional(&mut range.start);
                self.optional(&mut range.end);
            }
            Expr::Struct(literal) => {
                for index in 0..literal.fields.len() {
                    self.expr(&mut literal.fields[index].expr);
                }
                self.optional(&mut literal.rest);
            }
            Expr::While(found) => {
                self.expr(&mut found.cond);
                self.block(&mut found.body);
            }
            _ => {}
        }
    }

    fn in_pattern(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Ident(syn::PatIdent { subpat: Some((_, pat)), .. })
            | Pat::Paren(syn::PatParen { pat, .. })
            | Pat::Reference(syn::PatReference { pat, .. })
            | Pat::Type(syn::PatType { pat, .. }) => self.pattern(pat),
            Pat::Slice(syn::PatSlice { elems, .. })
            | Pat::Tuple(syn::PatTuple { elems, .. })
            | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => self.patterns(elems),
            Pat::Guard(guarded) => {
                self.pattern(&mut guarded.pat);
                self.expr(&mut guarded.guard);
            }
            Pat::Macro(call) => self.0.visit(Node::Macro(&mut call.mac)),
            Pat::Or(or) => self.patterns(&mut or.cases),
            Pat::Struct(found) => {
                for index in 0..found.fields.len() {
                    self.pattern(&mut found.fields[index].pat);
                }
            }
            // The rest hold only constants, which name no variable.
            _ => {}
        }
    }
}
