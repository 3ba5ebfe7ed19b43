//! A failure's transcript, as a table.

use super::words::{time, times};
use crate::engine::timing::{Deed, Line};
use crate::machine::{Output, Time};
use crate::report::clocks::clock_name;
use crate::report::table::table;
use crate::runner::{Case, Failure};
use crate::syntax::print;

/// The most lines that are shown, and the most outputs in one of them. Of more, the last are.
const MAX_LINES: usize = 12;
const MAX_OUTPUTS: usize = 4;

pub(super) fn transcript(case: &Case, failure: &Failure) -> String {
    let lines = &failure.transcript.lines;
    let lines = if lines.len() > MAX_LINES { &with_quiet_waits_joined(lines) } else { lines };
    let skipped = lines.len().saturating_sub(MAX_LINES);
    let rows: Vec<_> = lines[skipped..].iter().map(|line| row(case, failure, line)).collect();
    let heading = if skipped == 0 { "what happened" } else { "how it ended (`--json` has all of it)" };
    let timers = if rows.iter().all(|row| row[6].is_empty()) { "" } else { "time left" };
    let table = table(["step", "time", "request", "expected", "heard", "state", timers], &rows);
    format!("{heading}, with the spec at the end of each line\n{}", table.trim_end())
}

/// A wait in which nothing was heard goes into the next one.
fn with_quiet_waits_joined(lines: &[Line]) -> Vec<Line> {
    let mut joined = Vec::<Line>::new();
    for mut line in lines.iter().cloned() {
        if let Deed::Wait(wait) = &mut line.deed
            && let Some(&Line { deed: Deed::Wait(before), .. }) = joined.last().filter(|last| last.heard.is_empty())
        {
            *wait += before;
            joined.pop();
        }
        joined.push(line);
    }
    joined
}

fn row(case: &Case, failure: &Failure, line: &Line) -> [String; 7] {
    let spec = case.spec;
    let name = |output| print::mention(case.output(output, failure.answer.as_deref().unwrap_or_default())).into_owned();
    let request = match line.deed {
        Deed::Reset => "reset".into(),
        Deed::Wait(wait) => format!("wait {}", time(case, wait)),
        Deed::Input(input) => print::mention(&spec.inputs[input]).into(),
    };
    // With a tolerance, when an output came is part of the story.
    let is_wait = matches!(line.deed, Deed::Wait(_));
    let heard = |&(output, at): &(Output, Time)| match is_wait && !spec.tolerances.are_exact() {
        true => format!("{} by {}", name(output), time(case, at)),
        false => name(output),
    };
    let outputs = |all: Vec<String>| match all.len() {
        0 if is_wait => "-".into(),
        0..=MAX_OUTPUTS => all.join(", "),
        count => format!("{} more, {}", count - MAX_OUTPUTS, all[count - MAX_OUTPUTS..].join(", ")),
    };
    let states: Vec<_> = line.states.iter().map(|&state| print::mention(&spec.states[state])).collect();
    let clocks = line
        .clocks
        .iter()
        .map(|&(clock, left)| format!("{} {}", clock_name(clock, spec), times(case, left.from, left.to)));
    [
        line.step.map(|step| (step + 1).to_string()).unwrap_or_default(),
        time(case, line.time),
        request,
        outputs(line.expected.iter().copied().map(name).collect()),
        outputs(line.heard.iter().map(heard).collect()),
        states.join(" or "),
        clocks.collect::<Vec<_>>().join(", "),
    ]
}
