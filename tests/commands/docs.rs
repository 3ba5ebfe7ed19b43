//! The README and `docs/` show real output. `TFSMC_UPDATE_DOCS=1 cargo test docs` rewrites it.
//!
//! Each page is played in a folder of its own that holds `examples/`. A block marked as in `tfsm door.tfsm` is
//! appended to that file. In a `console` block, each line after `$ ` is run, and the lines below it are its output.
//! A block marked `console tools` needs other programs, and only the ignored test plays it.

use std::fs;
use std::io::Write;
use std::net::UdpSocket;
use std::process::Child;
use std::sync::Mutex;

use crate::project::{Project, repository};

#[test]
fn every_page_shows_what_its_commands_print() {
    check_pages(false);
}

#[test]
#[ignore = "needs python3, Graphviz and tftpd-hpa, which must start as root"]
fn so_do_the_blocks_that_need_other_programs() {
    check_pages(true);
}

fn check_pages(with_tools: bool) {
    // Both tests may rewrite a page.
    static PAGES: Mutex<()> = Mutex::new(());
    let _turn = PAGES.lock();
    let docs = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for path in docs.filter(|path| path.extension().is_some_and(|e| e == "md")).chain([repository("README.md")]) {
        let shown = fs::read_to_string(&path).unwrap();
        if with_tools && !shown.contains("```console tools") {
            continue;
        }
        let real = play(&shown, with_tools, &mut commands);
        if std::env::var_os("TFSMC_UPDATE_DOCS").is_some() {
            fs::write(&path, real).unwrap();
        } else {
            let [real, shown] = [real, shown].map(|page| if with_tools { without_measured_times(&page) } else { page });
            let differing = real.lines().zip(shown.lines()).enumerate().find(|(_, (real, shown))| real != shown);
            let (line, (is, says)) = differing.unwrap_or_default();
            let place = format!("{}:{}", path.display(), line + 1);
            assert!(real.lines().eq(shown.lines()), "{place} shows\n{says}\nbut the output is\n{is}");
        }
    }
    assert!(commands > 0);
}

/// The transcripts of the real clock differ from run to run in their times, and so in the width of their columns.
fn without_measured_times(page: &str) -> String {
    let (mut masked, mut is_transcript) = (String::new(), false);
    for line in page.lines() {
        is_transcript = line.starts_with("        step  time") || (is_transcript && line.starts_with("        "));
        let is_time = |word: &&str| word.starts_with(|first: char| first.is_ascii_digit()) && word.ends_with('s');
        let words: Vec<_> = line.split_whitespace().filter(|word| !is_time(word)).collect();
        masked += &(if is_transcript { words.join(" ") } else { line.into() } + "\n");
    }
    masked
}

/// The page with the output that its commands give now.
fn play(page: &str, with_tools: bool, commands: &mut usize) -> String {
    let mut shell = Shell { project: Project::examples(), code: 0, servers: Vec::new() };
    let (mut played, mut block) = (String::new(), None);
    for line in page.lines() {
        let mut output = String::new();
        match (block, line.strip_prefix("```")) {
            (None, fence) => block = fence,
            (Some(_), Some(_)) => block = None,
            (Some(kind), None) if kind == "console" || (with_tools && kind == "console tools") => {
                let Some(command) = line.strip_prefix("$ ") else { continue };
                output = shell.run(command);
                *commands += 1;
            }
            (Some(kind), None) => {
                if let Some(file) = kind.split(' ').nth(1).filter(|word| word.contains('.')) {
                    writeln!(shell.project.appending(file), "{line}").unwrap();
                }
            }
        }
        played += &format!("{line}\n{output}");
    }
    played
}

struct Shell {
    project: Project,
    code: i32,
    /// Each with the port that the page names, and the free one that it really has.
    servers: Vec<(Child, String, String)>,
}

impl Shell {
    /// What a terminal shows for a command, without blank lines at the end.
    fn run(&mut self, command: &str) -> String {
        let text = match command.split_once(' ') {
            Some(("echo", "$?")) => self.code.to_string(),
            Some(("cat", file)) => self.project.read(file),
            Some(("sudo", server)) => {
                self.serve(server);
                String::new()
            }
            Some(("tfsmc", arguments)) => self.tfsmc(arguments),
            _ => panic!("`{command}` cannot be played; show it in an `sh` block"),
        };
        text.trim_end().lines().map(|line| format!("{line}\n")).collect()
    }

    fn tfsmc(&mut self, arguments: &str) -> String {
        let project = &self.project;
        let arguments =
            self.servers.iter().fold(arguments.to_owned(), |text, (_, named, port)| text.replace(named, port));
        let (arguments, stdout) = arguments.split_once(" >> ").unwrap_or((&arguments, "screen"));
        fs::write(project.path("screen"), "").unwrap();
        let mut program = project.command(arguments);
        program.stdout(project.appending(stdout)).stderr(project.appending("screen"));
        self.code = program.status().unwrap().code().unwrap();
        project.read("screen")
    }

    fn serve(&mut self, command: &str) {
        let ["sh", script, named, seconds, "&"] = command.split(' ').collect::<Vec<_>>()[..] else {
            panic!("`{command}` is not `sh SCRIPT PORT SECONDS &`");
        };
        let port = UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port().to_string();
        let server = self.project.program("sh", &format!("{script} {port} {seconds}")).spawn().unwrap();
        self.servers.push((server, format!(" {named}"), format!(" {port}")));
    }
}

impl Drop for Shell {
    /// A script that is asked to end stops its server, which one that is killed cannot do.
    fn drop(&mut self) {
        for (server, ..) in &mut self.servers {
            let _ = self.project.program("sh", &format!("-c 'kill {}'", server.id())).status();
            let _ = server.wait();
        }
    }
}
