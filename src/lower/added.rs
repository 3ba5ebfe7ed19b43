//! One rule summed up: the choices that it offers beside the base ones.

use std::collections::BTreeMap;

use super::grant::Grant;
use super::offer::Offer;
use crate::machine::{
    ActionChoices, Choices, Event, Fault, IdSet, Input, MutationMachine, State, TimeoutChoices, Timer, WhenChoices,
};

#[derive(Debug, Default)]
pub(crate) struct Added {
    pub choices: u64,
    /// How many slots get any.
    pub slots: u64,
    pub first: Vec<Fault>,
}

/// What the grants of a rule offer to the slots of one state.
#[derive(Default)]
struct Offered {
    inputs: BTreeMap<Input, Choices>,
    timeout: TimeoutChoices,
    whens: BTreeMap<Timer, WhenChoices>,
    actions: BTreeMap<(Event, Timer), ActionChoices>,
}

impl Offered {
    fn add(&mut self, offer: Offer) {
        match offer {
            Offer::Input { input, outputs, targets } => self.inputs.entry(input).or_default().add(&outputs, &targets),
            Offer::Timeout { times, never, expiries } => {
                self.timeout.never |= never;
                times.into_iter().for_each(|time| expiries.add_to_timeout(time, &mut self.timeout));
            }
            Offer::When { timer, expiries } => expiries.add_to_when(self.whens.entry(timer).or_default()),
            Offer::Action { event, timer, actions } => _ = self.actions.entry((event, timer)).or_default().add(actions),
        }
    }
}

impl Added {
    /// Counts the choices, and lists them until there are `examples`.
    pub(super) fn by(rule: &[&Grant], machine: &MutationMachine, examples: usize) -> Self {
        let mut added = Self::default();
        for state in rule.iter().fold(IdSet::default(), |states, grant| states.union(&grant.sites.states)).iter() {
            let mut offered = Offered::default();
            let grants = rule.iter().filter(|grant| grant.sites.states.contains(state));
            grants.flat_map(|grant| grant.offers(machine, state)).for_each(|offer| offered.add(offer));
            added.state(state, &offered, machine, examples);
        }
        added
    }

    fn state(&mut self, state: State, offered: &Offered, machine: &MutationMachine, examples: usize) {
        let mut slot = |size: u64, has_base: bool, faults: &mut dyn Iterator<Item = Fault>| {
            let count = size - u64::from(has_base);
            self.choices += count;
            self.slots += u64::from(count > 0);
            let room = examples - self.first.len();
            self.first.extend(faults.filter(|&fault| machine.base_of(fault) != Some(fault)).take(room));
        };
        for (&input, choices) in &offered.inputs {
            let has_base = machine.base[machine.spec.slot(state, input)].is_some_and(|base| choices.contains(base));
            slot(choices.len(), has_base, &mut choices.iter().map(|choice| Fault::Input { state, input, choice }));
        }
        let (choices, timers) = (&offered.timeout, &machine.base_timers);
        let has_base = choices.contains(machine.base_timeouts[state]);
        slot(choices.len(), has_base, &mut choices.iter().map(|choice| Fault::Timeout { state, choice }));
        for (&timer, choices) in &offered.whens {
            let has_base = choices.contains(timers.when(state, timer));
            slot(choices.len(), has_base, &mut choices.iter().map(|choice| Fault::When { state, timer, choice }));
        }
        for (&(event, timer), choices) in &offered.actions {
            let has_base = choices.contains(timers.action(state, event, timer));
            slot(
                choices.len(),
                has_base,
                &mut choices.iter().map(|choice| Fault::Action { state, event, timer, choice }),
            );
        }
    }
}
