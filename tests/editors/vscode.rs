//! The extension's snippets, and how it finds the program.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::programs::{TFSMC, node, output, read};

/// A snippet's text when every placeholder keeps its default.
fn expand(snippet: &Value) -> String {
    let body = match &snippet["body"] {
        Value::Array(lines) => lines.iter().map(|line| line.as_str().unwrap()).collect::<Vec<_>>().join("\n"),
        line => line.as_str().unwrap().to_owned(),
    };
    let mut defaults = BTreeMap::from([("0", "<cursor>")]);
    let mut pieces = body.split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (number, rest) = match piece.strip_prefix('{') {
            Some(piece) => {
                let (placeholder, rest) = piece.split_once('}').unwrap();
                let (number, default) = placeholder.split_once(':').unwrap();
                defaults.insert(number, default);
                (number, rest)
            }
            None => piece.split_at(1),
        };
        text.extend([defaults[number], rest]);
    }
    text
}

#[test]
fn the_snippets_compile() {
    let mut snippets: BTreeMap<String, Value> = serde_json::from_str(&read("editors/vscode/snippets.json")).unwrap();
    let mut fill = |name: &str, inner: &[String]| {
        expand(&snippets.remove(name).unwrap()).replace("<cursor>", &format!("\n{}", inner.join("\n")))
    };
    let transitions = [fill("on", &[]), fill("after", &[]), fill("entry", &[]), fill("when", &[])];
    let states = [fill("timer", &[]), fill("tolerance", &[]), fill("state", &transitions)];
    let rules = [fill("timeout", &[]), fill("timers", &[]), fill("extra", &[]), fill("at most", &[])];
    let tests = [format!("{}, {}", fill("test", &[]), fill("wait", &[]).replace('\n', ""))];
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("model.tfsm"), fill("spec", &states)).unwrap();
    let items = [fill("import", &[]), fill("faults", &rules), fill("suite", &tests)];
    fs::write(folder.path().join("main.tfsm"), items.join("\n")).unwrap();
    assert!(snippets.is_empty(), "not tried: {:?}", snippets.keys());

    let check = Command::new(TFSMC).current_dir(&folder).args(["check", "--json", "main.tfsm"]).output().unwrap();
    let report: Value = serde_json::from_slice(&check.stdout).unwrap();
    assert_eq!(report["suites"][0]["tests"], 2, "{report:#}");
    assert_eq!(report["suites"][0]["verdict"], "incomplete", "{report:#}");
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in editors/vscode"]
fn a_program_that_cannot_serve_gets_advice() {
    let script = "const { locate, problemWith } = require('./src/program.ts');
                  problemWith(locate(process.argv[1], process.argv[2])).then(console.log)";
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("notes"), "").unwrap();
    let problem = |setting: &str| output(node().args(["-e", script, setting]).arg(folder.path()));

    assert_eq!(problem(TFSMC), "undefined\n");
    let missing = problem("bin/tfsmc");
    assert!(missing.starts_with(&format!("`{}` was not found.", folder.path().join("bin/tfsmc").display())));
    assert!(missing.contains("cargo install") && missing.contains("`tfsm.path`"), "{missing}");
    for setting in ["./notes", "./notes/tfsmc"] {
        assert!(problem(setting).contains("cannot run as `tfsmc lsp`"));
    }
}
