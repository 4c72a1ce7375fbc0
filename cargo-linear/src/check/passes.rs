//! Checks one target of the workspace.
//!
//! rustc writes no metadata for a crate with an error, and a finding is one. So the view is compiled until
//! it passes, each time without the attributes that got an error. A clean crate takes one pass, and one with
//! findings two. An error that is no finding is the user's own if the untouched crate has one too. If not, it is
//! the tool's, and costs the function that it is in, which is counted as not checked.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::adoption::Adoption;
use super::annotate::Annotator;
use super::compiler::{Compiler, Run};
use super::edits::Part;
use super::infer::Inference;
use super::plan::Plan;
use super::record::{Finding, Outcome, Unchecked};
use super::reuse::{Group, Verdict, Verdicts};
use super::source::Function;
use super::verdict::{self, Loss, Scene};
use super::view::{File, Location, View};
use super::{blame, failures, wording};

/// After this many passes with an error of the tool's, it gives up on the crate.
const MAX_FAULTS: usize = 8;
const OUTSIDE_THE_VIEW: &str = "its file is named by an absolute path";

pub enum Ending {
    Checked(Outcome),
    /// The crate reads other files than was thought.
    Stale(Vec<PathBuf>),
    /// The crate does not compile.
    Broken(Run),
}

pub struct Passes<'a> {
    compiler: &'a Compiler<'a>,
    plan: &'a Plan,
    files: &'a [File],
    inference: &'a Inference,
    groups: &'a [Group],
    /// What gets no attribute any more.
    off: BTreeSet<Part>,
    /// Those of them that were never checked, with the reason.
    faults: BTreeMap<Part, String>,
    /// Each with the function whose check has found it, if that is known.
    findings: Vec<(Option<Part>, Finding)>,
}

impl<'a> Passes<'a> {
    pub fn new(
        compiler: &'a Compiler,
        plan: &'a Plan,
        files: &'a [File],
        inference: &'a Inference,
        groups: &'a [Group],
    ) -> Self {
        let (off, faults, findings) = Default::default();
        Self { compiler, plan, files, inference, groups, off, faults, findings }
    }

    /// `earlier` are the verdicts of the last run.
    pub fn run(mut self, adoptions: &[Adoption], earlier: &Verdicts) -> Result<Ending> {
        self.recall(earlier);
        let items: Vec<_> = self.files.iter().map(|file| &file.items).collect();
        let annotator = Annotator::new(&items, self.inference);
        let mut faulty_passes = 0;
        while !self.off.contains(&Part::Crate) {
            let view = self.write_view(&annotator, adoptions)?;
            let run = self.compiler.check(Some(&view.path_of(&self.files[0].path)))?;
            if run.is_success {
                return self.conclude(&run, &view, adoptions);
            }
            let losses: Vec<_> = run.errors().filter_map(Loss::of).collect();
            let others: Vec<_> = run.errors().filter(|error| Loss::of(error).is_none()).collect();
            if others.is_empty() && !losses.is_empty() {
                self.take_losses(&losses, &view)?;
                continue;
            }
            if faulty_passes == 0
                && let Some(ending) = self.examine_original()?
            {
                return Ok(ending);
            }
            faulty_passes += 1;
            let is_on = |part| faulty_passes < MAX_FAULTS && !self.off.contains(&part);
            for (part, reason) in blame::suspects(self.files, &others, &view, is_on) {
                self.fault(part, &reason);
            }
        }
        let run = self.compiler.check(None)?;
        if !run.is_success {
            return Ok(Ending::Broken(run));
        }
        Ok(Ending::Checked(self.outcome(&BTreeSet::new(), self.compiler.inputs()?, adoptions)?))
    }

    fn recall(&mut self, earlier: &Verdicts) {
        for Group { file, functions, bytes, key } in self.groups {
            let Some(verdict) = earlier.get(key) else { continue };
            let part = |index| Part::Function(*file, functions.start + index);
            self.off.extend((0..functions.len()).map(part));
            self.faults.extend(verdict.faults.iter().map(|(index, reason)| (part(*index), reason.clone())));
            for found in &verdict.findings {
                let range = bytes.start + found.range.start..bytes.start + found.range.end;
                self.findings.push((Some(part(0)), Finding { range, ..found.clone() }));
            }
        }
    }

