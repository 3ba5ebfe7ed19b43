//! The paper's cases.

use crate::runner::{Runner, Trial, bundled, models_in};
use crate::table;

const CASES: [(&str, &str); 6] = [
    ("paper-example", "M1"),
    ("tftp-3", "Paper"),
    ("tftp-3", "Defined"),
    ("tftp-3", "Chaos"),
    ("tftp-15", "Paper"),
    ("timed-40", "Timers"),
];

const HARDER: [(&str, &str); 3] = [("tftp-15", "Defined"), ("tftp-15", "Chaos"), ("timed-40", "Likely")];

pub fn both(runner: &Runner, combs_limit: f64) {
    let combs_columns = ["combs", "memory", "cost", "time ratio"];
    table::heading("Both engines", &[&["case"], &Trial::COLUMNS, &combs_columns]);
    let random = models_in(&bundled("random")).into_iter().map(|(name, _)| (format!("random/{name}"), "F"));
    let (mut generating, mut checking) = (0.0, 0.0);
    for (name, faults) in CASES.map(|(name, faults)| (name.to_owned(), faults)).into_iter().chain(random) {
        let (row, model) = (format!("{name} {faults}"), bundled(&format!("{name}.tfsm")));
        if !runner.wants(&row) {
            continue;
        }
        let tree = runner.trial(&model, faults);
        let combs = runner.trial_within(&model, faults, &["--engine", "combs"], combs_limit);
        generating += tree.generate.seconds;
        checking += tree.check.map_or(0.0, |check| check.seconds);

        let times = combs.generate.seconds / tree.generate.seconds;
        let bound = if combs.cost.is_some() { "" } else { "> " };
        let ratio = tree.cost.map(|_| format!("{bound}{times:.*}×", usize::from(times < 10.0)));
        let disputed = combs.check.is_some_and(|check| check.status.code() == Some(1));
        let cost = table::optional(combs.cost) + if disputed { ", INCOMPLETE" } else { "" };
        let theirs = [combs.generate.time(), combs.generate.memory(), cost, table::optional(ratio)];
        table::row(&row, tree.cells().into_iter().chain(theirs));
    }
    println!("\nAll together: generate {}, check {}.", table::seconds(generating), table::seconds(checking));
}

pub fn harder(runner: &Runner) {
    table::heading("Larger fault domains", &[&["case"], &Trial::COLUMNS]);
    for (name, faults) in HARDER {
        let row = format!("{name} {faults}");
        if runner.wants(&row) {
            table::row(&row, runner.trial(&bundled(&format!("{name}.tfsm")), faults).cells());
        }
    }
}

pub fn prototype(runner: &Runner) {
    table::heading("Cost against the authors' program", &[&["case", "cost", "theirs", "ratio"]]);
    let mut ratios = Vec::new();
    for theirs in table::read(&bundled("prototype.tsv")) {
        let row = format!("{} {}", theirs["file"].trim_end_matches(".tfsm"), theirs["faults"]);
        if theirs.get("complete").is_some_and(|complete| complete == "yes") && runner.wants(&row) {
            let ours = runner.trial(&bundled(&theirs["file"]), &theirs["faults"]).cost;
            let ratio = ours.map(|ours| ours as f64 / theirs["cost"].parse::<f64>().expect("a cost is a number"));
            table::row(&row, [table::optional(ours), theirs["cost"].clone(), table::ratio(ratio)]);
            ratios.push(ratio);
        }
    }
    table::summarise("Ratio", &ratios);
}
