//! Tells which functions an edit cannot have touched, so that they keep the last run's verdict.
//!
//! Checking a function costs about as much again as compiling it, and a finding costs a whole pass. But a
//! verdict depends on types alone, and no body changes the types in another. So a function's key covers:
//! - its own text, and the hints for it;
//! - the signature of each function whose name it has;
//! - the crate's skeleton, which is all but the functions, and the signatures that the skeleton names;
//! - what has been worked out, and the context: the compiler's flags, and the interface of each dependency.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::files::hash;
use super::infer::Inference;
use super::record::Finding;
use super::source::Function;
use super::view::File;

/// What was found in one [`Group`]. Each offset and index counts from the group's start.
#[derive(Serialize, Deserialize, Default)]
pub struct Verdict {
    pub findings: Vec<Finding>,
    /// The functions that could not be checked, and why.
    pub faults: Vec<(usize, String)>,
}

/// By the key of their group.
pub type Verdicts = BTreeMap<u64, Verdict>;

/// A function, and those inside it.
pub struct Group {
    pub file: usize,
    pub functions: Range<usize>,
    pub bytes: Range<usize>,
    pub key: u64,
}

pub struct Keys {
    pub groups: Vec<Group>,
    /// Covers all that the crates which depend on this one can see of it.
    pub interface: u64,
}

pub fn keys(files: &[File], inference: &Inference, context: u64) -> Keys {
    let mut skeleton = Skeleton::default();
    let mut groups = Vec::new();
    let mut signatures: HashMap<&[u8], u64> = HashMap::new();
    for (index, file) in files.iter().enumerate() {
        for mut group in skeleton.add(index, file) {
            let function = &file.items.functions[group.functions.start];
            let end = function.body.as_ref().map_or(group.bytes.end, |body| body.span().byte_range().start);
            let all = signatures.entry(function.name.trim_start_matches("r#").as_bytes()).or_default();
            *all = hash(&(*all, group.key, &file.bytes[group.bytes.start..end]));
            let bodies = group.functions.clone().map(|number| &inference.bodies[&(index, number)]);
            for hint in bodies.flat_map(|body| &body.hints) {
                group.key = hash(&(group.key, hint.start - group.bytes.start, hint.end - hint.start, &hint.kind));
            }
            groups.push(group);
        }
    }
    // A sum does not depend on the order of a hash map.
    let sum = |names: &mut dyn Iterator<Item = &[u8]>| {
        names.filter_map(|name| signatures.get(name)).fold(0_u64, |sum, one| sum.wrapping_add(*one))
    };
    let shared = hash(&(context, &inference.facts, skeleton.text.finish(), sum(&mut skeleton.words.into_iter())));
    for group in &mut groups {
        let text = &files[group.file].bytes[group.bytes.clone()];
        group.key = hash(&(group.key, shared, text, sum(&mut words(text))));
    }
    Keys { groups, interface: hash(&(shared, sum(&mut signatures.keys().copied()))) }
}

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric() && *byte != b'_').filter(|word| !word.is_empty())
}

/// Whether the body may matter to other functions: a macro can do anything with it, and an impl holds everywhere.
fn reaches_out(function: &Function, file: &File) -> bool {
    let body = function.body.as_ref().map_or(&[][..], |body| &file.bytes[body.span().byte_range()]);
    function.site.in_macro.is_some() || words(body).any(|word| word == b"impl" || word == b"macro_export")
}

#[derive(Default)]
struct Skeleton<'a> {
    text: DefaultHasher,
    words: HashSet<&'a [u8]>,
}

impl<'a> Skeleton<'a> {
    /// Returns the file's groups, each with its place in the skeleton as its key.
    fn add(&mut self, index: usize, file: &'a File) -> Vec<Group> {
        file.path.hash(&mut self.text);
        let (mut groups, mut done) = (Vec::<Group>::new(), 0);
        for (number, function) in file.items.functions.iter().enumerate() {
            let bytes = function.site.range.clone();
            if let Some(outer) = groups.last_mut().filter(|outer| bytes.start < outer.bytes.end) {
                outer.functions.end = number + 1;
                continue;
            }
            self.add_text(file, done..bytes.start);
            done = if reaches_out(function, file) { bytes.start } else { bytes.end };
            groups.push(Group { file: index, functions: number..number + 1, bytes, key: self.text.finish() });
        }
        self.add_text(file, done..file.bytes.len());
        groups
    }

    /// Leaves out blank lines, lines of comment, and the items that a `cfg` has switched off.
    fn add_text(&mut self, file: &'a File, Range { mut start, end }: Range<usize>) {
        let disabled = &file.items.disabled[file.items.disabled.partition_point(|gap| gap.start < start)..];
        for gap in disabled.iter().take_while(|gap| gap.end <= end).cloned().chain(std::iter::once(end..end)) {
            let lines = file.bytes[start..gap.start].split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
            for line in lines.filter(|line| !line.is_empty() && !is_comment(line)) {
                line.hash(&mut self.text);
                self.words.extend(words(line));
            }
            start = gap.end;
        }
    }
}

/// A line that starts as a comment may yet end a block comment or a string, and go on as code.
fn is_comment(line: &[u8]) -> bool {
    line.starts_with(b"//") && !line.windows(2).any(|pair| matches!(pair, b"*/" | b"\";" | b"\"#"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::infer::{self, Facts};
    use crate::check::source::{Cfg, scan};

    const SOURCE: &str =
        "struct S;\nfn a() -> u8 { 1 }\nfn b() { a(); }\nfn c() {}\n#[cfg(test)] mod tests { fn t() {} }";

    /// The functions that lose their key by an edit, and whether the interface does.
    fn touched(from: &str, to: &str) -> (String, bool) {
        let [(before, old), (after, new)] = [SOURCE.to_owned(), SOURCE.replace(from, to)].map(|text| {
            let items = scan(&text, vec!["app".to_owned()], &Cfg::default()).unwrap();
            let inference = infer::infer(&[&items], Facts::default());
            let files = [File { path: "lib.rs".into(), bytes: text.into(), items }];
            let Keys { groups, interface } = keys(&files, &inference, 0);
            let name = |group: &Group| files[0].items.functions[group.functions.start].name.clone();
            (groups.iter().map(|group| (name(group), group.key)).collect::<Vec<_>>(), interface)
        });
        (after.into_iter().filter(|key| !before.contains(key)).map(|(name, _)| name).collect(), old != new)
    }

    #[test]
    fn an_edit_touches_no_more_than_it_must() {
        assert_eq!(touched("struct", "// A comment.\n\nstruct"), (String::new(), false));
        assert_eq!(touched("fn t() {}", "fn t() { c() }"), (String::new(), false));
        assert_eq!(touched("{ 1 }", "{ 2 }"), ("a".into(), false));
        assert_eq!(touched("u8", "i8"), ("ab".into(), true));
        assert_eq!(touched("fn c", "fn d() {}\nfn c"), ("d".into(), true));
        assert_eq!(touched("S;", "S(u8);"), ("abc".into(), true));
        assert_eq!(touched("{ 1 }", "{ impl S {} 1 }"), ("abc".into(), true));
    }
}
