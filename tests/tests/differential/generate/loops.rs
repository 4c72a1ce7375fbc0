//! `loop`, `while`, `while let` and `for`.
use super::Generator;
use super::branches::after;
use super::joins::Kind;
use super::patterns::{Pattern, Scrutinee};
use super::types::Type;

impl Generator<'_> {
    /// Opens a join that every path must reach as things are now.
    fn open_as_now(&mut self, kind: Kind, label: &str) {
        let join = self.open(kind, label, &Type::Unit);
        self.frame.joins[join].state = Some(self.state());
    }

    pub fn endless_loop(&mut self, yields: &Type) -> String {
        let label = format!("'{}", self.name());
        let end = self.open(Kind::Break, &label, yields);
        self.open_as_now(Kind::Continue, &label);
        let body = self.statements(0..2) + &self.maybe_break(end) + &self.block(true);
        self.frame.joins.pop();
        self.close();
        labelled(&label, "loop", &body)
    }

    /// A loop that may run any number of times, or not at all.
    pub fn conditional_loop(&mut self) -> String {
        let element = self.element_type();
        match self.random.below(6) {
            0 => self.repeat("while flip()", &Pattern::unbound("_"), &Type::Unit),
            1 => self.repeat("for _ in 0..count()", &Pattern::unbound("_"), &Type::Unit),
            2 => {
                let pattern = self.variant("Some", &element, 0).remove(0);
                let head = format!("while $let {} = fresh::<Option<{element}>>()", pattern.text);
                let head = head.replace('$', self.random.pick(&["", "flip() && "]));
                self.repeat(&head, &pattern, &Type::Unit)
            }
            3 => self.drain(element),
            _ => {
                let Scrutinee { before, text, ty, .. } = self.vector(element);
                let pattern = self.element_pattern(&ty);
                after(&before, self.repeat(&format!("for {} in {text}", pattern.text), &pattern, &ty))
            }
        }
    }

    fn vector(&mut self, element: Type) -> Scrutinee {
        self.scrutinee(|ty| matches!(ty, Type::Vec(_)), Type::Vec(Box::new(element)))
    }

    fn element_pattern(&mut self, vector: &Type) -> Pattern {
        let Type::Vec(element) = vector else { unreachable!("only vectors are iterated") };
        self.pattern(element)
    }

    /// Pops a vector until it is empty.
    fn drain(&mut self, element: Type) -> String {
        let Scrutinee { before, text, ty, .. } = self.vector(element);
        let (pattern, name) = (self.element_pattern(&ty), self.name());
        let head = format!("while let Some({}) = {name}.pop()", pattern.text);
        let rest = self.repeat(&head, &pattern, &ty);
        after(&format!("{before}let mut {name} = {text};\n"), format!("{rest}\n{name}.expect_empty();"))
    }

    /// The loop holds a value of type `iterated` for as long as it runs.
    fn repeat(&mut self, head: &str, pattern: &Pattern, iterated: &Type) -> String {
        let label = format!("'{}", self.name());
        // A variable from outside the loop that each turn fills.
        let base = self.frame.places.len();
        let carried = self.node(|g| g.random.one_in(2).then(|| (g.name(), g.linear_type()))).flatten();
        let (mut before, mut filling) = (String::new(), String::new());
        if let Some((name, ty)) = &carried {
            self.declare(name, ty, false);
            (before, filling) = (format!("let mut {name};\n"), format!("{name} = {};\n", ty.fresh()));
        }
        self.open_as_now(Kind::Break, &label);
        let body = self.holding(iterated, |g| {
            g.open_as_now(Kind::Continue, &label);
            if carried.is_some() {
                g.set_present(base, true);
            }
            g.bind(pattern);
            filling + &g.block(true)
        });
        self.frame.joins.pop();
        self.close();
        self.frame.places.truncate(base);
        after(&before, labelled(&label, head, &body))
    }
}

fn labelled(label: &str, head: &str, body: &str) -> String {
    let used = [' ', ';', '\n'].iter().any(|end| format!("{body}\n").contains(&format!("{label}{end}")));
    let label = if used { format!("{label}: ") } else { String::new() };
    format!("{label}{head} {{\nturn();\n{body}\n}}")
}
