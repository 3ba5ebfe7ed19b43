//! Every message, in snapshots. Each case has one cause, and must give one diagnostic.

use super::{SPEC, compile_with, faults, report, suite};

fn each<T: Into<Vec<u8>> + Clone>(cases: impl IntoIterator<Item = T>) -> String {
    let others = [("loop.tfsm", "import \"m.tfsm\""), ("f.tfsm", "faults F for S { output }")];
    let one = |text: T| {
        let program = compile_with(text.clone(), &others);
        assert_eq!(program.diagnostics.len(), 1, "{}\n{}", String::from_utf8_lossy(&text.into()), report(&program));
        report(&program)
    };
    cases.into_iter().map(one).collect()
}

/// Cases that replace one piece of the spec, written `old|new`.
fn edited(edits: &[&str]) -> String {
    each(edits.iter().map(|edit| edit.split_once('|').unwrap()).map(|(old, new)| SPEC.replacen(old, new, 1)))
}

#[test]
fn syntax() {
    insta::assert_snapshot!(edited(&[
        "inputs|input",
        "state Busy|stat Busy",
        "a, b|a b",
        "a, b|a, b,",
        "a, b|a, b, log-in",
        "; on b| on b",
        "a / x|a x",
        "-> Busy|→ Busy",
        "a, b|“a”, b",
        "a, b|a, b # two",
        "a, b|a, \"b",
        "a, b|a, b /* two",
        "a, b|a,\u{200b} b",
        "/ y }|/ y",
        "\n}|\n}}",
        "4 -> Idle|4",
        "; on b / y|; on b / y; outputs z",
        "after 4|after 4 s",
        "after 4|after 4sec",
        "after 4|after 4,5",
        "after 4|after .5",
        "after 4|after 4.",
        "after 4|after 1e3",
        "spec S|spec \"\\q\"",
    ]));
}

#[test]
fn specs() {
    insta::assert_snapshot!(edited(&[
        "-> Busy|-> Bussy",
        "on b|on c",
        "x, y|x, y, x",
        "initial |",
        "state Busy|initial state Busy",
        "; on b / y|",
        "on b|on a, b",
        "else / y|else / y; else / x",
        "after 4|after never; after 4",
        "after 4|after 0",
        "after 4|after -4",
        "after 4|after 4%",
        "after 4|after 1234567890123456",
        " -> Busy|",
        "x, y|x, y, z",
        "else / y; after 4 -> Idle|on a / x; on b / y",
    ]));
}

#[test]
fn rules() {
    let cases = [
        "output on a in Idle",
        "timeout shfit 1",
        "timeout to 1,5s",
        "timeout to 3..1",
        "timeout to 1..3 step 0",
        "timeout to 1..4 step 2",
        "timeout shift 1..5%",
        "timeout to 1..99999999",
        "timeout to 1..999999, 1..999999",
        "timeout shift 0.000000000000001%",
        "extra X",
        "extra X like X",
        "chaos; output",
        "timeout in Idle shift 1",
    ];
    insta::assert_snapshot!(each(cases.map(faults)));
}

#[test]
fn tests() {
    let long = format!("test: {0}c, {0}a", "a, ".repeat(5000));
    let cases = [
        "test:",
        "test: wiat 3, a",
        "test: a @ 2, a @ 1",
        "test: a / y",
        "test: a, wait 1",
        "test: a\ntest: a, b",
        "test: a\ntest: a",
        "test: wait 999999999999999, wait 1, a",
        &long,
    ];
    insta::assert_snapshot!(each(cases.map(suite)));
}

#[test]
fn files() {
    let (braces, hidden) = ("{".repeat(200_000), format!("import \"f.tfsm\"\n{SPEC}"));
    let cases: [&[u8]; 9] = [
        b"import \"absent.tfsm\"; suite T for F {}",
        b"import \"src\"",
        b"import \"loop.tfsm\"",
        b"import f.tfsm",
        b"// caf\xe9",
        b"\x7fELF\x02\x01\x01\0\0\0\0\0\0",
        b"\xff\xfea\0b",
        braces.as_bytes(),
        hidden.as_bytes(),
    ];
    insta::assert_snapshot!(each(cases));
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let report = report(&compile_with("?\n".repeat(5000), &[]));
    assert!(report.ends_with("… and 951 more, not shown\n\n"), "{report}");
}

#[test]
fn lines_keep_their_numbers_with_and_without_colour() {
    let program = compile_with(format!("{}\t?", "\r\n".repeat(11)), &[]);
    for colour in [false, true] {
        let text = crate::diagnostic::render(&program.diagnostics[0], &program.sources, colour);
        assert!(text.contains(" m.tfsm:12:2 ") && text.contains(" 12 │"), "{text}");
    }
}
