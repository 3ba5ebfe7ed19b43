//! A model that comes from a pipe or a device.

use std::io::{self, Write};

use crate::project::{GOOD, GOOD_LINE, LAMP, Outcome, Project};

fn piped(project: &Project, arguments: &str, text: &str) -> Outcome {
    let (reader, mut writer) = io::pipe().unwrap();
    writer.write_all(text.as_bytes()).unwrap();
    drop(writer);
    Outcome::of(project.command(arguments).stdin(reader))
}

#[test]
fn a_piped_model_imports_from_the_current_folder() {
    for path in ["/dev/stdin", "/dev/fd/0"] {
        let text = format!("import \"lamp.tfsm\"\n{GOOD}");
        piped(&Project::lamp(""), &format!("check {path}"), &text).exits(0).prints(GOOD_LINE);
    }
}

#[test]
fn a_piped_model_gets_a_suite_but_no_file_that_imports_it() {
    let project = Project::new();
    let suite = piped(&project, "generate /dev/stdin --faults Stuck", LAMP).exits(0).stdout;
    assert!(piped(&project, "check /dev/stdin", &format!("{LAMP}{suite}")).exits(0).stdout.contains("is complete"));
    piped(&project, "generate /dev/stdin --faults Stuck -o out.tfsm", LAMP).exits(2).says(
        "error[unwritable]: cannot write `out.tfsm`: it would import the model, which is not a file on the disk\n  \
         help: give the model's own path, or leave out `-o`\n",
    );
    assert!(!project.path("out.tfsm").exists());
}

#[test]
fn a_pipe_that_stays_silent_ends_at_the_time_limit() {
    let (reader, _writer) = io::pipe().unwrap();
    Outcome::of(Project::new().command("check /dev/stdin --time-limit 0.1").stdin(reader)).exits(3);
}

#[test]
fn a_dash_is_told_the_name_of_standard_input() {
    assert!(Project::new().run("check -").exits(2).stderr.contains("help: to read standard input, name `/dev/stdin`"));
}

#[test]
fn an_endless_device_is_too_large() {
    Project::new().run("check /dev/zero").exits(2).says(
        "error[limit-exceeded]: `/dev/zero` is too large\n  help: a file and its imports may hold 512 MiB in all\n\n",
    );
}

#[test]
fn an_import_of_a_device_or_a_pipe_is_refused() {
    for path in ["/dev/zero", "/dev/stdin"] {
        let project = Project::new().file("m.tfsm", format!("import \"{path}\""));
        let said = piped(&project, "check m.tfsm", LAMP).exits(2).stderr;
        let title = format!("error[unreadable-file]: cannot read `{path}`: it is a device, a pipe or a socket");
        assert!(said.starts_with(&title), "{said}");
    }
}
