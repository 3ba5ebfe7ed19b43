//! `tfsmc explain`.

use crate::project::{GOOD, Project};

fn combs(stdout: &str) -> Vec<&str> {
    stdout.split("\n\n").filter(|paragraph| paragraph.starts_with("comb ")).collect()
}

#[test]
fn shows_the_run_and_each_comb() {
    let project = Project::lamp("suite Slow for Early { test slow: press, wait 2.5s, press, press, wait 4s, press }");
    project.run("explain lamp.tfsm --suite Slow --test slow").exits(0).prints(
        "\
test `slow` of suite `Slow`, as spec `Lamp` runs it

  step  time  state  transition
     1    0s  Off    on press / lit -> On
     2  2.5s  On     on press / dark -> Off
     3  2.5s  Off    on press / lit -> On
        5.5s  On     after 3s -> Off
     4  6.5s  Off    on press / lit -> On

it has 1 revealing comb in `Early`; a mutant fails it exactly when it matches one

comb 1: step 2 answers `lit` instead of `dark` when
  state `On` has `after 2s -> Off` instead of `after 3s -> Off`
",
    );
}

#[test]
fn the_papers_first_test_has_its_six_combs() {
    let stdout = Project::examples().run("explain examples/paper.tfsm --suite Initial --test 1").exits(0).stdout;
    let [t13, t14, t15, t16, t17] = [
        "`s4` has `on a / y -> s2`",
        "`s3` has `on a / y -> s3`",
        "`s3` has `on b / x -> s3`",
        "`s1` has `after 3 -> s4`",
        "`s3` has `after 8 -> s1`",
    ];
    let faults = |comb: &&str| Vec::from_iter([t13, t14, t15, t16, t17].into_iter().filter(|t| comb.contains(t)));
    let expected = [&[t17][..], &[t16, t17], &[t13, t17], &[t14, t15, t16, t17], &[t13, t16, t17], &[t14, t15, t17]];
    let found = Vec::from_iter(combs(&stdout).iter().map(faults));
    assert!(found.len() == 6 && expected.iter().all(|comb| found.contains(&comb.to_vec())), "{stdout}");
    assert!(found.is_sorted_by_key(Vec::len), "{stdout}");
}

#[test]
fn a_list_that_is_cut_says_so() {
    let project = Project::examples();
    let run = |limit| project.run(&format!("explain examples/paper.tfsm --suite Initial --test 1 --limit {limit}"));
    let (cut, whole) = (run(5).exits(0).stdout, run(6).exits(0).stdout);
    assert!(cut.contains("it has more than 5 revealing combs") && combs(&cut).len() == 5, "{cut}");
    assert!(whole.contains("it has 6 revealing combs"), "{whole}");
}

#[test]
fn a_limit_of_zero_shows_the_run_alone_and_searches_for_nothing() {
    Project::lamp(GOOD).run("explain lamp.tfsm --limit 0 --time-limit 0").exits(0).says("").prints(
        "\
test `twice` of suite `Good`, as spec `Lamp` runs it

  step  time  state  transition
     1    0s  Off    on press / lit -> On
     2    0s  On     on press / dark -> Off
",
    );
}

#[test]
fn the_only_suite_and_the_only_test_need_no_naming() {
    let project = Project::lamp(GOOD)
        .file("imports.tfsm", "import \"lamp.tfsm\"")
        .file("own.tfsm", "import \"lamp.tfsm\"\nsuite Own for Stuck { test: press }");
    let named = project.run("explain lamp.tfsm --suite Good --test twice").exits(0).stdout;
    for arguments in ["lamp.tfsm --test 1", "lamp.tfsm --suite Good", "lamp.tfsm", "imports.tfsm"] {
        project.run(&format!("explain {arguments}")).exits(0).prints(&named);
    }
    assert!(project.run("explain own.tfsm").exits(0).stdout.starts_with("test 1 of suite `Own`"));
}

#[test]
fn where_there_are_several_or_none_it_says_what_to_write() {
    let several = "suite Two for Stuck { test: press; test: wait 1s, press } suite Empty for Stuck {}";
    for (more, flags, message, help) in [
        ("", "", "the model has no suite", "`tfsmc generate` writes one"),
        (several, "--test 1", "there is more than one suite", "pick one with `--suite`: `Two` or `Empty`"),
        (several, "--suite Two", "suite `Two` has more than one test", "`--test`: its name, or a number from 1 to 2"),
        (several, "--suite Empty", "suite `Empty` has no test", "pick another suite"),
    ] {
        let stderr = Project::lamp(more).run(&format!("explain lamp.tfsm {flags}")).exits(2).prints("").stderr;
        assert!(stderr.contains(message) && stderr.contains(help), "{stderr}");
    }
}

#[test]
fn a_test_may_catch_nothing() {
    let stdout = Project::lamp(GOOD).run("explain lamp.tfsm --suite Good --test 1 --faults Early").exits(0).stdout;
    assert!(stdout.ends_with("\nit has no revealing comb: every mutant of `Early` passes it\n"), "{stdout}");
}

#[test]
fn a_name_comes_before_a_number() {
    let project = Project::lamp(r#"suite S for Stuck { test "2": press; test other: wait 1s, press }"#);
    assert!(project.run("explain lamp.tfsm --suite S --test 2").exits(0).stdout.starts_with("test `\"2\"` of"));
}

#[test]
fn an_unknown_test_says_what_to_write() {
    let project = Project::lamp(&format!("{GOOD}suite None for Stuck {{}}"));
    for (arguments, message, help) in [
        ("Good --test twise", "suite `Good` has no test named `twise`", "did you mean `twice`?"),
        ("Good --test 0", "suite `Good` has no test 0", "write `--test 1`"),
        ("Good --test 2", "suite `Good` has no test 2", "write `--test 1`"),
        ("None --test 1", "suite `None` has no test 1", "pick another suite"),
    ] {
        let stderr = project.run(&format!("explain lamp.tfsm --suite {arguments}")).exits(2).prints("").stderr;
        assert!(stderr.contains(message) && stderr.contains(help), "{stderr}");
    }
}

#[test]
fn a_long_wait_round_a_cycle_takes_a_few_rows() {
    let model = "
        spec Blink {
            inputs look
            outputs lit, dark
            initial state On { on look / lit; after 1ms -> Off }
            state Off { on look / dark; after 1ms -> On }
        }
        faults Slow for Blink { timeout in On shift +1ms }
        suite Patient for Slow { test: wait 1000h, wait 1ms, look }";
    let project = Project::new().file("blink.tfsm", model);
    let stdout = project.run("explain blink.tfsm --suite Patient --test 1").exits(0).stdout;
    assert!(stdout.contains("… more timeouts\n     1  3600000.001s  Off    on look / dark -> Off\n"), "{stdout}");
    assert_eq!(combs(&stdout).len(), 1);
}

#[test]
fn a_time_limit_keeps_the_run_and_claims_nothing_about_combs() {
    let stdout = Project::lamp(GOOD).run("explain lamp.tfsm --suite Good --test 1 --time-limit 0").exits(3).stdout;
    assert!(stdout.ends_with("-> Off\n\nthe search in `Stuck` stopped before it found a comb\n"), "{stdout}");
}
