//! What the statements, rules and steps of named timers mean.

use std::fs;
use std::path::Path;

use super::{TIMED, report, timed_faults, timed_suite, valid};
use crate::machine::{Action, Event, Expiry, Fault, Step, Time};

#[test]
fn the_benchmark_models_have_their_counts_and_no_warning() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/models/timers");
    let table = fs::read_to_string(folder.join("counts.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let program = valid(&fs::read_to_string(folder.join(row[0])).unwrap());
        assert_eq!(report(&program), "");
        let machine = &program.faults.iter().find(|faults| faults.name == row[1]).unwrap().machine;
        assert_eq!([machine.mutated_transitions().to_string(), machine.mutants().to_string()], row[2..4], "{row:?}");
    }
}

#[test]
fn each_statement_goes_to_its_slots() {
    let program = valid(TIMED);
    let (spec, start) = (&program.specs[0], |time| Action::Start(Time::whole(time)));
    let timers = &spec.machine.timers;
    assert_eq!(spec.usual_times, [Time::whole(10), Time::whole(3)]);
    let expiry = |output, target| Some(Expiry { output, target });
    assert_eq!(timers.whens, [None, None, expiry(None, 0), expiry(Some(1), 1)]);
    assert_eq!(spec.machine.outcome(1, Event::After), Some((Some(0), 0)));
    let actions = (0..2).flat_map(|state| timers.action_slots().map(move |(event, timer)| (state, event, timer)));
    let actions = actions.map(|(state, event, timer)| (state, event, timer, timers.action(state, event, timer)));
    assert_eq!(
        actions.filter(|it| it.3 != Action::Leave).collect::<Vec<_>>(),
        [
            (0, Event::Input(0), 0, start(10)),
            (1, Event::Entry, 1, start(2)),
            (1, Event::Input(0), 1, Action::Stop),
            (1, Event::When(1), 1, start(3)),
        ]
    );
}

/// Each with the number of choices that it adds to [`TIMED`].
const RULES: &[(&str, u64)] = &[
    ("output", 4 + 2 + 2 + 2),
    ("output on a", 2),
    ("output when t", 2),
    ("output on a when *", 2 + 2 + 2),
    ("output to x", 2 + 1 + 1),
    ("output to * except x", 2 + 1 + 1 + 2),
    ("output giving y", 2 + 2),
    ("output giving *", 4 + 2 + 2),
    ("transfer", 4 + 2),
    ("transfer when u to Idle", 1),
    ("chaos", 4 * 3 + 2 * 5 + 2),
    ("chaos in Busy when t timeouts 1", 5 + 2 + 1 + 1),
    ("chaos in Busy timeouts 1", 2 * 3 + 2 * 5 + 2 + 2 + 1 + 1),
    ("timeout shift +1 -> *", 2),
    ("timeout to 1, never", 1 + 2),
    ("timer * shift -1, +50%", 6),
    ("timer * shift -2", 2),
    ("timer u when * shift +1", 1),
    ("timer * giving x to 1..2, never", 3),
    ("timer u to 2, 3", 2),
    ("timer * missed", 4),
    ("timer * except t on a missed", 1),
    ("timer * restarted", 3),
    ("timer * on b stopped", 2),
    ("timer * lingers", 2),
    ("timer u in Idle lingers", 1),
    ("state Idle { when t / x; when t; entry start t; entry stop t, start u for 1 }", 5),
    ("state Idle { on a / x -> Busy; else / y, stop t, start u }", 2),
    ("state Busy { after 7 -> Idle; after 7 / x -> Idle, stop u }", 2),
];

#[test]
fn each_rule_adds_its_choices_and_answers_for_them() {
    for &(rule, count) in RULES {
        let text = timed_faults(rule);
        let program = valid(&text);
        let (faults, machine) = (&program.faults[0], &program.faults[0].machine);
        assert_eq!(machine.mutated_transitions(), count, "{rule}");

        let start = text.rfind(rule).unwrap();
        let span = crate::source::Span::new(faults.span.file, start..start + rule.len());
        let added = faults.added_by(span, usize::MAX);
        assert_eq!((added.choices, added.first.len() as u64), (count, count), "{rule}");
        assert!(added.first.iter().all(|&fault| machine.allows(fault)), "{rule}");
        for (other, _) in RULES {
            let other = &valid(&timed_faults(other)).faults[0].machine;
            let sites = (0..2).flat_map(|state| other.spec.events().map(move |event| (state, event)));
            let choices = sites.flat_map(|(state, event)| other.choices_at(state, event));
            for fault in choices.filter(|&choice| machine.base_of(choice) != Some(choice)) {
                assert_eq!(faults.rule_allowing(fault).is_some(), machine.allows(fault), "{rule}: {fault:?}");
            }
        }
    }
}

#[test]
fn a_lingering_when_that_stays_stays_in_its_new_state() {
    let program = valid(&timed_faults("extra X; chaos in X; extra Y like Busy; timer * lingers"));
    let machine = &program.faults[0].machine;
    let choices = |state, timer| Vec::from_iter(machine.whens[machine.base_timers.when_slot(state, timer)].iter());
    let expiry = |output, target| Some(Expiry { output, target });
    assert_eq!(choices(2, 0), [expiry(None, 0), None]);
    assert_eq!(choices(2, 1), [expiry(Some(1), 2), None]);
    assert_eq!(choices(3, 1), [expiry(Some(1), 1)]);
    assert_eq!(machine.base_timers.action(3, Event::Entry, 1), Action::Start(Time::whole(2)));
}

