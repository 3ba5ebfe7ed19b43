//! Where the spec is, part of the way through a test. The expiries that it takes to get there count against a quota.

use super::context::{Context, Quota};
use crate::budget::Limit;
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::machine::{
    Action, Behaviour, Clock, Event, Expiry, Hop, Input, MAX_HEARD, MAX_SILENT, Machine, Output, Run, State, Time,
    Transition,
};
use crate::source::Span;

pub(super) enum Position {
    /// With one clock nothing is heard, and no wait is too long: the state after the last input, and the time since.
    Idle(State, Time),
    Timed(Run),
}

/// An output in a wait.
#[derive(Clone, Copy)]
pub(super) struct Sound {
    pub output: Output,
    /// The time since the test began.
    pub at: Time,
    /// The statement that gives it.
    pub site: (State, Event),
}

impl Position {
    pub fn start(machine: &Machine, has_one_clock: bool) -> Self {
        if has_one_clock { Self::Idle(machine.initial, Time::ZERO) } else { Self::Timed(machine.start()) }
    }

    pub fn state(&self, machine: &Machine) -> State {
        match *self {
            Self::Idle(state, waited) => machine.wait(state, waited).0,
            Self::Timed(ref run) => run.state,
        }
    }

    /// Applies an input, and gives the state that it finds.
    pub fn apply(&mut self, mut machine: &Machine, input: Input) -> State {
        let state = self.state(machine);
        match self {
            Self::Idle(..) => *self = Self::Idle(machine.transition(state, input).target, Time::ZERO),
            Self::Timed(run) => _ = run.apply(&mut machine, input),
        }
        state
    }

    /// Lets time pass, and tells whether it got to the end. If not, the step at `span` has an error.
    pub fn wait(
        &mut self,
        machine: &Machine,
        (time, span): (Time, Span),
        context: &mut Context,
        mut hear: impl FnMut(Sound),
    ) -> Result<bool, Stop> {
        let run = match self {
            Self::Idle(_, waited) => {
                *waited += time;
                return Ok(true);
            }
            Self::Timed(run) => run,
        };
        let (until, mut heard) = (run.now + time, 0);
        let mut metered = Metered { machine, span, context, site: (run.state, Event::After) };
        let error = loop {
            match run.listen(&mut metered, until) {
                Ok(None) => return Ok(true),
                Ok(Some(_)) if heard == MAX_HEARD => break too_loud(span),
                Ok(Some(output)) => hear(Sound { output, at: run.now, site: metered.site }),
                Err(Halt::TooManySilent) => break too_restless(span),
                Err(Halt::Stop(stop)) => return Err(stop),
            }
            heard += 1;
        };
        context.log.add(error);
        Ok(false)
    }
}

/// A machine that pays for each expiry.
struct Metered<'a, 'c> {
    machine: &'a Machine,
    span: Span,
    context: &'a mut Context<'c>,
    /// The statement of the last expiry.
    site: (State, Event),
}

enum Halt {
    TooManySilent,
    Stop(Stop),
}

impl From<Limit> for Halt {
    fn from(_: Limit) -> Self {
        Self::TooManySilent
    }
}

impl Behaviour for Metered<'_, '_> {
    type Stall = Halt;

    fn timers(&self) -> usize {
        self.machine.timers.count
    }

    fn transition(&mut self, state: State, input: Input) -> Result<Transition, Halt> {
        Ok(Machine::transition(self.machine, state, input))
    }

    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Halt> {
        self.context.spend(Quota::Expiries, 1 + self.timers() / 4, self.span).map_err(Halt::Stop)?;
        self.site = (state, Event::expiry(clock, self.timers()));
        Ok(self.machine.expiry(state, clock)?)
    }

    fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Halt> {
        Ok(self.machine.effect(hop, clock, is_running)?)
    }
}

fn too_loud(span: Span) -> Diagnostic {
    Diagnostic::new(Code::LimitExceeded, format!("the spec gives more than {MAX_HEARD} outputs in this wait"))
        .label(span, "a timer with an output expires again and again")
        .help("wait for a shorter time, or in several steps")
}

fn too_restless(span: Span) -> Diagnostic {
    Diagnostic::new(Code::LimitExceeded, format!("this wait has more than {MAX_SILENT} silent expiries in a row"))
        .label(span, "they fall into no pattern that is short enough to skip")
        .help("wait for a shorter time, or give the periodic timers times that have a small common multiple")
}