    /// Leaves out a function with a finding outside its own text, which an edit could move.
    fn verdicts(&self) -> Verdicts {
        let mut found: BTreeMap<_, Vec<_>> = BTreeMap::new();
        self.findings.iter().for_each(|(part, finding)| found.entry(*part).or_default().push(finding));
        if found.contains_key(&None) || self.off.contains(&Part::Crate) {
            return Verdicts::new();
        }
        let verdict = |Group { file, functions, bytes, key }: &Group| {
            let mut verdict = Verdict::default();
            for (index, part) in functions.clone().map(|number| Part::Function(*file, number)).enumerate() {
                verdict.faults.extend(self.faults.get(&part).map(|reason| (index, reason.clone())));
                for &finding in found.get(&Some(part)).into_iter().flatten() {
                    let Range { start, end } = finding.range;
                    let is_inside = bytes.contains(&start) && canonical(&self.files[*file].path).ok()? == finding.file;
                    let range = is_inside.then(|| start - bytes.start..end - bytes.start)?;
                    verdict.findings.push(Finding { range, ..finding.clone() });
                }
            }
            Some((*key, verdict))
        };
        self.groups.iter().filter_map(verdict).collect()
    }

    fn write_view(&self, annotator: &Annotator, adoptions: &[Adoption]) -> Result<View> {
        let root = self.compiler.arguments.output("", "view");
        // A path with a drive letter cannot follow the view's root.
        let prefix = root.to_str().filter(|_| cfg!(unix));
        View::write(&root, self.files, |file| {
            let mut edits = annotator.file(file, &self.off, prefix);
            if file == 0 {
                annotator.root(self.files[0].bytes.len(), adoptions, &self.off, &mut edits);
            }
            edits
        })
    }

    /// Returns `None` if the view's error is the tool's own.
    fn examine_original(&self) -> Result<Option<Ending>> {
        let run = self.compiler.check(None)?;
        // The user's own attributes find losses here too, and those are findings like any other.
        if !run.is_success && (run.errors().next().is_none() || !run.errors().all(|error| Loss::of(error).is_some())) {
            return Ok(Some(Ending::Broken(run)));
        }
        let inputs = self.compiler.inputs()?;
        Ok((!self.has_exactly(&inputs)).then_some(Ending::Stale(inputs)))
    }

    fn has_exactly(&self, inputs: &[PathBuf]) -> bool {
        self.files.iter().map(|file| &file.path).collect::<BTreeSet<_>>() == inputs.iter().collect()
    }

