//! Named timers: their name space, and what hover and completion know of them.

use super::*;

fn hovered(piece: &str) -> String {
    hovered_in(&PEER.replacen(&piece.replace('▶', ""), piece, 1))
}

fn offered(old: &str, new: &str) -> String {
    offered_in(PEER, old, new)
}

/// The hover on a rule that is alone in a block.
fn added_by(rule: &str) -> String {
    hovered_in(&format!("{PEER}faults G for Peer {{\n{rule}\n}}"))
}

/// The hover in one more test.
fn step(steps: &str) -> String {
    hovered_in(&format!("{PEER}suite U for F {{\ntest: {steps}\n}}"))
}

#[test]
fn a_timer_shows_its_time_and_its_statements() {
    let expected = "\
**timer** `hold` of `Peer`

Its usual time is **90s**.

Started by:

```tfsm
state Up { entry start hold, start beat }
state Up { on keep / ok -> Up, start hold for 1min }
```

Waited for by:

```tfsm
state Up { when hold / expired -> Down }
```";
    for piece in ["timer ▶hold", "when ho▶ld", "start hold▶ for"] {
        assert_eq!(hovered(piece), expected);
    }
    assert!(
        hovered("timer ▶beat").ends_with("Stopped by:\n\n```tfsm\nstate Up { on mute / ok -> Up, stop beat }\n```")
    );
    let idle = hovered_in(&PEER.replace("timer beat", "timer ▶idle = 1s; timer beat"));
    assert!(idle.ends_with("**1s**.\n\nNothing starts it.\n\nNo state waits for it."), "{idle}");
}

#[test]
fn a_state_shows_its_entry_and_its_whens_and_an_output_its_expiries() {
    let up = "\
**state** `Up` of `Peer`

```tfsm
entry start hold, start beat
when hold / expired -> Down
when beat / beat -> Up, start beat
on open / ok -> Up
on keep / ok -> Up, start hold for 1min
on mute / ok -> Up, stop beat
```";
    assert_eq!(hovered("state ▶Up"), up);
    assert!(hovered("state ▶Down").contains("```tfsm\nafter 1h / expired -> Down\non open"));
    let expiries = "state Down { after 1h / expired -> Down }\nstate Up { when hold / expired -> Down }\n```";
    assert!(hovered("beat, ▶expired").ends_with(expiries));
    assert!(hovered("spec ▶Peer").ends_with("2 states, 3 inputs, 3 outputs, 2 timers, 1 timeout; starts in `Down`"));
}

#[test]
fn a_rule_shows_the_statements_of_its_mutants() {
    for (rule, sum, lines) in [
        (
            "timer ▶hold on keep shift +1s",
            "1 choice** in 1 slot",
            "state Up { on keep / ok -> Up, start hold for 61s }",
        ),
        ("timer ▶beat when * to never", "1 choice** in 1 slot", "state Up { when beat / beat -> Up, stop beat }"),
        ("timer ▶hold on open restarted", "1 choice** in 1 slot", "state Up { on open / ok -> Up, start hold }"),
        (
            "timer ▶beat on keep stopped",
            "1 choice** in 1 slot",
            "state Up { on keep / ok -> Up, start hold for 1min, stop beat }",
        ),
        ("timer ▶hold lingers", "1 choice** in 1 slot", "state Down { when hold / expired -> Down }"),
        ("▶transfer when hold", "1 choice** in 1 slot", "state Up { when hold / expired -> Up }"),
        ("state Down { ▶entry start beat }", "1 choice** in 1 slot", "state Down { entry start beat }"),
        (
            "timer ▶hold missed",
            "2 choices** in 2 slots",
            "state Up { entry start beat } // without entry start hold\n\
             state Up { on keep / ok -> Up } // without start hold for 1min",
        ),
        (
            "▶output when hold",
            "3 choices** in 1 slot",
            "state Up { when hold -> Down }\nstate Up { when hold / ok -> Down }\nstate Up { when hold / beat -> Down }",
        ),
        (
            "state Down { ▶when beat / ok, stop hold }",
            "2 choices** in 2 slots",
            "state Down { when beat / ok -> Down }\nstate Down { when beat, stop hold }",
        ),
    ] {
        assert_eq!(added_by(rule), format!("Adds **{sum}:\n\n```tfsm\n{lines}\n```"));
    }
}

