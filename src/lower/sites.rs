//! The statements that a rule applies to.

use crate::machine::{Event, IdSet, MutationMachine, Output, State};

/// Each of these statements in each of these states.
#[derive(Clone, Debug, Default)]
pub(super) struct Sites {
    pub states: IdSet,
    pub entry: bool,
    pub inputs: IdSet,
    pub whens: IdSet,
    pub after: bool,
    /// Keeps only what has one of these as its base output.
    pub giving: Option<IdSet>,
    /// Keeps only the `when`s that the base has, or only those that it lacks.
    pub base_has_when: Option<bool>,
}

impl Sites {
    pub fn timeouts(states: IdSet) -> Self {
        Self { states, after: true, ..Self::default() }
    }

    /// Those that it names, whether a state has them or not.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        let (inputs, whens) = (self.inputs.iter().map(Event::Input), self.whens.iter().map(Event::When));
        self.entry
            .then_some(Event::Entry)
            .into_iter()
            .chain(inputs)
            .chain(whens)
            .chain(self.after.then_some(Event::After))
    }

    pub fn names(&self, event: Event) -> bool {
        match event {
            Event::Entry => self.entry,
            Event::Input(input) => self.inputs.contains(input),
            Event::When(timer) => self.whens.contains(timer),
            Event::After => self.after,
        }
    }

    /// Whether a statement that it names has the base that it asks for.
    pub fn keeps(&self, machine: &MutationMachine, state: State, event: Event) -> bool {
        let base = || base(machine, state, event);
        let gives =
            |giving: &IdSet| base().and_then(|(output, _)| output).is_some_and(|output| giving.contains(output));
        let is_wanted = |has| !matches!(event, Event::When(_)) || base().is_some() == has;
        self.giving.as_ref().is_none_or(gives) && self.base_has_when.is_none_or(is_wanted)
    }

    /// Those that it selects.
    pub fn iter(&self, machine: &MutationMachine) -> impl Iterator<Item = (State, Event)> {
        let named = self.states.iter().flat_map(move |state| self.events().map(move |event| (state, event)));
        named.filter(move |&(state, event)| self.keeps(machine, state, event))
    }
}

/// The base output and target of a statement, if it has them.
pub(super) fn base(machine: &MutationMachine, state: State, event: Event) -> Option<(Option<Output>, State)> {
    match event {
        Event::Entry => None,
        Event::Input(input) => machine.base[machine.spec.slot(state, input)].map(|it| (Some(it.output), it.target)),
        Event::When(timer) => machine.base_timers.when(state, timer).map(|it| (it.output, it.target)),
        Event::After => machine.base_timeouts[state].map(|it| (it.output, it.target)),
    }
}
