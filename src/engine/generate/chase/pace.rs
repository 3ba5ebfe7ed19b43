//! The short waits that make timers visible: a moment after one starts, and a moment before it expires.

use crate::budget::Limit;
use crate::machine::{Machine, MutationMachine, OFF, Run, Step, Test, Time, Tolerances};

/// How often in one wait the same expiry is pinned. Twice shows a period, and a long wait may hear thousands.
const PINS_PER_EXPIRY: usize = 2;

#[derive(Clone)]
pub(super) struct Pace<'a> {
    pub spec: &'a Machine,
    tolerances: &'a Tolerances,
    grain: Time,
    /// The longest time that a clock is started for.
    pub longest: Time,
}

impl<'a> Pace<'a> {
    pub fn new(domain: &'a MutationMachine) -> Self {
        let longest = domain.durations().max().unwrap_or(Time::ONE);
        Self { spec: &domain.spec, tolerances: &domain.tolerances, grain: domain.grain(), longest }
    }

    /// The longest round time that is shorter than this one, and no longer than a grain.
    fn moment_within(&self, time: Time) -> Option<Time> {
        self.grain.round_parts().find(|&part| part < time)
    }

    /// A wait after which a timer that is restarted differs from one that is left alone, and in which none expires.
    pub fn nudge(&self, run: &Run) -> Option<Time> {
        Some(run.next_due()).filter(|&due| due != OFF).and_then(|due| self.moment_within(due - run.now))
    }

    /// A wait after which a restarted timer differs even if it is as sloppy as the tolerance allows: twice the widest
    /// tolerance of a running clock, or half the time that this has left. The spec stays in its state.
    pub fn shove(&self, run: &Run) -> Option<Time> {
        let wanted = |(left, clock): (Time, _)| {
            let (least, most) = self.tolerances.of(run.state, clock).span(left);
            (2 * (most - least).0).min(left.0 / 2)
        };
        let (wanted, nudge) = (run.running().into_iter().map(wanted).max()?, self.nudge(run)?);
        let (wait, mut later) = (Time(wanted / nudge.0 * nudge.0), run.clone());
        let stays =
            wait > nudge && later.observe(&mut &*self.spec, Step::pause(wait)).is_ok() && later.state == run.state;
        stays.then_some(wait)
    }

    /// The steps, with each wait cut just before and at the spec's outputs, which pins their times. It runs them.
    pub fn pinned(&self, run: &mut Run, steps: &[Step]) -> Result<Test, Limit> {
        let (mut spec, mut pinned) = (self.spec, Test::new());
        for step in steps {
            let (mut cut, mut last, until, mut heard) = (run.now, run.now, run.now + step.wait, Vec::new());
            while let Some(output) = run.listen(&mut spec, until)? {
                let expiry = (run.state, output);
                if run.now > last && heard.iter().filter(|&&it| it == expiry).count() < PINS_PER_EXPIRY {
                    heard.push(expiry);
                    let before = self.moment_within(run.now - last).map(|moment| run.now - moment);
                    for time in before.or(Some(last).filter(|&last| last > cut)).into_iter().chain([run.now]) {
                        pinned.push(Step::pause(time - std::mem::replace(&mut cut, time)));
                    }
                }
                last = run.now;
            }
            pinned.extend((until > cut).then(|| Step::pause(until - cut)));
            if let Some(input) = step.input {
                run.apply(&mut spec, input)?;
                pinned.push(Step::now(input));
            }
        }
        Ok(pinned)
    }
}
