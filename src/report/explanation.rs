//! What one test does: the spec's timed run of it, and the combinations of faults that it catches.

use std::fmt::Write;

use super::fault::describe;
use super::table::table;
use super::{counted, quoted};
use crate::engine::combs::{Comb, Edge};
use crate::lower::{Faults, Spec};
use crate::machine::{State, Step, Time};
use crate::syntax::print;

/// The most timeouts of one wait that get a row each. A wait may go round a cycle millions of times.
const MAX_TIMEOUTS: usize = 6;

/// How much of a test's combs a list holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    All,
    /// There are more than were asked for.
    First,
    /// The search was cut short.
    Unknown,
}

/// A table of the transitions and timeouts that the spec takes, with the time since the test began.
pub(crate) fn timed_run(spec: &Spec, test: &[Step]) -> String {
    let name = |state: State| print::mention(&spec.states[state]).into_owned();
    let mut rows = vec![["step", "time", "state", "transition"].map(String::from)];
    let (mut state, mut now) = (spec.machine.initial, Time::ZERO);
    for (index, &step) in test.iter().enumerate() {
        let (mut at, mut waited) = (state, Time::ZERO);
        for fired in 0.. {
            let Some(timeout) = spec.machine.timeouts[at].filter(|t| waited + t.after <= step.wait) else { break };
            if fired == MAX_TIMEOUTS {
                rows.push(["", "", "", "… more timeouts"].map(String::from));
                break;
            }
            waited += timeout.after;
            let event = format!("after {} -> {}", spec.print_time(timeout.after), name(timeout.target));
            rows.push([String::new(), spec.print_time(now + waited), name(at), event]);
            at = timeout.target;
        }
        let source = spec.machine.wait(state, step.wait).0;
        let transition = spec.machine.transition(source, step.applied());
        let (input, output) =
            (print::mention(&spec.inputs[step.applied()]), print::mention(&spec.outputs[transition.output]));
        (state, now) = (transition.target, now + step.wait);
        let event = format!("on {input} / {output} -> {}", name(state));
        rows.push([(index + 1).to_string(), spec.print_time(now), name(source), event]);
    }
    // Numbers line up on the right.
    for column in 0..2 {
        let width = rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        rows.iter_mut().for_each(|row| row[column] = format!("{:>width$}", row[column]));
    }
    table(rows[0].each_ref().map(String::as_str), &rows[1..]).lines().map(|line| format!("  {line}\n")).collect()
}

/// A heading that says how many combs there are, and a paragraph for each.
pub(crate) fn revealing_combs(combs: &[Comb], extent: Extent, test: &[Step], faults: &Faults, spec: &Spec) -> String {
    let (count, domain) = (counted(combs.len(), "revealing comb"), quoted(&faults.name));
    let mut text = match extent {
        Extent::All if combs.is_empty() => {
            return format!("it has no revealing comb: every mutant of {domain} passes it\n");
        }
        Extent::Unknown if combs.is_empty() => {
            return format!("the search in {domain} stopped before it found a comb\n");
        }
        Extent::All => format!("it has {count} in {domain}; a mutant fails it exactly when it matches one\n"),
        Extent::First => format!("it has more than {count} in {domain}; `--limit` shows more, fewest faults first\n"),
        Extent::Unknown => format!("the search in {domain} stopped after {count}; there may be more\n"),
    };
    let expected: Vec<_> = spec.machine.run(test).map(|transition| transition.output).collect();
    for (index, comb) in combs.iter().enumerate() {
        let [wrong, right] = [comb.output, expected[comb.step]].map(|output| quoted(&spec.outputs[output]));
        let _ = writeln!(text, "\ncomb {}: step {} answers {wrong} instead of {right} when", index + 1, comb.step + 1);
        let mut sound = Vec::new();
        for &edge in &comb.suspicious {
            match edge.fault(&faults.machine) {
                Some(fault) => text += &format!("  {}\n", describe(fault, faults, spec)),
                None => sound.push(slot_name(edge, faults, spec)),
            }
        }
        if !sound.is_empty() {
            let _ = writeln!(text, "  and there is no fault in {}", sound.join(", "));
        }
    }
    text
}

fn slot_name(edge: Edge, faults: &Faults, spec: &Spec) -> String {
    match edge {
        Edge::Input { state, input, .. } => {
            format!("{} on {}", quoted(&faults.states[state]), quoted(&spec.inputs[input]))
        }
        Edge::Timeout { state, .. } => format!("the timeout of {}", quoted(&faults.states[state])),
    }
}
