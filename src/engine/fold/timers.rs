//! The timeouts that each state of a fold may still have.

use rustc_hash::FxHashMap;

use crate::machine::{IdSet, State, Time, Timeout, TimeoutChoices, elapse};

#[derive(Clone)]
pub(crate) struct Timers {
    choices: Vec<TimeoutChoices>,
    /// A state's timeout if it is finite and the only one left.
    fixed: Vec<Option<Timeout>>,
    earliest: Vec<Option<Time>>,
    /// The states that each probe may still be in.
    pub(super) probes: FxHashMap<(State, Time), IdSet>,
}

impl Timers {
    pub(super) fn new(choices: &[TimeoutChoices]) -> Self {
        let (fixed, earliest) = (vec![None; choices.len()], vec![None; choices.len()]);
        let mut timers =
            Self { choices: vec![Default::default(); choices.len()], fixed, earliest, probes: Default::default() };
        choices.iter().enumerate().for_each(|(state, choices)| timers.set(state, choices.clone()));
        timers
    }

    pub(super) fn set(&mut self, state: State, choices: TimeoutChoices) {
        self.earliest[state] = choices.earliest();
        self.choices[state] = choices;
        self.fixed[state] = self.proved(state).flatten();
    }

    /// The timeouts that each state may still have.
    pub fn choices(&self) -> &[TimeoutChoices] {
        &self.choices
    }

    /// The state's timeout, if only one is left.
    pub fn proved(&self, state: State) -> Option<Option<Timeout>> {
        self.choices[state].iter().next().filter(|_| self.choices[state].len() == 1)
    }

    /// The state's timeout, if it is finite and the only one left.
    pub fn fixed(&self, state: State) -> Option<Timeout> {
        self.fixed[state]
    }

    /// Follows a wait through the timeouts that are known. Returns the state reached, and the rest of the wait if
    /// that state's timeout may or may not fire in it.
    pub fn settle(&self, state: State, wait: Time) -> (State, Option<Time>) {
        let (state, left) = elapse(&self.fixed, state, wait);
        (state, self.earliest[state].is_some_and(|earliest| earliest <= left).then_some(left))
    }
}
