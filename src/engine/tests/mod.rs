//! Seeded property tests that hold the engines, and what they stand on, against the [oracle](super::oracle).
//!
//! `TFSMC_SEEDS=100000` tries that many seeds, and `TFSMC_SEEDS=41..42` repeats one.

mod agreement;
mod coverage;
mod few_faults;
mod machines;
mod minimized;
mod rules;
mod runs;
mod shortcuts;
mod source_text;
mod tally;
mod tolerance;
mod windows;

use std::ops::Range;

use fastrand::Rng;

use crate::machine::{Step, Time};
use tally::Tally;

/// Runs a property once for each seed, and names the seed on which it fails. Then every kind of case in `kinds` must
/// have occurred, unless the seeds were cut short to repeat a failure.
fn for_seeds(usual: u64, kinds: &[&str], mut property: impl FnMut(&mut Rng, &mut Tally)) {
    let seeds = std::env::var("TFSMC_SEEDS").map_or(0..usual, |text| parse_seeds(&text));
    let mut tally = Tally::default();
    for seed in seeds.clone() {
        let run = std::panic::AssertUnwindSafe(|| property(&mut Rng::with_seed(seed), &mut tally));
        assert!(std::panic::catch_unwind(run).is_ok(), "repeat this with TFSMC_SEEDS={seed}..{}", seed + 1);
    }
    if seeds.end - seeds.start >= usual {
        tally.assert_common(kinds, seeds.end - seeds.start);
    }
}

/// The waits and the inputs of a test, one by one.
fn parts(test: &[Step]) -> Vec<Step> {
    let parts = test.iter().flat_map(|step| [Step::pause(step.wait), Step { wait: Time::ZERO, ..*step }]);
    parts.filter(|&part| part != Step::pause(Time::ZERO)).collect()
}

fn parse_seeds(text: &str) -> Range<u64> {
    let (start, end) = text.split_once("..").unwrap_or(("0", text));
    let number = |text: &str| text.parse().expect("TFSMC_SEEDS is a count, or a range such as 41..42");
    number(start)..number(end)
}
