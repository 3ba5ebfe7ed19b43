//! `tfsmc fmt`, and that what we ship and print is in its form.

use std::fs::{self, File};

use crate::project::{Outcome, Project, repository};

const MESSY: &str = "spec É{\ninputs a,b // é\n}";
const TIDY: &str = "spec É {\n    inputs a, b // é\n}\n";
const BROKEN: &str = "spec S {\ninputs a b\n}\n";

fn filter(project: &Project, arguments: &str, input: &str) -> Outcome {
    Outcome::of(project.command(arguments).stdin(File::open(project.path(input)).unwrap()))
}

#[track_caller]
fn assert_formatted(text: &str) {
    filter(&Project::new().file("in", text), "fmt -", "in").says("").exits(0).prints(text);
}

#[test]
fn check_names_the_files_and_changes_nothing() {
    let project = Project::new().file("a", MESSY).file("b", TIDY).file("c", MESSY);
    project.run("fmt --check a b c").exits(1).prints("`a` is not formatted\n`c` is not formatted\n").says("");
    assert_eq!(project.read("a"), MESSY);
    project.run("fmt a b c").exits(0).prints("").says("");
    project.run("fmt --check a b c").exits(0).prints("").says("");
    assert_eq!(project.read("c"), TIDY);
}

#[test]
fn a_dash_is_a_filter() {
    let project = Project::new().file("messy", MESSY).file("tidy", TIDY).file("broken", BROKEN);
    filter(&project, "fmt -", "messy").exits(0).prints(TIDY).says("");
    filter(&project, "fmt --check -", "messy").exits(1).prints("`<stdin>` is not formatted\n");
    filter(&project, "fmt --check -", "tidy").exits(0).prints("");
    assert!(filter(&project, "fmt -", "broken").exits(2).prints("").stderr.contains("<stdin>:2:10"));
}

#[test]
fn a_bad_file_is_left_alone_and_stops_no_other() {
    let project = Project::new().file("broken", BROKEN).file("binary", [0, 0, 0, 1]).file("messy", MESSY);
    project.run("fmt --check broken messy").exits(2).prints("`messy` is not formatted\n");
    for bad in ["broken", "binary", "absent", "."] {
        fs::write(project.path("messy"), MESSY).unwrap();
        let said = project.run(&format!("fmt {bad} messy")).exits(2).prints("").stderr;
        assert!(said.starts_with("error[") && project.run(&format!("check {bad}")).stderr.contains(&said), "{said}");
        assert_eq!(project.read("messy"), TIDY);
    }
    assert_eq!(project.read("broken"), BROKEN);
}

#[test]
fn unknown_names_and_missing_imports_do_not_matter() {
    let project = Project::new().file("m", "import  \"absent\"\nsuite T for Nothing{test:wait 3parsecs}");
    project.run("fmt m").exits(0).says("");
    assert_eq!(project.read("m"), "import \"absent\"\nsuite T for Nothing { test: wait 3parsecs }\n");
}

#[test]
fn the_encoding_the_mark_and_the_line_ends_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|latin| latin as u8).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let project = Project::new().file("m", encode(MESSY));
        project.run("fmt m").exits(0).says("");
        assert_eq!(fs::read(project.path("m")).unwrap(), encode(TIDY));
    }
}

#[test]
fn a_file_that_would_change_its_encoding_is_refused() {
    // Only its no-break space shows that this is not UTF-8.
    let bytes = b"import\xa0\"\xc3\xa9\"\n";
    let project = Project::new().file("m", bytes);
    assert!(project.run("fmt m").exits(2).stderr.contains("another encoding"));
    assert_eq!(fs::read(project.path("m")).unwrap(), bytes);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay_and_a_tidy_file_is_not_touched() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    let project = Project::new().file("real", MESSY).file("locked", MESSY);
    let permit = |name, mode| fs::set_permissions(project.path(name), fs::Permissions::from_mode(mode)).unwrap();
    let real = || fs::metadata(project.path("real")).unwrap();
    symlink("real", project.path("link")).unwrap();
    permit("real", 0o640);
    project.run("fmt link").exits(0);
    assert!(project.path("link").is_symlink());
    assert_eq!((project.read("real").as_str(), real().mode() & 0o777), (TIDY, 0o640));

    let before = real();
    permit("real", 0o440);
    project.run("fmt real").exits(0);
    assert_eq!((real().ino(), real().modified().unwrap()), (before.ino(), before.modified().unwrap()));

    permit("locked", 0o440);
    project.run("fmt locked").exits(2).says("error[unwritable]: cannot write `locked`: it is read-only\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_fails_loses_nothing() {
    let project = Project::new().file("m", MESSY);
    crate::project::limited(project.command("fmt m"), libc::RLIMIT_FSIZE, 8).exits(2);
    assert_eq!(project.read("m"), MESSY);
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 1);
}

#[test]
fn the_examples_and_the_manual_are_formatted() {
    let files = |folder| fs::read_dir(repository(folder)).unwrap().map(|entry| entry.unwrap().path());
    let (mut examples, mut blocks) = (0, 0);
    for path in files("examples").chain(files("docs")).chain([repository("README.md")]) {
        let text = || fs::read_to_string(&path).unwrap();
        if path.extension().is_some_and(|extension| extension == "tfsm") {
            assert_formatted(&text());
            examples += 1;
        } else if path.extension().is_some_and(|extension| extension == "md") {
            for block in text().split("```tfsm").skip(1) {
                assert_formatted(block.split_once('\n').unwrap().1.split("```").next().unwrap().trim_start());
                blocks += 1;
            }
        }
    }
    assert!(examples > 0 && blocks > 0);
}

#[test]
fn the_suites_and_tests_that_we_print_are_formatted() {
    let states: String = (0..30).map(|n| format!("state S{n} {{ on advance / quiet -> S{} }}\n", n + 1)).collect();
    let model = format!(
        "spec Chain {{ inputs advance; outputs quiet, loud; initial {states} state S30 {{ else / loud }} }}
        faults Last for Chain {{ output in S30 }}
        faults Nothing for Chain {{}}
        suite Empty for Last {{}}\n"
    );
    let project = Project::new().file("m.tfsm", model);
    project.run("generate m.tfsm --faults Last -o long.tfsm").exits(0);
    let generated = project.run("generate m.tfsm --faults Last").exits(0).stdout;
    let minimized = project.run("minimize long.tfsm").exits(0).stdout;
    let report = project.run("check m.tfsm").exits(1).stdout;
    let missing = report.lines().skip_while(|line| !line.contains("test: ")).take_while(|line| !line.is_empty());
    let missing: String = missing.map(|line| format!("{}\n", &line[4..])).collect();
    for text in [generated, minimized, project.read("long.tfsm"), format!("suite T for Last {{\n{missing}}}\n")] {
        assert!(text.contains(",\n        advance / "), "{text}");
        assert_formatted(&text);
    }
    assert_formatted(&project.run("generate m.tfsm --faults Nothing").exits(0).stdout);
}
