//! How time and memory grow with the number of states, on seeded random specs.

use std::fs;
use std::io::{self, Write};

use crate::runner::{Runner, Trial, bundled, import};
use crate::table;

const INPUTS: usize = 10;
const OUTPUTS: usize = 5;

pub fn random_specs(runner: &Runner) {
    table::heading("Random specs with 10 inputs", &[&["case"], &Trial::COLUMNS, &["memory"]]);
    for (timed, rule) in [(false, "chaos"), (true, "chaos"), (true, "chaos timeouts 1..5")] {
        for states in [60, 600] {
            let row = format!("{states} states, {}, `{rule}`", if timed { "timed" } else { "untimed" });
            if !runner.wants(&row) {
                continue;
            }
            let (model, mut text) = (runner.scratch("random.tfsm"), Vec::new());
            write_spec(&mut text, states, timed).expect("a vector takes every write");
            text.extend(format!("faults F for S {{ {rule} }}\n").bytes());
            fs::write(&model, text).expect("a scratch file");
            let trial = runner.trial(&model, "F");
            let memory = table::optional(trial.check.map(|check| check.memory()));
            table::row(&row, trial.cells().into_iter().chain([memory]));
        }
    }
}

/// Specs like `timed-40`: 6 inputs and outputs, and timeouts from 200 ms to 2 min in two states of three.
pub fn spare_states(runner: &Runner) {
    table::heading("Timeouts, `chaos` and an extra state", &[&["case"], &Trial::COLUMNS]);
    let block = "faults F for S { extra X; chaos; timeout shift -10%, +10% }\n";
    let seeded = [15, 20, 25, 30, 35, 40].map(|states| (format!("{states} states"), like_timed_40(states)));
    for (row, spec) in seeded.into_iter().chain([("timed-40".into(), import(&bundled("timed-40.tfsm")))]) {
        if runner.wants(&row) {
            let model = runner.scratch("spare.tfsm");
            fs::write(&model, spec + block).expect("a scratch file");
            table::row(&row, runner.trial(&model, "F").cells());
        }
    }
}

fn like_timed_40(states: usize) -> String {
    let mut random = fastrand::Rng::with_seed(states as u64);
    let mut text = "spec S {\ninputs i0, i1, i2, i3, i4, i5\noutputs o0, o1, o2, o3, o4, o5\ninitial ".to_owned();
    for state in 0..states {
        text += &format!("state s{state} {{\n");
        for input in 0..6 {
            let target = if input == state % 6 { (state + 1) % states } else { random.usize(..states) };
            text += &format!("on i{input} / o{} -> s{target}\n", random.usize(..6));
        }
        if let Some(after) = ["200ms", "1s", "3s", "30s", "2min", "2min"].get(random.usize(..9)) {
            text += &format!("after {after} -> s{}\n", random.usize(..states));
        }
        text += "}\n";
    }
    text + "}\n"
}

/// A spec `S` in which a random input of each state leads to the next state, so that all are reachable. Every other
/// choice is uniform. If it is `timed`, about half the states time out, after 1 to 5.
pub fn write_spec(out: &mut impl Write, states: usize, timed: bool) -> io::Result<()> {
    let mut random = fastrand::Rng::with_seed(states as u64);
    let names = |letter, count| (0..count).map(|index| format!("{letter}{index}")).collect::<Vec<_>>().join(", ");
    writeln!(out, "spec S {{\n    inputs {}\n    outputs {}", names('i', INPUTS), names('o', OUTPUTS))?;
    for state in 0..states {
        writeln!(out, "    {}state s{state} {{", if state == 0 { "initial " } else { "" })?;
        let onward = random.usize(..INPUTS);
        for input in 0..INPUTS {
            let target = if input == onward { (state + 1) % states } else { random.usize(..states) };
            writeln!(out, "        on i{input} / o{} -> s{target}", random.usize(..OUTPUTS))?;
        }
        let (fires, after, target) = (random.bool(), random.u8(1..=5), random.usize(..states));
        if timed && fires {
            writeln!(out, "        after {after} -> s{target}")?;
        }
        writeln!(out, "    }}")?;
    }
    writeln!(out, "}}")
}
