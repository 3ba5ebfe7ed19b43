//! The protocol, the choice of tests, and the three reports.

use serde_json::json;

use super::{SUITE, lamp, requests, results};
use crate::project::{GOOD, Project};

#[test]
fn speaks_the_protocol() {
    let project = Project::lamp(SUITE);
    project.run(&lamp("--virtual-time", "")).exits(0).prints("suite `Timer` passed: 3 tests\n").says("");
    assert_eq!(
        requests(&project),
        "reset, input press, wait 2, input press, reset, input press, wait 3, input press, reset, input press, input press"
    );
    project
        .run(&lamp("--virtual-time --test late", "0 windows"))
        .exits(0)
        .prints("suite `Timer` passed: 1 of 3 tests\n");
}

#[test]
fn a_failure_points_at_its_step_and_ends_only_its_test() {
    let project = Project::lamp(&format!("{SUITE}{GOOD}"));
    insta::assert_snapshot!(project.run(&lamp("--virtual-time", "timeout 2 10 shout")).exits(1).says("").stdout);
}

#[test]
fn json_and_junit_have_every_test() {
    let project = Project::lamp(SUITE);
    let mut report = project.run(&lamp("--virtual-time --json --junit out.xml", "timeout 4")).exits(1).json();
    let transcript = report["suites"][0]["tests"][1].as_object_mut().unwrap().remove("transcript").unwrap();
    assert_eq!((&transcript[3]["expected"], &transcript[3]["heard"]), (&json!(["lit"]), &json!(["dark"])));
    assert_eq!(
        report,
        json!({ "format": 1, "result": "failed", "diagnostics": [], "suites": [{
            "name": "Timer", "passed": 2, "failed": 1, "inconclusive": 0, "not_finished": 0,
            "tests": [
                { "number": 1, "name": "early", "result": "passed", "file": "lamp.tfsm", "line": 13, "column": 5 },
                { "number": 2, "name": "late", "result": "failed", "file": "lamp.tfsm", "line": 14, "column": 23,
                  "step": 2, "input": "press", "expected": "lit", "actual": "dark" },
                { "number": 3, "name": null, "result": "passed", "file": "lamp.tfsm", "line": 15, "column": 5 },
            ],
        }] })
    );
    insta::assert_snapshot!(project.read("out.xml"));
}

