//! The README and `docs/` show real output. `TFSMC_UPDATE_DOCS=1 cargo test docs` rewrites it.
//!
//! Each page is played in a folder of its own that holds `examples/`. A block marked `tfsm NAME` is appended to the
//! file NAME. In a `console` block, each line after `$ ` is run, and the lines below it are its output.

use std::fs;
use std::io::Write;

use crate::project::{Project, repository};

#[test]
fn every_page_shows_what_its_commands_print() {
    let docs = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for path in docs.filter(|path| path.extension().is_some_and(|e| e == "md")).chain([repository("README.md")]) {
        let shown = fs::read_to_string(&path).unwrap();
        let real = play(&shown, &mut commands);
        if std::env::var_os("TFSMC_UPDATE_DOCS").is_some() {
            fs::write(&path, real).unwrap();
        } else {
            let differing = real.lines().zip(shown.lines()).enumerate().find(|(_, (real, shown))| real != shown);
            let (line, (is, says)) = differing.unwrap_or_default();
            let place = format!("{}:{}", path.display(), line + 1);
            assert!(real.lines().eq(shown.lines()), "{place} shows\n{says}\nbut the output is\n{is}");
        }
    }
    assert!(commands > 0);
}

/// The page with the output that its commands give now.
fn play(page: &str, commands: &mut usize) -> String {
    let (project, mut played, mut block, mut code) = (Project::examples(), String::new(), None, 0);
    for line in page.lines() {
        let mut output = String::new();
        match (block, line.strip_prefix("```")) {
            (None, fence) => block = fence,
            (Some(_), Some(_)) => block = None,
            (Some("console"), None) => {
                let Some(command) = line.strip_prefix("$ ") else { continue };
                output = run(&project, command, &mut code);
                *commands += 1;
            }
            (Some(kind), None) => {
                if let Some(file) = kind.strip_prefix("tfsm ") {
                    writeln!(project.appending(file), "{line}").unwrap();
                }
            }
        }
        played += &format!("{line}\n{output}");
    }
    played
}

/// What a terminal shows for a command, without blank lines at the end.
fn run(project: &Project, command: &str, code: &mut i32) -> String {
    let text = match command.split_once(' ') {
        Some(("echo", "$?")) => code.to_string(),
        Some(("cat", file)) => project.read(file),
        Some(("tfsmc", arguments)) => {
            let (arguments, stdout) = arguments.split_once(" >> ").unwrap_or((arguments, "screen"));
            fs::write(project.path("screen"), "").unwrap();
            let mut program = project.command(arguments);
            program.stdout(project.appending(stdout)).stderr(project.appending("screen"));
            *code = program.status().unwrap().code().unwrap();
            project.read("screen")
        }
        _ => panic!("`{command}` cannot be played; show it in an `sh` block"),
    };
    text.trim_end().lines().map(|line| format!("{line}\n")).collect()
}
