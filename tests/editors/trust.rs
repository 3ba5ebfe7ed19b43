//! Which program the VS Code extension runs before a workspace is trusted, and after.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use serde_json::json;
use tempfile::TempDir;

use crate::programs::{node, output};

/// The workspace's folders `work` and `second`, and the user's `work-bin`. Each has a `tfsmc` that says whose it is.
struct Machine(TempDir);

impl Machine {
    fn new() -> Self {
        let machine = Self(tempfile::tempdir().unwrap());
        for folder in ["work", "work/bin", "second", "work-bin"] {
            machine.script(&format!("{folder}/tfsmc"), &format!("echo {folder}"));
        }
        machine
    }

    fn script(&self, name: &str, body: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, format!("#!/bin/sh\n{body}\n")).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }

    /// An `@` stands for the folder that holds everything.
    fn full(&self, text: &str) -> String {
        text.replace('@', self.0.path().to_str().unwrap())
    }

    fn link(&self, name: &str, target: &str) {
        symlink(self.full(target), self.0.path().join(name)).unwrap();
    }

    /// Whose program is started before trust and after it, or why none is.
    fn runs_in(&self, folders: &[&str], setting: &str, path: &str) -> Vec<String> {
        let given = json!({ "setting": setting, "folders": folders, "path": path }).to_string();
        let printed = output(node().env("HOME", self.0.path()).args(["test/host.ts", &self.full(&given)]));
        let gist = |line: &str| match line.strip_prefix("started: ") {
            Some(whose) => whose.to_owned(),
            None if line.contains("not trusted") && line.contains("`tfsm.path`") => "refused".into(),
            None if line.contains("was not found") => "missing".into(),
            None => line.into(),
        };
        printed.lines().map(gist).collect()
    }

    fn runs(&self, setting: &str, path: &str) -> Vec<String> {
        self.runs_in(&["@/work", "@/second"], setting, path)
    }
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in editors/vscode"]
fn a_path_must_be_absolute_and_outside_every_folder() {
    let machine = Machine::new();
    assert_eq!(machine.runs("bin/tfsmc", ""), ["refused", "work/bin"]);
    assert_eq!(machine.runs("../work-bin/tfsmc", ""), ["refused", "work-bin"]);
    assert_eq!(machine.runs("@/work-bin/../work/tfsmc", ""), ["refused", "work"]);
    assert_eq!(machine.runs("~/second/tfsmc", ""), ["refused", "second"]);
    assert_eq!(machine.runs("~/work-bin/tfsmc", ""), ["work-bin", "work-bin"]);
    assert_eq!(machine.runs("@/nowhere/tfsmc", ""), ["missing", "missing"]);
    assert_eq!(machine.runs_in(&[], "./tfsmc", ""), ["refused", "missing"]);
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in editors/vscode"]
fn the_program_is_not_even_asked_for_its_help() {
    let machine = Machine::new();
    machine.script("work/tfsmc", &machine.full("echo \"$*\" >> '@/calls'; echo work"));
    assert_eq!(machine.runs("./tfsmc", ""), ["refused", "work"]);
    assert_eq!(fs::read_to_string(machine.full("@/calls")).unwrap(), "lsp --help\nlsp\n");
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in editors/vscode"]
fn no_link_may_lead_into_the_workspace_or_through_it() {
    let machine = Machine::new();
    machine.link("into", "work/bin");
    machine.link("work/out", "@/work-bin/tfsmc");
    machine.link("through", "work/out");
    machine.link("beside", "work-bin/tfsmc");
    machine.link("alias", "work");
    machine.link("loop", "loop");
    assert_eq!(machine.runs("@/into/tfsmc", ""), ["refused", "work/bin"]);
    assert_eq!(machine.runs("@/work/out", ""), ["refused", "work-bin"]);
    assert_eq!(machine.runs("@/through", ""), ["refused", "work-bin"]);
    assert_eq!(machine.runs("@/beside", ""), ["work-bin", "work-bin"]);
    assert_eq!(machine.runs_in(&["@/alias"], "@/work/tfsmc", ""), ["refused", "work"]);
    assert_eq!(machine.runs("@/loop", "")[0], "missing");
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in editors/vscode"]
fn only_the_absolute_entries_of_path_outside_the_workspace_count() {
    let machine = Machine::new();
    for (entry, whose) in [("", "work"), (".", "work"), ("bin", "work/bin"), ("@/second", "second")] {
        assert_eq!(machine.runs("tfsmc", &format!("{entry}:@/work-bin")), ["work-bin", whose]);
    }
    assert_eq!(machine.runs("", "bin"), ["refused", "work/bin"]);
    assert_eq!(machine.runs("", "@/nowhere"), ["missing", "missing"]);
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in editors/vscode"]
fn a_wrapper_finds_nothing_of_the_workspace_either() {
    let machine = Machine::new();
    machine.script("work-bin/by-name", "exec tfsmc");
    machine.script("work-bin/by-place", "exec ./tfsmc");
    assert_eq!(machine.runs("by-name", "@/second:@/work-bin"), ["work-bin", "second"]);
    assert_eq!(machine.runs("by-place", "@/work-bin"), ["work-bin", "work"]);
}
