//! Named timers: what a machine does when one expires, and where it starts and stops them.

use super::{Input, Output, State, Time, Timer};

/// What a state does when a timer expires.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Expiry {
    pub output: Option<Output>,
    pub target: State,
}

/// What is done to one timer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    #[default]
    Leave,
    Stop,
    /// For a time above zero.
    Start(Time),
}

impl Action {
    /// The time that it starts the timer for, if it does.
    pub fn time(self) -> Option<Time> {
        if let Self::Start(time) = self { Some(time) } else { None }
    }
}

/// With a state, a *site*: a place for actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Event {
    Entry,
    Input(Input),
    When(Timer),
    After,
}

impl Event {
    /// The sites of one state, in the order of their slots.
    pub fn all(inputs: usize, timers: usize) -> impl Iterator<Item = Self> {
        let (inputs, whens) = ((0..inputs).map(Self::Input), (0..timers).map(Self::When));
        [Self::Entry].into_iter().chain(inputs).chain(whens).chain([Self::After])
    }

    /// The statement for a clock's expiry.
    pub fn expiry(clock: usize, timers: usize) -> Self {
        if clock < timers { Self::When(clock) } else { Self::After }
    }

    /// Its place among [`all`](Self::all).
    pub fn index(self, inputs: usize, timers: usize) -> usize {
        match self {
            Self::Entry => 0,
            Self::Input(input) => 1 + input,
            Self::When(timer) => 1 + inputs + timer,
            Self::After => 1 + inputs + timers,
        }
    }
}

/// The `when`s and the actions of every state. The default is for a machine without named timers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Timers {
    /// How many timers there are.
    pub count: usize,
    /// How many inputs there are, or zero if there are no timers.
    inputs: usize,
    /// Indexed by [`Timers::when_slot`].
    pub whens: Vec<Option<Expiry>>,
    /// Indexed by [`Timers::action_slot`].
    pub actions: Vec<Action>,
}

impl Timers {
    /// The most timers that a spec may have. The clocks of two machines, `after` included, are the bits of a `u64`.
    pub const MAX: usize = 30;

    /// So many timers, which no state has a `when` or an action for.
    pub fn new(count: usize, states: usize, inputs: usize) -> Self {
        let mut timers = Self { count, inputs: if count == 0 { 0 } else { inputs }, ..Self::default() };
        (0..states).for_each(|_| timers.add_state(None));
        timers
    }

    /// Adds a state with the `when`s and the actions of an earlier one, or with none.
    pub fn add_state(&mut self, like: Option<State>) {
        let actions = self.sites() * self.count;
        if let Some(state) = like {
            self.whens.extend_from_within(state * self.count..(state + 1) * self.count);
            self.actions.extend_from_within(state * actions..(state + 1) * actions);
        } else {
            self.whens.resize(self.whens.len() + self.count, None);
            self.actions.resize(self.actions.len() + actions, Action::Leave);
        }
    }

    fn sites(&self) -> usize {
        self.inputs + self.count + 2
    }

    /// The index of a state with a timer, in every table that has one entry for each.
    pub fn when_slot(&self, state: State, timer: Timer) -> usize {
        state * self.count + timer
    }

    /// The index of a site with a timer, in every table that has one entry for each.
    pub fn action_slot(&self, state: State, event: Event, timer: Timer) -> usize {
        (state * self.sites() + event.index(self.inputs, self.count)) * self.count + timer
    }

    /// Every site of a state with every timer, in the order of their slots.
    pub fn action_slots(&self) -> impl Iterator<Item = (Event, Timer)> + use<> {
        let count = self.count;
        Event::all(self.inputs, count).flat_map(move |event| (0..count).map(move |timer| (event, timer)))
    }

    pub fn when(&self, state: State, timer: Timer) -> Option<Expiry> {
        self.whens[self.when_slot(state, timer)]
    }

    pub fn action(&self, state: State, event: Event, timer: Timer) -> Action {
        self.actions[self.action_slot(state, event, timer)]
    }

    /// What a site does to each timer.
    pub fn actions_at(&self, state: State, event: Event) -> &[Action] {
        &self.actions[self.action_slot(state, event, 0)..][..self.count]
    }
}
