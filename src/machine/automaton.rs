//! A deterministic, complete machine with timeouts: a spec, or one mutant.

use super::{Input, Output, State, Step, Time};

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
    pub target: State,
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
}

impl Machine {
    pub fn states(&self) -> usize {
        self.timeouts.len()
    }

    /// The index of a state with an input, in every table that has one entry for each.
    pub fn slot(&self, state: State, input: Input) -> usize {
        state * self.inputs + input
    }

    pub fn transition(&self, state: State, input: Input) -> Transition {
        self.transitions[self.slot(state, input)]
    }

    /// The state and the clock after waiting in `state` from clock 0.
    pub fn wait(&self, state: State, time: Time) -> (State, Time) {
        elapse(&self.timeouts, state, time)
    }

    /// The transition that a step takes from `state` at clock 0.
    pub fn step(&self, state: State, step: Step) -> Transition {
        self.transition(self.wait(state, step.wait).0, step.input)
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

    /// The states that some timed input sequence reaches, ascending.
    pub fn reachable_states(&self) -> impl Iterator<Item = State> + use<> {
        self.reachable().into_iter().enumerate().filter_map(|(state, reached)| reached.then_some(state))
    }

    /// For each state, whether some timed input sequence reaches it.
    pub fn reachable(&self) -> Vec<bool> {
        let mut reached = vec![false; self.states()];
        let mut todo = vec![self.initial];
        while let Some(state) = todo.pop() {
            if !std::mem::replace(&mut reached[state], true) {
                todo.extend((0..self.inputs).map(|input| self.transition(state, input).target));
                todo.extend(self.timeouts[state].map(|timeout| timeout.target));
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