#[test]
fn a_when_that_an_extra_state_never_has_is_no_site() {
    // Two inputs, the timeout and two `when`s, and then two timers at each site.
    for (rules, count) in [
        ("extra X like Busy", 5 + 2 * 6),
        ("extra X like Idle", 5 + 2 * 4),
        ("extra X like Idle; state X { when t }", 5 + 1 + 2 * 5),
    ] {
        assert_eq!(valid(&timed_faults(rules)).faults[0].machine.mutated_transitions(), count, "{rules}");
    }
}

#[test]
fn no_rule_gives_an_expiry_the_empty_output() {
    for (rule, count) in [("output", 4 * 2 + 2 + 2 + 2), ("output to \"\"", 4), ("chaos when t", 5)] {
        let program = valid(&timed_faults(rule).replace("x, y", "x, y, \"\""));
        assert_eq!(program.faults[0].machine.mutated_transitions(), count, "{rule}");
    }
}

#[test]
fn a_fault_leads_to_the_statement_that_it_changes() {
    let program = valid(&timed_faults("extra X like Busy").replace("entry ", "entry stop t; entry "));
    let replaced = |fault| program.faults[0].replaced(&program.specs[0], fault).map(|span| program.sources.text(span));
    let action = |state, event, timer| replaced(Fault::Action { state, event, timer, choice: Action::Leave });
    assert_eq!(
        [action(1, Event::Entry, 0), action(2, Event::Entry, 1)],
        [Some("entry stop t"), Some("entry start u for 2")]
    );
    assert_eq!([action(0, Event::Entry, 0), action(1, Event::Input(1), 1)], [None, Some("else / y")]);
    let when = |state| replaced(Fault::When { state, timer: 0, choice: None });
    assert_eq!([when(0), when(1)], [None, Some("when t -> Idle")]);
}

#[test]
fn each_wait_is_an_observation() {
    let program =
        valid(&timed_suite("test: a, wait 0, wait 1 / [], b @ 5, wait 0 / [], b, wait 9 / [0 * x, y], wait 1"));
    assert_eq!(report(&program), "");
    let steps = &program.suites[0].steps(&program.faults[0])[0];
    assert_eq!(
        program.specs[0].step_texts(steps, true).join(", "),
        "a / x, wait 1 / [], wait 4 / [2 * y], b / y, b / y, wait 9 / y, wait 1 / []"
    );
    let spans = program.suites[0].tests[0].step_spans().into_iter().map(|span| program.sources.text(span));
    assert_eq!(spans.collect::<Vec<_>>(), ["a", "wait 1 / []", "b @ 5", "b", "wait 9 / [0 * x, y]", "wait 1"]);
}

#[test]
fn equal_outputs_may_be_counted_in_any_way() {
    for heard in ["[y, y, x]", "[2 * y, x]", "[1 * y, 0 * x, 01 * y, \"x\"]"] {
        valid(&timed_suite(&format!("test: a, wait 7 / {heard}")));
    }
}

#[test]
fn the_block_decides_whether_waits_merge() {
    let tests = "{ test: wait 1, wait 2 / [], a, wait 3 }";
    let loud = "faults G for S { state Busy { after 4 / x -> Idle } }";
    let program = valid(&format!("{}{loud}; suite T for F {tests}; suite U for G {tests}", super::faults("output")));
    let [one, two, three] = [1, 2, 3].map(Time::whole);
    for suite in &program.suites {
        assert_eq!(suite.steps(&program.faults[0]), [[Step::new(three, 0)]]);
        assert_eq!(suite.steps(&program.faults[1]), [[Step::pause(one), Step::new(two, 0), Step::pause(three)]]);
    }
    assert_eq!(program.diagnostics.len(), 1, "only the first suite has a trailing wait");
}

#[test]
fn a_silent_period_is_skipped() {
    valid(
        "spec S { outputs x; timer tick = 1ms; timer end = 999h
             initial state A { entry start tick, start end; when tick, start tick; when end / x } }
         faults F for S {}; suite T for F { test: wait 1000h / x, wait 1000h / [] }",
    );
}

#[test]
fn no_word_of_timers_is_reserved() {
    let words =
        "timer when entry start stop for missed restarted stopped lingers shift to in on giving except tolerance";
    for word in words.split(' ') {
        let program = valid(
            &"spec W { inputs W; outputs W; timer W = 1
                  initial state W { entry start W for 2; on W / W -> W, stop W; when W / W -> W, start W; after 9, start W } }
              faults W for W { timer W in W on W when W giving W missed; timer * except W in W lingers; output when W to W }
              suite W for W { test W: wait 2 / W, wait 2 / [2 * W], W / W }"
                .replace('W', word),
        );
        assert_eq!(program.faults[0].machine.mutated_transitions(), 2, "{word}");
    }
}
