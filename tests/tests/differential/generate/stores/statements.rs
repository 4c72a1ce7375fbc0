//! Statements that empty a store, fill it, or rely on its being empty.
use super::kinds::LOOKALIKES;
use super::{Contents, Generator};
use std::ops::Range;

/// Ways to run `%`, which may fill a store, by the kind of mistake that it is to overlook them.
const REFILLS: &[(&str, &[&str])] = &[
    ("refilled by a call", &["%;", "if flip() { %; }", "let _ = (1, %);"]),
    (
        "refilled by a closure",
        &["call(|| { %; });", "{ let mut f = || { %; }; f() }", "(0..count()).for_each(|_| { %; });"],
    ),
    ("refilled in a macro", &["assert!({ %; true });", "let _ = format!(\"{}\", { %; 1 });"]),
];

/// Statements that give a store new contents through another name.
const ALIASES: &[&str] = &[
    "{ let r = &mut $; reroll(r) }",
    "{ let r = (&mut $, 1); reroll(r.0) }",
    "match $ { ref mut r => reroll(r) }",
    "{ let mut x = fresh(); std::mem::swap(&mut $, &mut x); end(x) }",
    "for r in [&mut $] { reroll(r) }",
];

impl Generator<'_> {
    pub(super) fn store_statements(&mut self, count: Range<usize>) -> String {
        let count = count.start + self.random.below(count.len());
        (0..count).filter_map(|_| self.node(Self::store_statement).flatten()).collect()
    }

    fn store_statement(&mut self) -> Option<String> {
        let store = self.random.below(self.stores.all.len());
        if self.is_being_popped(store) {
            return None;
        }
        if self.may_nest() {
            return self.deeper(|g| g.compound_over(store));
        }
        match self.random.below(12) {
            0..5 => Some(self.overwrite(store)),
            5 | 6 => Some(self.empty(store)),
            7 => Some(self.thin(store)),
            8 => Some(self.refill_store(store)),
            9 => Some(self.read(store)),
            10 => self.fail(),
            _ => Some(self.lookalike()),
        }
    }

    /// Makes the contents a free choice, unless they are.
    pub(super) fn free(&mut self, store: usize) -> String {
        let was = std::mem::replace(&mut self.stores.contents[store], Contents::Free);
        if was == Contents::Free { String::new() } else { self.about(store, &["reroll(&mut $);\n"]) }
    }

    fn empty(&mut self, store: usize) -> String {
        let asserts = self.random.one_in(6);
        let lines = if self.slip("not quite emptied") {
            self.thin(store)
        } else if asserts && let Some(condition) = self.test(store, true) {
            self.free(store)
                + &self.form(&["assert!($);\n", "assert!($, \"full\");\n", "assert!(flip() && $);\n"], &condition)
        } else {
            self.about(store, self.kind(store).empties) + "\n"
        };
        self.stores.contents[store] = Contents::Empty;
        lines
    }

    fn thin(&mut self, store: usize) -> String {
        let lines = self.free(store) + &self.about(store, self.kind(store).thins) + "\n";
        self.stores.contents[store] = Contents::Unknown;
        lines
    }

    fn read(&mut self, store: usize) -> String {
        let counts = self.stores.all[store].is_field && self.random.one_in(3);
        let forms =
            self.random.pick(&[self.kind(store).reads, &["look(&$);", "let _ = work();", "call(|| look(&$));"]]);
        if counts { format!("{}.count += 1;\n", self.stores.holder.1) } else { self.about(store, forms) + "\n" }
    }

    /// An expression that may fill the store.
    fn filling(&mut self, store: usize) -> String {
        let forms = self.random.pick(&[self.kind(store).fills, &["reroll(&mut $)", "@.restock()"]]);
        self.about(store, forms)
    }

    /// Gives every field new contents, without naming one.
    fn restock_holder(&mut self) -> String {
        let (place, receiver) = self.stores.holder;
        self.random.pick(&[format!("{receiver}.restock();\n"), format!("reroll(&mut {place});\n")])
    }

    fn refill_store(&mut self, store: usize) -> String {
        if self.random.one_in(2) && self.stores.all[store].is_field {
            let fields = self.stores.all.iter().zip(&mut self.stores.contents).filter(|(it, _)| it.is_field);
            fields.for_each(|(_, contents)| *contents = Contents::Free);
            return self.restock_holder();
        }
        self.stores.contents[store] = Contents::Unknown;
        let (filling, (_, forms)) = (self.filling(store), self.random.pick(REFILLS));
        self.random.pick(forms).replace('%', &filling) + "\n"
    }

    /// Nothing, or a mistake: a statement that refills a store which is still taken to be empty.
    fn near_miss(&mut self, store: usize) -> String {
        let (filling, (kind, forms)) = (self.filling(store), self.random.pick(REFILLS));
        let misses = [
            (true, kind, self.random.pick(forms).replace('%', &filling) + "\n"),
            (true, "refilled through another name", self.about(store, ALIASES) + "\n"),
            (self.stores.all[store].is_field, "refilled with its struct", self.restock_holder()),
        ];
        misses.into_iter().filter(|(possible, kind, _)| self.slip_if(*possible, kind)).map(|(.., line)| line).collect()
    }

    /// Statements after which the store is taken to be empty. To leave them out is the mistake `kind`.
    pub(super) fn see_empty(&mut self, store: usize, kind: &'static str) -> String {
        let seed = self.random.next();
        let mut lines = String::new();
        if self.stores.contents[store] != Contents::Empty {
            lines = self.seeded(seed, |g| if g.slip(kind) { String::new() } else { g.empty(store) });
        }
        self.stores.contents[store] = Contents::Empty;
        lines += &self.node(|g| g.random.one_in(4).then(|| g.read(store))).flatten().unwrap_or_default();
        lines + &self.near_miss(store)
    }

    pub(super) fn overwrite(&mut self, store: usize) -> String {
        let (lines, kind) = (self.see_empty(store, "overwritten"), self.kind(store));
        let (forms, contents): (&[_], _) = match self.random.below(6) {
            0 | 1 if !kind.displaces.is_empty() => (kind.displaces, Contents::Unknown),
            2 if kind.ty.starts_with("Option") => (&["$ = None;"], Contents::Empty),
            3 => (&["$ = #;"], Contents::Unknown),
            _ => (&["$ = fresh();"], Contents::Free),
        };
        let refilling = ["$ = renewed(&mut $);", "$ = { @.restock(); fresh() };", "$ = call(|| renewed(&mut $));"];
        let slips = self.slip("refilled by the right-hand side");
        self.stores.contents[store] = if slips { Contents::Free } else { contents };
        lines + &self.about(store, if slips { &refilling } else { forms }) + "\n"
    }

    /// An error exit, which drops every store that the function owns.
    fn fail(&mut self) -> Option<String> {
        let owned: Vec<_> = (0..self.stores.all.len()).filter(|&store| self.stores.all[store].is_owned).collect();
        let loses_queue = owned.iter().any(|&store| self.is_being_popped(store));
        if !self.frame.fallible || (loses_queue && !self.slip("`?` while a queue is popped")) {
            return None;
        }
        let mut lines = String::new();
        for store in owned {
            if !self.is_being_popped(store) {
                lines += &self.see_empty(store, "full at `?`");
            }
        }
        Some(lines + self.random.pick(&["work()?;\n", "ensure!(flip(), \"no\");\n"]))
    }

    /// Prepares for the function to return. Moves come last, as a struct can be borrowed only while it is whole.
    pub(super) fn let_all_go(&mut self) -> String {
        let (mut lines, mut moves) = (String::new(), String::new());
        for store in (0..self.stores.all.len()).filter(|&store| self.stores.all[store].is_owned).collect::<Vec<_>>() {
            let seed = self.random.next();
            self.seeded(seed, |g| {
                if g.random.one_in(4) || g.is_being_popped(store) {
                    moves += &g.about(store, &["end($);\n"]);
                } else {
                    lines += &g.see_empty(store, "let go");
                    moves += &g.about(store, &["", "", "", "drop($);\n"]);
                }
            });
        }
        lines + &moves
    }

    fn lookalike(&mut self) -> String {
        let (block, right, wrong) = self.random.pick(LOOKALIKES);
        format!("{{ {} }}\n", block.replace('%', if self.slip("only seems empty") { wrong } else { right }))
    }
}
