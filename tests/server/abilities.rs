//! An editor gets only what it has said that it understands, and loses as little as can be.

use serde_json::{Value, json};

use crate::editor::{Editor, LAMP, able, hard_model};

fn editor(capabilities: Value, text: &str) -> Editor {
    let mut editor = Editor::with(json!({ "capabilities": capabilities }));
    editor.type_in("a.tfsm", text);
    editor
}

/// All capabilities but the one at this JSON pointer.
fn without(pointer: &str) -> Value {
    let mut capabilities = able();
    capabilities.pointer_mut(pointer).unwrap().take();
    capabilities
}

fn actions(editor: &mut Editor, piece: &str) -> Value {
    editor.ask_at("codeAction", "a.tfsm", piece, json!({ "context": { "diagnostics": [] } }))["result"].take()
}

fn column(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|it| it[key].clone()).collect()
}

#[test]
fn a_hover_is_plain_text_unless_markdown_is_preferred() {
    let hover = |formats: Value| {
        let mut editor = editor(json!({ "textDocument": { "hover": { "contentFormat": formats } } }), LAMP);
        editor.ask_at("hover", "a.tfsm", "state |On", json!({}))["result"]["contents"].take()
    };
    let plain = "state On of Lamp\n\nafter 3s -> Off\non press / dark -> Off";
    for formats in [Value::Null, json!(["plaintext"]), json!(["plaintext", "markdown"])] {
        assert_eq!(hover(formats), json!({ "kind": "plaintext", "value": plain }));
    }
    assert!(hover(json!(["markdown"]))["value"].as_str().unwrap().starts_with("**state** `On`"));
}

#[test]
fn preparing_a_rename_is_offered_to_those_who_can() {
    assert_eq!(Editor::new().capabilities["renameProvider"], json!({ "prepareProvider": true }));
    assert_eq!(editor(without("/textDocument/rename"), LAMP).capabilities["renameProvider"], true);
}

#[test]
fn related_places_become_lines_of_the_message() {
    let text = LAMP.replace("-> On }", "-> On; on press / dark }");
    let linked = editor(able(), &text).diagnostics("a.tfsm", &["nondeterministic"])[0].take();
    let told = editor(json!({}), &text).diagnostics("a.tfsm", &["nondeterministic"])[0].take();
    assert_eq!(told.get("relatedInformation"), None);
    let line = format!("\na.tfsm:4:25: {}", linked["relatedInformation"][0]["message"].as_str().unwrap());
    assert_eq!(told["message"].as_str().unwrap().matches(&line).count(), 1, "{told:#}");
    assert_eq!(told["message"].as_str().unwrap().replace(&line, ""), linked["message"]);
}

#[test]
fn an_action_is_a_command_where_it_cannot_hold_its_edit() {
    let mut editor = editor(without("/textDocument/codeAction"), &LAMP.replace("/ lit", "/ lti"));
    let command = actions(&mut editor, "l|ti")[0].take();
    assert_eq!(command.as_object().unwrap().keys().collect::<Vec<_>>(), ["arguments", "command", "title"]);
    let offered = editor.capabilities["executeCommandProvider"]["commands"].as_array().unwrap();
    assert!(offered.contains(&command["command"]));

    assert_eq!(editor.ask("workspace/executeCommand", command.clone())["error"], Value::Null);
    let asked = editor.wait_for(|message| message["method"] == "workspace/applyEdit")["params"].take();
    assert_eq!(asked["label"], "Write `lit`");
    assert_eq!(editor.edited("a.tfsm", &asked["edit"]["changes"][editor.uri("a.tfsm")]), LAMP);

    editor.type_in("a.tfsm", &format!("// moved\n{LAMP}"));
    assert_eq!(editor.ask("workspace/executeCommand", command)["error"]["message"], "the model has changed");
}

