//! Makes a program smaller for as long as its outcome stays the same.
use crate::generate::{Program, Recipe};
use crate::judge::{Judge, Outcome};
use std::collections::HashSet;

pub fn shrink(judge: &Judge, mut recipe: Recipe, outcome: Outcome) -> Program {
    loop {
        let program = recipe.program();
        let prune = |nodes: &[u64]| {
            let mut smaller = recipe.clone();
            smaller.pruned.extend(nodes);
            smaller
        };
        let size = |nodes: &[u64]| prune(nodes).program().function.len();
        // Those of the ways to prune that keep the outcome, the smallest result first.
        let harmless = |mut ways: Vec<Vec<u64>>| {
            let mut seen = HashSet::new();
            ways.retain(|way| size(way) < program.function.len() && seen.insert(prune(way).program().function));
            ways.sort_by_cached_key(|way| size(way));
            let programs: Vec<_> = ways.iter().map(|way| prune(way).program()).collect();
            let judged = ways.into_iter().zip(judge.judge(&programs));
            judged.filter(|(_, it)| it.outcome == outcome).map(|(way, _)| way).collect::<Vec<_>>()
        };
        let singles = harmless(program.nodes.iter().map(|&node| vec![node]).collect()).concat();
        if singles.is_empty() {
            return program;
        }
        let together = harmless((1..=singles.len()).map(|count| singles[..count].to_vec()).collect());
        recipe = prune(&together[0]);
    }
}
