//! A type as a tree of names, read alike from source code and from rustc's messages.

use std::iter::Peekable;
use std::str::Chars;

use serde::{Deserialize, Serialize};

/// Deeper than this, the rest of a type is left out.
const MAX_DEPTH: usize = 32;
const REFERENCE: &str = "&";

#[derive(Serialize, Deserialize, Clone, Debug, Default, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ty {
    /// Empty for a tuple or an array, and `&` for a reference or a pointer.
    pub path: Vec<String>,
    /// Without lifetimes.
    pub arguments: Vec<Ty>,
}

impl Ty {
    /// Takes any text, and makes of it what it can.
    pub fn parse(text: &str) -> Self {
        one(list(&mut text.replace("->", " ").chars().peekable(), 0))
    }

    pub fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    /// What it points at, through any number of references.
    pub fn pointee(&self) -> &Self {
        match &self.arguments[..] {
            [target] if self.name() == REFERENCE => target.pointee(),
            _ => self,
        }
    }

    /// The arguments that it may own.
    pub fn owned(&self) -> &[Self] {
        if matches!(self.name(), REFERENCE | "fn" | "PhantomData" | "NonNull") { &[] } else { &self.arguments }
    }

    /// Whether `test` holds for this type or one that it may own.
    pub fn owns(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.owned().iter().any(|argument| argument.owns(test))
    }

    /// This type, with `arguments` in place of `parameters`.
    pub fn with(&self, parameters: &[String], arguments: &[Self]) -> Self {
        let given = parameters.iter().zip(arguments).find(|(parameter, _)| self.path == [(*parameter).clone()]);
        given.map(|(_, argument)| argument.clone()).unwrap_or_else(|| Self {
            path: self.path.clone(),
            arguments: self.arguments.iter().map(|own| own.with(parameters, arguments)).collect(),
        })
    }
}

fn one(mut types: Vec<Ty>) -> Ty {
    if types.len() == 1 { types.remove(0) } else { Ty { path: Vec::new(), arguments: types } }
}

/// Reads types with commas between them, up to a closing bracket.
fn list(text: &mut Peekable<Chars>, depth: usize) -> Vec<Ty> {
    let (mut types, mut parts, mut is_borrowed, mut continues) = (Vec::new(), Vec::<Ty>::new(), false, false);
    loop {
        match text.next().filter(|_| depth < MAX_DEPTH) {
            end @ (None | Some(',' | '>' | ')' | ']' | '}')) => {
                if !parts.is_empty() {
                    let ty = one(std::mem::take(&mut parts));
                    types.push(if is_borrowed { Ty { path: vec![REFERENCE.into()], arguments: vec![ty] } } else { ty });
                }
                if end != Some(',') {
                    return types;
                }
                is_borrowed = false;
            }
            Some('&' | '*') => is_borrowed = true,
            Some('\'') => while text.next_if(is_word).is_some() {},
            Some(':') => continues = text.next_if_eq(&':').is_some(),
            // A closure or an async block, with its place in the source.
            Some('{') => while text.next().is_some_and(|next| next != '}') {},
            Some(open @ ('<' | '(' | '[')) => match (list(text, depth + 1), parts.last_mut()) {
                (arguments, Some(last)) if open != '[' => last.arguments.extend(arguments),
                (arguments, _) => parts.push(Ty { path: Vec::new(), arguments }),
            },
            Some(first) if is_word(&first) => {
                let word: String = [first].into_iter().chain(std::iter::from_fn(|| text.next_if(is_word))).collect();
                match (std::mem::take(&mut continues), parts.last_mut()) {
                    _ if matches!(word.as_str(), "mut" | "const" | "dyn" | "impl") => {}
                    (true, Some(last)) => last.path.push(word),
                    _ => parts.push(Ty { path: vec![word], arguments: Vec::new() }),
                }
            }
            Some(_) => {}
        }
    }
}

fn is_word(c: &char) -> bool {
    c.is_alphanumeric() || *c == '_'
}

#[cfg(test)]
mod tests {
    use super::Ty;

    #[test]
    fn reads_source_and_messages_alike() {
        let ty = Ty::parse("zstd::Encoder<'_, &mut Vec<u8>>");
        assert_eq!(ty, Ty::parse(":: zstd :: Encoder < 'static , & 'a mut Vec < u8 > >"));
        assert_eq!((ty.name(), ty.arguments.len(), ty.arguments[0].pointee().name()), ("Encoder", 1, "Vec"));
    }

    #[test]
    fn owns_nothing_behind_a_reference() {
        let owns = |text| Ty::parse(text).owns(&|ty| ty.name() == "Tx");
        assert!(owns("Option<(u8, [Tx; 2])>") && owns("(&u8, Tx)") && owns("Map<IntoIter<Tx>, {closure@a.rs:1:2}>"));
        assert!(!owns("Vec<&mut Tx>") && !owns("*const Tx") && !owns("PhantomData<Tx>") && !owns("fn(Tx)"));
    }

    #[test]
    fn survives_any_text() {
        assert!(!Ty::parse(&"A<".repeat(100_000)).owns(&|ty| ty.name() == "B"));
        assert_eq!(Ty::parse(">>{"), Ty::default());
    }
}
