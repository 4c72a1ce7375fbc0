//! What has a body of its own: the function, closures and async blocks.
use super::Generator;
use super::joins::{Join, Kind};
use super::patterns::Pattern;
use super::places::Place;
use super::types::{Exit, Type};

#[derive(Clone, Default)]
pub struct Frame {
    pub places: Vec<Place>,
    /// Outermost first. The first is the end of the body.
    pub joins: Vec<Join>,
    /// It returns an `Out`.
    pub fallible: bool,
    pub asynchronous: bool,
}

impl Frame {
    /// What the body returns, to give `value`.
    pub fn success(&self, value: &str) -> String {
        match value {
            "" if self.fallible => "Ok(())".into(),
            _ if self.fallible => format!("Ok({value})"),
            _ => value.into(),
        }
    }

    fn arrow(&self, yields: &Type) -> String {
        match yields {
            _ if self.fallible => format!(" -> Out<{yields}>"),
            Type::Unit => String::new(),
            _ => format!(" -> {yields}"),
        }
    }
}

impl Generator<'_> {
    /// The function, and a call of it.
    pub fn function(&mut self) -> (String, String) {
        let fallible = self.node(|g| g.random.one_in(2)).unwrap_or(false);
        let asynchronous = self.node(|g| g.random.one_in(4)).unwrap_or(false);
        let yields = self.node(|g| g.random.one_in(4).then(|| g.linear_type())).flatten().unwrap_or(Type::Unit);
        let mut all = Pattern::unbound("");
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for _ in 0..self.random.below(3) {
            self.node(|g| {
                let (ty, attribute) = if g.random.one_in(8) { g.foreign() } else { (g.linear_type(), String::new()) };
                let pattern = g.pattern(&ty);
                parameters.push(format!("{attribute}{}: {ty}", pattern.text));
                arguments.push(ty.fresh());
                all.bindings.extend(pattern.bindings);
            });
        }
        let frame = Frame { fallible, asynchronous, ..Frame::default() };
        let signature = format!("fn case({}){}", parameters.join(", "), frame.arrow(&yields));
        let body = self.body(frame, &all, &yields, |g| g.statements(2..6));
        let call = format!("case({})", arguments.join(", "));
        if asynchronous {
            (format!("async {signature} {body}"), format!("drive({call}).map(Returned::accept)"))
        } else {
            (format!("{signature} {body}"), format!("{call}.accept()"))
        }
    }

    fn body(&mut self, frame: Frame, bound: &Pattern, yields: &Type, write: fn(&mut Self) -> String) -> String {
        let outer = std::mem::replace(&mut self.frame, frame);
        let end = Join { kind: Kind::Return, label: String::new(), yields: yields.clone(), base: 0, state: None };
        self.frame.joins.push(end);
        self.bind(bound);
        let lines = write(self);
        let (settled, value) = self.arrive_with_value(0);
        let value = self.frame.success(&value);
        self.frame = outer;
        format!("{{\n{lines}{settled}{value}\n}}")
    }

    /// Moves up to two places into a new frame. If a mistake leaves one only borrowed, it must not be
    /// assigned while the closure lasts, so its variable is hidden.
    fn capture(&mut self) -> Frame {
        let mut frame = Frame::default();
        for _ in 0..2 {
            let chosen = self.node(|g| g.choose(|g, index| g.is_whole(index) && g.may_capture(index)));
            if let Some(index) = chosen.flatten() {
                frame.places.extend_from_slice(&self.frame.places[self.extent(index)]);
                let variable = self.take(index);
                self.hide(&variable);
            }
        }
        frame
    }

    fn may_capture(&self, index: usize) -> bool {
        let Join { base, state, .. } = self.innermost();
        let local = index >= *base;
        self.place(index).level == 0 && (local || (state.is_none() && self.place(index).ty.has_name()))
    }

    fn closure(&mut self, mut frame: Frame, yields: &Type, fallible: bool) -> String {
        frame.fallible = fallible;
        let head = format!("{}||{}", self.random.pick(&["", "move "]), frame.arrow(yields));
        format!("{head} {}", self.body(frame, &Pattern::unbound(""), yields, |g| g.statements(0..3)))
    }

    /// A closure that is called where it stands.
    pub fn called_closure(&mut self, yields: &Type) -> String {
        self.open(Kind::Branches, "", yields);
        let frame = self.capture();
        let base = self.frame.joins.pop().map_or(0, |join| join.base);
        self.frame.places.truncate(base);
        let closure = self.closure(frame, yields, false);
        self.form(&["($)()", "call($)"], &closure)
    }

    /// Binds a closure or a future, to be run later.
    pub fn deferred(&mut self) -> String {
        let (name, mistakes) = (self.name(), self.mistakes.len());
        let mut before = String::new();
        let (ty, value) = match self.random.below(8) {
            0 => {
                let ty = self.linear_type();
                (Type::Future, format!("deliver({})", self.simple_value(&ty)))
            }
            1 => {
                let frame = Frame { asynchronous: true, ..self.capture() };
                // It ends by suspending, so that whatever awaits it can be cancelled there.
                let write = |g: &mut Self| g.statements(0..3) + &g.arrive(0, Exit::Cancel) + "pause().await;\n";
                let body = self.body(frame, &Pattern::unbound(""), &Type::Unit, write);
                (Type::Future, self.form(&["async $", "async move $"], &body))
            }
            2..5 => {
                let ty = self.random.pick(&[Type::Closure, Type::Future]);
                let (binding, value) = self.borrowing(&ty);
                before = binding;
                (ty, value)
            }
            _ => {
                let (frame, fallible) = (self.capture(), self.random.one_in(3));
                (Type::Closure, self.closure(frame, &Type::Unit, fallible))
            }
        };
        // A second mistake could keep the first from ever running.
        self.careful |= self.mistakes.len() > mistakes;
        self.declare(&name, &ty, true);
        format!("{before}let mut {name} = {value};\n")
    }

    /// Hands each element of a container to a closure.
    pub fn for_each(&mut self) -> String {
        let element = self.element_type();
        let (kind, inner) = (self.collection(), Box::new(element.clone()));
        let (container, forms) = match self.random.below(4) {
            0 | 1 => (Type::Option(inner), ["@.map(#);\n", "@.consume_each(#);\n"]),
            2 if !kind.is_map() => {
                (Type::Collection(kind, inner), ["@.into_iter().for_each(#);\n", "@.consume_each(#);\n"])
            }
            _ => (Type::Iterator(kind, inner), ["@.for_each(#);\n", "@.map(#).count();\n"]),
        };
        let form = self.random.pick(&forms);
        let (value, pattern) = (self.value(&container), self.pattern(&element));
        let body = self.body(Frame::default(), &pattern, &Type::Unit, |g| g.statements(0..2));
        let (call, end) = form.split_once('#').expect("the form has a place for the closure");
        format!("{}|{}| {body}{end}", self.form(&[call], &value), pattern.text)
    }
}
