//! The windows of a test, for mutants with one clock: how far each wait may move without changing what any of them does.
//!
//! Soundness. Every input resets the clock, so what a mutant does at a step depends only on its state after the step
//! before, and on which timeouts fire during the wait. We keep a set that holds that state for every mutant which has
//! answered as the spec does so far; the others have failed the test already. From that set we follow every chain of
//! timeouts that the domain allows, and note the instants at which one leads to another state. Between two
//! neighbouring instants no mutant changes its state, so all the waits there give the same run. A chain may take two
//! choices in one slot, which no mutant does. That only adds instants and states, and makes windows narrower.
//!
//! Where the chains are too many, we fall back on the greatest common divisor of all timeouts. Every instant is a
//! multiple of it, and the mutant may then be in any state.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::machine::{IdSet, Input, MutationMachine, Output, Step, Time};

/// The most timeouts that are followed for one wait.
const MAX_WORK: usize = 100_000;

/// The waits from `from` on, and below `until`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Window {
    pub from: Time,
    pub until: Option<Time>,
    /// Where the window before this one begins.
    pub previous: Time,
}

pub(super) struct Windows<'a> {
    domain: &'a MutationMachine,
    max_work: usize,
    /// Zero if no mutant has a timeout.
    grain: Time,
    waited: FxHashMap<(IdSet, Time), (Window, IdSet)>,
    answered: FxHashMap<(IdSet, Input, Output), IdSet>,
}

impl<'a> Windows<'a> {
    pub fn new(domain: &'a MutationMachine) -> Self {
        let grain = domain.grain();
        Self { domain, max_work: MAX_WORK, grain, waited: FxHashMap::default(), answered: FxHashMap::default() }
    }

    /// The window that holds each step's wait.
    pub fn of(&mut self, test: &[Step]) -> Vec<Window> {
        if self.grain == Time::ZERO {
            return vec![Window { from: Time::ZERO, until: None, previous: Time::ZERO }; test.len()];
        }
        let (domain, mut windows) = (self.domain, Vec::new());
        let mut states = IdSet::one(domain.spec.initial);
        for (step, right) in test.iter().zip(domain.spec.run(test)) {
            let coarse = || {
                let from = step.wait - step.wait % self.grain;
                (Window { from, until: Some(from + self.grain), previous: Time::ZERO }, IdSet::all(domain.states()))
            };
            let wait =
                |(states, wait): &(IdSet, Time)| follow(domain, states, *wait, self.max_work).unwrap_or_else(coarse);
            let (window, waited) = self.waited.entry((states, step.wait)).or_insert_with_key(wait);
            windows.push(*window);

            let targets = |state| domain.choices[domain.spec.slot(state, step.applied())].targets(right.output);
            let answer = || waited.iter().filter_map(targets).fold(IdSet::default(), |all, more| all.union(more));
            states = self.answered.entry((waited.clone(), step.applied(), right.output)).or_insert_with(answer).clone();
        }
        windows
    }
}

/// The window of a wait that starts in one of `states`, and the states that it may end in.
fn follow(domain: &MutationMachine, states: &IdSet, wait: Time, mut work: usize) -> Option<(Window, IdSet)> {
    let mut window = Window { from: Time::ZERO, until: None, previous: Time::ZERO };
    let (mut entered, mut ends) = (BTreeMap::from([(Time::ZERO, states.clone())]), Vec::new());
    while let Some((now, states)) = entered.pop_first() {
        if now > wait {
            window.until = Some(now);
            break;
        }
        (window.previous, window.from) = (window.from, now);
        for state in states.iter() {
            let mut may_stay = domain.timeouts[state].never;
            for (after, targets) in domain.timeouts[state].finite() {
                work = work.checked_sub(1)?;
                // A timeout back to its own state fires for ever, and changes nothing.
                may_stay |= now + after > wait || targets.contains(state);
                let others = targets.difference(&IdSet::one(state));
                if !others.is_empty() {
                    let known = entered.entry(now + after).or_default();
                    *known = known.union(&others);
                    if now + after > wait {
                        break;
                    }
                }
            }
            ends.extend(may_stay.then_some(state));
        }
    }
    Some((window, ends.into_iter().collect()))
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::engine::oracle::{self, random};
    use crate::machine::{Machine, Transition};

    /// The transitions up to the first wrong output, with which a run ends.
    fn observed(spec: &Machine, mutant: &Machine, test: &[Step], written: &[Step]) -> Vec<Transition> {
        let wrong = spec.run(written).zip(mutant.run(test)).position(|(right, given)| right.output != given.output);
        mutant.run(test).take(wrong.map_or(usize::MAX, |step| step + 1)).collect()
    }

    #[test]
    fn no_mutant_tells_two_waits_of_a_window_apart() {
        let (mut exact, mut coarse) = (0, 0);
        for seed in 0..300 {
            let mut rng = Rng::with_seed(seed);
            let shape =
                random::Shape { unit: Some(Time::ONE), max_mutants: Some(200), ..random::Shape::small(&mut rng) };
            let domain = random::domain(&mut rng, &shape);
            let spec = domain.spec.clone();
            let mut windows = Windows { max_work: if seed % 3 == 0 { 3 } else { MAX_WORK }, ..Windows::new(&domain) };
            for _ in 0..6 {
                let step = |_| Step::new(Time(Time::ONE.0 / 2 * rng.u128(..16)), rng.usize(..shape.inputs));
                let test: Vec<_> = (0..5).map(step).collect();
                let found = windows.of(&test);
                exact += found.iter().filter(|it| it.until.is_none_or(|until| until > it.from + windows.grain)).count();
                coarse += found.iter().filter(|it| it.from > windows.grain && it.previous == Time::ZERO).count();
                let moved = |(step, window): (&Step, &Window)| {
                    let last = window.until.map_or(Time::whole(100), |until| until - Time(1));
                    assert!((window.from..=last).contains(&step.wait), "seed {seed}");
                    Step { wait: if rng.bool() { window.from } else { last }, ..*step }
                };
                let moved: Vec<_> = test.iter().zip(&found).map(moved).collect();
                for mutant in oracle::machines(&domain) {
                    assert_eq!(
                        observed(&spec, &mutant, &moved, &test),
                        observed(&spec, &mutant, &test, &test),
                        "seed {seed}"
                    );
                }
            }
        }
        assert!(exact > 500 && coarse > 500, "{exact} {coarse}");
    }
}
