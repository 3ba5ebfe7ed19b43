//! Tests against a real system.
//!
//! [`plan`] gives each test its script, and [`attempt`] plays that through an [`adapter`]. Here, several adapters share
//! the tests out, each on a thread of its own. What comes of it is data, which `report` puts into words.

mod adapter;
mod attempt;
mod case;
mod forecast;
mod group;
mod orphans;
mod plan;
mod process;
mod record;
mod settings;
mod shrink;
mod slow_reset;
mod wire;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

pub(crate) use adapter::{Breakdown, Trouble};
pub(crate) use case::{Case, Window};
pub(crate) use forecast::waiting;
pub(crate) use plan::{Clock, Obstacle, plan};
pub(crate) use process::MAX_LINE;
pub(crate) use record::{Doubt, Failure, Hurry, Outcome, Reason, Record, Shrunk};
pub(crate) use settings::Settings;

use adapter::{Adapter, Halt};
use attempt::Remarks;
use forecast::Forecast;
use orphans::Orphans;
use settings::TICK;
use shrink::Shrinker;

use crate::budget::Budget;
use crate::engine::timing::may_be_mutant;
use crate::machine::cost;

pub(crate) trait Watcher {
    /// Called for each case, in their order, whichever of them ends first. One that passed may be called for again, if
    /// the whole suite makes it inconclusive.
    fn outcome(&mut self, case: &Case, outcome: &Outcome);
    /// Called often, with the number of cases that have ended.
    fn progress(&mut self, ended: usize, time_left: impl FnOnce() -> Duration);
    /// Called before each run that goes into shrinking, with the number of those before it.
    fn shrinking(&mut self, runs: u32);
}

enum Event {
    Started(usize, Instant),
    Ended(usize, Outcome, Remarks),
}

/// What the threads of a run share.
struct Queue<'a> {
    cases: &'a [Case<'a>],
    next: AtomicUsize,
    stop: &'a AtomicBool,
}

/// Runs a record's cases and fills it in, until `stop` is raised, which a broken adapter does too. No process that it
/// starts outlives it.
pub(crate) fn run(record: &mut Record, settings: &Settings, stop: &AtomicBool, watcher: &mut impl Watcher) {
    let cases = &record.cases[..];
    let mut orphans = Orphans::adopt();
    let (queue, (sender, events)) = (Queue { cases, next: AtomicUsize::new(0), stop }, mpsc::channel());
    let (mut forecast, mut ended) = (Forecast::new(cases, settings.jobs), 0);
    let mut outcomes: Vec<_> = cases.iter().map(|_| None).collect();
    let (mut told, mut remarks) = (0, Vec::from_iter(cases.iter().map(|_| Remarks::default())));
    thread::scope(|scope| {
        // The system ends an adapter with the thread that started it, so that is this one.
        let start = |job| Adapter::start(settings, job, stop);
        match (1..=settings.jobs.min(cases.len())).map(start).collect::<Result<Vec<_>, _>>() {
            Err(breakdown) => outcomes[0] = Some(Outcome::Broken { step: None, breakdown }),
            Ok(adapters) => {
                for adapter in adapters {
                    orphans.spare(adapter.id());
                    let (queue, sender) = (&queue, sender.clone());
                    scope.spawn(move || queue.serve(adapter, settings.retries, &sender));
                }
            }
        }
        drop(sender);
        loop {
            match events.recv_timeout(TICK) {
                Ok(Event::Started(index, at)) => forecast.start(index, at),
                Ok(Event::Ended(index, outcome, remarked)) => {
                    record.doubts.extend(remarked.doubt.map(|doubt| (index, doubt)));
                    remarks[index] = remarked;
                    forecast.end(index, matches!(outcome, Outcome::Passed));
                    (outcomes[index], ended) = (Some(outcome), ended + 1);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            while let Some(outcome) = outcomes.get(told).and_then(Option::as_ref) {
                watcher.outcome(&cases[told], outcome);
                told += 1;
            }
            watcher.progress(ended, || forecast.time_left());
            orphans.bury();
        }
    });
    record.outcomes = outcomes.into_iter().map(|outcome| outcome.unwrap_or(Outcome::NotRun)).collect();
    cases.iter().zip(&record.outcomes).skip(told).for_each(|(case, outcome)| watcher.outcome(case, outcome));
    for (index, step) in suspects(record, &remarks) {
        record.outcomes[index] = Outcome::Inconclusive { step, reason: Reason::Suspect };
        watcher.outcome(&record.cases[index], &record.outcomes[index]);
    }
    if let Some(max_runs) = settings.shrink.filter(|_| !stop.load(Ordering::Relaxed))
        && let Some((index, step)) = shortest_failure(record)
        && let Ok(mut adapter) = Adapter::start(settings, 1, stop)
    {
        orphans.spare(adapter.id());
        let (case, progress) = (&record.cases[index], |runs| watcher.shrinking(runs));
        record.shrunk =
            Some(Shrinker::new(case, step, &mut adapter, settings.retries, max_runs, progress).shrink(index));
    }
}

/// The cases that strayed, and their steps, in each suite that passed although the system may be a mutant.
fn suspects(record: &Record, remarks: &[Remarks]) -> Vec<(usize, usize)> {
    let (mut suspects, mut start) = (Vec::new(), 0);
    for (_, cases, outcomes) in record.by_suite() {
        let remarks = &remarks[start..][..cases.len()];
        let strayed: Vec<_> =
            remarks.iter().zip(start..).filter_map(|(it, index)| Some((index, it.strayed?))).collect();
        let traces: Vec<_> = remarks.iter().map(|it| &it.trace[..]).collect();
        if !strayed.is_empty()
            && outcomes.iter().all(|outcome| matches!(outcome, Outcome::Passed))
            && may_be_mutant(&cases[0].faults.machine, &traces, &Budget::default())
        {
            suspects.extend(strayed);
        }
        start += cases.len();
    }
    suspects
}

/// The case whose steps up to its failure are the cheapest, and the last of those.
fn shortest_failure(record: &Record) -> Option<(usize, usize)> {
    let step = |outcome: &Outcome| if let Outcome::Failed(failure) = outcome { Some(failure.step) } else { None };
    let failures = record.outcomes.iter().enumerate().filter_map(|(index, outcome)| Some((index, step(outcome)?)));
    failures.min_by_key(|&(index, step)| cost(&[record.cases[index].steps[..=step].to_vec()]))
}

impl Queue<'_> {
    fn serve(&self, mut adapter: Adapter, retries: u32, events: &Sender<Event>) {
        while !self.stop.load(Ordering::Relaxed) {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(case) = self.cases.get(index) else { return };
            let _ = events.send(Event::Started(index, Instant::now()));
            let (outcome, remarks) = match attempt::run(case, &mut adapter, retries) {
                Ok(ended) => ended,
                Err((_, Halt::Stopped)) => return,
                // Adapters often share a cause, and only the first to break reports it.
                Err(_) if self.stop.swap(true, Ordering::Relaxed) => return,
                Err((step, Halt::Broken(trouble))) => {
                    (Outcome::Broken { step, breakdown: adapter.give_up(trouble) }, Remarks::default())
                }
            };
            let _ = events.send(Event::Ended(index, outcome, remarks));
        }
    }
}
