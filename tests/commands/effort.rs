//! `--effort`, and specs and suites that are too large for the plain ways.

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

/// The shortest way to `s12` is a timeout and then its own loop, so no proved way leads there at first.
#[test]
fn timeouts_beside_an_extra_state_are_counted_and_not_left_to_the_solver() {
    let state = |s: usize| {
        let after = if s == 0 { "; after 10 -> s12" } else { ["", "", "", "; after 3 -> s1"][s % 4] };
        let (a, b, next, far) = (s % 5, s / 5, (s + 1) % 25, s * 7 % 25);
        format!("state s{s} {{ on a / o{a} -> s{next}; on b / o{b}; on c / o0 -> s{far}{after} }}\n")
    };
    let states = String::from_iter((0..25).map(state));
    let spec = format!("spec S {{ inputs a, b, c; outputs o0, o1, o2, o3, o4\ninitial {states}}}\n");
    let project = Project::new().file("m.tfsm", spec + "faults F for S { extra X; chaos; timeout shift -10%, +10% }\n");
    project.run("generate m.tfsm --effort quick --time-limit 60 -o s.tfsm").exits(0);
    project.run("check s.tfsm --time-limit 60").exits(0);
}
