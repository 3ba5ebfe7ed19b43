//! A model with shorthand is its flat model to every command, and `expand` prints that.

mod random;

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::project::{Project, repository};

const GRID: &str = "const T = 2s
spec Grid {
    inputs go[0..1, 1..2]
    outputs at[0..1, 1..2]
    initial state S[a in 0..1, b in 1..2] {
        on go[a, b] / at[a, b] -> S[1 - a, b]
        else / at[0,1] -> S[a, 3 - b]
        after b * T -> S[0,1] if a == 1
    }
}
faults F for Grid { output in S[1,2] on go[1,2]; timeout shift +T }
";

/// What `check` says of a file, without places and wording.
fn results(project: &Project, file: &str) -> Value {
    let report = project.run(&format!("check {file} --json")).json();
    let pick = |list: &str, keys: &[&str]| -> Vec<Vec<Value>> {
        let entries = report[list].as_array().unwrap().iter();
        entries.map(|entry| keys.iter().map(|&key| entry[key].clone()).collect()).collect()
    };
    assert!(!pick("diagnostics", &["severity"]).contains(&vec![json!("error")]), "{}{report}", project.read(file));
    json!([pick("faults", &["mutants", "mutated_transitions"]), pick("suites", &["verdict", "tests", "inputs"])])
}

#[test]
fn a_random_model_has_the_counts_and_verdicts_of_its_flat_form() {
    let mut verdicts = BTreeSet::new();
    for seed in 0..100 {
        let random::Twins { short, flat } = random::twins(seed);
        let project = Project::new().file("short.tfsm", &short).file("flat.tfsm", &flat);
        let expected = results(&project, "flat.tfsm");
        assert_eq!(results(&project, "short.tfsm"), expected, "seed {seed}\n{short}\n{flat}");
        project.run("expand short.tfsm -o expanded.tfsm").exits(0);
        assert_eq!(results(&project, "expanded.tfsm"), expected, "seed {seed}\n{short}");
        project.run("fmt --check expanded.tfsm").exits(0);
        // The tables of the two are the same but for the brackets in names.
        let [ours, theirs] = ["expanded", "flat"].map(|file| {
            let drawing = project.run(&format!("draw {file}.tfsm --view spec --format mermaid")).exits(0).stdout;
            drawing.replace("#91;", "").replace("#93;", "").replace(['[', ']'], "")
        });
        assert_eq!(ours, theirs, "seed {seed}\n{short}");
        verdicts.insert(expected[1][0][0].to_string());
    }
    assert_eq!(Vec::from_iter(verdicts), ["\"complete\"", "\"incomplete\""]);
}

#[test]
fn the_examples_have_the_counts_of_the_models_that_are_written_out() {
    let read = |path| fs::read_to_string(repository(path)).unwrap();
    let tftp = read("examples/tftp.tfsm");
    for (short, flat) in [
        (tftp.replace("Blocks = 3", "Blocks = 15"), "benches/models/tftp-15.tfsm"),
        (tftp, "benches/models/tftp-3.tfsm"),
        (read("examples/sip.tfsm"), "benches/models/timers/sip.tfsm"),
    ] {
        let project = Project::new().file("short.tfsm", short).file("flat.tfsm", read(flat));
        assert_eq!(results(&project, "short.tfsm")[0], results(&project, "flat.tfsm")[0], "{flat}");
    }
}

#[test]
fn the_flat_model_holds_what_it_imports_but_for_suites() {
    let project = Project::new()
        .file("grid.tfsm", format!("{GRID}suite Weak for F {{}}"))
        .file("m.tfsm", "import \"grid.tfsm\"\nsuite Own for F { test: go[0,1], go[1,1] @ T }");
    let flat = project.run("expand m.tfsm").exits(0).stdout;
    insta::assert_snapshot!(flat);
    let alone = Project::new().file("m.tfsm", &flat);
    assert_eq!(results(&alone, "m.tfsm"), results(&project, "m.tfsm"));
    alone.run("expand m.tfsm").exits(0).prints(&flat);
}

#[test]
fn a_model_with_an_error_is_not_expanded() {
    Project::new().file("m.tfsm", GRID.replace("3 - b", "b + 1")).run("expand m.tfsm").exits(2).prints("");
}

#[test]
fn a_generated_suite_names_members_and_reads_back() {
    let project = Project::new().file("m.tfsm", GRID);
    let suite = project.run("generate m.tfsm").exits(0).stdout;
    assert!(suite.contains("go[1,2] / at[1,2]") && !suite.contains('"'), "{suite}");
    let flat = project.run("expand m.tfsm").exits(0).stdout;
    for model in [GRID, &flat] {
        Project::new().file("m.tfsm", format!("{model}{suite}")).run("check m.tfsm").exits(0);
    }
    project.file("suite.tfsm", suite).run("fmt --check suite.tfsm").exits(0);
}

#[test]
fn a_survivor_points_at_the_family_and_says_which_member() {
    let project = Project::new().file("m.tfsm", format!("{GRID}suite U for F {{}}").replace("; timeout shift +T", ""));
    insta::assert_snapshot!(project.run("check m.tfsm").exits(1).stdout);
    let fault = &project.run("check m.tfsm --json").json()["suites"][0]["survivor"][0];
    assert_eq!([&fault["state"], &fault["input"]], ["S[1,2]", "go[1,2]"]);
}

#[test]
#[cfg(unix)]
fn so_does_a_failure_in_a_run() {
    let project = Project::new().file("m.tfsm", format!("{GRID}suite U for F {{ test: go[0,1] }}"));
    let outcome = project.run("run m.tfsm --virtual-time -- sh -c 'while read line; do echo ok; done'").exits(1);
    let shown = outcome.stdout + &outcome.stderr;
    assert!(shown.contains("the spec is in state `S[0,1]`, for `a` = 0, `b` = 1"), "{shown}");
    assert!(shown.contains("on go[a, b] / at[a, b]"), "{shown}");
}

#[test]
fn simulate_takes_constants_and_members() {
    let project = Project::new().file("m.tfsm", GRID);
    insta::assert_snapshot!(project.run("simulate m.tfsm 'go[0, 2 - 1] / at[0,1], wait (3 * T / 2)'").exits(0).stdout);
}

#[test]
fn a_drawing_names_members_and_imports_again() {
    let project = Project::new().file("m.tfsm", GRID);
    let drawing = project.run("draw m.tfsm --view spec").exits(0).stdout;
    assert!(drawing.contains("go[1,2] / at[1,2]"), "{drawing}");
    let project = project.file("m.dot", &drawing);
    project.run("import m.dot -o back.tfsm").exits(0);
    let steps = "'go[0,1] / at[0,1], go[0,1], go[1,2] / at[1,2]'";
    let [first, back] = ["m", "back"].map(|file| project.run(&format!("simulate {file}.tfsm {steps}")).exits(0).stdout);
    assert_eq!(first, back);
}
