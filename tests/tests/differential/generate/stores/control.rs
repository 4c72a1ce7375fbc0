//! Branches and loops, and what they show about a store.
use super::{Contents, Generator, Round};

impl Generator<'_> {
    pub(super) fn compound_over(&mut self, store: usize) -> Option<String> {
        let may_loop = self.stores.round.is_none();
        match self.random.below(10) {
            0 => {
                let now = self.stores.contents[store];
                Some(self.fork(store, "if flip() {\n% else {\n%\n", [now, now]))
            }
            1 if may_loop => {
                let head = self.random.pick(&["while flip() {\nturn();\n", "for _ in 0..count() {\nturn();\n"]);
                Some(self.rounds(head, None).0)
            }
            2 | 3 if may_loop && self.kind(store).queue.is_some() => self.pop_all(store),
            4..7 if self.kind(store).patterns.is_some() => self.match_store(store),
            _ => self.guard_store(store),
        }
    }

    /// A condition whose being `outcome` shows the store to be empty.
    pub(super) fn test(&mut self, store: usize, outcome: bool) -> Option<String> {
        let kind = self.kind(store);
        let methods = if outcome { kind.if_empty } else { kind.unless_empty };
        let mut forms: Vec<_> = methods.iter().map(ToString::to_string).collect();
        if let Some((empty, full)) = kind.patterns {
            let (plain, negated) = if outcome { (empty, full) } else { (full, empty) };
            forms.extend([format!("matches!($, {plain})"), format!("!matches!(&$, {negated})")]);
        }
        let form = (!forms.is_empty()).then(|| self.random.pick(&forms))?;
        Some(self.about(store, &[&form]))
    }

    fn guard_store(&mut self, store: usize) -> Option<String> {
        let outcome = self.random.one_in(2);
        let is_reversed = self.slip("guard is reversed");
        let condition = self.test(store, outcome != is_reversed)?;
        let mut lines = self.free(store);
        let (tight, loose) = if outcome { ("&&", "||") } else { ("||", "&&") };
        let mut condition = match (self.slip("guard is too loose"), self.random.below(6)) {
            (true, _) => format!("{condition} {loose} flip()"),
            (_, 0) => format!("{condition} {tight} flip()"),
            (_, 1) => format!("flip() {tight} {condition}"),
            _ => condition,
        };
        let refill = self.about(store, &["reroll(&mut $);"]);
        if self.slip("refilled in the condition") {
            condition = format!("({condition}) {tight} {{ {refill} flip() }}");
        }
        if self.slip("guard is stale") {
            lines += &format!("let was = {condition};\n{refill}\n");
            condition = "was".into();
        }
        let shown = if outcome { [Contents::Empty, Contents::Unknown] } else { [Contents::Unknown, Contents::Empty] };
        Some(lines + &self.fork(store, &format!("if {condition} {{\n% else {{\n%\n"), shown))
    }

    fn match_store(&mut self, store: usize) -> Option<String> {
        let (empty, full) = self.kind(store).patterns?;
        let lines = self.free(store);
        let mut forms = vec![
            ("match ? {\n! => {\n%\n_ => {\n%\n}\n", [Contents::Empty, Contents::Unknown]),
            ("match ? {\n~ => {\n%\n_ => {\n%\n}\n", [Contents::Unknown, Contents::Empty]),
            ("match ? {\n! if flip() => {\n%\n_ => {\n%\n}\n", [Contents::Empty, Contents::Unknown]),
            ("if let ! = ? {\n% else {\n%\n", [Contents::Empty, Contents::Unknown]),
            ("if let ~ = ? {\n% else {\n%\n", [Contents::Unknown, Contents::Empty]),
        ];
        if empty == "None" {
            forms.push(("if let Some(x) = @.take() {\nx.commit();\n% else {\n%\n", [Contents::Empty; 2]));
            forms.push(("if let Some(x) = &mut $ {\nx.exec();\n% else {\n%\n", [Contents::Unknown, Contents::Empty]));
        }
        if self.slip("a guarded arm lets a full one by") {
            let shown = [Contents::Unknown, Contents::Empty];
            forms = vec![
                ("match ? {\n~ if flip() => {\n%\n_ => {\n%\n}\n", shown),
                ("if let ~ = ? && flip() {\n% else {\n%\n", shown),
            ];
        }
        let (form, shown) = self.random.pick(&forms);
        let form =
            form.replace('?', self.random.pick(&["$", "@", "&$", "&mut $"])).replace('!', empty).replace('~', full);
        let form = self.about(store, &[&form]);
        Some(lines + &self.fork(store, &form, shown))
    }

    /// Puts a block's statements and closing brace for each `%` of `form`. Each starts with `store` as `shown`.
    fn fork(&mut self, store: usize, form: &str, shown: [Contents; 2]) -> String {
        let (before, leaving) = (self.stores.contents.clone(), self.random.below(5));
        let mut text = form.to_owned();
        let mut joined: Option<Vec<_>> = None;
        for (way, contents) in shown.into_iter().enumerate() {
            self.stores.contents.clone_from(&before);
            self.stores.contents[store] = contents;
            let mut block = String::new();
            if contents == Contents::Empty {
                block += &self.node(|g| g.random.one_in(2).then(|| g.overwrite(store))).flatten().unwrap_or_default();
            }
            block += &self.store_statements(0..2);
            if let Some(jump) = self.node(|g| (way == leaving).then(|| g.leave())).flatten() {
                block += &jump;
            } else {
                let now = &self.stores.contents;
                let meet = |(a, b): (&Contents, &Contents)| if a == b { *a } else { Contents::Unknown };
                joined = Some(joined.as_ref().unwrap_or(now).iter().zip(now).map(meet).collect());
            }
            text = text.replacen('%', &(block + "}"), 1);
        }
        self.stores.contents = joined.expect("only one way leaves");
        text
    }

    fn leave(&mut self) -> String {
        match (self.random.below(6), &mut self.stores.round) {
            (0, _) => "panic!();\n".into(),
            (1 | 2, Some(_)) => self.end_round() + "continue;\n",
            (3 | 4, Some(round)) => {
                round.has_break = true;
                self.end_round() + "break;\n"
            }
            _ => self.let_all_go() + if self.frame.fallible { "return Ok(());\n" } else { "return;\n" },
        }
    }

    fn end_round(&mut self) -> String {
        let wanted = self.stores.round.as_ref().expect("a loop is open").contents.clone();
        let empty = (0..wanted.len()).filter(|&store| wanted[store] == Contents::Empty);
        empty.map(|store| self.see_empty(store, "refilled for the next round")).collect()
    }

    /// A loop that starts with `head`, and whether it has a `break`.
    fn rounds(&mut self, head: &str, queue: Option<usize>) -> (String, bool) {
        let mut lines = String::new();
        for store in 0..self.stores.all.len() {
            let seed = self.random.next();
            if self.random.one_in(2) && queue != Some(store) {
                lines += &self.seeded(seed, |g| g.see_empty(store, "full before a loop"));
            } else {
                self.stores.contents[store] = Contents::Unknown;
            }
        }
        if let Some(queue) = queue {
            lines += &self.about(queue, &["reroll(&mut $);\n"]);
        }
        self.stores.round = Some(Round { contents: self.stores.contents.clone(), queue, has_break: false });
        lines += &(head.to_owned() + &self.store_statements(1..3) + &self.end_round() + "}\n");
        let round = self.stores.round.take().expect("a loop is open");
        self.stores.contents = round.contents;
        (lines, round.has_break)
    }

    fn pop_all(&mut self, store: usize) -> Option<String> {
        let (pop, put_back) = self.kind(store).queue?;
        let ending =
            self.random.pick(&["x.commit();".into(), format!("if flip() {{ {put_back} }} else {{ x.commit() }}")]);
        let head = self.about(store, &[&format!("while let Some(x) = {pop} {{\nturn();\n{ending}\n")]);
        let (lines, has_break) = self.rounds(&head, Some(store));
        if self.slip_if(has_break, "a queue is left by `break`") || !has_break {
            self.stores.contents[store] = Contents::Empty;
        }
        Some(lines)
    }
}
