//! Diagnostics as you type, and verdicts in the background.

use serde_json::json;

use crate::editor::{Editor, LAMP};

#[test]
fn an_error_has_its_place_and_its_related_place_whatever_the_line_ends_and_characters() {
    let mut editor = Editor::new();
    let text = LAMP.replace("on press / lit -> On", "on press / lit -> On; /* 😀 */ on press / dark");
    editor.type_in("a.tfsm", &text.replace('\n', "\r\n"));
    let error = &editor.diagnostics("a.tfsm", &["nondeterministic"])[0];
    assert_eq!(error["range"]["start"], editor.position("a.tfsm", "*/ on |press"));
    assert_eq!(editor.covered("a.tfsm", &error["range"]), "press");
    let related = &error["relatedInformation"][0]["location"];
    assert_eq!(related["uri"], editor.uri("a.tfsm"));
    assert_eq!(related["range"]["start"]["line"], 3);
    assert!(error["message"].as_str().unwrap().contains("help: "));

    editor.type_in("a.tfsm", LAMP);
    editor.diagnostics("a.tfsm", &[]);
}

#[test]
fn columns_are_bytes_if_the_editor_asks() {
    let mut editor = Editor::with(json!({ "capabilities": { "general": { "positionEncodings": ["utf-8"] } } }));
    assert_eq!(editor.capabilities["positionEncoding"], "utf-8");
    editor.type_in("a.tfsm", "/*😀*/ oops");
    assert_eq!(editor.diagnostics("a.tfsm", &["syntax"])[0]["range"]["start"]["character"], 9);
}

#[test]
fn an_importer_follows_the_unsaved_buffer_and_then_the_disk() {
    let mut editor = Editor::new();
    editor.save("the lamp.tfsm", LAMP);
    editor.type_in("more.tfsm", "import \"the lamp.tfsm\"\nfaults F for Lamp { output in On }\n");
    editor.diagnostics("more.tfsm", &[]);

    editor.type_in("the lamp.tfsm", &LAMP.replace("On", "Lit"));
    editor.diagnostics("more.tfsm", &["unknown-name"]);
    editor.tell("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("the lamp.tfsm") } }));
    editor.diagnostics("more.tfsm", &[]);
    editor.save("the lamp.tfsm", &LAMP.replace("On", "Lit"));
    editor.diagnostics("more.tfsm", &["unknown-name"]);
}

#[test]
fn an_error_in_a_closed_file_shows_there_and_on_the_import() {
    let mut editor = Editor::new();
    editor.save("lamp.tfsm", &LAMP.replace("-> On", "-> Onn"));
    editor.type_in("more.tfsm", "import \"lamp.tfsm\"\n");
    let pointer = &editor.diagnostics("more.tfsm", &["unknown-name"])[0];
    assert_eq!(editor.covered("more.tfsm", &pointer["range"]), "\"lamp.tfsm\"");
    let error = &editor.diagnostics("lamp.tfsm", &["unknown-name"])[0];
    assert_eq!(editor.covered("lamp.tfsm", &error["range"]), "Onn");

    editor.type_in("more.tfsm", "");
    editor.diagnostics("lamp.tfsm", &[]);
}

#[test]
fn a_verdict_goes_with_the_text_that_it_is_about() {
    let mut editor = Editor::new();
    editor.type_in("a.tfsm", &format!("{LAMP}suite S for Timer {{ test: press }}\n"));
    let verdict = &editor.diagnostics("a.tfsm", &["incomplete-suite"])[0];
    assert_eq!(editor.covered("a.tfsm", &verdict["range"]), "S");
    editor.type_in("a.tfsm", &format!("{LAMP}suite S for Timer {{ test: pres }}\n"));
    editor.diagnostics("a.tfsm", &["unknown-name"]);
}

#[test]
fn a_suite_that_runs_out_of_time_is_undecided() {
    let mut editor = Editor::with(json!({ "capabilities": {}, "initializationOptions": { "timeLimit": 1e-9 } }));
    editor.type_in("a.tfsm", &format!("{LAMP}suite S for Timer {{ test: press }}\n"));
    let warning = &editor.diagnostics("a.tfsm", &["undecided"])[0];
    assert!(warning["message"].as_str().unwrap().contains("timeLimit"), "{warning}");
}

#[test]
fn an_undecided_suite_names_the_redundant_states() {
    let mut editor = Editor::with(json!({ "capabilities": {}, "initializationOptions": { "timeLimit": 1e-9 } }));
    let lamp = LAMP.replace("    state On", "    state Lost { on press / lit }\n    state On");
    editor.type_in("a.tfsm", &format!("{lamp}suite S for Timer {{ test: press }}\n"));
    let warning = &editor.diagnostics("a.tfsm", &["unreachable-state", "undecided"])[1];
    let message = warning["message"].as_str().unwrap();
    assert!(message.contains("\nunreachable: `Lost`\nhelp: remove the unreachable states"), "{message}");
}
