//! `check --json`.

use serde_json::json;

use crate::project::{GOOD, Project};

#[test]
fn has_every_key_of_the_contract() {
    let project = Project::lamp(&format!("{GOOD}suite Hasty for Early {{ test: wait 250ms, press }}"));
    assert_eq!(
        project.run("check lamp.tfsm --json").exits(1).json(),
        json!({
            "format": 1, "result": "incomplete", "diagnostics": [],
            "faults": [
                { "name": "Early", "spec": "Lamp", "mutants": "1", "mutated_transitions": 1,
                  "file": "lamp.tfsm", "line": 10, "column": 8 },
                { "name": "Stuck", "spec": "Lamp", "mutants": "1", "mutated_transitions": 1,
                  "file": "lamp.tfsm", "line": 11, "column": 8 },
            ],
            "suites": [
                { "name": "Good", "faults": "Stuck", "verdict": "complete", "tests": 1, "inputs": 2,
                  "total_wait": "0", "file": "lamp.tfsm", "line": 12, "column": 7 },
                { "name": "Hasty", "faults": "Early", "verdict": "incomplete", "tests": 1, "inputs": 1,
                  "total_wait": "0.25", "file": "lamp.tfsm", "line": 13, "column": 7,
                  "survivor": [{ "state": "On", "after": "2", "target": "Off" }],
                  "missing_test": [
                      { "wait": "0", "input": "press", "output": "lit", "survivor_output": "lit" },
                      { "wait": "2", "input": "press", "output": "dark", "survivor_output": "lit" },
                  ] },
            ],
        })
    );
}

#[test]
fn a_survivor_lists_never_and_the_slots_without_a_base() {
    let more = "faults F for Lamp { timeout in On to never; extra X; state X { on press / lit } }\nsuite S for F {}";
    assert_eq!(
        Project::lamp(more).run("check lamp.tfsm --json").exits(1).json()["suites"][0]["survivor"],
        json!([
            { "state": "On", "after": "never", "target": "On" },
            { "state": "X", "input": "press", "output": "lit", "target": "X" },
        ])
    );
}

#[test]
fn bad_input_has_its_place() {
    let report = Project::lamp("suite S for Stuck { test: pres }").run("check lamp.tfsm --json").exits(2).json();
    let found = ["severity", "code", "file", "line", "column"].map(|key| &report["diagnostics"][0][key]);
    assert_eq!(json!(found), json!(["error", "unknown-name", "lamp.tfsm", 12, 27]));
    assert_eq!([&report["result"], &report["suites"]], [&json!("invalid"), &json!([])]);
}

#[test]
fn a_missing_file_is_named() {
    let report = Project::new().run("check --json gone.tfsm").exits(2).json();
    assert_eq!(["code", "file"].map(|key| &report["diagnostics"][0][key]), ["unreadable-file", "gone.tfsm"]);
}

#[test]
fn bad_usage_is_an_object_too() {
    for (arguments, message) in [
        ("check --json", "the following required arguments were not provided: <FILE>..."),
        ("check --jsno lamp.tfsm --json", "unexpected argument '--jsno' found"),
        ("check lamp.tfsm --suite S --json", "there is no suite named `S`"),
    ] {
        let report = Project::lamp("").run(arguments).exits(2).json();
        assert_eq!(["severity", "message"].map(|key| &report["diagnostics"][0][key]), ["error", message]);
        assert_eq!([&report["format"], &report["suites"]], [&json!(1), &json!([])]);
    }
}

#[test]
fn an_imported_block_is_listed_once() {
    let project = Project::lamp("").file("mine.tfsm", "import \"lamp.tfsm\"");
    assert_eq!(project.run("check mine.tfsm lamp.tfsm --json").exits(0).json()["faults"].as_array().unwrap().len(), 2);
}

#[test]
fn names_read_back_as_they_were() {
    let report = Project::lamp("suite \"é\\\"\u{9b}\u{202e}😀\" for Stuck {}").run("check lamp.tfsm --json").json();
    assert_eq!(report["suites"][0]["name"], "é\"\u{9b}\u{202e}😀");
}
