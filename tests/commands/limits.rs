//! Running out of time or memory.

use crate::project::{GOOD, GOOD_LINE, LAMP, Project, WEAK};

const OUT_OF_TIME: &str =
    "warning[undecided]: the time limit was reached\n  help: raise `--time-limit`, or allow fewer faults\n";

/// A domain whose complete suites have billions of tests, and a test with as many combs.
pub fn hopeless() -> String {
    let extras: String = (0..40).map(|index| format!("extra X{index}; ")).collect();
    format!(
        "spec Wide {{ inputs a, b; outputs x, y; initial state S {{ on a / x; on b / y }} }}
         faults Vast for Wide {{ {extras}chaos }}
         suite Long for Vast {{ test: {}b }}\n",
        "a, b, ".repeat(20)
    )
}

/// A short text that stands for a million slots.
fn sprawling() -> String {
    let inputs: Vec<_> = (0..1000).map(|index| format!("i{index}")).collect();
    let states: String = (1..1000).map(|index| format!("state s{index} {{ else / x -> s{} }}\n", index - 1)).collect();
    let first = "initial state s0 { else / y -> s999 }";
    format!("spec S {{ inputs {}; outputs x, y\n{first}\n{states}}}\nfaults F for S {{ chaos }}", inputs.join(", "))
}

#[test]
fn a_limit_of_zero_reads_and_does_not_verify() {
    let project = Project::lamp(GOOD);
    project
        .run("check lamp.tfsm --time-limit 0")
        .exits(3)
        .prints("suite `Good` is undecided for `Stuck`: 1 test, 2 inputs, no waiting\n")
        .says(OUT_OF_TIME);
    let report = project.run("check lamp.tfsm --time-limit 0 --json").exits(3).json();
    assert_eq!(
        [&report["result"], &report["limit"], &report["suites"][0]["verdict"]],
        ["undecided", "time", "undecided"]
    );
}

#[test]
fn a_huge_limit_is_no_limit() {
    for limit in ["100.5", "1e18", "18446744073709551615", "1e300", "inf"] {
        Project::lamp(GOOD).run(&format!("check lamp.tfsm --time-limit {limit}")).exits(0).prints(GOOD_LINE);
    }
}

#[test]
fn a_limit_that_is_no_time_is_refused() {
    for limit in ["-1", "-inf", "NaN", "soon", "1,5", "''"] {
        let outcome = Project::lamp(GOOD).run(&format!("check lamp.tfsm --time-limit {limit}")).exits(2).prints("");
        assert!(outcome.stderr.contains("write a number of seconds that is not negative, such as 30 or 0.5"));
    }
}

#[test]
fn generate_that_is_cut_short_prints_no_test() {
    for engine in ["tree", "combs"] {
        let arguments = format!("generate m.tfsm --time-limit 0.2 --engine {engine}");
        let outcome = Project::new().file("m.tfsm", hopeless()).run(&arguments).exits(3).prints("");
        assert!(outcome.stderr.contains("warning[undecided]"));
    }
}

#[test]
fn verdicts_already_reached_are_kept_and_incomplete_outranks_undecided() {
    let project = Project::new().file("m.tfsm", format!("{LAMP}{GOOD}{WEAK}{}", hopeless()));
    let report = project.run("check m.tfsm --engine combs --time-limit 1 --json").exits(1).json();
    assert_eq!([0, 1, 2].map(|index| &report["suites"][index]["verdict"]), ["complete", "incomplete", "undecided"]);
}

#[test]
fn the_limit_holds_while_reading() {
    let project = Project::new().file("m.tfsm", sprawling());
    let names: Vec<_> = (0..200).map(|index| format!("{index}.tfsm")).collect();
    let project = names.iter().fold(project, |project, name| project.file(name, "import \"m.tfsm\""));
    let report = project.run(&format!("check {} --time-limit 0.01 --json", names.join(" "))).exits(3).json();
    assert_eq!(report["limit"], "time");
}

#[cfg(target_os = "linux")]
mod memory {
    use super::*;
    use crate::project::limited;

    const ADDRESS_SPACE: libc::rlim_t = 64 << 20;

    #[test]
    fn a_small_problem_fits_in_a_small_space() {
        limited(Project::lamp(GOOD).command("check lamp.tfsm"), libc::RLIMIT_AS, ADDRESS_SPACE).exits(0);
    }

    #[test]
    fn running_out_is_undecided() {
        let project = Project::new().file("m.tfsm", sprawling());
        let run = |arguments| limited(project.command(arguments), libc::RLIMIT_AS, ADDRESS_SPACE).exits(3);
        assert_eq!(run("check m.tfsm --json").json()["limit"], "memory");
        let outcome = run("generate m.tfsm").prints("");
        assert!(outcome.stderr.contains("warning[undecided]: the problem does not fit in memory\n"));
    }
}

#[test]
fn undecided_names_the_redundant_states_and_the_cure() {
    let dead: String = (0..11).map(|n| format!("state D{n} {{ else / x -> D{} }}\n", (n + 1).min(10))).collect();
    let text = format!(
        "spec Learned {{ inputs a, b, c, d; outputs x, y
             initial state Up {{ on a / y; else / x -> D0 }}
             {dead} state Lost {{ else / y }}
         }}
         faults Any for Learned {{ chaos }}
         suite Some for Any {{ test: a }}"
    );
    let project = Project::new().file("m.tfsm", text);
    for command in ["generate m.tfsm --time-limit 0.3", "check m.tfsm --time-limit 0", "minimize m.tfsm --time-limit 0"]
    {
        let said = project.run(command).exits(3).stderr;
        let message = &said[said.find("warning[undecided]").unwrap()..];
        for part in ["11 redundant states", "`D1` (to `D0`)", "and 2 more", "unreachable: `Lost`", "import --reduce"] {
            assert!(message.contains(part), "{command} lacks {part}: {message}");
        }
    }
}
