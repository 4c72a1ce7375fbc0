//! Lowers a function's syntax to [steps](super::steps).

mod assignments;
mod calls;
mod closures;
mod conditions;
mod control;
mod emptiness;
mod exits;
mod exprs;
mod futures;
mod lifetimes;
mod loops;
mod macros;
mod methods;
mod objects;
mod patterns;
mod places;
mod shortcuts;
mod statements;
mod types;

use super::evidence::BindingId;
use super::steps::{DirectLoss, Divergence, Exit, ExitId, Program, Step, Tracked, VariableId};
use super::{
    Anchor, Cause, Frame, FrameId, Key, Loss, NodeId, Owner, Report, Shape, SpanRange, Subject, SubjectId, node,
};
use crate::base::protocol::kinds::{ERROR, SCOPE_END};
use crate::parse::cfg::Answers;
use crate::parse::policy::Policy;
use crate::parse::signature::Signature;
use closures::Upvar;
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::{BTreeMap, BTreeSet};

/// What an expression evaluates to, as far as syntax can tell.
#[derive(Default, Clone)]
struct Value {
    own: Own,
    /// The captures of the closures and futures in it.
    captures: Vec<Tracked>,
    divergence: Divergence,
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
    Tracked(Tracked),
}

impl From<Own> for Value {
    fn from(own: Own) -> Self {
        Self { own, ..Self::default() }
    }
}

impl Value {
    fn never() -> Self {
        Self { divergence: Divergence::always(), ..Self::default() }
    }

    fn tracked(&self) -> Option<&Tracked> {
        match &self.own {
            Own::Tracked(tracked) => Some(tracked),
            _ => None,
        }
    }

    fn is_ordinary(&self) -> bool {
        matches!(self.own, Own::Ordinary)
    }

    /// Forgets what the value would own if it were a future. For uses, such as `?` or a pattern, that show it is none.
    fn without_futures(mut self) -> Self {
        self.captures.retain(|tracked| !tracked.is_in_future());
        self
    }

    /// Puts `part` in this value, at `field`. Its captures and its annotation come along, as no type shows them.
    fn wrap(&mut self, part: &Self, field: Option<(&str, Key)>) {
        let mut add = |tracked: &Tracked| {
            let mut tracked = tracked.clone();
            if let Some((variant, key)) = &field {
                tracked.inside.insert(0, (variant.to_string(), key.clone()));
            }
            self.captures.push(tracked);
        };
        if let Some(tracked @ Tracked { annotation: Some(_), .. }) = part.tracked() {
            add(tracked);
        }
        part.captures.iter().for_each(add);
    }

    /// Everything in it that could be lost.
    fn contents(&self) -> Vec<Tracked> {
        self.tracked().into_iter().chain(&self.captures).cloned().collect()
    }

    fn is_empty(&self) -> bool {
        self.tracked().is_none() && self.captures.is_empty()
    }
}

/// The captures that are in one field, of the `variant` if that is known.
fn captures_in(captures: &[Tracked], variant: Option<&str>, key: &Key) -> Vec<Tracked> {
    let is_in_field = |tracked: &&Tracked| {
        tracked
            .inside
            .first()
            .is_some_and(|(name, field)| field == key && variant.is_none_or(|variant| variant == name))
    };
    captures
        .iter()
        .filter(is_in_field)
        .map(|tracked| Tracked { inside: tracked.inside[1..].to_vec(), ..tracked.clone() })
        .collect()
}

/// A name in scope. It has no variable if syntax proves that it is not linear.
struct Binding {
    id: BindingId,
    /// It is not `mut`.
    is_fixed: bool,
    ident: Ident,
    name: String,
    variable: Option<VariableId>,
    frame: FrameId,
}

/// An open label: what `break`, `continue` or a branch can jump to.
struct Breakable {
    /// What `break` and `continue` may name it by.
    name: Option<String>,
    role: Role,
    /// What the `break`s carry.
    values: Vec<Value>,
}

#[derive(PartialEq, Clone, Copy)]
enum Role {
    /// A labelled block, or the end of an `if` or `match`. A `break` with no label passes it by.
    Block,
    Break,
    Continue,
}

/// An operand that has been computed, and is dropped if a later one exits: `tx` in `f(tx, g()?)`.
struct Pending {
    value: Value,
    cause: Cause,
    /// It is what a `for` loop reads, and may be a channel.
    may_be_a_channel: bool,
    depth: usize,
    /// For each kind of drop, the outermost label that a jump has lost it to. One loss of each kind is enough.
    lost_to: [usize; 3],
}

