//! Which tolerance holds for which clock, and every message about one.

use super::timer_messages::{edited, with_fixes};
use super::{SPEC, TIMED, report, suite, timed_faults, valid};
use crate::machine::{Step, Time};

#[test]
fn a_clock_has_its_own_tolerance_or_else_the_specs() {
    let text = timed_faults("extra X like Busy").replace("u = 3", "u = 3 tolerance -0, +6; tolerance 5%");
    for (after, idle) in [("", ("tolerance 5%", 95, 105)), (" tolerance -25%,\n+2", ("tolerance -25%,\n+2", 75, 102))] {
        let program = valid(&text.replace("7 / x -> Idle", &format!("7 / x -> Idle{after}")));
        let spec = &program.specs[0];
        for (clock, (written, least, most)) in
            [("tolerance 5%", 95, 105), ("tolerance -0, +6", 100, 106), idle].into_iter().enumerate()
        {
            assert_eq!(spec.tolerances.of(1, clock).span(Time::whole(100)), (Time::whole(least), Time::whole(most)));
            assert_eq!(program.sources.text(spec.tolerance_span(1, clock).unwrap()), written);
        }
        assert_eq!([spec.tolerance_span(0, 2), spec.tolerance_span(2, 2)], [None, None]);
        assert_eq!(program.faults[0].machine.tolerances, spec.tolerances);
    }
}

#[test]
fn without_a_tolerance_above_zero_clocks_are_exact() {
    for statement in ["", "tolerance 0", "tolerance 0%", "tolerance -0s, +0s", "tolerance 0, 0"] {
        assert!(valid(&TIMED.replace("u = 3", &format!("u = 3; {statement}"))).specs[0].tolerances.are_exact());
    }
}

#[test]
fn a_tolerance_makes_waits_heard_but_not_for_the_engine() {
    let text = suite("test: a, wait 1, wait 2, b, wait 3");
    for (old, new) in [("inputs", "tolerance 0; inputs"), ("4 -> Idle", "4 -> Idle tolerance 1")] {
        let program = valid(&text.replace(old, new));
        let (faults, suite) = (&program.faults[0], &program.suites[0]);
        assert_eq!(
            (report(&program), faults.hears, suite.tests[0].steps_for(faults.hears).len()),
            (String::new(), true, 4)
        );
        assert_eq!(suite.steps(faults), [[Step::now(0), Step::new(Time::whole(3), 1)]]);
    }
}

#[test]
fn the_word_stays_a_name_beside_the_keyword() {
    let text = "spec W { outputs W; timer W = 1 W 1%; W 2%
        initial state W { when W; after 1 / W -> W, start W W 3% } }";
    let program = valid(&text.replace('W', "tolerance"));
    assert_eq!(program.sources.text(program.specs[0].tolerance_span(0, 1).unwrap()), "tolerance 3%");
}

#[test]
fn amounts() {
    let amounts = [
        "+6",
        "-5%",
        "+6, -1",
        "1, 2",
        "-1, -2",
        "0,5",
        "150%",
        "-101%, +1",
        "1s",
        "-1s, +2s",
        "5pc",
        "5 %",
        "1; tolerance 2",
    ];
    insta::assert_snapshot!(with_fixes(amounts.map(|it| TIMED.replace("u = 3", &format!("u = 3; tolerance {it}")))));
}

#[test]
fn syntax() {
    insta::assert_snapshot!(edited(&[
        "u = 3|u = 3; tolerance",
        "u = 3|u = 3; tolerence 5%",
        "u = 3|u = 3; tolerance ±5%",
        "u = 3|u = 3; tolerance = 5%",
        "u = 3|u = 3; tolerance u 5%",
        "u = 3|u = 3; tolerance -1..+2",
        "u = 3|u = 3; tolerance -1 +2",
        "u = 3|u = 3; tolerance -1, +2, +3",
        "u = 3|u = 3, tolerance 5%",
        "u = 3|u = 3 tolerance 5% tolerance 1",
        "7 / x -> Idle|7 tolerance 5% / x -> Idle",
        "7 / x -> Idle|7 / x -> Idle, tolerance 5%",
        "7 / x -> Idle|7 / x -> Idle tolerance 5%, stop u",
        "7 / x -> Idle|never tolerance 5%",
        "7 / x -> Idle|7 / x -> Idle; tolerance 5%",
        "when t -> Idle|when t -> Idle tolerance 5%",
        "u for 2|u for 2 tolerance 5%",
    ]));
}

#[test]
fn in_faults() {
    let rules = ["tolerance 5%", "state Busy { after 3 -> Idle tolerance 5% }", "timer t shift +1 tolerance 5%"];
    insta::assert_snapshot!(with_fixes(rules.map(timed_faults)));
}

#[test]
fn for_nothing() {
    let text = SPEC.replace("inputs", "tolerance 5%\n    inputs");
    insta::assert_snapshot!(with_fixes([
        text.replace("4 -> Idle", "never"),
        text.replace("4 -> Idle", "4 -> Idle tolerance 1")
    ]));
}
