//! How a suite's verdict fares when a piece of it is missing.

use std::fs;

use crate::process::Run;
use crate::runner::{Runner, is_test};
use crate::table;

pub const COLUMNS: [&str; 7] = ["suite", "runs", "complete", "incomplete", "undecided", "worst time", "at test"];

/// Checks a file, given as statements, with each test in turn replaced by each of its `cuts`, and prints the row.
pub fn row(runner: &Runner, name: &str, faults: &str, statements: &[String], cuts: impl Fn(&str) -> Vec<String>) {
    let tests: Vec<_> = (0..statements.len()).filter(|&index| is_test(&statements[index])).collect();
    let count = runner.sample.map_or(tests.len(), |sample| tests.len().min(sample as usize));
    let mut runs: Vec<(usize, Run)> = Vec::new();
    for test in (0..count).map(|index| (2 * index + 1) * tests.len() / (2 * count)) {
        let (before, rest) = statements.split_at(tests[test]);
        for cut in cuts(&rest[0]) {
            let shorter = runner.scratch("shorter.tfsm");
            fs::write(&shorter, [before.concat(), cut, rest[1..].concat()].concat()).expect("a scratch file");
            runs.push((test + 1, runner.check_once(&shorter, faults)));
        }
    }
    let ending = |code| runs.iter().filter(|(_, run)| run.status.code() == Some(code)).count();
    let (count, failed) = (runs.len(), runs.len() - ending(0) - ending(1) - ending(3));
    let total = if failed == 0 { count.to_string() } else { format!("{count}, {failed} FAILED") };
    let worst = runs.iter().max_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
    let [complete, incomplete, undecided] = [0, 1, 3].map(|code| ending(code).to_string());
    let time = table::optional(worst.map(|(_, run)| table::seconds(run.seconds)));
    table::row(name, [total, complete, incomplete, undecided, time, table::optional(worst.map(|worst| worst.0))]);
}

/// No test at all, the first half of its steps, and all but the last. Its names have no commas or brackets.
pub fn with_tails_cut(test: &str) -> Vec<String> {
    let is_in_list = |at: usize| test[..at].matches('[').count() > test[..at].matches(']').count();
    let commas: Vec<_> = test.match_indices(',').map(|(at, _)| at).filter(|&at| !is_in_list(at)).collect();
    let mut ends: Vec<_> = commas.get(commas.len() / 2).into_iter().chain(commas.last()).collect();
    ends.dedup();
    ends.into_iter().map(|&end| format!("{}\n", &test[..end])).chain([String::new()]).collect()
}
