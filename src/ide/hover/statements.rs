//! A machine's statements as source text, each with all its actions.

use super::markdown::listing;
use crate::lower::{Names, Spec};
use crate::machine::{Event, Fault, Machine, State};
use crate::report::{choice_statement, statement_head};
use crate::syntax::print;

/// A statement of a state.
pub(super) type Site = (State, Event);

/// A spec, or one of its mutants.
#[derive(Clone, Copy)]
pub(super) struct Statements<'a> {
    pub machine: &'a Machine,
    pub states: &'a Names,
    pub spec: &'a Spec,
}

impl<'a> Statements<'a> {
    pub fn of(spec: &'a Spec) -> Self {
        Self { machine: &spec.machine, states: &spec.states, spec }
    }

    /// As it stands in its state's block. An `entry` without an action is empty.
    pub fn text(self, (state, event): Site) -> String {
        let Self { machine, states, spec } = self;
        let action = |timer| {
            let (name, usual) = (print::name(&spec.timers[timer]), spec.usual_times[timer]);
            print::action(&name, machine.timers.action(state, event, timer), usual, spec.units)
        };
        let actions: Vec<_> = (0..machine.timers.count).filter_map(action).collect();
        let outcome = match event {
            Event::Entry if actions.is_empty() => return String::new(),
            Event::Entry => return format!("entry {}", actions.join(", ")),
            Event::Input(input) => Fault::Input { state, input, choice: machine.transition(state, input) },
            Event::When(timer) => Fault::When { state, timer, choice: machine.timers.when(state, timer) },
            Event::After => Fault::Timeout { state, choice: machine.timeouts[state] },
        };
        // A faults block may give actions to a `when` or an `after` that only some of its mutants have.
        let lacks = machine.outcome(state, event).is_none() && !actions.is_empty();
        let start = if lacks { statement_head(event, spec) } else { choice_statement(outcome, states, spec) };
        [vec![start], actions].concat().join(", ")
    }

    /// With its state around it.
    pub fn in_state(self, site: Site) -> String {
        let (state, text) = (print::mention(&self.states[site.0]), self.text(site));
        if text.is_empty() { format!("state {state} {{}}") } else { format!("state {state} {{ {text} }}") }
    }

    /// The statements that `wanted` accepts, each in its state, unless there are none.
    pub fn listing(self, wanted: impl Fn(Site) -> bool) -> Option<String> {
        let sites = |state| self.machine.events().map(move |event| (state, event));
        let sites: Vec<_> = (0..self.states.len()).flat_map(sites).filter(|&site| wanted(site)).collect();
        (!sites.is_empty()).then(|| listing(sites.iter().map(|&site| self.in_state(site)), sites.len() as u64))
    }
}
