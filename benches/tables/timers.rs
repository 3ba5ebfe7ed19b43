//! Models with named timers.

use std::fs;
use std::path::{Path, PathBuf};

use crate::runner::{Runner, Trial, bundled, files_in, unwrapped};
use crate::scaling::thousandfold;
use crate::{removals, table};

const MODELS: [&str; 5] = ["redis", "crossing", "retries", "bgp", "sip"];
const BLOCKS: [&str; 3] = ["Timers", "Likely", "Chaos"];

/// A model's file, with one more block: the rules of `Timers`, and `chaos`. Each word goes through `change`.
fn with_chaos(runner: &Runner, name: &str, change: impl Fn(&str) -> String) -> PathBuf {
    let text = fs::read_to_string(bundled(&format!("timers/{name}.tfsm"))).expect("the model is there");
    let (rules, _) =
        text.split_once("faults Timers").and_then(|(_, rest)| rest.split_once('}')).expect("it has the block");
    let (text, file) = (format!("{text}faults Chaos{rules}    chaos\n}}\n"), runner.scratch("timers.tfsm"));
    fs::write(&file, text.split_inclusive(char::is_whitespace).map(change).collect::<String>())
        .expect("a scratch file");
    file
}

fn cases(runner: &Runner) -> impl Iterator<Item = (&'static str, &'static str, String)> {
    let all = BLOCKS.into_iter().flat_map(|faults| MODELS.map(|name| (name, faults, format!("{name} {faults}"))));
    all.filter(|case| runner.wants(&case.2))
}

fn cells(trial: &Trial) -> impl Iterator<Item = String> {
    trial.cells().into_iter().chain([table::optional(trial.wait.as_ref())])
}

pub fn suites(runner: &Runner) {
    table::heading("Named timers", &[&["case"], &Trial::COLUMNS, &["total wait", "trial", "cost ÷ trial"]]);
    let counts = table::read(&bundled("timers/counts.tsv"));
    for (name, faults, row) in cases(runner) {
        let trial = runner.trial(&with_chaos(runner, name, str::to_owned), faults);
        let known = counts.iter().find(|it| it["file"] == format!("{name}.tfsm") && it["faults"] == faults);
        let theirs = known.and_then(|it| it["trial_cost"].parse::<u64>().ok());
        let ratio = trial.cost.zip(theirs).map(|(ours, theirs)| ours as f64 / theirs as f64);
        table::row(&row, cells(&trial).chain([table::optional(theirs), table::ratio(ratio)]));
    }
    table::heading("Named timers at other scales", &[&["case"], &Trial::COLUMNS, &["total wait"]]);
    for (name, faults, row) in cases(runner).filter(|case| case.1 != "Chaos") {
        table::row(&format!("{row} × 1000"), cells(&runner.trial(&with_chaos(runner, name, thousandfold), faults)));
    }
    for faults in ["Timers", "Likely"] {
        let row = format!("lease {faults}");
        if runner.wants(&row) {
            table::row(&row, cells(&runner.trial(&bundled("lease.tfsm"), faults)));
        }
    }
}

pub fn tolerance(runner: &Runner) {
    table::heading("Named timers with `tolerance 2%`", &[&["case"], &Trial::COLUMNS, &["total wait", "inconclusive"]]);
    for (name, faults, row) in cases(runner).filter(|case| case.1 != "Chaos") {
        let model = with_chaos(runner, name, str::to_owned);
        let text = fs::read_to_string(&model).expect("the model is there");
        fs::write(&model, text.replacen("    timer ", "    tolerance 2%\n    timer ", 1)).expect("a scratch file");
        let trial = runner.trial(&model, faults);
        let suite = trial.cost.and_then(|_| fs::read_to_string(runner.suite()).ok());
        table::row(&row, cells(&trial).chain([table::optional(suite.map(|it| it.matches("// Inconclusive").count()))]));
    }
}

pub fn cuts(runner: &Runner) {
    table::heading("Named timers: one test or one tail removed", &[&removals::COLUMNS]);
    for (name, faults, row) in cases(runner) {
        let model = with_chaos(runner, name, str::to_owned);
        if runner.trial(&model, faults).cost.is_some() {
            let text = fs::read_to_string(runner.suite()).expect("the suite is there");
            let statements: Vec<_> = unwrapped(text.lines().map(str::to_owned)).map(|it| it + "\n").collect();
            removals::row(runner, &row, faults, &statements, removals::with_tails_cut);
        }
    }
}

pub fn imported(runner: &Runner, folder: &Path) {
    table::heading("Imported machines with local timers", &[&["case"], &Trial::COLUMNS, &["total wait"]]);
    for (name, dot) in files_in(folder, "dot").into_iter().filter(|(name, _)| runner.wants(name)) {
        table::row(&name, cells(&runner.trial(&runner.imported(&dot), "Likely")));
    }
}
