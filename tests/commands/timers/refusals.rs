//! The paper's method takes only the paper's machines.

use insta::assert_snapshot;

use super::{BELL, PEER, model};
use crate::project::{GOOD, GOOD_LINE, Project};

const LOUD: &str = "faults Loud for Lamp {\n    output\n    state On { after 3s / lit -> Off }\n}\n";

#[test]
fn the_combs_engine_points_at_a_timer() {
    assert_snapshot!(model(PEER, "", "test: open").run("check m.tfsm --engine combs").exits(2).prints("").stderr);
}

#[test]
fn explain_points_at_a_timeout_with_an_output() {
    assert_snapshot!(model(BELL, "", "test: set, wait 3s").run("explain m.tfsm").exits(2).prints("").stderr);
}

#[test]
fn a_rule_is_pointed_at_if_the_spec_is_the_papers() {
    let project = Project::lamp(&format!("{GOOD}{LOUD}"));
    assert_snapshot!(project.run("generate lamp.tfsm --faults Loud --engine combs").exits(2).prints("").stderr);
    for command in ["check --engine combs", "generate --extend Good --engine combs", "explain", "explain --limit 0"] {
        project.run(&format!("{command} lamp.tfsm")).exits(0);
        let refusal = project.run(&format!("{command} lamp.tfsm --faults Loud")).exits(2).prints("").stderr;
        assert!(refusal.starts_with("error[unsupported]"), "{refusal}");
    }
}

#[test]
fn check_still_verifies_the_suites_that_the_engine_can_take() {
    let project = Project::lamp(&format!("{LOUD}suite Heard for Loud {{ test: wait 1s }}\n{GOOD}"));
    project.run("check lamp.tfsm --engine combs").exits(2).prints(GOOD_LINE);
    let report = project.run("check lamp.tfsm --engine combs --json").exits(2).json();
    assert_eq!([&report["result"], &report["diagnostics"][0]["code"]], ["invalid", "unsupported"]);
}

#[test]
fn a_suite_that_hears_can_be_held_against_a_block_of_the_papers() {
    let project =
        Project::lamp(&format!("{LOUD}suite Heard for Loud {{ test: press, wait 1s, wait 1s, press, wait 1s }}"));
    for command in ["check --engine combs", "generate --extend Heard --engine combs", "explain"] {
        project.run(&format!("{command} lamp.tfsm --faults Early")).exits(0);
    }
}
