//! Every file in `examples/`, and the figures that the paper's models are known to have.

use std::fs;

use serde_json::json;

use crate::project::{Project, repository};

#[test]
fn every_example_is_clean_and_gets_complete_suites() {
    let (project, mut verdicts) = (Project::examples(), Vec::new());
    for entry in fs::read_dir(project.path("examples")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        if !file.ends_with(".tfsm") {
            continue;
        }
        let report = project.run(&format!("check examples/{file} --json")).json();
        assert_eq!(report["diagnostics"], json!([]), "{file}");
        for suite in report["suites"].as_array().unwrap() {
            verdicts.push(format!("{} {}", suite["name"].as_str().unwrap(), suite["verdict"].as_str().unwrap()));
        }
        for faults in report["faults"].as_array().unwrap() {
            let generate = format!("generate examples/{file} --faults {} -o suite.tfsm", faults["name"]);
            let summary = project.run(&generate).exits(0).stderr;
            project.run("check suite.tfsm").exits(0).prints(&summary).says("");
        }
    }
    verdicts.sort();
    assert_eq!(verdicts, ["Boundaries complete", "Handwritten incomplete", "Initial incomplete", "Published complete"]);
}

#[test]
fn the_papers_models_have_the_papers_sizes() {
    for (file, key, size) in [
        ("examples/paper.tfsm", "mutants", json!("31")),
        ("examples/tftp.tfsm", "mutants", json!("863547424767")),
        ("examples/tftp.tfsm", "mutated_transitions", json!(198)),
        ("benches/models/tftp-15.tfsm", "mutated_transitions", json!(9438)),
    ] {
        let project = Project::new().file("m.tfsm", fs::read(repository(file)).unwrap());
        assert_eq!(project.run("check m.tfsm --json").json()["faults"][0][key], size, "{file}");
    }
}
