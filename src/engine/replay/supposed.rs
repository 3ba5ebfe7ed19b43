//! The passing mutants in which some literals hold, as one machine that stalls where they differ.

use super::features::{Feature, Features};
use super::learner::{Learner, Lit};
use super::partial::{Knowledge, Open, Partial};
use super::solver::Solver;
use crate::budget::Limit;
use crate::machine::{Action, Behaviour, Clock, Event, Expiry, Hop, Input, State, Transition};

pub(super) enum Stall {
    Open(Open),
    Limit(Limit),
}

impl From<Limit> for Stall {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

pub(super) struct Supposed<'a> {
    features: &'a Features,
    learner: &'a Learner,
    chosen: &'a [Lit],
}

impl Knowledge for Supposed<'_> {
    fn holds(&self, lit: Lit) -> bool {
        let is_rival =
            |ours: Lit| ours.is_positive() && ours != !lit && self.learner.group_of(ours) == self.learner.group_of(lit);
        self.learner.holds(lit) || self.chosen.iter().any(|&ours| ours == lit || (!lit.is_positive() && is_rival(ours)))
    }

    fn value(&self, feature: Feature) -> Option<Lit> {
        self.learner.value(feature).or_else(|| {
            let mut left = self.values_left(feature);
            left.next().filter(|_| left.next().is_none())
        })
    }
}

impl<'a> Supposed<'a> {
    pub fn new(solver: &'a Solver, chosen: &'a [Lit]) -> Self {
        Self { features: &solver.features, learner: &solver.learner, chosen }
    }

    pub fn values_left(&self, feature: Feature) -> impl Iterator<Item = Lit> {
        self.features.values(feature).map(|value| value.1).filter(|&lit| !self.holds(!lit))
    }

    fn read<T>(&self, ask: impl FnOnce(&mut Partial<Self>) -> Result<T, Open>) -> Result<T, Stall> {
        ask(&mut Partial { features: self.features, known: self, reasons: &mut Vec::new() }).map_err(Stall::Open)
    }

    fn statement(&mut self, state: State, event: Event) -> Result<Expiry, Stall> {
        let output = self.read(|known| known.label(state, event))?.and_then(|(_, output)| output);
        Ok(Expiry { output, target: self.read(|known| known.target(state, event))? })
    }
}

impl Behaviour for Supposed<'_> {
    type Stall = Stall;

    fn timers(&self) -> usize {
        self.features.timers
    }

    fn transition(&mut self, state: State, input: Input) -> Result<Transition, Stall> {
        let Expiry { output, target } = self.statement(state, Event::Input(input))?;
        Ok(Transition { output: output.expect("an input has an output"), target })
    }

    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Stall> {
        self.statement(state, Event::expiry(clock, self.features.timers))
    }

    fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Stall> {
        self.read(|known| known.effect(hop, clock, is_running))
    }
}
