//! Steps and losses as text, for the snapshots and for debugging. Only tests compile it, as only they know where a
//! span is.

use super::evidence::Sign;
use super::report::{Anchor, Condition, Consumer, ConsumerKind, Loss, Owner, Report, SubjectId};
use super::shape::{Fields, Key, Shape};
use super::steps::{ExitId, Lesson, MovePathId, Program, Step, Use};
use crate::base::protocol::kinds;
use crate::base::spans::SpanRange;
use std::fmt::{self, Display, Formatter};

fn list<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn fields(path: &[Key]) -> String {
    list(path.iter().map(|key| format!(".{key}")), "")
}

fn kind_names(bits: u8) -> String {
    let all = [
        (kinds::ERROR, "error"),
        (kinds::CANCEL, "cancel"),
        (kinds::SCOPE_END, "scope_end"),
        (kinds::FORGET, "forget"),
    ];
    list(all.iter().filter(|(kind, _)| bits & kind != 0).map(|(_, name)| name), "|")
}

fn calls(calls: &[SubjectId]) -> String {
    list(calls.iter().map(|call| format!("{call:?}")), " and ")
}

/// The line, and the tokens at the two ends.
fn source(SpanRange(first, last): SpanRange) -> String {
    let [start, end] = [first, last].map(|span| span.source_text().unwrap_or_default());
    let text = if first.start() == last.start() { start } else { format!("{start}..{end}") };
    format!("line {} `{text}`", first.start().line)
}

impl Display for Key {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Name(name) => write!(f, "{name}"),
            Self::Index(index) => write!(f, "{index}"),
            Self::Back(index) => write!(f, "-{}", index + 1),
        }
    }
}

impl Display for Fields {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let listed = self.listed.iter().map(|(key, shape)| format!("{key}: {shape}"));
        write!(f, "{{{}}}", list(listed.chain(self.rest.then(|| "..".into())), ", "))
    }
}

impl Display for Shape {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::All => write!(f, "all"),
            Self::Nothing => write!(f, "nothing"),
            Self::Each(inner) => write!(f, "each({inner})"),
            Self::Item(inner) => write!(f, "item({inner})"),
            Self::Queued => write!(f, "queued"),
            Self::Unyielded => write!(f, "unyielded"),
            Self::Ready(inner) => write!(f, "output({inner})"),
            Self::Via(classes) => write!(f, "via{classes:?}"),
            Self::Parts(parts) => {
                let cases = parts.cases.iter().map(|(name, fields)| match fields {
                    Some(fields) => format!("{name}{fields}"),
                    None => format!("not {name}"),
                });
                let more = [(parts.others, "others"), (parts.shell, "shell")].into_iter().filter(|(has, _)| *has);
                let emptied = parts.emptied.iter().map(|sign| format!("emptied({sign})"));
                write!(f, "{}", list(cases.chain(more.map(|(_, name)| name.into())).chain(emptied), " | "))
            }
        }
    }
}

impl Display for Sign {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Variant(name) => write!(f, "{name}"),
            Self::NoneOf(names) => write!(f, "not {}", list(names, " or ")),
            Self::Default => write!(f, "default"),
            Self::Std(emptier) => write!(f, "{}", emptier.name()),
            Self::Appended(receiver) => write!(f, "appended to {receiver:?}"),
            Self::Lacks(key) => write!(f, "lacks {key:?}"),
        }
    }
}

impl Display for Consumer {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}", fields(&self.path))?;
        match &self.kind {
            ConsumerKind::Method { name, is_discarded } => {
                write!(f, ".{name}(){}", if *is_discarded { ";" } else { "" })
            }
            ConsumerKind::Deref => write!(f, ".*"),
            ConsumerKind::Field => Ok(()),
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Consumes(uses) => write!(f, "`{}` consumes", list(uses, "` or `")),
            Self::Future(result) => write!(f, "{result:?} is a future"),
            Self::Unmarked => write!(f, "the outer type is unmarked"),
            Self::StdReceiver(receiver) => write!(f, "{receiver:?} is of a std type"),
            Self::Cancellable(result) => write!(f, "{result:?} can be cancelled"),
            Self::Erased(result) => write!(f, "{result:?} cannot consume it"),
            Self::Occupied(receiver, signs) => write!(f, "{receiver:?} does not heed {}", list(signs, " and ")),
            Self::Stops(result) => write!(f, "{result:?} stops at a failure"),
            Self::Swallowed(result) => write!(f, "{result:?} takes any error"),
            Self::StdFunction(name) => write!(f, "`{name}` is std's"),
        }
    }
}

