//! A test as it is played against a system: which requests are made, and when.

use super::bounds::Bound;
use crate::machine::{Input, Observation, Step, Test, Time, with_pauses_joined};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Act {
    Reset,
    /// Only lets time pass.
    Pause,
    /// Asks for what the system gave unasked, until there is nothing more.
    Poll,
    Input(Input),
}

impl Act {
    pub fn input(self) -> Option<Input> {
        if let Self::Input(input) = self { Some(input) } else { None }
    }
}

/// A request that the test calls for.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    /// The step of the test that it belongs to.
    pub step: usize,
    pub act: Act,
    /// The time that is planned for it, since the reset.
    pub at: Time,
    /// What the spec shows with exact timers: since the move before, and in answer.
    pub expected: Observation,
}

/// A further poll, so long after a move, which is left out if there is no time for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe {
    pub anchor: usize,
    pub offset: Time,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    /// The first is the reset.
    pub moves: Vec<Move>,
    /// What the times must keep to on a real clock, in the order of each bound's later move.
    pub bounds: Vec<Bound>,
    /// In the order of their times.
    pub probes: Vec<Probe>,
    /// If no real clock can keep the test's own times, those that it stands for instead.
    pub(in crate::engine) skewed: Option<Test>,
}

impl Script {
    pub fn time_of(&self, probe: &Probe) -> Time {
        self.moves[probe.anchor].at + probe.offset
    }

    /// How long it takes, if requests take no time.
    pub fn length(&self) -> Time {
        let last_move = self.moves.last().map(|last| last.at);
        last_move.max(self.probes.last().map(|probe| self.time_of(probe))).unwrap_or_default()
    }

    /// The bounds between a move and those before it.
    pub fn bounds_at(&self, index: usize) -> &[Bound] {
        let rest = &self.bounds[self.bounds.partition_point(|bound| bound.last() < index)..];
        &rest[..rest.partition_point(|bound| bound.last() == index)]
    }

    /// The probes that come after the move before this one. Past the last move, those that end the test.
    pub fn probes_before(&self, index: usize) -> &[Probe] {
        let up_to = |index: usize| {
            let until = self.moves.get(index).map(|it| it.at);
            self.probes.partition_point(|probe| until.is_none_or(|until| self.time_of(probe) <= until))
        };
        &self.probes[up_to(index - 1)..up_to(index)]
    }

    /// A test with the planned times.
    pub fn as_test(&self) -> Test {
        with_pauses_joined(&steps(&self.moves))
    }
}

/// A step for each move but the reset.
pub(super) fn steps(moves: &[Move]) -> Test {
    let step = |(before, it): (&Move, &Move)| Step { wait: it.at - before.at, input: it.act.input() };
    moves.iter().zip(&moves[1..]).map(step).collect()
}
