//! What went wrong, and where, as data. [`render`] turns it into text for a terminal.

mod code;
mod log;
mod render;
mod wording;

pub(crate) use code::Code;
pub(crate) use log::{Log, Stop};
pub(crate) use render::{printable, render, render_all};
pub(crate) use wording::{closest, listed, quoted};

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub span: Span,
    pub message: String,
}

/// An edit that a tool may apply as it is: replace the span, which may be empty, with the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub title: String,
    pub span: Span,
    pub replacement: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// The first is the place of the problem, and the rest are related places. Empty if the root file is unusable.
    pub labels: Vec<Label>,
    /// A note, like the help, may have several lines.
    pub notes: Vec<String>,
    pub help: Option<String>,
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        let (severity, message) = (code.severity(), message.into());
        Self { severity, code, message, labels: Vec::new(), notes: Vec::new(), help: None, fixes: Vec::new() }
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn fix(mut self, title: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        self.fixes.push(Fix { title: title.into(), span, replacement: replacement.into() });
        self
    }

    /// Says what to write in place of a span, as the help and as a fix.
    pub fn replace(self, span: Span, right: &str) -> Self {
        let advice = format!("write {}", quoted(right));
        self.help(&advice).fix(advice, span, right)
    }

    /// As [`replace`](Self::replace), for a guess.
    pub fn did_you_mean(self, span: Span, right: &str) -> Self {
        self.replace(span, right).help(format!("did you mean {}?", quoted(right)))
    }

    /// The place of the problem.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
