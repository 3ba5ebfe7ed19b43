//! Named timers, outputs that come unasked, and tolerance.

use insta::assert_snapshot;
use serde_json::json;

use super::{lamp, requests, results};
use crate::project::Project;

const SPEC: &str = "\
spec Lamp {
    inputs press
    outputs lit, dark
    timer glow = 3s
    initial state Off { on press / lit -> On }
    state On {
        entry start glow
        on press / dark -> Off
        when glow -> Off
    }
}
";

fn project(spec: &str, rules: &str) -> Project {
    let suite = "suite S for F { test: press, wait 1s, wait 2s, press, wait 500ms }";
    Project::new().file("lamp.tfsm", format!("{spec}faults F for Lamp {{ {rules} }}\n{suite}\n"))
}

/// The lamp says `dark` when it goes out.
fn speaking() -> String {
    SPEC.replace("when glow", "when glow / dark")
}

/// With a generated suite in `lamp.tfsm`, and what `generate` said.
fn generated(spec: &str, tolerance: &str, rules: &str) -> (Project, String) {
    let model = format!(
        "{}faults F for Lamp {{ {rules} }}\n",
        spec.replace("    timer", &format!("    {tolerance}\n    timer"))
    );
    let project = Project::new().file("lamp.tfsm", &model);
    let outcome = project.run("generate lamp.tfsm").exits(0);
    (project.file("lamp.tfsm", model + &outcome.stdout), outcome.stderr)
}

#[test]
fn silent_timers_run_on_the_virtual_clock() {
    let project = project(SPEC, "timer * shift -1s, +1s; output on *; transfer");
    project.run(&lamp("--virtual-time", "")).exits(0).says("").prints("suite `S` passed: 1 test\n");
    assert_eq!(requests(&project), "reset, input press, wait 1, wait 2, input press, wait 0.5");
}

#[test]
fn a_failure_has_the_step_that_export_gives_it() {
    let project = project(SPEC, "");
    assert_snapshot!(project.run(&lamp("--virtual-time", "timeout 4")).exits(1).stdout);
    let report = project.run(&lamp("--virtual-time --json", "timeout 4")).exits(1).json();
    let test = &report["suites"][0]["tests"][0];
    assert_eq!(test["step"], 3);
    assert_eq!([&test["input"], &test["expected"], &test["actual"]], ["press", "lit", "dark"]);
}

#[test]
fn an_adapter_may_break_in_a_step_that_only_waits() {
    let report = project(SPEC, "").run(&lamp("--virtual-time --json", "3 shout")).exits(2).json();
    let test = &report["suites"][0]["tests"][0];
    assert_eq!((&test["result"], &test["step"]), (&"broken".into(), &2.into()));
    assert!(test["input"].is_null() && test["expected"].is_null());
}

#[test]
fn each_wait_ends_with_polls_if_an_expiry_can_speak() {
    let project = project(&speaking(), "");
    project.run(&lamp("--virtual-time", "says dark")).exits(0).says("");
    assert_eq!(requests(&project), "reset, input press, wait 1, poll, wait 2, poll, poll, input press, wait 0.5, poll");
}

#[test]
fn an_output_that_is_missing_early_or_wrong_fails_in_its_wait() {
    let project = project(&speaking(), "");
    assert_snapshot!(project.run(&lamp("--virtual-time", "says dark timeout 4")).exits(1).stdout);
    for (mock, step, expected, actual) in [
        ("timeout 4", 3, Some("dark"), None),
        ("says dark timeout 1", 2, None, Some("dark")),
        ("says lit", 3, Some("dark"), Some("lit")),
    ] {
        let report = project.run(&lamp("--virtual-time --json", mock)).exits(1).json();
        let test = &report["suites"][0]["tests"][0];
        assert_eq!(
            (&test["step"], test["expected"].as_str(), test["actual"].as_str()),
            (&step.into(), expected, actual)
        );
        assert!(test["input"].is_null());
    }
}

#[test]
fn json_and_junit_have_the_transcript() {
    let project = project(&speaking(), "");
    let report = project.run(&lamp("--virtual-time --json --junit out.xml", "timeout 4")).exits(1).json();
    let lines = report["suites"][0]["tests"][0]["transcript"].as_array().unwrap();
    let timer = json!({ "timer": "glow", "least_left": "2", "most_left": "2" });
    let line = json!({
        "step": 2, "time": "1", "wait": "1", "input": null, "states": ["On"], "timers": [timer], "expected": [], "heard": [],
    });
    assert_eq!((lines.len(), &lines[2]), (4, &line));
    assert!(project.read("out.xml").contains("glow 2s"));
}

