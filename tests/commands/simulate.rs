//! `tfsmc simulate`.

use serde_json::json;

use crate::project::{Outcome, Project};
use crate::timers::PEER;

fn simulate(model: &str, arguments: &str) -> Outcome {
    Project::new().file("m.tfsm", model).run(&format!("simulate m.tfsm {arguments}"))
}

#[test]
fn shows_each_input_each_expiry_and_the_end_of_each_wait() {
    simulate(PEER, "'open / accept, wait 24s / [], keepalive @ 25s, close, wait 2min / expired'")
        .exits(0)
        .says("")
        .prints(
            "\
time  event         output   state  timers
0s    start                  Down
0s    on open       accept   Up     beat 25s, hold 90s
24s   waited 24s    []       Up     beat 1s, hold 66s
25s   when beat     alive    Up     beat 25s, hold 65s
25s   waited 1s     alive    Up     beat 25s, hold 65s
25s   on keepalive  none     Up     beat 25s, hold 90s
25s   on close      none     Up     hold 90s
115s  when hold     expired  Down
145s  waited 2min   expired  Down
",
        );
}

#[test]
fn with_one_clock_a_last_wait_and_its_silent_timeout_show() {
    let table = "\
time  event      output  state  timers
0s    start              Off
0s    on press   lit     On     after 3s
3s    after 3s           Off
4s    waited 4s  []      Off
";
    for steps in ["press, wait 4s", "test: press, wait 4s", "test slow: press, // on\n wait 4s;\n"] {
        Project::lamp("").run(&format!("simulate lamp.tfsm '{steps}'")).exits(0).says("").prints(table);
    }
}

#[test]
fn the_steps_choose_units_if_the_spec_has_no_time() {
    let spec = "spec S { inputs test; outputs x; initial state A { else / x } }";
    for (steps, end) in [("'test, wait 60s'", "1min  waited 1min"), ("'test / x, wait 60'", "60    waited 60")] {
        assert!(simulate(spec, steps).exits(0).stdout.contains(end));
    }
}

#[test]
fn an_expectation_that_is_not_met_is_shown_after_the_whole_run() {
    let outcome = simulate(PEER, "'open / down, wait 25s / [], status'").exits(1);
    assert!(outcome.stdout.contains("on status"), "{}", outcome.stdout);
    insta::assert_snapshot!(outcome.stderr);
}

#[test]
fn a_mistake_in_the_steps_is_shown_in_them() {
    let steps = [
        "",
        "opne",
        "open / nothing, opne",
        "open,",
        "open status",
        "open; status",
        "open }",
        "wait 5",
        "wait 9s, open @ 1s",
    ];
    let said = steps.map(|steps| simulate(PEER, &format!("'{steps}'")).exits(2).prints("").stderr);
    insta::assert_snapshot!(said.concat());
}

#[test]
fn a_spec_is_picked_by_name_and_must_be_valid() {
    let both = format!("{PEER}{}", PEER.replace("Peer", "Other").replace("90s", "80s"));
    assert!(simulate(&both, "open").exits(2).stderr.contains("pick one with `--spec`"));
    assert!(simulate(&both, "open --spec Other").exits(0).stdout.contains("hold 80s"));
    assert!(simulate(&PEER.replace("else / down", ""), "open").exits(2).prints("").stderr.contains("incomplete-state"));
}

const BUSY: &str = "spec S { outputs x; timer tick = 1ms; timer end = 999h
    initial state A { entry start tick, start end; when tick, start tick; when end / x } }";

#[test]
fn a_rare_expiry_shows_beside_a_busy_timer() {
    let table = simulate(BUSY, "'wait 1000h / x'").exits(0).stdout;
    let rows: Vec<_> = table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let end = ["… more of tick", "999h when end x A tick 1ms", "… more of tick", "1000h waited 1000h x A tick 1ms"];
    assert_eq!(rows[12..], end);
}

#[test]
fn a_wait_that_hears_much_is_short_or_refused() {
    let loud = BUSY.replace("when tick", "when tick / x");
    let table = simulate(&loud, "'wait 100s'").exits(0).stdout;
    assert!(table.lines().count() == 14 && table.contains("[100000 * x]"), "{table}");
    assert!(simulate(&loud, "'wait 1000h'").exits(2).stderr.contains("more than 100000 outputs in this wait"));
}

#[test]
fn a_long_cycle_of_states_is_cut_short() {
    let state = |index| format!("state S{index} {{ after 1 / x{} -> S{} }}\n", index % 2, (index + 1) % 300);
    let spec = format!("spec S {{ outputs x0, x1; initial {} }}", (0..300).map(state).collect::<String>());
    let table = simulate(&spec, "'wait 9000'").exits(0).stdout;
    assert!(table.lines().count() == 204 && table.contains("x0, x1] and 8,992 others"), "{table}");
}

#[test]
fn json_has_an_event_for_each_row() {
    let spec = "spec S { inputs a; outputs x, y; timer t = 500ms
        initial state A { on a / x -> B, start t }
        state B { else / x; when t / y; after 2s -> A } }";
    let [t, idle] = [json!({ "timer": "t", "left": "0.5" }), json!({ "timer": null, "left": "2" })];
    let events = json!([
        { "event": "start", "time": "0", "state": "A", "timers": [] },
        { "event": "on", "input": "a", "output": "x", "time": "0", "state": "B", "timers": [t, idle] },
        { "event": "when", "timer": "t", "output": "y", "time": "0.5", "state": "B",
          "timers": [{ "timer": null, "left": "1.5" }] },
        { "event": "after", "after": "2", "output": null, "time": "2", "state": "A", "timers": [] },
        { "event": "waited", "wait": "60", "heard": ["y"], "time": "60", "state": "A", "timers": [] },
    ]);
    let expected =
        json!({ "format": 1, "result": "ok", "diagnostics": [], "spec": "S", "time_unit": "s", "events": events });
    assert_eq!(simulate(spec, "'a, wait 1min' --json").exits(0).json(), expected);
    let busy = simulate(BUSY, "'wait 1h' --json").exits(0).json();
    assert_eq!(busy["events"][11], json!({ "event": "more", "expired": ["tick"] }));
}

#[test]
fn json_tells_what_went_wrong() {
    for (steps, exit, result, code, column, events) in [
        ("'open / down'", 1, "failed", "wrong-output", json!(8), 2),
        ("'open, opne'", 2, "invalid", "unknown-name", json!(7), 0),
        ("", 2, "invalid", "usage", json!(null), 0),
    ] {
        let report = simulate(PEER, &format!("{steps} --json")).exits(exit).json();
        let found = &report["diagnostics"][0];
        assert_eq!([&report["result"], &found["code"], &found["column"]], [&json!(result), &json!(code), &column]);
        assert_eq!(report["events"].as_array().unwrap().len(), events);
    }
}

#[test]
fn a_shell_completes_it() {
    assert!(Project::new().run("completions fish").exits(0).stdout.contains("simulate\" -l spec"));
}
