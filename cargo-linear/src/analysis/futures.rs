//! The futures of `async` functions and blocks.
//!
//! A future's drop glue drops whatever it holds at any `.await`. Whoever awaits the future calls
//! that glue, even when it has finished and holds nothing, so the call alone proves no leak.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use anyhow::Result;

use super::declared::{Declared, TypeId};
use super::ownership;
use crate::finding::{Place, Spot};
use crate::program::entries::Entry;
use crate::program::name::Name;
use crate::program::{NodeId, Program};

/// The variants before the first `.await`'s are "unresumed", "returned" and "panicked".
const FIRST_AWAIT: usize = 3;
/// The field for the future that is being awaited.
const AWAITED: &str = "__awaitee";

pub struct Future<'a> {
    program: &'a Program<'a>,
    /// An enum, with a variant for each state.
    ty: Entry<'a>,
    /// The name of the function that polls it.
    pub body: Name,
}

impl<'a> Future<'a> {
    /// The future that `node` is the drop glue of.
    pub fn dropped_by(program: &'a Program<'a>, node: NodeId) -> Result<Option<Self>> {
        let name = program.name(node);
        let Some(body) = name.glue_of().filter(|ty| ty.ends_with('}')) else { return Ok(None) };
        let ty = program.dropped_type(node)?;
        let ty = ty.filter(|ty| ty.name().starts_with("{async_") && ty.variants().next().is_some());
        Ok(ty.map(|ty| Self { program, ty, body: Name::new(body) }))
    }

    pub fn is_users(&self) -> bool {
        self.start().is_some_and(|start| self.program.is_user_file(&start.file))
    }

    pub fn start(&self) -> Option<Place> {
        place(self.ty.variants().next()?, "async")
    }

    /// What it holds from the start: an `async fn`'s arguments, or a block's captures.
    pub fn captures(&self, ty: TypeId, declared: &Declared) -> bool {
        self.ty.variants().take(1).flat_map(fields).any(|field| holds(field, ty, declared))
    }

    /// The first `.await` at which a local variable holds a `ty`.
    pub fn first_await_with(&self, ty: TypeId, declared: &Declared) -> Option<Place> {
        // Each state ends with the captures, whether or not they have been moved out.
        let captures = self.ty.variants().take(1).flat_map(fields).count();
        let holding = self.ty.variants().skip(FIRST_AWAIT).filter(|&state| {
            let locals = fields(state).take(fields(state).count().saturating_sub(captures));
            locals.filter(|field| field.name() != AWAITED).any(|field| holds(field, ty, declared))
        });
        let places = holding.filter_map(|state| place(state, "await"));
        places.filter(|place| self.program.is_user_file(&place.file)).min()
    }

    /// Whether it waits anywhere, and so can be cancelled once it has started.
    pub fn awaits(&self) -> bool {
        self.ty.variants().nth(FIRST_AWAIT).is_some()
    }
}

fn fields(variant: Entry) -> impl Iterator<Item = Entry> {
    variant.ty().into_iter().flat_map(Entry::fields)
}

fn holds(field: Entry, ty: TypeId, declared: &Declared) -> bool {
    field.ty().is_some_and(|field| ownership::linear_types(field, declared).contains(&ty))
}

fn place(variant: Entry, word: &str) -> Option<Place> {
    let (file, line) = variant.position()?;
    Some(Place { file: file.to_owned(), line, spot: Spot::Word(word.to_owned()) })
}

/// Finds the functions that poll futures, which only their names tie to the drop glue.
#[derive(Default)]
pub struct Bodies(OnceCell<HashMap<String, Vec<NodeId>>>);

impl Bodies {
    /// Whether `function` polls `future`, itself or through any chain of calls.
    pub fn is_polled_by(&self, future: &Future, function: NodeId) -> bool {
        let program = future.program;
        let bodies = self.0.get_or_init(|| index(program));
        let mut pending = bodies.get(&key(&future.body)).cloned().unwrap_or_default();
        let mut seen = HashSet::new();
        while let Some(node) = pending.pop() {
            if node == function {
                return true;
            }
            let callers = program.referrers(node).iter().map(|reference| reference.from);
            pending.extend(callers.filter(|&caller| seen.insert(caller)));
        }
        false
    }
}

fn index(program: &Program) -> HashMap<String, Vec<NodeId>> {
    let mut bodies: HashMap<_, Vec<_>> = HashMap::new();
    // A body is mangled as a closure.
    for (node, _) in program.symbols().filter(|(_, symbol)| symbol.starts_with("_RNC")) {
        bodies.entry(key(&program.name(node))).or_default().push(node);
    }
    bodies
}

/// A path is spelt `f::<T>` as a function, and `f<T>` as a type.
fn key(name: &Name) -> String {
    name.as_str().replace("::<", "<")
}
