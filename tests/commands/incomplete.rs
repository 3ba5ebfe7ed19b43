//! The message for an incomplete suite. Each model has one survivor, so that any engine gives these words.

use insta::assert_snapshot;

use crate::project::{LAMP, Project, WEAK};

fn message(model: &str) -> String {
    Project::new().file("m.tfsm", model).run("check m.tfsm").exits(1).says("").stdout
}

#[test]
fn a_wrong_output() {
    assert_snapshot!(message(&format!("{LAMP}{WEAK}")));
}

#[test]
fn an_early_timeout() {
    assert_snapshot!(message(&format!("{LAMP}suite Hasty for Early {{ test: press, press; test: wait 1s, press }}")));
}

#[test]
fn many_faults_are_cut_short_and_those_on_the_way_come_first() {
    let mut model = "spec Quiet { inputs a; outputs x, y; initial state S { on a / x } }\n".to_owned();
    model += "faults Deep for Quiet {\n    transfer to X1\n";
    for depth in (1..8).rev() {
        let choice = if depth == 7 { "y".into() } else { format!("x -> X{}", depth + 1) };
        model += &format!("    extra X{depth}; state X{depth} {{ on a / {choice} }}\n");
    }
    model += "    extra Unused; state Unused { on a / y }\n}\nsuite Empty for Deep {}\n";
    assert_snapshot!(message(&model));
}

#[test]
fn rules_and_lines_of_other_files_are_shown() {
    let project = Project::lamp("").file("weak.tfsm", format!("import \"lamp.tfsm\"\n{WEAK}"));
    assert_snapshot!(project.run("check weak.tfsm").exits(1).stdout);
}

#[test]
fn pasting_the_missing_tests_completes_a_suite() {
    let start = r#"
        spec "a spec" {
            inputs wait, "a, b"
            outputs "x / y", test
            initial state on { on wait / test -> "\"q\""; else / "x / y" }
            state "\"q\"" { else / "x / y" -> on; after 0.5 -> on }
        }
        faults F for "a spec" { output; transfer; timeout shift -0.25, +10% }
        suite S for F {"#;
    let mut tests = String::new();
    for _ in 0..100 {
        let outcome = Project::new().file("m.tfsm", format!("{start}\n{tests}}}")).run("check m.tfsm");
        if outcome.code == Some(0) {
            return assert!(!tests.is_empty());
        }
        let report = outcome.exits(1).stdout;
        tests += &report[report.rfind("test: ").unwrap()..];
    }
    panic!("still incomplete with\n{tests}");
}

#[test]
fn control_characters_in_names_never_reach_the_terminal() {
    let model = format!("{LAMP}{WEAK}").replace("dark", "\"d\x1b]0;\x07\u{9b}\"").replace("Weak", "\"\x1b]w\"");
    let project = Project::new().file("m.tfsm", model);
    for arguments in ["check m.tfsm --color always", "check m.tfsm --json", "generate m.tfsm --faults Stuck"] {
        let outcome = project.run(arguments);
        let text = (outcome.stdout + &outcome.stderr).replace("\x1b[", "");
        assert!(text.contains("]0;") && !text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
    }
}
