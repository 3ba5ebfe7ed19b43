//! An adapter that breaks gives an error and never a verdict, and what came before is kept.

use super::{SUITE, lamp, results};
use crate::project::Project;

#[test]
fn each_way_to_break_is_named() {
    for (trick, message) in [
        ("6 die", "the adapter ended (exit status: 7) during the run"),
        ("6 abandon", "the adapter ended (exit status: 0) during the run"),
        ("6 hang", "the adapter did not answer `input press` within 3s"),
        ("6 chatter", "the adapter wrote more than one line in answer to `input press`: `lit`"),
        ("6 ponder", "the adapter wrote more than one line in answer to `input press`: `lit`"),
        ("5 chatter", "the adapter answered `reset` with `debug`, not `ok`"),
        ("7 shout", "the adapter answered `wait 3` with `OK`, not `ok`"),
        ("6 endless", "the adapter wrote over 1 MiB without a line end"),
        ("6 latin", "the adapter wrote a line that is not UTF-8"),
        // Its second line may be seen before the next request, or as the answer to that.
        ("6 flood", "`lit`"),
    ] {
        let project = Project::lamp(SUITE);
        let report =
            project.run(&lamp("--virtual-time --reply-timeout 3 --json --junit out.xml", trick)).exits(2).json();
        let said = report["diagnostics"][0]["message"].as_str().unwrap();
        assert!(said.replace("exit code", "exit status").contains(message), "{trick}: {said}");
        assert_eq!(results(&report), ["passed", "broken", "not-run"], "{trick}");
        assert!(project.read("out.xml").contains(r#"<testsuites tests="3" failures="0" errors="1" skipped="1">"#));
    }
}

#[test]
fn the_end_of_its_standard_error_is_shown() {
    let outcome = Project::lamp(SUITE).run(&lamp("--virtual-time", "timeout 1 8 die")).exits(2);
    assert!(outcome.stdout.starts_with("error[test-failed]: test `early`"));
    assert!(outcome.stdout.ends_with("suite `Timer` failed: 3 tests, 1 failed, 1 cut short, 1 not run\n"));
    assert!(outcome.stderr.contains("line 99998\n        line 99999\n") && outcome.stderr.lines().count() < 25);
}

#[test]
fn no_shell_reads_the_command() {
    let outcome = Project::lamp(SUITE).run("run lamp.tfsm --jobs 2 -- 'echo ok'").exits(2);
    assert!(outcome.stderr.contains("cannot start the adapter `echo ok`: there is no such program"));
    outcome.prints("suite `Timer` was not finished: 3 tests, 1 cut short, 2 not run\n");
}
