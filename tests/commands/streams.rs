//! A destination that is an open descriptor, a pipe or a device is written to, and never replaced.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::{FileTypeExt, symlink};
use std::os::unix::net::UnixStream;
use std::thread;

use crate::project::{GOOD, LAMP, Outcome, Project};
use crate::run::lamp;

fn project() -> Project {
    Project::lamp(GOOD).file("m.dot", r#"digraph { __start0 -> s; s -> s [label="a/x"] }"#)
}

/// Each command that writes somewhere, with `OUT` for the place.
fn commands() -> [String; 6] {
    [
        "generate lamp.tfsm --faults Early -o OUT".into(),
        "minimize lamp.tfsm -o OUT".into(),
        "import m.dot -o OUT".into(),
        "draw lamp.tfsm -o OUT".into(),
        "export lamp.tfsm -o OUT".into(),
        lamp("--virtual-time --junit OUT", ""),
    ]
}

/// What a command writes to an ordinary file.
fn expected(project: &Project, command: &str) -> String {
    project.run(&command.replacen("OUT", "plain", 1)).exits(0);
    project.read("plain")
}

/// Runs a script in which `tfsmc` is the program.
fn shell(project: &Project, script: &str) -> Outcome {
    let script = format!("tfsmc() {{ \"$0\" \"$@\"; }}; {script}");
    Outcome::of(project.program("sh", "-c").arg(script).arg(env!("CARGO_BIN_EXE_tfsmc")))
}

#[test]
fn every_command_adds_to_a_log() {
    for command in commands() {
        let project = project().file("log", "before\n");
        shell(&project, &format!("tfsmc {} 3>> log", command.replacen("OUT", "/dev/fd/3", 1))).exits(0);
        assert_eq!(project.read("log"), format!("before\n{}", expected(&project, &command)), "{command}");
    }
}

#[test]
fn a_descriptor_is_known_by_every_name_and_keeps_its_place() {
    let project = project();
    for (link, target) in [("link", "/dev/stdout"), ("chain", "link"), ("folder", "/dev/fd")] {
        symlink(target, project.path(link)).unwrap();
    }
    let export = expected(&project, "export lamp.tfsm -o OUT");
    let names = "/dev/stdout /dev/stderr /dev/fd/1 /proc/self/fd/1 /proc/thread-self/fd/1 //dev/../dev/./stdout";
    for out in names.split(' ').chain(["link", "chain", "folder/1"]) {
        shell(&project, &format!("{{ echo before; tfsmc export lamp.tfsm -o {out}; echo after; }} > log 2>&1"))
            .exits(0);
        assert_eq!(project.read("log"), format!("before\n{export}after\n"), "{out}");
    }
}

#[test]
fn a_descriptor_of_another_process_is_appended_to() {
    let project = project().file("log", "before\n");
    let log = project.appending("log");
    project.run(&format!("export lamp.tfsm -o /proc/{}/fd/{}", std::process::id(), log.as_raw_fd())).exits(0);
    assert_eq!(project.read("log"), format!("before\n{}", expected(&project, "export lamp.tfsm -o OUT")));
}

#[test]
fn a_junit_report_takes_its_turn_on_standard_output() {
    let (project, command) = (project(), lamp("--virtual-time --junit OUT", ""));
    shell(&project, &format!("tfsmc {} > log", command.replacen("OUT", "/dev/stdout", 1))).exits(0);
    assert_eq!(project.read("log"), expected(&project, &command) + "suite `Good` passed: 1 test\n");
}

#[test]
fn a_socket_that_never_waits_gets_everything() {
    let project = Project::lamp(&format!("suite Long for Stuck {{ test: {}press }}", "press, ".repeat(10_000)));
    let (mut ours, mut theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    while theirs.write(&[b' '; 4096]).is_ok() {}
    let mut child = project.command("export lamp.tfsm -o /dev/stdout").stdout(OwnedFd::from(theirs)).spawn().unwrap();
    let mut received = String::new();
    ours.read_to_string(&mut received).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(received.trim_start(), expected(&project, "export lamp.tfsm -o OUT"));
}

#[test]
fn a_named_pipe_and_a_device_stay_what_they_are() {
    for command in commands() {
        let project = project();
        shell(&project, "mkfifo pipe").exits(0);
        let pipe = project.path("pipe");
        let reader = thread::spawn(move || fs::read_to_string(pipe).unwrap());
        project.run(&command.replacen("OUT", "pipe", 1)).exits(0);
        assert_eq!(reader.join().unwrap(), expected(&project, &command));
        assert!(fs::metadata(project.path("pipe")).unwrap().file_type().is_fifo());

        let said = project.run(&command.replacen("OUT", "/dev/full", 1)).exits(2).stderr;
        assert!(said.contains("cannot write `/dev/full`: No space left"), "{said}");
    }
}

#[test]
fn a_suite_imports_the_model_from_where_the_descriptor_leads() {
    let project = project().file("sub/suite.tfsm", "");
    let generate = "tfsmc generate lamp.tfsm --faults Early -o /dev/stdout";
    shell(&project, &format!("{generate} > sub/suite.tfsm && tfsmc check sub/suite.tfsm")).exits(0);
    shell(&project, &format!("{generate} | tfsmc check /dev/stdin --suite EarlySuite")).exits(0);
}

#[test]
fn a_descriptor_that_must_not_be_written_is_refused() {
    let project = project().file("input", "kept");
    for (rest, message) in [
        ("/dev/stdin < input", "`/dev/stdin`: it is open only for reading"),
        ("/dev/fd/7 7>&-", "`/dev/fd/7`: it is not an open descriptor"),
        ("/dev/fd/-1", "`/dev/fd/-1`: it is not an open descriptor"),
        ("/dev/stdout >> lamp.tfsm", "`/dev/stdout`: it is the model"),
    ] {
        let said = shell(&project, &format!("tfsmc export lamp.tfsm -o {rest}")).exits(2).stderr;
        assert!(said.starts_with(&format!("error[unwritable]: cannot write {message}\n")), "{said}");
    }
    assert_eq!([project.read("input"), project.read("lamp.tfsm")], ["kept".into(), format!("{LAMP}{GOOD}")]);
}

#[test]
fn fmt_leaves_the_file_behind_a_descriptor_alone() {
    let project = Project::new().file("m.tfsm", "import   \"a\"");
    symlink("/dev/stdin", project.path("link")).unwrap();
    let model = File::options().read(true).write(true).open(project.path("m.tfsm")).unwrap();
    let said = Outcome::of(project.command("fmt link").stdin(model)).exits(2).stderr;
    assert!(said.contains("it is not a file on the disk"), "{said}");
    assert_eq!(project.read("m.tfsm"), "import   \"a\"");
}
