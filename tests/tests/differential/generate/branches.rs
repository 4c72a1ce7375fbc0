//! `if`, `match` and blocks, as statements or with a value.
use super::Generator;
use super::joins::Kind;
use super::patterns::{Pattern, Scrutinee, adopting};
use super::types::{Exit, Type};

/// `expression`, after the statement that it needs.
pub fn after(before: &str, expression: String) -> String {
    if before.is_empty() { expression } else { format!("{{\n{before}{expression}\n}}") }
}

impl Generator<'_> {
    /// An expression with blocks in it. Some path always comes out of its end.
    pub fn compound(&mut self, yields: &Type) -> String {
        self.deeper(|g| match g.random.below(16) {
            0..3 => g.if_else(yields),
            3 | 4 => g.if_let(yields),
            5..8 => g.match_value(yields),
            8 => g.match_number(yields),
            9 => g.plain_block(yields),
            10 => g.labelled_block(yields),
            11 => g.called_closure(yields),
            12..15 if *yields == Type::Unit => g.conditional_loop(),
            _ => g.endless_loop(yields),
        })
    }

    /// One block for each pattern. All start from the same state, and one at least reaches the end.
    fn arms(&mut self, patterns: &[Pattern], yields: &Type) -> Vec<String> {
        let start = self.state();
        self.open(Kind::Branches, "", yields);
        let (survivor, first) = (self.random.below(patterns.len()), self.random.below(patterns.len()));
        let mut blocks = vec![String::new(); patterns.len()];
        for index in (first..patterns.len()).chain(0..first) {
            self.restore(&start);
            self.bind(&patterns[index]);
            blocks[index] = format!("{{\n{}\n}}", self.block(index != survivor));
        }
        self.close();
        blocks
    }

    /// `finish` has the last word on the `else` block.
    fn two_ways(&mut self, condition: &str, pattern: Pattern, yields: &Type, finish: fn(&str) -> String) -> String {
        let blocks = self.arms(&[pattern, Pattern::unbound("_")], yields);
        let otherwise = if blocks[1] == "{\n\n}" { String::new() } else { format!(" else {}", finish(&blocks[1])) };
        format!("if {condition} {}{otherwise}", blocks[0])
    }

    fn if_else(&mut self, yields: &Type) -> String {
        let condition = self.condition();
        if !self.random.one_in(5) {
            return self.two_ways(&condition, Pattern::unbound("_"), yields, str::to_owned);
        }
        let blocks = self.arms(&vec![Pattern::unbound("_"); 3], yields);
        format!("if {condition} {} else if flip() {} else {}", blocks[0], blocks[1], blocks[2])
    }

    fn if_let(&mut self, yields: &Type) -> String {
        let (before, chain, pattern) = self.let_chain();
        after(&before, self.two_ways(&chain, pattern, yields, adopting))
    }

    /// A statement to run first, a condition with `let` in it, and what that binds.
    fn let_chain(&mut self) -> (String, String, Pattern) {
        let start = self.state();
        let (scrutinee, mut pattern) = self.refutable();
        let mut chain = format!("let {} = {}", pattern.text, scrutinee.watched());
        let moves = self.state() != start;
        if self.random.one_in(3) && (!moves || self.slip("let chain stops early")) {
            chain = self.form(&["flip() && $", "let Ok(_) = number() && $"], &chain);
        }
        if self.random.one_in(3) && matches!(pattern.bindings[..], [(_, Type::Tx)]) {
            chain += &format!(" && {}.commit_ok()", pattern.bindings.remove(0).0);
        }
        if self.random.one_in(2) && (pattern.bindings.is_empty() || self.slip("let chain stops late")) {
            let next = self.variant("Some", &Type::Tx, 0).remove(0);
            chain += &format!(" && let {} = fresh::<Option<Tx>>()", next.text);
            pattern.bindings.extend(next.bindings);
        }
        (scrutinee.before, chain, pattern)
    }

    fn match_value(&mut self, yields: &Type) -> String {
        let element = Box::new(self.element_type());
        let otherwise = match self.random.below(7) {
            0 | 1 => Type::Option(element),
            2 => Type::Result(element, Box::new(Type::Tx)),
            3 => Type::Tuple(Box::new(Type::Option(element)), Box::new(self.element_type())),
            4 => Type::Either(element.clone(), element),
            5 => Type::Pair(Box::new(Type::Option(element.clone())), Box::new(Type::Option(element))),
            _ => self.linear_type(),
        };
        let Scrutinee { before, text, ty, .. } =
            self.scrutinee(|ty| !ty.variants().is_empty() || matches!(ty, Type::Tuple(..) | Type::Pair(..)), otherwise);
        let mut patterns = Vec::new();
        let cases = self.cases(&ty, 2);
        for case in self.alternatives(cases) {
            let guard = self.node(|g| g.random.one_in(4).then(|| g.guard(&case, &ty))).flatten();
            let skipped = self.slip_if(guard.is_some(), "guard falls to a wildcard");
            patterns.extend(guard.map(|guard| Pattern { text: format!("{} if {guard}", case.text), ..case.clone() }));
            patterns.push(if skipped { Pattern::unbound("_") } else { case });
        }
        // Arms after a wildcard could not be reached.
        patterns.truncate(patterns.iter().position(|it| it.text == "_").map_or(patterns.len(), |last| last + 1));
        if let Some(last) = patterns.last_mut().filter(|last| self.random.one_in(2) && last.bindings.is_empty()) {
            last.text = "_".into();
        }
        after(&before, self.match_on(&text, &patterns, yields))
    }

    fn guard(&mut self, case: &Pattern, matched: &Type) -> String {
        match (self.random.below(3), case.bindings.first()) {
            (0, Some((name, _))) => format!("test(&{name})"),
            (1, Some(_)) if self.holding(matched, |g| g.may_interrupt(Exit::Error)) => "test(&number()?)".into(),
            _ => "flip()".into(),
        }
    }

    fn match_number(&mut self, yields: &Type) -> String {
        let patterns = self.random.pick(&[["0", "1", "_"], ["0 | 1 if flip()", "1..", "_"]]);
        self.match_on("count()", &patterns.map(Pattern::unbound), yields)
    }

    fn match_on(&mut self, scrutinee: &str, patterns: &[Pattern], yields: &Type) -> String {
        let mut arms = String::new();
        for (pattern, block) in patterns.iter().zip(self.arms(patterns, yields)) {
            let configured =
                ["#[cfg(all())]\n", "#[cfg(any())]\n_ => {}\n", "#[cfg(not(debug_assertions))]\n_ => {}\n"];
            arms += self.node(|g| configured.get(g.random.below(24)).copied()).flatten().unwrap_or("");
            // A lone expression goes without braces.
            let lone = block[2..block.len() - 2].trim_end();
            let bare = self.random.one_in(2) && !lone.is_empty() && !lone.contains(['\n', ';', '#']);
            arms += &format!("{} => {},\n", pattern.text, if bare { lone } else { &block });
        }
        format!("match {scrutinee} {{\n{arms}}}")
    }

    pub fn plain_block(&mut self, yields: &Type) -> String {
        self.arms(&[Pattern::unbound("_")], yields).remove(0)
    }

    fn labelled_block(&mut self, yields: &Type) -> String {
        let label = format!("'{}", self.name());
        let join = self.open(Kind::LabelledBlock, &label, yields);
        let body = self.statements(0..2) + &self.maybe_break(join) + &self.block(true);
        self.close();
        format!("{label}: {{\n{body}\n}}")
    }

    /// `if flip() { break }`
    pub fn maybe_break(&mut self, join: usize) -> String {
        let start = self.state();
        let jump = self.jump_to(join);
        self.restore(&start);
        format!("if flip() {{\n{jump}\n}}\n")
    }
}
