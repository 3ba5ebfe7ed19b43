//! A DOT file, given where a model is wanted.

use crate::project::{LAMP, Project};

const BODY: &str = "{\n  __start0 -> a\n  a -> a [label=\"x/y\"]\n}\n";

#[track_caller]
fn assert_sent_to_import(project: &Project, arguments: &str, file: &str) {
    let said = project.run(arguments).exits(2).prints("").stderr;
    let messages = said.lines().filter(|line| line.starts_with("error[") || line.starts_with("warning["));
    assert_eq!(messages.collect::<Vec<_>>(), ["error[syntax]: this file is a graph in DOT, not a model"], "{said}");
    assert!(said.contains(&format!("help: `tfsmc import {file}` turns DOT into a model")), "{said}");
}

#[test]
fn every_command_sends_it_to_import() {
    let graph = format!("digraph {BODY}");
    let project = Project::new().file("g.dot", &graph);
    for command in
        ["check", "generate", "minimize", "explain --suite S --test 1", "draw", "export", "fmt", "fmt --check"]
    {
        assert_sent_to_import(&project, &format!("{command} g.dot"), "g.dot");
    }
    assert_sent_to_import(&project, "run g.dot -- adapter", "g.dot");
    assert_eq!(project.read("g.dot"), graph);
    project.run("import g.dot").exits(0);
}

#[test]
fn it_is_known_by_its_text_alone() {
    let headers = [
        "digraph",
        "DiGraph G",
        "digraph\"a\nb\"",
        "STRICT /* really */ digraph 1.5",
        "// spec S {\n/* a\nb */\n# 1 \"g.gv\"\n\x0c\rstrict\ndigraph g\n",
        "graph",
        "strict Graph \"a b\"",
    ];
    let mut graphs = headers.map(|header| format!("{header}{BODY}").into_bytes()).to_vec();
    graphs.push(format!("\u{feff}digraph {BODY}").encode_utf16().flat_map(u16::to_le_bytes).collect());
    graphs.push(b"digraph { charset=latin1; caf\xe9 }".to_vec());
    for graph in graphs {
        let project = Project::new().file("g.tfsm", graph);
        assert_sent_to_import(&project, "check g.tfsm", "g.tfsm");
        assert_sent_to_import(&project, "fmt g.tfsm", "g.tfsm");
    }
}

#[test]
fn a_path_that_a_shell_would_split_is_not_offered_to_be_pasted() {
    assert_sent_to_import(&Project::new().file("a b", "digraph {}"), "check 'a b'", "FILE");
}

#[test]
fn an_import_of_it_is_one_error_and_hides_no_other() {
    let model = "import \"g.dot\"\nimport \"./g.dot\"\nfaults F for G { chaos }\n";
    let project = Project::new().file("g.dot", format!("digraph {BODY}")).file("m.tfsm", model);
    assert_sent_to_import(&project, "check m.tfsm", "g.dot");
    let project = project.file("m.tfsm", format!("{model}{LAMP}suite T for Stuck {{ test: push }}"));
    assert!(project.run("check m.tfsm").exits(2).stderr.contains("error[unknown-name]: there is no input `push`"));
}

#[test]
fn no_other_text_is_taken_for_it() {
    let model = "// digraph {\n/*\nstrict digraph {} */ spec digraph { inputs strict,\ndigraph; outputs graph\n\
                 initial state graph { else / graph } }";
    Project::new().file("m.dot", model).run("check m.dot").exits(0).says("");
    for text in ["graph TD\n  a{b} --> c", "strict spec S {}", "digraphs {}", "strict", "spec S {}\ndigraph {}"] {
        assert!(!Project::new().file("m", text).run("check m").exits(2).stderr.contains("DOT"), "{text}");
    }
}
