//! Lowers a function's syntax to [steps](super::steps).

mod assignments;
mod calls;
mod closures;
mod control;
mod exprs;
mod lifetimes;
mod loops;
mod macros;
mod patterns;
mod places;
mod statements;
mod types;

use super::steps::{Draft, Ends, Exit, ExitId, Held, Program, Step, VariableId};
use super::{Anchor, At, Cause, Key, Report, Shape, Subject, SubjectId, node};
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::table::{Map, Set};
use crate::parse::cfg::Answers;
use crate::parse::signature::Signature;
use closures::Capture;
use proc_macro2::{Ident, Span};

/// What an expression evaluates to, as far as syntax can tell.
#[derive(Default, Clone)]
struct Value {
    own: Own,
    /// The captures of the closures and futures in it.
    cargo: Vec<Held>,
    ends: Ends,
}

#[derive(Default, Clone)]
enum Own {
    /// Syntax proves that it is not linear.
    #[default]
    Ordinary,
    /// `None`.
    Empty,
    /// It may be linear, but only a binding could be asked about it.
    Opaque,
    Held(Held),
}

impl From<Own> for Value {
    fn from(own: Own) -> Self {
        Self { own, ..Self::default() }
    }
}

impl Value {
    fn never() -> Self {
        Self { ends: Ends::never(), ..Self::default() }
    }

    fn held(&self) -> Option<&Held> {
        match &self.own {
            Own::Held(held) => Some(held),
            _ => None,
        }
    }

    fn is_ordinary(&self) -> bool {
        matches!(self.own, Own::Ordinary)
    }

    /// For a use that no future has, such as `?` or a pattern, or that hands one on.
    fn without_futures(mut self) -> Self {
        self.cargo.retain(|held| !held.is_in_future());
        self
    }

    /// Takes on what `part` owes that no type shows: a binding's duty, and its cargo. `field` is where it is put.
    fn wrap(&mut self, part: &Self, field: Option<(&str, Key)>) {
        let mut add = |held: &Held| {
            let mut held = held.clone();
            if let Some((variant, key)) = &field {
                held.inside.insert(0, (variant.to_string(), key.clone()));
            }
            self.cargo.push(held);
        };
        if let Some(held @ Held { duty: Some(_), .. }) = part.held() {
            add(held);
        }
        part.cargo.iter().for_each(add);
    }

    /// Everything in it that could be lost.
    fn contents(&self) -> Vec<Held> {
        let mut contents = self.cargo.clone();
        if let Some(held) = self.held() {
            contents.insert(0, held.clone());
        }
        contents
    }

    fn is_empty(&self) -> bool {
        self.held().is_none() && self.cargo.is_empty()
    }
}

/// The cargo that is in one field, of the `variant` if that is known.
fn cargo_in(cargo: &[Held], variant: Option<&str>, key: &Key) -> Vec<Held> {
    let mut found = Vec::new();
    for held in cargo {
        if held
            .inside
            .first()
            .is_some_and(|(name, field)| field == key && variant.is_none_or(|variant| variant == name))
        {
            found.push(Held { inside: held.inside[1..].to_vec(), ..held.clone() });
        }
    }
    found
}

/// A name in scope. It has no variable if syntax proves that it is not linear.
struct Binding {
    ident: Ident,
    name: String,
    variable: Option<VariableId>,
    frame: usize,
}

struct Label {
    /// What `break` and `continue` may name it by.
    name: Option<String>,
    role: Role,
    /// What the `break`s carry.
    values: Vec<Value>,
}

#[derive(PartialEq, Clone, Copy)]
enum Role {
    /// Only a name, or lowering itself, reaches it.
    Block,
    Break,
    Continue,
}

/// A value that has been computed and waits for its later operands.
struct Pending {
    value: Value,
    cause: Cause,
    depth: usize,
    /// For each kind of exit, the outermost label that it has been lost to.
    lost_to: [usize; 3],
}

