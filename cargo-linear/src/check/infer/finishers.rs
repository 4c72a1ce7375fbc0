//! Finds the functions that finish a value which they only borrow, and the calls that rely on them.

use std::collections::{BTreeMap, HashMap};

use super::facts::{Facts, Finish, Helper};
use super::hint::{FunctionId, Hint, HintKind};
use super::uses::{self, Use};
use crate::check::source::{Function, Items};

#[derive(Default)]
pub struct Finishing {
    pub hints: Vec<Hint>,
    /// Where the function first finishes something that it was lent.
    pub first: Option<usize>,
}

struct Search<'a> {
    files: &'a [&'a Items],
    facts: &'a mut Facts,
    by_name: HashMap<&'a str, Vec<&'a Function>>,
}

/// Adds the crate's helpers to `facts`, and returns what each function finishes.
pub fn find(files: &[&Items], facts: &mut Facts) -> BTreeMap<FunctionId, Finishing> {
    let mut search = Search { files, facts, by_name: HashMap::new() };
    let mut callers: HashMap<&str, Vec<FunctionId>> = HashMap::new();
    for (file, items) in files.iter().enumerate() {
        for (index, function) in items.functions.iter().enumerate() {
            search.by_name.entry(&function.name).or_default().push(function);
            function.calls.iter().for_each(|name| callers.entry(name).or_default().push((file, index)));
        }
    }
    // Only a function that calls one of these names is parsed.
    let mut pending: Vec<_> = search.facts.methods.keys().chain(search.facts.helpers.keys()).cloned().collect();
    let mut parsed: BTreeMap<FunctionId, Vec<Use>> = BTreeMap::new();
    while let Some(name) = pending.pop() {
        for &id in callers.get(name.as_str()).into_iter().flatten() {
            let function = &files[id.0].functions[id.1];
            if search.learn(id, parsed.entry(id).or_insert_with(|| uses::of(function))) {
                pending.push(function.name.clone());
            }
        }
    }
    parsed.into_iter().map(|(id, uses)| (id, search.finishing(id, &uses))).collect()
}

impl Search<'_> {
    /// Records what a function does to its parameters, and says whether any of it is news.
    fn learn(&mut self, id: FunctionId, uses: &[Use]) -> bool {
        let function = &self.files[id.0].functions[id.1];
        let mut is_news = false;
        for usage in uses {
            let (Some(parameter), Some((finish, is_whole))) = (usage.origin.parameter, self.effect(id, usage)) else {
                continue;
            };
            let (home, has_receiver) = (function.home().to_owned(), function.receiver().is_some());
            // An impl of `Write` that flushes as it goes says nothing of other types' methods of that name.
            let is_telling = self.facts.holders.contains_key(&home) && !function.name.starts_with("write");
            if has_receiver && parameter == 0 && is_telling {
                is_news |= self.facts.add_method(&function.name, finish);
            }
            let helper = Helper { home, has_receiver, parameter, finish, is_whole: is_whole && !usage.origin.is_part };
            is_news |= self.facts.helpers.entry(function.name.clone()).or_default().insert(helper);
        }
        is_news
    }

    /// How the call finishes its operand, and whether that is the operand itself and no part of it.
    fn effect(&self, id: FunctionId, usage: &Use) -> Option<(Finish, bool)> {
        if !usage.origin.is_wrapper {
            return self.direct_effect(id, usage);
        }
        // A wrapper's type is not known, so any method of this name that flushes will do.
        let mut namesakes = self.facts.helpers.get(&usage.callee).into_iter().flatten();
        let flushes = namesakes.any(|helper| helper.parameter == 0 && helper.finish == Finish::LastUse);
        let is_flush = usage.callee == "flush" || flushes && !usage.callee.starts_with("write");
        (is_flush && is_receiver(usage)).then_some((Finish::LastUse, false))
    }

    fn direct_effect(&self, id: FunctionId, usage: &Use) -> Option<(Finish, bool)> {
        if is_receiver(usage)
            && let Some(&finish) = self.facts.methods.get(&usage.callee)
        {
            return Some((finish, true));
        }
        let items = self.files[id.0];
        let own = items.functions[id.1].home();
        let imported = items.imports.get(&usage.callee).and_then(|path| path.iter().nth_back(1));
        let named = usage.qualifier.as_ref().or(imported).map(String::as_str);
        let named = named.filter(|name| !["Self", "self"].contains(name)).unwrap_or(own);
        // Where the call's path leads to a function of this crate, no other of that name counts.
        let mut namesakes = self.by_name.get(usage.callee.as_str()).into_iter().flatten();
        let is_resolved = !usage.is_method_call && namesakes.any(|function| function.home() == named);
        let helpers = self.facts.helpers.get(&usage.callee)?.iter().filter(|helper| {
            helper.parameter == usage.position
                && if usage.is_method_call {
                    helper.has_receiver && usage.position > 0
                } else {
                    !is_resolved || helper.home == named
                }
        });
        helpers.map(|helper| (helper.finish, helper.is_whole)).max()
    }

    fn finishing(&self, id: FunctionId, uses: &[Use]) -> Finishing {
        let hint = |usage: &Use| {
            let borrow = usage.origin.borrow.as_ref()?;
            match (self.effect(id, usage)?, &usage.place) {
                ((Finish::ForGood, true), Some(place)) if borrow.start < place.start && borrow.end == place.end => {
                    Some(HintKind::Finished.at(place))
                }
                _ => Some(HintKind::Lent.at(borrow)),
            }
        };
        let lent = uses.iter().filter(|usage| usage.origin.parameter.is_some() && self.effect(id, usage).is_some());
        Finishing { hints: uses.iter().filter_map(hint).collect(), first: lent.map(|usage| usage.at).min() }
    }
}

/// Whether the operand is the `self` of `x.method()` or of `Trait::method(x)`.
fn is_receiver(usage: &Use) -> bool {
    let is_type = |name: &String| name.starts_with(char::is_uppercase);
    usage.position == 0 && (usage.is_method_call || usage.qualifier.as_ref().is_some_and(is_type))
}
