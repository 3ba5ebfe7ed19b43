//! Code actions and formatting: each edit is applied, and the text that comes of it is judged.

use serde_json::{Value, json};

use crate::editor::{Editor, LAMP, STAIRS, able, hard_model};

fn action(editor: &mut Editor, piece: &str, title: &str) -> Value {
    let offered = editor.ask_at("codeAction", "a.tfsm", piece, json!({ "context": { "diagnostics": [] } }));
    let found = offered["result"].as_array().unwrap().iter().find(|action| action["title"] == title);
    found.unwrap_or_else(|| panic!("no `{title}` in {offered:#}")).clone()
}

/// The text after an action on a model whose one diagnostic has this code.
fn after(text: &str, code: &str, piece: &str, title: &str) -> String {
    let mut editor = Editor::new();
    editor.type_in("a.tfsm", text);
    editor.diagnostics("a.tfsm", &[code]);
    let action = action(&mut editor, piece, title);
    if action["edit"].is_null() {
        editor.request("workspace/executeCommand", action["command"].clone());
    }
    let edit = match &action["edit"] {
        Value::Null => editor.wait_for(|message| message["method"] == "workspace/applyEdit")["params"]["edit"].take(),
        edit => edit.clone(),
    };
    editor.edited("a.tfsm", &edit["changes"][editor.uri("a.tfsm")])
}

fn is_complete(text: &str, suite: &str) -> bool {
    tfsmc::check(&tfsmc::compile_text("a.tfsm", text).unwrap(), suite, &Default::default()).unwrap().is_complete()
}

#[test]
fn takes_a_did_you_mean() {
    assert_eq!(after(&LAMP.replace("/ lit", "/ lti"), "unknown-name", "l|ti", "Write `lit`"), LAMP);
}

#[test]
fn adds_the_missing_inputs() {
    let text = LAMP.replace("inputs press", "inputs press, \"a b\"").replace("Off { on", "Off { else / lit; on");
    let mended = after(&text, "incomplete-state", "state |On", "Add the missing inputs");
    assert_eq!(mended, text.replace("3s -> Off }", "3s -> Off; on \"a b\" / lit }"));
}

#[test]
fn the_missing_inputs_are_offered_anywhere_in_the_state() {
    let text = "spec S {\n    inputs a, b; outputs x\n    initial state I {\n        on a / x\n    }\n}\n";
    let mended = after(text, "incomplete-state", "on |a", "Add the missing inputs");
    assert_eq!(mended, text.replace("a / x\n", "a / x\n        on b / x\n"));
}

#[test]
fn missing_inputs_that_would_not_fit_on_a_line_become_else() {
    let inputs: Vec<_> = (0..12).map(|number| format!("request{number}")).collect();
    let text = format!("spec S {{ inputs {}; outputs x\n initial state I {{ on request0 / x }} }}", inputs.join(", "));
    let mended = after(&text, "incomplete-state", "state |I", "Add the missing inputs");
    assert_eq!(mended, text.replace("request0 / x", "request0 / x; else / x"));
}

#[test]
fn a_suite_on_one_line_gets_a_line_for_each_test() {
    let text = format!("{LAMP}suite S for Timer {{ test: press, press; test: press, wait 3s, press; }} // end\n");
    let tests =
        "    test: press, press\n    test: press, wait 3s, press\n    test: press / lit, wait 2s, press / dark\n";
    for end in ["\n", "\r\n"] {
        let mended = after(&text.replace('\n', end), "incomplete-suite", "suite |S", "Add the missing test");
        assert_eq!(mended, format!("{LAMP}suite S for Timer {{\n{tests}}} // end\n").replace('\n', end));
    }
}

#[test]
fn adds_the_missing_test_after_a_comment_and_with_the_files_line_ends() {
    let text =
        format!("{LAMP}suite S for Timer {{\n    test: press, wait 3s, press // late\n}}\n").replace('\n', "\r\n");
    let mended = after(&text, "incomplete-suite", "test: |press", "Add the missing test");
    assert_eq!(mended, text.replace("late\r\n", "late\r\n    test: press / lit, wait 2s, press / dark\r\n"));
    assert!(is_complete(&mended, "S"));
}

