//! The corners of DOT, in which we read what Graphviz shows.

use super::import;
use crate::project::{Outcome, Project};

/// The statements of a graph `G` that starts in `p`, and a text that Graphviz shows for them.
const EDGES: [(&str, &str); 12] = [
    (
        r#"subgraph a { subgraph s { edge [label="i/1"] } } subgraph b { edge [label="i/2"]; subgraph s { p -> p } }"#,
        "i/2",
    ),
    (r#"subgraph s { edge [label="i/1"] } { edge [label="i/2"]; subgraph s { p -> p } }"#, "i/2"),
    (r#"subgraph a { subgraph s { edge [label="i/1"] } } subgraph a { subgraph s { p -> p } }"#, "i/1"),
    (r#"p -> q [label="i/\G.\E.\T.\H.\N.\\E"]"#, r"i/G.p->q.p.q.N.\E"),
    (r#"p:n -> q:s [label="i/\E"]"#, "i/p->q"),
    (r"p -> q [label=<i/\G.\E.\T.\H.\N.\\E.\n>]", r"i/G.p->q.p.q.\N.\E.\n"),
    (r#"p -> "&lt;" [label=<i/\H>]"#, "i/&lt;"),
    (r#"p -> "&lt;" [label="i/\H"]"#, "i/<"),
    (r#"p -> p [label="i/&sol;&AMP;&apos;&amp;lt;&eacute&;"]"#, "i/&sol;&AMP;&apos;&lt;&eacute&;"),
    (r#"p -> p [label="i&#47;&#xE9;&eacute;&euro;&theta;&lang;"]"#, "i/éé€θ\u{2329}"),
    ("p -> p [label=<i/&apos;&rarr;>]", "i/'→"),
    ("p -> p [label=\"i/a\u{3000}b\"]", "i/a\u{3000}b"),
];
const NODES: [(&str, &str); 8] = [
    (r#"p [label="\G.\N.\E.\T"]"#, "G.p..T"),
    (r"p [label=<<b>\G.\N</b>>]", "G.p"),
    (r#"p [shape=record, label="<in> idle"]"#, "idle"),
    (r#"p [shape=Mrecord, label="{<in> | <out> \N  waits}"]"#, "p waits"),
    (r#"p [shape=record, label="<in> \<a\|b\> &lt;c&gt;"]"#, "<a|b> <c>"),
    (r#"p [label="<in> idle"]"#, "<in> idle"),
    ("p -> a\u{3000}b [label=\"j/y\"]", "a\u{3000}b"),
    ("p -> a\u{a0}b [label=\"j/y\"]", "a\u{a0}b"),
];
const LOOP: &str = r#"p -> p [label="i/x"]"#;

fn graph(statements: &str) -> String {
    format!("digraph G {{ __start0 -> p; {statements} }}")
}

/// A name as a `.tfsm` file has it.
fn written(name: &str) -> String {
    let is_bare = name.chars().all(|c| c.is_ascii_alphabetic());
    if is_bare { name.into() } else { format!("\"{}\"", name.replace('\\', r"\\")) }
}

#[test]
fn labels_are_read_as_they_are_shown() {
    let edges = EDGES.map(|(statements, shown)| (statements.into(), format!("on i / {}", written(&shown[2..]))));
    let nodes =
        NODES.map(|(statements, shown)| (format!("{statements}; {LOOP}"), format!("state {} {{", written(shown))));
    for (statements, expected) in edges.into_iter().chain(nodes) {
        let spec = import(graph(&statements), "--complete-with none").exits(0).stdout;
        assert!(spec.contains(&expected), "{statements}\n{spec}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_them_so() {
    for (statements, shown) in EDGES.into_iter().chain(NODES) {
        let project = Project::new().file("m.dot", graph(statements));
        let drawing = Outcome::of(&mut project.program("dot", "-Tjson m.dot")).exits(0).json();
        let parts = ["objects", "edges"].into_iter().filter_map(|key| drawing[key].as_array()).flatten();
        let mut operations = parts.filter_map(|part| part["_ldraw_"].as_array()).flatten();
        assert!(operations.any(|operation| operation["text"] == shown), "{shown}\n{drawing}");
    }
}

#[test]
fn a_name_with_a_wide_space_at_its_end_gets_a_warning() {
    let outcome = import(graph("p -> p\u{3000} [label=\"i/x\"]"), "--complete-with none").exits(0);
    assert!(outcome.stdout.contains("state \"p\u{3000}\""), "{}", outcome.stdout);
    assert!(outcome.stderr.contains("U+3000 looks like a space"), "{}", outcome.stderr);
}

#[test]
fn charset_says_how_the_bytes_are_read() {
    let cases = [
        (&b""[..], "charset=latin1", &b"\xe9"[..], "é", false),
        (b"", r#"graph [charset="ISO-8859-1"]"#, "ê".as_bytes(), "Ãª", true),
        (b"\xef\xbb\xbf", "charset=latin1", "é".as_bytes(), "é", false),
        (b"", "charset=Big5", b"\xa4\xa4\xa4\xe5", "中文", false),
        // The second byte of this letter is a `\` in ASCII.
        (b"", r#"charset="big-5""#, b"\xa5\x5cn", "功n", false),
        (b"", "{ charset=latin1 }", "é".as_bytes(), "é", false),
        (b"", r#"charset="utf-8""#, b"\xe9", "é", true),
        (b"", "charset=unknown", "é".as_bytes(), "é", false),
    ];
    for (mark, attribute, bytes, output, warns) in cases {
        let dot = [mark, b"digraph { __start0 -> p; p -> p [label=\"i/", bytes, b"\"] ", attribute.as_bytes(), b" }"];
        let outcome = import(dot.concat(), "").exits(0);
        assert!(outcome.stdout.contains(&format!("on i / {output}\n")), "{attribute}\n{}", outcome.stdout);
        assert_eq!(outcome.stderr.contains("legacy-encoding"), warns, "{attribute}\n{}", outcome.stderr);
    }
}
