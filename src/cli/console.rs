//! Standard output and standard error: colour, the progress line, and writes that fail.

use std::cell::RefCell;
use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Status;
use crate::budget::Progress;
use crate::diagnostic::{Code, Diagnostic, render};
use crate::source::Sources;

/// A run that is shorter shows no progress.
const QUIET: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Colour {
    Auto,
    Always,
    Never,
}

impl Colour {
    /// The choice on a command line that did not parse.
    pub fn among(words: &[OsString]) -> Self {
        let words: Vec<_> = words.iter().flat_map(|word| word.to_str().unwrap_or("").splitn(2, '=')).collect();
        let choice = words.windows(2).find(|pair| pair[0] == "--color");
        choice.and_then(|pair| Self::from_str(pair[1], false).ok()).unwrap_or(Self::Auto)
    }
}

/// What the main thread knows of the world outside. No other thread prints.
pub(super) struct Console {
    out_of_memory: &'static AtomicBool,
    progress: RefCell<Option<ProgressBar>>,
    /// Why standard output was given up.
    failure: RefCell<Option<io::Error>>,
}

impl Console {
    pub fn new(colour: Colour, out_of_memory: &'static AtomicBool) -> Self {
        match colour {
            Colour::Auto => ColorChoice::Auto,
            Colour::Always => ColorChoice::Always,
            Colour::Never => ColorChoice::Never,
        }
        .write_global();
        Self { out_of_memory, progress: RefCell::default(), failure: RefCell::default() }
    }

    /// Whether an allocation has failed.
    pub fn out_of_memory(&self) -> bool {
        self.out_of_memory.load(Ordering::Relaxed)
    }

    /// Prints a result for a person. Its colours are dropped where they are not wanted.
    pub fn out(&self, text: &str) {
        self.attempt(|| AutoStream::auto(io::stdout().lock()).write_all(text.as_bytes()));
    }

    /// Prints a result for a program, byte for byte.
    pub fn data(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        self.attempt(|| {
            let mut out = BufWriter::new(io::stdout().lock());
            write(&mut out).and_then(|()| out.flush())
        });
    }

    fn attempt(&self, write: impl FnOnce() -> io::Result<()>) {
        self.hide_progress();
        if self.is_writing() {
            self.failure.replace(write().and_then(|()| io::stdout().flush()).err());
        }
    }

    /// Whether standard output has taken everything so far.
    pub fn is_writing(&self) -> bool {
        self.failure.borrow().is_none()
    }

    /// Prints a remark. If that fails, there is nowhere to say so.
    pub fn err(&self, text: &str) {
        self.hide_progress();
        let plain = AutoStream::choice(&io::stderr()) == ColorChoice::Never;
        let _ = match plain {
            // Standard error has no buffer, and would take a write for each stretch between two colours.
            true => io::stderr().write_all(anstream::adapter::strip_str(text).to_string().as_bytes()),
            false => AutoStream::auto(io::stderr().lock()).write_all(text.as_bytes()),
        };
    }

    /// Prints a diagnostic that points at no text.
    pub fn complain(&self, diagnostic: &Diagnostic) {
        self.err(&render(diagnostic, &Sources::default(), true));
    }

    pub fn show_progress(&self, progress: Progress, elapsed: Duration) {
        let count = match progress {
            Progress { done: 0, total: 0, .. } => String::new(),
            Progress { done, total: 0, .. } => format!(": {done}"),
            Progress { done, total, .. } => format!(": {done} of {total}"),
        };
        self.show_line(elapsed, || format!("{}{count}", progress.phase));
    }

    /// Says what a run is doing, if it is a long one and standard error is a terminal.
    pub fn show_line(&self, elapsed: Duration, text: impl FnOnce() -> String) {
        if elapsed < QUIET || !io::stderr().is_terminal() {
            return;
        }
        let mut line = self.progress.borrow_mut();
        let line = line.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
            ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear)
        });
        line.set_message(format!("[{}s] {}", elapsed.as_secs(), text()));
    }

    /// Clears the progress line, before something else is written that may reach the terminal.
    pub fn hide_progress(&self) {
        self.progress.take();
    }

    /// The status to exit with. A reader that left early changes nothing; output that was lost is an error.
    pub fn finish(self, status: Status) -> Status {
        self.hide_progress();
        match self.failure.take().filter(|error| error.kind() != ErrorKind::BrokenPipe) {
            Some(error) => {
                self.complain(&Diagnostic::new(Code::Unwritable, format!("cannot write to standard output: {error}")));
                Status::Invalid
            }
            None => status,
        }
    }
}
