//! Every message, in snapshots. Each case has one cause, and must give one diagnostic.

use super::{SPEC, compile_with, faults, report, suite};
use crate::diagnostic::Diagnostic;
use crate::lower::Program;
use crate::source::MAX_FILE_BYTES;

pub(super) fn each<T: Into<Vec<u8>> + Clone>(cases: impl IntoIterator<Item = T>) -> String {
    let others = [
        ("loop.tfsm", "import \"m.tfsm\""),
        ("f.tfsm", "faults F for S { output }"),
        ("blank.tfsm", "// To do.\n"),
        ("g.dot", "digraph G {}"),
    ];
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
fn foreign_notation() {
    let in_spec =
        edited(&["-> Busy|=> Busy", "-> Busy|- > Busy", "a, b|a，b", "a, b|'a', b", "a, b|«a», b", "a, b|a, \x1bb"]);
    let in_rules = each(["timeout shift −1", "timeout to 1…3", "timeout to 1...3"].map(faults));
    insta::assert_snapshot!(in_spec + &in_rules);
}

#[test]
fn habits() {
    let in_spec = edited(&["after 4|timeout 4", "else|on *", "a / x ->|a ->", "x -> Busy|x\n-> Busy"]);
    let in_rules =
        each(["timeout shift ±1.5", "timeout shift +/-10%", "timeout to 1-3", "timeout shift -1 -3"].map(faults));
    let in_tests =
        each(["test: 3s, a", "test: sleep 0.5, a", "test: wait, a", "test: a\nb", "test: a / x @ 1"].map(suite));
    insta::assert_snapshot!([in_spec, in_rules, in_tests, each([format!("{SPEC}suite T for S {{}}")])].concat());
}

#[test]
fn limits() {
    let wide = |states: usize| {
        let inputs: Vec<_> = (0..2500).map(|index| format!("i{index}")).collect();
        let more: String = (1..states).map(|index| format!("state s{index} {{ else / x }}\n")).collect();
        format!("spec S {{\ninputs {}\noutputs x\ninitial state s0 {{ else / x }}\n{more}}}\n", inputs.join(", "))
    };
    // `giving` passes over a plain extra state at once, so these steps are quick ones.
    let extras: String = (0..99).map(|index| format!("extra X{index}\n")).collect();
    let laborious = format!("{}faults F for S {{\n{extras}{}}}", wide(1), "output giving x\n".repeat(81));
    let errors = |mut program: Program| {
        program.diagnostics.retain(Diagnostic::is_error);
        report(&program)
    };
    let chain: Vec<_> = (0..300).map(|at| (format!("{at}.tfsm"), format!("import \"{}.tfsm\"", at + 1))).collect();
    let chain: Vec<_> = chain.iter().map(|(path, text)| (path.as_str(), text.as_str())).collect();
    let deep = report(&compile_with("import \"0.tfsm\"", &chain));
    let sizes = each([" ".repeat(MAX_FILE_BYTES + 1), wide(2000)]);
    insta::assert_snapshot!([sizes, errors(compile_with(laborious, &[])), deep].concat());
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
        "timeout shift +0.000000000000001%",
        "extra X",
        "extra X like X",
        "chaos; output",
        "timeout in Idle shift +1",
        "timeout shift 1",
        "timeout shift 0..50% step 25%",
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
    let cases: [&[u8]; 14] = [
        b"import \"absent.tfsm\"; suite T for F {}",
        b"import \"src\"",
        b"import \"loop.tfsm\"",
        b"import f.tfsm",
        b"spec S { initial state A {} } // caf\xe9",
        b"\x7fELF\x02\x01\x01\0\0\0\0\0\0",
        b"\xff\xfea\0b",
        braces.as_bytes(),
        hidden.as_bytes(),
        b"",
        b"import \"blank.tfsm\"",
        b"digraph { a -> a [label=\"x/y\"] }",
        b"strict graph { a -- b }",
        b"import \"g.dot\"; faults F for G { chaos }",
    ];
    insta::assert_snapshot!(each(cases));
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let report = report(&compile_with("?\n".repeat(5000), &[]));
    let ending = "… and 950 more, not shown\n\n\
                  error[too-many-errors]: stopped after 1000 errors\n  help: fix these, and check again\n\n";
    assert!(report.ends_with(ending), "{report}");
}

#[test]
fn lines_keep_their_numbers_with_and_without_colour() {
    let program = compile_with(format!("{}\t?", "\r\n".repeat(11)), &[]);
    for colour in [false, true] {
        let text = crate::diagnostic::render(&program.diagnostics[0], &program.sources, colour);
        assert!(text.contains(" m.tfsm:12:2 ") && text.contains(" 12 │"), "{text}");
    }
}
