//! `check`, `generate` and `minimize` print and count tests whose waits are heard.

use serde_json::Value;

use super::{BELL, PEER, model};
use crate::project::{LAMP, Project};

const RESTART: &str = "timer hold on status restarted";

fn steps(project: &Project, suite: &str) -> Vec<Value> {
    let export = project.run(&format!("export m.tfsm --suite {suite}")).exits(0).stdout;
    let export: Value = serde_json::from_str(&export).unwrap();
    export["suites"][0]["tests"].as_array().unwrap().iter().map(|test| test["steps"].clone()).collect()
}

/// The model with what a command prints at its end, and the summary of that.
fn appended(project: Project, command: &str) -> (Project, String) {
    let outcome = project.run(command).exits(0);
    let text = project.read("m.tfsm") + &outcome.stdout;
    (project.file("m.tfsm", text), outcome.stderr.lines().last().unwrap().to_owned() + "\n")
}

#[test]
fn a_wait_is_no_input() {
    let project = model(PEER, RESTART, "test: open, wait 1s, status, wait 80s, wait 9s");
    let line = "suite `S` is complete for `F` (1 mutant): 1 test, 2 inputs, total wait 90s\n";
    project.run("check m.tfsm").exits(0).says("").prints(line);
    assert_eq!(project.run("check m.tfsm --json").json()["suites"][0]["inputs"], 2);
}

#[test]
fn a_generated_suite_expects_something_of_every_wait_and_reads_back() {
    let timers = "timer * shift -10%, +10%; timer * missed; timer * restarted; timer * lingers";
    for (spec, rules) in [(PEER, timers), (BELL, "output; timeout shift -1s, +1s")] {
        let project = model(spec, rules, "");
        let block = project.run("generate m.tfsm").exits(0).stdout;
        let waits: Vec<_> = block.split("wait ").skip(1).collect();
        assert!(!waits.is_empty() && waits.iter().all(|rest| rest.split_whitespace().nth(1) == Some("/")), "{block}");

        let (project, summary) = appended(project.file("block.tfsm", block), "generate m.tfsm");
        project.run("check m.tfsm --suite FSuite").exits(0).says("").prints(&summary);
        project.run("fmt --check block.tfsm").exits(0);
    }
}

#[test]
fn a_long_list_of_outputs_is_laid_out_as_fmt_would() {
    let spec = "spec Clock {
        inputs a; outputs x, tick, tock
        initial state Left { on a / x; after 1s / tick -> Right }
        state Right { on a / x; after 1s / tock -> Left }
    }\n";
    let project = model(spec, "", "test: a, wait 60s, a");
    let block = project.run("generate m.tfsm --extend S").exits(0).stdout;
    assert_eq!(block.matches("tick").count(), 30);
    project.file("block.tfsm", block).run("fmt --check block.tfsm").exits(0);
}

#[test]
fn kept_tests_keep_their_observations() {
    let project = model(PEER, RESTART, "test mine: open, wait 24s, wait 1s, status @ 25s, wait 0s; test: wait 5s");
    let (project, _) = appended(project, "generate m.tfsm --extend S");
    let kept = "    test mine: open / accept, wait 24s / [], wait 1s / alive, status / up\n    test: wait 5s / []\n";
    assert!(project.read("m.tfsm").contains(kept), "{}", project.read("m.tfsm"));
    assert_eq!(steps(&project, "FSuite")[..2], steps(&project, "S"));
    project.run("check m.tfsm --suite FSuite").exits(0);
}

#[test]
fn minimize_drops_waits_that_show_nothing() {
    let project = model(PEER, RESTART, "test: wait 1s; test a: open, wait 1s, status, wait 89s, wait 1h, status");
    let block = "suite SMinimized for F {\n    test a: open / accept, wait 1s / [], status / up, wait 89s / [3 * alive, expired]\n}\n";
    project.run("minimize m.tfsm").exits(0).prints(block).says(
        "suite `S` has 2 tests, 3 inputs, total wait 3691s\n\
         suite `SMinimized` is complete for `F` (1 mutant): 1 test, 2 inputs, total wait 90s\n",
    );
}

#[test]
fn the_block_that_a_suite_is_held_against_decides_what_its_waits_mean() {
    let more = "faults Loud for Lamp { state On { after 3s / lit -> Off } }
        suite Heard for Loud { test: press, wait 1s, wait 1s, press, press, wait 3s }\n";
    let project = Project::new().file("m.tfsm", format!("{LAMP}{more}"));
    let size = |flags: &str| {
        project.run(&format!("check m.tfsm {flags}")).exits(0).stdout.split_once("): ").unwrap().1.to_owned()
    };
    assert_eq!(size(""), "1 test, 3 inputs, total wait 5s\n");
    assert_eq!(size("--faults Early"), "1 test, 3 inputs, total wait 2s\n");

    let block = project.run("minimize m.tfsm --faults Early").exits(0).stdout;
    assert_eq!(block, "suite HeardMinimized for Early {\n    test: press / lit, wait 2s, press / dark\n}\n");
    let block = project.run("generate m.tfsm --extend Heard --faults Early").exits(0).stdout;
    assert!(block.contains("    test: press / lit, wait 2s, press / dark, press / lit, wait 3s\n"), "{block}");
}

#[test]
fn a_last_wait_that_one_clock_drops_counts_for_a_block_that_hears_it() {
    let more = "faults Loud for Lamp { state On { after 3s / lit -> Off } }
        suite Silent for Early { test: press, wait 3s }\n";
    let project = Project::new().file("m.tfsm", format!("{LAMP}{more}"));
    project.run("check m.tfsm --faults Loud").exits(0);
    let block = "suite LoudSuite for Loud {\n    test: press / lit, wait 3s / []\n}\n";
    project.run("generate m.tfsm --extend Silent --faults Loud").exits(0).prints(block);
}
