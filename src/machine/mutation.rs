//! A fault domain: the spec, and for every slot the choices that a mutant has.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_integer::Integer;

use super::{Choices, Input, Machine, State, Time, Timeout, TimeoutChoices, Transition};

/// Once built, every slot has a choice, and holds its base choice if it has one.
#[derive(Clone, Debug)]
pub(crate) struct MutationMachine {
    pub spec: Machine,
    /// How many outputs there are.
    pub outputs: usize,
    /// Indexed by [`Machine::slot`]. `None` for the inputs of a plain `extra` state.
    pub base: Vec<Option<Transition>>,
    /// Indexed by state.
    pub base_timeouts: Vec<Option<Timeout>>,
    /// Indexed by [`Machine::slot`].
    pub choices: Vec<Choices>,
    /// Indexed by state.
    pub timeouts: Vec<TimeoutChoices>,
}

/// A slot where a mutant differs from the base, or that has no base, with the mutant's choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Input { state: State, input: Input, choice: Transition },
    Timeout { state: State, choice: Option<Timeout> },
}

impl MutationMachine {
    /// The domain that holds the spec alone.
    pub fn new(spec: Machine, outputs: usize) -> Self {
        Self {
            outputs,
            base: spec.transitions.iter().copied().map(Some).collect(),
            base_timeouts: spec.timeouts.clone(),
            choices: spec.transitions.iter().copied().map(Choices::only).collect(),
            timeouts: spec.timeouts.iter().copied().map(TimeoutChoices::only).collect(),
            spec,
        }
    }

    /// Adds a state with the base choices of a spec state, or with `never` and no choice for its inputs yet.
    pub fn add_state(&mut self, like: Option<State>) -> State {
        for input in 0..self.spec.inputs {
            let base = like.map(|state| self.spec.transition(state, input));
            self.base.push(base);
            self.choices.push(base.map(Choices::only).unwrap_or_default());
        }
        let timeout = like.and_then(|state| self.spec.timeouts[state]);
        self.base_timeouts.push(timeout);
        self.timeouts.push(TimeoutChoices::only(timeout));
        self.states() - 1
    }

    /// How many states there are, extra states included.
    pub fn states(&self) -> usize {
        self.timeouts.len()
    }

    /// The greatest common divisor of all timeouts, or zero if there are none.
    pub fn grain(&self) -> Time {
        Time(self.timeouts.iter().flat_map(TimeoutChoices::finite).fold(0, |grain, (after, _)| after.0.gcd(&grain)))
    }

    /// How many choices each slot has.
    pub fn slot_sizes(&self) -> impl Iterator<Item = u64> + '_ {
        self.choices.iter().map(Choices::len).chain(self.timeouts.iter().map(TimeoutChoices::len))
    }

    /// The product of the slots' sizes, minus one for the spec.
    pub fn mutants(&self) -> BigUint {
        let mut slots_of_size = BTreeMap::<u64, u32>::new();
        self.slot_sizes().for_each(|size| *slots_of_size.entry(size).or_default() += 1);
        slots_of_size.into_iter().map(|(size, slots)| BigUint::from(size).pow(slots)).product::<BigUint>() - 1u8
    }

    /// All choices, minus the spec's.
    pub fn mutated_transitions(&self) -> u64 {
        self.slot_sizes().sum::<u64>() - (self.spec.transitions.len() + self.spec.states()) as u64
    }

    /// The machine that takes the base choice in every slot, or the first choice where there is no base.
    /// It behaves as the spec does, since it reaches no extra state.
    pub fn base_mutant(&self) -> Machine {
        let choose = |(base, choices): (&Option<Transition>, &Choices)| {
            base.or_else(|| choices.iter().next()).expect("every slot has a choice")
        };
        Machine {
            initial: self.spec.initial,
            inputs: self.spec.inputs,
            transitions: self.base.iter().zip(&self.choices).map(choose).collect(),
            timeouts: self.base_timeouts.clone(),
        }
    }

    /// Whether the machine takes one of the choices in every slot.
    pub fn contains(&self, machine: &Machine) -> bool {
        machine.initial == self.spec.initial
            && machine.states() == self.states()
            && self.choices.iter().zip(&machine.transitions).all(|(choices, &choice)| choices.contains(choice))
            && self.timeouts.iter().zip(&machine.timeouts).all(|(choices, &choice)| choices.contains(choice))
    }

    /// The slots where a mutant differs from the base, and those that have no base, state by state.
    pub fn faults(&self, mutant: &Machine) -> Vec<Fault> {
        let mut faults = Vec::new();
        for state in 0..self.states() {
            for input in 0..self.spec.inputs {
                let choice = mutant.transition(state, input);
                if self.base[mutant.slot(state, input)] != Some(choice) {
                    faults.push(Fault::Input { state, input, choice });
                }
            }
            if self.base_timeouts[state] != mutant.timeouts[state] {
                faults.push(Fault::Timeout { state, choice: mutant.timeouts[state] });
            }
        }
        faults
    }
}
