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
