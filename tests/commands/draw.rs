//! `draw`, and the way back through `import`.

use std::fs;

use fastrand::Rng;

use crate::project::{GOOD, Outcome, Project, WEAK, repository};

const WIDE: &str = "faults Wide for Lamp { extra X; chaos timeouts 1s..9s }\n";

#[test]
fn each_view_in_each_notation() {
    let project = Project::lamp(&format!("{WEAK}{WIDE}"));
    let views = ["", "--faults Early", "--faults Wide", "--suite Weak", "--view distinguishing --faults Early"];
    for format in ["dot", "mermaid"] {
        let draw = |view| {
            format!("$ {view}\n{}", project.run(&format!("draw lamp.tfsm {view} --format {format}")).exits(0).stdout)
        };
        insta::assert_snapshot!(format, views.map(draw).join("\n"));
    }
}

#[test]
fn the_distinguishing_automaton_is_cut_off_and_says_so() {
    let text = Project::lamp(WIDE).run("draw lamp.tfsm --view distinguishing --faults Wide --limit 3").exits(0).stdout;
    assert!(text.contains("Only the first 3 states") && text.contains("more states"));
    assert_eq!(text.lines().filter(|line| line.contains("[label=") && !line.contains("->")).count(), 3 + 2);
}

#[test]
fn says_what_it_needs() {
    let project = Project::lamp(GOOD);
    for (flags, message) in [
        ("--suite Good", "so it has no survivor"),
        ("--view mutation", "pick one with `--faults`: `Early` or `Stuck`"),
        ("--spec Lamb", "did you mean `Lamp`?"),
        ("-o lamp.jpeg", "`.jpeg` names no format"),
        ("--format dot -o lamp.tfsm", "it is the model"),
        ("-o lamp.svg", "SVG needs Graphviz"),
    ] {
        let said =
            Outcome::of(project.command(&format!("draw lamp.tfsm {flags}")).env("PATH", "")).exits(2).prints("").stderr;
        assert!(said.contains(message), "{said}");
    }
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 1);
}

