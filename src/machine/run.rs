//! A machine as time passes and inputs come.
//!
//! A wait goes from one expiry to the next. Silent expiries can go round for billions of laps, which are skipped. A
//! *lap* ends in the state that it began in, with the same time left on every clock that it touched. The other clocks
//! had no part in it, so it repeats exactly until the first of them is due.

use smallvec::{SmallVec, smallvec};

use super::{Action, Behaviour, Clock, Event, Hop, Input, Machine, Output, State, Step, Time};
use crate::budget::Limit;

/// The most outputs that one wait may hear.
pub(crate) const MAX_HEARD: usize = 100_000;
/// The most silent expiries in a row that are followed one by one. Only periods that drift apart come near it.
pub(crate) const MAX_SILENT: usize = 1_000_000;
/// The silent expiries in a row after which it pays to look for laps.
const BEFORE_LAPS: usize = 8;

/// The deadline of a clock that is not running.
pub(crate) const OFF: Time = Time(u128::MAX);

/// Where a machine is. No deadline is in the past.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Run {
    pub state: State,
    /// The time since the test began.
    pub now: Time,
    /// For each [`Clock`], when it expires, or [`OFF`].
    pub due: SmallVec<[Time; 4]>,
}

/// An expiry, in the state that it found.
#[derive(Clone, Copy)]
pub(crate) struct Fired {
    pub state: State,
    pub clock: Clock,
    pub output: Option<Output>,
}

/// What one step of a test shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Observation {
    /// The outputs during the wait, each with how often it comes in a row.
    pub heard: Vec<(Output, usize)>,
    /// The answer to the input, if the step has one.
    pub output: Option<Output>,
}

impl Observation {
    /// The outputs during the wait, one by one.
    pub fn each_heard(&self) -> impl Iterator<Item = Output> + '_ {
        self.heard.iter().flat_map(|&(output, count)| std::iter::repeat_n(output, count))
    }
}

impl Run {
    /// A machine at time 0.
    pub fn start<B: Behaviour>(machine: &mut B, initial: State) -> Result<Self, B::Stall> {
        let mut run = Self { state: initial, now: Time::ZERO, due: smallvec![OFF; machine.timers() + 1] };
        run.take(machine, Event::Entry, initial)?;
        Ok(run)
    }

    /// The same state and times left, at another time.
    pub fn at(&self, now: Time) -> Self {
        let due = self.due.iter().map(|&due| if due == OFF { OFF } else { due - self.now + now }).collect();
        Self { state: self.state, now, due }
    }

    /// The first deadline, or [`OFF`].
    pub fn next_due(&self) -> Time {
        self.due.iter().copied().min().unwrap_or(OFF)
    }

    /// The time left on each clock that is running, in the order in which they will expire.
    pub fn running(&self) -> Vec<(Time, Clock)> {
        let running = self.due.iter().zip(0..).filter(|&(&due, _)| due != OFF);
        let mut clocks: Vec<_> = running.map(|(&due, clock)| (due - self.now, clock)).collect();
        clocks.sort();
        clocks
    }

    /// Takes a transition, and returns the clocks that it started or stopped, as bits.
    fn take<B: Behaviour>(&mut self, machine: &mut B, event: Event, to: State) -> Result<u64, B::Stall> {
        let (hop, mut touched) = (Hop { from: self.state, event, to }, 0);
        for (clock, due) in self.due.iter_mut().enumerate() {
            match machine.effect(hop, clock, *due != OFF)? {
                Action::Leave => continue,
                Action::Stop => *due = OFF,
                Action::Start(time) => *due = self.now + time,
            }
            touched |= 1 << clock;
        }
        self.state = to;
        Ok(touched)
    }

    /// Applies an input. Every clock that is due must have fired.
    pub fn apply<B: Behaviour>(&mut self, machine: &mut B, input: Input) -> Result<Output, B::Stall> {
        let transition = machine.transition(self.state, input)?;
        self.take(machine, Event::Input(input), transition.target)?;
        Ok(transition.output)
    }

    /// Lets time pass until an expiry gives an output. If none does by `until`, it is then that time.
    pub fn listen<B: Behaviour>(&mut self, machine: &mut B, until: Time) -> Result<Option<Output>, B::Stall> {
        Ok(self.pass(machine, until, |fired| fired.output.is_some())?.and_then(|fired| fired.output))
    }

