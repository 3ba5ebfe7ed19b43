//! A short way from the start to each state, by inputs at once and by waits for a change of state.
//!
//! With one clock that finds every reachable state, and ends there at clock 0. With timers that run on, it misses those
//! that take a well-timed input.

use std::collections::VecDeque;

use crate::machine::{Event, Fired, Machine, OFF, Run, State, Step, Test};

/// For each state that was found but the initial one, the state before it and the step from there.
pub(super) struct Ways(Vec<Option<(State, Step)>>);

impl Ways {
    pub fn new(mut machine: &Machine) -> Self {
        let (mut last, mut queue) = (vec![None; machine.states()], VecDeque::from([machine.start()]));
        while let Some(run) = queue.pop_front() {
            for step in (0..machine.inputs).map(Step::now).chain(wait_to_leave(machine, &run)) {
                let mut next = run.clone();
                if next.observe(&mut machine, step).is_ok()
                    && next.state != machine.initial
                    && last[next.state].is_none()
                {
                    last[next.state] = Some((run.state, step));
                    queue.push_back(next);
                }
            }
        }
        Self(last)
    }

    /// Empty for the initial state, and for one that was not found.
    pub fn to(&self, state: State) -> Test {
        let back = std::iter::successors(self.0[state], |&(before, _)| self.0[before]);
        let mut steps: Test = back.map(|(_, step)| step).collect();
        steps.reverse();
        steps
    }
}

/// The wait until an expiry leads to another state, if that comes by the last deadline that is set now.
fn wait_to_leave(machine: &Machine, run: &Run) -> Option<Step> {
    let (until, mut later) = (run.due.iter().copied().filter(|&due| due != OFF).max()?, run.clone());
    let leaves = |Fired { state, clock, .. }| {
        machine.outcome(state, Event::expiry(clock, machine.timers.count)).is_some_and(|(_, target)| target != state)
    };
    later.pass(&mut &*machine, until, leaves).ok()?.map(|_| Step::pause(later.now - run.now))
}
