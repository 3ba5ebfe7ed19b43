//! Tests against a real system.
//!
//! [`plan`] says when to send each input, and [`attempt`] does so through an [`adapter`]. Here, several adapters share
//! the tests out, each on a thread of its own. What comes of it is data, which `report` puts into words.

mod adapter;
mod attempt;
mod forecast;
mod group;
mod orphans;
mod plan;
mod process;
mod record;
mod settings;
mod window;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

pub(crate) use adapter::{Breakdown, Trouble};
pub(crate) use plan::{Case, Clock, Obstacle, Pace, Timing, plan};
pub(crate) use process::MAX_LINE;
pub(crate) use record::{Doubt, Hurry, Outcome, Record};
pub(crate) use settings::Settings;

use adapter::{Adapter, Halt};
use forecast::Forecast;
use orphans::Orphans;
use settings::TICK;

pub(crate) trait Watcher {
    /// Called once for each case, in their order, whichever of them ends first.
    fn outcome(&mut self, case: &Case, outcome: &Outcome);
    /// Called often, with the number of cases that have ended.
    fn progress(&mut self, ended: usize, time_left: impl FnOnce() -> Duration);
}

enum Event {
    Started(usize, Instant),
    Ended(usize, Outcome, Option<Doubt>),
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
    let mut told = 0;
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
                Ok(Event::Ended(index, outcome, doubt)) => {
                    record.doubts.extend(doubt.map(|doubt| (index, doubt)));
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
    drop(orphans);
    record.outcomes = outcomes.into_iter().map(|outcome| outcome.unwrap_or(Outcome::NotRun)).collect();
    cases.iter().zip(&record.outcomes).skip(told).for_each(|(case, outcome)| watcher.outcome(case, outcome));
}

impl Queue<'_> {
    fn serve(&self, mut adapter: Adapter, retries: u32, events: &Sender<Event>) {
        while !self.stop.load(Ordering::Relaxed) {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(case) = self.cases.get(index) else { return };
            let _ = events.send(Event::Started(index, Instant::now()));
            let (outcome, doubt) = match attempt::run(case, &mut adapter, retries) {
                Ok(ended) => ended,
                Err((_, Halt::Stopped)) => return,
                // Adapters often share a cause, and only the first to break reports it.
                Err(_) if self.stop.swap(true, Ordering::Relaxed) => return,
                Err((step, Halt::Broken(trouble))) => {
                    (Outcome::Broken { step, breakdown: adapter.give_up(trouble) }, None)
                }
            };
            let _ = events.send(Event::Ended(index, outcome, doubt));
        }
    }
}
