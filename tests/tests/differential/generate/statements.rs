//! Statements: bindings, assignments, uses and exits.
use super::joins::{Join, Kind};
use super::patterns::adopting;
use super::types::{Collection, Exit, Type};
use super::{Generator, operand};
use std::ops::Range;

/// Statements that may return an error: each by itself, and after consuming a `Tx`.
const FAILURES: &[(&str, &str)] = &[
    ("work()?;\n", "@.try_commit()?;\n"),
    ("work()?;\n", "@.try_commit()?;\n"),
    ("ensure!(flip(), \"no\");\n", "ensure!(@.commit_ok(), \"no\");\n"),
    ("let _ = format!(\"{}\", number()?);\n", "let _ = format!(\"{} {}\", @.commit_ok(), number()?);\n"),
    ("assert!(test(&number()?));\n", "assert!(@.commit_ok() && test(&number()?));\n"),
];

impl Generator<'_> {
    pub fn statements(&mut self, count: Range<usize>) -> String {
        let count = count.start + self.random.below(count.len());
        (0..count).filter_map(|_| self.node(Self::statement).flatten()).collect()
    }

    /// `None` if there is nothing for the kind that came up to work on.
    fn statement(&mut self) -> Option<String> {
        if self.may_nest() && !self.random.one_in(3) {
            return match self.random.below(12) {
                0 | 1 => Some(self.deeper(Self::deferred)),
                2 => Some(self.deeper(Self::for_each)),
                3 => Some(self.deeper(Self::let_else)),
                4 => Some(self.deeper(Self::configured)),
                _ => {
                    let compound = self.compound(&Type::Unit);
                    let optional = compound.ends_with('}') && !self.random.one_in(4);
                    Some(compound + if optional { "\n" } else { ";\n" })
                }
            };
        }
        match self.random.below(21) {
            0..4 => Some(self.binding()),
            4 => Some(self.late_binding()),
            5 => Some(self.destructuring()),
            6 => self.partial_destructuring(),
            7..10 => self.assignment(),
            10 => self.through_a_reference(),
            11 => self.borrow(),
            12 | 13 => self.choose_whole(|_| true).map(|index| self.consume(index)),
            14 => self.run_deferred(),
            15 | 16 => Some(self.temporary()),
            17 => self.refilled_container(),
            18 => Some(self.foreign_binding()),
            _ => self.interruption(),
        }
    }

    /// Often that of a value at hand, so that values move about.
    fn likely_type(&mut self) -> Type {
        let (any, held) = (self.linear_type(), self.choose_whole(|_| true));
        held.filter(|_| self.random.one_in(2)).map_or(any, |index| self.place(index).ty.clone())
    }

    /// A new name, or one that shadows a variable which the end of the block has no need of.
    fn variable_name(&mut self) -> String {
        let Join { base, state, .. } = self.innermost().clone();
        let owing = |g: &Self, index| index >= base && g.extent(index).any(|part| g.owes(part, Exit::Plain));
        let needed = |g: &Self, index| match &state {
            Some(state) if index < base => g.extent(index).any(|part| state[part] != g.place(part).present),
            _ => owing(g, index),
        };
        let right = self.choose(|g, index| g.place(index).level == 0 && !needed(g, index));
        let wrong = self.choose(|g, index| g.place(index).level == 0 && owing(g, index));
        let right = right.filter(|_| self.random.one_in(3));
        match if self.slip_if(wrong.is_some(), "shadowed") { wrong } else { right } {
            Some(index) => self.place(index).variable.clone(),
            None => self.name(),
        }
    }

    fn binding(&mut self) -> String {
        let ty = self.likely_type();
        let (value, name) = (self.value(&ty), self.variable_name());
        self.declare(&name, &ty, true);
        if self.random.one_in(5) {
            format!("let mut {name}: {ty} = {value};\n")
        } else {
            format!("let mut {name} = {value};\n")
        }
    }

    fn late_binding(&mut self) -> String {
        let (ty, name) = (self.linear_type(), self.name());
        let index = self.frame.places.len();
        self.declare(&name, &ty, false);
        match (self.random.below(3), &ty) {
            (0, _) => {
                self.set_present(index, true);
                let value = ty.fresh();
                format!("let mut {name};\nif flip() {{ {name} = {value} }} else {{ {name} = {value}; }}\n")
            }
            (1, Type::Option(_)) => format!("let mut {name}: {ty} = None;\n"),
            _ => format!("let mut {name}: {ty};\n"),
        }
    }

    fn destructuring(&mut self) -> String {
        let (a, b) = (Box::new(self.element_type()), Box::new(self.element_type()));
        let ty = self.random.pick(&[Type::Tuple(a.clone(), b.clone()), Type::Pair(a.clone(), b), Type::Array(a)]);
        let (value, pattern) = (self.value(&ty), self.pattern(&ty));
        self.bind(&pattern);
        format!("let {} = {value};\n", pattern.text)
    }

    /// Binds one field of a place. `_` and `..` leave the other where it is.
    fn partial_destructuring(&mut self) -> Option<String> {
        let whole = self.choose_whole(|ty| matches!(ty, Type::Tuple(a, _) | Type::Pair(a, _) if a.is_linear()))?;
        let forms = match self.place(whole).ty {
            Type::Tuple(..) => ["(mut $, _)", "(mut $, ..)"],
            _ => ["Pair { left: mut $, .. }", "Pair { left: mut $, right: _, note: _ }"],
        };
        let (name, ty) = (self.name(), self.place(whole + 1).ty.clone());
        self.take(whole + 1);
        self.declare(&name, &ty, true);
        Some(format!("let {} = {};\n", self.form(&forms, &name), self.place(whole).text))
    }

    fn let_else(&mut self) -> String {
        let (scrutinee, pattern) = self.refutable();
        let start = self.state();
        self.open(Kind::Branches, "", &Type::Unit);
        let otherwise = self.statements(0..2) + &self.jump().unwrap_or_else(|| self.panic());
        self.frame.joins.pop();
        self.restore(&start);
        self.bind(&pattern);
        let otherwise = adopting(&format!("{{\n{otherwise}\n}}"));
        format!("{}let {} = {} else {otherwise};\n", scrutinee.before, pattern.text, scrutinee.watched())
    }

    fn configured(&mut self) -> String {
        let (on, off) = self.cfg();
        if self.random.one_in(2) {
            return format!("{on}\n{};\n", self.plain_block(&Type::Unit));
        }
        let frame = self.frame.clone();
        let block = self.plain_block(&Type::Unit);
        self.frame = frame;
        format!("{off}\n{block};\n")
    }

    fn assignment(&mut self) -> Option<String> {
        let index = self.choose(Self::is_assignable)?;
        let ty = self.place(index).ty.clone();
        let value = self.value(&ty);
        let occupied = self.extent(index).any(|part| self.owes(part, Exit::Plain));
        if !self.is_assignable(index) || (occupied && !self.slip("overwritten")) {
            return Some(self.ending(&value, &ty));
        }
        self.set_present(index, true);
        let forms = ["$ = ", "$ = ", "$ = ", "($, _) = ("];
        let start = self.form(&forms, &self.place(index).text.clone());
        Some(if start.ends_with('(') { format!("{start}{value}, 1);\n") } else { format!("{start}{value};\n") })
    }

    fn through_a_reference(&mut self) -> Option<String> {
        let index = self.choose_whole(|_| true)?;
        let (place, ty) = (self.place(index).text.clone(), self.place(index).ty.clone());
        let right = ["end(std::mem::replace(r, $));", "let mut x = $; std::mem::swap(r, &mut x); end(x);"];
        let wrong = ["*r = $;", "std::mem::replace(r, $);"];
        let forms = if self.slip("overwritten through a reference") { wrong } else { right };
        Some(format!("{{ let r = &mut {place}; {} }}\n", self.form(&forms, &ty.fresh())))
    }

    fn borrow(&mut self) -> Option<String> {
        let index = self.choose_whole(|_| true)?;
        let forms: &[_] = match self.place(index).ty {
            Type::Tx => &[
                "@.exec();",
                "@.peek();",
                "let _ = @.id;",
                "@.id += 1;",
                "call(|| @.peek());",
                "assert!(@.peek() > 0);",
            ],
            Type::Option(_) => &[
                "if let Some(x) = &@ { look(x) }",
                "if let Some(ref x) = @ { look(x) }",
                "@.is_some();",
                "matches!($, Some(_));",
            ],
            Type::Collection(Collection::Vec, _) => {
                &["for x in &@ { look(x) }", "@.push(fresh());", "@.iter().for_each(look);", "@.len();"]
            }
            Type::Collection(Collection::VecDeque, _) => &["@.push_back(fresh());", "@.front();", "@.iter().count();"],
            Type::Collection(..) => &["for x in @.values() { look(x) }", "@.get(&0);", "end(@.insert(0, fresh()));"],
            Type::Pin(_) => &["look(&*@);", "@.as_ref();"],
            _ => &[
                "look(&@);",
                "Wrapper(&@);",
                "let _ = $;",
                "let _ = format!(\"{:?}\", $);",
                "match @ { ref x => look(x) }",
                "assert!(test(&@), \"{:?}\", $);",
                "debug_assert!(test(&@));",
            ],
        };
        Some(self.form(forms, &self.place(index).text.clone()) + "\n")
    }

    /// Takes the contents out of a container, and then ends or keeps it.
    fn refilled_container(&mut self) -> Option<String> {
        let index = self.choose_whole(|ty| matches!(ty, Type::Option(_) | Type::Collection(..)))?;
        let (emptied, kept) = match self.place(index).ty {
            Type::Option(_) => ("end(@.take()); @.expect_none();\n", "end(@.replace(fresh()));\n"),
            Type::Collection(Collection::Vec, _) => {
                ("@.drain(..).for_each(end); @.expect_empty();\n", "end(@.pop()); @.push(fresh());\n")
            }
            Type::Collection(Collection::VecDeque, _) => {
                ("@.drain(..).for_each(end); @.expect_empty();\n", "end(@.pop_back()); @.push_front(fresh());\n")
            }
            _ => {
                ("end(std::mem::take(&mut $)); @.expect_empty();\n", "end(@.remove(&0)); end(@.insert(1, fresh()));\n")
            }
        };
        let empties = self.random.one_in(2);
        self.set_present(index, !empties);
        Some(self.form(&[if empties { emptied } else { kept }], &self.place(index).text.clone()))
    }

    /// Runs a closure or a future of this block, or ends a foreign value.
    fn run_deferred(&mut self) -> Option<String> {
        let base = self.innermost().base;
        let index = self.choose(|g, index| index >= base && g.is_whole(index) && !g.place(index).ty.has_name())?;
        let name = self.take(index);
        let awaited = self.place(index).ty == Type::Future && self.may_interrupt(Exit::Cancel);
        Some(if awaited { format!("{name}.await;\n") } else { self.consume(index) })
    }

    /// Consumes a value that has no name, perhaps beside another argument.
    fn temporary(&mut self) -> String {
        let ty = self.likely_type();
        if self.random.one_in(2) {
            let value = self.value(&ty);
            return self.ending(&value, &ty);
        }
        let (value, note) = self.operands(&ty, &Type::Number);
        if self.random.one_in(2) && ty == Type::Tx {
            format!("{}.commit_with({note});\n", operand(&value))
        } else {
            format!("end_with({value}, {note});\n")
        }
    }

    /// An error exit or an `.await`, which a program may prepare for by consuming what it holds.
    fn interruption(&mut self) -> Option<String> {
        let cancels = self.frame.asynchronous && (self.random.one_in(2) || !self.frame.fallible);
        let (exit, (plain, consuming)) = match cancels {
            true => (Exit::Cancel, ("pause().await;\n", "deliver($).await;\n")),
            false if self.frame.fallible => (Exit::Error, self.random.pick(FAILURES)),
            false => return None,
        };
        let last = self.choose_whole(|ty| cancels || *ty == Type::Tx).filter(|_| self.random.one_in(2));
        let last = last.map(|index| (self.take(index), self.place(index).ty.clone()));
        let mut lines = String::new();
        let base = self.innermost().base;
        let ready = |g: &Self, index| g.owes(index, exit) && (g.place(index).ty.has_name() || index >= base);
        self.node(|g| {
            while let Some(index) = g.choose(ready) {
                lines += &g.consume(index);
            }
        });
        lines += &match (self.may_interrupt(exit), last) {
            (true, Some((value, _))) => self.form(&[consuming], &value),
            (true, None) => plain.into(),
            (false, Some((value, ty))) => self.ending(&value, &ty),
            (false, None) => String::new(),
        };
        Some(lines)
    }
}
