//! Scoring generated suites, whole and halved.

use std::fs;
use std::path::Path;

use crate::runner::{Runner, bundled, is_test, models_in, unwrapped};
use crate::table;

const BLOCKS: [&str; 2] = ["Both", "Likely"];
const COUNTS: [&str; 3] = ["caught", "missed", "harmless"];

pub fn suites(runner: &Runner, folder: Option<&Path>) {
    table::heading("Coverage", &[&["case", "coverage", "memory"], &COUNTS]);
    for (name, model) in models_in(&bundled("timers")).into_iter().chain(folder.into_iter().flat_map(models_in)) {
        let report = runner.describe(&model);
        let has = |name: &&str| report["faults"].as_array().into_iter().flatten().any(|block| block["name"] == *name);
        for faults in BLOCKS.into_iter().filter(has) {
            let case = format!("{name} {faults}");
            if runner.wants(&case) && runner.trial(&model, faults).cost.is_some() {
                row(runner, &case);
                halve(&runner.suite());
                row(runner, &format!("{case}, halved"));
            }
        }
    }
}

fn row(runner: &Runner, name: &str) {
    let (run, suite) = runner.coverage(&runner.suite());
    let counts = COUNTS.map(|key| table::optional(suite[key].as_u64()));
    table::row(name, [run.time(), run.memory()].into_iter().chain(counts));
}

/// Keeps the first half of a suite's tests, rounded up.
fn halve(suite: &Path) {
    let text = fs::read_to_string(suite).expect("the suite is there");
    let mut statements: Vec<_> = unwrapped(text.lines().map(str::to_owned)).collect();
    let (kept, mut seen) = (statements.iter().filter(|it| is_test(it)).count().div_ceil(2), 0);
    statements.retain(|statement| {
        seen += usize::from(is_test(statement));
        seen <= kept || !is_test(statement)
    });
    fs::write(suite, statements.join("\n")).expect("a scratch file");
}
