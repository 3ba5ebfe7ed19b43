//! `import`: one machine as many writers would put it, and the graphs that are no Mealy machine.

mod graphviz;
mod input_lists;
mod local_timers;
mod not_mealy;
mod reduce;
mod simulated;

use crate::project::{Outcome, Project};

/// What every graph in [`each_writer_gives_the_same_spec`] means.
const SPEC: &str = "\
spec Door {
    inputs a, b
    outputs x, y

    initial state s0 {
        on a / x -> s1
        on b / y
    }
    state s1 {
        else / y -> s0
    }
}
";

fn import(dot: impl AsRef<[u8]>, flags: &str) -> Outcome {
    let project = Project::new().file("door.dot", dot);
    let outcome = project.run(&format!("import door.dot {flags}"));
    if outcome.code == Some(0) {
        let project = project.file("door.tfsm", &outcome.stdout);
        project.run("check door.tfsm").exits(0);
        project.run("fmt --check door.tfsm").exits(0);
    }
    outcome
}

fn spec(outcome: Outcome) -> String {
    outcome.exits(0).says("").stdout.split("\n//").next().unwrap().into()
}

/// A graph that starts in `p`, from edges such as `p q a/x` with a `;` between them.
fn graph(edges: &str) -> String {
    let edge = |edge: &str| {
        let words: Vec<_> = edge.trim().splitn(3, ' ').collect();
        format!("{} -> {} [label=\"{}\"]\n", words[0], words[1], words[2])
    };
    format!("digraph {{\n__start0 -> p\n{}}}\n", edges.split(';').map(edge).collect::<String>())
}

const PLAIN: &str = r#"digraph g {
__start0 [label="" shape="none"];
s0 [shape="circle" label="0"];
s1 [shape="circle" label="1"];
s0 -> s1 [label="a / x"];
s0 -> s0 [label="b / y"];
s1 -> s0 [label="a / y"];
s1 -> s0 [label="b / y"];
__start0 -> s0;
}"#;

#[test]
fn each_writer_gives_the_same_spec() {
    for dot in [
        PLAIN,
        // One line, no semicolons, numbers for ids, and an edge that is repeated.
        r#"digraph{0[label=s0]1[label="s1"]0->1[label="a/x"]0->0[label="b/y"]1->0[label="a/y"]1->0[label="b/y"]1->0[label="b/y"]__start->0}"#,
        // Comments, case, ports, joined strings and a line that goes on.
        "# 1 \"m\"\nDiGraph { /* s0 -> s0 [label=\"a/y\"] */ \"__start0\" -> \"s0\" // }\n s0:n -> s1:p:w [color=red][label=\"a/\" + \"x\"]
         s0 -> s0 [label=\"b\\\n/y\"]; s1 -> s0 [label=\"a | b/y\"] }",
        // Defaults, which end with their subgraph.
        r#"digraph { i [shape=point]; i -> s0; edge [label="b/y"]; { edge [label="a/x"]; s0 -> s1 } {s0 s1} -> s0; s1 -> s0 [label="a/y"] }"#,
        // Several transitions on one edge.
        r#"digraph { __start0 -> s0; s0 -> s1 [label="a/x"]; s0 -> s0 [label="b/y"]; s1 -> s0 [label="a/y\lb/y\l"] }"#,
        r#"digraph { __start0 -> s0; s0 -> s1 [label="a/x"]; s0 -> s0 [label="b/y"]; s1 -> s0 [label="a,b/y"] }"#,
        r#"digraph { __start0 -> s0; s0 -> s1 [label="a/x"]; s0 -> s0 [label="b/y"]; s1 -> s0 [label="a/y, b/y"] }"#,
        r#"digraph { __start0 -> s0; s0 -> s1 [label="a/x"]; s0 -> s0 [label="b/y"]; s1 -> s0 [label="a\nb / y"] }"#,
        r#"digraph { __start0 -> s0; s0 -> s1 [label=<a<br/>x>]; s0 -> s0 [label="b/y"]; s1 -> s0 [label="a,\nb/y"] }"#,
        r#"digraph { __start0 -> s0; s0 -> s1 [label=<a<br/>x>]; s0 -> s0 [label="b/y"]; s1 -> s0 [label="a/y\nb/y"] }"#,
        // Other marks for the start, and nodes that are no states.
        r#"digraph { start -> s0; s0 -> s1 [label="a/x"]; s0 -> s0 [label="b/y"]; s1 -> s0 [label="a | b/y"]; "\n" }"#,
        r#"digraph { i [shape=point]; i -> s0 [label=start]; pad [style=invis]; pad -> s1 [style=invis]
           s0 -> s1 [label="a/x"]; s0 -> s0 [label="b/y"]; s1 -> s0 [label="a | b/y"] }"#,
        // HTML.
        r#"digraph { __start0 -> s0; s0 -> s1 [label=<a<!-- <b>b</b> -->/x>]; s0 -> s0 [label="b/y"]
           s1 -> s0 [label=<<table><tr><td>a /</td><td>y</td></tr><tr><td>b</td><td>/ y</td></tr></table>>] }"#,
        r#"digraph { __start0 -> s0; s0 -> s1 [label=<a<br />x>]; s0 -> s0 [label=<<b>&#98;</b><BR/>y>]; s1 -> s0 [label=<a | b<br/>y>] }"#,
        r#"digraph { __start0 -> s0; s0 -> s1 [label=<<table border="0"><tr><td>a</td><td>/</td><td>x</td></tr></table>>]
           s0 -> s0 [label=<<TABLE> <TR> <TD>b</TD> <TD>/</TD> <TD>y</TD> </TR> </TABLE>>]
           s1 -> s0 [label=<<table><tr><td>a<br/>b</td><td>/</td><td>y</td></tr></table>>] }"#,
    ] {
        assert_eq!(spec(import(dot, "")), SPEC, "{dot}");
    }
}

