//! `generate` on standard output. The tests that it chooses are free to change, so none is spelt out here.

use crate::project::{LAMP, Outcome, Project};

/// Runs `generate lamp.tfsm FLAGS >> lamp.tfsm`.
fn append(project: &Project, flags: &str) -> Outcome {
    Outcome::of(project.command(&format!("generate lamp.tfsm {flags}")).stdout(project.appending("lamp.tfsm")))
}

#[test]
fn prints_one_block_with_expected_outputs() {
    for engine in ["tree", "combs"] {
        let outcome = Project::lamp("").run(&format!("generate lamp.tfsm --faults Early --engine {engine}")).exits(0);
        let tests = outcome.stdout.strip_prefix("suite EarlySuite for Early {\n").unwrap().strip_suffix("}\n").unwrap();
        assert!(tests.contains("press / lit") && tests.lines().all(|line| line.starts_with("    test: ")));
        assert_eq!(tests.matches("press").count(), tests.matches("press / ").count());
        Project::lamp(&outcome.stdout).run("check lamp.tfsm").exits(0).prints(&outcome.stderr).says("");
    }
}

#[test]
fn can_be_appended_however_the_file_ends() {
    for ending in ["", "\n", " // a comment", " /* a comment */", "\r\n", " // a comment\r"] {
        let project = Project::new().file("lamp.tfsm", format!("{}{ending}", LAMP.trim_end()));
        let summary = append(&project, "--faults Early").exits(0).stderr;
        project.run("check lamp.tfsm").exits(0).prints(&summary);
    }
}

#[test]
fn takes_a_name_that_is_not_in_use() {
    let project = Project::lamp("faults StuckSuite for Lamp {}\n");
    append(&project, "--faults Stuck").exits(0);
    append(&project, "--faults Stuck").exits(0);
    let suites = &project.run("check lamp.tfsm --json").exits(0).json()["suites"];
    assert_eq!([&suites[0]["name"], &suites[1]["name"]], ["StuckSuite2", "StuckSuite3"]);
}

#[test]
fn a_domain_without_mutants_needs_no_test() {
    let project = Project::lamp("faults None for Lamp {}\n");
    project.run("generate lamp.tfsm --faults None").exits(0).prints("suite NoneSuite for None {\n}\n");
}

#[test]
fn extend_keeps_every_test_with_its_name() {
    let old = "suite Old for Early { test \"first one\": press @ 1s; test: press @ 1s, wait 2s; test idle: wait 0 }\n";
    let project = Project::lamp(old);
    append(&project, "--extend Old").exits(0);
    assert!(project.read("lamp.tfsm").contains(
        "suite EarlySuite for Early {\n    test \"first one\": wait 1s, press / lit\n    \
         test: wait 1s, press / lit, wait 2s\n    test idle: wait 0s\n    test: "
    ));
    project.run("check lamp.tfsm --suite EarlySuite").exits(0);
}

#[test]
fn extend_adds_nothing_to_a_complete_suite() {
    Project::lamp(crate::project::GOOD)
        .run("generate lamp.tfsm --extend Good")
        .exits(0)
        .prints("suite StuckSuite for Stuck {\n    test twice: press / lit, press / dark\n}\n");
}

#[test]
fn gives_the_same_suite_every_time() {
    let run = || Project::examples().run("generate examples/tftp.tfsm --faults Chaos").exits(0).stdout;
    assert_eq!(run(), run());
}

#[test]
fn a_model_with_an_error_gets_no_suite() {
    Project::lamp("faults").run("generate lamp.tfsm --faults Early").exits(2).prints("");
}

#[test]
fn does_not_append_to_a_file_in_another_encoding() {
    let utf16: Vec<u8> = format!("\u{feff}{LAMP}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let project = Project::new().file("lamp.tfsm", &utf16);
    append(&project, "--faults Early").exits(2).says(
        "error[unwritable]: cannot write `lamp.tfsm`: it is not in UTF-8, and the suite is\n  \
         help: save the model as UTF-8, or give the suite a file of its own with `-o`\n",
    );
    assert_eq!(std::fs::read(project.path("lamp.tfsm")).unwrap(), utf16);
}