#[test]
fn completes_a_suite() {
    let text =
        format!("{LAMP}faults All for Lamp {{ chaos timeouts 1s, 5s }}\nsuite S for All {{ test own: press }}\n");
    let mended = after(&text, "incomplete-suite", "suite |S", "Complete this suite");
    assert!(mended.contains("test own: press") && is_complete(&mended, "S"), "{mended}");
}

#[test]
fn the_missing_test_says_what_its_waits_hear() {
    let text = format!("{STAIRS}faults Late for Stairs {{ timer dark on press shift +1s }}\nsuite S for Late {{\n}}\n");
    let mended = after(&text, "incomplete-suite", "suite |S", "Add the missing test");
    assert_eq!(mended, text.replace("Late {\n", "Late {\n    test: press / lit, press / lit, wait 3s / dark\n"));
    assert!(is_complete(&mended, "S"));
}

#[test]
fn completes_a_suite_for_named_timers() {
    let own = "test own: press, wait 1s, wait 1s / [], wait 5s / [dark]";
    let mended = after(
        &format!("{STAIRS}suite S for Timers {{ {own} }}\n"),
        "incomplete-suite",
        "suite |S",
        "Complete this suite",
    );
    assert!(mended.contains(own) && is_complete(&mended, "S"), "{mended}");
}

#[test]
fn the_command_completes_a_suite_too() {
    let mut editor = Editor::new();
    editor.type_in("a.tfsm", &format!("{LAMP}suite S for Timer {{}}\n"));
    editor.diagnostics("a.tfsm", &["incomplete-suite"]);
    let command = json!({ "command": "tfsmc.completeSuite", "arguments": [editor.uri("a.tfsm"), "S"] });
    assert_eq!(editor.ask("workspace/executeCommand", command)["error"], Value::Null);
    let edit = editor.wait_for(|message| message["method"] == "workspace/applyEdit");
    assert!(is_complete(&editor.edited("a.tfsm", &edit["params"]["edit"]["changes"][editor.uri("a.tfsm")]), "S"));
}

#[test]
fn the_editor_never_waits_for_the_solver_and_an_edit_ends_its_work() {
    let mut editor = Editor::with(json!({ "capabilities": able(), "initializationOptions": { "timeLimit": 3600 } }));
    editor.type_in("a.tfsm", &hard_model());
    editor.diagnostics("a.tfsm", &["incomplete-suite"]);
    let command = action(&mut editor, "suite |Hard", "Complete this suite")["command"].take();
    let slow = editor.request("workspace/executeCommand", command);
    assert!(editor.ask_at("hover", "a.tfsm", "faults |Wild", json!({}))["result"].is_object());

    editor.type_in("a.tfsm", LAMP);
    assert_eq!(editor.response(slow)["error"]["message"], "the model has changed");
    editor.diagnostics("a.tfsm", &[]);
}

#[test]
fn formats_around_an_error() {
    let mut editor = Editor::new();
    editor.type_in("a.tfsm", "spec S{\r\ninputs a,b // 😀\r\n  outputs   ->\r\n}");
    let edits = editor.ask_at("formatting", "a.tfsm", "|spec", json!({}))["result"].take();
    assert_eq!(editor.edited("a.tfsm", &edits), "spec S {\r\n    inputs a, b // 😀\r\n  outputs   ->\r\n}\r\n");
    editor.type_in("a.tfsm", "spec S{\ninputs a,b\n # note\n}\n }\n");
    let edits = editor.ask_at("formatting", "a.tfsm", "|spec", json!({}))["result"].take();
    assert_eq!(editor.edited("a.tfsm", &edits), "spec S {\n    inputs a, b\n # note\n}\n }\n");
    editor.type_in("a.tfsm", LAMP);
    assert_eq!(editor.ask_at("formatting", "a.tfsm", "|spec", json!({}))["result"], json!([]));
}
