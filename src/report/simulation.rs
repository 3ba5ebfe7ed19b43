//! What `simulate` prints: a row for each thing that happens, with where it leaves the spec.

use super::clocks::{clock_name, running_timers};
use super::counted;
use super::table::table;
use crate::diagnostic::listed;
use crate::lower::Spec;
use crate::machine::{Cause, Entry, Output};
use crate::syntax::print;

/// The most entries of a wait's list of outputs that are spelt out.
const MAX_HEARD_SHOWN: usize = 8;

pub(crate) fn simulation(entries: &[Entry], spec: &Spec) -> String {
    let row = |entry: &Entry| match entry {
        Entry::Event(cause, run) => {
            let (event, output) = words(cause, spec);
            let state = print::mention(&spec.states[run.state]).into();
            [spec.print_time(run.now), event, output, state, running_timers(run, spec)]
        }
        Entry::Unlisted(clocks) => {
            let names = listed(clocks.iter().map(|&clock| clock_name(clock, spec)), "and");
            ["…".into(), format!("more of {names}"), String::new(), String::new(), String::new()]
        }
    };
    table(["time", "event", "output", "state", "timers"], &entries.iter().map(row).collect::<Vec<_>>())
}

/// What happened, and what the spec gave.
fn words(cause: &Cause, spec: &Spec) -> (String, String) {
    let given = |output: Option<Output>| output.map(|it| print::mention(&spec.outputs[it]).into()).unwrap_or_default();
    match *cause {
        Cause::Start => ("start".into(), String::new()),
        Cause::Input(input, output) => (format!("on {}", print::mention(&spec.inputs[input])), given(Some(output))),
        Cause::When(timer, output) => (format!("when {}", clock_name(timer, spec)), given(output)),
        Cause::After(time, output) => (format!("after {}", spec.print_time(time)), given(output)),
        Cause::Waited(time, ref heard) => (format!("waited {}", spec.print_time(time)), abridged(heard, spec)),
    }
}

fn abridged(heard: &[(Output, usize)], spec: &Spec) -> String {
    let (shown, rest) = heard.split_at(heard.len().min(MAX_HEARD_SHOWN));
    match rest.iter().map(|&(_, count)| count).sum::<usize>() {
        0 => spec.print_heard(shown),
        more => format!("{} and {}", spec.print_heard(shown), counted(more, "other")),
    }
}