    /// Lets time pass until an expiry is heeded, or else until `until`. Laps of expiries that were not are skipped.
    pub fn pass<B: Behaviour>(
        &mut self,
        machine: &mut B,
        until: Time,
        mut heeds: impl FnMut(Fired) -> bool,
    ) -> Result<Option<Fired>, B::Stall> {
        let mut laps = Laps::default();
        for silent in 0..MAX_SILENT {
            let (clock, &due) =
                self.due.iter().enumerate().min_by_key(|&(_, due)| due).expect("there is an idle timer");
            if due > until {
                self.now = until;
                return Ok(None);
            }
            (self.now, self.due[clock]) = (due, OFF);
            let expiry = machine.expiry(self.state, clock)?;
            let event = Event::expiry(clock, machine.timers());
            let fired = Fired { state: self.state, clock, output: expiry.output };
            let touched = self.take(machine, event, expiry.target)? | 1 << clock;
            if heeds(fired) {
                return Ok(Some(fired));
            } else if silent >= BEFORE_LAPS {
                laps.skip(self, clock, touched, until);
            }
        }
        Err(Limit::Expiries.into())
    }

    /// Takes a step of a test.
    pub fn observe<B: Behaviour>(&mut self, machine: &mut B, step: Step) -> Result<Observation, B::Stall> {
        let (until, mut seen, mut count) = (self.now + step.wait, Observation::default(), 0);
        while let Some(output) = self.listen(machine, until)? {
            match seen.heard.last_mut() {
                _ if count == MAX_HEARD => return Err(Limit::Expiries.into()),
                Some((last, times)) if *last == output => *times += 1,
                _ => seen.heard.push((output, 1)),
            }
            count += 1;
        }
        seen.output = step.input.map(|input| self.apply(machine, input)).transpose()?;
        Ok(seen)
    }

    /// Takes a step for as long as it shows what is expected, and says whether it did to its end.
    pub fn shows<B: Behaviour>(
        &mut self,
        machine: &mut B,
        step: Step,
        expected: &Observation,
    ) -> Result<bool, B::Stall> {
        let until = self.now + step.wait;
        for output in expected.each_heard() {
            if self.listen(machine, until)? != Some(output) {
                return Ok(false);
            }
        }
        Ok(self.listen(machine, until)?.is_none()
            && step.input.map(|input| self.apply(machine, input)).transpose()? == expected.output)
    }
}

impl Machine {
    /// This machine at time 0.
    pub fn start(&self) -> Run {
        Run::start(&mut &*self, self.initial).expect("only a wait can be too long")
    }

    /// What each step of a test shows.
    pub fn observe(&self, test: &[Step]) -> Result<Vec<Observation>, Limit> {
        let mut run = self.start();
        test.iter().map(|&step| run.observe(&mut &*self, step)).collect()
    }

    /// Where a test ends.
    pub fn run_through(&self, test: &[Step]) -> Result<Run, Limit> {
        let mut run = self.start();
        test.iter().try_for_each(|&step| run.observe(&mut &*self, step).map(drop))?;
        Ok(run)
    }

    /// Whether the other machine shows what this one does in every step of a test.
    pub fn agrees(&self, mut other: &Self, test: &[Step]) -> Result<bool, Limit> {
        let (mut ours, mut theirs) = (self.start(), other.start());
        for &step in test {
            if !theirs.shows(&mut other, step, &ours.observe(&mut &*self, step)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// An earlier moment of this wait, and the clocks that were touched since.
struct Mark {
    run: Run,
    touched: u64,
}

/// For each clock, the moment after it last fired, which finds short laps at once, and one after ever rarer firings,
/// which finds the long ones (Brent's cycle detection).
#[derive(Default)]
struct Laps {
    marks: Vec<[Option<Mark>; 2]>,
    fired: Vec<usize>,
}

impl Laps {
    fn skip(&mut self, run: &mut Run, clock: Clock, mut touched: u64, until: Time) {
        self.marks.resize_with(run.due.len(), Default::default);
        self.fired.resize(run.due.len(), 0);
        for index in 0..2 {
            if let Some(mark) = &self.marks[clock][index]
                && repeat(run, &mark.run, mark.touched | touched, until)
            {
                touched |= mark.touched;
            }
        }
        self.marks.iter_mut().flatten().flatten().for_each(|mark| mark.touched |= touched);
        self.fired[clock] += 1;
        let renewed = if self.fired[clock].is_power_of_two() { 2 } else { 1 };
        self.marks[clock][..renewed].fill_with(|| Some(Mark { run: run.clone(), touched: 0 }));
    }
}

/// If the run has made a lap since then, makes as many more as fit, and says so.
fn repeat(run: &mut Run, then: &Run, touched: u64, until: Time) -> bool {
    let (lap, mut end) = (run.now - then.now, until);
    if run.state != then.state || lap == Time::ZERO {
        return false;
    }
    for (clock, (&due, &was)) in run.due.iter().zip(&then.due).enumerate() {
        if touched >> clock & 1 == 0 {
            end = end.min(Time(due.0 - 1));
        } else if due != if was == OFF { OFF } else { was + lap } {
            return false;
        }
    }
    let skipped = Time(end.0.saturating_sub(run.now.0) / lap.0 * lap.0);
    run.now += skipped;
    let moved = run.due.iter_mut().enumerate().filter(|(clock, due)| touched >> clock & 1 == 1 && **due != OFF);
    moved.for_each(|(_, due)| *due += skipped);
    true
}
