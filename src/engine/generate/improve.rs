//! Makes a proved suite cheaper by ruin and repair: cut a few tests, write what is then missing, and keep the result
//! unless it is dearer. The first tests of a suite were written when little was proved, and most can be bettered.

use fastrand::Rng;

use super::writer::Writer;
use crate::budget::{Budget, Limit};
use crate::engine::tuning::Tuning;
use crate::machine::{Machine, Test, cost, price, without_prefixes};

/// A suite whose writing took more than so many times the effort allowed is left as it is.
const MAX_OVERSIZE: u64 = 10;
/// Polishing has stopped paying after so many times what it took up to the last gain, and this share of the whole.
const PATIENCE: f64 = 4.0;
const LEAST_PATIENCE: f64 = 0.4;
/// A round makes one more cut for each so much of the suite's cost.
const COST_PER_CUT: usize = 6000;
/// One round in so many makes a further cut, and one in so many slips in no loops. Both lead out of dead ends.
const DOUBLE_CUT_ODDS: u8 = 8;
const PLAIN_REPAIR_ODDS: u8 = 4;
/// The steps of a stretch that is cut out, of a tail that is about one check, and of one that is several.
const MAX_LOOP: usize = 16;
const SHORT_CUT: usize = 4;
const LONG_CUT: usize = 24;

/// How long to go on. Both bounds grow with a suite's cost, so that a small model is answered at once.
pub(super) struct Allowance {
    rounds: usize,
    max_effort: u64,
    /// How many times as much the chosen effort allows.
    times: u64,
}

impl Allowance {
    /// In a narrow domain slots hardly depend on each other, and about one round for each step finds what there is.
    pub fn as_named(cost: usize, tuning: Tuning) -> Self {
        const LEAST_ROUNDS: usize = 200;
        const LEAST_EFFORT: u64 = 5_000;
        const EFFORT_PER_STEP: u64 = 100;
        // The other half is left for a suite by a basis.
        let max_effort = (tuning.improving_effort / 2).min(LEAST_EFFORT + EFFORT_PER_STEP * cost as u64);
        Self { rounds: LEAST_ROUNDS + cost, max_effort, times: tuning.polish() }
    }

    /// In a broad domain any two steps may stand in for each other, so the rounds grow with the square at first.
    pub fn by_basis(cost: usize, has_spares: bool, tuning: Tuning) -> Self {
        const PAIRS_PER_ROUND: usize = 40;
        const MAX_PARTNERS: usize = 400;
        const EFFORT_PER_STEP: u64 = 600;
        /// Suites for spare states are many times larger, and have more to spare.
        const SPARE_FACTOR: u64 = 4;
        let most = tuning.improving_effort * if has_spares { SPARE_FACTOR } else { 1 };
        Self {
            rounds: cost * cost.min(MAX_PARTNERS) / PAIRS_PER_ROUND,
            max_effort: most.min(EFFORT_PER_STEP * cost as u64),
            times: if has_spares { tuning.polish().div_ceil(SPARE_FACTOR) } else { tuning.polish() },
        }
    }
}

pub(super) fn improve(
    writer: &mut Writer,
    spec: &Machine,
    tests: Vec<Test>,
    Allowance { rounds, max_effort, times }: Allowance,
    budget: &Budget,
) -> Result<Vec<Test>, Limit> {
    let mut best = without_prefixes(tests);
    let (before, mut last_gain) = (writer.effort, 0.0);
    // A round of a very large suite costs more than is allowed for all, and gains next to nothing.
    let times = if before > MAX_OVERSIZE * max_effort { 0 } else { times };
    for round in 0..rounds * times as usize {
        let spent = writer.effort - before;
        // In normal allowances.
        let used = f64::max(round as f64 / rounds as f64, spent as f64 / max_effort as f64);
        let patience = LEAST_PATIENCE * times as f64 + PATIENCE * last_gain;
        if spent > max_effort * times || used > patience || best.is_empty() {
            break;
        }
        budget.report("making the suite smaller", (1000.0 * used) as usize, 1000 * times as usize);
        writer.has_bargains = used > 1.0;
        let mut tests = best.clone();
        // A small suite gains most from many small cuts, and a large one cannot afford so many rounds.
        for _ in 0..1 + cost(&best) / COST_PER_CUT + usize::from(writer.rng.u8(..DOUBLE_CUT_ODDS) == 0) {
            let index = writer.rng.usize(..tests.len());
            ruin(&mut tests[index], spec, &mut writer.rng);
        }
        let overlap = writer.rng.u8(..PLAIN_REPAIR_ODDS) > 0;
        let repaired = writer.repair(without_prefixes(tests), overlap)?;
        let tests = without_prefixes(repaired.tests);
        if repaired.is_proved && price(&tests) <= price(&best) {
            last_gain = if cost(&tests) < cost(&best) { used } else { last_gain };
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
        let returns = (start + 1..states.len().min(start + MAX_LOOP)).filter(|&end| states[end] == states[start]);
        if let Some(end) = rng.choice(returns.collect::<Vec<_>>()) {
            return drop(test.drain(start..end));
        }
    }
    let cut = if rng.bool() { rng.usize(1..=SHORT_CUT) } else { LONG_CUT };
    test.truncate(test.len().saturating_sub(cut));
}
