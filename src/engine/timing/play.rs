//! Plays a script against a system, from its reset to its ending.
//!
//! The system takes a request at some instant between our asking and its answer. A move counts only if the script's
//! bounds hold wherever in their intervals it and the earlier moves took effect. We see to the lower bounds by waiting,
//! and measure the upper ones. So a step that came late narrows the windows of those that follow.
//!
//! With exact timers a system fails at the first answer that is not the spec's. With a tolerance it fails when no
//! [sloppy](Sloppy) run of the spec gives its answers, which needs no window. An answer that is only tolerated makes it
//! *stray*: an exact mutant might have given that too, which is [asked](super::suspicion) when the suite is done.

use super::bounds::{Bound, signed, unsigned};
use super::script::{Act, Move, Probe, Script};
use crate::machine::{Input, Interval, MAX_HEARD, MutationMachine, Output, Sloppy, Time};

/// An answer that is no output of the spec.
pub(crate) const UNKNOWN: Output = Output::MAX;

/// A system, and its clock.
pub(crate) trait Bench {
    type Halt;

    /// The clock starts at 0 with the request.
    fn reset(&mut self) -> Result<Interval, Self::Halt>;
    fn now(&self) -> Time;
    fn idle(&mut self, until: Time) -> Result<(), Self::Halt>;
    /// Applies an input, or else polls. Only a poll may be answered with nothing.
    fn ask(&mut self, input: Option<Input>) -> Result<(Interval, Option<Output>), Self::Halt>;
}

/// One request, and its answer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exchange {
    /// The move that it belongs to or comes before. After the last move, that one.
    pub index: usize,
    pub act: Act,
    pub during: Interval,
    pub answer: Option<Output>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// With the first move at which the system strayed.
    Passed(Option<usize>),
    /// The last exchange has a wrong answer. These would have been right.
    Failed(Vec<Option<Output>>),
    /// The last exchange may have missed this bound.
    Late(Bound),
    /// There were too many expiries to say whether the tolerance allows the last answer.
    Untold,
}

pub(crate) struct Play<'a> {
    domain: &'a MutationMachine,
    script: &'a Script,
    /// The move that is being made.
    pub index: usize,
    pub trace: Vec<Exchange>,
    /// When each move was made.
    pub made: Vec<Interval>,
    /// Unless timers are exact, or their expiries were too many.
    sloppy: Option<Sloppy<'a>>,
    /// The outputs that the current move has yet to hear, the next one last.
    awaited: Vec<Output>,
    strayed: Option<usize>,
}

/// A play ends early with an ending, or because the bench halts.
type Stop<B> = Result<Ending, <B as Bench>::Halt>;

impl<'a> Play<'a> {
    pub fn new(domain: &'a MutationMachine, script: &'a Script) -> Self {
        let (trace, made, awaited) = Default::default();
        Self { domain, script, index: 0, trace, made, sloppy: None, awaited, strayed: None }
    }

    pub fn through<B: Bench>(&mut self, bench: &mut B) -> Result<Ending, B::Halt> {
        let (during, tolerances) = (bench.reset()?, &self.domain.tolerances);
        self.trace.push(Exchange { index: 0, act: Act::Reset, during, answer: None });
        self.made.push(during);
        self.sloppy = (!tolerances.are_exact()).then(|| Sloppy::start(&self.domain.spec, tolerances, during));
        self.moves(bench).err().unwrap_or(Ok(Ending::Passed(self.strayed)))
    }

    fn moves<B: Bench>(&mut self, bench: &mut B) -> Result<(), Stop<B>> {
        let script = self.script;
        for (index, Move { act, expected, .. }) in script.moves.iter().enumerate().skip(1) {
            (self.index, self.awaited) = (index, expected.each_heard().collect());
            self.awaited.reverse();
            let aim = self.aim();
            script.probes_before(index).iter().try_for_each(|probe| self.probe(bench, probe, Some(aim)))?;
            bench.idle(aim).map_err(Err)?;
            let during = match *act {
                Act::Input(input) => self.ask(bench, Some(input), true)?.during,
                Act::Poll => self.drain(bench, true)?,
                Act::Reset | Act::Pause => Interval::at(aim),
            };
            self.made.push(during);
        }
        script.probes_before(script.moves.len()).iter().try_for_each(|probe| self.probe(bench, probe, None))
    }

