//! Survivors with a single fault, found by simulation.
//!
//! Most incomplete suites have one, and it makes the clearest report. This search can only find survivors, each
//! checked in full; when it finds none, that proves nothing. It runs a test only from the first step that meets the
//! fault, since up to there the mutant is the spec.

use super::problem::Problem;
use super::shortcut_log::Shortcut;
use crate::budget::Limit;
use crate::machine::{IdSet, Machine, MutationMachine, State, Step, Test, Time, Transition, difference};

/// The steps that one search may simulate before it leaves the question to the solver.
const MAX_STEPS: usize = 50_000_000;
/// The steps that take as long as comparing one slot of two machines.
const COMPARISON_STEPS: usize = 20;

/// The rest of a test, and the state that the spec is in before it.
type Tail<'t> = (State, &'t [Step]);

/// Tries, in these states of the spec, the choices that are in both the problem's domain and `open`.
pub(super) fn survivor(
    problem: &Problem,
    open: &MutationMachine,
    tests: &[Test],
    states: impl IntoIterator<Item = State>,
) -> Result<Option<Machine>, Limit> {
    let (domain, spec) = (&problem.domain, &problem.domain.spec);
    let (by_slot, by_timeout) = first_visits(spec, tests);
    let mut trial = Trial { problem, mutant: domain.base_mutant(), steps: 0 };
    let reached = spec.reachable();
    for state in states.into_iter().filter(|&state| reached[state]) {
        problem.budget.check()?;
        for slot in (0..spec.inputs).map(|input| spec.slot(state, input)) {
            let base = spec.transitions[slot];
            // A wrong output is worth a try only where no test looks.
            let unseen = by_slot[slot].is_empty().then(|| open.choices[slot].iter()).into_iter().flatten();
            let targets = open.choices[slot].targets(base.output).into_iter().flat_map(IdSet::iter);
            for choice in unseen.chain(targets.map(|target| Transition { target, ..base })) {
                trial.mutant.transitions[slot] = choice;
                if choice != base && domain.choices[slot].contains(choice) && trial.survives(&by_slot[slot]) {
                    return Ok(Some(trial.mutant));
                }
            }
            trial.mutant.transitions[slot] = base;
        }
        let base = spec.timeouts[state];
        for choice in open.timeouts[state].iter() {
            trial.mutant.timeouts[state] = choice;
            if choice != base && domain.timeouts[state].contains(choice) && trial.survives(&by_timeout[state]) {
                return Ok(Some(trial.mutant));
            }
        }
        trial.mutant.timeouts[state] = base;
        if trial.steps > MAX_STEPS {
            break;
        }
    }
    Ok(None)
}

struct Trial<'a> {
    problem: &'a Problem<'a>,
    mutant: Machine,
    steps: usize,
}

impl Trial<'_> {
    fn survives(&mut self, tails: &[Tail]) -> bool {
        if self.steps > MAX_STEPS || !tails.iter().all(|&tail| self.passes(tail)) {
            return false;
        }
        self.steps += COMPARISON_STEPS * self.mutant.transitions.len();
        difference(&self.problem.goal, &self.mutant).inspect(|_| Shortcut::Neighbour.taken()).is_some()
    }

    fn passes(&mut self, (state, steps): Tail) -> bool {
        let (mut ours, mut theirs) = (state, state);
        steps.iter().all(|&step| {
            self.steps += 1;
            let (expected, answer) = (self.problem.domain.spec.step(ours, step), self.mutant.step(theirs, step));
            (ours, theirs) = (expected.target, answer.target);
            expected.output == answer.output
        })
    }
}

/// For each input slot, and for each state's timeout, the tests from the first step that depends on it.
fn first_visits<'t>(spec: &Machine, tests: &'t [Test]) -> (Vec<Vec<Tail<'t>>>, Vec<Vec<Tail<'t>>>) {
    let (mut by_slot, mut by_timeout) = (vec![Vec::new(); spec.transitions.len()], vec![Vec::new(); spec.states()]);
    for test in tests {
        let mut state = spec.initial;
        for (index, step) in test.iter().enumerate() {
            let note = |tails: &mut Vec<Tail<'t>>| {
                let is_first = tails.last().is_none_or(|tail| tail.1.as_ptr_range().end != test.as_ptr_range().end);
                tails.extend(is_first.then_some((state, &test[index..])));
            };
            let (mut waiting, mut left) = (state, step.wait);
            for _ in 0..if left == Time::ZERO { 0 } else { spec.states() } {
                note(&mut by_timeout[waiting]);
                let Some(timeout) = spec.timeouts[waiting].filter(|timeout| timeout.after < left) else { break };
                (waiting, left) = (timeout.target, left - timeout.after);
            }
            let slot = spec.slot(spec.wait(state, step.wait).0, step.applied());
            note(&mut by_slot[slot]);
            state = spec.transitions[slot].target;
        }
    }
    (by_slot, by_timeout)
}
