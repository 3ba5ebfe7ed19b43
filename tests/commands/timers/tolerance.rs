//! What a tolerance changes outside `generate` and `run`, and what it does not.

use serde_json::json;

use super::{BELL, PEER, model};
use crate::project::Project;

fn sloppy(spec: &str) -> String {
    spec.replacen("inputs", "tolerance 20%; inputs", 1)
}

/// It has one clock.
fn mute_bell() -> String {
    BELL.replace(" / ring", "").replace(", ring", "")
}

#[test]
fn no_count_and_no_verdict_changes() {
    let (timers, timeouts) = ("timer hold shift -10%", "timeout shift -1s");
    for (spec, rules, test, code) in [
        (PEER, timers, "open, wait 89s, keepalive, wait 89s", 0),
        (PEER, timers, "open, wait 90s", 1),
        (BELL, timeouts, "set, wait 2s", 0),
        (&mute_bell(), timeouts, "set, wait 1s, wait 1s, set", 0),
        (&mute_bell(), timeouts, "set, wait 2s, wait 1s, set, wait 2s", 1),
    ] {
        let [exact, sloppy] = [spec, &sloppy(spec)].map(|spec| {
            let report = model(spec, rules, &format!("test: {test}")).run("check m.tfsm --json").exits(code).json();
            [report["faults"].clone(), report["suites"][0]["verdict"].clone()]
        });
        assert_eq!(exact, sloppy);
    }
}

#[test]
fn with_one_clock_waits_are_heard_and_the_papers_method_still_applies() {
    let project = model(&sloppy(&mute_bell()), "timeout shift -1s", "test: set, wait 1s, wait 1s, set, wait 5s");
    let steps = json!([
        { "wait": "0", "heard": [], "input": "set", "output": "ok" },
        { "wait": "1", "heard": [] },
        { "wait": "1", "heard": [], "input": "set", "output": "busy" },
        { "wait": "5", "heard": [] },
    ]);
    assert_eq!(project.run("export m.tfsm").exits(0).json()["suites"][0]["tests"][0]["steps"], steps);
    for command in ["check m.tfsm --engine combs", "explain m.tfsm", "draw m.tfsm --view distinguishing"] {
        project.run(command).exits(0).says("");
    }
    let minimized = project.run("minimize m.tfsm").exits(0).stdout;
    assert!(minimized.contains("test: set / ok, wait 2s / [], set / busy\n"), "{minimized}");
    let extended = project.run("generate m.tfsm --extend S").exits(0).stdout;
    assert!(extended.contains("test: set / ok, wait 1s / [], wait 1s / [], set / busy, wait 5s / []\n"), "{extended}");
}

#[test]
fn fmt_spaces_it() {
    let text = "spec S {\ntolerance  -1%,+2%\ntimer t=1  tolerance 1\ninitial state A {after 1->A  tolerance -0 ,+1}}";
    let project = Project::new().file("m.tfsm", text);
    project.run("fmt m.tfsm").exits(0);
    let lines = ["tolerance -1%, +2%", "timer t = 1 tolerance 1", "initial state A { after 1 -> A tolerance -0, +1 }"];
    assert_eq!(project.read("m.tfsm"), format!("spec S {{\n    {}\n}}\n", lines.join("\n    ")));
}

#[test]
fn reducing_keeps_a_chain_of_timeouts_and_merges_only_equal_tolerances() {
    let spec = "spec S { inputs a, b; outputs x, y; tolerance 1s
        initial state A { on a / y -> B; on b / y -> C; after 9s -> D }
        state B { else / x; after 2s -> A tolerance 5% }
        state C { else / x; after 2s -> A tolerance 5% }
        state D { else / x; after 3s -> E }
        state E { else / x; after 2s -> A } }";
    let project = Project::new().file("m.tfsm", spec);
    project.run("draw m.tfsm -o m.dot").exits(0);
    let reduced = project.run("import m.dot --reduce").exits(0);
    assert!(reduced.stderr.starts_with("merged `C` into `B`\nreduced 5 states to 4"), "{}", reduced.stderr);
    let timed: Vec<_> = reduced.stdout.lines().map(str::trim).filter(|it| it.starts_with(['a', 't'])).take(5).collect();
    let afters = ["after 9s -> D", "after 2s -> A tolerance 5%", "after 3s -> E", "after 2s -> A"];
    assert_eq!((timed[0], &timed[1..]), ("tolerance 1s", &afters[..]));
}