/// The function's body, a closure or an async block.
#[derive(Default)]
struct Frame {
    id: usize,
    steps: Vec<Step>,
    labels: Vec<Label>,
    pending: Vec<Pending>,
    captures: Map<VariableId, Capture>,
    is_move: bool,
    is_async: bool,
    /// Counts what may be a `break` or `continue` with no label, and whose loop is still open.
    bare_jumps: usize,
}

#[derive(Default)]
struct Lower {
    program: Program,
    types: types::Types,
    report: Report,
    frame: Frame,
    outer_frames: Vec<Frame>,
    bindings: Vec<Binding>,
    /// For each name, its bindings, innermost last.
    scope: Map<String, Vec<usize>>,
    /// The names that each `macro_rules!` in the body mentions.
    local_macros: Map<String, Vec<Ident>>,
    local_functions: Set<String>,
    /// Inside `dbg!`, whose argument must stay as written.
    is_frozen: bool,
    is_unsafe: bool,
    is_const: bool,
    /// How many method calls this is the receiver of.
    chain: usize,
    body: Option<super::Node>,
    /// The expression of the statement that was begun last.
    statement: Option<super::Node>,
    answers: Option<Answers>,
}

pub fn function(signature: &Signature, body: &syn::Block, answers: Option<Answers>) -> (Program, Report) {
    let mut lower = Lower { is_unsafe: signature.is_unsafe, is_const: signature.is_const, answers, ..Lower::default() };
    lower.types = types::Types::of(&signature.generics);
    let start = Anchor::BlockStart(node(body));
    lower.open_frame(start, Span::call_site(), false, signature.is_async);
    lower.parameters(signature, start);
    lower.body = Some(node(body));
    let value = lower.block(body, true);
    if signature.returns_never {
        lower.step(Step::Stop);
    }
    lower.close_scope(0, &value.ends, body.brace_token.span.close());
    lower.program.frames[0] = lower.frame.steps;
    (lower.program, lower.report)
}

impl Lower {
    fn open_frame(&mut self, start: Anchor, span: Span, is_move: bool, is_async: bool) -> Frame {
        let id = self.program.frames.len();
        self.program.frames.push(Vec::new());
        let start = if self.is_frozen { Anchor::Nowhere } else { start };
        self.report.frames.push(super::Frame { start, parent: self.frame.id, span, seen: Map::default() });
        let labels = vec![Label { name: None, role: Role::Block, values: Vec::new() }];
        std::mem::replace(&mut self.frame, Frame { id, labels, is_move, is_async, ..Frame::default() })
    }

    fn step(&mut self, step: Step) {
        self.frame.steps.push(step);
    }

    fn depth(&self) -> usize {
        self.frame.labels.len()
    }

    fn subject(&mut self, anchor: Anchor, variable: Option<Ident>) -> SubjectId {
        let anchor = if self.is_frozen { Anchor::Nowhere } else { anchor };
        self.report.subjects.push(Subject { variable, ..Subject::new(anchor, self.frame.id) });
        self.report.subjects.len() - 1
    }

    fn exit(&mut self, kinds: u8, cause: Cause, at: At, ends: Ends) -> ExitId {
        self.program.exits.push(Exit { kinds, cause, at, ends });
        self.program.exits.len() - 1
    }

    /// Collects the steps that `lower` makes.
    fn nest(&mut self, lower: &mut dyn FnMut(&mut Self)) -> Vec<Step> {
        let outer = std::mem::take(&mut self.frame.steps);
        lower(self);
        std::mem::replace(&mut self.frame.steps, outer)
    }

    /// A path that may be taken instead of the one that follows. It must not fall through.
    fn side_path(&mut self, lower: &mut dyn FnMut(&mut Self)) {
        let steps = self.nest(lower);
        self.step(Step::Maybe(steps));
    }

