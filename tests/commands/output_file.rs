//! `generate -o`.

use std::fs;

use crate::project::{LAMP, Outcome, Project};

fn write(project: &Project, out: &str) -> Outcome {
    project.run(&format!("generate lamp.tfsm --faults Early -o {out}")).prints("")
}

#[test]
fn the_file_imports_the_model_from_its_own_folder() {
    let project = Project::new().file("the models/lamp.tfsm", LAMP).file("a/b/old.tfsm", "old").file("lamp", LAMP);
    for (model, out, import) in [
        ("the models/lamp.tfsm", "suite.tfsm", "the models/lamp.tfsm"),
        ("the models/lamp.tfsm", "the models/suite.tfsm", "lamp.tfsm"),
        ("a/../the models/lamp.tfsm", "a/b/old.tfsm", "../../the models/lamp.tfsm"),
        (project.path("lamp").to_str().unwrap(), "suite.tfsm", "lamp"),
    ] {
        let summary = project.run(&format!("generate '{model}' --faults Early -o '{out}'")).exits(0).prints("").stderr;
        assert!(project.read(out).starts_with(&format!("import \"{import}\"\n\nsuite ")), "{}", project.read(out));
        project.run(&format!("check '{out}'")).exits(0).prints(&summary);
    }
}

#[test]
fn the_model_and_its_imports_are_refused() {
    const PART: &str = "spec Part { initial state Only {} }\n";
    let project = Project::lamp("import \"part.tfsm\"\n").file("part.tfsm", PART);
    fs::hard_link(project.path("lamp.tfsm"), project.path("hard.tfsm")).unwrap();
    for (out, reason) in
        [("./lamp.tfsm", "it is the model"), ("hard.tfsm", "it is the model"), ("part.tfsm", "the model imports it")]
    {
        write(&project, out).exits(2).says(&format!(
            "error[unwritable]: cannot write `{out}`: {reason}\n  \
             help: name another file, or append to the model with `>>`\n"
        ));
    }
    assert!(project.read("lamp.tfsm").starts_with(LAMP));
    assert_eq!(project.read("part.tfsm"), PART);
}

#[test]
fn a_place_that_cannot_be_written_is_refused() {
    let project = Project::lamp("").file("kept.tfsm", "kept");
    let mut permissions = fs::metadata(project.path("kept.tfsm")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("kept.tfsm"), permissions).unwrap();
    for (out, reason) in [
        (".", "it is a folder"),
        ("new/", "it is a folder"),
        ("no/suite.tfsm", "its folder does not exist"),
        ("kept.tfsm", "it is read-only"),
    ] {
        write(&project, out).exits(2).says(&format!("error[unwritable]: cannot write `{out}`: {reason}\n"));
    }
}

#[test]
fn a_run_that_is_cut_short_leaves_the_old_file() {
    let project = Project::lamp("").file("suite.tfsm", "old");
    write(&project, "suite.tfsm --time-limit 0").exits(3);
    assert_eq!(project.read("suite.tfsm"), "old");
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_fails_leaves_the_old_file_and_no_other() {
    let project = Project::lamp("").file("suite.tfsm", "old");
    let command = project.command("generate lamp.tfsm --faults Early -o suite.tfsm");
    let outcome = crate::project::limited(command, libc::RLIMIT_FSIZE, 10).exits(2);
    assert!(outcome.stderr.starts_with("error[unwritable]: cannot write `suite.tfsm`: "));
    assert_eq!(project.read("suite.tfsm"), "old");
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 2);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn permissions_are_kept_and_a_new_file_gets_the_usual_ones() {
        let project = Project::lamp("").file("old.tfsm", "old");
        let mode = |name| fs::metadata(project.path(name)).unwrap().permissions().mode() & 0o777;
        fs::set_permissions(project.path("old.tfsm"), fs::Permissions::from_mode(0o660)).unwrap();
        write(&project, "old.tfsm").exits(0);
        write(&project, "new.tfsm").exits(0);
        assert_eq!([mode("old.tfsm"), mode("new.tfsm")], [0o660, mode("lamp.tfsm")]);
    }

    #[test]
    fn a_link_to_the_model_is_refused() {
        let project = Project::lamp("");
        symlink("lamp.tfsm", project.path("link.tfsm")).unwrap();
        write(&project, "link.tfsm").exits(2);
        assert_eq!(project.read("lamp.tfsm"), LAMP);
    }

    #[test]
    fn links_are_written_through_and_the_import_holds_by_either_name() {
        let project = Project::lamp("").file("deep/down/old.tfsm", "old");
        for (link, target) in [("old", "deep/down/old.tfsm"), ("dangling", "deep/new.tfsm"), ("folder", "deep/down")] {
            symlink(target, project.path(link)).unwrap();
        }
        for (out, real) in [("old", "deep/down/old.tfsm"), ("dangling", "deep/new.tfsm"), ("folder/s", "deep/down/s")] {
            write(&project, out).exits(0);
            project.run(&format!("check {out}")).exits(0);
            project.run(&format!("check {real}")).exits(0);
        }
        assert!(project.path("old").is_symlink() && project.path("dangling").is_symlink());
    }
}
