//! `loop`, `while`, `while let` and `for`.
use super::Generator;
use super::branches::after;
use super::joins::Kind;
use super::patterns::{Pattern, Scrutinee};
use super::types::{Collection, Type};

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
            _ => self.iterate(element),
        }
    }

    /// A collection or an iterator, and a pattern for its elements.
    fn many(&mut self, fits: fn(&Type) -> bool, otherwise: Type) -> (Scrutinee, Pattern) {
        let many = self.scrutinee(fits, otherwise);
        let (Type::Collection(_, element) | Type::Iterator(_, element)) = &many.ty else {
            unreachable!("only these are iterated")
        };
        let pattern = self.pattern(element);
        (many, pattern)
    }

    fn iterate(&mut self, element: Type) -> String {
        let shape: fn(_, _) -> _ = self.random.pick(&[Type::Collection, Type::Collection, Type::Iterator]);
        let otherwise = shape(self.collection(), Box::new(element));
        let (Scrutinee { before, text, ty, .. }, pattern) =
            self.many(|ty| matches!(ty, Type::Collection(..) | Type::Iterator(..)), otherwise);
        let item = &pattern.text;
        let head = match (&ty, self.random.one_in(3)) {
            (Type::Collection(kind, _), true) => format!("for {item} in {text}.{}", kind.elements()),
            (Type::Collection(kind, _), false) if kind.is_map() => format!("for (_, {item}) in {text}"),
            (_, true) => format!("for (_, {item}) in {text}.enumerate()"),
            (_, false) => format!("for {item} in {text}"),
        };
        after(&before, self.repeat(&head, &pattern, &ty))
    }

    /// Pops a sequence until it is empty.
    fn drain(&mut self, element: Type) -> String {
        let otherwise = Type::Collection(self.random.pick(&[Collection::Vec, Collection::VecDeque]), Box::new(element));
        let (Scrutinee { before, text, ty, .. }, pattern) =
            self.many(|ty| matches!(ty, Type::Collection(kind, _) if !kind.is_map()), otherwise);
        let pop = if matches!(ty, Type::Collection(Collection::Vec, _)) { "pop" } else { "pop_front" };
        let name = self.name();
        let head = format!("while let Some({}) = {name}.{pop}()", pattern.text);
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
