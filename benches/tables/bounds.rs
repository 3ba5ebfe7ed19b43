//! Suites for at most so many faults.

use std::fs;
use std::path::Path;

use crate::runner::{Runner, Trial, bundled, models_in};
use crate::table;

const BLOCKS: [&str; 2] = ["Both", "Likely"];
const BOUNDS: [&str; 3] = ["at most 1 fault", "at most 2 faults", ""];

pub fn suites(runner: &Runner, folder: Option<&Path>) {
    table::heading("At most K faults", &[&["case"], &Trial::COLUMNS]);
    for (name, model) in models_in(&bundled("timers")).into_iter().chain(folder.into_iter().flat_map(models_in)) {
        let text = fs::read_to_string(model).expect("the model is there");
        for (faults, bound) in BLOCKS.into_iter().flat_map(|faults| BOUNDS.map(|bound| (faults, bound))) {
            let body = text.find(&format!("faults {faults} for")).and_then(|at| Some(at + text[at..].find('{')? + 1));
            let case = format!("{name} {faults} {bound}");
            if let Some(body) = body.filter(|_| runner.wants(&case)) {
                let file = runner.scratch("bounded.tfsm");
                fs::write(&file, format!("{}\n{bound}\n{}", &text[..body], &text[body..])).expect("a scratch file");
                table::row(case.trim_end(), runner.trial(&file, faults).cells());
            }
        }
    }
}