    /// Opens a label for `lower`, which gets its depth and must not fall through. Returns what the
    /// `break`s to it carry.
    fn labelled(&mut self, name: Option<String>, role: Role, lower: &mut dyn FnMut(&mut Self, usize)) -> Vec<Value> {
        let depth = self.depth();
        self.frame.labels.push(Label { name, role, values: Vec::new() });
        let steps = self.nest(&mut |this| lower(this, depth));
        self.step(if role == Role::Continue { Step::Loop(steps) } else { Step::Block(steps) });
        self.frame.labels.pop().map(|label| label.values).unwrap_or_default()
    }

    /// Ends one branch of a choice.
    fn join(&mut self, depth: usize, at: At, ends: &Ends) {
        let exit = self.exit(SCOPE_END, Cause::Branch, at, ends.clone());
        self.step(Step::Jump(depth, exit));
    }

    /// A jump that drops nothing and that no one answers for.
    fn skip_to(&mut self, depth: usize) {
        let exit = self.exit(0, Cause::Branch, Span::call_site().into(), Ends::Certain);
        self.step(Step::Jump(depth, exit));
    }

    /// Leaves everything inside the label at `depth`, operands in waiting included.
    fn leave(&mut self, depth: usize, kinds: u8, cause: Cause, at: At) {
        let kind = kinds.trailing_zeros() as usize;
        let mut pending = std::mem::take(&mut self.frame.pending);
        for waiting in pending.iter_mut().rev() {
            if waiting.depth <= depth || waiting.lost_to[kind] <= depth {
                break;
            }
            if std::mem::replace(&mut waiting.lost_to[kind], depth) == usize::MAX {
                self.lose(&waiting.value, kinds, waiting.cause, at);
            }
        }
        self.frame.pending = pending;
        let exit = self.exit(kinds, cause, at, Ends::Certain);
        self.step(Step::Jump(depth, exit));
    }

    fn may_leave(&mut self, kinds: u8, cause: Cause, at: At) {
        self.side_path(&mut |this| this.leave(0, kinds, cause, at));
    }

    fn hold(&mut self, value: Value, cause: Cause) {
        let depth = self.depth();
        self.frame.pending.push(Pending { value, cause, depth, lost_to: [usize::MAX; 3] });
    }

    /// Takes back the values that were held since there were `count`.
    fn release(&mut self, count: usize) -> Vec<Value> {
        let mut values = Vec::new();
        for waiting in &mut self.frame.pending[count..] {
            values.push(std::mem::take(&mut waiting.value));
        }
        self.frame.pending.truncate(count);
        values
    }

    /// All of the value is dropped here.
    fn lose(&mut self, value: &Value, kinds: u8, cause: Cause, at: At) {
        if let Some(held) = value.held() {
            self.lose_part(held, Shape::All, kinds, cause, at);
        }
        self.lose_cargo(value, kinds, cause, at);
    }

    fn lose_cargo(&mut self, value: &Value, kinds: u8, cause: Cause, at: At) {
        for held in &value.cargo {
            let loss =
                super::Loss { owner: Some("a closure or future".into()), ..held.loss(Shape::All, kinds, cause, at) };
            self.draft(held, loss);
        }
    }

    fn lose_part(&mut self, held: &Held, shape: Shape, kinds: u8, cause: Cause, at: At) {
        if !shape.is_nothing() {
            self.draft(held, held.loss(shape, kinds, cause, at));
        }
    }

    fn draft(&mut self, held: &Held, loss: super::Loss) {
        self.program.drafts.push(Draft { held: held.clone(), loss });
        self.step(Step::Lose(self.program.drafts.len() - 1));
    }

    fn refuse(&mut self, syntax: &dyn quote::ToTokens) {
        let message = "the linear checker does not know this syntax; put `#[linear(skip)]` on the statement";
        self.report.errors.push(syn::Error::new_spanned(syntax, message));
    }
}
