//! What valid files mean.

use super::{SPEC, compile_with, faults, suite, valid};
use crate::machine::{Fault, Time, Timeout};

#[test]
fn each_rule_adds_its_choices() {
    for (rules, added) in [
        ("output", 4),
        ("output; output to x", 4),
        ("transfer giving y", 3),
        ("chaos in * except Idle on a", 3),
        ("chaos in Busy giving x timeouts 1", 4),
        ("timeout to 1..3, never", 7),
        ("timeout to 1..4 step 2", 4),
        ("timeout to 2..5 step 2", 3),
        ("timeout shift 0ms..2", 2),
        ("timeout shift 0ms..+2%", 2),
        ("timeout shift -5..+1", 4),
        ("timeout shift -50%, -100% -> *", 2),
        ("timeout -> *", 1),
        ("state Idle { on a / y; on a / x; else / x; after 1 -> Busy }", 4),
        ("transfer in Idle on a; extra X like Busy", 5),
        ("extra X; output in X; chaos in X", 13),
    ] {
        assert_eq!(valid(&faults(rules)).faults[0].machine.mutated_transitions(), added, "{rules}");
    }
}

#[test]
fn a_fault_leads_to_the_first_rule_that_allows_it() {
    let program = valid(&faults("output; timeout to 3; timeout shift -1, +25%"));
    let rule = |after| {
        let fault = Fault::Timeout { state: 1, choice: Some(Timeout::silent(Time::whole(after), 0)) };
        program.faults[0].rule_allowing(fault).map(|span| program.sources.text(span))
    };
    assert_eq!([rule(3), rule(5), rule(6)], [Some("timeout to 3"), Some("timeout shift -1, +25%"), None]);
}

#[test]
fn times_are_exact_and_a_timeout_fires_first() {
    let program = valid(&suite("test: a @ 1.1, b @ 5.1, wait 1,\n wait 2, a"));
    let steps = program.specs[0].step_texts(&program.suites[0].tests[0].steps(), false).join(", ");
    assert_eq!(steps, "wait 1.1, a / x, wait 4, b / y, wait 3, a / x");
}

#[test]
fn a_zero_fits_bare_times_and_units() {
    let tests = suite("test: wait 0s, a @ 0ms, wait 0, wait 2, b");
    let with_units = tests.replace("after 4", "after 4s").replace("wait 2", "wait 2s");
    for (text, expected) in [(tests, "a / x, wait 2, b / y"), (with_units, "a / x, wait 2s, b / y")] {
        let program = valid(&text);
        assert_eq!(program.specs[0].step_texts(&program.suites[0].tests[0].steps(), false).join(", "), expected);
    }
}

#[test]
fn no_word_is_reserved() {
    let program = valid(
        "suite suite for for { test test: wait, wait 1s, wait @ 2s / to, \"on\" }
         faults for for spec { output in on on on giving to to to; timeout in * except never to never, 0.5s..1s }
         spec spec { inputs wait, on; outputs to
             initial state on { on on, wait / to -> never } state never { else / to; after 1s -> on } }",
    );
    assert_eq!(program.suites[0].tests[0].steps().len(), 3);
}

#[test]
fn a_file_reached_twice_is_read_once() {
    let others = [("s.tfsm", SPEC), ("sub/f.tfsm", "import \"../s.tfsm\"; faults F for S { output }")];
    let program = compile_with("import \"sub/f.tfsm\"\r\nimport \"s.tfsm\"\r\nsuite T for F {}", &others);
    assert_eq!((program.diagnostics.len(), program.specs.len(), program.suites.len()), (0, 1, 1));
}

#[test]
fn an_import_is_known_even_if_reading_stops_in_it() {
    let program = super::compile_with("import \"bad.tfsm\"", &[("bad.tfsm", &"? ?\n".repeat(5000))]);
    assert_eq!(program.diagnostics.last().unwrap().code, crate::diagnostic::Code::TooManyErrors);
    assert_eq!(program.imports.iter().map(|(path, file)| (path.file.0, file.0)).collect::<Vec<_>>(), [(0, 1)]);
}
