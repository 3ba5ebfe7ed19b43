//! The short waits that make timers visible: a moment after one starts, and a moment before it expires.

use crate::budget::Limit;
use crate::machine::{Machine, MutationMachine, OFF, Run, Step, Test, Time};

/// How often in one wait the same expiry is pinned. Twice shows a period, and a long wait may hear thousands.
const PINS_PER_EXPIRY: usize = 2;

#[derive(Clone)]
pub(super) struct Pace<'a> {
    pub spec: &'a Machine,
    grain: Time,
    /// The longest time that a clock is started for.
    pub longest: Time,
}

impl<'a> Pace<'a> {
    pub fn new(domain: &'a MutationMachine) -> Self {
        Self { spec: &domain.spec, grain: domain.grain(), longest: domain.durations().max().unwrap_or(Time::ONE) }
    }

    /// The longest round time that is shorter than this one, and no longer than a grain.
    fn moment_within(&self, time: Time) -> Option<Time> {
        self.grain.round_parts().find(|&part| part < time)
    }

    /// A wait after which a timer that is restarted differs from one that is left alone, and in which none expires.
    pub fn nudge(&self, run: &Run) -> Option<Time> {
        Some(run.next_due()).filter(|&due| due != OFF).and_then(|due| self.moment_within(due - run.now))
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
