//! Replays one step of a test on a mutant that is partly known, and says why it ends as it does.
//!
//! What is known at a prefix of a test is a few *facts*, each with a literal: the mutant's state, and each clock's
//! deadline. A step's results follow from the facts before it and from the features that it read. Two refinements keep
//! reasons general. An input sees no deadline, so its target and its output rest on the state alone, and what it does
//! to the clocks is asked only when a wait follows. And of a clock that is not due within a wait, the wait needs to know
//! just that, whatever its deadline.

use smallvec::{SmallVec, smallvec};

use super::features::{Feature, Features, Value};
use super::learner::{Conflict, Learner, Lit};
use super::partial::{Open, Partial};
use crate::budget::Limit;
use crate::machine::{Action, Behaviour, Clock, Event, Expiry, Hop, Input, OFF, Output, Run, State, Time, Transition};

/// A transition that a prefix has taken since its last wait, with the literals of the states before and after it.
pub(super) struct Taken {
    pub hop: Hop,
    pub at: [Lit; 2],
}

/// Where the mutant is after a prefix, with the literal of each fact.
#[derive(Clone)]
pub(super) struct Position {
    run: Run,
    at: Lit,
    due: SmallVec<[Lit; 4]>,
}

impl Position {
    /// Before the initial state's `entry`.
    pub fn before_reset(state: State, clocks: usize) -> Self {
        Self::certain(Run { state, now: Time::ZERO, due: smallvec![OFF; clocks] })
    }

    pub fn certain(run: Run) -> Self {
        Self { at: Lit::TRUE, due: smallvec![Lit::TRUE; run.due.len()], run }
    }

    pub fn is(&self, run: &Run) -> bool {
        self.run == *run
    }

    pub fn facts(&self) -> impl Iterator<Item = Lit> {
        self.due.iter().copied().chain([self.at])
    }

    pub fn place(&self) -> Place {
        Place { state: self.run.state, at: self.at }
    }
}

/// The mutant's state after a prefix, with its literal.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub state: State,
    pub at: Lit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fact {
    At(State),
    Due(Clock, Time),
    /// The clock, as it was before the wait that ends here, is not due by now.
    Quiet(Clock),
}

/// The literal of each fact that has been derived at one prefix so far.
#[derive(Default)]
pub(super) struct Facts {
    states: Vec<(u32, Lit)>,
    clocks: Vec<(Fact, Lit)>,
}

impl Facts {
    fn literal(&mut self, fact: Fact, new: impl FnOnce() -> Option<Lit>) -> Option<Lit> {
        fn find<K: PartialEq>(known: &mut Vec<(K, Lit)>, key: K, new: impl FnOnce() -> Option<Lit>) -> Option<Lit> {
            let found = known.iter().find(|known| known.0 == key).map(|known| known.1);
            found.or_else(|| Some(known.push_mut((key, new()?)).1))
        }
        match fact {
            Fact::At(state) => find(&mut self.states, state as u32, new),
            _ => find(&mut self.clocks, fact, new),
        }
    }
}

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
    /// Those of the prefix that is being replayed.
    facts: &'a mut Facts,
    /// What all that the step has shown so far rests on.
    reasons: &'a mut Vec<Lit>,
    /// The outputs that the wait has yet to give.
    expected: &'a [Output],
    /// The clocks whose deadlines no longer depend on what they were before the step, as bits.
    renewed: u64,
}

/// The reasons of a long wait are many times the same. They are sorted out when they reach this number.
const MANY_REASONS: usize = 1024;

impl<'a> Replayer<'a> {
    /// `reasons` is only room to work in.
    pub fn new(
        features: &'a Features,
        learner: &'a mut Learner,
        facts: &'a mut Facts,
        reasons: &'a mut Vec<Lit>,
    ) -> Self {
        reasons.clear();
        Self { features, learner, facts, reasons, expected: &[], renewed: 0 }
    }

    /// Applies an input, to which the spec gives this output.
    pub fn input(mut self, from: Place, input: Input, output: Output) -> Result<Place, Stall> {
        let event = Event::Input(input);
        self.rest_on(from.at);
        let gives = self.features.is(self.features.label(from.state, event), Value::Gives(Time::ZERO, Some(output)));
        self.require([gives].into_iter())?;
        let state = self.read(|known| known.target(from.state, event))?;
        Ok(Place { state, at: self.derive(Fact::At(state))? })
    }

