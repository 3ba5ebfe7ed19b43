//! Shows that states are *idle*, which is to have no timeout, by counting those that have one.
//!
//! Relaxing a domain lets every state time out, but no real mutant has more states that do than the real domain has
//! states that may. That bound holds under any renaming, and for the smallest equivalent machine. Once so many states
//! are shown to time out, all others are idle.
//!
//! A state times out if it is where a mutant is at one moment of a wait, and is apart from where it is later.

use super::{Fold, Node};
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{State, Time};

impl Fold<'_> {
    pub fn is_idle(&self, state: State) -> bool {
        self.timers.proved(state) == Some(None)
    }

    /// Whether a mutant that is at `node` after this wait at `source` is in another state after some longer one.
    pub(super) fn changes_after(&self, source: Node, wait: Time, node: Node) -> bool {
        self.graph.waits(source).any(|(longer, later)| longer > wait && self.apart(later, node))
    }

    /// Concludes what it can from there being at `most` so many states that time out.
    pub fn count_timeouts(&mut self, most: usize) {
        let states = 0..self.domain.states();
        for source in states.clone() {
            for (wait, state) in self.graph.waits(source).chain([(Time::ZERO, source)]).collect::<Vec<_>>() {
                if self.graph.is_state(state)
                    && self.timers.choices()[state].never
                    && self.changes_after(source, wait, state)
                {
                    self.restrict_timer(state, |_, timeout| timeout.is_some());
                }
            }
        }
        let rest: Vec<_> = states.clone().filter(|&state| self.timers.choices()[state].never).collect();
        if states.len() - rest.len() >= most {
            for state in rest {
                if self.restrict_timer(state, |_, timeout| timeout.is_none()) {
                    Shortcut::Idle.taken();
                }
            }
        }
    }
}
