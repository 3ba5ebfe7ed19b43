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

#[test]
fn with_timers_the_result_behaves_the_same() {
    let mut merges = 0;
    for seed in 0..120 {
        // The states are much alike, so that many merge and many just fail to.
        let rng = &mut Rng::with_seed(seed);
        let choices: [&[&str]; 4] = [
            &["", "entry start t", "entry start t for 3", "entry start u"],
            &["on a / x -> @", "on a / x -> @, start t", "on a / x -> @, stop t, start u"],
            &["", "when t -> @", "when t / y -> @", "when t / y -> @, start t; when u / x"],
            &["", "after 3 / z -> @", "after 4 / z -> @"],
        ];
        let (usual, mut spec) = (choices.map(|it| it[rng.usize(..it.len())]), String::new());
        for state in ["initial state p", "state q", "state r"] {
            let statement = |(choices, usual): (&&[&str], &str)| {
                let statement = if rng.u8(..8) == 0 { choices[rng.usize(..choices.len())] } else { usual };
                statement.replace('@', ["p", "q", "r"][rng.usize(..3)]) + "\n"
            };
            spec += &format!("{state} {{\n{}}}\n", choices.iter().zip(usual).map(statement).collect::<String>());
        }
        let whole = format!("spec S {{ inputs a; outputs x, y, z; timer t = 2; timer u = 5\n{spec}}}\n");
        let project = Project::new().file("m.tfsm", &whole);
        project.run("draw m.tfsm -o m.dot").exits(0);
        let reduced = project.run("import m.dot --reduce").exits(0);
        merges += usize::from(reduced.stderr.starts_with("merged"));

        let step = |rng: &mut Rng| if rng.u8(..4) == 0 { "a" } else { "wait 1" };
        let test = |_| format!("test: {}, a\n", [(); 30].map(|()| step(rng)).join(", "));
        let suite = format!("faults F for S {{}}\nsuite Walks for F {{\n{}}}\n", (0..10).map(test).collect::<String>());
        let project = project.file("whole.tfsm", whole + &suite).file("reduced.tfsm", reduced.stdout + &suite);
        let [before, after] =
            ["whole", "reduced"].map(|it| project.run(&format!("export {it}.tfsm --format csv")).exits(0));
        assert_eq!(before.stdout, after.stdout, "{spec}");
    }
    assert!(merges > 20, "{merges}");
}

#[test]
fn a_timeout_may_give_an_output() {
    let text = import(graph("p q a/x; q p a/x; p q after 2s / y; q p after 2s/y"), "--reduce").exits(0).stdout;
    assert!(text.contains("initial state p {\n        on a / x\n        after 2s / y\n    }\n}"), "{text}");
}

#[test]
fn states_that_go_on_alike_stay_apart_if_one_state_could_not_time_it() {
    for (p, q, merges) in [
        ("entry start t; when t -> q", "entry start t; when t -> p", true),
        // Each change of state restarts `after`, so it never fires.
        ("entry start t; when t -> q; after 3 / x -> r", "entry start t; when t -> p; after 3 / x -> r", false),
        ("entry start t; when t / x -> r", "entry start t for 3; when t / x -> r", false),
        ("after 3 / x -> r", "after 3 / x -> r", true),
        ("after 3 / x -> r", "after 4 / x -> r", false),
    ] {
        let spec = format!(
            "spec S {{ inputs a; outputs x, y; timer t = 2
            initial state p {{ on a / x -> r; {p} }}; state q {{ on a / x -> r; {q} }}; state r {{ on a / y -> q }} }}"
        );
        let project = Project::new().file("m.tfsm", spec);
        project.run("draw m.tfsm -o m.dot").exits(0);
        assert_eq!(project.run("import m.dot --reduce").exits(0).stderr.contains("merged `q` into `p`"), merges, "{q}");
    }
}
