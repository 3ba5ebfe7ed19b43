//! The real clock. Every window here is a second wide or more, and tests get enough retries for a busy machine.

use super::{SUITE, lamp, requests, results};
use crate::project::{LAMP, Project};

/// The lamp and the suite, with bare times of a tenth of the size.
fn bare() -> Project {
    Project::new()
        .file("lamp.tfsm", format!("{LAMP}{SUITE}").replace("3s", "0.3").replace("2s", "0.2").replace("1s", "0.1"))
}

#[test]
fn waits_keep_clear_of_the_timeouts() {
    // The waits are written as 2s and 3s. Only ones that have moved pass the first lamp, and fail the second.
    let run = |mock, code| Project::lamp(SUITE).run(&lamp("--jobs 3 --retries 9 --json", mock)).exits(code).json();
    assert_eq!(results(&run("timeout 3.2", 0)), ["passed"; 3]);
    assert_eq!(results(&run("timeout 2.2", 1)), ["failed", "passed", "passed"]);
}

#[test]
fn a_late_input_is_tried_again() {
    let project = bare();
    project.run(&lamp("--time-unit 10s --test early --retries 9", "3 slow")).exits(0);
    assert!(requests(&project).starts_with("reset, input press, input press, reset, input press, input press"));
}

#[test]
fn a_test_that_is_always_late_neither_passes_nor_fails() {
    for timeout in ["0.001", "100"] {
        let project = bare();
        let flags = "--time-unit 1s --test 3 --retries 1 --junit out.xml";
        let said = project.run(&lamp(flags, &format!("timeout {timeout} 3 slow 6 slow"))).exits(3).stdout;
        assert!(said.starts_with("warning[inconclusive]: test 3 of suite `Timer` is inconclusive after 2 attempts"));
        assert!(said.contains("this must come 0s to 200ms after the input before"), "{said}");
        assert!(project.read("out.xml").contains(r#"failures="0" errors="0" skipped="1""#));
    }
}

#[test]
fn bare_times_need_a_unit_on_the_real_clock() {
    let project = bare();
    assert!(project.run(&lamp("", "")).exits(2).stderr.contains("--time-unit 100ms"));
    for (flags, mock, wait) in [("", "timeout 0.3", "wait 0.2,"), ("--time-unit 1min", "timeout 18", "wait 12,")] {
        project.run(&lamp(&format!("--virtual-time {flags}"), mock)).exits(0);
        assert!(requests(&project).contains(wait));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_is_shown_the_time_left() {
    let project = Project::lamp(SUITE);
    let mut command = project.command(&lamp("--test late", ""));
    command.stdout(std::process::Stdio::null());
    let shown = crate::terminal::linux::on_terminal(command);
    assert!(shown.contains("0 of 1 test, about ") && shown.contains("s left"), "{shown:?}");
}
