//! An adapter that does not keep to the protocol.

use std::io::ErrorKind;

use super::words::{seconds, title};
use crate::diagnostic::{self, Code, Diagnostic};
use crate::runner::{Breakdown, Case, MAX_LINE, Trouble};

/// The most lines of an adapter's standard error that are shown.
const MAX_LAST_LINES: usize = 12;

/// For an adapter that may have been written before its model's expiries gave outputs.
pub(super) const POLL: &str = "an expiry may give an output here, so the adapter must answer `poll`: with the oldest output that came unasked, or with an empty line";

pub(super) fn broken(
    case: &Case,
    step: Option<usize>,
    Breakdown { trouble, request, status, last_words }: &Breakdown,
) -> Diagnostic {
    let is_poll = request.as_deref() == Some("poll");
    let request = diagnostic::quoted(request.as_deref().unwrap_or_default());
    let one_line = "answer each request with one line, and print anything else on standard error";
    let (message, help) = match trouble {
        Trouble::Unstarted(program, error) => {
            let reason =
                if error.kind() == ErrorKind::NotFound { "there is no such program".into() } else { error.to_string() };
            let message = format!("cannot start the adapter {}: {reason}", diagnostic::quoted(program));
            let help = "no shell reads the command: give the program and each argument as a word, as in `-- python3 adapter.py`";
            return Diagnostic::new(Code::BrokenAdapter, message).help(help);
        }
        Trouble::Ended => {
            let how = status.map_or("closed its standard output".into(), |status| format!("ended ({status})"));
            (format!("{how} during the run"), "it should go on answering until its standard input closes")
        }
        Trouble::Silent(limit) => (
            format!("did not answer {request} within {}", seconds(limit.as_secs_f64())),
            "end each answer with a line end and flush it, or raise `--reply-timeout`",
        ),
        Trouble::NotOk(line) => (format!("answered {request} with {}, not `ok`", diagnostic::quoted(line)), one_line),
        Trouble::Unasked(line) => {
            (format!("wrote more than one line in answer to {request}: {}", diagnostic::quoted(line)), one_line)
        }
        Trouble::EndlessLine => (format!("wrote over {} MiB without a line end", MAX_LINE >> 20), one_line),
        Trouble::NotUtf8 => ("wrote a line that is not UTF-8".into(), "make it write UTF-8"),
    };
    let span = step.map_or(case.test().span, |step| case.spans[step]);
    let mut diagnostic = Diagnostic::new(Code::BrokenAdapter, format!("the adapter {message}"))
        .label(span, format!("in {}", title(case)));
    diagnostic.notes.extend(is_poll.then(|| POLL.into()));
    let lines: Vec<_> = last_words.lines().map(|line| line.replace('\t', "    ")).collect();
    match &lines[lines.len().saturating_sub(MAX_LAST_LINES)..] {
        [] => diagnostic.help(help),
        last => diagnostic.note(format!("its standard error ends with\n{}", last.join("\n"))).help(help),
    }
}
