//! `minimize`. What it shares with `generate`, such as the care for `-o`, is tested there.

use crate::project::{GOOD, Project, WEAK};

const LONG: &str = "suite Long for Stuck {
    test once: press
    test \"the one\": wait 0.5s, press, press, press, wait 9s
    test idle: wait 1s
}
";
const SHORT: &str = "suite LongMinimized for Stuck {\n    test \"the one\": wait 500ms, press / lit, press / dark\n}\n";
const SHORT_LINE: &str =
    "suite `LongMinimized` is complete for `Stuck` (1 mutant): 1 test, 2 inputs, total wait 500ms\n";

#[test]
fn drops_tests_and_tails_and_keeps_names_and_waits() {
    let sizes = format!("suite `Long` has 3 tests, 4 inputs, total wait 500ms\n{SHORT_LINE}");
    let said = Project::lamp(LONG).run("minimize lamp.tfsm").exits(0).prints(SHORT).stderr;
    assert!(said.starts_with("warning[trailing-wait]") && said.ends_with(&sizes), "{said}");
}

#[test]
fn takes_a_name_that_is_not_in_use() {
    let outcome = Project::lamp(&format!("{LONG}{SHORT}")).run("minimize lamp.tfsm --suite Long").exits(0);
    outcome.prints(&SHORT.replace("Minimized", "Minimized2"));
}

#[test]
fn writes_a_file_that_checks_and_whose_own_suite_is_the_default() {
    let project = Project::lamp(LONG);
    project.run("minimize lamp.tfsm -o short.tfsm").exits(0).prints("");
    project.run("check short.tfsm").exits(0).prints(SHORT_LINE);
    project.run("minimize short.tfsm").exits(0).prints(&SHORT.replace("Minimized", "MinimizedMinimized"));
}

#[test]
fn another_block_may_need_less() {
    let project = Project::lamp(&format!("{GOOD}faults None for Lamp {{}}\n"));
    project.run("minimize lamp.tfsm --faults None").exits(0).prints("suite GoodMinimized for None {\n}\n");
}

#[test]
fn an_incomplete_suite_gets_the_report_of_check_and_a_way_on() {
    let project = Project::lamp(WEAK);
    for flag in ["", " --faults Early"] {
        let report = project.run(&format!("check lamp.tfsm{flag}")).exits(1).stdout;
        let said = project.run(&format!("minimize lamp.tfsm -o out.tfsm{flag}")).exits(1).prints("").stderr;
        assert!(
            report
                .lines()
                .filter(|line| line.contains('`'))
                .all(|line| { said.contains(line.rsplit(": ").next().unwrap()) }),
            "{said}"
        );
        assert!(said.contains(&format!("`tfsmc generate lamp.tfsm --extend Weak{flag}` completes")), "{said}");
        assert!(!project.path("out.tfsm").exists());
    }
}

#[test]
fn needs_to_know_which_suite() {
    let refusal = |suites: &str| Project::lamp(suites).run("minimize lamp.tfsm").exits(2).prints("");
    refusal("").says("error[usage]: the model has no suite\n  help: `tfsmc generate` writes one\n");
    refusal(&format!("{GOOD}{WEAK}"))
        .says("error[usage]: there is more than one suite\n  help: pick one with `--suite`: `Good` or `Weak`\n");
}

#[test]
fn writes_nothing_when_time_runs_out() {
    Project::lamp(LONG).run("minimize lamp.tfsm --time-limit 0").exits(3).prints("");
}
