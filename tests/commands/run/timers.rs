//! Named timers run on the virtual clock if they are silent. Anything else is refused before an adapter starts.

use insta::assert_snapshot;

use super::{lamp, requests};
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

fn refusal(project: &Project, flags: &str) -> String {
    let outcome = project.run(&lamp(flags, "")).exits(2).prints("");
    assert!(!project.path("log1").exists(), "the adapter was started");
    outcome.stderr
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
fn the_real_clock_is_refused() {
    assert_snapshot!(refusal(&project(SPEC, ""), ""));
}

#[test]
fn a_spec_that_speaks_unasked_is_refused_on_both_clocks() {
    let project = project(&SPEC.replace("when glow", "when glow / dark"), "");
    assert_eq!(refusal(&project, ""), refusal(&project, "--virtual-time"));
    assert_snapshot!(refusal(&project, ""));
}

#[test]
fn so_is_a_mutant_that_does() {
    let project = project(SPEC, "transfer; output");
    assert_snapshot!(refusal(&project, "--virtual-time"));
    let report = project.run(&lamp("--virtual-time --json", "")).exits(2).json();
    assert_eq!([&report["result"], &report["diagnostics"][0]["code"]], ["invalid", "unsupported"]);
}

#[test]
fn the_block_that_is_named_decides() {
    let loud = "faults Loud for Lamp { state On { after 3s / lit -> Off } }";
    let project =
        Project::lamp(&format!("{loud}\nsuite S for Loud {{ test: press, wait 1s, wait 2s, press, wait 1s }}"));
    assert!(refusal(&project, "--virtual-time").contains("faults `Loud`"));
    project.run(&lamp("--virtual-time --faults Early", "")).exits(0);
    assert_eq!(requests(&project), "reset, input press, wait 3, input press");
}
