//! Closures and async blocks that are not `move`, so that their branches decide whether they own a capture.
use super::Generator;
use super::types::{Collection, Type};

/// Each `#` is a branch.
const SHAPES: &[&str] = &[
    "if flip() { # } else { # }",
    "if flip() { # } else if flip() { # } else { # }",
    "if flip() { if flip() { # } else { # } } else { # }",
    "if let Ok(_) = number() { # } else { # }",
    "match count() { 0 => #, 1 if flip() => { #; } _ => # }",
];

impl Generator<'_> {
    /// The binding of a capture, and a closure or a future that consumes it.
    pub fn borrowing(&mut self, kind: &Type) -> (String, String) {
        let (ty, consumers) = self.capture_type();
        let (name, value) = (self.name(), self.simple_value(&ty));
        let mut pieces = self.random.pick(SHAPES).split('#');
        let survivor = self.random.below(pieces.clone().count() - 1);
        let mut body = String::from_iter(pieces.next());
        for (index, piece) in pieces.enumerate() {
            let diverges = self.node(|g| g.random.one_in(2)).unwrap_or(false) && index != survivor;
            let forms = match diverges {
                true => &["fatal()", "fatal()", "{ look(&$); fatal() }", "panic!()"],
                false if self.slip("capture is only borrowed") => &["look(&$)", "()", "{ test(&$); }"][..],
                false => consumers,
            };
            body += &(self.form(forms, &name) + piece);
        }
        let forms: &[_] = match kind {
            Type::Closure => &["|| $", "|| {\n$\n}", "|| {\n$;\n}"],
            _ if self.slip("capture is live at `.await`") => &["async {\npause().await;\n$\n}"],
            // It suspends, so that whatever awaits it can be cancelled there.
            _ => &["async {\n$;\npause().await;\n}"],
        };
        (format!("let {name} = {value};\n"), self.form(forms, &body))
    }

    /// A type, and the method calls that consume it.
    fn capture_type(&mut self) -> (Type, &'static [&'static str]) {
        match self.random.below(7) {
            0 => (self.random.pick(&[Type::Upload, Type::Lease]), &["$.abort()"]),
            1 => (Type::Option(Box::new(Type::Tx)), &["$.consume_each(end)", "$.unwrap().commit()"]),
            2 => (Type::Collection(Collection::Vec, Box::new(Type::Tx)), &["$.into_iter().for_each(end)"]),
            3 => (Type::Box(Box::new(Type::Tx)), &["$.commit()"]),
            _ => (Type::Tx, &["$.commit()", "$.commit()", "$.commit_with(1)", "$.step().commit()", "end($)"]),
        }
    }
}
