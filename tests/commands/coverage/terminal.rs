//! The report for a person, and the exit codes.

use insta::assert_snapshot;

use super::{ODD, PEER, model, ring};
use crate::project::{GOOD, Outcome, Project, WEAK};

#[test]
fn a_suite_with_faults_of_every_fate() {
    assert_snapshot!(model(PEER).run("coverage m.tfsm").exits(0).says("").stdout);
}

#[test]
fn a_state_without_a_base_takes_its_first_choices() {
    let block = "faults Odd for Lamp { extra X; chaos in X; transfer in On to X }\n";
    let project = Project::lamp(&format!("{block}{GOOD}"));
    assert_snapshot!(project.run("coverage lamp.tfsm --faults Odd").exits(0).stdout);
}

#[test]
fn only_a_score_below_the_bar_fails() {
    let project = Project::lamp("faults Two for Lamp { output }\nsuite Half for Two { test: press }\n");
    for bar in ["0", "49.9", "50", "50%"] {
        project.run(&format!("coverage lamp.tfsm --fail-under {bar}")).exits(0);
    }
    let report = project.run("coverage lamp.tfsm --fail-under 50.01").exits(1).stdout;
    assert!(report.ends_with("failed: suite `Half` scores 50%, and `--fail-under` asks for 50.01%\n"), "{report}");
    for bar in ["-1", "100.1", "NaN", "most", "''"] {
        let outcome = project.run(&format!("coverage lamp.tfsm --fail-under {bar}")).exits(2).prints("");
        assert!(outcome.stderr.contains("write a number from 0 to 100"));
    }
}

#[test]
fn a_block_that_does_no_harm_gives_no_score_and_passes() {
    let project = Project::lamp("faults Idle for Lamp { timeout in Off to 1s }\nsuite None for Idle {}\n");
    let report = project.run("coverage lamp.tfsm --fail-under 100").exits(0).stdout;
    let start = "suite `None` has no score: no single fault in `Idle` does harm\n0 caught, 0 missed, 1 harmless;";
    assert!(report.starts_with(start), "{report}");
}

#[test]
fn each_suite_is_scored_unless_one_is_named() {
    let project = Project::lamp(&format!("{GOOD}{WEAK}"));
    let headlines = |flags: &str| {
        let report = project.run(&format!("coverage lamp.tfsm {flags}")).exits(0).stdout;
        report.lines().filter(|line| line.starts_with("suite ")).map(str::to_owned).collect::<Vec<_>>()
    };
    let weak = "suite `Weak` catches 0% of the single faults in `Stuck`";
    assert_eq!(headlines(""), ["suite `Good` catches 100% of the single faults in `Stuck`", weak]);
    assert_eq!(headlines("--suite Weak"), [weak]);
    assert_eq!(headlines("--suite Good --faults Early"), ["suite `Good` catches 0% of the single faults in `Early`"]);
    assert!(project.run("coverage lamp.tfsm --suite Goood").exits(2).stderr.contains("did you mean `Good`?"));
    assert!(Project::lamp("").run("coverage lamp.tfsm").exits(2).stderr.contains("`tfsmc generate` writes one"));
}

#[test]
fn the_commands_that_check_and_coverage_offer_can_be_pasted() {
    let text = format!("{PEER}faults \"-few\" for Peer {{ output }}\nsuite \"it's $mine\" for Likely {{}}\n");
    let project = Project::new().file("my model.tfsm", text);
    let offers = |outcome: Outcome| -> Vec<String> {
        outcome.stdout.split('`').filter_map(|piece| Some(piece.strip_prefix("tfsmc ")?.to_owned())).collect()
    };
    let offered = offers(project.run("check 'my model.tfsm' --suite \"it's \\$mine\" --faults=-few").exits(1));
    let [coverage, extend] = &offered[..] else { panic!("{offered:?}") };
    let scored = project.run(coverage).exits(0);
    assert!(scored.stdout.starts_with("suite `\"it's $mine\"` catches 0% of the single faults in `\"-few\"`"));
    assert_eq!(offers(scored), [extend.as_str()]);

    project.run(&format!("{extend} -o whole.tfsm")).exits(0);
    assert_eq!(offers(project.run("coverage whole.tfsm --fail-under 100").exits(0)), ["check whole.tfsm"]);
}

#[test]
fn a_million_faults_fit_on_a_screen() {
    let project = model(&ring(50));
    let report = project.run("coverage m.tfsm").exits(0).stdout;
    assert!(report.contains("\n1,901 caught, 997,099 missed, 0 harmless;"), "{report}");
    assert!(report.lines().count() < 70, "{report}");
    let longer = project.run("coverage m.tfsm --limit 100").exits(0).stdout;
    assert_eq!(longer.matches(" instead of ").count(), 100);
}

#[test]
fn a_limit_of_time_gives_no_score_and_no_page() {
    let project = Project::lamp(GOOD);
    let outcome = project.run("coverage lamp.tfsm --time-limit 0 --fail-under 50 --html page.html").exits(3);
    assert!(outcome.stderr.contains("the time limit was reached\n  note: the page was not written"));
    outcome.prints("suite `Good` is undecided for `Stuck`: 1 test, 2 inputs, no waiting\n");
    assert!(!project.path("page.html").exists());
}

/// In the mutant two periods drift against each other for the whole of a long wait, and nothing is heard.
#[test]
fn a_fault_with_too_many_expiries_is_named_and_not_guessed() {
    let project = model(
        "spec S {
            inputs go, ask; outputs x, y; timer a = 1; timer b = 1
            initial state Off { on go / x -> Even, start a, start b; on ask / x }
            state Even { on go / x; on ask / x; when a, start a; when b -> Odd, start b }
            state Odd { on go / x; on ask / y; when a, start a; when b -> Even, start b }
        }
        faults F for S { timer b in Odd to 1.000000001; output in Off }
        suite T for F { test: go, wait 1000000, go }",
    );
    assert_snapshot!(project.run("coverage m.tfsm --fail-under 60").exits(3).stdout);
    project.run("coverage m.tfsm --fail-under 70").exits(1);
}

#[test]
fn control_characters_in_names_never_reach_the_terminal() {
    for flags in ["--color always --fail-under 100", "--json"] {
        let text = model(ODD).run(&format!("coverage m.tfsm {flags}")).stdout.replace("\x1b[", "");
        let is_raw = |c: char| (c.is_control() && c != '\n') || c == '\u{202e}';
        assert!(text.contains("]0;") && !text.contains(is_raw), "{text:?}");
    }
}
