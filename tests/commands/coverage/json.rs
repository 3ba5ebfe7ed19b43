//! `coverage --json`.

use serde_json::{Value, json};

use super::{PEER, model, ring};
use crate::project::{GOOD, Project, WEAK};

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[test]
fn a_missed_fault_has_the_form_of_a_survivor() {
    let project = Project::lamp(WEAK);
    let place = |line, column| json!({ "file": "lamp.tfsm", "line": line, "column": column });
    let figures = json!({ "score": 0.0, "caught": 0, "missed": 1, "harmless": 0, "undecided": 0 });
    let joined = |parts: &[&Value]| Value::from_iter(parts.iter().flat_map(|it| it.as_object().unwrap().clone()));
    let own = json!({
        "name": "Weak", "faults": "Stuck", "tests": 1, "inputs": 1, "total_wait": "0",
        "rules": [joined(&[&json!({ "name": "output in On" }), &figures, &place(11, 25)])],
        "states": [joined(&[&json!({ "name": "On" }), &figures, &place(5, 11)])],
        "missed_faults": project.run("check lamp.tfsm --json").json()["suites"][0]["survivor"],
        "undecided_faults": [],
        "baseless": [],
        "redundant_tests": [joined(&[&json!({ "number": 1, "name": "once" }), &place(12, 24)])],
    });
    assert_eq!(
        project.run("coverage lamp.tfsm --json").exits(0).json(),
        json!({ "format": 1, "result": "ok", "diagnostics": [], "suites": [joined(&[&own, &figures, &place(12, 7)])] })
    );
}

/// The rules of `PEER` overlap. What a rule is the first to allow is what the block gains by it.
#[test]
fn each_rule_counts_what_it_adds_to_those_above() {
    let suite = |text: &str| model(text).run("coverage m.tfsm --json").exits(0).json()["suites"][0].take();
    let counts = |entry: &Value| ["caught", "missed", "harmless"].map(|key| entry[key].as_u64().unwrap());
    let whole = suite(PEER);
    let mut rules = list(&whole["rules"]).to_vec();
    rules.sort_by_key(|rule| rule["line"].as_u64());
    assert_eq!(rules.len(), 5);
    let (mut text, mut total) = (PEER.to_owned(), counts(&whole));
    for rule in rules.iter().rev() {
        text = text.replace(rule["name"].as_str().unwrap(), "");
        total = std::array::from_fn(|fate| total[fate] - counts(rule)[fate]);
        assert_eq!(counts(&suite(&text)), total, "without {rule}");
    }
    assert_eq!(total, [0; 3]);
}

#[test]
fn the_list_is_bounded_and_the_counts_are_not() {
    let suite = model(&ring(50)).run("coverage m.tfsm --json --limit 3000").exits(0).json()["suites"][0].take();
    assert_eq!((suite["missed"].as_u64(), list(&suite["missed_faults"]).len()), (Some(997_099), 3000));
    let places = list(&suite["missed_faults"]).chunk_by(|a, b| a["state"] == b["state"] && a["input"] == b["input"]);
    assert_eq!(places.count(), 1000);
}

#[test]
fn every_ending_is_one_object() {
    let project = Project::lamp(&format!("{GOOD}{WEAK}")).file("bad.tfsm", "spec {");
    let report = |arguments: &str, code| project.run(&format!("coverage {arguments} --json")).exits(code).json();
    assert_eq!(report("lamp.tfsm --fail-under 1", 1)["result"], "below");
    for arguments in ["bad.tfsm", "absent.tfsm", "lamp.tfsm --suite Other", "lamp.tfsm --fail-under most", ""] {
        let report = report(arguments, 2);
        assert_eq!([&report["result"], &report["diagnostics"][0]["severity"]], ["invalid", "error"], "{arguments}");
    }
    let late = report("lamp.tfsm --time-limit 0", 3);
    assert_eq!([&late["result"], &late["limit"], &late["suites"][1]["name"]], ["undecided", "time", "Weak"]);
    assert_eq!(late["suites"][1].get("caught"), None);
}
