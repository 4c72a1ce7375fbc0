//! Works out what a crate's attributes would have said.

mod facts;
mod finishers;
mod flushes;
mod hint;
mod sinks;
mod uses;

use std::collections::{BTreeMap, HashMap, HashSet};

use self::facts::Holder;
pub use self::facts::{Culprit, Facts, Finish};
use self::finishers::Finishing;
pub use self::hint::{FunctionId, HintKind};
use self::sinks::Sinks;
use super::source::{Block, Definition, Exit, Function, Items, Passing, Ty};
use crate::settings::AdoptedType;

/// Macros of other crates that return an error. The checker knows them, but not inside another macro.
const EXITING: &[&str] = &["try", "bail", "ensure"];
/// The key in [`Facts::traits`] of the methods that every type has.
const EVERY_TYPE: &str = "";

pub type Methods = BTreeMap<String, Finish>;

pub struct Inference {
    /// This crate's, and those of all that it depends on.
    pub facts: Facts,
    /// For each impl, by its file and index, the methods that consume or finish its type.
    pub methods: BTreeMap<(usize, usize), Methods>,
    pub bodies: BTreeMap<FunctionId, Finishing>,
}

/// `facts` are those of the crate's dependencies, and its adopted types.
pub fn infer(files: &[&Items], mut facts: Facts) -> Inference {
    find_holders(files, &mut facts);
    name_finishers(files, &mut facts);
    find_exits(files, &mut facts);
    let tidy = flushes::tidy_types(files, |name| facts.holders.contains_key(name));
    facts.tidy.extend(tidy);
    let mut bodies = finishers::find(files, &mut facts);
    let sinks = Sinks::of(files, &facts);
    for (file, items) in files.iter().enumerate() {
        for (index, function) in items.functions.iter().enumerate() {
            let hints = &mut bodies.entry((file, index)).or_default().hints;
            hints.extend(sinks.calls_in(function, items).into_iter().chain(flushes::settled(function)));
            hints.sort();
            hints.dedup();
        }
    }
    let methods = find_methods(files, &mut facts);
    Inference { facts, methods, bodies }
}

/// Only the types of a crate outside the workspace.
pub fn declarations(files: &[&Items], mut facts: Facts) -> Facts {
    find_holders(files, &mut facts);
    name_finishers(files, &mut facts);
    facts
}

impl Inference {
    /// The methods of blanket impls, which any type may have.
    pub fn common_methods(&self) -> Methods {
        self.facts.traits.get(EVERY_TYPE).cloned().unwrap_or_default()
    }
}

/// `ty` with its imported names spelled out.
pub fn qualified(ty: &Ty, items: &Items) -> Ty {
    let arguments = ty.arguments.iter().map(|argument| qualified(argument, items)).collect();
    Ty { path: items.spell_out(&ty.path), arguments }
}

/// A type whose fields name nothing that may be linear gets no attribute, and so costs rustc nothing.
fn find_holders(files: &[&Items], facts: &mut Facts) {
    let mut all = Vec::new();
    let mut users: HashMap<String, Vec<usize>> = HashMap::new();
    for items in files {
        // A manifest may name a type of this very crate, and then has the last word on it.
        let is_adopted = |definition: &&Definition| {
            facts.adopted.iter().any(|ty| ty.name() == definition.name && ty.crate_name() == definition.site.scope[0])
        };
        for definition in items.definitions.iter().filter(|definition| !is_adopted(definition)) {
            let fields: Vec<_> = definition.fields.iter().map(|field| qualified(field, items)).collect();
            let mut types: Vec<_> = fields.iter().collect();
            while let Some(ty) = types.pop() {
                users.entry(ty.name().to_owned()).or_default().push(all.len());
                types.extend(ty.owned());
            }
            all.push((definition, fields));
        }
    }
    let mut pending: Vec<_> = (0..all.len()).collect();
    while let Some(index) = pending.pop() {
        let (definition, fields) = &all[index];
        let is_concrete = definition.is_linear || fields.iter().any(|field| facts.may_be_linear(field));
        let is_parameter = |ty: &Ty| ty.path.first().is_some_and(|first| definition.parameters.contains(first));
        if is_concrete || fields.iter().any(|field| field.owns(&is_parameter)) {
            let (parameters, is_linear) = (definition.parameters.clone(), definition.is_linear);
            let holder = Holder { parameters, fields: fields.clone(), is_linear, is_concrete };
            if facts.holders.entry(definition.name.clone()).or_default().insert(holder) && is_concrete {
                pending.extend(users.get(&definition.name).into_iter().flatten());
            }
        }
    }
}

