//! Random suites. The telling ones are on the edge: just complete, or one small change away from it.

use fastrand::Rng;

use super::{Shape, pick};
use crate::engine::oracle::{distinguish, machines, passes, simulator};
use crate::machine::{Machine, MutationMachine, Step, Test, Time};

/// A suite that is complete about as often as not. It enumerates the mutants; for a larger domain, [`damage`] a
/// generated suite instead.
pub(crate) fn suite(rng: &mut Rng, shape: &Shape, domain: &MutationMachine) -> Vec<Test> {
    let count = rng.usize(..4);
    let mut tests = walks(rng, shape, count, 6);
    if rng.u8(..5) == 0 {
        return tests;
    }
    catch(rng, &domain.spec, machines(domain).collect(), &mut tests);
    for _ in 0..pick(rng, &[0, 1, 2, 3]) {
        damage(rng, shape, &mut tests);
    }
    tests
}

/// Adds a test for each of the mutants that survives.
pub(crate) fn catch(rng: &mut Rng, spec: &Machine, mut mutants: Vec<Machine>, tests: &mut Vec<Test>) {
    rng.shuffle(&mut mutants);
    for mutant in &mutants {
        if passes(spec, mutant, tests) {
            tests.extend(distinguish(spec, mutant));
        }
    }
}

/// Cuts each test before the first step that the mutant fails.
pub(crate) fn spare(spec: &Machine, mutant: &Machine, tests: &mut [Test]) {
    for test in tests {
        test.truncate(simulator::first_difference(spec, mutant, test).unwrap_or(test.len()));
    }
}

/// `count` tests of up to `length` steps. Their waits fall on timeouts, between them, and several laps beyond.
pub(crate) fn walks(rng: &mut Rng, shape: &Shape, count: usize, length: usize) -> Vec<Test> {
    (0..count).map(|_| (0..rng.usize(1..=length)).map(|_| step(rng, shape)).collect()).collect()
}

fn step(rng: &mut Rng, shape: &Shape) -> Step {
    let unit = shape.unit.unwrap_or(Time::ONE).0;
    let wait = match rng.u8(..10) {
        0..4 => 0,
        4..7 => unit * rng.u128(1..=6),
        7..9 => unit * rng.u128(1..70) / 10,
        _ => unit * rng.u128(7..30),
    };
    let is_pause = shape.timers.is_some() && rng.u8(..3) == 0;
    Step { wait: Time(wait), input: (!is_pause).then(|| rng.usize(..shape.inputs)) }
}

/// Drops a test, cuts one short, changes a step, or moves a step by the least time that there is.
pub(crate) fn damage(rng: &mut Rng, shape: &Shape, tests: &mut Vec<Test>) {
    let Some(test) = rng.choice(tests.iter_mut()).filter(|test| !test.is_empty()) else { return };
    let at = rng.usize(..test.len());
    match rng.u8(..6) {
        0 | 1 => test.clear(),
        2 => test.truncate(test.len() - 1),
        3 => test[at] = step(rng, shape),
        4 => test[at].wait = Time(test[at].wait.0.saturating_sub(1)),
        _ => test[at].wait += Time(1),
    }
    tests.retain(|test| !test.is_empty());
}
