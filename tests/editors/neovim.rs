//! Indenting and the language server, in a headless Neovim.

use std::fs;
use std::process::Command;

use crate::programs::{TFSMC, examples, neovim, output, read};

const AWKWARD: &str = r#"spec "{" { // }
    inputs a, // a list that goes on
        // past a comment
        "}",
        b
    outputs "x," // and one that ends,
    /* { */
    initial state S { else / "x," }
    state T
    {
        entry start t,
            stop u
        else / "x," }
}
suite S for F {
    test long:
        a,
        wait 3 / [x,
        2 * "]"],
        b
    test: a, wait 1 / []
    test: a
}
"#;

#[test]
#[ignore = "needs Neovim"]
fn indenting_restores_the_layout() {
    for text in examples().into_iter().chain([AWKWARD.to_owned()]) {
        let flat: String = text.lines().map(|line| format!("{}\n", line.trim_start())).collect();
        assert_eq!(neovim("indent.lua", &flat), text);
    }
}

#[test]
#[ignore = "needs Neovim"]
fn indenting_leaves_the_inside_of_a_comment_alone() {
    let text = "spec S {\n    /* a {\n  drawing,\n         */\n    inputs a\n}\n";
    assert_eq!(neovim("indent.lua", text), text);
}

#[test]
#[ignore = "needs Neovim"]
fn the_documented_client_mends_a_name_hovers_and_completes_a_suite() {
    let lamp = read("editors/vscode/scripts/picture.tfsm").replace("click -> Dark", "click /* 🙂 */ -> Drak");
    let lacking: String = lamp.split_inclusive('\n').filter(|line| !line.contains("test late")).collect();
    let mended = neovim("client.lua", &lacking);
    assert!(mended.contains("click /* 🙂 */ -> Dark\n"), "{mended}");

    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, mended).unwrap();
    let report = output(Command::new(TFSMC).args(["check", "--json"]).arg(file.path()));
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert_eq!(report["suites"][0]["verdict"], "complete");
    assert_eq!(report["suites"][0]["tests"], 2);
}
