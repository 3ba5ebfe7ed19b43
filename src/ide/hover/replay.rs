//! The spec, run through the words of a test. Neither a later error nor a wrong expectation is in the way.

use super::subject::Subject;
use crate::budget::Limit;
use crate::lower::Spec;
use crate::machine::{
    Action, Behaviour, Clock, Expiry, Hop, Input, MAX_HEARD, Machine, Output, Run, State, Step, Time, Transition,
};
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
        // A list that lacks its `]` takes in the steps after it.
        let text = |word: &Word| self.program.sources.text(word.span);
        if rest.iter().any(|word| {
            matches!((word.role, text(word)), (Role::Keyword, "wait") | (Role::Name(SymbolKind::Input, _), _))
        }) {
            return None;
        }
        let whole = |words: &[Word]| Some(words.first()?.span.to(words.last()?.span));
        let time = |words: &[Word]| if words.is_empty() { None } else { Some(self.program.time_at(whole(words)?)) };
        let mut depth = 0;
        let is_answer = |word: &Word| {
            depth += i32::from(word.role == Role::OpenBracket) - i32::from(word.role == Role::CloseBracket);
            depth == 0 && text(word) == "/"
        };
        let mut sides = words.split(is_answer);
        let words = sides.next().filter(|_| sides.flatten().all(|word| text(word) != "@"))?;
        if first.role == Role::Keyword {
            return Some(Step::pause(time(&words[1..]).unwrap_or(Some(Time::ZERO))?));
        }
        let mut parts = words.splitn(2, |word| text(word) == "@");
        let input = spec.inputs.id(&self.program.name_at(whole(parts.next()?)?)?)?;
        let wait = parts.next().and_then(time).unwrap_or(Some(now))?.0.checked_sub(now.0)?;
        Some(Step::new(Time(wait), input))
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
