//! Large specs: real ones from `FOLDER/*.dot` with `FOLDER/peer.tsv`, and seeded ones that are shaped like them.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::runner::{Runner, Trial, files_in};
use crate::table;

const OUTPUTS: usize = 20;
/// The states of a chain, and the inputs that it answers in its own way.
const CHAIN: usize = 10;
const OWN_INPUTS: usize = 3;

fn cells(runner: &Runner, trial: &Trial) -> Vec<String> {
    let size = trial.cost.and_then(|_| fs::metadata(runner.suite()).ok()).map(|file| file.len() as f64 / 1e6);
    let more = [trial.check.map(|check| check.memory()), size.map(|size| format!("{size:.1} MB"))];
    trial.cells().into_iter().chain(more.map(table::optional)).collect()
}

pub fn real(runner: &Runner, folder: &Path) {
    table::heading("Large models", &[&["case"], &Trial::COLUMNS, &["memory", "text", "SPY", "cost ÷ SPY"]]);
    let peer = table::read(&folder.join("peer.tsv"));
    for (name, dot) in files_in(folder, "dot") {
        let theirs = peer.iter().find(|row| row["model"] == name).and_then(|row| row["spy_cost"].parse::<u64>().ok());
        for effort in ["quick", "normal"].into_iter().filter(|effort| runner.wants(&format!("{name} {effort}"))) {
            let trial = runner.trial_with(&runner.imported(&dot), "Chaos", &["--effort", effort]);
            let ratio = trial.cost.zip(theirs).map(|(ours, theirs)| ours as f64 / theirs as f64);
            let compared = [table::optional(theirs), table::ratio(ratio)];
            table::row(&format!("{name} {effort}"), cells(runner, &trial).into_iter().chain(compared));
        }
    }
}

pub fn shaped(runner: &Runner) {
    table::heading("Chains of states that answer alike", &[&["case"], &Trial::COLUMNS, &["memory", "text"]]);
    for (states, inputs) in [(250, 10), (1000, 10), (4000, 10), (250, 40), (1000, 40), (2000, 40), (250, 160)] {
        let (row, model) = (format!("{states} states, {inputs} inputs"), runner.scratch("shaped.tfsm"));
        if runner.wants(&row) {
            write_chains(&model, states / CHAIN, inputs).expect("room for the model");
            table::row(&row, cells(runner, &runner.trial(&model, "Chaos")));
        }
    }
}

/// One input leads along a chain, and is answered only at its end. A few have the same answer and target all along it.
/// At the end, those lead to new chains, so that all are reachable. Every other input is ignored.
fn write_chains(path: &Path, chains: usize, inputs: usize) -> io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), fastrand::Rng::with_seed(chains as u64));
    let names = |letter, count| (0..count).map(|index| format!("{letter}{index}")).collect::<Vec<_>>().join(", ");
    writeln!(out, "spec S {{\n    inputs {}\n    outputs {}", names('i', inputs), names('o', OUTPUTS))?;
    for chain in 0..chains {
        let own = random.choose_multiple(0..inputs, 1 + OWN_INPUTS);
        let answers: Vec<_> = own.iter().map(|_| (random.usize(1..OUTPUTS), random.usize(..chains))).collect();
        for state in chain * CHAIN..(chain + 1) * CHAIN {
            let is_last = (state + 1).is_multiple_of(CHAIN);
            writeln!(out, "    {}state s{state} {{", if state == 0 { "initial " } else { "" })?;
            for (index, (input, &(output, next))) in own.iter().zip(&answers).enumerate() {
                let (output, target) = match (index, is_last) {
                    (0, false) => (0, state + 1),
                    (1.., true) => (output, (chain * OWN_INPUTS + index) % chains * CHAIN),
                    _ => (output, next * CHAIN),
                };
                writeln!(out, "        on i{input} / o{output} -> s{target}")?;
            }
            writeln!(out, "        else / o0\n    }}")?;
        }
    }
    writeln!(out, "}}\nfaults Chaos for S {{ chaos }}")?;
    out.flush()
}
