//! Replays one step of a test on a mutant that is partly known, and says why it ends as it does.
//!
//! What is known at a prefix of a test is a few *facts*, each with a literal: the mutant's state, and each clock's
//! deadline. A step's results follow from the facts before it and from the features that it read. Two refinements keep
//! reasons general. An input sees no deadline, so its target and its output rest on the state alone. And of a clock
//! that is not due within a wait, the wait needs to know just that, whatever its deadline.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::features::{Feature, Features, Value};
use super::learner::{Conflict, Learner, Lit};
use super::partial::{Open, Partial};
use crate::budget::Limit;
use crate::machine::{Action, Behaviour, Clock, Event, Expiry, Hop, Input, OFF, Output, Run, State, Time, Transition};

/// One edge of the tests' prefix tree, with what the spec gives there.
#[derive(Clone)]
pub(super) enum Edge {
    Reset(State),
    Input(Input, Output),
    Wait(Time, Vec<Output>),
}

/// Where the mutant is after a prefix, with the literal of each fact.
#[derive(Clone)]
pub(super) struct Position {
    run: Run,
    at: Lit,
    due: SmallVec<[Lit; 4]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    At(State),
    Due(Clock, Time),
    /// The clock, as it was before the wait that ends here, is not due by now.
    Quiet(Clock),
}

/// The literal of each fact that has been derived so far, by its prefix.
#[derive(Default)]
pub(super) struct Facts(FxHashMap<(usize, Fact), Lit>);

pub(super) enum Stall {
    Open(Feature),
    Conflict(Conflict),
    /// Values were ruled out, and the step is to be tried again when that has been propagated.
    Again,
    Limit(Limit),
}

impl From<Limit> for Stall {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Conflict> for Stall {
    fn from(conflict: Conflict) -> Self {
        Self::Conflict(conflict)
    }
}

pub(super) struct Replayer<'a> {
    features: &'a Features,
    learner: &'a mut Learner,
    facts: &'a mut Facts,
    /// The prefix that the step ends in.
    node: usize,
    /// What all that the step has shown so far rests on.
    reasons: Vec<Lit>,
    /// The outputs that the wait has yet to give.
    expected: &'a [Output],
    /// The clocks whose deadlines no longer depend on what they were before the step, as bits.
    renewed: u64,
}

/// The reasons of a long wait are many times the same. They are sorted out when they reach this number.
const MANY_REASONS: usize = 1024;

impl<'a> Replayer<'a> {
    pub fn new(features: &'a Features, learner: &'a mut Learner, facts: &'a mut Facts, node: usize) -> Self {
        Self { features, learner, facts, node, reasons: Vec::new(), expected: &[], renewed: 0 }
    }

    /// The position after an edge. `from` is the one before it, unless it is the reset.
    pub fn take(mut self, edge: &'a Edge, from: Option<&Position>) -> Result<Position, Stall> {
        match (edge, from) {
            (&Edge::Input(input, output), Some(from)) => {
                let (state, event) = (from.run.state, Event::Input(input));
                self.rest_on(from.at);
                let gives = self.features.is(self.features.label(state, event), Value::Gives(Time::ZERO, Some(output)));
                self.require([gives].into_iter())?;
                let to = self.read(|known| known.target(state, event))?;
                self.hop(from, Hop { from: state, event, to })
            }
            (Edge::Wait(time, heard), Some(from)) => self.wait(from, *time, heard),
            (&Edge::Reset(state), _) => {
                let clocks = self.features.timers + 1;
                let run = Run { state, now: Time::ZERO, due: smallvec![OFF; clocks] };
                let before = Position { run, at: Lit::TRUE, due: smallvec![Lit::TRUE; clocks] };
                self.hop(&before, Hop { from: state, event: Event::Entry, to: state })
            }
            (_, None) => unreachable!("a step is replayed after the one before it"),
        }
    }

    fn hop(&mut self, from: &Position, hop: Hop) -> Result<Position, Stall> {
        let mut to = Position { at: self.derive(Fact::At(hop.to))?, ..from.clone() };
        to.run.state = hop.to;
        for clock in 0..to.due.len() {
            self.reasons.clear();
            self.rest_on(to.at);
            match self.read(|known| known.effect(hop, clock, from.run.due[clock] != OFF))? {
                Action::Leave => self.rest_on(from.due[clock]),
                Action::Stop => to.run.due[clock] = OFF,
                Action::Start(time) => to.run.due[clock] = from.run.now + time,
            }
            self.rest_on(from.at);
            to.due[clock] = self.deadline(&to, clock)?;
        }
        Ok(to)
    }

