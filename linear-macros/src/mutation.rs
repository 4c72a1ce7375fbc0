//! Feeds mutated items and options to every entry point. None may panic, hang or lose the item.

use crate::{expand, types};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

const ITEMS: [&str; 9] = [
    "#[derive(Clone, Debug)] #[repr(packed)] pub struct Seed<'a, T: Send = u8>(pub &'a T, #[cfg(x)] Box<Self>) where T: Sync;",
    "#[__linear(linear fallback = end)] enum Seed<const N: usize> { A, B(Tx, u8), C { r#type: [u8; N] } = 3 }",
    "impl<T: Iterator<Item = U>, U> Trait<U> for Seed<T> where U: Send { const N: u8 = { 1 }; fn a(self: Box<Self>) { self.0 } }",
    "impl Seed { fn a(mut self) { self.b()?; let Self(x, .., y) = self; } fn b(self) -> Self { \
     match self { Self::A | B { .. } => self, other => Self { a: 1, ..other } } } #[linear(skip)] fn c(self) { self.a() } }",
    "async fn seed(#[linear(consumed_by(a))] tx: Tx, (a, _): (A, B), _: impl Linear) -> R { let mut x = f(tx, g()?).await; \
     'l: while let Some([y, ..]) = x.pop() && y.ok() { if c { continue 'l } else { x = h(|_, z| z.0.end()); break } } Err(x) }",
    "fn seed() { #[cfg(a)] let v = vec![b(), #[cfg(c)] d]; let Ok(S { e, .. }) = v else { return }; for (i, _) in e { drop(i) } \
     match (a, b) { (Some(x), _) if x.y() => fatal(), _ => loop {} } (p, _) = q; *r = None; assert!(s.t().u(), \"{v}\"); }",
    "async fn seed() { select! { biased; a = f(x), if c => g(a), else => {} } let y = async move { try_join!(a, b) }; \
     info!(target: \"t\", a.b = ?c); matches!(z, A(n) if n > 1); fn inner() { dbg!(k()); } }",
    "mod seed { #![allow(x)] use a::{b}; #[linear] struct A; impl A { fn f(self) {} } trait T { fn g(self); fn h(self) {} } }",
    "union Seed { a: u8 }",
];

const OPTIONS: [&str; 6] = [
    "",
    "",
    "fallback = end, allow(error, cancel), parts = P, open",
    "inherit(T), crate = ::a::b",
    "check, skip",
    "Seed; runtime",
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound.max(1)
    }
}

fn gather(tokens: TokenStream, pool: &mut Vec<TokenTree>) {
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            gather(group.stream(), pool);
        }
        pool.push(token);
    }
}

/// Deletes, doubles, replaces, swaps or invisibly brackets one token, at any depth.
fn mutate(tokens: TokenStream, pool: &[TokenTree], random: &mut Random) -> TokenStream {
    let mut trees: Vec<TokenTree> = tokens.into_iter().collect();
    let foreign = pool[random.below(pool.len())].clone();
    if trees.is_empty() {
        return foreign.into();
    }
    let groups: Vec<usize> = (0..trees.len()).filter(|&index| matches!(trees[index], TokenTree::Group(_))).collect();
    let descends = !groups.is_empty() && random.below(4) > 0;
    let index = if descends { groups[random.below(groups.len())] } else { random.below(trees.len()) };
    match (trees[index].clone(), random.below(5)) {
        (TokenTree::Group(group), _) if descends => {
            trees[index] = Group::new(group.delimiter(), mutate(group.stream(), pool, random)).into();
        }
        (_, 0) => drop(trees.remove(index)),
        (token, 1) => trees.insert(index, token),
        (_, 2) => trees[index] = foreign,
        (token, 3) => trees[index] = Group::new(Delimiter::None, token.into()).into(),
        _ => trees.swap(index, index.saturating_sub(1)),
    }
    trees.into_iter().collect()
}

#[test]
fn no_mutant_panics_or_loses_its_item() {
    let parse = |text: &str| text.parse::<TokenStream>().unwrap();
    let mut pool = Vec::new();
    ITEMS.iter().chain(&OPTIONS).for_each(|text| gather(parse(text), &mut pool));
    let rounds = std::env::var("LINEAR_MUTANTS").map_or(1500, |count| count.parse().unwrap());
    for seed in 0..rounds {
        let mut random = Random(seed);
        let mut item = parse(ITEMS[random.below(ITEMS.len())]);
        let mut options = parse(OPTIONS[random.below(OPTIONS.len())]);
        for _ in 0..random.below(4) {
            item = mutate(item, &pool, &mut random);
        }
        if random.below(4) == 0 {
            options = mutate(options, &pool, &mut random);
        }
        let outputs = std::panic::catch_unwind(|| {
            types::declare(item.clone());
            [
                expand::linear(options.clone(), item.clone()),
                expand::affine(options.clone(), item.clone()),
                expand::resume(options.clone(), item.clone()),
                expand::linear_fn(item.clone()),
            ]
        });
        let outputs = outputs.unwrap_or_else(|_| panic!("seed {seed} panics: #[linear({options})] {item}"));
        let has_name = |tokens: &TokenStream| tokens.to_string().to_lowercase().contains("seed");
        assert!(!has_name(&item) || outputs.iter().all(has_name), "seed {seed} loses #[linear({options})] {item}");
    }
}
