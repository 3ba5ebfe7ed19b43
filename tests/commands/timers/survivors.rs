//! The words for a survivor. Each model has one minimal survivor, so that any engine gives them.

use insta::assert_snapshot;

use super::{BELL, PEER, model};
use crate::project::LAMP;

fn message(spec: &str, rules: &str, tests: &str) -> String {
    model(spec, rules, tests).run("check m.tfsm").exits(1).stdout
}

/// The rest of the line that follows these words.
#[track_caller]
fn after<'a>(words: &str, message: &'a str) -> &'a str {
    message.split_once(words).unwrap_or_else(|| panic!("{message}")).1.lines().next().unwrap()
}

#[track_caller]
fn assert_words(spec: &str, cases: &[(&str, &str)]) {
    for (rule, words) in cases {
        assert_eq!(after("in the mutant, ", &message(spec, rule, "")), *words);
    }
}

#[test]
fn a_restart_is_shown_on_its_rule_and_its_statement() {
    let message = message(PEER, "timer hold on status restarted", "test: open, status, wait 90s");
    // Many tests would do, so the help is left out.
    assert_snapshot!(message.split_once("  help: ").unwrap().0);
}

#[test]
fn a_timer_that_lingers_is_shown_on_its_state() {
    let spec = PEER.replace("on close / none, stop beat", "on close / none -> Down");
    assert_snapshot!(message(&spec, "timer hold lingers", "test: open, wait 90s"));
}

#[test]
fn actions() {
    assert_words(
        PEER,
        &[
            ("timer hold on status stopped", "`status` in `Up` stops `hold`"),
            ("state Up { entry start hold for 81s }", "`entry` of `Up` starts `hold` for 81s instead of 90s"),
            ("timer hold on keepalive shift +10%", "`keepalive` in `Up` restarts `hold` for 99s instead of 90s"),
            ("timer hold on keepalive missed", "`keepalive` in `Up` does not restart `hold`"),
            ("timer beat when beat missed", "`when beat` in `Up` does not start `beat`"),
            ("timer beat on close missed", "`close` in `Up` does not stop `beat`"),
            ("timer hold on keepalive to never", "`keepalive` in `Up` stops `hold` instead of restarting it"),
            ("state Up { on close / none, start beat }", "`close` in `Up` restarts `beat` instead of stopping it"),
            ("state Up { on status / up, start beat for 1s }", "`status` in `Up` restarts `beat` for 1s"),
        ],
    );
}

#[test]
fn outputs_and_targets() {
    assert_words(
        PEER,
        &[
            ("output in Up on status to down", "`status` in `Up` answers `down` instead of `up`"),
            ("transfer in Up on status to Down", "`status` in `Up` goes to `Down` instead of staying"),
            ("state Up { when beat }", "`when beat` in `Up` gives nothing instead of `alive`"),
            (
                "state Up { when hold / alive }",
                "`when hold` in `Up` gives `alive` instead of `expired` and stays instead of going to `Down`",
            ),
            (
                "state Down { when beat / alive -> Up }",
                "`beat` is not cancelled in `Down`, where it gives `alive` and leads to `Up`",
            ),
            ("state Down { when beat -> Up }", "`beat` is not cancelled in `Down`, where it leads to `Up`"),
        ],
    );
}

#[test]
fn timeouts() {
    assert_words(
        BELL,
        &[
            ("timeout in Set shift -1s", "`Set` times out after 2s instead of 3s"),
            ("timeout in Set to never", "`Set` never times out"),
            ("state Set { after 3s -> Idle }", "`after` in `Set` gives nothing instead of `ring`"),
            ("state Idle { after 1s / ring -> Set }", "`Idle` times out after 1s, gives `ring` and goes to `Set`"),
        ],
    );
}

