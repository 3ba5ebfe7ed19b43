//! Whether a `|` or a `,` parts two inputs, or is in the name of one.

use super::{graph, import};

const SURE: bool = false;
const WARNS: bool = true;

/// Each case is a graph, the inputs that it has, and whether that stays doubtful.
fn check(cases: &[(&str, &str, bool)]) {
    for (edges, inputs, warns) in cases {
        let outcome = import(graph(edges), "--complete-with none").exits(0);
        assert!(outcome.stdout.contains(&format!("    inputs {inputs}\n")), "{edges}\n{}", outcome.stdout);
        assert_eq!(outcome.stderr.contains("doubtful-label"), *warns, "{edges}\n{}", outcome.stderr);
    }
}

#[test]
fn a_part_that_a_state_would_have_twice_makes_a_name() {
    check(&[
        ("p q on/x; q q set|0/x; q q set|1/y", r#"on, "set|0", "set|1""#, SURE),
        ("p q on/x; q q set,0/x; q q set,1/x; q p get,2/y", r#"on, "set,0", "set,1", "get,2""#, SURE),
        ("p q 0,0/x; q p 0,1/y", r#""0,0", "0,1""#, SURE),
        ("p q S,A/x; p p S/y; q q S,A/y; q p S/y", r#""S,A", S"#, SURE),
        ("p q S,A/x; p p S/y; q p S/y; q p A/x", r#""S,A", S, A"#, WARNS),
        ("p q set, 0/x; p p set, 1/y; q p set, 0/y; q q set, 1/y", r#""set, 0", "set, 1""#, WARNS),
    ]);
}

#[test]
fn parts_that_complete_the_machine_make_a_list() {
    check(&[
        ("p q a|b/x; q p a/x; q q b/y", "a, b", SURE),
        ("p q a|b/x; q p a,b/y", "a, b", SURE),
        ("p q a,b/x; p p c,d/x; q p a/x; q q b/y", "a, b, c, d", WARNS),
        ("p q 0,0|0,1/x; q p 0,0/x; q q 0,1/y", r#""0,0", "0,1""#, SURE),
    ]);
}

#[test]
fn the_writers_habit_decides_the_rest() {
    check(&[
        ("p q a | P,A/x; q p a/y", r#"a, "P,A""#, WARNS),
        ("p q P,A/x; p p a/y; p p b/y", r#""P,A", a, b"#, WARNS),
        ("p q a|b/x; q r a/y; q q b/x; r p a/z", "a, b", WARNS),
        ("p p P|A/x; p q F/y; q q F/z", r#""P|A", F"#, WARNS),
        ("p p P|A/x; p q F/y; q q F/z; q q P|A/x", r#""P|A", F"#, WARNS),
        ("p p a,b/x; p q c/y; q q c/z", "a, b, c", WARNS),
        ("p p a, b/x; p q c/y; q q c/z", "a, b, c", SURE),
        ("p p a, b/x; p q c/y; p q d/y; q q a, b/z", "a, b, c, d", WARNS),
        ("p p a||b/x; p p f(a|b)/y", r#""a||b", "f(a|b)""#, SURE),
    ]);
}

#[test]
fn a_plain_list_that_clashes_once_is_nondeterministic() {
    for edges in ["p p a | b/x; p p a/y", "p p a, b/x; p p b, c/y", "p q a | b/x; p p a/y; q q a | b/y"] {
        let said = import(graph(edges), "--complete-with none").exits(2).stderr;
        assert!(said.contains("error[nondeterministic]"), "{said}");
    }
}

#[test]
fn doubts_of_one_kind_share_a_warning() {
    insta::assert_snapshot!(import(graph("p p S|A/x; p p S/y; p p S|F/z"), "").exits(0).stderr);
}
