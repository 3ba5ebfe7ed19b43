//! A spec, drawn as DOT, imports back to the same spec.

use fastrand::Rng;

use crate::project::{Outcome, Project};

/// Pieces of names that mean something to DOT, to a label, to Mermaid or to us.
const PIECES: [&str; 39] = [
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
    "when",
    "entry",
    "start",
    "stop",
    " for 2s",
    "=",
    ", stop a",
    "void",
    "\\u{1b}",
    "\\u{a0}",
];

/// A spec with hostile names, and its name. With a count of timers, even of none, its expiries may give outputs
/// and have tolerances.
fn hostile(rng: &mut Rng, timers: Option<usize>) -> (String, String) {
    let (speaks, timers) = (timers.is_some(), timers.unwrap_or(0));
    let mut names = |count: usize| {
        let mut names = Vec::new();
        while names.len() < count {
            let name =
                format!("\"{}\"", (0..rng.usize(..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect::<String>());
            names.extend((!names.contains(&name)).then_some(name));
        }
        names
    };
    let (name, states, inputs, outputs, timers) = (names(1).remove(0), names(3), names(3), names(3), names(timers));
    let (unit, initial) = (["", "ms"][rng.usize(..2)], rng.usize(..3));
    let mut spec = format!("spec {name} {{ inputs {}\noutputs {}\n", inputs.join(", "), outputs.join(", "));
    let tolerances = [" tolerance 2.5%".into(), format!(" tolerance 3{unit}"), format!(" tolerance -9%, +1{unit}")];
    let tolerance = |rng: &mut Rng| tolerances.get(rng.usize(..9)).filter(|_| speaks).map_or("", String::as_str);
    for timer in &timers {
        spec += &format!("timer {timer} = {}{unit}{}\n", rng.u8(1..9), tolerance(rng));
    }
    spec += &format!("{}\n", tolerance(rng));
    // One timer in four is never used.
    let used: Vec<_> = timers.iter().filter(|_| rng.u8(..4) > 0).collect();
    let actions = |rng: &mut Rng| -> String {
        let action = |timer| match rng.u8(..6) {
            0 => format!(", stop {timer}"),
            1 => format!(", start {timer}"),
            2 => format!(", start {timer} for {}.5{unit}", rng.u8(1..9)),
            _ => String::new(),
        };
        used.iter().map(action).collect()
    };
    for (index, state) in states.iter().enumerate() {
        let tail = |rng: &mut Rng, output: Option<&String>, may_stay: bool| {
            let (target, output) = (&states[rng.usize(..3)], output.map(|it| format!(" / {it}")).unwrap_or_default());
            let rest = actions(rng);
            let is_implied = target == state && (may_stay || !output.is_empty() || !rest.is_empty());
            if is_implied { output + &rest } else { format!("{output} -> {target}{rest}") }
        };
        let unasked = |rng: &mut Rng| outputs.get(rng.usize(..5)).filter(|it| *it != "\"\"" && speaks);
        spec += &format!("{}state {state} {{\n", if index == initial { "initial " } else { "" });
        spec += &actions(rng).strip_prefix(',').map(|actions| format!("entry{actions}\n")).unwrap_or_default();
        let first = rng.usize(..3);
        for (place, input) in inputs.iter().enumerate() {
            let output = if speaks { (first + place) % 3 } else { rng.usize(..3) };
            spec += &format!("on {input}{}\n", tail(rng, Some(&outputs[output]), true));
        }
        for timer in &used {
            if let (true, output) = (rng.bool(), unasked(rng)) {
                spec += &format!("when {timer}{}\n", tail(rng, output, true));
            }
        }
        if let (true, output) = (rng.bool(), unasked(rng)) {
            spec += &format!("after {}.5{unit}{}{}\n", rng.u8(1..4), tail(rng, output, false), tolerance(rng));
        }
        spec += "}\n";
    }
    (spec + "}\n", name)
}

/// The spec that the drawing of `m.tfsm` imports to. It is drawn the same.
fn there_and_back(project: &Project) -> String {
    project.run("draw m.tfsm -o m.dot").exits(0);
    project.run("import m.dot -o back.tfsm").exits(0).says("");
    project.run("draw back.tfsm").exits(0).prints(&project.read("m.dot"));
    project.read("back.tfsm").split("\n// A start").next().unwrap().into()
}

#[test]
fn a_spec_comes_back_from_its_dot() {
    for seed in 0..60 {
        let (spec, name) = hostile(&mut Rng::with_seed(seed), None);
        let faults = format!("faults Chaos for {name} {{ chaos; timeout to never }}\n");
        let project = Project::new().file("m.tfsm", format!("{spec}{faults}"));
        let back = there_and_back(&project);
        // The suite holds the spec's names and outputs, and `draw` has no hand in it.
        let suite = project.run("generate m.tfsm").exits(0).stdout;
        project.file("back.tfsm", format!("{back}{faults}{suite}")).run("check back.tfsm").exits(0);
    }
}

#[test]
fn a_spec_with_timers_comes_back_from_its_dot() {
    for seed in 0..120 {
        let (spec, _) = hostile(&mut Rng::with_seed(seed), Some(seed as usize % 5));
        let project = Project::new().file("m.tfsm", &spec);
        let back = there_and_back(&project);
        // No two inputs share a statement, so the spec is written as `import` writes it, but for blanks and quotes.
        let bare = |text: &str| text.replace(['"', ' ', '\n'], "").replace(r"\u{a0}", "\u{a0}");
        assert_eq!(bare(&back), bare(&spec), "\n{spec}\n{back}");
    }
}

#[test]
fn times_that_have_no_tenth_come_back() {
    for time in ["0.000000000000001", "999999999999999"] {
        let spec = format!("spec Likely {{ timer t = {time}; initial state P {{ entry start t; when t }} }}");
        assert!(there_and_back(&Project::new().file("m.tfsm", spec)).contains(&format!("timer t = {time}\n")));
    }
}

#[test]
fn an_empty_list_may_be_left_out() {
    let spec = "spec S { outputs x; timer t = 2; initial state P { entry start t; when t / x } }";
    let project = Project::new().file("m.tfsm", spec);
    let (back, drawn) = (there_and_back(&project), project.read("m.dot"));
    let project = project.file("less.dot", drawn.replace("tfsm_inputs = \"\"", ""));
    assert!(project.read("less.dot") != drawn && project.run("import less.dot").exits(0).stdout.starts_with(&back));
}

#[test]
fn a_slip_in_an_edited_drawing_gets_a_message() {
    let spec = "spec S { inputs a; outputs x; timer t = 2s tolerance 5%
        initial state P { entry start t; on a / x, stop t; when t / x, start t for 3s } }";
    let drawn = Project::new().file("m.tfsm", spec).run("draw m.tfsm").exits(0).stdout;
    for (right, wrong, message) in [
        ("stop t", "stop u", "there is no timer `u`"),
        ("when t", "when u", "there is no timer `u`"),
        ("entry start t", "entry begin t", "`begin t` is not an action"),
        ("stop t", "stop t, start t", "`t` has two actions at once"),
        ("for 3s", "for 3", "one time has a unit, and another has none"),
        ("for 3s", "for 0s", "`0s` is not a time above zero"),
        ("\"t = 2s", "\"t = 2s, t = 3s", "the timer `t` is listed twice"),
        ("when t", r"when t\nwhen t", "`P` has two expiries of `t`"),
        ("t = 5%", "u = 5%", "is for no timer or state of this graph"),
        ("t = 5%", "t 5%", "lacks its `=`"),
        ("t = 5%", "t = some", "is not a tolerance"),
        ("t = 5%", "t = +5%", "this tolerance has only one side"),
        ("t = 5%", "t = 5", "one time has a unit, and another has none"),
        ("t = 5%", "t = 5%; timer t = 1%", "is a second tolerance"),
        ("a / x", "a", "this edge is not a transition"),
    ] {
        let said = Project::new().file("m.dot", drawn.replace(right, wrong)).run("import m.dot").exits(2).stderr;
        assert!(said.contains(message), "{said}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_names_as_they_are_and_writes_what_we_read() {
    for seed in 0..15 {
        let project = Project::new().file("m.tfsm", hostile(&mut Rng::with_seed(seed), Some(seed as usize % 3)).0);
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
