//! `draw`: each view in each notation.

use std::fs;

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

const TIMED: &str = "\
spec Link {
    inputs open, ping
    outputs ok, no, alive
    timer hold = 90s
    timer beat = 25s
    initial state Down { on open / ok -> Up, start beat for 5s; else / no; after 10s / no }
    state Up {
        entry start hold
        on ping / ok, start hold, stop beat
        else / no
        when beat / alive, start beat
        when hold -> Down
    }
}
faults Slips for Link { timer * shift +1s, +2s; timer * missed; timer * restarted; timer * stopped; timer * lingers }
faults Answers for Link { output in Down; output when *; transfer when *; extra X like Up }
faults Wild for Link { chaos when hold }
faults Entry for Link { timer hold missed }
faults Late for Link { timer beat in Up when beat shift +1s }
suite Pings for Entry { test: open, ping, wait 2min, ping }
suite Short for Late { test: open, wait 5s }
";

#[test]
fn each_view_shows_the_timers() {
    let project = Project::new().file("m.tfsm", TIMED);
    let views = ["", "--faults Slips", "--faults Answers", "--faults Wild", "--suite Pings", "--suite Short"];
    for format in ["dot", "mermaid"] {
        let draw = |view| {
            let text = project.run(&format!("draw m.tfsm {view} --format {format}")).exits(0).stdout;
            // Which test catches a survivor is the engine's choice.
            let Some((before, test)) = text.split_once("catches it") else { return text };
            let (test, after) = test.split_once('"').unwrap();
            assert!(test.contains("wait") && test.contains("alive"), "{test}");
            format!("{before}catches it …\"{after}")
        };
        insta::assert_snapshot!(format!("timers_{format}"), views.map(|it| format!("$ {it}\n{}", draw(it))).join("\n"));
    }
}

#[test]
fn the_distinguishing_automaton_has_one_clock() {
    let speaks = "faults Loud for Lamp { state On { after 3s / dark -> Off } }";
    let project = Project::lamp(speaks).file("m.tfsm", TIMED);
    for (model, reason) in [("m.tfsm --faults Late", "named timer"), ("lamp.tfsm --faults Loud", "outputs on expiries")]
    {
        let said = project.run(&format!("draw {model} --view distinguishing")).exits(2).prints("").stderr;
        assert!(said.contains("error[unsupported]") && said.contains(reason), "{said}");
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

#[test]
#[ignore = "needs Graphviz"]
fn images_are_made_and_the_readmes_is_current() {
    let project = Project::examples();
    for view in ["spec", "mutation", "survivor", "distinguishing"] {
        project.run(&format!("draw examples/paper.tfsm --view {view} --suite Initial -o out.png")).exits(0).says("");
        assert!(fs::read(project.path("out.png")).unwrap().starts_with(b"\x89PNG"));
    }
    let project = project.file("m.tfsm", TIMED);
    for view in ["", "--faults Slips", "--suite Pings"] {
        assert!(project.run(&format!("draw m.tfsm {view} --format svg")).exits(0).stdout.contains("entry start hold<"));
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
