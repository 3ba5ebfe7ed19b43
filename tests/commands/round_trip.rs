//! What the program prints reads back and means the same, whatever the names.

use crate::project::Project;

const NAMES: [&str; 20] = [
    "wait",
    "on",
    "state",
    "never",
    "except",
    "timeout",
    "test",
    "in",
    "to",
    "step",
    "like",
    "giving",
    "for",
    "入力",
    r#""0""#,
    r#""""#,
    r#""a \"b\" \\""#,
    r#""/* // ""#,
    r#""a\n\tb""#,
    r#""\u{1b}[2J""#,
];

/// A model, without its last `}`, that has one name for its spec, faults, suite, test, a state, an input and an output.
fn open_model(name: &str) -> String {
    "spec N {
        inputs N, b; outputs N, y
        initial state P { on N / N -> N; on b / y }
        state N { else / y; after 1.5min -> P }
    }
    faults N for N {
        output in N on N giving y to N
        extra X like N
        transfer in * except N, X on * except b to X
        timeout in N to never, 1min..2min step 1min -> P
    }
    suite N for N {
        test N: N / N, wait 1s, N @ 2s, N
    "
    .replace('N', name)
}

#[test]
fn missing_tests_paste_back_until_the_suite_is_complete() {
    for name in NAMES {
        let mut model = open_model(name);
        let completed = (0..20).any(|_| {
            let outcome = Project::new().file("m.tfsm", format!("{model}}}")).run("check m.tfsm");
            if outcome.code == Some(0) {
                return true;
            }
            let report = outcome.exits(1).stdout;
            let test = report[report.rfind("test: ").unwrap()..].trim_end();
            assert!(!model.contains(test), "{report}");
            model += &format!("{test}\n");
            false
        });
        assert!(completed, "{model}");
    }
}

#[test]
fn generated_suites_check_as_complete() {
    for name in NAMES {
        let model = open_model(name) + "} // no line end";
        let project = Project::new().file("m.tfsm", &model);
        let given = project.run("check m.tfsm --json").exits(1).json();
        assert_eq!(given["faults"][0]["mutants"], "15", "{name}");

        let suite = shlex::try_quote(given["suites"][0]["name"].as_str().unwrap()).unwrap();
        project.run(&format!("generate m.tfsm --extend {suite} -o more.tfsm")).exits(0);
        project.run("check more.tfsm").exits(0);
        assert!(project.read("more.tfsm").contains(&format!("test {name}: {name} / {name}, wait 2s, {name} / y, ")));

        let block = project.run("generate m.tfsm").exits(0).stdout;
        let appended = project.file("m.tfsm", model + &block).run("check m.tfsm --json").exits(1).json();
        assert_eq!(appended["suites"][1]["verdict"], "complete", "{name}");
    }
}
