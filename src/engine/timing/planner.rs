//! From a test to its [script](super::script).
//!
//! A test's times may move within its windows, since no mutant can tell. So they move away from every deadline, and out
//! of the time in which the tolerance lets the spec's own expiries come.
//!
//! A real clock cannot make two moves at one instant, or two deadlines. Where the windows call for that, the test is
//! *skewed* first: each move comes a hair later than the one before. That keeps every deadline on its side of every
//! move, but it settles ties between deadlines, so what a skewed test catches is [looked into](super::flaws).

use super::bounds::{Bound, Bounds, signed, unsigned};
use super::idle::{Window, Windows};
use super::leeway::Leeway;
use super::margins::Margins;
use super::script::{Act, Move, Probe, Script, steps};
use super::sweep::Sweep;
use crate::budget::{Budget, Limit};
use crate::machine::{MutationMachine, Observation, Step, Test, Time};

/// No move keeps further from a deadline than it takes to clear it by so many seconds.
const AMPLE: u128 = 10;
/// Where there is room, it clears it by this part of a second at least, and otherwise by this part of the timer.
pub(crate) const SCANT_PARTS: u128 = 40;
const TIMER_PARTS: i128 = 4;
/// On a real clock, a margin keeps one part in so many of its width when it has to make room for a chain's tolerance.
const RESERVED_PARTS: i128 = 3;
/// The most deadlines that are handled for the windows of one test, before those of the grain are taken.
pub(super) const MAX_SWEEP_WORK: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    /// Time passes when, and exactly as, the system is told.
    Virtual,
    /// With the length of a second in the model's time.
    Real { second: Time },
}

pub(crate) struct Planner<'a> {
    pub domain: &'a MutationMachine,
    pub(super) clock: Clock,
    grain: Time,
    speaks: bool,
    /// If every mutant has one clock.
    windows: Option<Windows<'a>>,
    pub(in crate::engine) max_sweep_work: usize,
}

impl<'a> Planner<'a> {
    pub fn new(domain: &'a MutationMachine, clock: Clock) -> Self {
        let (speaks, windows) = (domain.can_speak_unasked(), domain.has_one_clock().then(|| Windows::new(domain)));
        Self { domain, clock, grain: domain.grain(), speaks, windows, max_sweep_work: MAX_SWEEP_WORK }
    }

    /// Whether any mutant has a timer that runs.
    pub fn is_timed(&self) -> bool {
        self.grain != Time::ZERO
    }

    pub fn scripts(&mut self, tests: &[Test], budget: &Budget) -> Result<Vec<Script>, Limit> {
        tests.iter().map(|test| budget.check().and_then(|()| self.script(test))).collect()
    }

    pub fn script(&mut self, test: &[Step]) -> Result<Script, Limit> {
        let is_exact = self.domain.tolerances.are_exact();
        let is_as_written = is_exact && self.clock == Clock::Virtual;
        let mut script = Script { moves: self.moves(test, is_as_written), ..Script::default() };
        self.expect(&mut script.moves)?;
        if is_as_written {
            return Ok(script);
        } else if is_exact && self.windows.is_some() {
            return Ok(self.centred(script));
        }
        let (written, hair) = (steps(&script.moves), self.hair(&script.moves));
        let mut bounds = self.bounds(&script.moves);
        let mut margins = self.narrowest(&script.moves, &bounds, hair);
        if margins.is_none() && self.clock != Clock::Virtual && self.windows.is_none() {
            script.moves.iter_mut().zip(0..).for_each(|(it, index)| it.at += Time(hair.0 * index));
            self.expect(&mut script.moves)?;
            script.skewed = Some(steps(&script.moves));
            bounds = self.bounds(&script.moves);
            margins = self.narrowest(&script.moves, &bounds, hair);
        }
        let leeway = Leeway::new(self.domain, &script.moves);
        script.bounds = bounds.iter().collect();
        // Without margins the times are too fine to move, and a real clock will miss the windows.
        if let Some(mut margins) = margins {
            self.widen(&mut margins, &leeway, signed(hair));
            written.iter().zip(1..).for_each(|(step, index)| margins.prefer_gap(index, signed(step.wait)));
            script.moves.iter_mut().zip(margins.times()).for_each(|(it, at)| it.at = at);
            script.bounds = margins.bounds().take(script.bounds.len()).collect();
        }
        script.bounds.retain(|bound| self.clock != Clock::Virtual && !bound.is_order());
        if self.speaks && !is_exact {
            self.add_probes(&mut script, &leeway);
        }
        Ok(script)
    }

    /// A wait needs a move of its own only if there is something to hear in it.
    fn moves(&self, test: &[Step], keeps_pauses: bool) -> Vec<Move> {
        let new = |step, act, at| Move { step, act, at, expected: Observation::default() };
        let (mut moves, mut at) = (vec![new(0, Act::Reset, Time::ZERO)], Time::ZERO);
        for (index, step) in test.iter().enumerate() {
            at += step.wait;
            let ending = if self.speaks {
                Some(Act::Poll)
            } else {
                (keeps_pauses && step.input.is_none()).then_some(Act::Pause)
            };
            let acts = ending.filter(|_| step.wait > Time::ZERO).into_iter().chain(step.input.map(Act::Input));
            moves.extend(acts.map(|act| new(index, act, at)));
        }
        moves
    }

    fn expect(&self, moves: &mut [Move]) -> Result<(), Limit> {
        let shown = self.domain.spec.observe(&steps(moves))?;
        moves[1..].iter_mut().zip(shown).for_each(|(it, expected)| it.expected = expected);
        Ok(())
    }

