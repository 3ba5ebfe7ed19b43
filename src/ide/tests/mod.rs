//! Text with a `▶` for the cursor in, answers out.

mod shorthand;
mod timers;

use std::path::Path;

use super::*;
use crate::budget::Budget;
use crate::lower;
use crate::source::{FileId, Overlay};
use crate::syntax::format::format_around_errors;

const MODEL: &str = r#"spec S {
    inputs a, "b c"
    outputs x, y
    initial state Idle { on a / x -> Busy; on "b c" / y }
    state Busy { else / y; after 4 -> Idle }
}
faults F for S {
    extra E like Busy
    output in Idle on a giving x to y // one
    timeout in * except Idle, E shift -1, +1
    transfer on a to E
    state E { on a / x -> Idle }
}
suite T for F {
    test t: a / x, wait 3, a @ 7 / x, "b c"
}
"#;

const PEER: &str = "spec Peer {
    inputs open, keep, mute
    outputs ok, beat, expired
    timer hold = 90s
    timer beat = 25s
    initial state Down { on open / ok -> Up; else / ok; after 1h / expired }
    state Up {
        entry start hold, start beat
        on keep / ok, start hold for 1min
        on mute / ok, // at once
            stop beat
        else / ok
        when beat / beat, start beat
        when hold / expired -> Down
    }
}
faults F for Peer {
    timer * missed
    timer hold, beat in Up on keep when beat shift -1s, +1s
    timer * except beat lingers
    output when hold giving expired to ok
    state Up { entry stop hold; when beat / ok, stop hold }
}
suite T for F {
    test t: open, wait 24s / [], wait 1s / beat, open / ok, wait 65s / [2 * beat, expired], wait 1s
}
";

fn compile(text: &str) -> Sketched {
    Sketched::new(
        lower::compile(Path::new("m.tfsm"), &Overlay::default().with("m.tfsm", text), &Budget::default()).unwrap(),
    )
}

/// A text without its cursor, and where that was.
fn compile_marked(text: &str) -> (Sketched, usize) {
    (compile(&text.replace('▶', "")), text.find('▶').unwrap())
}

/// A model with one piece replaced by text that holds the cursor, and with an error elsewhere.
fn marked(model: &str, old: &str, new: &str) -> String {
    assert!(model.contains(old), "{old}");
    format!("oops\n{}", model.replacen(old, new, 1))
}

fn hovered_in(text: &str) -> String {
    let (model, offset) = compile_marked(text);
    hover(&model, FileId::ROOT, offset).unwrap().markdown
}

fn hovered(piece: &str) -> String {
    hovered_in(&marked(MODEL, &piece.replace('▶', ""), piece))
}

fn offered_in(model: &str, old: &str, new: &str) -> String {
    let (model, offset) = compile_marked(&marked(model, old, new));
    let items = completions(&model, FileId::ROOT, offset).map(|found| found.items).unwrap_or_default();
    items.into_iter().map(|item| item.text).collect::<Vec<_>>().join(" ")
}

fn offered(old: &str, new: &str) -> String {
    offered_in(MODEL, old, new)
}

fn edited(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}

#[test]
fn a_rule_shows_its_choices_and_a_block_its_mutants() {
    assert_eq!(
        hovered("time▶out in"),
        "Adds **2 choices** in 1 slot:\n\n```tfsm\nstate Busy { after 3 -> Idle }\nstate Busy { after 5 -> Idle }\n```"
    );
    assert_eq!(hovered("faults ▶F"), "**faults** `F` for `S`\n\n53 mutants, 10 mutated transitions, 1 extra state");
}

#[test]
fn a_bad_rule_leaves_the_others_known() {
    for bad in ["chaos in Nowhere", "chaos in Idle, // and\n Nowhere"] {
        let text = hovered_in(&marked(MODEL, "transfer on a", &format!("{bad}\n▶transfer on a")));
        assert!(text.starts_with("Adds **3 choices** in 3 slots") && text.ends_with("are left out."), "{text}");
    }
}

#[test]
fn a_bad_statement_of_the_spec_leaves_rules_and_steps_known() {
    for piece in ["time▶out in", "faults ▶F", "▶a @ 7"] {
        let hovered_with = |start: &str, bad: &str| {
            let text = MODEL.replace(&piece.replace('▶', ""), piece).replace("else / y", bad);
            let model = compile(&format!("\u{feff}{start}{}", text.replace('▶', "")));
            hover(&model, FileId::ROOT, start.len() + text.find('▶').unwrap()).unwrap().markdown
        };
        let expected = hovered(piece) + "\n\nThe spec's statements with errors are left out.";
        for (start, bad) in [("", "oops"), ("", "on a / "), ("\u{feff}", "on c / x")] {
            assert_eq!(hovered_with(start, &format!("else / y; {bad}")), expected);
        }
        assert!(hovered_with("", "else / z").contains("not known"));
    }
}

#[test]
fn a_step_shows_the_state_the_time_and_the_output() {
    assert_eq!(hovered("wa▶it 3"), "At time **3** the spec is in `Busy`.\n\nAfter another 1 it times out to `Idle`.");
    assert_eq!(
        hovered("▶a @ 7"),
        "At time **7** the spec is in `Idle`, after timing out of `Busy`.\n\nOn `a` it answers `x` and goes to `Busy`."
    );
}

