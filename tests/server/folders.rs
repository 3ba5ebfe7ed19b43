//! The editor's folders: where importers are looked for, and where the imports of an unnamed buffer start.

use serde_json::{Value, json};

use crate::editor::{Editor, LAMP};

/// An editor on `lib/lamp.tfsm`, which a closed file in each of `one` and `two` imports.
fn editor(params: impl Fn(&Editor) -> Value) -> Editor {
    let editor = Editor::uninitialized();
    editor.save("lib/lamp.tfsm", LAMP);
    for name in ["one/a.tfsm", "two/a.tfsm"] {
        editor.save(name, "import \"../lib/lamp.tfsm\"\nfaults F for Lamp { output }\n");
    }
    let params = params(&editor);
    let mut editor = editor.initialized(params);
    editor.type_in("lib/lamp.tfsm", LAMP);
    editor
}

fn list(editor: &Editor, names: &[&str]) -> Value {
    names.iter().map(|name| json!({ "uri": editor.uri(name), "name": name })).collect()
}

fn change(editor: &mut Editor, added: &[&str], removed: &[&str]) {
    let event = json!({ "added": list(editor, added), "removed": list(editor, removed) });
    editor.tell("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
}

fn importers(editor: &mut Editor) -> Vec<String> {
    editor.mentions("lib/lamp.tfsm", "spec |Lamp").split_off(1)
}

#[test]
fn folders_come_and_go() {
    let mut editor = editor(|editor| json!({ "rootUri": editor.uri(""), "workspaceFolders": list(editor, &["one"]) }));
    let wanted = json!({ "supported": true, "changeNotifications": true });
    assert_eq!(editor.capabilities["workspace"]["workspaceFolders"], wanted);
    assert_eq!(importers(&mut editor), ["one/a.tfsm"]);
    change(&mut editor, &["two"], &[]);
    assert_eq!(importers(&mut editor), ["one/a.tfsm", "two/a.tfsm"]);
    change(&mut editor, &[], &["one/"]);
    assert_eq!(importers(&mut editor), ["two/a.tfsm"]);
    change(&mut editor, &[], &["two"]);
    assert_eq!(importers(&mut editor), [""; 0]);
}

#[test]
fn the_root_stands_in_where_no_folder_is_usable() {
    for folders in [Value::Null, json!([]), json!([{ "uri": "remote://box/x", "name": "x" }, { "uri": "" }])] {
        let mut editor = editor(|editor| json!({ "rootUri": editor.uri("two"), "workspaceFolders": folders }));
        assert_eq!(importers(&mut editor), ["two/a.tfsm"]);
    }
    let path = |editor: &Editor| editor.folder.path().canonicalize().unwrap().join("one");
    assert_eq!(importers(&mut editor(|editor| json!({ "rootUri": null, "rootPath": path(editor) }))), ["one/a.tfsm"]);
}

#[test]
fn an_unnamed_buffer_imports_from_whichever_folder_is_first() {
    let mut editor = editor(|editor| json!({ "workspaceFolders": list(editor, &["one", "lib"]) }));
    let text = "import \"lamp.tfsm\"\nfaults F for Lamp { output }\n";
    let document = json!({ "uri": "untitled:new", "version": 1, "languageId": "tfsm", "text": text });
    editor.tell("textDocument/didOpen", json!({ "textDocument": document }));
    let is_its = |message: &Value| message["params"]["uri"] == "untitled:new";
    assert_ne!(editor.wait_for(is_its)["params"]["diagnostics"], json!([]));
    change(&mut editor, &[], &["one"]);
    assert_eq!(editor.wait_for(is_its)["params"]["diagnostics"], json!([]));
}
