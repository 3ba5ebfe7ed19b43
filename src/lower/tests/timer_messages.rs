//! Every message about timers, in snapshots. Each case has one cause, and each of its fixes must cure it.

use super::messages::each;
use super::{TIMED, compile_with, faults, report, timed_faults, timed_suite, valid};
use crate::machine::Timers;

/// The message of each case, and the lines that each of its fixes changes.
pub(super) fn with_fixes(cases: impl IntoIterator<Item = String>) -> String {
    let mut shown = String::new();
    for text in cases {
        shown += &each([text.as_str()]);
        let diagnostic = compile_with(text.as_str(), &[]).diagnostics.remove(0);
        for fix in &diagnostic.fixes {
            let mut fixed = text.clone();
            fixed.replace_range(fix.span.range(), &fix.replacement);
            let program = valid(&fixed);
            assert!(program.diagnostics.iter().all(|left| left.message != diagnostic.message), "{fixed}");
            let only_in = |ours: &str, theirs: &str, mark| {
                let lines = ours.lines().filter(|line| !theirs.lines().any(|other| other == *line));
                lines.map(|line| format!("  {mark} {line}\n")).collect::<String>()
            };
            shown += &format!("fix: {}\n{}{}\n", fix.title, only_in(&text, &fixed, '-'), only_in(&fixed, &text, '+'));
        }
    }
    shown
}

/// Cases that replace pieces of the spec, written `old|new|old|new`.
pub(super) fn edited(edits: &[&str]) -> String {
    with_fixes(edits.iter().map(|edit| {
        let parts: Vec<_> = edit.split('|').collect();
        parts.chunks(2).fold(TIMED.to_owned(), |text, pair| text.replacen(pair[0], pair[1], 1))
    }))
}

#[test]
fn syntax() {
    insta::assert_snapshot!(edited(&[
        "t = 10|t 10",
        "t = 10|t: 10",
        "t = 10|t",
        "t = 10|t = 10, v = 2",
        "t = 10|t = 10; timer * missed",
        "t = 10|t = 10; when t -> Idle",
        "else / y|else / y; timer v = 1",
        "Busy, start t|Busy start t",
        "when u / y, start u|when u start u",
        "-> Busy, start t|, start t -> Busy",
        "u for 2|u 2",
        "u for 2|u = 2",
        "entry start|start",
        "entry start u for 2|entry",
        "y, start u|y, restart u",
        "x, stop u|x, cancel u",
        "x, stop u|x, stop u, t",
        "x, stop u|x, y",
        "x, stop u|x,",
        "when u / y|when u / [y, x]",
        "when t|when t, u",
        "after 7|when 7",
        "when t|after t",
        "7 / x -> Idle|7",
    ]));
}

#[test]
fn specs() {
    insta::assert_snapshot!(edited(&[
        "t = 10|t = 0",
        "u for 2|u for 0",
        "u for 2|u for 2s",
        "t = 10|t = 10; timer t = 2",
        "start t|start hold",
        "when t|when a",
        "else / y|on b, t / y",
        "when t -> Idle|when t; when t -> Idle",
        "stop u|stop u, start u",
        "else / y|else / y; entry stop u",
        "x, y|x, y, \"\"|u / y|u / \"\"",
    ]));
}

#[test]
fn warnings() {
    insta::assert_snapshot!(edited(&[
        ", start t|",
        "        when t -> Idle\n|",
        "u = 3|u = 3\n    timer v = 1",
        "u = 3|u = 3; timer v = 1|stop u|stop u, stop v",
        "on b / y|on b / y, start u for 1",
        "on b / y|on b / y; entry start u, stop t",
        "on b / y|on b / y; after 1, start u",
        "Busy, start t|Busy, start u, start t",
        "on b / y|on b / y; when t -> Late|x -> Idle|x -> Idle, stop t|\
         state Busy|state Late { else / x }\n    state Busy",
        "u / y, start u|u / y -> Idle|, stop u|",
        "on b / y|on b / y\n        entry start t for 1; when t -> Busy; after 5 -> Late|\
         state Busy|state Late { else / x }\n    state Busy",
    ]));
}

