//! Writes the body of one by-value method twice: for the linear type, and by hand for the plain one.
//!
//! With no fallback, the plain type is the same text with no attribute. With one, it is what people write today: a
//! flag that `Drop` reads, and each field in an `Option`.

use crate::random::Random;

/// One piece of code, for the linear type and for the plain one.
#[derive(Default, Clone)]
pub struct Both {
    pub ours: String,
    pub plain: String,
}

impl Both {
    pub fn same(&mut self, text: &str) {
        self.add(text, text);
    }

    pub fn add(&mut self, ours: &str, plain: &str) {
        self.ours.extend([ours, "\n"]);
        self.plain.extend([plain, "\n"]);
    }
}

/// What a method may do.
#[derive(Clone, Copy)]
pub struct Rules {
    pub fields: usize,
    /// The field that is a `Vec` of other values of the type.
    pub children: Option<usize>,
    pub has_fallback: bool,
    /// A fallback that runs in place may not.
    pub may_move: bool,
    pub is_async: bool,
    /// It is the fallback, so its `self` has nothing to fall back to.
    pub is_fallback: bool,
    /// A consuming method that it may end in.
    pub delegate: Option<&'static str>,
}

pub struct Body<'a> {
    random: &'a mut Random,
    rules: Rules,
    code: Both,
    /// The fields that have not been moved.
    left: Vec<usize>,
    has_a_local: bool,
}

pub fn body(random: &mut Random, rules: Rules) -> Both {
    let mut body = Body { random, rules, code: Both::default(), left: (0..rules.fields).collect(), has_a_local: false };
    if rules.is_fallback {
        body.disarm();
    }
    let is_used_whole = body.random.one_in(2);
    body.whole(is_used_whole, 0);
    body.code
}