/// A frame while it is being lowered.
#[derive(Default)]
struct FrameBuilder {
    id: FrameId,
    steps: Vec<Step>,
    labels: Vec<Breakable>,
    pending: Vec<Pending>,
    /// The variables of the enclosing frame that it uses.
    upvars: BTreeMap<VariableId, Upvar>,
    is_move: bool,
    is_async: bool,
    /// If it is given straight to a function named `uncancellable`, the result of that call.
    shield: Option<SubjectId>,
    /// Its written type shows that it converts no error that could hold a value.
    has_plain_errors: bool,
    /// The subject that has the type it returns, once one is needed.
    result: Option<SubjectId>,
    readings: Vec<shortcuts::Reading>,
    /// The places that it may write to, if it is not the function's own frame.
    written: BTreeSet<(BindingId, Vec<Key>)>,
    /// Counts what may be a `break` or `continue` with no label, and whose loop is still open.
    bare_jumps: usize,
}

#[derive(Default)]
struct Lower {
    program: Program,
    types: types::Types,
    report: Report,
    frame: FrameBuilder,
    outer_frames: Vec<FrameBuilder>,
    bindings: Vec<Binding>,
    /// How many there have been.
    binding_count: usize,
    /// See [`emptiness`].
    shadows: BTreeMap<BindingId, VariableId>,
    /// For each name, its bindings, innermost last.
    scope: BTreeMap<String, Vec<usize>>,
    /// The rules of each `macro_rules!` in the body.
    local_macros: BTreeMap<String, TokenStream>,
    policy: Policy,
    /// The async block that is about to be lowered as an argument of `uncancellable`, and the result of that call.
    shielded: Option<(NodeId, SubjectId)>,
    /// The operand of the last `.await` that has been met.
    awaited: Option<NodeId>,
    /// The values of fields that are written with no `:`, around which no code can stand.
    shorthands: BTreeSet<NodeId>,
    local_functions: BTreeSet<String>,
    /// Inside `dbg!`, whose argument must stay as written.
    is_frozen: bool,
    is_unsafe: bool,
    is_const: bool,
    /// How many method calls this is the receiver of.
    chain: usize,
    body: Option<NodeId>,
    /// The expression of the current statement, whose value is discarded.
    statement: Option<NodeId>,
    answers: Option<Answers>,
}

pub fn function(
    signature: &Signature,
    body: &syn::Block,
    answers: Option<Answers>,
    policy: &Policy,
) -> (Program, Report) {
    let mut lower = Lower { is_unsafe: signature.is_unsafe, is_const: signature.is_const, answers, ..Lower::default() };
    (lower.policy, lower.program.allow, lower.program.name) = (policy.clone(), policy.allow, signature.name.clone());
    lower.types = types::Types::of(&signature.generics);
    let start = Anchor::BlockStart(node(body));
    lower.open_frame(start, Span::call_site(), false, signature.is_async);
    lower.frame.has_plain_errors = signature.has_plain_errors;
    lower.parameters(signature, start);
    lower.body = Some(node(body));
    let value = lower.block(body, true);
    if signature.returns_never {
        lower.step(Step::Stop);
    }
    lower.close_scope(0, &value.divergence, body.brace_token.span.close());
    lower.program.frames[FrameId::default()] = lower.frame.steps;
    (lower.program, lower.report)
}

impl Lower {
    fn open_frame(&mut self, start: Anchor, span: Span, is_move: bool, is_async: bool) -> FrameBuilder {
        let id = self.program.frames.push(Vec::new());
        let start = if self.is_frozen { Anchor::Nowhere } else { start };
        self.report.frames.push(Frame { start, parent: self.frame.id, span, seen: BTreeMap::new() });
        let labels = vec![Breakable { name: None, role: Role::Block, values: Vec::new() }];
        std::mem::replace(&mut self.frame, FrameBuilder { id, labels, is_move, is_async, ..FrameBuilder::default() })
    }

    fn step(&mut self, step: Step) {
        self.frame.steps.push(step);
    }

    fn depth(&self) -> usize {
        self.frame.labels.len()
    }

    fn subject(&mut self, anchor: Anchor, variable: Option<Ident>) -> SubjectId {
        let anchor = if self.is_frozen { Anchor::Nowhere } else { anchor };
        self.report.subjects.push(Subject { variable, ..Subject::new(anchor, self.frame.id) })
    }

