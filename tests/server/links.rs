//! A file that is reached through a symbolic link comes back as the editor spells it, and in one spelling only.

use serde_json::{Value, json};

use crate::editor::{Editor, LAMP};

fn importer(path: &str) -> String {
    format!("import \"{path}\"\nfaults F for Lamp {{ output }}\n")
}

/// An editor on a folder, or on none. `link` leads to `deep/real`, which holds the lamp.
fn editor(root: Option<&str>) -> Editor {
    let editor = Editor::uninitialized();
    editor.save("deep/real/lamp.tfsm", LAMP);
    link(&editor, "link", "deep/real");
    let root = root.map(|root| editor.uri(root));
    editor.initialized(json!({ "rootUri": root }))
}

fn link(editor: &Editor, name: &str, target: &str) {
    let path = editor.folder.path().join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::os::unix::fs::symlink(target, path).unwrap();
}

fn lamp_from(editor: &mut Editor, name: &str, import: &str) -> Value {
    editor.type_in(name, &importer(import));
    editor.ask_at("definition", name, "for |Lamp", json!({}))["result"]["uri"].take()
}

#[test]
fn an_import_is_spelt_as_its_importer_is() {
    for root in [Some("link"), None] {
        let mut editor = editor(root);
        editor.save("deep/real/sub/a.tfsm", "");
        for import in ["../lamp.tfsm", "../../real/lamp.tfsm"] {
            assert_eq!(lamp_from(&mut editor, "link/sub/a.tfsm", import), editor.uri("link/lamp.tfsm"), "{import}");
        }
    }
}

#[test]
fn dots_after_a_link_lead_to_the_file_that_was_read() {
    let mut editor = editor(Some("link"));
    editor.save("deep/lamp.tfsm", LAMP);
    editor.save("lamp.tfsm", "// another file");
    assert_eq!(lamp_from(&mut editor, "link/a.tfsm", "../lamp.tfsm"), editor.uri("deep/lamp.tfsm"));
}

#[test]
fn links_inside_the_folder_are_kept() {
    let mut editor = editor(Some("work"));
    link(&editor, "work/lib", "../deep/real");
    link(&editor, "work/light.tfsm", "../deep/real/lamp.tfsm");
    editor.save("deep/real/b.tfsm", &importer("lamp.tfsm"));
    assert_eq!(lamp_from(&mut editor, "work/a.tfsm", "light.tfsm"), editor.uri("work/light.tfsm"));
    assert_eq!(lamp_from(&mut editor, "work/a.tfsm", "lib/lamp.tfsm"), editor.uri("work/lib/lamp.tfsm"));
    let files = editor.mentions("work/a.tfsm", "for |Lamp");
    assert_eq!(files, ["work/a.tfsm", "work/lib/b.tfsm", "work/lib/lamp.tfsm"]);
}

#[test]
fn closed_files_get_their_errors_and_their_edits_under_the_editors_folder() {
    let mut editor = editor(Some("link"));
    editor.save("deep/real/sub/b.tfsm", &importer("../lamp.tfsm"));
    editor.type_in("link/a.tfsm", &importer("lamp.tfsm"));
    assert_eq!(editor.mentions("link/a.tfsm", "for |Lamp"), ["link/a.tfsm", "link/lamp.tfsm", "link/sub/b.tfsm"]);
    editor.save("deep/real/lamp.tfsm", &LAMP.replace("-> On", "-> Onn"));
    editor.diagnostics("link/lamp.tfsm", &["unknown-name"]);
}

#[test]
fn a_file_that_is_reached_in_two_ways_is_renamed_once() {
    let mut editor = editor(Some(""));
    editor.save("b.tfsm", &importer("deep/real/lamp.tfsm"));
    link(&editor, "also-b.tfsm", "b.tfsm");
    editor.type_in("a.tfsm", &importer("link/lamp.tfsm"));
    let edit = editor.ask_at("rename", "a.tfsm", "for |Lamp", json!({ "newName": "Light" }))["result"].take();
    let names = ["a.tfsm", "b.tfsm", "link/lamp.tfsm"];
    assert!(edit["changes"].as_object().unwrap().keys().eq(&names.map(|name| editor.uri(name))), "{edit:#}");
    for name in names {
        assert_eq!(editor.edited(name, &edit["changes"][editor.uri(name)]), editor.text(name).replace("Lamp", "Light"));
    }
}

#[test]
fn a_buffer_is_found_by_any_way_to_it_before_and_after_it_is_first_saved() {
    let mut editor = editor(None);
    editor.type_in("link/new.tfsm", LAMP);
    assert_eq!(lamp_from(&mut editor, "a.tfsm", "deep/real/new.tfsm"), editor.uri("link/new.tfsm"));
    editor.save("link/new.tfsm", "// not the buffer's text");
    assert_eq!(lamp_from(&mut editor, "a.tfsm", "link/new.tfsm"), editor.uri("link/new.tfsm"));
}
