//! Machines with timers or probabilities, and Mealy machines whose names only look like theirs.

use super::{graph, import};

fn said(edges: &str, code: i32) -> String {
    import(graph(edges), "--complete-with none").exits(code).stderr
}

#[test]
fn each_kind_is_refused_by_name() {
    for (edges, kind) in [
        ("p q a / on x:=30s; q p to[x] / off", "one timer (MM1T)"),
        ("p q a / on x := 30; q p a / off Stop[x]", "one timer (MM1T)"),
        ("p q a / on T:=1.5min; q p timeout / off", "one timer (MM1T)"),
        (r"p q a / on\nx:=30; q p b | TO[x] / off", "one timer (MM1T)"),
        ("p q a / on, start(x); q p to[x]", "one timer (MM1T)"),
        ("p q a/o, (x1, 2); q q to[x1]/o, (x2, 3); q p to[x2]/o, ⊥", "several timers (MMT)"),
        ("p p a:0.5; p q a:0.5; q p a:1.0", "Markov decision process"),
        ("p q a:1.0; q p a:1.0", "Markov decision process"),
        ("p p a:[0.2, 0.4]; p q a:[0.5, 0.9]", "Markov decision process"),
        ("p p a (30%); p q a (70%); q p a", "Markov decision process"),
        ("p p 0.25; p q 0.75; q p 1", "Markov chain"),
        ("p p a/x:0.3; p q a/y:0.7; q q a/x", "stochastic Mealy machine"),
        ("p p a/x:0.33; p p a/y:0.33; p p a/z:0.33", "stochastic Mealy machine"),
        (r"p p a / x [1e-05]\na / y [0.99999]", "stochastic Mealy machine"),
        ("p p a/x:1/3; p q a/x:2/3", "stochastic Mealy machine"),
        ("p p a:0.3/x; p q a:0.7/x", "stochastic Mealy machine"),
        ("p p 0; p q 1; q p 0; q q 1", "a DFA or a Moore machine"),
    ] {
        let said = said(edges, 2);
        assert!(said.starts_with("error[not-mealy]") && said.lines().next().unwrap().contains(kind), "{edges}\n{said}");
    }
}

#[test]
fn a_weak_sign_gets_a_warning() {
    for edges in ["p p to[x] / y", "p p timeout / resend, 3", "p p timeout / y n:=3", "p p a/x:1.0; p p b/y:1.0"] {
        assert!(said(edges, 0).starts_with("warning[doubtful-label]"), "{edges}");
    }
}

#[test]
fn other_names_are_names() {
    for edges in [
        "p p timeout / TIMEOUT; p p a / Stop[motor]",
        "p p a / n:=0; p p b / n:=1; p p goto[x] / to[x]",
        "p p get / HTTP:1.0; p p put / ok",
        "p p set:0.3 / x; p p set:0.7 / y; p p off / z",
        "p p 0/1; p p 1/0; p p pin:1/2",
        r#"p p a / x" timers=""#,
    ] {
        assert_eq!(said(edges, 0), "", "{edges}");
    }
}

#[test]
fn messages() {
    let others = ["p q a / on x:=30s; q p to[x] / off", "p p a/x:0.3; p q a/y:0.7"].map(|edges| said(edges, 2));
    let doubts = ["p p to[x] / y", "p p a/x:1.0"].map(|edges| said(edges, 0));
    insta::assert_snapshot!(others.concat() + &doubts.concat());
}
