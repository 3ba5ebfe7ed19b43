//! The language server. One thread reads messages, the solver has others, and the main one compiles and answers.
//!
//! The main thread takes every event that is waiting before it compiles, so a burst of edits is compiled once. Each
//! compilation is a snapshot that knows what it read; when any of that changes it is dropped, with its verdicts.

mod abilities;
mod actions;
mod colours;
mod diagnostics;
mod documents;
mod edits;
mod event;
mod guard;
mod handshake;
mod markup;
mod parent;
mod paths;
mod positions;
mod queries;
mod router;
mod server;
mod snapshot;
mod solver;
mod transport;
mod usages;
mod workspace;

use std::collections::VecDeque;
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};
use std::{io, thread};

use gen_lsp_types::LspNotificationMethod as Told;
use lsp_server::{Message, RequestId};
use serde_json::json;

use event::Event;
use parent::Parent;
use server::{Server, Stage};
use solver::{Job, Solver};
use transport::Client;

/// How often memory is looked at.
const TICK: Duration = Duration::from_millis(50);
/// How often the editor's process is looked at, and imported files, since not every editor watches them.
const DISK_TICK: Duration = Duration::from_millis(500);

pub(crate) enum Memory {
    Enough,
    /// The solver must stop.
    Low,
    /// An allocation has failed, and no other thread can go on.
    Gone,
}

pub(crate) enum Ending {
    AfterShutdown,
    Abrupt,
    OutOfMemory,
}

/// Serves the editor on standard input and output.
pub(crate) fn serve(mut memory: impl FnMut() -> Memory) -> Ending {
    let (sender, events) = mpsc::channel();
    let mut server = Server::new(Client::new(io::stdout()), Solver::new(sender.clone()));
    if thread::Builder::new().name("reader".into()).spawn(move || listen(&sender)).is_err() {
        return Ending::OutOfMemory;
    }
    let mut settled = Instant::now();
    loop {
        let waiting: VecDeque<_> = events.recv_timeout(TICK).into_iter().chain(events.try_iter()).collect();
        let is_due = !waiting.is_empty() || settled.elapsed() >= DISK_TICK;
        if let Some(ending) = handle(&mut server, waiting) {
            return ending;
        }
        if is_due {
            if server.parent.as_ref().is_some_and(Parent::has_ended) {
                return ending(&server);
            }
            server.settle();
            settled = Instant::now();
        }
        match memory() {
            Memory::Enough => {}
            Memory::Low => server.jobs().for_each(Job::starve),
            Memory::Gone => return Ending::OutOfMemory,
        }
    }
}

fn listen(events: &Sender<Event>) {
    let mut input = io::stdin().lock();
    while let Some(frame) = transport::read(&mut input) {
        let _ = events.send(Event::Frame(frame));
    }
    let _ = events.send(Event::EndOfInput);
}

fn handle(server: &mut Server, mut waiting: VecDeque<Event>) -> Option<Ending> {
    while let Some(event) = waiting.pop_front() {
        match event {
            Event::EndOfInput => return Some(ending(server)),
            Event::Frame(Ok(Message::Notification(note))) if note.method == Told::Exit.as_str() => {
                return Some(ending(server));
            }
            Event::Frame(Ok(Message::Notification(note))) => server.notification(note),
            Event::Frame(Ok(Message::Request(request))) if is_cancelled(&request.id, &waiting) => {
                server.cancelled(request.id);
            }
            Event::Frame(Ok(Message::Request(request))) => server.request(request),
            Event::Frame(Ok(Message::Response(_))) => {}
            Event::Frame(Err(malformed)) => server.client.reject(malformed),
            Event::Verdict { job, verdict } => server.workspace.record(job, verdict),
            Event::Completed { job, request, completion } => server.completed(job, request, completion),
        }
    }
    None
}

fn ending(server: &Server) -> Ending {
    if server.stage == Stage::ShutDown { Ending::AfterShutdown } else { Ending::Abrupt }
}

fn is_cancelled(id: &RequestId, waiting: &VecDeque<Event>) -> bool {
    waiting.iter().any(|event| {
        matches!(event, Event::Frame(Ok(Message::Notification(note)))
            if note.method == Told::CancelRequest.as_str() && note.params["id"] == json!(id))
    })
}