/// Each method, with its file's index and its impl or trait.
fn methods<'a>(files: &[&'a Items]) -> impl Iterator<Item = (usize, usize, &'a Block, &'a Function)> {
    files.iter().enumerate().flat_map(|(file, &items)| {
        let methods = items.functions.iter().filter(|function| function.receiver().is_some());
        methods.filter_map(move |function| function.block.map(|index| (file, index, &items.blocks[index], function)))
    })
}

/// The names from which the search for helpers starts.
fn name_finishers(files: &[&Items], facts: &mut Facts) {
    let declared = files.iter().flat_map(|items| &items.definitions);
    let declared = declared.flat_map(|ty| ty.finishers.iter().map(String::as_str));
    // All that consume but `flush` take `self`, and what a value was taken out of is done with it for good.
    let finish = |name| if name == "flush" { Finish::LastUse } else { Finish::ForGood };
    let listed = facts.adopted.iter().flat_map(AdoptedType::methods).chain(declared);
    let mut names: Vec<_> = listed.map(|name| (name.to_owned(), finish(name))).collect();
    for (file, _, block, function) in methods(files) {
        let is_linear = |ty| facts.may_be_linear(&qualified(ty, files[file]));
        if function.receiver() == Some(Passing::ByValue) && block.self_type.as_ref().is_some_and(is_linear) {
            // `into_iter` hands the duty on, and every collection has it.
            names.extend((function.name != "into_iter").then(|| (function.name.clone(), Finish::ForGood)));
        }
    }
    for (name, finish) in names {
        facts.add_method(&name, finish);
    }
}

fn find_exits(files: &[&Items], facts: &mut Facts) {
    let failures = files.iter().flat_map(|items| &items.macros).filter(|defined| defined.is_failure);
    facts.failures.extend(failures.map(|defined| defined.name.clone()));
    let mut has_news = true;
    while std::mem::take(&mut has_news) {
        for defined in files.iter().flat_map(|items| &items.macros) {
            let exit_of = |name: &String| {
                facts.macros.get(name).copied().or(EXITING.contains(&name.as_str()).then_some(Exit::Error))
            };
            let exit = defined.macro_calls.iter().map(exit_of).fold(defined.exit, Option::max);
            if let Some(exit) = exit.filter(|exit| facts.macros.get(&defined.name) < Some(exit)) {
                facts.macros.insert(defined.name.clone(), exit);
                has_news = true;
            }
        }
    }
}

fn find_methods(files: &[&Items], facts: &mut Facts) -> BTreeMap<(usize, usize), Methods> {
    let mut found: BTreeMap<_, Methods> = BTreeMap::new();
    let marked = files.iter().flat_map(|items| &items.definitions).filter(|definition| definition.is_marked);
    let marked: HashSet<_> = marked.map(|definition| (&definition.site.scope, definition.name.as_str())).collect();
    // rustc would not choose between two records of one method.
    let records_itself = |block: &Block| {
        let name = block.self_type.as_ref().map(Ty::name);
        block.may_record && name.is_some_and(|name| block.is_marked || marked.contains(&(&block.site.scope, name)))
    };
    for (file, index, block, function) in methods(files).filter(|(.., function)| !function.name.starts_with('$')) {
        let helpers = facts.helpers.get(&function.name).into_iter().flatten();
        let own = helpers.filter(|helper| helper.parameter == 0 && function.home() == helper.home);
        let is_by_value = function.receiver() == Some(Passing::ByValue);
        let finish = if is_by_value { Some(Finish::LastUse) } else { own.map(|helper| helper.finish).max() };
        let Some(finish) = finish.filter(|_| !is_by_value || !records_itself(block)) else { continue };
        let all = match (&block.self_type, &block.trait_name) {
            (None, Some(name)) => facts.traits.entry(name.clone()).or_default(),
            _ => found.entry((file, index)).or_default(),
        };
        all.insert(function.name.clone(), finish);
    }
    for (file, items) in files.iter().enumerate() {
        for (index, block) in items.blocks.iter().enumerate().filter(|(_, block)| block.self_type.is_some()) {
            let mut all =
                block.trait_name.as_ref().and_then(|name| facts.traits.get(name)).cloned().unwrap_or_default();
            all.extend(found.remove(&(file, index)).unwrap_or_default());
            if block.is_blanket {
                // Which types have the trait is not known, so a name of std's would excuse too much.
                all.retain(|name, _| !name.starts_with("write"));
                facts.traits.entry(EVERY_TYPE.to_owned()).or_default().extend(all);
            } else if !all.is_empty() {
                found.insert((file, index), all);
            }
        }
    }
    found
}