    /// When to make the current move: after its planned gap, as far as the measured times leave it its margins.
    fn aim(&self) -> Time {
        let (moves, before) = (&self.script.moves, self.made[self.index - 1]);
        let gap = signed(moves[self.index].at - moves[self.index - 1].at);
        // If this request takes as long as the last, the two are centred on the gap.
        let wanted = signed(before.to) + (gap - signed(before.length())).max(gap / 2);
        let (mut open, mut safe) = ((signed(before.to), i128::MAX), (signed(before.to), i128::MAX));
        for bound in self.script.bounds_at(self.index) {
            if bound.second == self.index {
                let from = signed(self.made[bound.first].to) + bound.gap;
                (open.0, safe.0) = (open.0.max(from), safe.0.max(from + bound.margin / 2));
            } else {
                let until = signed(self.made[bound.second].from) - bound.gap;
                (open.1, safe.1) = (open.1.min(until), safe.1.min(until - bound.margin / 2));
            }
        }
        unsigned(if safe.0 <= safe.1 {
            wanted.clamp(safe.0, safe.1)
        } else {
            open.0.midpoint(open.1).clamp(open.0, safe.0)
        })
    }

    /// Makes a further poll, unless one was made since its time or it might hold up the next move.
    fn probe<B: Bench>(&mut self, bench: &mut B, probe: &Probe, next: Option<Time>) -> Result<(), Stop<B>> {
        let (anchor, last) = (self.made[probe.anchor], self.trace[self.trace.len() - 1]);
        let time = Time(anchor.from.0.midpoint(anchor.to.0)) + probe.offset;
        let blur = if last.act == Act::Reset { Time::ZERO } else { last.during.length() };
        if self.sloppy.is_some()
            && time > last.during.from
            && next.is_none_or(|next| time.max(bench.now()) + blur + blur <= next)
        {
            bench.idle(time).map_err(Err)?;
            self.drain(bench, false)?;
        }
        Ok(())
    }

    /// Polls until there is nothing more, and says when that was.
    fn drain<B: Bench>(&mut self, bench: &mut B, is_move: bool) -> Result<Interval, Stop<B>> {
        for _ in 0..=2 * MAX_HEARD {
            if let Exchange { answer: None, during, .. } = self.ask(bench, None, is_move)? {
                return Ok(during);
            }
        }
        Err(Ok(Ending::Untold))
    }

    fn ask<B: Bench>(&mut self, bench: &mut B, input: Option<Input>, is_move: bool) -> Result<Exchange, Stop<B>> {
        let (during, answer) = bench.ask(input).map_err(Err)?;
        let exchange = Exchange { index: self.index, act: input.map_or(Act::Poll, Act::Input), during, answer };
        self.trace.push(exchange);
        self.judge(exchange, is_move).map_or(Ok(exchange), |ending| Err(Ok(ending)))
    }

    fn judge(&mut self, Exchange { act, during, answer, .. }: Exchange, is_move: bool) -> Option<Ending> {
        if let Some(mut answers) = self.sloppy.take().and_then(|sloppy| sloppy.answers(act.input(), during)) {
            self.sloppy = answers.remove(&answer);
            if self.sloppy.is_none() {
                return Some(Ending::Failed(answers.into_keys().collect()));
            }
        }
        // The moves are all made, or a probe has heard nothing.
        if self.made.len() > self.index || (!is_move && answer.is_none()) {
            return None;
        }
        if is_move && self.strayed.is_none() {
            self.made.push(during);
            let missed = self.script.bounds_at(self.index).iter().find(|bound| !bound.holds(&self.made));
            self.made.pop();
            if let Some(&bound) = missed {
                return Some(Ending::Late(bound));
            }
        }
        let right = if act == Act::Poll { self.awaited.pop() } else { self.script.moves[self.index].expected.output };
        if answer != right && self.domain.tolerances.are_exact() {
            return Some(Ending::Failed(vec![right]));
        } else if answer != right {
            self.strayed.get_or_insert(self.index);
        }
        (self.strayed.is_some() && self.sloppy.is_none()).then_some(Ending::Untold)
    }
}
