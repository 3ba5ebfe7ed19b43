//! Makes a proved suite cheaper by ruin and repair: cut a few tests, write what is then missing, and keep the result
//! unless it is dearer. The first tests of a suite were written when little was proved, and most can be bettered.

use fastrand::Rng;

use super::price;
use super::writer::Writer;
use crate::budget::{Budget, Limit};
use crate::machine::{Machine, Test, cost, without_prefixes};

pub(super) fn improve(
    writer: &mut Writer,
    spec: &Machine,
    tests: Vec<Test>,
    rounds: usize,
    max_effort: u64,
    budget: &Budget,
) -> Result<Vec<Test>, Limit> {
    let mut best = without_prefixes(tests);
    let before = writer.effort;
    // A round of a very large suite costs more than is allowed for all, and gains next to nothing.
    let rounds = if before > 10 * max_effort { 0 } else { rounds };
    for round in 0..rounds {
        let spent = writer.effort - before;
        if spent > max_effort || best.is_empty() {
            break;
        }
        budget.report("making the suite smaller", round.max(spent as usize * rounds / max_effort as usize), rounds);
        let mut tests = best.clone();
        // A small suite gains most from many small cuts, and a large one cannot afford so many rounds.
        for _ in 0..1 + cost(&best) / 6000 + usize::from(writer.rng.u8(..8) == 0) {
            let index = writer.rng.usize(..tests.len());
            ruin(&mut tests[index], spec, &mut writer.rng);
        }
        let overlap = writer.rng.u8(..4) > 0;
        let repaired = writer.repair(without_prefixes(tests), overlap)?;
        let tests = without_prefixes(repaired.tests);
        if repaired.is_proved && price(&tests) <= price(&best) {
            best = tests;
        }
    }
    Ok(best)
}

/// Cuts a test's tail, or all of it, or a stretch that ends in the state that it began in.
fn ruin(test: &mut Test, spec: &Machine, rng: &mut Rng) {
    if test.is_empty() {
        return;
    }
    if rng.bool() {
        let states: Vec<_> =
            [spec.initial].into_iter().chain(spec.run(test).map(|transition| transition.target)).collect();
        let start = rng.usize(..test.len());
        let returns = (start + 1..states.len().min(start + 16)).filter(|&end| states[end] == states[start]);
        if let Some(end) = rng.choice(returns.collect::<Vec<_>>()) {
            return drop(test.drain(start..end));
        }
    }
    let cut = if rng.bool() { rng.usize(1..=4) } else { 24 };
    test.truncate(test.len().saturating_sub(cut));
}
