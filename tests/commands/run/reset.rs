//! The system's clock starts somewhere between `reset` and its `ok`.

use super::{lamp, requests, results};
use crate::project::Project;

/// The window of `wait 1s` is from 1s to 3s, where the only mutant times out.
fn project(tests: &str) -> Project {
    let model = "spec Lamp {
        inputs press; outputs lit, dark
        initial state On { on press / dark -> Off; after 1s -> Off }
        state Off { on press / lit -> On }
    }
    faults Late for Lamp { timeout in On shift +2s }";
    Project::new().file("lamp.tfsm", format!("{model}\nsuite First for Late {{ {tests} }}"))
}

const WAIT: &str = "test: wait 1s, press / lit";

#[test]
fn a_late_ok_does_not_pass_the_mutant() {
    let said = project(WAIT).run(&lamp("--retries 9", "start on timeout 3 ok 1.2")).exits(1).says("").stdout;
    assert!(said.contains("note: `reset` took 1.") && said.contains("so the first input came only 1."), "{said}");
}

#[test]
fn a_sound_system_passes_whichever_end_its_clock_starts_at() {
    for slowness in ["ok 1.2", "reset 1.2"] {
        project(WAIT).run(&lamp("--retries 9", &format!("start on timeout 1 {slowness}"))).exits(0).says("");
    }
    // Here it is the spec's own timeout that a late input would meet.
    project("test: wait 0.9s, press / dark").run(&lamp("--retries 9", "start on timeout 1 ok 0.55")).exits(0).says("");
}

#[test]
fn another_attempt_leaves_room_for_a_slow_answer_too() {
    let project = project(WAIT);
    project.run(&lamp("--retries 9", "start on timeout 1 ok 0.7 output 0.7")).exits(0).says("");
    assert!(requests(&project).starts_with("reset, input press, reset"));
}

#[test]
fn a_reset_that_outlasts_the_window_keeps_its_results_and_warns_once() {
    let project = project(&format!("{WAIT}; test: wait 2s, press / lit"));
    let outcome = project.run(&lamp("", "start on timeout 1 reset 2.1")).exits(0);
    let said = outcome.prints("suite `First` passed: 2 tests\n").stderr;
    let title =
        "warning[slow-reset]: `reset` was too slow to be sure of the timing of test 1 of suite `First` and 1 more";
    assert!(said.starts_with(title) && said.matches("warning").count() == 1, "{said}");
    assert!(said.contains("this must come 1s to 3s after the reset"), "{said}");
    assert_eq!(requests(&project), "reset, input press, reset, input press");

    let report = project.run(&lamp("--json --jobs 2", "start on timeout 3 ok 2.1")).exits(0).json();
    assert_eq!(results(&report), ["passed"; 2]);
    let [warning] = &report["diagnostics"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!([&warning["severity"], &warning["code"]], ["warning", "slow-reset"]);
}

#[test]
fn a_failure_that_a_late_ok_could_explain_counts_only_in_the_last_attempt() {
    let project = project("test: press / dark");
    project.run(&lamp("--retries 9", "start on timeout 1 1 slow")).exits(0).says("");
    let said = project.run(&lamp("--retries 1", "timeout 1 ok 1.2")).exits(1).stderr;
    assert!(said.starts_with("warning[slow-reset]"), "{said}");
    assert_eq!(requests(&project), "reset, input press, reset, input press");
}

#[test]
fn a_slow_reset_is_harmless_where_no_timeout_lies_ahead() {
    project("test: wait 3s, press").run(&lamp("", "start on timeout 1 ok 1.2")).exits(0).says("");
    project("test: press").run(&lamp("--virtual-time", "start on ok 1.2")).exits(0).says("");
}

#[cfg(target_os = "linux")]
#[test]
fn the_start_of_the_adapter_is_no_part_of_a_reset() {
    project("test: press / dark").run(&lamp("--retries 0", "start on timeout 1 boot 1.5")).exits(0).says("");
}