#[test]
fn completion_knows_what_fits() {
    assert_eq!(offered("on a / x -> Busy", "on ▶"), "a \"b c\"");
    assert_eq!(offered("on a / x -> Busy", "on a, ▶"), "\"b c\"");
    assert_eq!(offered("on a / x -> Busy", "on a / ▶"), "x y");
    assert_eq!(offered("on a / x -> Busy", "on a / x -> B▶"), "Idle Busy");
    assert_eq!(offered("on a / x -> Busy", "▶"), "on else after when entry");
    assert_eq!(offered("transfer on a to E", "transfer ▶"), "in on when giving to");
    assert_eq!(offered("transfer on a to E", "transfer to ▶"), "Idle Busy E *");
    assert_eq!(offered("like Busy", "like ▶"), "Idle Busy");
    assert_eq!(offered("T for F", "T for ▶"), "F");
    assert_eq!(offered("wait 3", "▶"), "a \"b c\" wait");
    assert_eq!(offered("wait 3", "\"b▶"), "a \"b c\"");
    assert_eq!(offered("// one", "// o▶"), "");
    assert_eq!(offered("state Busy", "state ▶"), "");
    assert_eq!(offered("state E", "state ▶"), "Idle Busy E");
    assert_eq!(offered("after 4", "after ▶"), "never min max");
    assert_eq!(offered("shift -1, +1", "to 1..3 ▶"), "step");
    assert_eq!(offered("* except Idle, E", "* ▶"), "except to shift");
    assert_eq!(offered("extra E like Busy", "▶"), "output transfer chaos timeout timer state extra at");
}

#[test]
fn completion_looks_past_an_error_in_the_statement() {
    assert_eq!(offered("on a / x -> Busy", "on -> ▶"), "Idle Busy");
    assert_eq!(offered("on a / x -> Busy", "on a oops / ▶"), "x y");
    assert_eq!(offered("transfer on a to E", "transfer in *, ▶"), "Idle Busy E");
    assert_eq!(offered("transfer on a to E", "trnsfer in ▶"), "");
}

#[test]
fn renaming_any_name_to_any_word_keeps_the_meaning() {
    keeps_its_meaning(MODEL, &["wait", "on", "to", "in", "except", "never", "state", "3", "é \"😀\\", "a/*"]);
    keeps_its_meaning(PEER, &["timer", "when", "start", "stop", "entry", "for", "missed", "lingers", "2", "]"]);
}

fn keeps_its_meaning(original: &str, new_names: &[&str]) {
    let meaning = |Sketched { program, .. }: &Sketched| {
        let tests: Vec<_> = program.suites.iter().flat_map(|suite| &suite.tests).map(|test| test.steps()).collect();
        format!("{:?} {:?} {tests:?}", program.diagnostics.len(), program.faults.first().map(|faults| &faults.machine))
    };
    let model = compile(original);
    assert!(model.program.diagnostics.is_empty(), "{:?}", model.program.diagnostics);
    let names = semantic_tokens(&model, FileId::ROOT).into_iter().filter(|it| matches!(it.kind, TokenKind::Name(_)));
    let mut symbols = Vec::new();
    for token in names {
        let symbol = symbol_at(&model, FileId::ROOT, token.span.start as usize).unwrap();
        symbols.extend((!symbols.contains(&symbol)).then_some(symbol));
    }
    for (symbol, name) in symbols.iter().flat_map(|symbol| new_names.iter().map(move |name| (symbol, name))) {
        let text = edited(original, &rename(&model, symbol, name).unwrap());
        let renamed = compile(&text);
        assert!(text != original && meaning(&renamed) == meaning(&model), "{text}");
        assert_eq!(roles(&renamed), roles(&model), "{text}");
    }
}

fn roles(model: &Sketched) -> Vec<TokenKind> {
    semantic_tokens(model, FileId::ROOT).iter().map(|token| token.kind).collect()
}

#[test]
fn mangled_text_gets_answers_that_lie_within_it() {
    let pieces =
        "{ } \" \\ , ; : \n \r /* // # é 😀 . 0 -1 % wait state * @ for [ ] = / 999999 timer when start ( ) in if";
    let pieces: Vec<_> = pieces.split(' ').collect();
    let ink = |text: &str| text.replace(|c: char| c.is_whitespace() || c == ';', "");
    let mut random = fastrand::Rng::with_seed(1);
    for model in [MODEL, PEER, shorthand::FAMILIES].repeat(700) {
        let (mut text, mut cursor) = (model.to_owned(), 0);
        for _ in 0..random.usize(1..4) {
            cursor = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(cursor + random.usize(..8).pow(2) / 3);
            text.replace_range(cursor..end, if random.bool() { pieces[random.usize(..pieces.len())] } else { "" });
        }
        let (model, file) = (compile(&text), FileId::ROOT);
        let tokens: Vec<_> = semantic_tokens(&model, file).iter().map(|token| token.span).collect();
        assert!(tokens.windows(2).all(|pair| pair[0].end <= pair[1].start), "{text}");
        let mut spans = tokens;
        for symbol in document_symbols(&model, file).iter().flat_map(|item| item.children.iter().chain([item])) {
            assert!(symbol.span.holds(symbol.name_span) && !symbol.name.is_empty(), "{text}");
            spans.push(symbol.span);
        }
        for offset in [cursor, text.floor_char_boundary(random.usize(..=text.len()))] {
            spans.extend(hover(&model, file, offset).map(|hover| hover.span));
            spans.extend(completions(&model, file, offset).map(|found| found.span));
            spans.extend(definition(&model, file, offset));
        }
        assert!(spans.iter().all(|span| text.get(span.range()).is_some()), "{text}");
        if let Some(formatted) = format_around_errors(&text) {
            assert_eq!(ink(&formatted), ink(&text));
            assert!(format_around_errors(&formatted).is_none_or(|again| again == formatted), "{text:?}");
        }
    }
}
