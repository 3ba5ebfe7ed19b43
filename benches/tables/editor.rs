//! How long an editor waits for the language server.

use std::fs;
use std::io::BufReader;
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::runner::{Runner, models_in};
use crate::{growth, table};

const EDITS: i32 = 21;
const URI: &str = "untitled:model";

pub fn latency(runner: &Runner, folder: Option<&Path>) {
    table::heading("The language server", &[&["model", "size", "diagnostics", "slowest", "tokens", "completion"]]);
    let mut models = Vec::new();
    for states in [66, 600] {
        let mut text = Vec::new();
        growth::write_spec(&mut text, states, true).expect("a vector takes every write");
        let text = String::from_utf8(text).expect("the spec is ASCII") + "faults F for S { chaos }\n";
        models.push((format!("{states} random states"), text));
    }
    let further =
        folder.into_iter().flat_map(models_in).flat_map(|(name, path)| Some((name, fs::read_to_string(path).ok()?)));
    models.extend(further.max_by_key(|(_, text)| text.len()));
    for (name, text) in models.iter().filter(|(name, _)| runner.wants(name)) {
        let [diagnostics, tokens, completion] = measure(text);
        let times = [
            diagnostics[diagnostics.len() / 2],
            diagnostics[diagnostics.len() - 1],
            tokens[tokens.len() / 2],
            completion[completion.len() / 2],
        ];
        table::row(name, [format!("{} kB", text.len() / 1000)].into_iter().chain(times.map(table::seconds)));
    }
}

/// For each of the three questions, the seconds from asking to the answer after each edit, quickest first.
fn measure(text: &str) -> [Vec<f64>; 3] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tfsmc"));
    let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("tfsmc starts");
    let mut pipe = Pipe(server.stdin.take().expect("a pipe"), BufReader::new(server.stdout.take().expect("a pipe")));
    let request = |method: &str, params: Value| Request::new(1.into(), method.into(), params).into();
    pipe.exchange(request("initialize", json!({ "capabilities": {} })));

    let mut times: [Vec<f64>; 3] = Default::default();
    for version in 0..EDITS {
        let text = format!("{}{text}", "\n".repeat(version as usize));
        let document = json!({ "uri": URI, "version": version, "languageId": "tfsm", "text": text });
        let edit = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        let method = if version == 0 { "textDocument/didOpen" } else { "textDocument/didChange" };
        let (line, before) =
            text.lines().enumerate().find_map(|(line, it)| Some((line, it.split_once("->")?.0))).unwrap_or_default();
        let place =
            json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": before.len() + 3 } });
        times[0].push(pipe.exchange(Notification::new(method.into(), edit).into()));
        times[1].push(pipe.exchange(request("textDocument/semanticTokens/full", place.clone())));
        times[2].push(pipe.exchange(request("textDocument/completion", place)));
    }
    drop(pipe);
    server.wait().expect("the server ends with its input");
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    times
}

struct Pipe(ChildStdin, BufReader<ChildStdout>);

impl Pipe {
    /// The seconds until a request's response, or until the diagnostics of an edit.
    fn exchange(&mut self, message: Message) -> f64 {
        let start = Instant::now();
        message.write(&mut self.0).expect("the server listens");
        loop {
            match (&message, Message::read(&mut self.1).ok().flatten().expect("the server answers")) {
                (Message::Request(_), Message::Response(response)) => assert!(response.response_result.is_ok()),
                (Message::Notification(edit), Message::Notification(news))
                    if news.params["version"] == edit.params["textDocument"]["version"] => {}
                _ => continue,
            }
            return start.elapsed().as_secs_f64();
        }
    }
}
