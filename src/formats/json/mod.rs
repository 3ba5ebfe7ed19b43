//! The objects that we print. Their keys are a promise: add, and never rename.
//!
//! Big numbers and times are decimal strings, since many readers keep a number in a double.

pub(crate) mod check;
pub(crate) mod coverage;
pub(crate) mod export;
pub(crate) mod run;
pub(crate) mod simulate;
mod step;
mod survivor;

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use crate::diagnostic::{self, printable};
use crate::source::{Sources, Span};

/// The value of every object's `format`.
const FORMAT: u32 = 1;

pub(crate) fn write(object: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(Escaping(out), object)?;
    out.write_all(b"\n")
}

/// All `null` for a mistake on the command line. A problem with a whole file is at its start.
#[derive(Default, Serialize)]
struct Place {
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
}

impl Place {
    fn new(file: &Path, (line, column): (usize, usize)) -> Self {
        Self { file: Some(file.to_string_lossy().into()), line: Some(line), column: Some(column) }
    }

    fn of(span: Span, sources: &Sources) -> Self {
        Self::new(&sources[span.file].path, sources.line_column(span))
    }
}

#[derive(Serialize)]
pub(crate) struct Diagnostic {
    severity: &'static str,
    code: &'static str,
    message: String,
    #[serde(flatten)]
    place: Place,
    labels: Vec<Label>,
    notes: Vec<String>,
    help: Option<String>,
}

#[derive(Serialize)]
struct Label {
    message: String,
    #[serde(flatten)]
    place: Place,
}

impl Diagnostic {
    pub fn new(diagnostic: &diagnostic::Diagnostic, sources: &Sources) -> Self {
        let whole_file = || sources.files().first().map(|root| Place::new(&root.path, (1, 1))).unwrap_or_default();
        let label =
            |label: &diagnostic::Label| Label { message: label.message.clone(), place: Place::of(label.span, sources) };
        Self {
            severity: diagnostic.severity.as_str(),
            code: diagnostic.code.as_str(),
            message: diagnostic.message.clone(),
            place: diagnostic.span().map_or_else(whole_file, |span| Place::of(span, sources)),
            labels: diagnostic.labels.iter().map(label).collect(),
            notes: diagnostic.notes.clone(),
            help: diagnostic.help.clone(),
        }
    }
}

/// Escapes the characters that JSON allows raw but a terminal obeys. serde_json never splits one between two writes.
struct Escaping<'a>(&'a mut dyn Write);

impl Write for Escaping<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.iter().all(|&byte| byte < 0x7f) {
            return self.0.write(bytes);
        }
        for c in String::from_utf8_lossy(bytes).chars() {
            match printable(c.encode_utf8(&mut [0; 4])).starts_with(c) {
                true => write!(self.0, "{c}")?,
                false => write!(self.0, "\\u{:04x}", c as u32)?,
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
