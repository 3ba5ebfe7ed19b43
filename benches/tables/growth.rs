//! How time and memory grow with the number of states, on seeded random specs.

use std::fs;
use std::io::{self, Write};

use crate::runner::{Runner, Trial};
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