impl Body<'_> {
    fn disarm(&mut self) {
        if self.rules.has_fallback {
            self.code.add("", "self.armed = false;");
        }
    }

    /// How the plain type's method takes a field.
    fn taken(&self, field: usize) -> String {
        if self.rules.has_fallback { format!("self.f{field}.take().unwrap()") } else { format!("self.f{field}") }
    }

    fn take_any(&mut self) -> Option<usize> {
        (self.rules.may_move && !self.left.is_empty()).then(|| self.left.remove(self.random.below(self.left.len())))
    }

    /// Steps that do not end `self`. A type with no fallback may not be dropped whole, so `may_exit` is false for it then.
    fn filler(&mut self, may_exit: bool) {
        for _ in 0..self.random.below(4) {
            let name = self.random.below(100);
            match self.random.below(9) {
                0 => {
                    self.has_a_local = true;
                    self.code.same(&format!("let local = loud(\"l{name}\");"));
                }
                1 | 2 if may_exit => self.code.same("step()?;"),
                3 if may_exit => self.code.same("if fails() { return Err(()); }"),
                4 | 5 if may_exit && self.rules.is_async => self.code.same("pause().await;"),
                4 => self.code.same("fails();"),
                6 if !self.left.is_empty() => {
                    self.code.same(&format!("look(&self.f{});", self.left[name % self.left.len()]))
                }
                7 => self.children(),
                _ => self.code.same(&format!("event({name});")),
            }
        }
    }

    /// Ends the other values of the type: by a drop, by the fallback, or by a consumer that may fail.
    fn children(&mut self) {
        let Some(field) = self.rules.children.filter(|field| self.left.contains(field)) else { return };
        let end = ["drop", "Self::by_hand", "Self::consume"][self.random.below(3)];
        let each = |place: String| format!("std::mem::take({place}).into_iter().for_each({end});");
        self.code.add(&each(format!("&mut self.f{field}")), &each(format!("self.f{field}.as_mut().unwrap()")));
    }

    /// The rest of the method, from a point at which `self` is whole.
    fn whole(&mut self, is_used_whole: bool, depth: usize) {
        let may_exit = self.rules.has_fallback || !is_used_whole;
        self.filler(may_exit);
        if is_used_whole {
            self.put_back();
            self.code.same("self.helper();");
            self.filler(may_exit);
        }
        if depth < 2 && self.random.one_in(3) {
            return self.branches(is_used_whole, depth);
        }
        // No `Drop` can have the fields dropped before its own locals are, so neither can a fallback that runs in place.
        let may_end_first = self.rules.may_move || !self.has_a_local;
        match (self.random.below(6), self.rules.delegate.filter(|_| may_end_first)) {
            (0, Some(other)) if is_used_whole => self.code.same(&format!("self.{other}(loud(\"argument\"))")),
            (1, _) if is_used_whole => self.matched(),
            (2, _) if is_used_whole && !self.rules.has_fallback => self.closure(),
            (3 | 4, _) if is_used_whole && self.rules.may_move => self.moves(),
            _ if is_used_whole => self.destructured(),
            (0..=4, _) if self.rules.may_move => self.moves(),
            _ => {
                self.disarm();
                self.code.same("Ok(())");
            }
        }
    }

    fn branches(&mut self, is_used_whole: bool, depth: usize) {
        let left = self.left.clone();
        let [start, middle, end] = match self.random.below(3) {
            0 => ["if fails() {", "} else {", "}"],
            1 => ["match fails() { true => {", "} false => {", "} }"],
            _ => ["if fails() { return {", "}; }", ""],
        };
        self.code.same(start);
        self.whole(is_used_whole, depth + 1);
        self.left = left;
        self.code.same(middle);
        self.whole(is_used_whole, depth + 1);
        self.code.same(end);
    }

    /// Moves a field out and puts it back, with no way to fail between.
    fn put_back(&mut self) {
        if self.rules.may_move && self.random.one_in(3) {
            let field = self.random.below(self.rules.fields);
            let ours = format!("self.f{field} = std::convert::identity(self.f{field});");
            self.code.add(&ours, if self.rules.has_fallback { "" } else { &ours });
        }
    }

    /// Ends `self` by moving its fields.
    fn moves(&mut self) {
        self.disarm();
        for _ in 0..=self.random.below(2) {
            let Some(field) = self.take_any() else { break };
            let form = ["give(@);", "let moved = @;", "drop(@);", "let call = move || give(@); event(0); call();"];
            let form = form[self.random.below(if self.rules.has_fallback { 3 } else { 4 })];
            self.code.add(&form.replace('@', &format!("self.f{field}")), &form.replace('@', &self.taken(field)));
            self.filler(true);
        }
        self.result();
    }

    /// A temporary in the last expression is dropped before the parameters, and in edition 2021 after the locals.
    fn result(&mut self) {
        let tail = if self.random.one_in(2) { "Ok(())" } else { "Ok(look(&loud(\"temporary\")))" };
        self.code.same(tail);
    }

    /// A pattern for `self`, and the statements that bind the same by hand.
    fn pattern(&mut self) -> (String, String) {
        let (mut parts, mut by_hand) = (String::new(), String::new());
        for _ in 0..self.random.below(3) {
            let Some(field) = self.take_any() else { break };
            if self.random.one_in(3) {
                parts += &format!("f{field}: _, ");
            } else {
                parts += &format!("f{field}, ");
                by_hand += &format!("let f{field} = {};", self.taken(field));
            }
        }
        (format!("Self {{ {parts}.. }}"), by_hand)
    }

    /// Adds `form` with its `@` as a pattern. The plain type has `by_hand` instead, if it has a `Drop`.
    fn open(&mut self, form: &str, by_hand: &str) {
        let (pattern, bindings) = self.pattern();
        self.disarm();
        let ours = form.replace('@', &pattern);
        self.code.add(&ours, &if self.rules.has_fallback { by_hand.replace('@', &bindings) } else { ours.clone() });
    }

    fn destructured(&mut self) {
        self.open("let @ = self;", "@");
        self.filler(true);
        self.result();
    }

    fn matched(&mut self) {
        self.open("match self { @ => {", "{{ @");
        self.filler(true);
        self.code.same("}}");
        self.left.clear();
        self.filler(true);
        self.result();
    }

    fn closure(&mut self) {
        let capture = if self.random.one_in(2) { "move" } else { "" };
        self.open(&format!("let call = {capture} || {{ let @ = self; event(1); }};"), "");
        self.code.same("event(2); call(); event(3);");
        self.result();
    }
}