#[test]
fn a_mutant_that_speaks_is_enough_for_polls() {
    let loud = "faults Loud for Lamp { state On { after 3s / lit -> Off } }";
    let project =
        Project::lamp(&format!("{loud}\nsuite S for Loud {{ test: press, wait 1s, wait 2s, press, wait 1s }}"));
    project.run(&lamp("--virtual-time", "says lit")).exits(1);
    project.run(&lamp("--virtual-time --faults Early", "")).exits(0);
    assert_eq!(requests(&project), "reset, input press, wait 3, input press");
}

#[test]
fn an_adapter_that_does_not_know_poll_is_told_of_it() {
    let outcome = project(&speaking(), "").run(&lamp("--virtual-time", "4 die")).exits(2);
    assert!(outcome.stderr.contains("the adapter must answer `poll`"), "{}", outcome.stderr);
}

#[test]
fn the_real_clock_takes_named_timers_and_says_how_long_it_will_wait() {
    let (project, _) = generated(&speaking().replace("3s", "1600ms"), "", "timer * shift -50%, +50%");
    let outcome = project.run(&lamp("--retries 9", "says dark timeout 1.6")).exits(0);
    assert!(outcome.stderr.starts_with("running 1 test: about 3s of waiting"), "{}", outcome.stderr);
    project.run(&lamp("--retries 9", "says dark timeout 0.8")).exits(1);
}

#[test]
fn a_slow_reset_is_inconclusive_where_a_named_timer_starts_with_it() {
    let spec = speaking()
        .replace("initial state Off", "state Off")
        .replace("state On", "initial state On")
        .replace("3s", "200ms");
    let (project, _) = generated(&spec, "", "timer * shift -50%, +50%");
    let outcome = project.run(&lamp("--retries 0", "says dark timeout 0.2 start on reset 0.3")).exits(3);
    assert!(outcome.stdout.contains("after the reset"), "{}", outcome.stdout);
}

#[test]
fn a_system_passes_up_to_the_edges_of_its_tolerance_and_fails_beyond() {
    for (spec, says) in [(speaking(), "says dark"), (SPEC.into(), "")] {
        let (project, said) = generated(&spec, "tolerance 10%", "timer * shift -1s, +1s");
        assert!(!said.contains("warning"), "{said}");
        for (timeout, code) in [(2.0, 1), (2.7, 0), (3.0, 0), (3.3, 0), (4.0, 1)] {
            project.run(&lamp("--virtual-time", &format!("{says} timeout {timeout}"))).exits(code);
        }
    }
}

#[test]
fn a_failure_says_what_the_tolerance_allows() {
    let (project, _) = generated(&speaking(), "tolerance 10%", "timer * shift -1s, +1s");
    assert_snapshot!(project.run(&lamp("--virtual-time", "says dark timeout 4")).exits(1).stdout);
}

#[test]
fn a_fault_within_the_tolerance_gets_a_test_of_its_own_that_is_inconclusive() {
    let (project, said) = generated(SPEC, "tolerance 10%", "timer * shift +5%, +50%");
    project.run("check lamp.tfsm").exits(0);
    let outcome = project.run(&lamp("--virtual-time", "")).exits(3);
    assert_snapshot!([project.read("lamp.tfsm"), said, outcome.stderr, outcome.stdout].join("\n"));
    for (timeout, expected) in [(3.15, ["passed", "inconclusive"]), (4.5, ["failed", "inconclusive"])] {
        assert_eq!(
            results(&project.run(&lamp("--virtual-time --json", &format!("timeout {timeout}"))).json()),
            expected
        );
    }
}

#[test]
fn shrinking_prints_a_shorter_test_that_fails_too() {
    let steps =
        "press, press, press, wait 1s, press, press, wait 1s, wait 1s, press, press, wait 1s, wait 2s, press, press";
    let model = format!("{SPEC}faults F for Lamp {{}}\nsuite S for F {{ test: {steps} }}\n");
    let project = Project::new().file("lamp.tfsm", &model);
    let line = "test: press / lit, wait 3s / [], press / lit";
    let outcome = project.run(&lamp("--virtual-time --shrink", "timeout 4")).exits(1);
    assert!(outcome.stdout.contains(&format!("\n    {line}\n")), "{}", outcome.stdout);

    let report = project.run(&lamp("--virtual-time --shrink=1 --json", "timeout 4")).exits(1).json();
    assert_eq!(report["suites"][0]["tests"][0]["shrunk"]["runs"], 1);
    assert_eq!(requests(&project).matches("reset").count(), 1);
    assert!(!project.run(&lamp("--virtual-time --shrink", "")).exits(0).stdout.contains("test:"));
}
