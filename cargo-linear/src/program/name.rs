//! Takes demangled names apart.

const STD_CRATES: &[&str] = &["core", "alloc", "std", "hashbrown"];

/// The name of a function, such as `<alloc::vec::Vec<db::Tx>>::clear`.
#[derive(Clone, Debug)]
pub struct Name(String);

impl Name {
    pub fn new(text: &str) -> Self {
        Self(text.to_owned())
    }

    pub fn demangle(symbol: &str) -> Self {
        Self(format!("{:#}", rustc_demangle::demangle(symbol)))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The `Type`, `Trait` and `rest` of `<Type as Trait>::rest`.
    fn parts(&self) -> (Option<&str>, Option<&str>, &str) {
        let close = self.0.starts_with('<').then(|| find_outside(&self.0[1..], ">")).flatten();
        let Some(close) = close else { return (None, None, &self.0) };
        let (inside, rest) = (&self.0[1..=close], self.0[close + 2..].trim_start_matches(':'));
        match find_outside(inside, " as ") {
            Some(at) => (Some(&inside[..at]), Some(&inside[at + 4..]), rest),
            None => (Some(inside), None, rest),
        }
    }

    pub fn self_type(&self) -> Option<&str> {
        self.parts().0
    }

    pub fn trait_name(&self) -> Option<&str> {
        self.parts().1
    }

    pub fn implements(&self, trait_path: &str) -> bool {
        self.trait_name().is_some_and(|name| name.starts_with(trait_path))
    }

    /// The function's own generic arguments.
    pub fn arguments(&self) -> Option<&str> {
        let rest = self.parts().2;
        rest[find_outside(rest, "::<")? + 3..].strip_suffix('>')
    }

    /// The type that this is the drop glue of.
    pub fn glue_of(&self) -> Option<&str> {
        let is_glue = ["core::ptr::drop_in_place::<", "core::ptr::drop_glue::<"];
        is_glue.iter().find_map(|prefix| self.0.strip_prefix(prefix)?.strip_suffix('>'))
    }

    pub fn is_generic(&self) -> bool {
        let (ty, _, rest) = self.parts();
        ty.is_some_and(|ty| ty.contains('<')) || rest.contains('<')
    }

    /// The path of the enclosing function, with no generic arguments: `alloc::vec::Vec::clear`.
    pub fn path(&self) -> String {
        let (ty, _, rest) = self.parts();
        let rest = without_arguments(rest);
        let rest = rest.split("::{").next().unwrap_or_default();
        match ty {
            Some(ty) if ty.starts_with('<') => format!("{}::{rest}", Self::new(ty).path()),
            Some(ty) => format!("{}::{rest}", without_arguments(ty)),
            None => rest.to_owned(),
        }
    }

    /// The last part of [`path`](Self::path).
    pub fn method(&self) -> String {
        last_segments(&self.path(), 1).to_owned()
    }

    pub fn is_std(&self) -> bool {
        let (ty, trait_name, rest) = self.parts();
        let is_path = |ty: &&str| ty.starts_with(char::is_alphabetic) && ty.contains("::");
        match ty {
            Some(ty) if ty.starts_with('<') => Self::new(ty).is_std(),
            Some(_) => ty.filter(is_path).or(trait_name).is_none_or(is_std_path),
            None => is_std_path(rest),
        }
    }

    /// As a reader would say it: `Vec::clear`, or for drop glue, `Vec<Tx>`.
    pub fn short(&self) -> String {
        match self.glue_of() {
            Some(ty) => short_type(ty),
            None => match self.parts() {
                (Some(ty), Some(_), _) if ty.contains("::{") => short_type(ty),
                (Some(ty), ..) if !ty.starts_with(char::is_alphabetic) => {
                    format!("<{}>::{}", short_type(ty), self.method())
                }
                // A function's own module is often private, so name std's top one, or the crate.
                (None, _, path) => {
                    let home = path.split("::").nth(usize::from(is_std_path(path)));
                    format!("{}::{}", home.unwrap_or_default(), self.method())
                }
                _ => last_segments(&self.path(), 2).to_owned(),
            },
        }
    }
}

pub fn is_std_path(path: &str) -> bool {
    path.split("::").next().is_some_and(|name| STD_CRATES.contains(&name))
}

/// Each character of `text`, with its index and the number of angle brackets open before it.
fn with_depth(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let mut depth = 0_usize;
    text.char_indices().map(move |(index, c)| {
        let before = depth;
        match c {
            '<' => depth += 1,
            '>' if !text[..index].ends_with('-') => depth = depth.saturating_sub(1),
            _ => {}
        }
        (index, c, before)
    })
}

/// The first `needle` that is in no angle brackets, and is not the end of an arrow.
fn find_outside(text: &str, needle: &str) -> Option<usize> {
    let outside = with_depth(text).filter(|&(.., depth)| depth == 0).map(|(index, ..)| index);
    outside.filter(|&index| !text[..index].ends_with('-')).find(|&index| text[index..].starts_with(needle))
}

/// `a::b::<T>::c<U>` without its arguments: `a::b::c`.
pub fn without_arguments(text: &str) -> String {
    let mut bare = String::new();
    for (_, c, _) in with_depth(text).filter(|&(.., depth)| depth == 0) {
        match c {
            '<' => bare.truncate(bare.trim_end_matches(':').len()),
            _ => bare.push(c),
        }
    }
    bare
}

fn last_segments(path: &str, count: usize) -> &str {
    path.rmatch_indices("::").nth(count - 1).map_or(path, |(index, _)| &path[index + 2..])
}

/// A type with no module paths. A closure keeps the name of its function.
pub fn short_type(ty: &str) -> String {
    let mut short = String::new();
    let mut pieces = ty.split("::").peekable();
    while let Some(piece) = pieces.next() {
        short.push_str(piece);
        let Some(next) = pieces.peek() else { break };
        if next.starts_with(['{', '<']) || piece.ends_with('>') {
            short.push_str("::");
        } else {
            short.truncate(short.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len());
        }
    }
    short
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_enclosing_function() {
        for (full, path) in [
            ("<alloc::vec::Vec<db::Tx>>::clear", "alloc::vec::Vec::clear"),
            ("app::run::<fn(u8) -> u8>::{closure#0}", "app::run"),
            ("<app::Pool<fn() -> u8> as app::Close<u8>>::close::<u8>", "app::Pool::close"),
            ("<<a::It<_> as core::ops::drop::Drop>::drop::Guard<u8>>::run", "a::It::drop::Guard::run"),
            ("café::données", "café::données"),
        ] {
            assert_eq!(Name::new(full).path(), path);
        }
    }

    #[test]
    fn shortens() {
        for (full, short) in [
            ("<alloc::vec::Vec<db::Tx>>::clear", "Vec::clear"),
            ("std::thread::functions::spawn::<app::main::{closure#0}, ()>", "thread::spawn"),
            ("tokio::task::spawn::spawn::<F>", "tokio::spawn"),
            ("<[db::Tx]>::fill", "<[Tx]>::fill"),
            ("core::ptr::drop_in_place::<(db::Tx, core::option::Option<é::Ü>)>", "(Tx, Option<Ü>)"),
            ("core::ptr::drop_in_place::<app::main::{closure#0}>", "main::{closure#0}"),
        ] {
            assert_eq!(Name::new(full).short(), short);
        }
    }

    #[test]
    fn tells_std_from_other_crates() {
        assert!(Name::new("<[db::Tx]>::fill").is_std());
        assert!(Name::new("<&mut db::Tx as core::fmt::Debug>::fmt").is_std());
        assert!(Name::new("core::mem::drop::<db::Tx>").is_std());
        assert!(!Name::new("<db::Tx as core::ops::drop::Drop>::drop").is_std());
        assert!(!Name::new("<[u8] as db::Ext>::run").is_std());
    }

    #[test]
    fn reads_generic_arguments() {
        assert_eq!(Name::new("core::mem::take::<a::B<c::D>>").arguments(), Some("a::B<c::D>"));
        assert!(!Name::new("<db::Tx as core::convert::From<u8>>::from").is_generic());
        assert!(Name::new("<db::Pool<u8>>::new").is_generic());
    }
}
