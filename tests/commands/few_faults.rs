//! `at most K faults`.

use crate::project::Project;

/// `Open` gives `ok` by the copy too, unless the copy has a second fault.
const MODEL: &str = "\
spec Gate {
    inputs push
    outputs click, ok
    initial state Shut { on push / click -> Open }
    state Open { on push / ok }
}
const Two = 2
faults F for Gate { extra Loose like Open; output; transfer in Open to Loose; BOUND }
suite S for F { test: push, push }
";

fn project(bound: &str) -> Project {
    Project::new().file("gate.tfsm", MODEL.replace("BOUND", bound))
}

#[test]
fn the_count_and_the_verdict_are_those_of_the_mutants_with_few_faults() {
    for (bound, mutants, code) in
        [("at most 1 fault", "4", 0), ("at most Two faults", "9", 1), ("at most 3 faults", "11", 1), ("", "11", 1)]
    {
        let report = project(bound).run("check gate.tfsm --json").exits(code).json();
        assert_eq!(report["faults"][0]["mutants"], mutants, "{bound}");
    }
}

#[test]
fn a_generated_suite_is_complete_and_expanding_keeps_the_bound() {
    let project = project("at most Two faults");
    project.run("generate gate.tfsm -o suite.tfsm").exits(0);
    project.run("check suite.tfsm").exits(0);
    assert!(project.run("expand gate.tfsm").exits(0).stdout.contains("at most 2 faults"));
}

#[test]
fn a_bound_that_makes_no_sense_is_refused() {
    for (bound, help) in [
        ("at most 0 faults", "leave the statement out"),
        ("at most 1.5 faults", "leave the statement out"),
        ("at most 2s faults", "leave the statement out"),
        ("at most 99999999999999999999999 faults", "leave the statement out"),
        ("at most 1 fault; at most 2 faults", "keep one"),
        ("at most 1 fault; extra X; chaos", "`extra X like STATE`"),
    ] {
        let said = project(bound).run("check gate.tfsm").exits(2).stderr;
        assert!(said.contains("error[bad-bound]") && said.contains(help), "{bound}: {said}");
    }
}

#[test]
fn the_method_of_the_paper_refuses_it() {
    for command in ["check gate.tfsm --engine combs", "generate gate.tfsm --engine combs", "explain gate.tfsm"] {
        let said = project("at most 1 fault").run(command).exits(2).stderr;
        assert!(said.contains("this limits the number of faults"), "{said}");
    }
}