#[test]
fn a_step_shows_what_is_heard_and_what_is_running() {
    assert_eq!(
        step("▶open"),
        "At time **0s** the spec is in `Down`.\n\n\
         On `open` it answers `ok` and goes to `Up`. That starts `hold` and starts `beat`.\n\n\
         Running then:\n\n- `beat` expires in 25s, at 25s\n- `hold` expires in 90s, at 90s"
    );
    assert_eq!(
        step("open, wait 24s / [], wait 66s / [beat, ▶2 * beat, expired]"),
        "At time **90s** the spec is in `Down`, after timing out of `Up`.\n\n\
         During the wait it gives `[3 * beat, expired]`.\n\n\
         Running then:\n\n- the state's `after` expires in 1h, at 3690s"
    );
    assert_eq!(
        step("open, wait 1s / [ok, ok], mute, ▶keep @ 30s"),
        "At time **30s** the spec is in `Up`.\n\nDuring the wait it gives nothing.\n\n\
         On `keep` it answers `ok` and stays in `Up`. That restarts `hold`.\n\n\
         Running then:\n\n- `hold` expires in 1min, at 90s"
    );
    assert!(step("open, ▶mute").contains("That stops `beat`."));
    assert_eq!(hovered("▶test t"), "**test** `t`\n\n6 steps; ends in `Down` at time 91s");
}

#[test]
fn a_list_that_is_not_closed_shows_its_wait_and_hides_the_steps_after_it() {
    assert!(step("open, wait 50s / [beat, ▶beat").contains("it gives `[2 * beat]`"));
    assert!(step("open, wait 50s / [beat, keep / ok, wait 1s / [], ▶keep").contains("the test has an error"));
}

#[test]
fn a_long_wait_is_answered_or_given_up() {
    let with = |state: &str, steps: &str| {
        let spec = "inputs a; outputs x, y; timer p = 1ms; timer q = 1.000001ms";
        hovered_in(&format!(
            "spec S {{ {spec}; initial state A {{ else / x; {state} }} }}
             faults F for S {{ output }}; suite T for F {{ test: {steps} }}"
        ))
    };
    let silent = with("entry start p; when p, start p", "wait 1000h, ▶wait 1000h");
    assert!(silent.starts_with("At time **2000h**") && silent.contains("gives nothing"), "{silent}");
    let both = "entry start p, start q; when p / x, start p; when q / y, start q";
    assert!(with(both, "▶wait 1s").contains("x, y]` and then 1,987 more outputs."));

    let (loud, many) = ("entry start p; when p / x, start p", "wait 99s, ".repeat(10));
    let drifting = "entry start p, start q; when p, start p; when q, start q";
    for (state, steps) in
        [(loud, "▶wait 1000h".into()), (loud, format!("{many}▶a")), (drifting, "wait 1000h, ▶a".into())]
    {
        assert!(with(state, &steps).contains("too many expiries to follow"), "{state}");
    }
}

