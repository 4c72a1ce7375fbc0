//! Patterns, and the expressions that they are matched against.
use super::copies::counted_only;
use super::types::Type;
use super::{Generator, operand};

#[derive(Clone)]
pub struct Pattern {
    pub text: String,
    pub bindings: Vec<(String, Type)>,
}

impl Pattern {
    pub fn unbound(text: &str) -> Self {
        Self { text: text.into(), bindings: Vec::new() }
    }

    /// `self | other`, if they bind the same types. The names are those of `self`.
    fn or(&self, other: &Self) -> Option<Self> {
        if !self.bindings.iter().map(|(_, ty)| ty).eq(other.bindings.iter().map(|(_, ty)| ty)) {
            return None;
        }
        let mut pieces = other.text.split("mut ");
        let mut text = format!("{} | {}", self.text, pieces.next()?);
        for (piece, (name, _)) in pieces.zip(&self.bindings) {
            text += &format!("mut {name}{}", piece.trim_start_matches(char::is_alphanumeric));
        }
        Some(Self { text, bindings: self.bindings.clone() })
    }
}

/// What `match`, `if let` or `for` looks at.
pub struct Scrutinee {
    /// A statement to run first, which makes the contents of a place a free choice.
    pub before: String,
    pub text: String,
    pub ty: Type,
    pub is_temporary: bool,
}

impl Scrutinee {
    /// The text, for a `let` whose `else` block is [`adopting`].
    pub fn watched(&self) -> String {
        if self.is_temporary { counted_only("watch(") + &self.text + &counted_only(").1") } else { self.text.clone() }
    }
}

/// An `else` block, which in the run holds what its `let` has left in a temporary.
pub fn adopting(block: &str) -> String {
    block.replacen('\n', &format!("\n{}", counted_only("let _left = adopt();\n")), 1)
}

impl Generator<'_> {
    pub fn bind(&mut self, pattern: &Pattern) {
        let seed = self.random.next();
        self.seeded(seed, |g| pattern.bindings.iter().for_each(|(name, ty)| g.declare(name, ty, true)));
    }

    /// A pattern that always matches.
    pub fn pattern(&mut self, ty: &Type) -> Pattern {
        let seed = self.random.next();
        self.seeded(seed, |g| g.cases(ty, 0).remove(0))
    }

    /// Patterns of which just one matches any value. They tell variants apart, up to `splits` deep.
    pub fn cases(&mut self, ty: &Type, splits: usize) -> Vec<Pattern> {
        if !ty.is_linear() || self.slip("wildcard") {
            return vec![Pattern::unbound("_")];
        }
        let opened = self.node(|g| match ty {
            Type::Tuple(a, b) => g.product(a, b, splits, ["($, #)", "($, ..)", "(.., #)"]),
            Type::Array(a) => g.product(a, a, splits, ["[$, #]", "[$, ..]", "[.., #]"]),
            Type::Pair(a, b) => {
                let forms = ["Pair { left: $, right: #, .. }", "Pair { left: $, .. }", "Pair { right: #, .. }"];
                g.product(a, b, splits, forms)
            }
            _ if splits > 0 => {
                ty.variants().iter().flat_map(|(name, held)| g.variant(name, held, splits - 1)).collect()
            }
            Type::Result(a, b) | Type::Either(a, b) if a == b && g.random.one_in(2) => vec![g.either_variant(ty)],
            _ => Vec::new(),
        });
        opened.filter(|cases| !cases.is_empty()).unwrap_or_else(|| {
            let name = self.name();
            vec![Pattern { text: format!("mut {name}"), bindings: vec![(name, ty.clone())] }]
        })
    }

    pub fn variant(&mut self, name: &str, held: &Type, splits: usize) -> Vec<Pattern> {
        if *held == Type::Unit {
            return vec![Pattern::unbound(name)];
        }
        let wrap = |inner: Pattern| Pattern { text: format!("{name}({})", inner.text), ..inner };
        self.cases(held, splits).into_iter().map(wrap).collect()
    }

    /// One pattern for two variants that hold the same type.
    fn either_variant(&mut self, ty: &Type) -> Pattern {
        let variants = ty.variants();
        let inner = self.pattern(&variants[0].1);
        Pattern { text: format!("({0}({2}) | {1}({2}))", variants[0].0, variants[1].0, inner.text), ..inner }
    }

    /// Joins some of `cases` into or-patterns.
    pub fn alternatives(&mut self, cases: Vec<Pattern>) -> Vec<Pattern> {
        let mut joined = Vec::<Pattern>::new();
        for case in cases {
            let partner = joined.iter().enumerate().find_map(|(index, earlier)| Some((index, earlier.or(&case)?)));
            match self.node(|g| partner.filter(|_| !g.random.one_in(3))).flatten() {
                Some((index, both)) => joined[index] = both,
                None => joined.push(case),
            }
        }
        joined
    }

    /// The forms name both parts, only the first, and only the second.
    fn product(&mut self, a: &Type, b: &Type, splits: usize, forms: [&str; 3]) -> Vec<Pattern> {
        if self.random.one_in(3) {
            return Vec::new();
        }
        let (firsts, seconds) = (self.cases(a, splits.min(1)), self.cases(b, splits.min(1)));
        let dots = self.random.one_in(2);
        let combine = |first: &Pattern, second: &Pattern| {
            let form = match (&*first.text, &*second.text) {
                (_, "_") if dots => forms[1],
                ("_", _) if dots => forms[2],
                _ => forms[0],
            };
            let text = form.replace('$', &first.text).replace('#', &second.text);
            Pattern { text, bindings: [&first.bindings[..], &second.bindings[..]].concat() }
        };
        firsts.iter().flat_map(|first| seconds.iter().map(|second| combine(first, second))).collect()
    }

    /// A place whose type `fits`, or else an expression of type `otherwise`.
    pub fn scrutinee(&mut self, fits: impl Fn(&Type) -> bool, otherwise: Type) -> Scrutinee {
        if let Some(index) = self.choose_whole(fits) {
            let (ty, place) = (self.place(index).ty.clone(), self.take(index));
            return Scrutinee {
                before: format!("reroll(&mut {place});\n"),
                text: operand(&place),
                ty,
                is_temporary: false,
            };
        }
        let value = self.value(&otherwise);
        let text = if value == otherwise.fresh() { value } else { format!("vary({value})") };
        Scrutinee { before: String::new(), text, ty: otherwise, is_temporary: true }
    }

    /// A scrutinee, and a pattern that fails only when it holds nothing linear.
    pub fn refutable(&mut self) -> (Scrutinee, Pattern) {
        let element = Box::new(self.element_type());
        let careless = self.slip("unmatched variant");
        let other = Box::new(if careless { Type::Tx } else { Type::Fail });
        let otherwise = match self.random.below(4) {
            0 | 1 if !careless => Type::Option(element),
            2 => Type::Either(other, element),
            _ => Type::Result(element, other),
        };
        let linear = |ty: &Type| ty.variants().into_iter().filter(|(_, held)| held.is_linear()).collect::<Vec<_>>();
        let scrutinee = self.scrutinee(|ty| linear(ty).len() == 1 + usize::from(careless), otherwise);
        let (name, held) = self.random.pick(&linear(&scrutinee.ty));
        let pattern = self.variant(name, &held, 0).remove(0);
        (scrutinee, pattern)
    }
}
