//! The server's life, and messages that break the protocol's rules.

use serde_json::{Value, json};

use crate::editor::{Editor, LAMP};

#[test]
fn it_starts_and_ends_as_the_protocol_says() {
    let mut editor = Editor::uninitialized();
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32002);
    assert_eq!(editor.ask("initialize", json!({ "capabilities": {} }))["result"]["serverInfo"]["name"], "tfsmc");
    assert_eq!(editor.ask("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32600);
    editor.tell("exit", Value::Null);
    assert_eq!(editor.exit_code(), Some(0));
    assert_eq!(Editor::new().exit_code(), Some(1));
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_one_an_answer() {
    let mut editor = Editor::new();
    editor.type_in("a.tfsm", LAMP);
    for (body, code) in [("{\"id\": 1, ", -32700), ("[]", -32600), ("{\"id\": [], \"method\": 3}", -32600)] {
        editor.send(body);
        assert_eq!(editor.wait_for(|message| message.get("id") == Some(&Value::Null))["error"]["code"], code);
    }
    editor.write(b"Content-Length: many\r\n\r\n{\"a\": \xff}");
    editor.tell("textDocument/didChange", json!({ "textDocument": 7 }));
    assert_eq!(editor.ask("no/such", Value::Null)["error"]["code"], -32601);
    assert_eq!(editor.ask("textDocument/hover", json!([1]))["error"]["code"], -32602);
    let far = json!({ "textDocument": { "uri": editor.uri("a.tfsm") }, "position": { "line": 999, "character": 999 } });
    assert_eq!(editor.ask("textDocument/hover", far).get("result"), Some(&Value::Null));
    assert!(editor.ask_at("hover", "a.tfsm", "spec |Lamp", json!({}))["result"].is_object());
}

#[test]
fn a_change_may_name_a_range() {
    let mut editor = Editor::new();
    editor.type_in("a.tfsm", &LAMP.replace("/ lit", "/ /*😀*/ lot"));
    let range = json!({ "start": editor.position("a.tfsm", "l|ot"), "end": editor.position("a.tfsm", "lo|t") });
    let (document, changes) =
        (json!({ "uri": editor.uri("a.tfsm"), "version": 9 }), json!([{ "range": range, "text": "i" }]));
    editor.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    assert_eq!(editor.wait_for(|message| message["params"]["version"] == 9)["params"]["diagnostics"], json!([]));
}

#[test]
fn half_an_emoji_does_not_lose_the_edit() {
    let mut editor = Editor::new();
    editor.type_in("a.tfsm", LAMP);
    let document = json!({ "uri": editor.uri("a.tfsm"), "version": 9 });
    let params = json!({ "textDocument": document, "contentChanges": [{ "text": "/*HALVES*/ oops" }] });
    let change = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params });
    editor.send(change.to_string().replace("HALVES", r"\ud83d\ud83d\ude00\uDE00\\ud83d"));
    let published = editor.wait_for(|message| message["params"]["version"] == 9);
    assert_eq!(published["params"]["diagnostics"][0]["range"]["start"]["character"], 15);
}

#[test]
fn a_change_with_a_bad_range_is_not_taken_for_the_whole_text() {
    let mut editor = Editor::new();
    editor.type_in("a.tfsm", LAMP);
    let (document, changes) =
        (json!({ "uri": editor.uri("a.tfsm"), "version": 9 }), json!([{ "range": 3, "text": "" }]));
    editor.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    editor.wait_for(|message| message["method"] == "window/logMessage");
    assert!(editor.ask_at("hover", "a.tfsm", "spec |Lamp", json!({}))["result"].is_object());
}

#[test]
fn values_from_a_newer_protocol_are_passed_over() {
    let capabilities = json!({
        "general": { "positionEncodings": ["utf-7", 8, "utf-32"] },
        "workspace": { "workspaceEdit": { "resourceOperations": ["copy"], "failureHandling": "retry" } },
        "textDocument": {
            "hover": { "contentFormat": ["asciidoc", "markdown"] },
            "completion": { "completionItemKind": { "valueSet": [-1, 99] }, "insertTextMode": 7 },
            "foldingRange": { "foldingRangeKind": { "valueSet": ["chapter"] } },
            "rename": [],
        },
    });
    let mut editor = Editor::with(json!({ "capabilities": capabilities, "trace": "compact" }));
    assert_eq!(editor.capabilities["positionEncoding"], "utf-32");
    editor.type_in("a.tfsm", LAMP);
    assert_eq!(editor.ask_at("hover", "a.tfsm", "spec |Lamp", json!({}))["result"]["contents"]["kind"], "markdown");
    let context = json!({ "triggerKind": 9, "only": ["novel"], "diagnostics": [{ "severity": 9, "tags": [9] }] });
    assert_eq!(editor.ask_at("codeAction", "a.tfsm", "spec |Lamp", json!({ "context": context }))["result"], json!([]));
}

#[test]
#[cfg(unix)]
fn it_ends_with_the_editors_process() {
    for (is_shut_down, code) in [(false, 1), (true, 0)] {
        let mut process = Editor::uninitialized();
        let mut editor = Editor::with(json!({ "capabilities": {}, "processId": process.id() }));
        editor.type_in("a.tfsm", LAMP);
        editor.diagnostics("a.tfsm", &[]);
        if is_shut_down {
            editor.ask("shutdown", Value::Null);
        }
        process.exit_code();
        assert_eq!(editor.exit_code_unasked(), Some(code));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn it_ends_even_if_nobody_has_waited_for_the_editor() {
    let mut process = Editor::uninitialized();
    let mut editor = Editor::with(json!({ "capabilities": {}, "processId": process.id() }));
    process.tell("exit", Value::Null);
    assert_eq!(editor.exit_code_unasked(), Some(1));
}

#[test]
fn it_serves_an_editor_whose_process_it_cannot_see() {
    for id in [json!(i32::MAX), json!(0), json!(-1), json!(1_u64 << 40), Value::Null] {
        let mut editor = Editor::with(json!({ "capabilities": {}, "processId": id }));
        editor.type_in("a.tfsm", LAMP);
        editor.diagnostics("a.tfsm", &[]);
        assert!(editor.ask_at("hover", "a.tfsm", "spec |Lamp", json!({}))["result"].is_object());
    }
}
