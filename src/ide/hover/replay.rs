//! The spec, run through the words of a test. Neither a later error nor a wrong expectation is in the way.

use super::subject::Subject;
use crate::budget::Limit;
use crate::lower::Spec;
use crate::machine::{
    Action, Behaviour, Clock, Expiry, Hop, Input, MAX_HEARD, Machine, Output, Run, State, Step, Time, Transition,
};
use crate::syntax::literal::{self, Unit};
use crate::syntax::role::{Role, SymbolKind};
use crate::syntax::sketch::Word;

/// The most expiries that are followed for one hover, which the server answers before it does anything else.
const MAX_EXPIRIES: usize = 5 * MAX_HEARD;

/// What one step does.
pub(super) struct Move {
    pub before: Run,
    /// After the step's wait, and before its input.
    pub waited: Run,
    pub after: Run,
    /// The outputs during the wait, each with how often it comes in a row.
    pub heard: Vec<(Output, usize)>,
    /// The input and the spec's output.
    pub exchange: Option<(Input, Output)>,
}

/// Why what a step does is not known. The cause is in that step or an earlier one.
pub(super) enum Unknown {
    Error,
    Expiries,
}

impl Subject<'_> {
    /// The last of these steps.
    pub(super) fn replay(&self, spec: &Spec, steps: &[&[Word]]) -> Result<Move, Unknown> {
        let (last, earlier) = steps.split_last().ok_or(Unknown::Error)?;
        let (mut machine, mut run) = (Metered { machine: &spec.machine, expiries: 0 }, spec.machine.start());
        let read = |words, now| self.read_step(spec, words, now).ok_or(Unknown::Error);
        let mut take = |run: &mut Run, step| run.observe(&mut machine, step).map_err(|_| Unknown::Expiries);
        for words in earlier {
            let step = read(words, run.now)?;
            take(&mut run, step)?;
        }
        let (before, Step { wait, input }) = (run.clone(), read(last, run.now)?);
        let heard = take(&mut run, Step::pause(wait))?.heard;
        let waited = run.clone();
        let output = take(&mut run, Step { wait: Time::ZERO, input })?.output;
        Ok(Move { before, waited, after: run, heard, exchange: input.zip(output) })
    }

    /// The step that comes at this time, unless it has an error.
    fn read_step(&self, spec: &Spec, words: &[Word], now: Time) -> Option<Step> {
        let (first, rest) = words.split_first()?;
        let mut times = rest.iter().filter(|word| word.role == Role::Time);
        let time = times.next().map_or(Some(None), |word| self.time(word).map(Some))?;
        // A list that lacks its `]` takes in the steps after it.
        let starts_step = |word: &Word| matches!(word.role, Role::Keyword | Role::Name(SymbolKind::Input, _));
        if times.next().is_some() || rest.iter().any(starts_step) {
            return None;
        }
        if first.role == Role::Keyword {
            return Some(Step::pause(time.unwrap_or_default()));
        }
        let wait = time.unwrap_or(now).0.checked_sub(now.0)?;
        Some(Step::new(Time(wait), spec.inputs.id(&self.index.name(first.span))?))
    }

    fn time(&self, word: &Word) -> Option<Time> {
        let quantity = literal::quantity(self.program.sources.text(word.span), word.span).ok()?;
        u128::try_from(quantity.value).ok().filter(|_| quantity.unit != Unit::Percent).map(Time)
    }
}

/// A machine that stalls after [`MAX_EXPIRIES`]. A run limits each wait, but a test may have any number of them.
struct Metered<'a> {
    machine: &'a Machine,
    expiries: usize,
}

impl Behaviour for Metered<'_> {
    type Stall = Limit;

    fn timers(&self) -> usize {
        self.machine.timers.count
    }

    fn transition(&mut self, state: State, input: Input) -> Result<Transition, Limit> {
        Ok(Machine::transition(self.machine, state, input))
    }

    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Limit> {
        self.expiries += 1;
        if self.expiries > MAX_EXPIRIES { Err(Limit::Expiries) } else { self.machine.expiry(state, clock) }
    }

    fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Limit> {
        self.machine.effect(hop, clock, is_running)
    }
}
