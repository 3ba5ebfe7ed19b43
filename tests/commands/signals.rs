//! Signals that the parent ignored, and signals that end us in the middle of a job.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use crate::project::{GOOD, Outcome, Project};
use crate::run::lamp;

pub fn eventually(mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(60));
        thread::sleep(Duration::from_millis(10));
    }
}

pub fn is_alive(process: &str) -> bool {
    fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
}

pub fn send(process: u32, signal: i32) {
    // SAFETY: this touches no memory.
    assert_eq!(unsafe { libc::kill(process as i32, signal) }, 0);
}

/// Starts the program with a signal ignored, or not, whatever the tests were started with.
pub fn with(mut command: Command, signal: i32, action: libc::sighandler_t) -> Command {
    // SAFETY: `signal` may be called between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal, action);
            Ok(())
        })
    };
    command
}

/// A command that draws an image, with this script in the place of Graphviz.
fn draw(project: &Project, script: &str, flags: &str) -> Command {
    // Were it written by this process, another test's child could hold it open, and it would not start.
    let mut write = project.program("sh", r##"-c 'printf "#!/bin/sh\n%s\n" "$0" > dot && chmod +x dot'"##);
    assert!(write.arg(script).status().unwrap().success());
    let mut command = project.command(&format!("draw lamp.tfsm -o out.svg {flags}"));
    command.env("PATH", format!("{}:{}", project.path("").display(), env::var("PATH").unwrap()));
    command
}

/// A wrapper around a program that takes long. It lists both in the file `processes`.
const ENDLESS: &str = "sleep 600 & echo $$ $! > draft; mv draft processes; wait";

fn assert_all_end(project: &Project) {
    let processes = project.read("processes");
    assert_eq!(processes.split_whitespace().count(), 2);
    eventually(|| !processes.split_whitespace().any(is_alive));
}

#[test]
fn children_are_waited_for_though_sigchld_was_ignored() {
    let project = Project::lamp(GOOD);
    let run = |command| Outcome::of(&mut with(command, libc::SIGCHLD, libc::SIG_IGN));
    run(draw(&project, "echo picture", "")).exits(0).says("");
    assert_eq!(project.read("out.svg"), "picture\n");
    assert!(run(draw(&project, "exit 4", "")).exits(2).stderr.contains("made no picture (exit status: 4)"));

    assert!(run(project.command("run lamp.tfsm -- ./missing")).exits(2).stderr.contains("there is no such program"));
    assert!(run(project.command(&lamp("", "2 die"))).exits(2).stderr.contains("ended (exit status: 7)"));
}

#[test]
fn an_ignored_signal_does_not_stop_a_run() {
    for signal in [libc::SIGINT, libc::SIGQUIT, libc::SIGHUP, libc::SIGTERM] {
        let project = Project::lamp(GOOD);
        let adapter = "read line; touch began; until [ -e sent ]; do sleep 0.01; done; \
                       for answer in ok lit dark; do echo $answer; read line; done";
        let mut command = with(project.command("run lamp.tfsm --virtual-time -- sh -c"), signal, libc::SIG_IGN);
        let mut run = command.arg(adapter).stdout(Stdio::null()).spawn().unwrap();
        eventually(|| project.path("began").exists());
        send(run.id(), signal);
        fs::write(project.path("sent"), "").unwrap();
        assert_eq!(run.wait().unwrap().code(), Some(0), "{signal}");
    }
}

#[test]
fn an_adapter_can_be_asked_to_end_though_sigterm_was_ignored() {
    let project = Project::lamp(GOOD);
    let adapter = "trap 'touch asked; exit' TERM; for answer in ok lit dark; do read line; echo $answer; done; \
                   sleep 600 & wait";
    let mut command = with(project.command("run lamp.tfsm --virtual-time -- sh -c"), libc::SIGTERM, libc::SIG_IGN);
    Outcome::of(command.arg(adapter)).exits(0);
    assert!(project.path("asked").exists());
}

#[test]
fn graphviz_ends_when_we_are_killed() {
    for signal in [libc::SIGKILL, libc::SIGTERM, libc::SIGINT, libc::SIGHUP] {
        let project = Project::lamp("");
        let mut drawing = with(draw(&project, ENDLESS, ""), signal, libc::SIG_DFL).spawn().unwrap();
        eventually(|| project.path("processes").exists());
        send(drawing.id(), signal);
        assert_eq!(drawing.wait().unwrap().signal(), Some(signal));
        assert_all_end(&project);
    }
}

#[test]
fn graphviz_ends_at_the_time_limit() {
    let project = Project::lamp("");
    Outcome::of(&mut draw(&project, ENDLESS, "--time-limit 2")).exits(3);
    assert_all_end(&project);
}

#[test]
fn ctrl_c_during_a_write_leaves_the_whole_suite_and_no_draft() {
    let (output, inputs) = ("x".repeat(8000), Vec::from_iter((0..8000).map(|input| format!("i{input}"))).join(", "));
    let spec = format!("spec S {{ inputs {inputs}; outputs {output}, y; initial state A {{ else / {output} }} }}");
    let project = Project::new().file("m.tfsm", spec + "\nfaults F for S { output }\n");
    let names = || fs::read_dir(project.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut command = with(project.command("generate m.tfsm -o s.tfsm"), libc::SIGINT, libc::SIG_DFL);
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    while names().count() == 1 {
        assert!(child.try_wait().unwrap().is_none() || names().count() > 1);
    }
    send(child.id(), libc::SIGINT);
    let status = child.wait().unwrap();
    assert!(status.success() || status.signal() == Some(libc::SIGINT), "{status}");
    assert_eq!(names().count(), 2);
    assert!(project.run("check s.tfsm").exits(0).stdout.contains("8,000 inputs"));
}