    fn second(&self) -> Time {
        if let Clock::Real { second } = self.clock { second } else { Time::ONE }
    }

    /// With one exact clock each wait has a window of its own, and moves to the middle of it.
    fn centred(&mut self, mut script: Script) -> Script {
        let (test, second, mut at) = (steps(&script.moves), self.second(), Time::ZERO);
        let windows = self.windows.as_mut().map(|windows| windows.of(&test)).unwrap_or_default();
        for ((step, Window { from, until, previous }), index) in test.iter().zip(windows).zip(1..) {
            let ample = Time(second.0.saturating_mul(AMPLE).min(Time::MAX.0).max(from.0 / 2));
            let aim = match until {
                _ if step.wait == Time::ZERO => Time::ZERO,
                Some(until) => Time(from.0.midpoint(until.0)).min(step.wait.max(from + ample)),
                None if from == Time::ZERO => step.wait,
                None => step.wait.max(from + Time(((from - previous).0 / 2).max(second.0 / SCANT_PARTS)).min(ample)),
            };
            let kept = |bound: Bound| Bound { margin: (signed(aim) - bound.gap.abs()).abs(), ..bound };
            script.bounds.extend(of_window(index, from, until).map(kept));
            at += aim;
            script.moves[index].at = at;
        }
        script
    }

    fn bounds(&mut self, moves: &[Move]) -> Bounds {
        let mut bounds = Bounds::default();
        if let Some(windows) = &mut self.windows {
            for (window, index) in windows.of(&steps(moves)).into_iter().zip(1..) {
                of_window(index, window.from, window.until)
                    .for_each(|it| bounds.add(it.first, it.second, it.gap, it.is_strict));
            }
            return bounds;
        }
        let mut sweep = Sweep::new(self.domain, self.max_sweep_work);
        let swept = moves[1..].iter().try_for_each(|Move { act, at, expected, .. }| {
            sweep.take(*at, &Vec::from_iter(expected.each_heard()), act.input().zip(expected.output), &mut bounds)
        });
        swept.map_or_else(|| Bounds::by_grain(&Vec::from_iter(moves.iter().map(|it| it.at)), self.grain), |()| bounds)
    }

    /// A power of ten so small that one for each move adds up to far less than any time of the test or the model.
    fn hair(&self, moves: &[Move]) -> Time {
        let finest = moves.iter().map(|it| it.at).fold(self.grain, Time::gcd).min(self.second());
        Time(10u128.pow((finest.0 / (moves.len() as u128 * 10).max(1_000_000)).max(1).ilog10()))
    }

    /// Times that keep the bounds. On a real clock they must clear each by a hair, and may not exist.
    fn narrowest(&self, moves: &[Move], bounds: &Bounds, hair: Time) -> Option<Margins> {
        let least = if self.clock == Clock::Virtual { 0 } else { signed(hair) };
        let mut margins = Margins::new(moves.len(), least);
        let fits = bounds.iter().all(|bound| {
            let margin = if bound.is_strict { signed(hair) } else { least };
            margins.add(Bound { margin, ..bound }, if bound.is_order() { 0 } else { self.ample(&bound) })
        });
        fits.then_some(margins)
    }

    fn ample(&self, bound: &Bound) -> i128 {
        let second = self.second().0;
        let (scant, ample) = (Time(second / SCANT_PARTS), Time(second.saturating_mul(AMPLE)).min(Time::MAX));
        signed(unsigned(bound.gap.abs() / TIMER_PARTS).max(scant).min(ample))
    }

    fn widen(&self, margins: &mut Margins, leeway: &Leeway, hair: i128) {
        let wish = |margins: &mut Margins, wishes: &[Bounds]| {
            for bound in wishes.iter().flat_map(Bounds::iter) {
                margins.wish(Bound { margin: hair, ..bound }, self.ample(&bound));
            }
        };
        if !self.domain.tolerances.are_exact() {
            wish(margins, &leeway.own);
            if self.clock != Clock::Virtual {
                margins.reserve(hair, RESERVED_PARTS);
            }
            wish(margins, &leeway.chains);
        }
        wish(margins, std::slice::from_ref(&leeway.races));
        margins.widen(hair);
    }

    /// An input that now comes after a wait gets a poll too.
    fn add_probes(&self, script: &mut Script, leeway: &Leeway) {
        let mut probes = leeway.probes(self.grain);
        let waits = steps(&script.moves).into_iter().zip(0..).filter(|(step, _)| step.input.is_some());
        probes.extend(waits.map(|(step, anchor)| Probe { anchor, offset: step.wait }));
        let is_planned = |time| {
            let first = script.moves.get(script.moves.partition_point(|it| it.at < time));
            first.is_some_and(|it| it.at == time && it.act.input().is_none())
        };
        probes.retain(|probe| probe.offset > Time::ZERO && !is_planned(script.time_of(probe)));
        probes.sort_by_key(|probe| script.time_of(probe));
        probes.dedup_by_key(|probe| script.time_of(probe));
        script.probes = probes;
    }
}

/// The bounds of the wait before a move.
fn of_window(index: usize, from: Time, until: Option<Time>) -> impl Iterator<Item = Bound> {
    let lower = (from > Time::ZERO).then(|| Bound::new(index - 1, index, signed(from), false));
    lower.into_iter().chain(until.map(|until| Bound::new(index, index - 1, -signed(until), true)))
}
