//! Verdicts and exit codes.

use crate::project::{GOOD, GOOD_LINE, Project, WEAK};

#[test]
fn a_complete_suite_is_one_line() {
    for engine in ["tree", "combs"] {
        Project::lamp("suite Timely for Early { test: press, press @ 2.5s; test: wait 1min, press }")
            .run(&format!("check lamp.tfsm --engine {engine}"))
            .exits(0)
            .prints("suite `Timely` is complete for `Early` (1 mutant): 2 tests, 3 inputs, total wait 62.5s\n")
            .says("");
    }
}

#[test]
fn a_model_without_suites_shows_its_fault_domains() {
    Project::lamp("").run("check lamp.tfsm").exits(0).prints(
        "faults `Early` for `Lamp`: 1 mutant, 1 mutated transition\n\
         faults `Stuck` for `Lamp`: 1 mutant, 1 mutated transition\n\
         the model is valid, and has no suite to verify\n",
    );
}

#[test]
fn an_empty_file_is_not_called_a_model() {
    for text in ["", " \r\n\t\n", "\u{feff}", ";", "// spec S {}", "/* digraph {\n} */\n"] {
        let project = Project::new().file("m.tfsm", text);
        let outcome = project.run("check m.tfsm").exits(0);
        assert!(outcome.stderr.starts_with("warning[empty-file]: `m.tfsm` "), "{text:?}: {}", outcome.stderr);
        outcome.prints("the file declares no spec, so there is nothing to verify\n");
    }
}

#[test]
fn a_file_with_an_import_or_an_error_is_not_called_empty() {
    for (text, code) in [("import \"lamp.tfsm\"", 0), ("# a comment", 2), ("}", 2), ("/* spec", 2)] {
        let said = Project::lamp("").file("m.tfsm", text).run("check m.tfsm").exits(code).stderr;
        assert!(!said.contains("empty-file"), "{said}");
    }
}

#[test]
fn with_no_inputs_or_no_faults_there_is_nothing_to_catch() {
    let mute = "spec S { initial state A {} }; faults F for S { chaos timeouts 1 }; suite T for F {}";
    let sound = "faults None for Lamp {}; suite T for None { test: press, wait 1s, press }";
    for engine in ["tree", "combs"] {
        let project = Project::lamp(sound).file("mute.tfsm", mute);
        project.run(&format!("check mute.tfsm lamp.tfsm --engine {engine}")).exits(0).prints(
            "mute.tfsm: suite `T` is complete for `F` (1 mutant): 0 tests, 0 inputs, no waiting\n\
             lamp.tfsm: suite `T` is complete for `None` (0 mutants): 1 test, 2 inputs, total wait 1s\n",
        );
        project.run(&format!("generate mute.tfsm --engine {engine}")).exits(0).prints("\nsuite FSuite for F {\n}\n");
    }
}

#[test]
fn every_suite_gets_its_verdict() {
    let outcome = Project::lamp(&format!("{WEAK}{GOOD}")).run("check lamp.tfsm").exits(1).says("");
    assert!(outcome.stdout.starts_with("error[incomplete-suite]: suite `Weak` is incomplete for `Stuck`\n"));
    assert!(outcome.stdout.ends_with(GOOD_LINE));
}

#[test]
fn imported_suites_are_left_alone() {
    let project = Project::lamp(WEAK).file("mine.tfsm", format!("import \"lamp.tfsm\"\n{GOOD}"));
    project.run("check mine.tfsm").exits(0).prints(GOOD_LINE);
}

#[test]
fn several_files_are_named_and_each_is_checked_once() {
    let project = Project::lamp(GOOD).file("other.tfsm", crate::project::LAMP.to_owned() + GOOD);
    project
        .run("check lamp.tfsm other.tfsm ./lamp.tfsm")
        .exits(0)
        .prints(&format!("lamp.tfsm: {GOOD_LINE}other.tfsm: {GOOD_LINE}"));
}

#[test]
fn a_bad_file_outranks_an_incomplete_suite_and_hides_no_verdict() {
    let outcome = Project::lamp(WEAK).run("check missing.tfsm lamp.tfsm").exits(2);
    assert!(outcome.stderr.starts_with("error[unreadable-file]"));
    assert!(outcome.stdout.starts_with("error[incomplete-suite]"));
}

#[test]
fn a_file_with_an_error_is_not_verified() {
    Project::lamp(&format!("{GOOD}suite Bad for Stuck {{ test: push }}")).run("check lamp.tfsm").exits(2).prints("");
}

#[test]
fn a_warning_in_a_shared_import_is_shown_once_and_fails_nothing() {
    let project = Project::lamp("faults Idle for Lamp { timeout in On to 3s }")
        .file("a.tfsm", "import \"lamp.tfsm\"")
        .file("sub/b.tfsm", "import \"../lamp.tfsm\"");
    assert_eq!(project.run("check a.tfsm sub/b.tfsm").exits(0).stderr.matches("warning[idle-rule]").count(), 1);
}
