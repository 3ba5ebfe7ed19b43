//! Drops the tests and tails that a complete suite does not need.
//!
//! A suite only loses power as it shrinks, so a step that is needed once stays needed, and one pass is enough.

use std::cmp::Reverse;

use super::fold::{Fold, Pin};
use super::naming::{basis, pinned};
use super::problem::Problem;
use super::search::Outcome;
use super::tuning::Effort;
use super::{neighbours, verify};
use crate::budget::Limit;
use crate::machine::{Machine, Step, Test, total_wait};

/// The effort that one question of the kind "is this step needed?" may take.
const MAX_EFFORT: u64 = 300_000;
/// The same where timers run on, and the solver has the whole proof to do.
const MAX_REPLAY_EFFORT: u64 = 1_500_000;
/// Each question reads the whole suite. One part in so many of the suite that is dropped earns a new allowance for that.
const RENEWALS: u64 = 100;

/// What is left of a complete suite.
pub(crate) struct Minimized {
    /// For each test, how many of its steps are kept.
    pub lengths: Vec<usize>,
    /// How many tests keep a last step that may not be needed, because that took too much effort to decide.
    pub doubtful: usize,
}

/// The tests are complete, and their waits rounded.
pub(super) fn minimize(problem: &Problem, mut tests: Vec<Test>) -> Result<Minimized, Limit> {
    // Each level of effort goes on from the one below, so it never keeps more.
    let mut doubtful = dearest_first(&tests);
    for effort in [Effort::Quick, Effort::Normal, Effort::Thorough] {
        if effort <= problem.tuning.effort && !doubtful.is_empty() {
            doubtful = pass(problem, &mut tests, doubtful, effort)?;
        }
    }
    Ok(Minimized { lengths: tests.iter().map(Vec::len).collect(), doubtful: doubtful.len() })
}

/// Shortens these of the tests for as long as that pays, and gives those whose last step is still in doubt.
fn pass(problem: &Problem, tests: &mut [Test], order: Vec<usize>, effort: Effort) -> Result<Vec<usize>, Limit> {
    let (mut pins, share) = (find_pins(problem, tests)?, |most: u64| effort.pick(most / 4, most, most * 16));
    let (allowance, whole) = (
        problem.tuning.steps_to_read * effort.pick(1, 40, 800),
        tests.iter().map(|test| test.len() as u64).sum::<u64>(),
    );
    let (mut doubtful, mut read, mut size) = (Vec::new(), 0, whole);
    for (done, &index) in order.iter().enumerate() {
        if read > allowance + allowance * (RENEWALS * (whole - size) / whole.max(1)) {
            doubtful.extend(&order[done..]);
            break;
        }
        problem.budget.report("trying without each test", done, order.len());
        let (original, mut is_doubtful) = (tests[index].clone(), false);
        shorten(tests, index, |tests| {
            read += size;
            let outcome = if !problem.has_one_clock {
                verify::decide(problem, tests, share(MAX_REPLAY_EFFORT))?
            // Most questions have a quick answer: a single fault on the test's way, or the proof that worked last time.
            } else if let Some(survivor) = neighbour_along(problem, tests, &original)? {
                Outcome::Survivor(survivor)
            } else if proves(problem, tests, &pins)? {
                return Ok(true);
            } else {
                verify::decide(problem, tests, share(MAX_EFFORT))?
            };
            match outcome {
                Outcome::NoSurvivor => pins = find_pins(problem, tests)?,
                _ => is_doubtful = matches!(outcome, Outcome::GaveUp),
            }
            Ok(matches!(outcome, Outcome::NoSurvivor))
        })?;
        size -= (original.len() - tests[index].len()) as u64;
        doubtful.extend(is_doubtful.then_some(index));
    }
    Ok(doubtful)
}

/// A survivor with one fault, in a state that the test passes.
fn neighbour_along(problem: &Problem, tests: &[Test], test: &Test) -> Result<Option<Machine>, Limit> {
    let passed = problem.domain.spec.run(test).map(|transition| transition.target);
    let mut states: Vec<_> = passed.chain([problem.domain.spec.initial]).collect();
    states.sort_unstable();
    states.dedup();
    neighbours::survivor(problem, &problem.domain, tests, states)
}

fn find_pins(problem: &Problem, tests: &[Test]) -> Result<Vec<Pin>, Limit> {
    let Some(relaxed) = problem.relaxed.as_ref().filter(|_| problem.has_one_clock) else { return Ok(Vec::new()) };
    basis::find(&Fold::of(relaxed, &problem.goal, tests, problem.budget)?, problem.budget)
}

/// Whether the pins are still a basis, and folding with it proves the tests complete.
fn proves(problem: &Problem, tests: &[Test], pins: &[Pin]) -> Result<bool, Limit> {
    let Some(relaxed) = &problem.relaxed else { return Ok(false) };
    let mut fold = Fold::of(relaxed, &problem.goal, tests, problem.budget)?;
    Ok(basis::holds(&fold, pins) && pinned::prove(problem.real(), &mut fold, pins)?)
}

pub(super) fn dearest_first(tests: &[Test]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..tests.len()).collect();
    order.sort_by_cached_key(|&index| Reverse((tests[index].len(), total_wait(&tests[index..=index]))));
    order
}

/// Shortens one test, perhaps to nothing, as far as `suffices` accepts the suite.
pub(super) fn shorten(
    tests: &mut [Test],
    index: usize,
    mut suffices: impl FnMut(&[Test]) -> Result<bool, Limit>,
) -> Result<(), Limit> {
    let whole: Vec<Step> = tests[index].clone();
    // The shortest length that suffices is in this range. Most tests need their last step, and most others go.
    let (mut low, mut high) = (0, whole.len());
    let mut guesses = [whole.len().saturating_sub(1), 0].into_iter();
    while low < high {
        let length = guesses.next().unwrap_or((low + high) / 2);
        tests[index] = whole[..length].to_vec();
        if suffices(tests)? { high = length } else { low = length + 1 }
    }
    tests[index] = whole[..high].to_vec();
    Ok(())
}