    fn function(&self, part: Part) -> Option<&'a Function> {
        let Part::Function(file, index) = part else { return None };
        Some(&self.files[file].items.functions[index])
    }

    fn take_losses(&mut self, losses: &[Loss], view: &View) -> Result<()> {
        let before = self.off.clone();
        for loss in losses {
            let locations = blame::locations(loss.error, view);
            let part = blame::enclosing(self.files, &locations, |part| {
                self.function(part).is_some() && !before.contains(&part)
            });
            if let Some(location) = locations.first() {
                let finding = self.finding(loss, location, part)?;
                self.findings.extend(finding.map(|finding| (part, finding)));
            }
            self.off.extend(part);
        }
        // The span is in what a macro was given, and the function in what it expands to.
        if self.off == before {
            let in_macros = blame::all_parts(self.files)
                .filter(|(part, site)| site.in_macro.is_some() && matches!(part, Part::Function(..)));
            self.off.extend(in_macros.map(|(part, _)| part));
        }
        if self.off == before {
            self.fault(Part::Crate, &losses[0].error.message);
        }
        Ok(())
    }

    fn finding(&self, loss: &Loss, location: &Location, part: Option<Part>) -> Result<Option<Finding>> {
        let file = &self.files[location.file];
        let text = String::from_utf8_lossy(file.bytes.get(location.range.clone()).unwrap_or_default());
        let (function, first_finish) = match part {
            Some(part @ Part::Function(file, index)) => {
                (self.function(part), self.inference.bodies[&(file, index)].first)
            }
            _ => (None, None),
        };
        let scene = Scene {
            text: &text,
            function: function.map_or("", |function| &function.name),
            minds_its_slots: first_finish.is_some_and(|at| at < location.range.end)
                || function.is_some_and(|function| function.calls.contains("is_none")),
            has_failed: function.is_some_and(|function| failures::lead_to(function, location.range.start)),
        };
        let Some(culprits) = loss.culprits(&scene, &self.inference.facts, self.plan) else { return Ok(None) };
        Ok(Some(Finding {
            file: canonical(&file.path)?,
            range: location.range.clone(),
            kind: loss.kind(&scene).to_owned(),
            function: function.map(Function::path).unwrap_or_default(),
            words: wording::describe(loss, &culprits),
        }))
    }

    fn fault(&mut self, part: Part, message: &str) {
        if self.off.insert(part) {
            self.faults.insert(part, message.to_owned());
        }
    }

    fn conclude(mut self, run: &Run, view: &View, adoptions: &[Adoption]) -> Result<Ending> {
        let (mut inputs, mut viewed) = (Vec::new(), BTreeSet::new());
        for path in self.compiler.inputs()? {
            let file = view.file_at(&path);
            viewed.extend(file);
            inputs.push(file.map_or(path, |file| self.files[file].path.clone()));
        }
        // Two spellings of a path are one file in the view, so only the files themselves can be compared.
        let real = |paths: &mut dyn Iterator<Item = &PathBuf>| {
            paths.map(|path| canonical(path)).collect::<Result<BTreeSet<_>>>()
        };
        if real(&mut inputs.iter())? != real(&mut self.files.iter().map(|file| &file.path))? {
            return Ok(Ending::Stale(inputs));
        }
        for warning in run.diagnostics.iter().filter(|warning| verdict::is_unreadable(warning)) {
            let part =
                blame::enclosing(self.files, &blame::locations(warning, view), |part| self.function(part).is_some());
            self.fault(part.unwrap_or(Part::Crate), "the checker cannot read its syntax");
        }
        let inputs = self.files.iter().map(|file| file.path.clone()).collect();
        Ok(Ending::Checked(self.outcome(&viewed, inputs, adoptions)?))
    }

    /// `viewed` are the files that rustc read from the view.
    fn outcome(&self, viewed: &BTreeSet<usize>, inputs: Vec<PathBuf>, adoptions: &[Adoption]) -> Result<Outcome> {
        let findings = self.findings.iter().map(|(_, finding)| finding.clone()).collect();
        let mut outcome = Outcome { findings, verdicts: self.verdicts(), inputs, ..Outcome::default() };
        for (index, file) in self.files.iter().enumerate() {
            let path = canonical(&file.path)?;
            let checked = outcome.checked.entry(path.clone()).or_default();
            for (number, function) in file.items.functions.iter().enumerate().filter(|(_, function)| function.has_body)
            {
                let fault = self.faults.get(&Part::Function(index, number)).or(self.faults.get(&Part::Crate));
                let reason = fault.map(String::as_str).or((!viewed.contains(&index)).then_some(OUTSIDE_THE_VIEW));
                if function.is_wanted() && reason.is_none() {
                    checked.push(function.name_at);
                } else {
                    let reason = reason.filter(|_| function.is_wanted()).map(str::to_owned);
                    let (file, offset) = (path.clone(), function.name_at);
                    outcome.unchecked.push(Unchecked { file, offset, function: function.path(), reason });
                }
            }
        }
        outcome.has_adopted = !self.files[0].items.is_disabled
            && !self.off.iter().any(|part| matches!(part, Part::Adoption(_) | Part::Crate));
        for (part, message) in &self.faults {
            match *part {
                Part::Adoption(index) if adoptions[index].is_users => {
                    outcome.bad_type = Some(format!("in the type `{}`: {message}", adoptions[index].ty.path));
                }
                Part::Adoption(index) => {
                    outcome.notes.push(format!("`{}` was not checked: {message}", adoptions[index].ty.bare_path()));
                }
                Part::Definition(file, index) => {
                    let definition = &self.files[file].items.definitions[index];
                    let note = format!("values inside `{}` were not followed: {message}", definition.name);
                    outcome.notes.extend(definition.site.in_macro.is_none().then_some(note));
                }
                _ => {}
            }
        }
        Ok(outcome)
    }
}

fn canonical(path: &Path) -> Result<PathBuf> {
    fs::canonicalize(path).with_context(|| format!("could not find `{}`", path.display()))
}
