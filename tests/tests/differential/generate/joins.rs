//! Blocks, jumps, and the points where paths meet. Every path brings the same places to such a point.
use super::Generator;
use super::types::{Exit, Type};
use crate::random::mix;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// The end of an `if`, a `match` or a plain block.
    Branches,
    LabelledBlock,
    Break,
    Continue,
    Return,
}

#[derive(Clone)]
pub struct Join {
    pub kind: Kind,
    pub label: String,
    pub yields: Type,
    /// How many places outlive it.
    pub base: usize,
    /// Which of those are present. The first path to arrive decides.
    pub state: Option<Vec<bool>>,
}

impl Generator<'_> {
    /// Opens a join, and gives its index.
    pub fn open(&mut self, kind: Kind, label: &str, yields: &Type) -> usize {
        let base = self.frame.places.len();
        self.frame.joins.push(Join { kind, label: label.into(), yields: yields.clone(), base, state: None });
        self.frame.joins.len() - 1
    }

    /// Goes on from the innermost join.
    pub fn close(&mut self) {
        let state = self.frame.joins.pop().and_then(|join| join.state);
        self.restore(&state.expect("some path reaches every join"));
    }

    pub fn innermost(&self) -> &Join {
        self.frame.joins.last().expect("a body is open")
    }

    /// Whether a place is to be present at a join.
    fn is_kept(&self, join: usize, index: usize) -> bool {
        let Join { base, state, .. } = &self.frame.joins[join];
        index < *base && state.as_ref().map_or(self.place(index).present, |state| state[index])
    }

    /// The statements that fill and consume places, until they are as `join` wants them.
    pub fn arrive(&mut self, join: usize, exit: Exit) -> String {
        let salt = self.random.next();
        let mut lines = String::new();
        for index in 0..self.frame.places.len() {
            if self.is_kept(join, index) && !self.place(index).present {
                lines += &self.seeded(mix(!salt, self.place(index).key), |g| g.refill(join, index));
            }
        }
        for index in 0..self.frame.places.len() {
            let spare = self.is_whole(index) && self.extent(index).all(|part| !self.is_kept(join, part));
            if spare && self.is_visible(index) {
                lines += &self.seeded(mix(salt, self.place(index).key), |g| g.settle(join, index, exit));
            }
        }
        let state = self.state()[..self.frame.joins[join].base].to_vec();
        self.frame.joins[join].state.get_or_insert(state);
        lines
    }

    /// Assigns a place that this path has consumed and others have not, or else gives it up on those.
    fn refill(&mut self, join: usize, index: usize) -> String {
        let forward = self.frame.joins[join].kind != Kind::Continue;
        if self.slip_if(forward, "consumed on one path only") || !self.is_assignable(index) {
            let extent = self.extent(index);
            self.frame.joins[join].state.as_mut().expect("another path has arrived")[extent].fill(false);
            return String::new();
        }
        self.set_present(index, true);
        format!("{} = {};\n", self.place(index).text, self.place(index).ty.fresh())
    }

    /// Consumes a place, unless that is left to its fields or to `exit`.
    fn settle(&mut self, join: usize, index: usize, exit: Exit) -> String {
        let by_fields = self.random.one_in(2) && self.extent(index).len() > 1;
        let excused = !self.random.one_in(4) && self.place(index).ty.may_drop(exit);
        let Join { kind, base, .. } = self.frame.joins[join];
        if self.slip_if(kind == Kind::Continue && index < base, "carried round a loop") {
            self.take(index);
            return String::new();
        }
        if by_fields || excused { String::new() } else { self.consume(index) }
    }

    /// Arrives at `join` with a value. Gives the statements, and the value that follows them.
    pub fn arrive_with_value(&mut self, join: usize) -> (String, String) {
        let Join { yields, state, .. } = self.frame.joins[join].clone();
        let spare = |g: &Self, index| state.is_none() || !g.is_kept(join, index);
        let source = self.choose(|g, index| g.place(index).ty == yields && g.is_whole(index) && spare(g, index));
        let value = source.map_or_else(|| yields.fresh(), |index| self.take(index));
        (self.arrive(join, Exit::Plain), value)
    }

    /// The statements of a block, and its end: the innermost join or, if it `may_leave`, a jump.
    pub fn block(&mut self, may_leave: bool) -> String {
        let mut lines = self.statements(0..3);
        let leaves = self.random.below(5) < 2 && may_leave;
        if let Some(jump) = self.node(|g| leaves.then(|| g.jump()).flatten()).flatten() {
            return lines + &jump;
        }
        let join = self.frame.joins.len() - 1;
        let Join { kind, yields, state, .. } = self.innermost().clone();
        if self.random.one_in(3) && kind == Kind::Branches && state.is_none() && yields != Type::Unit {
            // No other path has a say yet, so the value may be any expression, whatever it moves.
            lines += &self.arrive(join, Exit::Plain);
            lines += &self.value(&yields);
            self.frame.joins[join].state = Some(self.state()[..self.innermost().base].to_vec());
            return lines;
        }
        let (settled, value) = self.arrive_with_value(join);
        lines + &settled + &value
    }

    /// Statements after which control does not go on. `None` if the jump that came up would be a mistake.
    pub fn jump(&mut self) -> Option<String> {
        match self.random.below(10) {
            0 => Some(self.panic()),
            1 | 2 if self.frame.fallible => {
                let forms = ["return Err(exit());", "return Err(exit());", "bail!(\"no\");", "bail!(\"{}\", 1)"];
                self.may_reach(0, Exit::Error).then(|| self.arrive(0, Exit::Error) + self.random.pick(&forms))
            }
            3 => {
                let start = self.state();
                let first = self.jump()?;
                self.restore(&start);
                let second = self.jump().unwrap_or_else(|| self.panic());
                Some(format!("if flip() {{\n{first}\n}} else {{\n{second}\n}}"))
            }
            _ => {
                let joins = self.frame.joins.iter().enumerate();
                let targets: Vec<_> = joins.filter(|(_, it)| it.kind != Kind::Branches).map(|(at, _)| at).collect();
                let join = self.random.pick(&targets).max(self.random.pick(&targets));
                self.may_reach(join, Exit::Plain).then(|| self.jump_to(join))
            }
        }
    }

    pub fn panic(&mut self) -> String {
        let forms = ["panic!()", "unreachable!();", "todo!()", "fatal()", "fatal();"];
        self.arrive(0, Exit::Panic) + self.random.pick(&forms)
    }

    /// Whether to jump to `join`. What has no name here can be neither consumed nor filled on the way.
    fn may_reach(&mut self, join: usize, exit: Exit) -> bool {
        let stuck = |index: &usize| !self.is_visible(*index);
        let mut all = 0..self.frame.places.len();
        let lacking = all.clone().filter(stuck).any(|index| self.is_kept(join, index) && !self.place(index).present);
        let losing = all.any(|index| stuck(&index) && self.owes(index, exit) && !self.is_kept(join, index));
        let slips = self.slip_if(losing && !lacking, "jump past a value with no name");
        !lacking && (!losing || slips)
    }

    pub fn jump_to(&mut self, join: usize) -> String {
        let (lines, value) = self.arrive_with_value(join);
        let Join { kind, label, .. } = self.frame.joins[join].clone();
        let mut inner = self.frame.joins[join..].iter().filter(|it| it.kind != Kind::Branches);
        let nearest = kind != Kind::LabelledBlock && inner.all(|it| it.label == label);
        let label = if !self.random.one_in(4) && nearest { "" } else { &label };
        let words = match kind {
            Kind::Return => ["return", "", &self.frame.success(&value)].map(String::from),
            Kind::Continue => ["continue", label, ""].map(String::from),
            _ => ["break", label, &value].map(String::from),
        };
        let words: Vec<_> = words.into_iter().filter(|word| !word.is_empty()).collect();
        lines + &words.join(" ") + self.random.pick(&[";", ";", ""])
    }

    /// Whether to write a `?` or an `.await`, which drops all that is live.
    pub fn may_interrupt(&mut self, exit: Exit) -> bool {
        let (possible, kind) = match exit {
            Exit::Error => (self.frame.fallible, "live at `?`"),
            _ => (self.frame.asynchronous, "live at `.await`"),
        };
        let losing = (0..self.frame.places.len()).any(|index| self.owes(index, exit));
        let only_operands =
            (0..self.frame.places.len()).all(|index| !self.owes(index, exit) || !self.is_visible(index));
        let slips = self.slip_if(possible && losing, if only_operands { "operand interrupted" } else { kind });
        possible && (!losing || slips)
    }
}
