//! An adapter's process. A thread serves each of its three pipes, so that none of them can block a run.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use super::group;
use crate::signals;

/// The longest answer, in bytes.
pub(crate) const MAX_LINE: usize = 1 << 20;
/// How many bytes of standard error are kept.
const MAX_TAIL: usize = 2000;
/// How long it has to exit once its standard input is closed, and again once it is told to.
const GRACE: Duration = Duration::from_secs(1);
/// How long what it wrote before it exited may take to reach us.
const SETTLE: Duration = Duration::from_millis(250);

pub(super) enum Heard {
    /// Without its line end.
    Line(Vec<u8>, Instant),
    EndlessLine,
    End,
}

/// Dropping it ends it, with all of its process group.
pub(super) struct Process {
    child: Child,
    /// `None` once it has been ended.
    requests: Option<Sender<String>>,
    /// The thread that writes to it owns it, and closes it.
    stdin: Weak<ChildStdin>,
    last_seen_behind: Instant,
    lines: Receiver<Heard>,
    tail: Arc<Mutex<VecDeque<u8>>>,
    exited: Option<Instant>,
}

impl Process {
    pub fn start(words: &[OsString], job: usize) -> io::Result<Self> {
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).env("TFSMC_JOB", job.to_string());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        signals::restore_in(&mut command);
        group::isolate(&mut command);
        let mut child = command.spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((stdin, stdout), stderr) = pipes.expect("all three are piped");
        let stdin = Arc::new(stdin);
        let ((requests, unsent), (heard, lines)) = (mpsc::channel::<String>(), mpsc::sync_channel(1));
        let process = Self {
            child,
            requests: Some(requests),
            stdin: Arc::downgrade(&stdin),
            last_seen_behind: Instant::now(),
            lines,
            tail: Arc::default(),
            exited: None,
        };
        let tail = process.tail.clone();
        thread::Builder::new()
            .spawn(move || unsent.iter().try_for_each(|line| (&*stdin).write_all(line.as_bytes())))?;
        thread::Builder::new().spawn(move || read_lines(stdout, &heard))?;
        thread::Builder::new().spawn(move || keep_tail(stderr, &tail))?;
        Ok(process)
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// A line that cannot be delivered is never answered, and that is noticed.
    pub fn send(&self, line: &str) {
        let _ = self.requests.as_ref().map(|requests| requests.send(format!("{line}\n")));
    }

    pub fn hear(&mut self, patience: Duration) -> Option<Heard> {
        let heard = self.lines.recv_timeout(patience);
        let now = Instant::now();
        if heard.is_err() && !patience.is_zero() && self.stdin.upgrade().is_some_and(|pipe| holds_bytes(&pipe)) {
            self.last_seen_behind = now;
        }
        match heard {
            Ok(heard) => Some(heard),
            Err(RecvTimeoutError::Disconnected) => Some(Heard::End),
            // A process that it started may hold the pipe open.
            Err(RecvTimeoutError::Timeout) if !patience.is_zero() && self.status().is_some() => {
                (self.exited.get_or_insert_with(Instant::now).elapsed() > SETTLE).then_some(Heard::End)
            }
            Err(RecvTimeoutError::Timeout) => None,
        }
    }

    /// When it was last found not to have read all that it was sent. This tells its start from its first reset.
    pub fn last_seen_behind(&self) -> Instant {
        self.last_seen_behind
    }

    fn status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    /// Closes its standard input, then asks its group to end, then kills it. Gives the status if the first sufficed.
    pub fn end(&mut self) -> Option<ExitStatus> {
        self.requests.take()?;
        within(GRACE, || self.status().is_some());
        let (status, id) = (self.status(), self.id());
        group::ask_to_end(id);
        within(GRACE, || self.status().is_some() && group::is_gone(id));
        group::kill(id);
        let _ = self.child.kill().and_then(|()| self.child.wait());
        status
    }

    /// The end of its standard error, from the start of a line if there is one.
    pub fn last_words(&self) -> String {
        within(SETTLE, || Arc::strong_count(&self.tail) == 1);
        let mut tail = self.tail.lock().unwrap_or_else(PoisonError::into_inner);
        let is_cut = tail.len() == MAX_TAIL;
        let text = String::from_utf8_lossy(tail.make_contiguous());
        text.trim_end().split_once('\n').filter(|_| is_cut).map_or(text.trim_end(), |(_, whole)| whole).into()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

/// Waits until something is so, or the time is up.
pub(super) fn within(limit: Duration, mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() && start.elapsed() < limit {
        thread::sleep(Duration::from_millis(2));
    }
}

/// Whether a pipe is known to hold something that was not yet read.
#[cfg(target_os = "linux")]
fn holds_bytes(pipe: &ChildStdin) -> bool {
    let mut count: libc::c_int = 0;
    // SAFETY: the descriptor is open, and `count` is valid for the call to write to.
    unsafe { libc::ioctl(std::os::fd::AsRawFd::as_raw_fd(pipe), libc::FIONREAD, &mut count) };
    count > 0
}

#[cfg(not(target_os = "linux"))]
fn holds_bytes(_: &ChildStdin) -> bool {
    false
}

fn read_lines(stdout: impl Read, heard: &SyncSender<Heard>) {
    let mut stdout = BufReader::new(stdout);
    for number in 1u64.. {
        let mut line = Vec::new();
        let _ = stdout.by_ref().take(MAX_LINE as u64 + 1).read_until(b'\n', &mut line);
        // A line that is cut short by the adapter's death is no answer.
        let Some(line) = line.strip_suffix(b"\n") else {
            let _ = heard.send(if line.len() > MAX_LINE { Heard::EndlessLine } else { Heard::End });
            return;
        };
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let line = line.strip_prefix("\u{feff}".as_bytes()).filter(|_| number == 1).unwrap_or(line);
        if heard.send(Heard::Line(line.into(), Instant::now())).is_err() {
            return;
        }
    }
}

fn keep_tail(mut stderr: impl Read, tail: &Mutex<VecDeque<u8>>) {
    let mut chunk = [0; 1 << 14];
    while let Ok(length @ 1..) = stderr.read(&mut chunk) {
        let mut tail = tail.lock().unwrap_or_else(PoisonError::into_inner);
        tail.extend(&chunk[..length]);
        let excess = tail.len().saturating_sub(MAX_TAIL);
        tail.drain(..excess);
    }
}