    fn wait(&mut self, from: &Position, time: Time, heard: &'a [Output]) -> Result<Position, Stall> {
        let (mut to, until) = (from.clone(), from.run.now + time);
        let mut premises: SmallVec<[Lit; 8]> = smallvec![from.at];
        for (clock, (&due, &lit)) in from.run.due.iter().zip(&from.due).enumerate() {
            self.reasons.clear();
            self.rest_on(lit);
            premises.push(if due <= until || lit == from.at { lit } else { self.derive(Fact::Quiet(clock))? });
        }
        self.reasons.clear();
        premises.into_iter().for_each(|lit| self.rest_on(lit));
        self.expected = heard;
        while to.run.listen(self, until)?.is_some() {}
        if !self.expected.is_empty() {
            return Err(Conflict(std::mem::take(&mut self.reasons)).into());
        }
        to.at = self.derive(Fact::At(to.run.state))?;
        let shared = self.reasons.len();
        for clock in 0..to.due.len() {
            self.reasons.truncate(shared);
            if self.renewed >> clock & 1 == 0 {
                self.rest_on(from.due[clock]);
            }
            to.due[clock] = self.deadline(&to, clock)?;
        }
        Ok(to)
    }

    /// The literal of a clock's deadline. A state that cannot wait for the clock says by itself that it is off.
    fn deadline(&mut self, to: &Position, clock: Clock) -> Result<Lit, Stall> {
        let label = self.features.label(to.run.state, Event::expiry(clock, self.features.timers));
        let absent = self.features.is(label, Value::Absent);
        let is_implied = self.learner.holds(absent) && self.learner.is_certain(absent);
        if is_implied { Ok(to.at) } else { self.derive(Fact::Due(clock, to.run.due[clock])) }
    }

    fn rest_on(&mut self, lit: Lit) {
        if !self.learner.is_certain(lit) {
            self.reasons.push(lit);
        }
    }

    fn read<T>(&mut self, ask: impl FnOnce(&mut Partial<Learner>) -> Result<T, Open>) -> Result<T, Stall> {
        let (learner, before) = (&*self.learner, self.reasons.len());
        let answer = ask(&mut Partial { features: self.features, known: learner, reasons: &mut self.reasons });
        self.reasons.extract_if(before.., |lit| learner.is_certain(*lit)).for_each(drop);
        answer.map_err(|open| Stall::Open(open.feature))
    }

    /// Makes literals hold that the test requires, and stalls if that is news.
    fn require(&mut self, lits: impl Iterator<Item = Lit>) -> Result<(), Stall> {
        let mut because = None;
        for lit in lits {
            if !self.learner.holds(lit) {
                let because = *because.get_or_insert_with(|| self.learner.because(&self.reasons));
                self.learner.imply(lit, because)?;
            }
        }
        if because.is_some() { Err(Stall::Again) } else { Ok(()) }
    }

    /// The literal of a fact that follows from the reasons, which now holds.
    fn derive(&mut self, fact: Fact) -> Result<Lit, Stall> {
        let key = (self.node, fact);
        let lit = match self.reasons.is_empty() {
            true => self.facts.0.get(&key).copied().unwrap_or(Lit::TRUE),
            false => *self.facts.0.entry(key).or_insert_with(|| self.learner.add_variable()),
        };
        if !self.learner.holds(lit) {
            let because = self.learner.because(&self.reasons);
            self.learner.imply(lit, because)?;
        }
        Ok(lit)
    }
}

/// The mutant within a wait.
impl Behaviour for Replayer<'_> {
    type Stall = Stall;

    fn timers(&self) -> usize {
        self.features.timers
    }

    fn transition(&mut self, _: State, _: Input) -> Result<Transition, Stall> {
        unreachable!("a wait has no input")
    }

    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Stall> {
        self.learner.work += 1;
        if self.reasons.len() >= MANY_REASONS {
            self.reasons.sort_unstable();
            self.reasons.dedup();
        }
        let event = Event::expiry(clock, self.features.timers);
        let (features, next) = (self.features, self.expected.first().copied());
        let is_wrong = |value| matches!(value, Value::Gives(_, output @ Some(_)) if output != next);
        let labels = features.values(features.label(state, event));
        self.require(labels.filter(|label| is_wrong(label.0)).map(|label| !label.1))?;
        let output = self.read(|known| known.label(state, event))?.and_then(|(_, output)| output);
        self.expected = &self.expected[usize::from(output.is_some())..];
        self.renewed |= 1 << clock;
        Ok(Expiry { output, target: self.read(|known| known.target(state, event))? })
    }

    fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Stall> {
        let action = self.read(|known| known.effect(hop, clock, is_running))?;
        self.renewed |= u64::from(action != Action::Leave) << clock;
        Ok(action)
    }
}
