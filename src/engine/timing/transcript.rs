//! The story of a test that failed: what was done when, where the spec was, and what was expected and heard.

use super::play::Exchange;
use super::script::{Act, Script};
use super::walk::{Expired, Walk};
use crate::machine::{Clock, Event, Input, Interval, MutationMachine, OFF, Output, Run, Sloppy, State, Step, Time};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Deed {
    Reset,
    Wait(Time),
    Input(Input),
}

/// Times count from the end of the reset.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// `None` for the reset.
    pub step: Option<usize>,
    pub time: Time,
    pub deed: Deed,
    /// Where the spec may be afterwards, and how long each running clock has left. Only a tolerance makes these vague.
    pub states: Vec<State>,
    pub clocks: Vec<(Clock, Interval)>,
    /// With a tolerance, what was heard as far as that is allowed.
    pub expected: Vec<Output>,
    /// Each output with the time of the request that it answered.
    pub heard: Vec<(Output, Time)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Transcript {
    pub lines: Vec<Line>,
    /// Of the answers that would have been right, the one that is due first at the latest.
    pub right: Option<Output>,
    /// If the last answer is to a poll, when the spec gives that output, or else the one that is missing.
    pub due: Option<(Output, Interval)>,
    /// The expiry that gives that output, or else the last one since the input before.
    pub cause: Option<Expired>,
}

/// The spec on its way through a trace.
struct Follower<'a> {
    domain: &'a MutationMachine,
    origin: Time,
    run: Run,
    sloppy: Option<Sloppy<'a>>,
    lines: Vec<Line>,
}

impl Transcript {
    /// Of a trace that ends with a wrong answer, where those `allowed` would have done.
    pub fn new(domain: &MutationMachine, script: &Script, trace: &[Exchange], allowed: &[Option<Output>]) -> Self {
        let (reset, spec) = (trace[0].during, &domain.spec);
        let sloppy = Some(Sloppy::start(spec, &domain.tolerances, reset));
        let mut follower = Follower { domain, origin: reset.to, run: spec.start(), sloppy, lines: Vec::new() };
        follower.note(None, Deed::Reset, reset, Vec::new(), Vec::new());
        let (mut due, mut right, mut left) = (None, allowed.last().copied().flatten(), trace.len() - 1);
        for exchanges in trace[1..].chunk_by(|one, next| one.index == next.index && one.act == next.act) {
            let (last, earlier) = exchanges.split_last().expect("no chunk is empty");
            let Exchange { index, act, during, answer } = *last;
            let (planned, wait) = (&script.moves[index], during.from - follower.origin - follower.run.now);
            let step = Some(planned.step);
            left -= exchanges.len();
            if act != Act::Poll && (planned.at - script.moves[index - 1].at).0 * 2 > wait.0 && wait > Time::ZERO {
                follower.note(step, Deed::Wait(wait), during, Vec::new(), Vec::new());
            }
            earlier.iter().for_each(|exchange| follower.follow(exchange));
            if left == 0 && act == Act::Poll {
                right = follower.most_urgent().filter(|&output| allowed.contains(&Some(output))).or(right);
                due = answer.or(right).and_then(|output| Some((output, follower.due(output, during)?)));
            } else {
                follower.follow(last);
            }
            let heard: Vec<_> =
                exchanges.iter().filter_map(|it| Some((it.answer?, it.during.from - follower.origin))).collect();
            let expected = match domain.tolerances.are_exact() {
                true => planned.expected.each_heard().chain(planned.expected.output).collect(),
                false => {
                    earlier.iter().filter_map(|it| it.answer).chain(if left == 0 { right } else { answer }).collect()
                }
            };
            if act == planned.act || !heard.is_empty() || left == 0 {
                follower.note(step, act.input().map_or(Deed::Wait(wait), Deed::Input), during, expected, heard);
            }
        }
        let last = &trace[trace.len() - 1];
        Self { lines: follower.lines, right, due, cause: cause(domain, script, last, due.map(|(output, _)| output)) }
    }
}

/// The expiry with this output that is nearest to a wrong answer. For an input, the last since the input before.
fn cause(domain: &MutationMachine, script: &Script, wrong: &Exchange, output: Option<Output>) -> Option<Expired> {
    let (mut walk, mut expiries, now) = (Walk::new(domain, &script.moves), Vec::new(), script.moves[wrong.index].at);
    for made in &script.moves[..wrong.index] {
        expiries.extend(std::iter::from_fn(|| walk.expire(made.at)));
        expiries.retain(|_| made.act.input().is_none());
        walk.advance();
    }
    let until = if wrong.act == Act::Poll { now + domain.durations().max()? } else { now };
    expiries.extend(std::iter::from_fn(|| walk.expire(until)));
    let distance = |it: &Expired| (script.moves[it.due.anchor].at + it.due.offset).0.abs_diff(now.0);
    match wrong.act {
        Act::Poll => expiries.into_iter().filter(|it| output.is_some() && it.output == output).min_by_key(distance),
        _ => expiries.pop().filter(|_| !walk.is_lost()),
    }
}

impl Follower<'_> {
    /// After a wrong answer it goes on as the spec might.
    fn follow(&mut self, exchange: &Exchange) {
        let answers = self.sloppy.take().and_then(|sloppy| sloppy.answers(exchange.act.input(), exchange.during));
        self.sloppy =
            answers.and_then(|mut all| all.remove(&exchange.answer).or_else(|| all.into_values().next_back()));
    }

    /// The output of the clock that has the least time left at most.
    fn most_urgent(&self) -> Option<Output> {
        let (sloppy, spec) = (self.sloppy.as_ref()?, &self.domain.spec);
        let (clock, _) = sloppy.clocks().into_iter().min_by_key(|(_, left)| left.to)?;
        sloppy.states().into_iter().find_map(|state| spec.outcome(state, Event::expiry(clock, spec.timers.count))?.0)
    }

    /// When the spec may give an output as its next, from a poll on.
    fn due(&self, output: Output, poll: Interval) -> Option<Interval> {
        let horizon = Interval::at(poll.to + self.domain.durations().max()?);
        let Interval { from, to } = self.sloppy.as_ref()?.answers(None, horizon)?.get(&Some(output))?.last_event()?;
        Some(Interval { from: from.max(self.origin) - self.origin, to: to.max(self.origin) - self.origin })
    }

    fn note(
        &mut self,
        step: Option<usize>,
        deed: Deed,
        during: Interval,
        expected: Vec<Output>,
        heard: Vec<(Output, Time)>,
    ) {
        let time = during.from.max(self.origin) - self.origin;
        let input = if let Deed::Input(input) = deed { Some(input) } else { None };
        let is_followed = self.run.observe(&mut &self.domain.spec, Step { wait: time - self.run.now, input }).is_ok();
        self.run.now = time;
        let sloppy = self.sloppy.as_ref().filter(|_| !self.domain.tolerances.are_exact());
        let (states, clocks) = match sloppy.and_then(|sloppy| sloppy.at(during)) {
            Some(sloppy) => (sloppy.states(), sloppy.clocks().into_iter().collect()),
            None if is_followed => {
                let running = self.run.due.iter().enumerate().filter(|(_, due)| **due != OFF);
                (vec![self.run.state], running.map(|(clock, &due)| (clock, Interval::at(due - time))).collect())
            }
            None => {
                self.run.due.fill(OFF);
                Default::default()
            }
        };
        self.lines.push(Line { step, time, deed, states, clocks, expected, heard });
    }
}
