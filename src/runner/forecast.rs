//! The time that a run has left: the waits that are planned, and what requests have cost so far.

use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Case;

/// How long the cases wait, when each goes to the first of so many jobs that is free.
pub(crate) fn waiting(cases: &[Case], jobs: usize) -> Duration {
    let mut ends = vec![0.0; jobs];
    for case in cases {
        ends.iter_mut().min_by(|a, b| f64::total_cmp(a, b)).into_iter().for_each(|end| *end += case.waiting());
    }
    Duration::try_from_secs_f64(ends.into_iter().fold(0.0, f64::max)).unwrap_or(Duration::MAX)
}

pub(super) struct Forecast<'a> {
    cases: &'a [Case<'a>],
    jobs: usize,
    running: FxHashMap<usize, Instant>,
    /// The cases that have not started.
    ahead: Work,
    /// The time beyond their waits that the cases which passed have taken, and their requests.
    overhead: Work,
}

#[derive(Default)]
struct Work {
    seconds: f64,
    requests: usize,
}

impl Work {
    fn of(case: &Case) -> Self {
        Self { seconds: case.waiting(), requests: case.script.moves.len() + case.script.probes.len() }
    }
}

impl<'a> Forecast<'a> {
    pub fn new(cases: &'a [Case], jobs: usize) -> Self {
        let all = || cases.iter().map(Work::of);
        let ahead = Work { seconds: all().map(|it| it.seconds).sum(), requests: all().map(|it| it.requests).sum() };
        Self { cases, jobs: jobs.min(cases.len()), running: FxHashMap::default(), ahead, overhead: Work::default() }
    }

    pub fn start(&mut self, index: usize, at: Instant) {
        let work = Work::of(&self.cases[index]);
        self.ahead = Work { seconds: self.ahead.seconds - work.seconds, requests: self.ahead.requests - work.requests };
        self.running.insert(index, at);
    }

    pub fn end(&mut self, index: usize, has_passed: bool) {
        if let Some(start) = self.running.remove(&index).filter(|_| has_passed) {
            let work = Work::of(&self.cases[index]);
            self.overhead.seconds += start.elapsed().as_secs_f64() - work.seconds;
            self.overhead.requests += work.requests;
        }
    }

    pub fn time_left(&self) -> Duration {
        let each = self.overhead.seconds / self.overhead.requests.max(1) as f64;
        let length = |work: &Work| (work.seconds + each * work.requests as f64).max(0.0);
        let rest = |(&index, start): (&usize, &Instant)| {
            (length(&Work::of(&self.cases[index])) - start.elapsed().as_secs_f64()).max(0.0)
        };
        let shared = (length(&self.ahead) + self.running.iter().map(rest).sum::<f64>()) / self.jobs.max(1) as f64;
        Duration::try_from_secs_f64(self.running.iter().map(rest).fold(shared, f64::max)).unwrap_or(Duration::MAX)
    }
}
