//! No process outlives a run.

use std::fs;
use std::io::Read;
use std::process::{Child, Stdio};

use super::{SUITE, lamp, results};
use crate::project::Project;
use crate::signals::{eventually, is_alive, send, with};

/// Which of the adapter and its two children are running.
fn alive(project: &Project) -> Vec<bool> {
    project.read("processes").lines().map(is_alive).collect()
}

/// A run whose adapter has started two processes, and hangs in the second test.
fn stuck(project: &Project) -> Child {
    let command = project.command(&lamp("--virtual-time --json --junit out.xml", "1 spawn 5 hang"));
    let run = with(command, libc::SIGINT, libc::SIG_DFL).stdout(Stdio::piped()).spawn().unwrap();
    eventually(|| fs::read_to_string(project.path("log1")).is_ok_and(|log| log.lines().count() == 5));
    assert_eq!(alive(project), [true; 3]);
    run
}

#[test]
fn when_it_ends() {
    for (tricks, code) in [("1 spawn", 0), ("1 spawn 2 flood", 2), ("2 abandon", 2)] {
        let project = Project::lamp(SUITE);
        project.run(&lamp("--virtual-time", tricks)).exits(code);
        assert_eq!(alive(&project), [false; 3], "{tricks}");
    }
}

#[test]
fn when_it_is_interrupted_and_its_results_are_kept() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        let project = Project::lamp(SUITE);
        let run = stuck(&project);
        send(run.id(), signal);
        let output = run.wait_with_output().unwrap();
        assert_eq!((output.status.code(), alive(&project)), (Some(128 + signal), vec![false; 3]));
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["result"], "interrupted");
        assert_eq!(results(&report), ["passed", "not-run", "not-run"]);
        assert!(project.read("out.xml").contains(r#"tests="3" failures="0" errors="0" skipped="2""#));
    }
}

#[test]
fn a_signal_ends_a_report_that_nobody_reads() {
    let tests: String = (1..2000).map(|wait| format!("test: wait {wait}s, press\n")).collect();
    let project = Project::lamp(&format!("suite Long for Early {{ {tests} }}"));
    let command = project.command(&lamp("--virtual-time --json", ""));
    let mut run = with(command, libc::SIGINT, libc::SIG_DFL).stdout(Stdio::piped()).spawn().unwrap();
    run.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    send(run.id(), libc::SIGINT);
    eventually(|| run.try_wait().unwrap().is_some());
}

#[test]
fn a_signal_ends_the_wait_for_a_reader_of_the_junit_report() {
    let project = Project::lamp(SUITE);
    assert!(project.program("mkfifo", "pipe").status().unwrap().success());
    let mut run = project.command(&lamp("--virtual-time --junit pipe", "")).spawn().unwrap();
    eventually(|| project.path("log1").exists());
    eventually(|| {
        send(run.id(), libc::SIGTERM);
        run.try_wait().unwrap().is_some()
    });
}

#[test]
fn the_adapter_dies_when_we_are_killed() {
    let project = Project::lamp(SUITE);
    let mut run = stuck(&project);
    run.kill().and_then(|()| run.wait()).unwrap();
    project.read("processes").lines().skip(1).for_each(|id| send(id.parse().unwrap(), libc::SIGKILL));
    eventually(|| !alive(&project)[0]);
}