impl Display for Loss {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let name = self.name.as_deref().unwrap_or("temporary");
        write!(f, "{name} ({:?}) loses {} by {}: ", self.subject, self.shape, kind_names(self.kinds))?;
        write!(f, "{:?} at {}", self.cause, source(self.at))?;
        match &self.owner {
            Some(Owner::Variable(owner)) => write!(f, ", inside {owner}")?,
            Some(Owner::Closure | Owner::ClosureOrFuture) => write!(f, ", inside a temporary")?,
            None => {}
        }
        if self.annotation.is_some() {
            write!(f, ", whatever its type")?;
        }
        self.conditions.iter().try_for_each(|condition| write!(f, ", if {condition}"))?;
        self.after.iter().try_for_each(|last| write!(f, ", unless `{last}` consumes"))?;
        for trail in self.histories.trails().filter(|trail| !trail.called.is_empty()) {
            write!(f, ", after `{}`", trail.called.join("`, `"))?;
        }
        self.unless.iter().try_for_each(|group| write!(f, ", unless {} diverges", calls(group)))?;
        if !self.unless.is_empty() && self.unexcused != 0 {
            write!(f, ", but by {} even so", kind_names(self.unexcused))?;
        }
        Ok(())
    }
}

/// One line for each loss.
impl Display for Report {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for loss in &self.losses {
            let is_unasked = self.subjects[loss.subject].anchor == Anchor::Nowhere;
            writeln!(f, "{loss}{}", if is_unasked { " (not asked)" } else { "" })?;
        }
        self.errors.iter().try_for_each(|error| writeln!(f, "error: {error}"))
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (frame, steps) in self.frames.iter_enumerated() {
            writeln!(f, "{frame:?}:")?;
            self.write_steps(f, steps, 1, 1)?;
        }
        Ok(())
    }
}

impl Program {
    /// `label` is the depth of the next label to open.
    fn write_steps(&self, f: &mut Formatter, steps: &[Step], indent: usize, label: usize) -> fmt::Result {
        for step in steps {
            writeln!(f, "{}{}", "  ".repeat(indent), self.step(step, label))?;
            match step {
                Step::Block(inner) | Step::Loop(inner) => self.write_steps(f, inner, indent + 1, label + 1)?,
                Step::Maybe(inner) => self.write_steps(f, inner, indent + 1, label)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn step(&self, step: &Step, label: usize) -> String {
        match step {
            Step::Fill(path, _) => format!("fill {}", self.name(*path)),
            Step::Empty(path) => format!("empty {}", self.name(*path)),
            Step::Use(path, Use::Read) => format!("read {}", self.name(*path)),
            Step::Use(path, Use::Write) => format!("write {}", self.name(*path)),
            Step::Use(path, Use::Move) => format!("move {}", self.name(*path)),
            Step::Use(path, Use::Site(site)) => match &self.sites[*site].call {
                Some(call) => format!("maybe move {} by `{call}`", self.name(*path)),
                None => format!("trust {}", self.name(*path)),
            },
            Step::Use(path, Use::Open(shape, _)) => format!("open {}, leaving {shape}", self.name(*path)),
            Step::Overwrite { move_path, .. } => format!("overwrite {}", self.name(*move_path)),
            Step::Drop(path, exit) => format!("drop {}{}", self.name(*path), self.exit(*exit)),
            Step::Call(path, name) => format!("lend {} to `{name}`", self.name(*path)),
            Step::Remember(past) => format!("remember {} as {past:?}", self.name(self.pasts[*past])),
            Step::Recall(path, past) => format!("recall {past:?} in {}", self.name(*path)),
            Step::Learn(path, lesson) => match (lesson, self.name(*path)) {
                (Lesson::Shown(evidence), name) => {
                    format!("learn of {name}: {}", list(evidence.signs().into_iter().flatten(), " | "))
                }
                (Lesson::Same(seen), name) => format!("learn of {name}: {seen:?}"),
                (Lesson::SameIfStd(seen), name) => format!("learn of {name}: {seen:?}, if std's"),
                (Lesson::Forget, name) => format!("forget {name}"),
            },
            Step::Observe(id) => format!("observe {} as {id:?}", self.name(self.observations[*id])),
            Step::Lose(id) => {
                let loss = &self.direct_losses[*id].loss;
                format!("lose {:?} ({:?})", loss.subject, loss.cause)
            }
            Step::Block(_) => format!("block '{label}:"),
            Step::Loop(_) => format!("loop '{label}:"),
            Step::Maybe(_) => "side path:".into(),
            Step::Jump(depth, exit) => format!("jump '{depth}{}", self.exit(*exit)),
            Step::Stop => "stop".into(),
        }
    }

    fn name(&self, path: MovePathId) -> String {
        let path = &self.move_paths[path];
        let name = self.variables[path.variable].name.clone();
        name.unwrap_or_else(|| format!("{:?}", path.variable)) + &fields(&path.path)
    }

    fn exit(&self, exit: ExitId) -> String {
        let exit = &self.exits[exit];
        match exit.divergence.calls() {
            _ if exit.kinds == 0 => String::new(),
            [] => format!(" ({:?})", exit.cause),
            all => format!(" ({:?}, unless {} diverges)", exit.cause, calls(all)),
        }
    }
}