#[test]
fn names_are_sent_unquoted_and_stay_text_in_xml() {
    let model =
        r#"spec S { inputs N; outputs N; initial state A { on N / N } } faults F for S {} suite N for F { test N: N }"#;
    let project = Project::new().file("lamp.tfsm", model.replace('N', r#"" <é> \"&\u{1b}\u{ffff} ""#));
    project.run(&lamp("--junit out.xml", "0 echo")).exits(0);
    assert_eq!(requests(&project), "reset, input  <é> \"&\u{1b}\u{ffff} ");
    assert!(project.read("out.xml").contains(r#"classname=" &lt;é&gt; &quot;&amp;\u{1b}\u{ffff} ""#));

    let project = Project::new().file("lamp.tfsm", model.replace('N', r#""a\nreset""#));
    assert!(project.run(&lamp("", "")).exits(2).stderr.contains("does not fit on one line"));
}

/// The class and name of each case in the JUnit report of a run.
fn junit_cases(project: &Project, flags: &str) -> Vec<String> {
    project.run(&lamp(&format!("--virtual-time --junit out.xml {flags}"), "")).exits(0);
    let case = |line: &str| match line.trim().split('"').collect::<Vec<_>>()[..] {
        ["<testcase classname=", class, _, name, ..] => Some(format!("{class}: {name}")),
        _ => None,
    };
    project.read("out.xml").lines().filter_map(case).collect()
}

#[test]
fn no_two_junit_cases_share_a_key() {
    for (suites, cases) in [
        (r#"suite S for Stuck { test "test 2": P; test: P }"#, &["S: test 2", "S: test 2 (2)"][..]),
        (r#"suite S for Stuck { test: P; test "test 1": P }"#, &["S: test 1 (2)", "S: test 1"]),
        (
            r#"suite S for Stuck { test: P; test "test 1": P; test "test 1 (2)": P }"#,
            &["S: test 1 (3)", "S: test 1", "S: test 1 (2)"],
        ),
        // Equal once escaped.
        (r#"suite S for Stuck { test "a\t": P; test "a\\t": P }"#, &[r"S: a\t", r"S: a\t (2)"]),
        (r#"suite "\t" for Stuck { test: P } suite "\\t" for Stuck { test: P }"#, &[r"\t: test 1", r"\t: test 1 (2)"]),
        // Equal once GitLab has joined them.
        ("suite a for Stuck { test a_a_b: P } suite a_a for Stuck { test b: P }", &["a: a_a_b", "a_a: b (2)"]),
        ("suite A for Stuck { test same: P } suite B for Stuck { test same: P }", &["A: same", "B: same"]),
    ] {
        let project = Project::lamp(&suites.replace('P', "press"));
        assert_eq!(junit_cases(&project, ""), cases);
        for (index, &case) in cases.iter().enumerate() {
            assert_eq!(junit_cases(&project, &format!("--shard {}/{}", index + 1, cases.len())), [case]);
        }
    }
}

#[test]
fn shards_share_out_the_tests_of_all_suites() {
    let project = Project::lamp(&format!("{SUITE}{GOOD}"));
    let numbers = |shard: &str| {
        let report = project.run(&lamp(&format!("--virtual-time --json --shard {shard}"), "")).exits(0).json();
        let tests =
            |suite: usize| report["suites"][suite]["tests"].as_array().unwrap().iter().map(|test| &test["number"]);
        json!([0, 1].map(|suite| tests(suite).collect::<Vec<_>>()))
    };
    assert_eq!(json!(["1/3", "2/3", "3/3", "5/9"].map(numbers)), json!([[[1], [1]], [[2], []], [[3], []], [[], []]]));
}

#[test]
fn jobs_have_an_adapter_each_and_change_no_output() {
    let project = Project::lamp(&format!("suite Many for Early {{\n{}}}", "test: press, wait 2s, press\n".repeat(30)));
    let alone = project.run(&lamp("--virtual-time", "timeout 1")).exits(1).stdout;
    assert!(alone.ends_with(
        "10 more tests did not pass; `--json` and `--junit` list them all\n\nsuite `Many` failed: 30 tests, 30 failed\n"
    ));
    project.run(&lamp("--virtual-time --jobs 3", "timeout 1")).exits(1).prints(&alone);
    let resets = ["log1", "log2", "log3"].map(|log| project.read(log).matches("reset").count());
    assert_eq!(resets.iter().sum::<usize>(), 30);
}

#[test]
fn a_file_without_suites_of_its_own_runs_those_that_it_imports() {
    let project = Project::lamp(SUITE).file("all.tfsm", "import \"lamp.tfsm\"");
    let report = project.run(&lamp("--virtual-time --json", "").replace("lamp.tfsm", "all.tfsm")).exits(0).json();
    assert_eq!(results(&report), ["passed"; 3]);
}

#[test]
fn bad_input_starts_no_adapter() {
    for (more, flags, message) in [
        ("", "", "the model has no suite"),
        ("suite S for Stuck { test: pres }", "", "there is no input `pres`"),
        (SUITE, "--suite Timr", "there is no suite named `Timr`"),
        (SUITE, "--test 4", "has no test 4"),
        (SUITE, "--time-unit 1ms", "is for bare times"),
        (SUITE, "--junit lamp.tfsm", "it is the model"),
        (SUITE, "--junit missing/out.xml", "its folder does not exist"),
        (SUITE, "--shard 0/2", "K from 1 to N"),
        (SUITE, "--shard 3/2", "K from 1 to N"),
        (SUITE, "--reply-timeout 0", "a time above zero"),
        (SUITE, "--time-unit -1s", "a time above zero"),
        (SUITE, "--jobs 0", "invalid value"),
    ] {
        let project = Project::lamp(more);
        let said = project.run(&lamp(flags, "")).exits(2).prints("").stderr;
        assert!(said.contains(message), "{said}");
        let report = project.run(&lamp(&format!("--json {flags}"), "")).exits(2).json();
        assert!(
            report["result"] == "invalid" && report["diagnostics"][0]["message"].as_str().unwrap().contains(message)
        );
        assert!(!project.path("log1").exists());
    }
}
