//! Writes a function from a [`Recipe`].
//!
//! The generator tracks moves, so that what it writes is valid Rust, and aims to consume every value.
//! Wherever it could go wrong it asks [`Generator::slip`], and the recipe says at which of those places
//! it does. None of this decides whether the function leaks: only running it does.
//!
//! Every condition is a free choice, and no code is unreachable. A container is given new contents
//! before a branch depends on them, and one that has been emptied is always discharged.
mod bodies;
mod borrowing;
mod branches;
mod copies;
mod endings;
mod foreign;
mod forms;
mod joins;
mod loops;
mod patterns;
mod places;
mod statements;
mod stores;
mod tidy;
mod types;
mod values;

use crate::random::{Random, mix};
use bodies::Frame;
use stores::Stores;

/// The mistakes that few programs have room for. Each is the only test of a rule, so they get more turns.
const RARE: &[&str] =
    &["operand interrupted", "carried round a loop", "refilled for the next round", "a queue is left by `break`"];

/// What a program is about.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    /// Values that move, through every kind of control flow.
    Moves,
    /// Slots and queues that are emptied and filled where they are.
    Emptiness,
}

/// Determines one program.
#[derive(Clone)]
pub struct Recipe {
    subject: Subject,
    seed: u64,
    slips: Vec<u64>,
    /// The nodes that are left out, or replaced by the simplest thing that fits.
    pub pruned: Vec<u64>,
}

pub struct Program {
    /// A function named `case`, or an impl with such a method, and then any items that it needs.
    pub function: String,
    /// The same function, as it is run.
    pub counted: String,
    /// An expression that calls it, and consumes what it returns.
    pub call: String,
    /// What could be pruned, outermost first.
    pub nodes: Vec<u64>,
    /// The kinds of mistake that were made on purpose.
    pub mistakes: Vec<&'static str>,
    chances: Vec<(&'static str, u64)>,
}

impl Recipe {
    /// A program with up to two mistakes. Their kind is chosen first, so that rare kinds get their turn.
    pub fn new(subject: Subject, seed: u64) -> Self {
        let mut random = Random(!seed);
        let mut recipe = Self { subject, seed, slips: Vec::new(), pruned: Vec::new() };
        for _ in 0..random.pick(&[0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2]) {
            let salt = random.next();
            let rank = |kind: &str| kind.bytes().fold(salt, |hash, byte| mix(hash, byte.into()));
            let chances = recipe.program().chances;
            let favours_rare = random.one_in(2);
            let is_favoured = |kind| favours_rare && RARE.contains(&kind);
            let chosen = chances.into_iter().max_by_key(|&(kind, id)| (is_favoured(kind), rank(kind), mix(salt, id)));
            recipe.slips.extend(chosen.map(|(_, id)| id));
        }
        recipe
    }

    pub fn program(&self) -> Program {
        let mut random = Random(self.seed);
        let mut generator = Generator {
            recipe: self,
            lenient: random.pick(&[0, 0, 1, 3]),
            random,
            frame: Frame::default(),
            stores: Stores::default(),
            depth: 0,
            names: 0,
            careful: false,
            nodes: Vec::new(),
            mistakes: Vec::new(),
            chances: Vec::new(),
        };
        let (function, call) = match self.subject {
            Subject::Moves => generator.function(),
            Subject::Emptiness => generator.function_over_stores(),
        };
        let Generator { names, nodes, mistakes, chances, .. } = generator;
        let [function, counted] = copies::split(&function).map(|copy| tidy::tidy(copy, names));
        Program { function, counted, call, nodes, mistakes, chances }
    }
}

struct Generator<'a> {
    recipe: &'a Recipe,
    random: Random,
    /// How many in four of the linear values allow some kind of drop.
    lenient: usize,
    frame: Frame,
    stores: Stores,
    depth: usize,
    names: usize,
    /// No more mistakes are to be made.
    careful: bool,
    nodes: Vec<u64>,
    mistakes: Vec<&'static str>,
    chances: Vec<(&'static str, u64)>,
}

impl Generator<'_> {
    /// Runs `write` on random numbers of its own, so that pruning one part leaves the others as they were.
    fn seeded<T>(&mut self, seed: u64, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.random, Random(seed));
        let written = write(self);
        self.random = outer;
        written
    }

    /// A part of the program that can be pruned.
    fn node<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let id = self.random.next();
        if self.recipe.pruned.contains(&id) {
            return None;
        }
        self.nodes.push(id);
        Some(self.seeded(id, write))
    }

    /// Whether to make a mistake here.
    fn slip(&mut self, kind: &'static str) -> bool {
        self.slip_if(true, kind)
    }

    fn slip_if(&mut self, possible: bool, kind: &'static str) -> bool {
        let id = self.random.next();
        if !possible || self.careful {
            return false;
        }
        let slips = self.recipe.slips.contains(&id);
        if slips {
            self.mistakes.push(kind);
        } else {
            self.chances.push((kind, id));
        }
        slips
    }

    /// Whether to write something with parts of its own. The deeper, the less likely.
    fn may_nest(&mut self) -> bool {
        self.random.below(16) < [10, 6, 3, 1, 0][self.depth.min(4)]
    }

    fn deeper<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let written = write(self);
        self.depth -= 1;
        written
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    /// One of `forms`, with `value` for each `$`, or for `@` where it is an operand.
    fn form(&mut self, forms: &[&str], value: &str) -> String {
        self.random.pick(forms).replace('@', &operand(value)).replace('$', value)
    }
}

/// `expression`, fit to stand before a `.` or after `match`.
fn operand(expression: &str) -> String {
    if expression.starts_with('*') || expression.contains('{') { format!("({expression})") } else { expression.into() }
}