#[test]
fn no_command_is_offered_where_it_could_not_edit() {
    let titles = |capabilities| {
        let mut editor = editor(capabilities, &hard_model());
        editor.diagnostics("a.tfsm", &["incomplete-suite"]);
        column(&actions(&mut editor, "suite |Hard"), "title")
    };
    assert_eq!(titles(without("/textDocument/codeAction")), json!(["Add the missing test", "Complete this suite"]));
    assert_eq!(titles(without("/workspace/applyEdit")), json!(["Add the missing test"]));
    assert_eq!(titles(json!({})), json!([]));

    let mut editor = editor(without("/workspace/applyEdit"), &format!("{LAMP}suite S for Timer {{}}\n"));
    editor.diagnostics("a.tfsm", &["incomplete-suite"]);
    assert_eq!(editor.capabilities.get("executeCommandProvider"), None);
    let command = json!({ "command": "tfsmc.completeSuite", "arguments": [editor.uri("a.tfsm"), "S"] });
    let refusal = editor.ask("workspace/executeCommand", command)["error"]["message"].take();
    assert!(refusal.as_str().unwrap().contains("tfsmc generate"), "{refusal}");
}

#[test]
fn an_action_is_marked_as_preferred_for_those_who_know_the_mark() {
    let mark = |capabilities| {
        actions(&mut editor(capabilities, &LAMP.replace("/ lit", "/ lti")), "l|ti")[0].get("isPreferred").cloned()
    };
    assert_eq!(mark(able()), Some(json!(true)));
    assert_eq!(mark(without("/textDocument/codeAction/isPreferredSupport")), None);
}

#[test]
fn an_edit_names_its_version_for_those_who_check_it() {
    let mut editor = editor(json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }), LAMP);
    let edit = editor.ask_at("rename", "a.tfsm", "state |On", json!({ "newName": "Lit" }))["result"].take();
    assert_eq!(edit["documentChanges"][0]["textDocument"], json!({ "uri": editor.uri("a.tfsm"), "version": 1 }));
    assert_eq!(editor.edited("a.tfsm", &edit["documentChanges"][0]["edits"]), LAMP.replace("On", "Lit"));
}

#[test]
fn newer_kinds_go_only_to_those_who_list_them() {
    let kinds = |listed: Value| {
        let set = json!({ "valueSet": listed });
        let document = json!({ "documentSymbol": { "symbolKind": set }, "completion": { "completionItemKind": set } });
        let mut editor = editor(json!({ "textDocument": document }), &format!("{LAMP}suite S for Timer {{}}"));
        let mut ask = |method, piece| column(&editor.ask_at(method, "a.tfsm", piece, json!({}))["result"], "kind");
        let items = ["S for |Timer", "-> |On", "on |press", "/ |lit"].map(|piece| ask("completion", piece)[0].take());
        json!([ask("documentSymbol", "|spec"), items])
    };
    // The protocol's first version has the kinds up to 18, of both sorts.
    assert_eq!(kinds(Value::Null), json!([[5, 6, 14, 14, 10, 10, 11, 2], [8, 13, 2, 12]]));
    assert_eq!(kinds((1..=22).collect()), json!([[5, 6, 14, 14, 22, 22, 11, 2], [22, 20, 2, 21]]));
    assert_eq!(kinds((1..=26).collect()), json!([[5, 24, 14, 14, 22, 22, 23, 2], [22, 20, 23, 21]]));
}

#[test]
fn tokens_have_only_the_types_and_modifiers_that_are_listed() {
    let tokens = json!({ "tokenTypes": ["type", "class", "novel"], "tokenModifiers": ["static"] });
    let mut editor = editor(json!({ "textDocument": { "semanticTokens": tokens } }), "spec S {\n  state T {} }");
    let legend = json!({ "tokenTypes": ["class", "type"], "tokenModifiers": [] });
    assert_eq!(editor.capabilities["semanticTokensProvider"]["legend"], legend);
    let data = editor.ask_at("semanticTokens/full", "a.tfsm", "|spec", json!({}))["result"]["data"].take();
    assert_eq!(data, json!([0, 5, 1, 0, 0, 1, 8, 1, 1, 0]));
}
