//! `--effort`, and suites that are too large to be read statement by statement.

use crate::project::Project;

#[test]
fn every_effort_gives_a_complete_suite_and_a_higher_one_no_dearer() {
    let project = Project::examples();
    let costs = ["quick", "normal", "thorough"].map(|effort| {
        project.run(&format!("generate examples/tftp.tfsm --faults Chaos --effort {effort} -o s.tfsm")).exits(0);
        project.run(&format!("minimize s.tfsm --effort {effort}")).exits(0);
        let report = project.run("check s.tfsm --json").exits(0).json();
        ["tests", "inputs"].map(|key| report["suites"][0][key].as_u64().unwrap()).iter().sum::<u64>()
    });
    assert!(costs[0] > costs[1] && costs[1] >= costs[2], "{costs:?}");
}

#[test]
fn only_plain_tests_may_pass_32_mib() {
    let name = "x".repeat(2000);
    let model =
        format!("spec S {{ inputs a; outputs {name}; initial state A {{ on a / {name} }} }}\nfaults F for S {{}}\n");
    let steps = vec![format!("a / {name}"); 17_000].join(", ");
    let project = |head: &str| Project::new().file("m.tfsm", format!("{model}suite T for F {{\n{head} {steps}\n}}\n"));
    assert!(project("test:").run("check m.tfsm").exits(0).stdout.contains("17,000 inputs"));
    let plain = project("test:");
    plain.run("fmt m.tfsm").exits(0);
    plain.run("fmt --check m.tfsm").exits(0);
    assert!(project("test named:").run("fmt m.tfsm").exits(2).stderr.contains("this file is too large"));
    let report = project("test named:").run("check m.tfsm --json").exits(2).json();
    assert_eq!(report["diagnostics"][0]["code"], "limit-exceeded");
}
