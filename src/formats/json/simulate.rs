//! The object that `simulate --json` prints.

use serde::Serialize;

use super::{Diagnostic, FORMAT};
use crate::lower::Spec;
use crate::machine::{Cause, Clock, Entry, Output, Run};

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    format: u32,
    result: &'static str,
    diagnostics: Vec<Diagnostic>,
    /// `null` if nothing was simulated.
    spec: Option<&'a str>,
    /// `null` for bare times.
    time_unit: Option<&'static str>,
    events: Vec<Event<'a>>,
}

#[derive(Serialize)]
struct Event<'a> {
    #[serde(flatten)]
    kind: Kind<'a>,
    /// Left out for unlisted expiries.
    #[serde(flatten)]
    outcome: Option<Outcome<'a>>,
}

/// Among timers, `null` is the idle timer of `after`.
#[derive(Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
enum Kind<'a> {
    Start,
    On { input: &'a str, output: &'a str },
    When { timer: &'a str, output: Option<&'a str> },
    After { after: String, output: Option<&'a str> },
    Waited { wait: String, heard: Vec<&'a str> },
    More { expired: Vec<Option<&'a str>> },
}

#[derive(Serialize)]
struct Outcome<'a> {
    time: String,
    state: &'a str,
    timers: Vec<Running<'a>>,
}

#[derive(Serialize)]
struct Running<'a> {
    timer: Option<&'a str>,
    left: String,
}

impl<'a> Report<'a> {
    pub fn new(result: &'static str, diagnostics: Vec<Diagnostic>, trace: Option<(&'a Spec, &[Entry])>) -> Self {
        let events = trace.iter().flat_map(|&(spec, entries)| entries.iter().map(move |entry| Event::new(entry, spec)));
        Self {
            format: FORMAT,
            result,
            diagnostics,
            spec: trace.map(|(spec, _)| &*spec.name),
            time_unit: trace.and_then(|(spec, _)| spec.units.then_some("s")),
            events: events.collect(),
        }
    }
}

impl<'a> Event<'a> {
    fn new(entry: &Entry, spec: &'a Spec) -> Self {
        match entry {
            Entry::Event(cause, run) => Self { kind: Kind::new(cause, spec), outcome: Some(Outcome::new(run, spec)) },
            Entry::Unlisted(clocks) => {
                let expired = clocks.iter().map(|&clock| timer_name(clock, spec)).collect();
                Self { kind: Kind::More { expired }, outcome: None }
            }
        }
    }
}

impl<'a> Kind<'a> {
    fn new(cause: &Cause, spec: &'a Spec) -> Self {
        let name = |output: Output| &spec.outputs[output];
        match *cause {
            Cause::Start => Self::Start,
            Cause::Input(input, output) => Self::On { input: &spec.inputs[input], output: name(output) },
            Cause::When(timer, output) => Self::When { timer: &spec.timers[timer], output: output.map(name) },
            Cause::After(time, output) => Self::After { after: time.to_string(), output: output.map(name) },
            Cause::Waited(time, ref heard) => {
                let heard = heard.iter().flat_map(|&(output, count)| std::iter::repeat_n(name(output), count));
                Self::Waited { wait: time.to_string(), heard: heard.collect() }
            }
        }
    }
}

impl<'a> Outcome<'a> {
    fn new(run: &Run, spec: &'a Spec) -> Self {
        let running = run.running().into_iter();
        let timers = running.map(|(left, clock)| Running { timer: timer_name(clock, spec), left: left.to_string() });
        Self { time: run.now.to_string(), state: &spec.states[run.state], timers: timers.collect() }
    }
}

fn timer_name(clock: Clock, spec: &Spec) -> Option<&str> {
    (clock < spec.timers.len()).then(|| &spec.timers[clock])
}
