//! The right and the wrong ways to end a value.
use super::Generator;
use super::types::Type;

/// Wrong for every type.
const WRONG: &[&str] = &[
    "drop($);",
    "std::mem::forget($);",
    "let _ = $;",
    "_ = $;",
    "@;",
    "look(&@);",
    "let _kept = $;",
    "Box::leak(Box::new($));",
    "std::rc::Rc::new($);",
];

fn right(ty: &Type) -> &'static [&'static str] {
    match ty {
        Type::Tx => &[
            "@.commit();",
            "@.commit();",
            "Tx::commit($);",
            "@.step().commit();",
            "let _ = @.try_commit();",
            "let _ = format!(\"{}\", @.commit_ok());",
        ],
        Type::Upload | Type::Lease => &["@.abort();"],
        Type::Option(_) => &[
            "@.map(end);",
            "@.consume_each(end);",
            "end(@.unwrap());",
            "if let Some(x) = @ { end(x) }",
            "match @ { Some(x) => end(x), _ => {} }",
            "for x in @ { end(x) }",
            "end(@.ok_or(Fail));",
        ],
        Type::Result(_, error) if !error.is_linear() => {
            &["if let Ok(x) = @ { end(x) }", "end(@.ok());", "let _ = @.map(end);", "end(@.expect(\"ok\"));"]
        }
        Type::Result(..) => &["match @ { Ok(x) => end(x), Err(x) => end(x) }", "let _ = @.map(end).map_err(end);"],
        Type::Vec(_) | Type::Array(_) => {
            &["for x in @ { end(x) }", "@.consume_each(|x| end(x));", "@.into_iter().rev().for_each(end);"]
        }
        Type::Box(_) => &["end(*@);"],
        Type::Closure => &["let _ = $();", "let _ = call($);"],
        Type::Future => &["drive($);"],
        _ => &["end($);"],
    }
}

/// Where the mistake shows only for some contents, `vary` makes sure that those come up.
fn wrong(ty: &Type) -> &'static [&'static str] {
    match ty {
        Type::Tx => &["@.peek();", "@.exec();", "@.step();", "let _ = @.id;", "@.split().0.commit();"],
        Type::Option(_) => &["@.is_some();", "if let Some(_) = @ {}", "@.map(|_| ());", "end(@.filter(|_| flip()));"],
        Type::Result(..) => &["@.is_ok();", "match @ { Ok(_) => {} Err(_) => {} }"],
        Type::Vec(_) => &["@.len();", "@.clear();", "for _ in @ {}", "end(vary($).pop());", "for x in &@ { look(x) }"],
        Type::Array(_) => &["let [x, ..] = $; end(x);", "@.into_iter().skip(1).for_each(end);"],
        _ => WRONG,
    }
}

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
        self.form(forms, value) + "\n"
    }
}
