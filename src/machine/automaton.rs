//! A deterministic, complete machine with timers: a spec, or one mutant.
//!
//! [`Run`](super::Run) runs any machine. One that [has one clock](Machine::has_one_clock) is at clock 0 after every
//! input, so its state says all there is, and the methods here that take a wait or a test run it more quickly.

use super::{Event, Input, Output, State, Step, Time, Timers};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Transition {
    pub output: Output,
    pub target: State,
}

/// A finite timeout. `never` is `None` wherever a timeout is optional.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Timeout {
    /// Above zero.
    pub after: Time,
    pub output: Option<Output>,
    pub target: State,
}

impl Timeout {
    pub fn silent(after: Time, target: State) -> Self {
        Self { after, output: None, target }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Machine {
    pub initial: State,
    /// How many inputs there are.
    pub inputs: usize,
    /// Indexed by [`Machine::slot`].
    pub transitions: Vec<Transition>,
    /// Indexed by state.
    pub timeouts: Vec<Option<Timeout>>,
    pub timers: Timers,
}

impl Machine {
    pub fn states(&self) -> usize {
        self.timeouts.len()
    }

    /// Whether it is a machine of the paper: it has no named timer, and no timeout gives an output.
    pub fn has_one_clock(&self) -> bool {
        self.timers.count == 0 && self.timeouts.iter().flatten().all(|timeout| timeout.output.is_none())
    }

    /// Every time that a clock is started for.
    pub fn durations(&self) -> impl Iterator<Item = Time> + '_ {
        let started = self.timers.actions.iter().filter_map(|action| action.time());
        started.chain(self.timeouts.iter().flatten().map(|timeout| timeout.after))
    }

    /// The greatest common divisor of its durations, or zero if there are none.
    pub fn grain(&self) -> Time {
        self.durations().fold(Time::ZERO, Time::gcd)
    }

    /// The sites of one state.
    pub fn events(&self) -> impl Iterator<Item = Event> + use<> {
        Event::all(self.inputs, self.timers.count)
    }

    /// The index of a state with an input, in every table that has one entry for each.
    pub fn slot(&self, state: State, input: Input) -> usize {
        state * self.inputs + input
    }

    pub fn transition(&self, state: State, input: Input) -> Transition {
        self.transitions[self.slot(state, input)]
    }

    /// The output and the target of one of a state's statements, if it has that statement. `entry` stays.
    pub fn outcome(&self, state: State, event: Event) -> Option<(Option<Output>, State)> {
        match event {
            Event::Entry => Some((None, state)),
            Event::Input(input) => Some(self.transition(state, input)).map(|it| (Some(it.output), it.target)),
            Event::When(timer) => self.timers.when(state, timer).map(|it| (it.output, it.target)),
            Event::After => self.timeouts[state].map(|it| (it.output, it.target)),
        }
    }

    /// The state and the clock after waiting in `state` from clock 0.
    pub fn wait(&self, state: State, time: Time) -> (State, Time) {
        elapse(&self.timeouts, state, time)
    }

    /// The transition that a step takes from `state` at clock 0.
    pub fn step(&self, state: State, step: Step) -> Transition {
        self.transition(self.wait(state, step.wait).0, step.applied())
    }

    /// The transition that each step of a test takes.
    pub fn run<'a>(&'a self, test: &'a [Step]) -> impl Iterator<Item = Transition> + 'a {
        test.iter().scan(self.initial, |state, &step| {
            let transition = self.step(*state, step);
            *state = transition.target;
            Some(transition)
        })
    }

    /// The state that a test ends in.
    pub fn state_after(&self, test: &[Step]) -> State {
        self.run(test).last().map_or(self.initial, |transition| transition.target)
    }

    /// The index of the first step that the two machines answer differently.
    pub fn first_difference(&self, other: &Self, test: &[Step]) -> Option<usize> {
        self.run(test).zip(other.run(test)).position(|(ours, theirs)| ours.output != theirs.output)
    }

    /// The [reachable](Self::reachable) states, ascending.
    pub fn reachable_states(&self) -> impl Iterator<Item = State> + use<> {
        self.reachable().into_iter().enumerate().filter_map(|(state, reached)| reached.then_some(state))
    }

    /// For each state, whether a path leads to it. With named timers the path may take a `when` that never fires.
    pub fn reachable(&self) -> Vec<bool> {
        let mut reached = vec![false; self.states()];
        let mut todo = vec![self.initial];
        while let Some(state) = todo.pop() {
            if !std::mem::replace(&mut reached[state], true) {
                todo.extend((0..self.inputs).map(|input| self.transition(state, input).target));
                todo.extend(self.timeouts[state].map(|timeout| timeout.target));
                todo.extend((0..self.timers.count).filter_map(|timer| Some(self.timers.when(state, timer)?.target)));
            }
        }
        reached
    }
}

/// The state and the clock after waiting in `state` from clock 0. Whole laps of a cycle of timeouts are skipped.
pub(crate) fn elapse(timeouts: &[Option<Timeout>], mut state: State, mut left: Time) -> (State, Time) {
    // Brent's cycle detection: `mark` is a state passed earlier, with the time that was left then.
    let (mut mark, mut fired) = ((state, left), 0usize);
    while let Some(timeout) = timeouts[state].filter(|timeout| timeout.after <= left) {
        (state, left) = (timeout.target, left - timeout.after);
        if state == mark.0 {
            left = left % (mark.1 - left);
        }
        fired += 1;
        if state == mark.0 || fired.is_power_of_two() {
            mark = (state, left);
        }
    }
    (state, left)
}
