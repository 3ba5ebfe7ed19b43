//! Looks for a shorter test that still fails against the system.
//!
//! Each try costs a run, so the likeliest go first: the test without the laps that bring the spec back to a state that
//! it was in, and then without ever smaller parts. A try that fails is cut at its failure, and takes the test's place.

use super::adapter::Adapter;
use super::plan::engine_clock;
use super::{Case, Outcome, Shrunk, attempt};
use crate::engine::timing::Planner;
use crate::machine::{Machine, State, Step, Test, Time, with_pauses_joined, with_waits_merged};

pub(super) struct Shrinker<'a, 'b, P> {
    case: Case<'a>,
    adapter: &'a mut Adapter<'b>,
    planner: Planner<'a>,
    retries: u32,
    max_runs: u32,
    /// Called with the runs so far.
    progress: P,
    /// The shortest test that is known to fail, each step a wait or an input.
    parts: Test,
    tried: Vec<Test>,
    /// Whether the runs are used up, or the adapter has stopped.
    is_spent: bool,
}

impl<'a, 'b, P: FnMut(u32)> Shrinker<'a, 'b, P> {
    /// For a case that failed at this step.
    pub fn new(
        case: &Case<'a>,
        step: usize,
        adapter: &'a mut Adapter<'b>,
        retries: u32,
        max_runs: u32,
        progress: P,
    ) -> Self {
        let planner = Planner::new(&case.faults.machine, engine_clock(case.is_virtual, case.unit));
        let (parts, case) = (parts(&case.steps[..=step]), Case { flaws: Vec::new(), ..case.clone() });
        Self { case, adapter, planner, retries, max_runs, progress, parts, tried: Vec::new(), is_spent: false }
    }

    /// `index` is the case's place in the run.
    pub fn shrink(mut self, index: usize) -> Shrunk {
        let mut tail = 1;
        while tail < self.parts.len() {
            let (way, rest) = self.parts.split_at(self.parts.len() - tail);
            tail = if self.fails([&without_laps(&self.case.spec.machine, way), rest].concat()) { 1 } else { 2 * tail };
        }
        let mut size = self.parts.len().div_ceil(2);
        while !self.is_spent {
            let (before, mut end) = (self.parts.len(), self.parts.len() - 1);
            while end > 0 && !self.is_spent {
                let start = end.saturating_sub(size);
                self.fails([&self.parts[..start], &self.parts[end..]].concat());
                end = start.min(self.parts.len() - 1);
            }
            if size == 1 && self.parts.len() == before {
                break;
            }
            size = size.min(self.parts.len()).div_ceil(2);
        }
        // Waits in a row tell when an output came, which the failure may not need.
        self.fails(parts(&with_waits_joined(&self.parts)));
        Shrunk {
            case: index,
            steps: self.as_test(&self.parts),
            runs: self.tried.len() as u32,
            is_cut_short: self.is_spent,
        }
    }

    fn as_test(&self, parts: &[Step]) -> Test {
        if self.case.faults.hears { with_pauses_joined(parts) } else { with_waits_merged(parts) }
    }

    /// Runs a test if it is new and shorter, and keeps it if it fails.
    fn fails(&mut self, parts: Test) -> bool {
        let steps = self.as_test(&parts);
        if self.is_spent || parts.len() >= self.parts.len() || steps.is_empty() || self.tried.contains(&steps) {
            return false;
        }
        self.is_spent = self.tried.len() as u32 == self.max_runs;
        let Some(script) = self.planner.script(&steps).ok().filter(|_| !self.is_spent) else { return false };
        (self.progress)(self.tried.len() as u32);
        self.tried.push(steps.clone());
        (self.case.steps, self.case.script) = (steps, script);
        match attempt::run(&self.case, self.adapter, self.retries) {
            Ok((Outcome::Failed(failure), _)) => {
                self.parts = self::parts(&self.case.steps[..=failure.step]);
                return true;
            }
            Ok(_) => {}
            Err(_) => self.is_spent = true,
        }
        false
    }
}

/// The waits and the inputs of a test, one by one.
fn parts(test: &[Step]) -> Test {
    let halves = test.iter().flat_map(|step| [Step::pause(step.wait), Step { wait: Time::ZERO, ..*step }]);
    halves.filter(|&part| part != Step::pause(Time::ZERO)).collect()
}

fn with_waits_joined(parts: &[Step]) -> Test {
    let last_wait = parts.iter().rev().take_while(|part| part.input.is_none()).map(|part| part.wait).sum();
    [with_waits_merged(parts), vec![Step::pause(last_wait)]].concat()
}

/// The parts that are left when each return of the spec to an earlier state takes it back to there. A wait that stays
/// in its state is no lap, since it may be on the way to an expiry.
fn without_laps(mut spec: &Machine, parts: &[Step]) -> Test {
    let (mut run, mut kept) = (spec.start(), Vec::<(State, Step)>::new());
    for &part in parts {
        let from = run.state;
        kept.push((from, part));
        if run.observe(&mut spec, part).is_ok() && (part.input.is_some() || run.state != from) {
            let lap =
                if run.state == from { Some(kept.len() - 1) } else { kept.iter().position(|it| it.0 == run.state) };
            kept.truncate(lap.unwrap_or(kept.len()));
        }
    }
    kept.into_iter().map(|(_, part)| part).collect()
}
