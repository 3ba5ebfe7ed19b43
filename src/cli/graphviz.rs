//! From DOT to an image, by Graphviz's `dot`.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::process::{Child, Command};
use std::thread;
use std::time::Duration;

use super::lifeline::Lifeline;
use super::model_command::Failure;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::signals;

const TICK: Duration = Duration::from_millis(5);
/// The most lines of Graphviz's complaint that are repeated.
const MAX_LINES: usize = 5;

/// `format` is one of Graphviz's, such as `svg`.
pub(super) fn render(dot: &str, format: &str, budget: &Budget) -> Result<Vec<u8>, Failure> {
    budget.report("Graphviz is laying out the picture", 0, 0);
    let unable = |error: io::Error| refusal(format!("cannot run Graphviz's `dot`: {error}"));
    let mut command = Command::new("dot");
    signals::restore_in(command.arg(format!("-T{format}")));
    let _lifeline = Lifeline::tie(&mut command);
    let (mut child, image, complaint) = start(command, dot).map_err(|error| match error.kind() {
        ErrorKind::NotFound => {
            let message = format!("{} needs Graphviz, and its `dot` is not on the PATH", format.to_uppercase());
            let help = "install it (`apt install graphviz`, `brew install graphviz`), or write a `.dot` or `.mmd` file";
            Failure::Refused(Diagnostic::new(Code::Graphviz, message).help(help).into())
        }
        _ => unable(error),
    })?;
    let status = loop {
        if let Some(status) = child.try_wait().map_err(unable)? {
            break status;
        } else if let Err(limit) = budget.check() {
            let _ = child.kill().and_then(|()| child.wait());
            return Err(limit.into());
        }
        thread::sleep(TICK);
    };
    let image = contents(image).map_err(unable)?;
    if status.success() && !image.is_empty() {
        return Ok(image);
    }
    let complaint = contents(complaint).map_err(unable)?;
    let lines: Vec<_> = String::from_utf8_lossy(&complaint).lines().take(MAX_LINES).map(String::from).collect();
    Err(refusal(format!("Graphviz's `dot` made no picture ({status}): {}", lines.join(" "))))
}

/// The process, its standard output and its standard error. They are files, since a full pipe would stop it.
fn start(mut command: Command, dot: &str) -> io::Result<(Child, File, File)> {
    let scratch = || tempfile::tempfile().map_err(|error| io::Error::other(format!("no temporary file: {error}")));
    let (mut graph, image, complaint) = (scratch()?, scratch()?, scratch()?);
    graph.write_all(dot.as_bytes())?;
    graph.rewind()?;
    command.stdin(graph).stdout(image.try_clone()?).stderr(complaint.try_clone()?);
    Ok((command.spawn()?, image, complaint))
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes).map(|_| bytes)
}

fn refusal(message: String) -> Failure {
    let help = "write a `.dot` file, and give that to Graphviz yourself";
    Failure::Refused(Diagnostic::new(Code::Graphviz, message).help(help).into())
}
