//! Random mutants of a domain of any size.

use fastrand::Rng;

use crate::machine::{Fault, Machine, MutationMachine};

/// Every choice in the slots that have more than one, slot by slot.
pub(crate) fn faults(domain: &MutationMachine) -> Vec<Fault> {
    let base = domain.base_mutant();
    let sites = (0..domain.states()).flat_map(|state| base.events().map(move |event| (state, event)));
    let choices: Vec<_> = sites.flat_map(|(state, event)| domain.choices_at(state, event)).collect();
    let slots = choices.chunk_by(|a, b| a.as_in(&base) == b.as_in(&base));
    slots.filter(|slot| slot.len() > 1).flatten().copied().collect()
}

pub(crate) fn with_fault(domain: &MutationMachine, fault: Fault) -> Machine {
    let mut mutant = domain.base_mutant();
    fault.apply(&mut mutant);
    mutant
}

/// Makes the machine take so many of the choices, of which some may undo others.
pub(crate) fn mutate(rng: &mut Rng, choices: &[Fault], count: usize, machine: &mut Machine) {
    (0..count).filter_map(|_| rng.choice(choices)).for_each(|choice| choice.apply(machine));
}

/// A mutant with a few faults, or with many.
pub(crate) fn mutant(rng: &mut Rng, domain: &MutationMachine) -> Machine {
    let (mut mutant, count) = (domain.base_mutant(), if rng.bool() { rng.usize(1..5) } else { rng.usize(5..30) });
    mutate(rng, &faults(domain), count, &mut mutant);
    mutant
}
