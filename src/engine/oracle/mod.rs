//! What the engines must answer, found the slow and plain way: try every mutant, and every region of time.
//!
//! Nothing here calls an engine, [`Machine::wait`], [`Run`](crate::machine::Run) or anything built on them, so a mistake
//! there cannot hide here. Machines with one clock are compared tick by tick, which is quicker and a second opinion.

pub(crate) mod random;
pub(crate) mod regions;
pub(crate) mod simulator;
pub(crate) mod system;
pub(crate) mod ticks;

use super::Witness;
use crate::machine::{Machine, MutationMachine, Test};

/// Every way to take one choice in each slot, with no more faults than there may be. The spec is among them.
pub(crate) fn machines(domain: &MutationMachine) -> impl Iterator<Item = Machine> {
    let transitions: Vec<Vec<_>> = domain.choices.iter().map(|choices| choices.iter().collect()).collect();
    let timeouts: Vec<Vec<_>> = domain.timeouts.iter().map(|choices| choices.iter().collect()).collect();
    let whens: Vec<Vec<_>> = domain.whens.iter().map(|choices| choices.iter().collect()).collect();
    let actions: Vec<Vec<_>> = domain.actions.iter().map(|choices| choices.iter().collect()).collect();
    let (initial, inputs, timers) = (domain.spec.initial, domain.spec.inputs, domain.base_timers.clone());
    // A machine's number has one digit for each slot. A number with something left over is past the last machine.
    (0..)
        .map_while(move |mut number| {
            let transitions = transitions.iter().map(|choices| take_digit(&mut number, choices)).collect();
            let timeouts = timeouts.iter().map(|choices| take_digit(&mut number, choices)).collect();
            let mut timers = timers.clone();
            timers.whens = whens.iter().map(|choices| take_digit(&mut number, choices)).collect();
            timers.actions = actions.iter().map(|choices| take_digit(&mut number, choices)).collect();
            (number == 0).then_some(Machine { initial, inputs, transitions, timeouts, timers })
        })
        .filter(|machine| domain.max_faults.is_none_or(|most| domain.faults(machine).len() <= most))
}

fn take_digit<T: Copy>(number: &mut usize, choices: &[T]) -> T {
    let choice = choices[*number % choices.len()];
    *number /= choices.len();
    choice
}

/// Whether the machine answers every test as the spec does.
pub(crate) fn passes(spec: &Machine, machine: &Machine, tests: &[Test]) -> bool {
    tests.iter().all(|test| simulator::first_difference(spec, machine, test).is_none())
}

/// A test whose last step the two machines answer differently, unless they are equivalent.
pub(crate) fn distinguish(a: &Machine, b: &Machine) -> Option<Test> {
    if a.has_one_clock() && b.has_one_clock() { ticks::distinguish(a, b) } else { regions::distinguish(a, b) }
}

/// Whether the machine answers every timed input sequence as the spec does.
pub(crate) fn conforms(spec: &Machine, machine: &Machine) -> bool {
    distinguish(spec, machine).is_none()
}

/// Whether the machine passes the tests although it does not conform.
pub(crate) fn survives(spec: &Machine, machine: &Machine, tests: &[Test]) -> bool {
    passes(spec, machine, tests) && !conforms(spec, machine)
}

pub(crate) fn is_complete(domain: &MutationMachine, tests: &[Test]) -> bool {
    !machines(domain).any(|machine| survives(&domain.spec, &machine, tests))
}

/// Panics unless the machine is a mutant that survives. It does not enumerate, so the domain may be of any size.
#[track_caller]
pub(crate) fn assert_survivor(domain: &MutationMachine, tests: &[Test], survivor: &Machine) {
    assert!(domain.contains(survivor), "not in the domain: {survivor:?}");
    assert!(passes(&domain.spec, survivor, tests), "fails a test: {survivor:?}");
    assert!(!conforms(&domain.spec, survivor), "conforms: {survivor:?}");
}

/// Panics unless the last step of the test, and no earlier one, tells the machines apart.
#[track_caller]
pub(crate) fn assert_last_step_differs(a: &Machine, b: &Machine, test: &Test) {
    let first = simulator::first_difference(a, b, test);
    assert_eq!(first.map(|step| step + 1), Some(test.len()), "{test:?} for {a:?} and {b:?}");
}

/// Panics unless the witness is all that [`Witness`] promises. The domain may be of any size.
#[track_caller]
pub(crate) fn assert_witness(domain: &MutationMachine, tests: &[Test], witness: &Witness) {
    let (spec, survivor) = (&domain.spec, &witness.survivor);
    assert_survivor(domain, tests, survivor);
    assert_last_step_differs(spec, survivor, &witness.missing_test);

    let assert_needed = |repair: &dyn Fn(&mut Machine)| {
        let mut repaired = survivor.clone();
        repair(&mut repaired);
        assert!(repaired == *survivor || !survives(spec, &repaired, tests), "{survivor:?} shrinks to {repaired:?}");
    };
    for (slot, &base) in domain.base.iter().enumerate() {
        assert_needed(&|machine| machine.transitions[slot] = base.unwrap_or(machine.transitions[slot]));
    }
    for (state, &base) in domain.base_timeouts.iter().enumerate() {
        assert_needed(&|machine| machine.timeouts[state] = base);
    }
    for (slot, &base) in domain.base_timers.whens.iter().enumerate() {
        assert_needed(&|machine| machine.timers.whens[slot] = base);
    }
    for (slot, &base) in domain.base_timers.actions.iter().enumerate() {
        assert_needed(&|machine| machine.timers.actions[slot] = base);
    }
}
