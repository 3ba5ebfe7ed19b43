//! The transitions of a mutation machine, one by one: the paper's t₁, t₂, …

use crate::machine::{Fault, Input, Machine, MutationMachine, State, Timeout, Transition};

/// A place where a mutant takes exactly one transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Input(State, Input),
    Timeout(State),
}

/// A slot with one of its choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Edge {
    Input { state: State, input: Input, choice: Transition },
    Timeout { state: State, choice: Option<Timeout> },
}

pub(super) type Edges<'a> = Box<dyn Iterator<Item = Edge> + 'a>;

impl Slot {
    /// A state's slots: its inputs in order, then its timeout.
    pub fn of_state(state: State, inputs: usize) -> impl Iterator<Item = Self> {
        (0..inputs).map(move |input| Self::Input(state, input)).chain([Self::Timeout(state)])
    }

    /// λ_M(s, i) or Δ_M(s).
    pub fn edges(self, domain: &MutationMachine) -> Edges<'_> {
        match self {
            Self::Input(state, input) => {
                let choices = domain.choices[domain.spec.slot(state, input)].iter();
                Box::new(choices.map(move |choice| Edge::Input { state, input, choice }))
            }
            Self::Timeout(state) => {
                Box::new(domain.timeouts[state].iter().map(move |choice| Edge::Timeout { state, choice }))
            }
        }
    }

    /// Whether the slot has several edges. The paper calls these *suspicious*; any other edge is in every mutant.
    pub fn is_suspicious(self, domain: &MutationMachine) -> bool {
        match self {
            Self::Input(state, input) => domain.choices[domain.spec.slot(state, input)].len() > 1,
            Self::Timeout(state) => domain.timeouts[state].len() > 1,
        }
    }

    /// The edge that a deterministic machine has here.
    pub fn edge_in(self, machine: &Machine) -> Edge {
        match self {
            Self::Input(state, input) => Edge::Input { state, input, choice: machine.transition(state, input) },
            Self::Timeout(state) => Edge::Timeout { state, choice: machine.timeouts[state] },
        }
    }
}

impl Edge {
    /// Makes this edge the machine's choice in its slot.
    pub(super) fn put_in(self, machine: &mut Machine) {
        match self {
            Self::Input { state, input, choice } => {
                let slot = machine.slot(state, input);
                machine.transitions[slot] = choice;
            }
            Self::Timeout { state, choice } => machine.timeouts[state] = choice,
        }
    }

    /// The fault that this edge is, unless it is the base choice of its slot.
    pub fn fault(self, domain: &MutationMachine) -> Option<Fault> {
        match self {
            Self::Input { state, input, choice } => {
                let base = domain.base[domain.spec.slot(state, input)];
                (base != Some(choice)).then_some(Fault::Input { state, input, choice })
            }
            Self::Timeout { state, choice } => {
                (domain.base_timeouts[state] != choice).then_some(Fault::Timeout { state, choice })
            }
        }
    }
}