    /// The position after some transitions at one instant.
    pub fn catch_up(mut self, from: &Position, taken: &[Taken]) -> Result<Position, Stall> {
        let mut to = from.clone();
        let Some(last) = taken.last() else { return Ok(to) };
        (to.run.state, to.at) = (last.hop.to, last.at[1]);
        for clock in 0..to.due.len() {
            if self.is_surely_off(to.run.state, clock) {
                (to.run.due[clock], to.due[clock]) = (OFF, to.at);
                continue;
            }
            // What is open in one transition does not matter if a later one starts or stops the clock.
            let mut due = Ok(from.run.due[clock]);
            self.reasons.clear();
            self.rest_on(from.due[clock]);
            for &Taken { hop, at } in taken {
                let earlier = self.reasons.len();
                at.into_iter().for_each(|lit| self.rest_on(lit));
                due = match self.read(|known| known.effect(hop, clock, !matches!(due, Ok(OFF)))) {
                    Ok(Action::Leave) => continue,
                    Ok(Action::Stop) => Ok(OFF),
                    Ok(Action::Start(time)) => Ok(from.run.now + time),
                    Err(stall) => Err(stall),
                };
                self.reasons.drain(..earlier);
            }
            to.run.due[clock] = due?;
            to.due[clock] = self.deadline(&to, clock)?;
        }
        Ok(to)
    }

    /// Waits for so long, in which the spec gives these outputs.
    pub fn wait(mut self, from: &Position, time: Time, heard: &'a [Output]) -> Result<Position, Stall> {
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
        while to.run.listen(&mut self, until)?.is_some() {}
        if !self.expected.is_empty() {
            return Err(Conflict(self.reasons.clone()).into());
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

    /// Whether the state cannot wait for the clock, and so says by itself that it is off.
    fn is_surely_off(&self, state: State, clock: Clock) -> bool {
        let label = self.features.label(state, Event::expiry(clock, self.features.timers));
        let chosen = self.learner.chosen(label).map(Lit::of);
        chosen.is_some_and(|lit| self.features.value(lit) == Value::Absent && self.learner.is_certain(lit))
    }

    /// The literal of a clock's deadline.
    fn deadline(&mut self, to: &Position, clock: Clock) -> Result<Lit, Stall> {
        if self.is_surely_off(to.run.state, clock) {
            Ok(to.at)
        } else {
            self.derive(Fact::Due(clock, to.run.due[clock]))
        }
    }

    fn rest_on(&mut self, lit: Lit) {
        if !self.learner.is_certain(lit) {
            self.reasons.push(lit);
        }
    }

    fn read<T>(&mut self, ask: impl FnOnce(&mut Partial<Learner>) -> Result<T, Open>) -> Result<T, Stall> {
        let (learner, before) = (&*self.learner, self.reasons.len());
        let answer = ask(&mut Partial { features: self.features, known: learner, reasons: self.reasons });
        self.reasons.extract_if(before.., |lit| learner.is_certain(*lit)).for_each(drop);
        answer.map_err(|open| Stall::Open(open.feature))
    }

    /// Makes literals hold that the test requires, and stalls if that is news.
    fn require(&mut self, lits: impl Iterator<Item = Lit>) -> Result<(), Stall> {
        let mut because = None;
        for lit in lits {
            if !self.learner.holds(lit) {
                let because = *because.get_or_insert_with(|| self.learner.because(self.reasons));
                self.learner.imply(lit, because)?;
            }
        }
        if because.is_some() { Err(Stall::Again) } else { Ok(()) }
    }

    /// The literal of a fact that follows from the reasons, which now holds.
    fn derive(&mut self, fact: Fact) -> Result<Lit, Stall> {
        let new = || (!self.reasons.is_empty()).then(|| self.learner.add_variable());
        let lit = self.facts.literal(fact, new).unwrap_or(Lit::TRUE);
        if !self.learner.holds(lit) {
            let because = self.learner.because(self.reasons);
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
