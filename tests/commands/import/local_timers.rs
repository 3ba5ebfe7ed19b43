//! LearnLib's Mealy machines with local timers.

use super::{import, spec};

/// A graph that starts in `p`.
fn graph(body: &str) -> String {
    format!("digraph {{\n__start0 -> p\n{body}\n}}\n")
}

/// The `timer` statements that a graph gives.
fn declared(body: &str, flags: &str) -> Vec<String> {
    let text = import(graph(body), flags).exits(0).stdout;
    text.lines()
        .filter_map(|line| Some(line.strip_prefix("    timer ").filter(|it| it.contains('='))?.into()))
        .collect()
}

/// States in a ring, each with one timer that leads to the next.
fn ring(states: usize, timer: impl Fn(usize) -> (String, usize)) -> String {
    let name = |state| if state % states == 0 { "p".into() } else { format!("s{state}") };
    let state = |state| {
        let (from, to, (timer, time)) = (name(state), name(state + 1), timer(state));
        format!("{from} [timers=\"{timer}={time}\"]; {from} -> {to} [label=\"to[{timer}] / x{state}\"]\n")
    };
    (0..states).map(state).collect()
}

const KETTLE: &str = r#"
q [timers="cutoff=90,probe=30"]
r [timers="probe=20,beep=50"]
p -> q [label="on / heat" resets="whatever"]
q -> q [label="to[probe] / read"]
q -> r [label="to[cutoff] / off,ring|blink"]
q -> q [label="fill / void" resets="probe,cutoff"]
r -> r [label="to[probe] / void" resets="probe"]
r -> r [label="to[beep] / beep" resets="probe,beep"]
r -> r [label="fill / drip"]
r -> p [label="lift / void"]"#;

#[test]
fn each_kind_of_edge() {
    insta::assert_snapshot!(import(graph(KETTLE), "").exits(0).says("").stdout);
}

#[test]
fn spacing_and_quoting_do_not_matter() {
    let expected = spec(import(graph(KETTLE), ""));
    for (plain, odd) in [
        ("\"cutoff=90,probe=30\"", "\" cutoff = 90 ,\n probe=30.0, \""),
        ("\"cutoff=90,probe=30\"", "\"cutoff=90,\" + \"probe=030\""),
        ("\"cutoff=90,probe=30\"", "<cutoff=90,probe=30>"),
        ("\nq [", "\nnode [timers=\"\"]; edge [resets=\"\"]; q ["),
        ("resets=\"probe\"", "resets=probe"),
        ("resets=\"probe,beep\"", "resets=\" beep , probe,beep\""),
        ("to[probe] / read", "to[probe]/read"),
        ("to[probe] / read", " to [ probe ]  /  read "),
        ("\"to[probe] / read\"", "<to[probe]<br/>read>"),
        ("to[probe] / read", "to[probe] / read {probe↦30}"),
        ("void\" resets=\"probe,cutoff\"", "void {probe↦30,cutoff↦90}\""),
        ("r -> p", "r -> r [label=\"to[probe] / void\"]; r -> p"),
    ] {
        assert!(KETTLE.contains(plain));
        assert_eq!(spec(import(graph(&KETTLE.replace(plain, odd)), "")), expected, "{odd}");
    }
}