#[test]
fn rules() {
    let cases = [
        "timer v = 1",
        "timer * on a lingers",
        "timer missed",
        "timer shift -1, +1",
        "timer t",
        "timer * mised",
        "timer * shift 1",
        "timer * shift +0.000000000000001%",
        "timer * to 0",
        "output in Idle when t",
        "transfer when t giving *",
        "timeout in Idle shift +1",
        "timer t in Busy shift +1",
        "timer u shift -5",
        "timer u on b missed",
        "timer * when * restarted",
        "timer * in Idle stopped",
        "timer u in Busy on a restarted",
        "timer * in Busy lingers",
        "timer * except t, u lingers",
        "timer * missed; timer t missed",
        "state Busy {\n    when t -> Idle\n}",
    ];
    let empty = timed_faults("output when t to x, \"\"").replace("x, y", "x, y, \"\"");
    insta::assert_snapshot!(with_fixes(cases.map(timed_faults).into_iter().chain([faults("timer * missed"), empty])));
}

#[test]
fn tests() {
    let cases = [
        "test: a, wait 7 / [2 * y, x",
        "test: a, wait 7 / [2 * y, x, wait 1",
        "test: a, wait 7 / [\n    2 * y, x\n]",
        "test: a, wait 7 / y, y, x, a",
        "test: a, wait 5 / 2 * y, a",
        "test: a, wait 5 [2 * y]",
        "test: a, wait 5 / [2 y]",
        "test: a, wait 5 / [y * 2]",
        "test: a, wait 5 / [y y]",
        "test: a, wait 5 / [1.5 * y]",
        "test: a / [x]",
        "test: a, wait 7 / []",
        "test: a, wait 7 / [y, x]",
        "test: a, wait 5 / [3 * y]",
        "test: a, wait 1 / y",
        "test: a, wait 0 / y",
        "test: a, wait 5 / [1000000000000 * y, 99999999999999999999999 * y]",
        "test: a, wait 2\ntest: a, wait 2, b",
        "test: wait 1, a\ntest: wait 1, wait 0, a @ 1",
    ];
    let number = timed_suite("test: a, wait 2 / [200]").replace("/ y", "/ \"200\"").replace("x, y", "x, \"200\"");
    insta::assert_snapshot!(with_fixes(cases.map(timed_suite).into_iter().chain([number])));
}

#[test]
fn a_wait_that_is_cut_elsewhere_is_no_prefix() {
    let tests =
        "test: a, wait 2\ntest: a, wait 3\ntest: a, wait 1, wait 2, b\ntest: a, wait 4, b\ntest: a, wait 1, wait 3, b";
    assert_eq!(report(&valid(&timed_suite(tests))), "");
}

#[test]
fn a_timer_may_be_for_faults_alone() {
    let text = timed_faults("state Idle { entry start v; when v -> Busy }").replace("u = 3", "u = 3; timer v = 1");
    assert_eq!(report(&valid(&text)), "");
}

/// A state with a periodic timer for each of these times.
fn periodic(times: &[&str], output: &str, tests: &str) -> String {
    let declared: String = times.iter().enumerate().map(|(at, time)| format!("timer t{at} = {time}\n")).collect();
    let state: String =
        (0..times.len()).map(|at| format!("entry start t{at}; when t{at}{output}, start t{at}\n")).collect();
    let spec = format!("spec S {{\ninputs a; outputs x\n{declared}initial state A {{\non a / x\n{state}}}\n}}\n");
    format!("{spec}faults F for S {{}}\nsuite T for F {{\n{tests}\n}}\n")
}

#[test]
fn limits() {
    let most = ["1ms"; Timers::MAX];
    assert_eq!(report(&valid(&periodic(&most, "", "test: wait 1000h / []"))), "");
    valid(&periodic(&["1ms"], " / x", "test: wait 100s / [100000 * x]"));
    let states: String = (0..5100).map(|index| format!("state s{index} {{ else / x }}\n")).collect();
    insta::assert_snapshot!(each([
        periodic(&["1"; Timers::MAX + 1], "", ""),
        periodic(&most, "", "").replacen("initial", &format!("{states}initial"), 1),
        periodic(&["1ms"], " / x", "test: wait 1000h"),
        periodic(&["1", "1.0000001", "1.0001417"], "", "test: wait 100000000"),
        periodic(&most, " / x", &format!("test: {}", ["wait 3s"; 30].join(",\n"))),
    ]));
}
