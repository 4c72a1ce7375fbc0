//! Statements that end a value, or fail to.
use super::Generator;
use super::forms::{HIDING, WRONG, lossy, right, wrong};
use super::types::{Exit, Type};

impl Generator<'_> {
    /// A statement that consumes a place.
    pub fn consume(&mut self, index: usize) -> String {
        let (ty, place) = (self.place(index).ty.clone(), self.take(index));
        if self.slip("not consumed") {
            return String::new();
        }
        let ending = self.ending(&place, &ty);
        let (on, off) = self.cfg();
        // An attribute can stand before a call, but not before an assignment.
        let call = ending.matches(';').count() == 1 && !ending.starts_with('_');
        match (self.slip("consumer may be skipped"), self.node(|g| g.random.below(12)), &ty) {
            (true, Some(0..3), _) if call => format!("{off}\n{ending}"),
            (true, Some(0..5), _) => format!("{off}\n{{\n{ending}}};\n"),
            (true, ..) => format!("if flip() {{\n{ending}}}\n"),
            (_, Some(0), _) if call => format!("{on}\n{ending}"),
            // An arm that binds nothing leaves the place as it was.
            (_, Some(1..4), Type::Option(_)) => {
                format!("match {place} {{\nSome(x) if flip() => end(x),\n_ => {{\n{ending}}}\n}}\n")
            }
            (_, Some(1..4), Type::Result(..)) => {
                format!("if let Ok(x) = {place} {{\nend(x)\n}} else {{\nend({place})\n}}\n")
            }
            _ => ending,
        }
    }

    /// An attribute that keeps what follows, and one that removes it.
    pub fn cfg(&mut self) -> (&'static str, &'static str) {
        self.random
            .pick(&[("#[cfg(all())]", "#[cfg(any())]"), ("#[cfg(debug_assertions)]", "#[cfg(not(debug_assertions))]")])
    }

    /// A statement that consumes the value of an expression.
    pub fn ending(&mut self, value: &str, ty: &Type) -> String {
        let plain = if ty.has_name() { &["end($);"] } else { &right(ty)[..1] };
        let forms = self.node(|g| if g.random.one_in(4) { plain } else { right(ty) }).unwrap_or(plain);
        let wrong = self.random.pick(&[WRONG, wrong(ty)]);
        let forms = if self.slip("wrong ending") { wrong } else { forms };
        let forms = if self.slip_if(!lossy(ty).is_empty(), "lossy method") { lossy(ty) } else { forms };
        // The rules refuse this even around a value that may be dropped.
        let forms = if self.slip_if(!ty.may_drop(Exit::Plain), "hidden") { HIDING } else { forms };
        self.form(forms, value) + "\n"
    }
}
