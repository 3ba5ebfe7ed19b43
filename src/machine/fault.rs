//! One choice in one slot, and the machine that differs from another in just that.

use super::{Action, Event, Expiry, Input, Machine, OFF, Run, State, Tables, Timeout, Timer, Transition};

/// A slot with a choice for it. It is a fault where that is not the base choice, or the slot has no base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fault {
    Input { state: State, input: Input, choice: Transition },
    Timeout { state: State, choice: Option<Timeout> },
    When { state: State, timer: Timer, choice: Option<Expiry> },
    Action { state: State, event: Event, timer: Timer, choice: Action },
}

impl Fault {
    pub fn state(self) -> State {
        let (Self::Input { state, .. }
        | Self::Timeout { state, .. }
        | Self::When { state, .. }
        | Self::Action { state, .. }) = self;
        state
    }

    /// The statement of its state that the slot belongs to.
    pub fn event(self) -> Event {
        match self {
            Self::Input { input, .. } => Event::Input(input),
            Self::Timeout { .. } => Event::After,
            Self::When { timer, .. } => Event::When(timer),
            Self::Action { event, .. } => event,
        }
    }

    /// The same slot, with the choice that a machine takes there.
    pub fn as_in(self, machine: impl Tables) -> Self {
        match self {
            Self::Input { state, input, .. } => Self::Input { state, input, choice: machine.on(state, input) },
            Self::Timeout { state, .. } => Self::Timeout { state, choice: machine.after(state) },
            Self::When { state, timer, .. } => Self::When { state, timer, choice: machine.when(state, timer) },
            Self::Action { state, event, timer, .. } => {
                Self::Action { state, event, timer, choice: machine.action(state, event, timer) }
            }
        }
    }

    /// Whether a machine with this choice can never be where the run is: a clock runs that it does not wait for.
    pub fn rules_out(self, run: &Run) -> bool {
        match self {
            Self::When { state, timer, choice: None } => state == run.state && run.due[timer] != OFF,
            Self::Timeout { state, choice: None } => state == run.state && run.due.last() != Some(&OFF),
            _ => false,
        }
    }

    /// Makes the machine take this choice.
    pub fn apply(self, machine: &mut Machine) {
        match self {
            Self::Input { state, input, choice } => machine.transitions[state * machine.inputs + input] = choice,
            Self::Timeout { state, choice } => machine.timeouts[state] = choice,
            Self::When { state, timer, choice } => {
                let slot = machine.timers.when_slot(state, timer);
                machine.timers.whens[slot] = choice;
            }
            Self::Action { state, event, timer, choice } => {
                let slot = machine.timers.action_slot(state, event, timer);
                machine.timers.actions[slot] = choice;
            }
        }
    }

    /// Every slot of one state, with the choice that the machine takes there.
    pub fn all_in(machine: &Machine, state: State) -> impl Iterator<Item = Self> + '_ {
        let timers = &machine.timers;
        let inputs = (0..machine.inputs).map(move |input| Self::Input {
            state,
            input,
            choice: machine.transition(state, input),
        });
        let whens = (0..timers.count).map(move |timer| Self::When { state, timer, choice: timers.when(state, timer) });
        let actions = timers.action_slots().map(move |(event, timer)| Self::Action {
            state,
            event,
            timer,
            choice: timers.action(state, event, timer),
        });
        inputs.chain([Self::Timeout { state, choice: machine.timeouts[state] }]).chain(whens).chain(actions)
    }

    /// The same slot and choice, with every state under a new name.
    pub fn renamed(self, name: impl Fn(State) -> State) -> Self {
        let state = name(self.state());
        match self {
            Self::Input { input, choice, .. } => {
                Self::Input { state, input, choice: Transition { target: name(choice.target), ..choice } }
            }
            Self::Timeout { choice, .. } => {
                Self::Timeout { state, choice: choice.map(|it| Timeout { target: name(it.target), ..it }) }
            }
            Self::When { timer, choice, .. } => {
                Self::When { state, timer, choice: choice.map(|it| Expiry { target: name(it.target), ..it }) }
            }
            Self::Action { event, timer, choice, .. } => Self::Action { state, event, timer, choice },
        }
    }
}

/// A machine with one fault, without the cost of a copy.
#[derive(Clone, Copy)]
pub(crate) struct Patched<'a>(pub &'a Machine, pub &'a Fault);

impl Tables for Patched<'_> {
    fn timer_count(&self) -> usize {
        self.0.timers.count
    }

    fn on(&self, at: State, on: Input) -> Transition {
        match *self.1 {
            Fault::Input { state, input, choice } if (state, input) == (at, on) => choice,
            _ => self.0.transition(at, on),
        }
    }

    fn after(&self, at: State) -> Option<Timeout> {
        match *self.1 {
            Fault::Timeout { state, choice } if state == at => choice,
            _ => self.0.timeouts[at],
        }
    }

    fn when(&self, at: State, which: Timer) -> Option<Expiry> {
        match *self.1 {
            Fault::When { state, timer, choice } if (state, timer) == (at, which) => choice,
            _ => self.0.timers.when(at, which),
        }
    }

    fn action(&self, at: State, on: Event, which: Timer) -> Action {
        match *self.1 {
            Fault::Action { state, event, timer, choice } if (state, event, timer) == (at, on, which) => choice,
            _ => self.0.timers.action(at, on, which),
        }
    }
}
