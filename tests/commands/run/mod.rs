//! `run`, against an adapter that can be told to misbehave.

mod broken;
mod clock;
#[expect(dead_code, reason = "it is a module only to be formatted and linted")]
mod mock;
#[cfg(target_os = "linux")]
mod processes;
mod reset;
mod results;
mod timers;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

use crate::project::{Project, repository};

/// `reset` is request 1, 5 and 9 on the virtual clock.
const SUITE: &str = "\
suite Timer for Early {
    test early: press, wait 2s, press / dark
    test late: press, press @ 3s / lit
    test: press, press
}
";

/// `--` and the adapter, ready to go in a command line.
static MOCK: LazyLock<String> = LazyLock::new(|| {
    let (folder, mut hasher) = (Path::new(env!("CARGO_TARGET_TMPDIR")), DefaultHasher::new());
    include_str!("mock.rs").hash(&mut hasher);
    let program = folder.join(format!("mock-{:x}{}", hasher.finish(), std::env::consts::EXE_SUFFIX));
    if !program.exists() {
        // Under another test runner, several processes may do this at once.
        let scratch = tempfile::tempdir_in(folder).unwrap();
        let mut rustc = Command::new("rustc");
        rustc
            .arg("--edition=2024")
            .arg(repository("tests/commands/run/mock.rs"))
            .arg("-o")
            .arg(scratch.path().join("mock"));
        assert!(rustc.status().unwrap().success());
        let _ = std::fs::hard_link(scratch.path().join("mock"), &program);
    }
    format!("-- {}", shlex::try_quote(program.to_str().unwrap()).unwrap())
});

/// The arguments that run `lamp.tfsm` with these flags, against a mock with those.
pub fn lamp(flags: &str, mock: &str) -> String {
    format!("run lamp.tfsm {flags} {} {mock}", *MOCK)
}

/// What became of each test of the first suite.
fn results(report: &Value) -> Vec<&str> {
    report["suites"][0]["tests"].as_array().unwrap().iter().map(|test| test["result"].as_str().unwrap()).collect()
}

/// What the first adapter was sent.
fn requests(project: &Project) -> String {
    project.read("log1").lines().collect::<Vec<_>>().join(", ")
}
