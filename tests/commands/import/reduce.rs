//! `--reduce`, and the warnings that point to it.

use fastrand::Rng;

use super::{graph, import};
use crate::project::Project;

#[test]
fn says_what_is_redundant_and_what_became_of_it() {
    let dot = graph("p q a/x; q r a/y; q w after 2s; r q a/y; r w after 2s; w q a/y; w p after 3s; u p a/z");
    let reduced = import(&dot, "--reduce").exits(0);
    insta::assert_snapshot!(import(&dot, "").exits(0).stderr + &reduced.stderr + &reduced.stdout);
}

#[test]
fn a_minimal_machine_stays_as_it_is() {
    let dot = graph("p q a/x; q p a/y; q p after 2s");
    import(&dot, "--reduce").exits(0).says("").prints(&import(&dot, "").says("").stdout);
}

#[test]
fn the_initial_state_keeps_its_name() {
    let dot = r#"digraph { u -> q -> p -> q [label="a/x"]; __start0 -> p }"#;
    assert!(import(dot, "--reduce").exits(0).stdout.contains("initial state p {\n        on a / x\n    }\n}"));
}

#[test]
fn only_a_state_that_is_dropped_may_lack_inputs() {
    let dot = graph("p p a/x; p p b/y; u p a/x");
    import(&dot, "").exits(2);
    import(&dot, "--reduce").exits(0);
    import(graph("p q a/x; p p b/y; q p a/x"), "--reduce").exits(2).prints("");
}

#[test]
fn a_model_is_sent_through_draw() {
    let project = Project::lamp("");
    assert!(project.run("import lamp.tfsm --reduce").exits(2).stderr.contains("`tfsmc draw`"));
}

#[test]
fn the_result_behaves_the_same_and_has_nothing_left_to_reduce() {
    for seed in 0..40 {
        let (rng, mut edges) = (&mut Rng::with_seed(seed), Vec::new());
        let states = ["p", "q", "r", "s", "t"];
        for state in states {
            let output = if rng.u8(..4) == 0 { "y" } else { "x" };
            edges.push(format!("{state} {} a/{output}", states[rng.usize(..5)]));
            if state == "p" || rng.bool() {
                edges.push(format!("{state} {} after {}", states[rng.usize(..5)], rng.u8(1..4)));
            }
        }
        let project = Project::new().file("m.dot", graph(&edges.join(";")));
        let whole = project.run("import m.dot").exits(0).stdout;
        let reduced = project.run("import m.dot --reduce").exits(0).stdout;

        // An exported suite has the spec's answer to each step.
        let test = |_| format!("test: {}\n", [(); 8].map(|()| format!("wait {}, a", rng.u8(1..8))).join(", "));
        let suite = format!("suite Walks for Chaos {{\n{}}}\n", (0..20).map(test).collect::<String>());
        let project = project.file("whole.tfsm", whole + &suite).file("reduced.tfsm", reduced + &suite);
        let [before, after] =
            ["whole", "reduced"].map(|it| project.run(&format!("export {it}.tfsm --format csv")).exits(0));
        assert_eq!(before.stdout, after.stdout, "{edges:?}");
        let left = project.run("draw reduced.tfsm --view spec -o again.dot").exits(0).stderr;
        assert!(!left.contains("unreachable-state") && !left.contains("equivalent-states"), "{edges:?}\n{left}");
        project.run("import again.dot --reduce").exits(0).says("");
    }
}
