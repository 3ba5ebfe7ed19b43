//! Models that the project does not hold: `FOLDER/*.tfsm`, `FOLDER/fsmlib.tsv` and `FOLDER/suites/*.tfsm`.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::runner::{Runner, Trial, import, models_in, unwrapped};
use crate::{removals, table};

/// The faults blocks that are compared with the classical methods, and how many extra states each stands for.
const CLASSICAL: [(&str, &str); 2] = [("Chaos", "0"), ("Extra", "1")];
const EFFORTS: [&str; 3] = ["quick", "normal", "thorough"];

fn list<'a>(report: &'a Value, key: &str) -> &'a [Value] {
    report[key].as_array().expect("the report has its lists")
}

pub fn models(runner: &Runner, folder: &Path) {
    table::heading("Further models", &[&["case"], &Trial::COLUMNS, &["H-method", "best method", "cost ÷ best"]]);
    let peer = table::read(&folder.join("fsmlib.tsv"));
    let mut ratios = BTreeMap::<String, Vec<_>>::new();
    for (name, model) in models_in(folder) {
        for block in list(&runner.describe(&model), "faults") {
            let faults = block["name"].as_str().expect("a name is text");
            let row = format!("{name} {faults}");
            if !runner.wants(&row) {
                continue;
            }
            let (trial, costs) = (runner.trial(&model, faults), peer_costs(&peer, &name, faults));
            let best = costs.iter().min();
            let ratio = trial.cost.zip(best).map(|(ours, (best, _))| ours as f64 / *best as f64);
            if best.is_some() {
                ratios.entry(faults.into()).or_default().push(ratio);
            }
            let theirs = [
                table::optional(costs.iter().find(|(_, method)| *method == "H").map(|(cost, _)| cost)),
                table::optional(best.map(|(cost, method)| format!("{cost} ({method})"))),
                table::ratio(ratio),
            ];
            table::row(&row, trial.cells().into_iter().chain(theirs));
        }
    }
    ratios.iter().for_each(|(faults, ratios)| table::summarise(&format!("`{faults}`, cost ÷ best"), ratios));
}

pub fn efforts(runner: &Runner, folder: &Path) {
    table::heading("Effort", &[&["case"], &Trial::COLUMNS, &["cost ÷ best"]]);
    let (peer, mut summaries) = (table::read(&folder.join("fsmlib.tsv")), Vec::new());
    for (faults, effort) in CLASSICAL.iter().flat_map(|&(faults, _)| EFFORTS.map(|effort| (faults, effort))) {
        let mut ratios = Vec::new();
        for (name, model) in models_in(folder) {
            let (row, best) = (format!("{name} {faults} {effort}"), peer_costs(&peer, &name, faults).into_iter().min());
            let Some((best, _)) = best.filter(|_| runner.wants(&row)) else { continue };
            let trial = runner.trial_with(&model, faults, &["--effort", effort]);
            let ratio = trial.cost.map(|ours| ours as f64 / best as f64);
            table::row(&row, trial.cells().into_iter().chain([table::ratio(ratio)]));
            ratios.push(ratio);
        }
        summaries.extend((!ratios.is_empty()).then(|| (format!("`{faults}`, {effort}"), ratios)));
    }
    summaries.iter().for_each(|(what, ratios)| table::summarise(what, ratios));
}

fn peer_costs<'a>(peer: &'a [HashMap<String, String>], model: &str, faults: &str) -> Vec<(u64, &'a str)> {
    let rows = peer.iter().filter(|row| row["model"] == model && CLASSICAL.contains(&(faults, &row["extra_states"])));
    rows.map(|row| (row["cost"].parse().expect("a cost is a number"), &*row["method"])).collect()
}

pub fn suites(runner: &Runner, folder: &Path) {
    table::heading("Ready-made suites", &[&["suite", "check", "memory"]]);
    for (name, file) in models_in(&folder.join("suites")).iter().filter(|(name, _)| runner.wants(name)) {
        let run = runner.check(file);
        table::row(name, [run.time(), run.memory()]);
    }
}

/// Takes the files that are `import` lines and one suite for `Chaos`, as `tfsmc fmt` lays them out.
pub fn removals(runner: &Runner, folder: &Path) {
    table::heading("Suites with one test removed", &[&removals::COLUMNS]);
    let suites = folder.join("suites");
    for (name, file) in models_in(&suites) {
        let text = fs::read_to_string(&file).expect("a suite is UTF-8");
        if !text.lines().any(|line| line.starts_with("suite ") && line.contains(" for Chaos ")) {
            continue;
        }
        let anchor = |line: String| match line.strip_prefix("import ") {
            Some(path) => import(&suites.join(path.trim().trim_matches('"'))),
            None => format!("{line}\n"),
        };
        let lines: Vec<_> = unwrapped(text.lines().map(str::to_owned)).map(anchor).collect();
        for faults in ["Chaos", "Both"] {
            let row = format!("{name} {faults}");
            if runner.wants(&row) {
                removals::row(runner, &row, faults, &lines, |_| vec![String::new()]);
            }
        }
    }
}