#[test]
fn no_name_is_a_phrase_of_mermaids() {
    for (name, written) in [
        (r#""direction TB""#, "#34;direction#32;TB#34;"),
        (r#""redirection  LR""#, "#34;redirection#32; LR#34;"),
        ("\"direction\u{3000}RL\"", "#34;direction#12288;RL#34;"),
        (r#""www.a.b""#, "www#46;a.b"),
        (r#""ﬂ°amp¶ß""#, "#34;ﬂ\u{2060}°amp¶\u{2060}ß#34;"),
    ] {
        let spec = "spec S { inputs N; outputs N; initial state N { else / N } }".replace('N', name);
        let drawn = Project::new().file("m.tfsm", spec).run("draw m.tfsm --format mermaid").exits(0).stdout;
        let expected = "    n0(\"@\")\n    n0 -->|\"@ / @\"| n0\n".replace('@', written);
        assert!(drawn.contains(&expected), "{drawn}");
    }
}

/// Pieces of names that mean something to DOT, to a label, to Mermaid or to us.
const PIECES: [&str; 31] = [
    "a",
    "b",
    "0",
    "1",
    " ",
    "/",
    ",",
    "|",
    "(",
    ")",
    "[",
    "{",
    "\\\"",
    "\\\\",
    "\\\\N",
    "\\n",
    "&amp;",
    "<b>",
    "é",
    "-",
    "#35;",
    "after 3s",
    "to[x]",
    "x:=3s",
    ":0.5",
    "__start",
    "node",
    "any input",
    "*",
    "\\u{1b}",
    "\\u{a0}",
];

/// A spec with hostile names, and the tests that try every transition at every timeout of every state that they reach.
fn hostile(rng: &mut Rng) -> (String, String) {
    let mut names = |count: usize| {
        let mut names = Vec::new();
        while names.len() < count {
            let name =
                format!("\"{}\"", (0..rng.usize(..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect::<String>());
            names.extend((!names.contains(&name)).then_some(name));
        }
        names
    };
    let (name, states, inputs, outputs) = (names(1).remove(0), names(3), names(3), names(3));
    let (unit, initial) = (["", "ms"][rng.usize(..2)], rng.usize(..3));
    let mut spec = format!("spec {name} {{ inputs {}; outputs {}\n", inputs.join(", "), outputs.join(", "));
    for (index, state) in states.iter().enumerate() {
        spec += &format!("{}state {state} {{\n", if index == initial { "initial " } else { "" });
        for input in &inputs {
            spec += &format!("on {input} / {} -> {}\n", outputs[rng.usize(..3)], states[rng.usize(..3)]);
        }
        if rng.bool() {
            spec += &format!("after {}.5{unit} -> {}\n", rng.u8(..3), states[rng.usize(..3)]);
        }
        spec += "}\n";
    }
    (spec + "}\n", format!("faults Chaos for {name} {{ chaos; timeout to never }}\n"))
}

#[test]
fn a_spec_comes_back_from_its_dot() {
    for seed in 0..60 {
        let (spec, faults) = hostile(&mut Rng::with_seed(seed));
        let project = Project::new().file("m.tfsm", format!("{spec}{faults}"));
        project.run("draw m.tfsm -o m.dot").exits(0);
        project.run("import m.dot -o back.tfsm").exits(0).says("");
        project.run("draw back.tfsm").exits(0).prints(&project.read("m.dot"));
        // The suite holds the spec's names and outputs, and `draw` has no hand in it.
        let suite = project.run("generate m.tfsm").exits(0).stdout;
        let back = project.read("back.tfsm");
        let project =
            project.file("back.tfsm", format!("{}{faults}{suite}", back.split("\n// A start").next().unwrap()));
        project.run("check back.tfsm").exits(0);
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_names_as_they_are_and_writes_what_we_read() {
    for seed in 0..15 {
        let project = Project::new().file("m.tfsm", hostile(&mut Rng::with_seed(seed)).0);
        let ours = project.run("draw m.tfsm").exits(0).stdout;
        let project = project.file("ours.dot", &ours);
        Outcome::of(&mut project.program("dot", "-Tdot ours.dot -o theirs.dot")).exits(0).says("");
        project.run("import theirs.dot -o back.tfsm").exits(0).says("");
        let sorted =
            |text: &str| text.lines().filter(|line| line.contains("tfsm_")).map(String::from).collect::<Vec<_>>();
        assert_eq!(sorted(&project.run("draw back.tfsm").stdout), sorted(&ours));
    }
    let name = r#""<b>&amp;\\N""#;
    let project =
        Project::new().file("m.tfsm", format!("spec S {{ inputs a; outputs x; initial state {name} {{ else / x }} }}"));
    assert!(project.run("draw m.tfsm --format svg").exits(0).stdout.contains(r">&quot;&lt;b&gt;&amp;amp;\\N&quot;<"));
}

#[test]
#[ignore = "needs Graphviz"]
fn images_are_made_and_the_readmes_is_current() {
    let project = Project::examples();
    for view in ["spec", "mutation", "survivor", "distinguishing"] {
        project.run(&format!("draw examples/paper.tfsm --view {view} --suite Initial -o out.png")).exits(0).says("");
        assert!(fs::read(project.path("out.png")).unwrap().starts_with(b"\x89PNG"));
    }
    // Releases of Graphviz differ in where they put things.
    let texts = |svg: &str| {
        let mut texts: Vec<_> =
            svg.split("</text>").filter_map(|piece| Some(piece.rsplit_once('>')?.1.trim().to_owned())).collect();
        texts.sort();
        texts
    };
    let fresh = project.run("draw examples/lockout.tfsm --view survivor --format svg").exits(0).stdout;
    assert_eq!(texts(&fs::read_to_string(repository("docs/survivor.svg")).unwrap()), texts(&fresh));
}
