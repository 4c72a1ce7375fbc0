//! Turns what has been worked out into text to insert: attributes, hints, and aliases for adopted types.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::ops::Range;

use super::adoption::Adoption;
use super::edits::{Edits, Part};
use super::infer::{self, Finish, HintKind, Inference, Methods};
use super::source::{Block, Definition, DefinitionKind, Exit, Function, Items};
use crate::settings::AdoptedType;

const LINEAR: &str = "::linear_core::linear";
const HINTS: &str = "::linear_core::__hints";
/// The method of `bundled/hints.rs` that stands for a helper's call of a finisher.
const FINISHED: &str = "__linear_finished";
/// The one that stands for the flush which a new writer does not need.
const EMPTY: &str = "__linear_empty";
/// With a number, the name of each module that adopts a type.
pub const ADOPTER: &str = "__linear_";

pub struct Annotator<'a> {
    files: &'a [&'a Items],
    inference: &'a Inference,
    /// For each type's name, the impls that may be its.
    impls: HashMap<&'a str, Vec<(usize, usize)>>,
    /// For each type's name, where it is defined.
    definitions: HashMap<&'a str, Vec<&'a Definition>>,
}

impl<'a> Annotator<'a> {
    pub fn new(files: &'a [&'a Items], inference: &'a Inference) -> Self {
        let mut annotator = Self { files, inference, impls: HashMap::new(), definitions: HashMap::new() };
        for (file, items) in files.iter().enumerate() {
            for (index, block) in items.blocks.iter().enumerate() {
                let Some(ty) = block.self_type.as_ref().filter(|_| !block.is_blanket) else { continue };
                annotator.impls.entry(ty.name()).or_default().push((file, index));
            }
            for definition in items.definitions.iter().filter(|ty| ty.kind == DefinitionKind::StructOrEnum) {
                annotator.definitions.entry(&definition.name).or_default().push(definition);
            }
        }
        annotator
    }

    /// The edits of one file, but for the parts that are `off`. `view` is the root of the view, as text.
    pub fn file(&self, file: usize, off: &BTreeSet<Part>, view: Option<&str>) -> Edits {
        let (items, mut edits) = (self.files[file], Edits::default());
        let is_on = |part: &Part| !off.contains(part);
        for (index, definition) in items.definitions.iter().enumerate() {
            let part = Part::Definition(file, index);
            if is_on(&part)
                && let Some(options) = self.options_of(definition)
            {
                edits.before(&definition.site.range, part, format!("#[{LINEAR}({options})] "));
            }
        }
        let mut checks_its_methods = vec![false; items.blocks.len()];
        for (index, block) in items.blocks.iter().enumerate() {
            let part = Part::Block(file, index);
            if !is_on(&part) {
                continue;
            }
            let mut text = self.alias_for(file, index).unwrap_or_default();
            if !block.is_marked && !block.site.is_skipped && (block.is_transformed || self.is_guard(block)) {
                checks_its_methods[index] = true;
                text += &format!("#[{LINEAR}(check)] ");
            }
            edits.before(&block.site.range, part, text);
        }
        for (index, function) in items.functions.iter().enumerate().filter(|(_, function)| function.is_wanted()) {
            let part = Part::Function(file, index);
            let is_covered = function.is_covered || function.block.is_some_and(|block| checks_its_methods[block]);
            if is_on(&part) {
                self.function(function, (file, index), is_covered, &mut edits);
            } else if is_covered && !off.contains(&Part::Skip(file, index)) {
                edits.before(&function.site.range, Part::Skip(file, index), format!("#[{LINEAR}(skip)] "));
            }
        }
        if let Some(view) = view.filter(|_| is_on(&Part::Paths(file))) {
            let quoted = format!("{view:?}");
            for argument in &items.absolute_includes {
                edits.around(argument, Part::Paths(file), format!("concat!({quoted}, "), ")".to_owned());
            }
            for string in &items.absolute_modules {
                let inside = string.start + 1..string.end;
                edits.before(&inside, Part::Paths(file), quoted[1..quoted.len() - 1].to_owned());
            }
        }
        edits
    }

    fn function(&self, function: &Function, id: infer::FunctionId, is_covered: bool, edits: &mut Edits) {
        let part = Part::Function(id.0, id.1);
        let mut exits = BTreeSet::new();
        for call in &function.macro_calls {
            match self.inference.facts.macros.get(&call.name) {
                Some(Exit::Error) => _ = exits.insert(format!("r#{}", call.name.trim_start_matches("r#"))),
                // `exits` would call this an error, which most linear types allow.
                Some(Exit::Return) => hidden_return(&call.range, call.statement_end, part, edits),
                None if self.inference.facts.failures.contains(&call.name) => {
                    edits.around(&call.range, part, format!("Err({HINTS}::error_of("), "))".into());
                }
                None => {}
            }
        }
        if !exits.is_empty() {
            edits.before(
                &function.site.range,
                part,
                format!("#[{LINEAR}(exits({}))] ", Vec::from_iter(exits).join(", ")),
            );
        } else if !is_covered {
            edits.before(&function.site.range, part, format!("#[{LINEAR}] "));
        }
        for hint in self.inference.bodies.get(&id).into_iter().flat_map(|body| &body.hints) {
            let (open, close) = match &hint.kind {
                HintKind::Lent => ("::linear_core::__lent!(".into(), ")".into()),
                HintKind::Finished => (format!("(*{{ use {HINTS}::Finished as _; "), format!(".{FINISHED}() }})")),
                HintKind::Empty(name) => {
                    (String::new(), format!("{{ use {HINTS}::Finished as _; {name}.{EMPTY}(); }}"))
                }
                // Braces move a value out of its place, but would end an expression's temporaries early.
                HintKind::Dropped { is_place: true } => ("&mut {".into(), "}".into()),
                HintKind::Dropped { is_place: false } => ("&mut (".into(), ")".into()),
            };
            edits.around(&(hint.start..hint.end), part, open, close);
        }
    }

    /// The impls of a type. One beside another type of the same name is that type's.
    fn impls_of(&self, definition: &Definition) -> impl Iterator<Item = ((usize, usize), &Block)> {
        let namesakes = self.definitions.get(definition.name.as_str()).into_iter().flatten();
        let all = self.impls.get(definition.name.as_str()).into_iter().flatten();
        all.map(|&(file, index)| ((file, index), &self.files[file].blocks[index])).filter(move |(_, block)| {
            block.site.scope == definition.site.scope || namesakes.clone().all(|ty| ty.site.scope != block.site.scope)
        })
    }

    fn is_guard(&self, block: &Block) -> bool {
        let name = block.self_type.as_ref().map_or("", |ty| ty.name());
        let is_marked = self.definitions.get(name).into_iter().flatten().any(|ty| ty.is_marked);
        is_drop(block) && !is_marked && self.inference.facts.holders.contains_key(name)
    }

    fn options_of(&self, definition: &Definition) -> Option<String> {
        if definition.kind != DefinitionKind::StructOrEnum {
            return (definition.kind == DefinitionKind::Alias && definition.is_linear)
                .then(|| records(&self.inference.common_methods()));
        }
        let has_drop = self.impls_of(definition).any(|(_, block)| is_drop(block));
        if !definition.is_marked && (has_drop || !self.inference.facts.may_hold(definition)) {
            return None;
        }
        let mut methods = self.inference.common_methods();
        let own = self.impls_of(definition).filter_map(|(id, _)| self.inference.methods.get(&id));
        methods.extend(own.flat_map(Methods::clone));
        Some(format!("{}{}", if definition.is_marked { "" } else { "inherit, " }, records(&methods)))
    }

    /// Records the methods of an impl whose type is not defined in this crate.
    fn alias_for(&self, file: usize, index: usize) -> Option<String> {
        let (block, methods) = (&self.files[file].blocks[index], self.inference.methods.get(&(file, index))?);
        let (ty, facts) = (infer::qualified(block.self_type.as_ref()?, self.files[file]), &self.inference.facts);
        let is_relevant = facts.may_be_linear(&ty) || facts.holders.contains_key(ty.name());
        (is_relevant && !self.definitions.contains_key(ty.name())).then(|| {
            // An alias that only records can excuse no more than a last use.
            let methods = Vec::from_iter(methods.keys().cloned()).join(", ");
            format!("const _: () = {{ #[{LINEAR}(__consumed_by({methods}))] type __Named {}; }}; ", block.as_alias)
        })
    }

    /// Adds to the end of the crate's root, which is `length` bytes long.
    pub fn root(&self, length: usize, adoptions: &[Adoption], off: &BTreeSet<Part>, edits: &mut Edits) {
        let end = length..length;
        // Edition 2015 needs the declaration.
        if !self.files[0].extern_crates.contains("linear_core") {
            edits.before(&end, Part::Crate, "\nextern crate linear_core;\n".to_owned());
        }
        for (index, adoption) in
            adoptions.iter().enumerate().filter(|(index, _)| !off.contains(&Part::Adoption(*index)))
        {
            let text = format!("\nmod {ADOPTER}{index} {{ {} }}", self.adopt(adoption));
            edits.before(&end, Part::Adoption(index), text);
        }
    }

    fn adopt(&self, Adoption { ty, extern_name, made_by, .. }: &Adoption) -> String {
        // rustc sees a dependency's impls only once something has named it.
        if let Some(dependency) = made_by {
            return format!("extern crate {dependency};");
        }
        let mut text = String::new();
        for name in ["std", "core"].into_iter().filter(|name| mentions(ty, name) && *name != ty.crate_name()) {
            let _ = write!(text, "extern crate {name}; ");
        }
        let _ = write!(text, "extern crate {extern_name} as {}; ", ty.crate_name());
        for path in &ty.traits {
            let _ = write!(text, "use self::{path} as _; ");
        }
        let lists = [
            ("consumed_by", &ty.consumed_by),
            ("finished_by", &ty.finished_by),
            ("allow", &ty.allow),
            ("inherit", &ty.inherit),
        ];
        let options = lists.iter().filter(|(_, names)| !names.is_empty());
        let options: String = options.map(|(option, names)| format!("{option}({}), ", names.join(", "))).collect();
        let generics = ty.generics().unwrap_or_default();
        let (declared, arguments, _) = generics.split_for_impl();
        let (declared, arguments) = (quote::quote!(#declared), quote::quote!(#arguments));
        let mut methods = self.inference.common_methods();
        methods.extend(ty.is_buffer().then(|| (EMPTY.to_owned(), Finish::LastUse)));
        let records = records(&methods);
        format!("{text}#[{LINEAR}({options}{records})] type Adopted {declared} = {} {arguments};", ty.bare_path())
    }
}

fn mentions(ty: &AdoptedType, crate_name: &str) -> bool {
    ty.traits.iter().chain([&ty.path]).any(|text| text.contains(&format!("{crate_name}::")))
}

fn is_drop(block: &Block) -> bool {
    block.self_type.is_some() && block.trait_name.as_deref() == Some("Drop")
}

/// The options that record `methods` for a type, and do not make it linear.
fn records(methods: &Methods) -> String {
    let list = |wanted| methods.iter().filter(move |(_, finish)| **finish == wanted).map(|(name, _)| name.as_str());
    let finishers: Vec<_> = list(Finish::ForGood).chain([FINISHED]).collect();
    let consumers: Vec<_> =
        list(Finish::LastUse).chain(["into", "try_into"]).collect::<BTreeSet<_>>().into_iter().collect();
    format!("__consumed_by({}), __finished_by({})", consumers.join(", "), finishers.join(", "))
}

/// Shows the checker the `return` in a macro. It comes after the call, which may consume what it is given.
fn hidden_return(call: &Range<usize>, statement_end: Option<usize>, part: Part, edits: &mut Edits) {
    let exit = format!("if {HINTS}::maybe() {{ return {HINTS}::any(); }};");
    match statement_end {
        // Such a macro may declare variables, so it stays a statement.
        Some(end) => edits.around(&(call.start..end), part, String::new(), exit),
        None => edits.around(call, part, "(match ".into(), format!(" {{ __value => {{ {exit} __value }} }})")),
    }
}