#[test]
fn faults_come_in_the_order_that_the_missing_test_meets_them() {
    let spec = "spec Quiet { inputs a; outputs x, y; timer t = 2; initial state S { on a / x } }\n";
    let rules = "extra Last; extra First; transfer in S to First
        state Last { on a / x; when t / y }
        state First { entry start t; on a / x -> Last; when t }";
    let message = message(spec, rules, "");
    let faults: Vec<_> = (1..=5).map(|number| after(&format!(" {number}. "), &message)).collect();
    let expected = [
        "`a` in `S` goes to `First` instead of staying",
        "`entry` of extra state `First` starts `t`",
        "`t` is not cancelled in extra state `First`, and runs out there",
        "`a` in extra state `First` answers `x` and goes to `Last`",
        "`t` is not cancelled in extra state `Last`, and gives `y` there",
    ];
    assert_eq!(faults, expected);
}

#[test]
fn the_help_says_what_both_give_at_the_end() {
    let ending = |spec, rule| after("add this test; ", &message(spec, rule, "")).to_owned();
    let early = ending(PEER, "state Up { entry start hold for 81s }");
    assert_eq!(early, "in its last wait the spec gives `[3 * alive]` and the mutant `[3 * alive, expired]`");
    assert_eq!(
        ending(BELL, "timeout in Set to never"),
        "in its last wait the spec gives `ring` and the mutant nothing"
    );
    assert_eq!(
        ending(BELL, "output on set giving ok to busy"),
        "at its last input the spec answers `ok` and the mutant `busy`"
    );
}

#[test]
fn a_wait_that_hears_much_does_not_fill_the_screen() {
    let spec = "spec Clock {
        inputs a; outputs x, tick, tock, chime; timer hour = 200s; timer swing = 1s
        initial state Off { on a / x -> Left, start hour }
        state Left { on a / x; entry start swing; when swing / tick -> Right; when hour / chime }
        state Right { on a / x; entry start swing; when swing / tock -> Left; when hour / chime }
    }\n";
    let message = message(spec, "timer hour missed", "");
    let ending =
        "in its last wait, after 199 outputs that both give, the spec gives `[chime, tock]` and the mutant `tock`";
    assert_eq!(after("add this test; ", &message), ending);
    let test = after("test: ", &message);
    assert_eq!(test, "a / x, wait 200s");
    model(spec, "timer hour missed", &format!("test: {test}")).run("check m.tfsm").exits(0);
}

#[test]
fn a_long_list_of_outputs_is_cut_short() {
    let each = |text: &str| (1..=7).map(|number| text.replace('#', &number.to_string())).collect::<String>();
    let (declared, used) = (each("outputs x#; timer t# = 1s; "), each("entry start t#; when t# / x#; "));
    let spec = format!(
        "spec All {{ {declared}inputs a; initial state P {{ on a / x1 -> Q }}; state Q {{ {used}on a / x1 }} }}\n"
    );
    let ending = "in its last wait the spec gives `[x1, x2, x3, x4, x5, …]` and the mutant nothing";
    assert_eq!(after("add this test; ", &message(&spec, "transfer in P", "")), ending);
}

#[test]
fn pasting_the_missing_tests_completes_a_suite() {
    let odd = PEER
        .replace("keepalive", "ping")
        .replace("alive", "\"2 * [a, b]\"")
        .replace("hold", "when")
        .replace("status", "wait");
    for (spec, rules) in [
        (&*odd, "timer * shift -10%; timer * missed; timer * restarted; timer * lingers"),
        (BELL, "output; timeout shift -1s, +1s"),
        (LAMP.split("faults").next().unwrap(), "state On { after 3s / lit -> Off }; timeout shift +1s"),
    ] {
        let mut tests = String::new();
        let completed = (0..60).any(|_| {
            let outcome = model(spec, rules, &tests).run("check m.tfsm");
            if outcome.code == Some(0) {
                return true;
            }
            let report = outcome.exits(1).stdout;
            tests += &report[report.rfind("test: ").unwrap()..];
            false
        });
        assert!(completed && tests.contains("wait"), "{tests}");
    }
}
