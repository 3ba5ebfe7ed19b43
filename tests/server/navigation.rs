//! Hover, completion, definition, references, rename, symbols and tokens, in files that have an error elsewhere.

use serde_json::{Value, json};

use crate::editor::{Editor, LAMP, STAIRS};

const TESTS: &str = "import \"../lamp.tfsm\"\r\noops\r\nsuite S for Timer { test: /*😀*/ press, wait 3s, press }\r\n";

fn editor() -> Editor {
    let editor = Editor::new();
    editor.save("lamp.tfsm", LAMP);
    editor.save("tests/a.tfsm", TESTS);
    editor
}

#[test]
fn hover_and_definition_reach_into_an_import() {
    let mut editor = editor();
    editor.type_in("tests/a.tfsm", TESTS);
    let hover = editor.ask_at("hover", "tests/a.tfsm", "3s, pr|ess", json!({}))["result"].take();
    assert!(hover["contents"]["value"].as_str().unwrap().starts_with("At time **3s** the spec is in `Off`"), "{hover}");
    assert_eq!(hover["range"]["start"], editor.position("tests/a.tfsm", "3s, |press"));

    let place = editor.ask_at("definition", "tests/a.tfsm", "*/ |press", json!({}))["result"].take();
    assert_eq!(place["uri"], editor.uri("lamp.tfsm"));
    assert_eq!(place["range"]["start"], editor.position("lamp.tfsm", "inputs |press"));
}

#[test]
fn completion_replaces_the_word_at_the_cursor() {
    let mut editor = editor();
    editor.type_in("tests/a.tfsm", &TESTS.replace("*/ press", "*/ press / l"));
    let items = editor.ask_at("completion", "tests/a.tfsm", "/ l|", json!({}))["result"].take();
    assert_eq!(json!([items[0]["label"], items[1]["label"], items[2]]), json!(["lit", "dark", null]));
    assert_eq!(
        editor.edited("tests/a.tfsm", &json!([items[0]["textEdit"]])),
        TESTS.replace("*/ press", "*/ press / lit")
    );
}

#[test]
fn references_and_rename_reach_a_closed_file_that_imports_this_one() {
    let mut editor = editor();
    editor.type_in("lamp.tfsm", LAMP);
    let uses = editor.ask_at(
        "references",
        "lamp.tfsm",
        "inputs |press",
        json!({ "context": { "includeDeclaration": false } }),
    );
    let files: Vec<_> = uses["result"].as_array().unwrap().iter().map(|it| it["uri"].clone()).collect();
    assert_eq!(files, ["lamp.tfsm", "lamp.tfsm", "tests/a.tfsm", "tests/a.tfsm"].map(|name| json!(editor.uri(name))));

    let edit = editor.ask_at("rename", "lamp.tfsm", "on pre|ss", json!({ "newName": "push hard" }))["result"].take();
    for name in ["lamp.tfsm", "tests/a.tfsm"] {
        let renamed = editor.text(name).replace("press", "\"push hard\"");
        assert_eq!(editor.edited(name, &edit["changes"][editor.uri(name)]), renamed);
    }
}

#[test]
fn a_timer_is_followed_and_renamed_across_imports() {
    let more = "import \"stairs.tfsm\"\nfaults F for Stairs { output when dark giving dark; timer dark lingers }\n\
                suite S for F { test: press, wait 3s / [1 * dark] }\n";
    let mut editor = Editor::new();
    editor.save("stairs.tfsm", STAIRS);
    editor.type_in("more.tfsm", more);
    for (mention, declaration) in [("when |dark", "timer |dark"), ("* |dark", "lit, |dark")] {
        let place = editor.ask_at("definition", "more.tfsm", mention, json!({}))["result"].take();
        assert_eq!(place["range"]["start"], editor.position("stairs.tfsm", declaration));
    }
    assert_eq!(editor.mentions("more.tfsm", "timer |dark"), ["more.tfsm", "stairs.tfsm"]);

    let edit = editor.ask_at("rename", "more.tfsm", "when |dark", json!({ "newName": "start" }))["result"].take();
    for name in ["stairs.tfsm", "more.tfsm"] {
        let rename = |text: String, word| text.replace(&format!("{word} dark"), &format!("{word} start"));
        let renamed = ["timer", "when", "start"].into_iter().fold(editor.text(name), rename);
        assert_eq!(editor.edited(name, &edit["changes"][editor.uri(name)]), renamed);
    }
}

#[test]
fn a_name_that_is_taken_is_refused() {
    let mut editor = editor();
    editor.type_in("lamp.tfsm", LAMP);
    let refusal = editor.ask_at("rename", "lamp.tfsm", "state |On", json!({ "newName": "Off" }))["error"].take();
    assert_eq!(refusal["message"], "the state `Off` is already declared, on line 4 of lamp.tfsm; choose another name");
    assert!(editor.ask_at("prepareRename", "lamp.tfsm", "ini|tial", json!({}))["error"].is_object());
}

#[test]
fn symbols_are_a_tree_if_the_editor_can_show_one() {
    let names = |list: &Value| list.as_array().unwrap().iter().map(|it| it["name"].clone()).collect::<Vec<_>>();
    let symbols = |mut editor: Editor| {
        editor.type_in("a.tfsm", &format!("oops\n{LAMP}"));
        editor.ask_at("documentSymbol", "a.tfsm", "|oops", json!({}))["result"].take()
    };
    assert_eq!(names(&symbols(Editor::new())), ["Lamp", "press", "lit", "dark", "Off", "On", "Timer"]);
    let able = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    let tree = symbols(Editor::with(json!({ "capabilities": able })));
    assert_eq!(names(&tree), ["Lamp", "Timer"]);
    assert_eq!(names(&tree[0]["children"]), ["press", "lit", "dark", "Off", "On"]);
}

/// Each token's line and column after the one before, its length and its type.
fn tokens(text: &str) -> String {
    let mut editor = Editor::new();
    editor.type_in("a.tfsm", text);
    let data = editor.ask_at("semanticTokens/full", "a.tfsm", "|", json!({}))["result"]["data"].take();
    let types = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let show = |token: &[Value]| {
        format!("{} {} {} {}", token[0], token[1], token[2], types[token[3].as_u64().unwrap() as usize])
    };
    let tokens: Vec<_> = data.as_array().unwrap().chunks(5).map(show).collect();
    tokens.join(", ").replace('"', "")
}

#[test]
fn tokens_tell_timers_from_keywords_and_outputs() {
    assert_eq!(
        tokens("when when / when, start start\ntest: wait 1 / [2 * wait]"),
        "0 0 4 keyword, 0 5 4 property, 0 5 1 operator, 0 2 4 enumMember, 0 6 5 keyword, 0 6 5 property, \
         1 0 4 keyword, 0 6 4 keyword, 0 5 1 number, 0 2 1 operator, 0 3 1 number, 0 2 1 operator, 0 2 4 enumMember"
    );
}

#[test]
fn tokens_tell_names_from_keywords() {
    assert_eq!(
        tokens("spec spec {\r\n  state state { on \"😀\" / on"),
        "0 0 4 keyword, 0 5 4 class, 1 2 5 keyword, 0 6 5 type, 0 8 2 keyword, 0 3 4 function, 0 5 1 operator, \
         0 2 2 enumMember"
    );
}
