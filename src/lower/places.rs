//! Where each statement of a spec's states stands in the text.

use crate::machine::{Event, State, Timer};
use crate::source::Span;
use crate::syntax::tree::Which;

#[derive(Clone, Debug, Default)]
pub(super) struct Places {
    inputs: usize,
    timers: usize,
    /// For each state, its sites in the order of [`Event::index`].
    statements: Vec<Option<Span>>,
    /// For each state and timer, the `entry` that has an action for it.
    entries: Vec<Option<Span>>,
    /// For each state, the values of its family's parameters.
    pub members: Vec<Which>,
}

impl Places {
    pub fn new(inputs: usize, timers: usize) -> Self {
        Self { inputs, timers, ..Self::default() }
    }

    /// Adds the next state.
    pub fn push(
        &mut self,
        statements: impl Iterator<Item = Option<Span>>,
        entries: impl Iterator<Item = Option<Span>>,
    ) {
        self.statements.extend(statements);
        self.entries.extend(entries);
    }

    /// Of several `entry` statements, the first.
    pub fn statement(&self, state: State, event: Event) -> Option<Span> {
        self.statements[state * (self.inputs + self.timers + 2) + event.index(self.inputs, self.timers)]
    }

    /// The statement that has a site's action for a timer, or that would have it.
    pub fn action(&self, state: State, event: Event, timer: Timer) -> Option<Span> {
        self.entries[state * self.timers + timer].filter(|_| event == Event::Entry).or(self.statement(state, event))
    }
}
