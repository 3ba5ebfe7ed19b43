//! The protocol: one line out, and one line back. An adapter that does anything else is broken.

use std::io;
use std::process::ExitStatus;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::process::{Heard, Process};
use super::settings::{Settings, TICK};

/// How long to listen for a second line after a wrong answer, in seconds.
const LINGER: f64 = 0.1;
/// The same for the first answer that is no output of the spec. That is often a log line, before a slow answer.
const LONG_LINGER: f64 = 1.0;
/// After so many wrong answers that stood alone, the adapter is trusted.
const MAX_LINGERS: u32 = 3;

pub(crate) enum Trouble {
    Unstarted(String, io::Error),
    /// It closed its standard output, or exited.
    Ended,
    Silent(Duration),
    /// It answered `reset` or `wait` with this.
    NotOk(String),
    /// It wrote this line unasked.
    Unasked(String),
    EndlessLine,
    NotUtf8,
}

pub(crate) struct Breakdown {
    pub trouble: Trouble,
    /// The last line that it was sent.
    pub request: Option<String>,
    /// If it exited by itself.
    pub status: Option<ExitStatus>,
    /// The end of its standard error.
    pub last_words: String,
}

pub(super) enum Halt {
    Broken(Trouble),
    /// The run is to stop.
    Stopped,
}

pub(super) struct Reply {
    pub text: String,
    /// No later than the adapter read the request.
    pub asked: Instant,
    /// No earlier than the answer was written.
    pub answered: Instant,
}

pub(super) struct Adapter<'a> {
    process: Process,
    reply_timeout: Duration,
    stop: &'a AtomicBool,
    request: Option<String>,
    lingers: u32,
    has_lingered_long: bool,
}

impl<'a> Adapter<'a> {
    /// `job` is its number among the run's adapters, from 1.
    pub fn start(settings: &Settings, job: usize, stop: &'a AtomicBool) -> Result<Self, Breakdown> {
        let process = Process::start(&settings.command, job).map_err(|error| {
            let trouble = Trouble::Unstarted(settings.command[0].to_string_lossy().into(), error);
            Breakdown { trouble, request: None, status: None, last_words: String::new() }
        })?;
        let reply_timeout = settings.reply_timeout;
        Ok(Self { process, reply_timeout, stop, request: None, lingers: 0, has_lingered_long: false })
    }

    pub fn id(&self) -> u32 {
        self.process.id()
    }

    pub fn ask(&mut self, request: String) -> Result<Reply, Halt> {
        // What it writes before the first request is taken for the answer to that, however the two race.
        if self.request.is_some() {
            self.idle(Instant::now(), 0.0)?;
        }
        let sent = Instant::now();
        self.process.send(self.request.insert(request));
        let line = self.listen(sent, self.reply_timeout.as_secs_f64())?;
        let asked = sent.max(self.process.last_seen_behind());
        let (text, answered) = line.ok_or(Halt::Broken(Trouble::Silent(self.reply_timeout)))?;
        Ok(Reply { text, asked, answered: answered.max(asked) })
    }

    /// Sends a request whose only answer is `ok`.
    pub fn order(&mut self, request: String) -> Result<Reply, Halt> {
        let reply = self.ask(request)?;
        if reply.text == "ok" { Ok(reply) } else { Err(Halt::Broken(Trouble::NotOk(reply.text))) }
    }

    /// Waits until so many seconds have passed since `start`. The adapter must keep quiet.
    pub fn idle(&mut self, start: Instant, seconds: f64) -> Result<(), Halt> {
        self.listen(start, seconds)?.map_or(Ok(()), |(line, _)| Err(Halt::Broken(Trouble::Unasked(line))))
    }

    /// Makes sure that a wrong answer is the system's, and not a stray line with the real answer behind it.
    pub fn confirm(&mut self, reply: &Reply, is_output: bool) -> Result<(), Halt> {
        self.lingers = self.lingers.saturating_add(1);
        let seconds = match is_output || std::mem::replace(&mut self.has_lingered_long, true) {
            false => LONG_LINGER,
            true if self.lingers <= MAX_LINGERS => LINGER,
            true => 0.0,
        };
        match self.idle(reply.answered, seconds) {
            Err(Halt::Stopped | Halt::Broken(Trouble::Ended)) => Ok(()),
            other => other,
        }
    }

    fn listen(&mut self, start: Instant, seconds: f64) -> Result<Option<(String, Instant)>, Halt> {
        loop {
            if self.stop.load(Ordering::Relaxed) {
                return Err(Halt::Stopped);
            }
            let left = (seconds - start.elapsed().as_secs_f64()).clamp(0.0, TICK.as_secs_f64());
            let trouble = match self.process.hear(Duration::from_secs_f64(left)) {
                None if left == 0.0 => return Ok(None),
                None => continue,
                Some(Heard::Line(bytes, at)) => match String::from_utf8(bytes) {
                    Ok(line) => return Ok(Some((line, at))),
                    Err(_) => Trouble::NotUtf8,
                },
                Some(Heard::EndlessLine) => Trouble::EndlessLine,
                Some(Heard::End) => Trouble::Ended,
            };
            return Err(Halt::Broken(trouble));
        }
    }

    pub fn give_up(&mut self, trouble: Trouble) -> Breakdown {
        let status = self.process.end().filter(|_| matches!(trouble, Trouble::Ended));
        Breakdown { trouble, request: self.request.take(), status, last_words: self.process.last_words() }
    }
}
