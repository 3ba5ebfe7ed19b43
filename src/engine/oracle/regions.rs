//! All that machines can do over dense time, by Alur and Dill's regions.
//!
//! Every timer is started for a whole number of *ticks*. So what can happen next depends only on the states, on the
//! whole ticks left on each timer, and on the order of the fractions of a tick that are left besides. That is a
//! *region*, and there are finitely many. The search goes on from one real moment in each.

use std::collections::VecDeque;

use num_integer::Integer;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::simulator::{Moment, Taken};
use crate::machine::{Machine, State, Step, Test, Time};

/// The longest time that divides every time of these machines.
pub(crate) fn tick_of(machines: &[&Machine]) -> Time {
    let afters = machines.iter().flat_map(|machine| machine.timeouts.iter().flatten().map(|timeout| timeout.after));
    let starts = machines.iter().flat_map(|machine| machine.timers.actions.iter().filter_map(|action| action.time()));
    afters.chain(starts).map(|time| time.0).reduce(|a, b| a.gcd(&b)).map_or(Time::ONE, Time)
}

/// The states, and for each timer that runs its whole ticks and the rank of its fraction. No fraction has rank 0.
type Region<const N: usize> = ([State; N], SmallVec<[Option<(u16, u8)>; 8]>);

/// The region of some moments, and a wait that leads to the next one.
fn region<const N: usize>(moments: &[Moment; N], tick: Time) -> (Region<N>, Time) {
    let all = moments.iter().flat_map(|moment| &moment.left);
    let parts: SmallVec<[_; 8]> = all.map(|left| left.map(|left| left.0.div_rem(&tick.0))).collect();
    let fractions = || parts.iter().flatten().map(|&(_, fraction)| fraction);
    let rank = |fraction| fractions().filter(|&other| 0 < other && other <= fraction).count() as u8;
    let ranked = parts.iter().map(|part| part.map(|(whole, fraction)| (whole.try_into().unwrap(), rank(fraction))));
    // A timer that is on a tick leaves it at once. Otherwise the least fraction runs out first.
    let least = fractions().filter(|&fraction| fraction > 0).min().unwrap_or(tick.0);
    let wait = if fractions().any(|fraction| fraction == 0) { least / 2 } else { least };
    assert!(wait > 0, "time has too few digits for this path");
    ((moments.each_ref().map(|moment| moment.state), ranked.collect()), Time(wait))
}

/// Takes each input and a wait from every region in reach, until `is_found` accepts a step. It is given the moments
/// before that step, and must take it. Returns the test that ends with that step. Unless time `is_dense`, every wait is
/// a whole tick.
fn search<'a, const N: usize>(
    start: [Moment<'a>; N],
    is_dense: bool,
    mut is_found: impl FnMut(&mut [Moment<'a>; N], Step) -> bool,
) -> Option<Test> {
    let (inputs, tick) = (start[0].machine.inputs, tick_of(&start.each_ref().map(|moment| moment.machine)));
    let (first, wait) = region(&start, tick);
    let (mut seen, mut todo) = (FxHashSet::from_iter([first]), VecDeque::from([(start, wait, None)]));
    // Each step that led to a new region, with the one before it.
    let mut steps: Vec<(Step, Option<usize>)> = Vec::new();
    while let Some((moments, wait, last)) = todo.pop_front() {
        for step in (0..inputs).map(Step::now).chain([Step::pause(if is_dense { wait } else { tick })]) {
            let mut next = moments.clone();
            if is_found(&mut next, step) {
                let way = std::iter::successors(Some((step, last)), |&(_, earlier)| Some(steps[earlier?]));
                return Some(joined(Vec::from_iter(way).iter().rev().map(|&(step, _)| step)));
            }
            let (region, wait) = region(&next, tick);
            if seen.insert(region) {
                todo.push_back((next, wait, Some(steps.len())));
                steps.push((step, last));
            }
        }
    }
    None
}

/// The steps with each wait made a part of the next step.
fn joined(steps: impl Iterator<Item = Step>) -> Test {
    let mut test = Test::new();
    for step in steps {
        let before = test.pop_if(|last| last.input.is_none()).map_or(Time::ZERO, |last| last.wait);
        test.push(Step { wait: before + step.wait, ..step });
    }
    test
}

fn differ([a, b]: &mut [Moment; 2], step: Step) -> bool {
    a.show(step) != b.show(step)
}

/// A test whose last step the two machines answer differently, unless they are equivalent.
pub(crate) fn distinguish(a: &Machine, b: &Machine) -> Option<Test> {
    distinguish_from([a, b].map(Moment::start))
}

/// The same from two moments on.
pub(crate) fn distinguish_from(moments: [Moment; 2]) -> Option<Test> {
    search(moments, true, differ)
}

/// Whether the machines differ, but only after an input that comes between two ticks.
pub(crate) fn differ_only_off_the_grid(a: &Machine, b: &Machine) -> bool {
    search([a, b].map(Moment::start), false, differ).is_none() && distinguish(a, b).is_some()
}

/// The transitions of each step that the machine can take from some region. `None` if there are too many steps.
pub(crate) fn steps(machine: &Machine, most: usize) -> Option<Vec<Vec<Taken>>> {
    let mut steps = Vec::new();
    let too_long = search([Moment::start(machine)], true, |[moment], step| {
        steps.push(match step.input {
            Some(input) => vec![moment.apply(input)],
            None => moment.wait(step.wait),
        });
        steps.len() > most
    });
    too_long.is_none().then_some(steps)
}