#[test]
fn an_input_and_an_output_are_one_name_each() {
    let text = spec(import(graph(r#"p [timers=""]; p -> p [label="a,b/x, a/y"]; p -> q [label="a/n:=3s"]"#), ""));
    assert!(text.contains(r#"on "a,b" / "x, a/y""#) && text.contains(r#"on a / "n:=3s" -> q"#), "{text}");
}

#[test]
fn another_output_may_fill_the_gaps() {
    let text = spec(import(graph(KETTLE), "--complete-with ignored"));
    assert!(text.contains("else / ignored\n") && text.contains("on lift / void -> p\n"), "{text}");
}

#[test]
fn timers_of_one_time_share_and_others_only_when_they_are_many() {
    assert_eq!(declared(&ring(2, |state| (format!("t{state}"), 5)), ""), ["t0_or_t1 = 5"]);
    assert_eq!(declared(&ring(3, |state| ("a".into(), 5 + state % 2)), ""), ["a_5 = 5", "a_6 = 6"]);
    assert_eq!(declared(&ring(9, |state| ("a".into(), 1 << state)), ""), ["a = 1"]);
    assert_eq!(declared(&ring(40, |state| (format!("t{state}"), 1 + state)), ""), ["t0_or_others = 1"]);
}

#[test]
fn a_timer_goes_with_the_last_state_that_has_it() {
    let body = r#"u [timers="a=1"]; p [timers="b=2"]; u -> p [label="to[a] / x"]; p -> p [label="to[b] / y"]"#;
    assert_eq!(declared(body, ""), ["b = 2", "a = 1"]);
    assert_eq!(declared(body, "--reduce"), ["b = 2"]);
}

#[test]
fn a_transition_between_merged_states_still_starts_their_timers() {
    let body = r#"p [timers="a=2"]; q [timers="a=2"]; p -> q -> p [label="i / x"]; p -> q -> p [label="to[a] / y"]"#;
    let text = import(graph(body), "--reduce").exits(0).stdout;
    let state = "p {\n        entry start a\n        on i / x, start a\n        when a / y, start a\n    }\n}";
    assert!(text.contains(state), "{text}");
}

#[test]
fn messages() {
    let many: Vec<_> = (0..31).map(|timer| format!("t{timer}=1")).collect();
    let edges: String = (0..31).map(|timer| format!("p -> p [label=\"to[t{timer}] / x\"]\n")).collect();
    let many = format!("p [timers=\n\"{}\"]\n{edges}", many.join(",\n"));
    assert!(import(graph(&many), "").exits(2).stderr.contains("a spec may have 30 timers at most"));

    let said = [
        ("a=2,b=3", "p -> p [label=\"to[a] / x\"]", 0),
        ("", "p -> p [label=\"i, j / x\"]", 0),
        ("a=2", "p -> q [label=\"to[a] / x\"]\nq -> p [label=\"to[a] / x\"]", 2),
        ("a=2,b=3", "p -> p [label=\"to[a] / x\"\nresets=b]", 2),
        ("a=2,b=3", "p -> p [label=\"to[a] / x\" resets=\"a,b,c\"]", 2),
        ("a=2,b=3", "p -> p [label=\"i / x\" resets=a]", 2),
        ("", "p -> p [label=\"i / x\" resets=a]", 2),
        ("a=2", "p -> p [label=\"to[a] / x\"]\np -> q [label=\"to[a] / x\"]", 2),
        ("a=2", "p -> p [label=\"to[a] / x\"]\np -> p [label=\"i / x\"]\np -> p [label=\"i / x\" resets=a]", 2),
        ("a=2,b=2", "p -> q [label=\"to[a] / x\"]\np -> r [label=\"to[b] / y\"]", 2),
        ("a=2", "p -> p [label=\"i | to[a] / x\"]", 2),
        ("a=2", "p -> p [label=\"to[a] /\"]", 2),
        ("a=0", "p -> p [label=\"to[a] / x\"]", 2),
        ("a=soon", "p -> p [label=\"to[a] / x\"]", 2),
        ("a=2 b=3", "p -> p [label=\"to[a] / x\"]", 2),
        ("a", "p -> p [label=\"to[a] / x\"]", 2),
        ("a=2,a=3", "p -> p [label=\"to[a] / x\"]", 2),
        ("a=2,b=3s", "p -> p [label=\"to[a] / x\"]", 2),
    ]
    .map(|(timers, edges, code)| import(graph(&format!("p [timers=\"{timers}\"]\n{edges}")), "").exits(code).stderr);
    insta::assert_snapshot!(said.concat());
}
