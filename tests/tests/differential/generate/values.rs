//! Expressions that give a value of a chosen type, and conditions.
use super::types::{Collection, Exit, Type};
use super::{Generator, operand};

impl Generator<'_> {
    pub fn value(&mut self, ty: &Type) -> String {
        let built = self.node(|g| match g.random.below(8) {
            0 | 1 if g.may_nest() => Some(g.compound(ty)),
            2 | 3 => g.build(ty),
            4 if g.may_interrupt(Exit::Error) => Some(format!("fresh::<Res<{ty}>>()?")),
            5 if g.may_interrupt(Exit::Cancel) => Some(format!("later::<{ty}>().await")),
            6 => g.unpack(ty),
            _ => None,
        });
        let seed = self.random.next();
        built.flatten().unwrap_or_else(|| self.seeded(seed, |g| g.simple_value(ty)))
    }

    /// A move out of a place, or a new value.
    pub fn simple_value(&mut self, ty: &Type) -> String {
        match self.choose_whole(|held| held == ty) {
            Some(index) if !self.random.one_in(4) => self.take(index),
            _ => ty.fresh(),
        }
    }

    /// The second is evaluated while the first waits.
    pub fn operands(&mut self, first: &Type, second: &Type) -> (String, String) {
        (self.value(first), self.holding(first, |g| g.value(second)))
    }

    fn two(&mut self, ty: &Type) -> String {
        let (first, second) = self.operands(ty, ty);
        format!("{first}, {second}")
    }

    fn build(&mut self, ty: &Type) -> Option<String> {
        Some(match ty {
            Type::Tx => format!("{}.step()", operand(&self.value(ty))),
            Type::Option(a) => format!("Some({})", self.value(a)),
            Type::Result(a, b) if !b.is_linear() => format!("Ok::<_, {b}>({})", self.value(a)),
            Type::Either(a, b) if a == b => format!("Either::<_, {b}>::Left({})", self.value(a)),
            Type::Box(a) => format!("Box::new({})", self.value(a)),
            Type::Pin(a) => format!("Box::pin({})", self.value(a)),
            Type::Array(a) => format!("[{}]", self.two(a)),
            Type::Collection(Collection::Vec, a) => format!("vec![{}]", self.two(a)),
            Type::Collection(Collection::VecDeque, a) => format!("VecDeque::from([{}])", self.two(a)),
            Type::Collection(Collection::BTreeMap, a) => format!("BTreeMap::from([(0u32, {})])", self.value(a)),
            Type::Iterator(kind, a) => {
                format!("{}.{}", operand(&self.value(&Type::Collection(*kind, a.clone()))), kind.elements())
            }
            Type::Tuple(a, b) => {
                let (first, second) = self.operands(a, b);
                format!("({first}, {second})")
            }
            Type::Pair(a, b) => {
                let (left, right) = self.operands(a, b);
                format!("Pair {{ left: {left}, right: {right}, note: String::new() }}")
            }
            _ => return None,
        })
    }

    /// Takes the value out of something else.
    fn unpack(&mut self, ty: &Type) -> Option<String> {
        let inner = Box::new(ty.clone());
        match self.random.below(6) {
            _ if !ty.is_linear() => {
                let index = self.choose_whole(|held| *held == Type::Tx)?;
                let place = self.place(index).text.clone();
                Some(self.form(&["@.peek()", "@.id"], &place))
            }
            0 => Some(format!("{}.unwrap()", operand(&self.value(&Type::Option(inner))))),
            1 => Some(format!("*{}", operand(&self.value(&Type::Box(inner))))),
            2 => {
                let rest = if self.slip("field of a temporary") { Type::Tx } else { Type::Number };
                Some(format!("{}.0", operand(&self.value(&Type::Tuple(inner, Box::new(rest))))))
            }
            3 => {
                let result = self.value(&Type::Result(inner, Box::new(Type::Fail)));
                let opener = if self.may_interrupt(Exit::Error) { "?" } else { ".unwrap()" };
                Some(format!("vary({result}){opener}"))
            }
            4 => Some(format!("*Pin::into_inner({})", self.value(&Type::Pin(inner)))),
            _ => {
                let index = self.choose_whole(|held| held == ty)?;
                Some(format!("std::mem::replace(&mut {}, {})", self.place(index).text, ty.fresh()))
            }
        }
    }

    /// A `bool` that is a free choice. It has no `||` outside brackets, so it can stand in a let chain.
    pub fn condition(&mut self) -> String {
        self.node(Self::varied_condition).flatten().unwrap_or_else(|| "flip()".into())
    }

    fn varied_condition(&mut self) -> Option<String> {
        match self.random.below(10) {
            0 => self.choose_whole(|_| true).map(|index| format!("test(&{})", self.place(index).text)),
            1 | 2 => {
                let index = self.choose_whole(|held| *held == Type::Tx)?;
                let late =
                    ["flip() && @.commit_ok()", "(flip() || @.commit_ok())", "matches!(count(), 1 if @.commit_ok())"];
                let early = [
                    "@.commit_ok()",
                    "!@.commit_ok()",
                    "@.commit_ok() && flip()",
                    "(@.commit_ok() || flip())",
                    "matches!(@.commit_ok(), true)",
                ];
                let forms: &[_] = if self.slip("short circuit") { &late } else { &early };
                let place = self.take(index);
                Some(self.form(forms, &place))
            }
            3 => Some(self.form(&["flip() && flip()", "(flip() || !flip())", "flip() && begin().commit_ok()"], "")),
            4 => self.may_interrupt(Exit::Error).then(|| "test(&number()?)".into()),
            5 => self.slip("temporary is only borrowed").then(|| "test(&begin())".into()),
            6 => self.matches(),
            _ => None,
        }
    }

    /// `matches!` drops a temporary, and leaves a place as it was.
    fn matches(&mut self) -> Option<String> {
        if self.slip("`matches!` on a temporary") {
            let forms = ["matches!($, Some(_))", "matches!($, None)", "matches!($, Some(x) if test(&x))"];
            return Some(self.form(&forms, "fresh::<Option<Tx>>()"));
        }
        let index = self.choose_whole(|_| true)?;
        let forms = ["matches!($, ref x if test(x))", "matches!(count(), 1 | 2 if test(&@))"];
        Some(self.form(&forms, &self.place(index).text.clone()))
    }
}