#[test]
fn encodings_are_as_for_a_model() {
    let windows = format!("\u{feff}{}", PLAIN.replace('\n', "\r\n"));
    assert_eq!(spec(import(&windows, "")), SPEC);
    assert_eq!(spec(import(windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "")), SPEC);
    let legacy = import(b"digraph { __start0 -> s; s -> s [label=\"a/\xe9\"] }", "").exits(0);
    assert!(legacy.stdout.contains("on a / é") && legacy.stderr.starts_with("warning[legacy-encoding]"));
}

#[test]
fn an_output_keeps_its_punctuation() {
    for (label, statement) in [
        (r#""a/b/c|d+e,[f]""#, r#"on a / "b/c|d+e,[f]""#),
        (r#""SYN(V,V,0) / x / y""#, r#"on "SYN(V,V,0)" / "x / y""#),
        (r#""GET(/) / \"ok\" \\""#, r#"on "GET(/)" / "\"ok\" \\""#),
        (r#""a/""#, r#"on a / """#),
        ("<a<br/>x / &lt;y&gt; &amp; z>", r#"on a / "x / <y> & z""#),
    ] {
        let spec = spec(import(format!("digraph {{ __start0 -> s; s -> s [label={label}] }}"), ""));
        assert!(spec.contains(&format!("{statement}\n")), "{spec}");
    }
}

#[test]
fn an_output_may_look_like_a_transition_that_the_state_has() {
    assert!(spec(import(PLAIN.replace("a / x", "a / x, b / y"), "")).contains(r#"on a / "x, b / y" -> s1"#));
}

#[test]
fn an_arrow_that_is_drawn_backwards_gets_a_warning() {
    let outcome = import(PLAIN.replace("label=\"a / x\"", "label=\"a / x\", dir=back"), "").exits(0);
    assert!(outcome.stdout.starts_with(SPEC) && outcome.stderr.contains("read as it is written"));
}

#[test]
fn missing_pairs_become_loops_on_request() {
    let partial = PLAIN.replace("s0 -> s0 [label=\"b / y\"];", "");
    assert_eq!(spec(import(partial, "--complete-with y")), SPEC);
}

#[test]
fn messages() {
    let graphs = [
        ("s0 -> s0 [label=\"a/x\"]", 0),
        ("__start0 -> s0\ns0 -> s1 [label=\"a/x\"]\ns0 -> s0 [label=\"b/x\"]", 2),
        ("__start0 -> s0\ns0 -> s0 [label=\"a/x\"]\ns0 -> s0 [label=\"a/y\"]", 2),
        ("__start0 -> s0\ns0 [label=\"s0|x\", shape=record]\ns0 -> s0 [label=a]", 2),
        ("__start0 -> s0\ns0 [shape=doublecircle]\ns0 -> s0 [label=a]", 2),
        ("__start0 -> s0\ns0 -> s0 [label=\"a/x\"]\ns0 -> s0 [label=b]", 2),
        ("__start0 -> s0\ns0 -> s0 [label=\"SYN,ACK/x\"]", 0),
        ("s0 -> s0 [label=a/x]", 2),
        ("s0 -> s0 [label=\"a/x]", 2),
        ("s0 -- s0", 2),
        ("", 2),
        ("__start0 -> s0\ns0 -> s0 [label=a]\ns0 -> s0 [label=b]\ns0 -> s0 [label=\"GET /c\"]", 2),
        ("__start0 -> s0\ns0 -> s0 [label=\"a/x,\\ny\"]", 2),
        ("__start0 -> s0\ns0 -> s0 [label=\"0/0, 1/1\"]", 0),
        ("__start0 -> s0\ns0 -> s0 [label=\"a/b / x\"]", 0),
    ];
    let said = graphs.map(|(body, code)| import(format!("digraph {{\n{body}\n}}\n"), "").exits(code).stderr);
    insta::assert_snapshot!(said.concat());
}

#[test]
fn a_graph_past_a_limit_is_refused_in_a_few_lines() {
    let nodes = (0..3000).map(|node| format!("{node} ")).collect::<String>();
    let defaults = format!("edge [label=\"a/{}\"] {{{nodes}}} -> 0", "x".repeat(100_000));
    let names = format!("0 -> {} [label=\"a/{}\"]", "n".repeat(100_000), r"\E".repeat(100_000));
    for body in ["{".repeat(200_000), defaults, names, format!("{{{nodes}}} -> {{{nodes}}}"), "\0\0\0\u{1}".repeat(99)]
    {
        let said = import(format!("digraph {{ {body} }}"), "").exits(2).prints("").stderr;
        assert!(said.len() < 1500 && (said.contains("limit-exceeded") || said.contains("not-text")), "{said}");
    }
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_an_error() {
    for end in (0..PLAIN.len()).step_by(3) {
        import(&PLAIN[..end], "").exits(2).prints("");
    }
}
