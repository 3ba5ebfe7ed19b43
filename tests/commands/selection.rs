//! `--suite`, `--faults` and `--extend`.

use crate::project::{GOOD, GOOD_LINE, Project, WEAK};

#[test]
fn suite_picks_one() {
    Project::lamp(&format!("{WEAK}{GOOD}")).run("check lamp.tfsm --suite Good").exits(0).prints(GOOD_LINE);
}

#[test]
fn suite_need_only_be_in_one_file_and_may_be_imported() {
    let project = Project::lamp(GOOD).file("weak.tfsm", format!("import \"lamp.tfsm\"\n{WEAK}"));
    project.run("check weak.tfsm lamp.tfsm --suite Good").exits(0).prints(&format!("lamp.tfsm: {GOOD_LINE}"));
    project.run("check weak.tfsm --suite Good").exits(0).prints(GOOD_LINE);
}

#[test]
fn faults_replaces_a_suites_own_block() {
    let report = Project::lamp(GOOD).run("check lamp.tfsm --faults Early --json").exits(1).json();
    assert_eq!(report["suites"][0]["faults"], "Early");
}

#[test]
fn an_unknown_name_gets_a_suggestion() {
    let project = Project::lamp(GOOD);
    let no_suite = "error[unknown-name]: there is no suite named `good`\n  help: did you mean `Good`?";
    let no_faults = "error[unknown-name]: there is no faults block named `Erly`\n  help: did you mean `Early`?";
    for (arguments, expected) in [
        ("check lamp.tfsm --suite good", no_suite),
        ("generate lamp.tfsm --extend good", no_suite),
        ("check lamp.tfsm --faults Erly", no_faults),
        ("generate lamp.tfsm --faults Erly", no_faults),
    ] {
        assert_eq!(project.run(arguments).exits(2).prints("").stderr.trim_end(), expected);
    }
}

#[test]
fn a_name_like_no_other_gets_the_list_even_without_suites() {
    Project::lamp("").run("check lamp.tfsm --faults Transfer").exits(2).prints("").says(
        "error[unknown-name]: there is no faults block named `Transfer`\n  help: the model has `Early` and `Stuck`\n\n",
    );
}

#[test]
fn faults_of_another_spec_are_refused() {
    let other = "spec Bell { inputs push; outputs ring; initial state S { else / ring } }\nfaults Mute for Bell {}\n";
    let project = Project::lamp(&format!("{GOOD}{other}"));
    let refusal = project.run("check lamp.tfsm --faults Mute").exits(2).prints("").stderr;
    insta::assert_snapshot!(refusal);
    let outcome = project.run("generate lamp.tfsm --faults Mute --extend Good").exits(2).prints("");
    assert_eq!(outcome.stderr.trim_end(), refusal.trim_end());
}

#[test]
fn generate_needs_exactly_one_faults_block() {
    Project::lamp("").run("generate lamp.tfsm").exits(2).says(
        "error[usage]: there is more than one faults block\n  help: pick one with `--faults`: `Early` or `Stuck`\n",
    );
    let spec = crate::project::LAMP.split("faults").next().unwrap();
    Project::new().file("m.tfsm", spec).run("generate m.tfsm").exits(2).says(
        "error[usage]: the model has no faults block\n  \
         help: say what may go wrong, such as `faults Likely for Lamp { output; transfer }`\n",
    );
}