#[test]
fn completion_knows_timers_actions_and_lists() {
    for (new, expected) in [
        ("when ▶", "hold beat"),
        ("when hold / ▶", "ok beat expired"),
        ("when hold, ▶", "start stop"),
        ("when hold -> Down, start ▶", "hold beat"),
        ("when hold, start hold, stop ▶", "beat"),
        ("when hold, start hold ▶", "for if"),
        ("entry ▶", "start stop"),
        ("entry stop beat,\n start ▶", "hold"),
        ("after 1s / ▶", "ok beat expired"),
        ("after 1s, s▶", "start stop"),
        ("on -> Up, stop ▶", "hold beat"),
    ] {
        assert_eq!(offered("when hold / expired -> Down", new), expected, "{new}");
    }
    for (new, expected) in [
        ("timer ▶", "hold beat *"),
        ("timer hold, ▶", "beat"),
        ("timer hold ▶", "in on when giving shift to missed restarted stopped lingers"),
        ("timer hold on keep ▶", "when giving shift to missed restarted stopped"),
        ("output when * except ▶", "hold beat"),
        ("state Up { when ▶", "hold beat"),
    ] {
        assert_eq!(offered("timer * missed", new), expected, "{new}");
    }
    for new in ["wait 1s / ▶", "wait 1s / [▶]", "wait 1s / [beat, ▶]", "wait 1s / [beat, 2 * ▶]"] {
        assert_eq!(offered("wait 24s / []", new), "ok beat expired", "{new}");
    }
    assert_eq!(offered("wait 24s / []", "wait 24s / [ok, ok], ▶"), "open keep mute wait");
    assert_eq!(offered("timer hold = 90s", "timer ▶"), "");
    assert_eq!(offered("timer hold = 90s", "▶"), "inputs outputs initial timer tolerance state in");
}

#[test]
fn a_timer_and_an_output_of_one_name_are_apart() {
    let model = compile(PEER);
    let renamed = |piece: &str, name: &str| {
        let offset = PEER.find(piece).unwrap() + piece.len();
        let edits = rename(&model, &symbol_at(&model, FileId::ROOT, offset).unwrap(), name)?;
        Ok::<_, String>(edited(PEER, &edits))
    };
    let text = renamed("timer beat", "ok").unwrap();
    assert!(text.contains("when ok / beat, start ok") && text.contains("2 * beat"), "{text}");
    let text = renamed("2 * beat", "hold").unwrap();
    assert!(text.contains("when beat / hold, start beat") && text.contains("outputs ok, hold"), "{text}");
    assert!(renamed("timer beat", "hold").unwrap_err().starts_with("the timer `hold` is already declared"));
}

#[test]
fn the_outline_has_each_timer_with_its_time() {
    let items = document_symbols(&compile(PEER), FileId::ROOT);
    let timers = items.iter().flat_map(|item| &item.children).filter(|symbol| symbol.kind == SymbolKind::Timer);
    let timers: Vec<_> = timers.map(|timer| (&*timer.name, timer.detail.as_deref())).collect();
    assert_eq!(timers, [("hold", Some("90s")), ("beat", Some("25s"))]);
}

#[test]
fn a_tolerance_shows_the_clocks_that_it_holds_for() {
    let text = PEER.replace("timer hold = 90s", "tolerance 10%; timer hold = 90s tolerance -0s, +6s");
    let hovered = |piece: &str| hovered_in(&text.replacen(&piece.replace('▶', ""), piece, 1));
    assert_eq!(hovered("+▶6s"), "**tolerance** of `Peer`\n\n- `hold`: 90s may take from **90s** to **96s**");
    let general = hovered("tol▶erance 10%");
    assert!(general.ends_with("\n- the `after` of `Down`: 1h may take from **54min** to **66min**"), "{general}");
    assert!(general.contains("`beat`") && !general.contains("`hold`"), "{general}");
    assert!(hovered("timer ▶hold").contains("Its usual time is **90s**, which may take from **90s** to **96s**."));
}

#[test]
fn a_tolerance_is_offered_where_it_may_stand() {
    assert_eq!(offered("timer hold = 90s", "timer hold = 90s ▶"), "tolerance");
    assert!(offered("timer hold", "▶\ntimer hold").contains("tolerance"));
    assert!(!offered("when hold / expired -> Down", "when hold / expired -> Down ▶").contains("tolerance"));
}