    fn exit(&mut self, kinds: u8, cause: Cause, at: SpanRange, divergence: Divergence) -> ExitId {
        let shield = self.frame.shield.filter(|_| cause == Cause::Await);
        self.program.exits.push(Exit { kinds, cause, at, divergence, shield })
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
        self.frame.labels.push(Breakable { name, role, values: Vec::new() });
        let steps = self.nest(&mut |this| lower(this, depth));
        self.step(if role == Role::Continue { Step::Loop(steps) } else { Step::Block(steps) });
        self.frame.labels.pop().map(|label| label.values).unwrap_or_default()
    }

    /// Ends one branch of a choice.
    fn join(&mut self, depth: usize, at: SpanRange, divergence: &Divergence) {
        let exit = self.exit(SCOPE_END, Cause::Branch, at, divergence.clone());
        self.step(Step::Jump(depth, exit));
    }

    /// A jump that drops nothing, and is never blamed.
    fn skip_to(&mut self, depth: usize) {
        let exit = self.exit(0, Cause::Branch, Span::call_site().into(), Divergence::Returns);
        self.step(Step::Jump(depth, exit));
    }

    /// Jumps to the label at `depth`, which drops the variables and pending operands inside it.
    fn leave(&mut self, depth: usize, kinds: u8, cause: Cause, at: SpanRange) {
        self.leave_unless(depth, kinds, cause, at, Divergence::Returns);
    }

    /// The same, on a path that may never get there.
    fn leave_unless(&mut self, depth: usize, kinds: u8, cause: Cause, at: SpanRange, divergence: Divergence) {
        let kind = kinds.trailing_zeros() as usize;
        let mut pending = std::mem::take(&mut self.frame.pending);
        for waiting in pending.iter_mut().rev() {
            if waiting.depth <= depth || waiting.lost_to[kind] <= depth {
                break;
            }
            if std::mem::replace(&mut waiting.lost_to[kind], depth) == usize::MAX {
                let value =
                    if cause == Cause::Await { self.unless_shielded(&waiting.value) } else { waiting.value.clone() };
                self.lose(&value, kinds, waiting.cause, at);
                if waiting.may_be_a_channel {
                    self.abandon(&value, kinds, at);
                }
            }
        }
        self.frame.pending = pending;
        if kinds == ERROR {
            self.stop_reading(at);
        }
        let exit = self.exit(kinds, cause, at, divergence);
        self.step(Step::Jump(depth, exit));
    }

    /// An exit from the frame that may or may not be taken, such as `?`.
    fn may_leave(&mut self, kinds: u8, cause: Cause, at: SpanRange) {
        self.side_path(&mut |this| this.leave(0, kinds, cause, at));
    }

    fn hold(&mut self, value: Value, cause: Cause) {
        let depth = self.depth();
        self.frame.pending.push(Pending { value, cause, may_be_a_channel: false, depth, lost_to: [usize::MAX; 3] });
    }

    /// Takes back the values that were held since there were `count`.
    fn release(&mut self, count: usize) -> Vec<Value> {
        self.frame.pending.drain(count..).map(|waiting| waiting.value).collect()
    }

    /// All of the value is dropped here.
    fn lose(&mut self, value: &Value, kinds: u8, cause: Cause, at: SpanRange) {
        if let Some(tracked) = value.tracked() {
            self.lose_part(tracked, Shape::All, kinds, cause, at);
        }
        self.lose_captures(value, kinds, cause, at);
    }

    fn lose_captures(&mut self, value: &Value, kinds: u8, cause: Cause, at: SpanRange) {
        for tracked in &value.captures {
            let loss = Loss { owner: Some(Owner::ClosureOrFuture), ..tracked.loss(Shape::All, kinds, cause, at) };
            self.direct_loss(tracked, loss);
        }
    }

    fn lose_part(&mut self, tracked: &Tracked, shape: Shape, kinds: u8, cause: Cause, at: SpanRange) {
        if !shape.is_nothing() {
            self.direct_loss(tracked, tracked.loss(shape, kinds, cause, at));
        }
    }

    fn direct_loss(&mut self, tracked: &Tracked, loss: Loss) {
        let id = self.program.direct_losses.push(DirectLoss { tracked: tracked.clone(), loss });
        self.step(Step::Lose(id));
    }

    fn refuse(&mut self, syntax: &dyn quote::ToTokens) {
        let message = "the linear checker does not know this syntax; put `#[linear(skip)]` on the statement";
        self.report.errors.push(syn::Error::new_spanned(syntax, message));
    }
}
