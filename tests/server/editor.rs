//! A small editor: buffers in a folder whose name has a space, and the server at the other end of a pipe.

use std::collections::HashMap;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use gen_lsp_types::Uri;
use serde_json::{Value, json};
use tempfile::TempDir;

pub const LAMP: &str = "\
spec Lamp {
    inputs press
    outputs lit, dark
    initial state Off { on press / lit -> On }
    state On { on press / dark -> Off; after 3s -> Off }
}
faults Timer for Lamp { timeout in On shift -1s, +1s }
";

/// With a named timer, which `look` leaves running. It shares its name with an output.
pub const STAIRS: &str = "\
spec Stairs {
    inputs press, look
    outputs lit, dark
    timer dark = 3s
    initial state Off { on press / lit -> On; on look / dark }
    state On {
        entry start dark
        on press / lit, start dark
        on look / lit
        when dark / dark -> Off
    }
}
faults Timers for Stairs { timer dark shift -1s, +1s; timer * missed; timer * restarted }
";

/// A model whose suite takes for ever to complete.
pub fn hard_model() -> String {
    let extras: String = (0..9).map(|index| format!("extra X{index}; ")).collect();
    let lamp = LAMP.replace("inputs press", "inputs press, a, b, c, d").replace("{ on", "{ else / dark; on");
    format!("{lamp}faults Wild for Lamp {{ {extras}chaos }}\nsuite Hard for Wild {{ test: press }}\n")
}

/// The capabilities of an editor that can show and do all that the server has.
pub fn able() -> Value {
    let literals = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
    json!({
        "workspace": { "applyEdit": true, "workspaceFolders": true },
        "textDocument": {
            "codeAction": { "codeActionLiteralSupport": literals, "isPreferredSupport": true },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "publishDiagnostics": { "relatedInformation": true },
            "rename": { "prepareSupport": true },
        },
    })
}

pub struct Editor {
    pub folder: TempDir,
    server: Child,
    messages: Receiver<Value>,
    /// Messages that came while another was awaited.
    unread: Vec<Value>,
    buffers: HashMap<String, (i64, String)>,
    requests: i64,
    pub capabilities: Value,
}

impl Editor {
    pub fn new() -> Self {
        Self::with(json!({ "capabilities": able() }))
    }

    pub fn with(mut initialize: Value) -> Self {
        let editor = Self::uninitialized();
        initialize["rootUri"] = json!(editor.uri(""));
        editor.initialized(initialize)
    }

    pub fn initialized(mut self, params: Value) -> Self {
        let mut response = self.ask("initialize", params);
        assert_eq!(response["error"], Value::Null);
        self.capabilities = response["result"]["capabilities"].take();
        self.tell("initialized", json!({}));
        self
    }

    pub fn uninitialized() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tfsmc"));
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || std::iter::from_fn(|| frame(&mut output)).try_for_each(|it| sender.send(it)));
        let folder = tempfile::Builder::new().prefix("my modèls").tempdir().unwrap();
        let (unread, buffers, capabilities) = Default::default();
        Self { folder, server, messages, unread, buffers, requests: 0, capabilities }
    }

    pub fn uri(&self, name: &str) -> String {
        Uri::from_file_path(self.folder.path().canonicalize().unwrap().join(name)).unwrap().into()
    }

    pub fn save(&self, name: &str, text: &str) {
        fs::create_dir_all(self.folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(self.folder.path().join(name), text).unwrap();
    }

    /// A buffer's text, or else the file's.
    pub fn text(&self, name: &str) -> String {
        let saved = || fs::read_to_string(self.folder.path().join(name)).unwrap();
        self.buffers.get(name).map_or_else(saved, |(_, text)| text.clone())
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    pub fn request(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        self.send(json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": params }));
        self.requests
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        self.response(id)
    }

    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&wanted) {
                return self.unread.remove(index);
            }
            let next = self.messages.recv_timeout(Duration::from_secs(60));
            self.unread.push(next.unwrap_or_else(|why| panic!("{why}, after {:#?}", self.unread)));
        }
    }

    /// Opens a buffer with this text, or replaces its text. Nothing is saved.
    pub fn type_in(&mut self, name: &str, text: &str) {
        let (uri, version) = (self.uri(name), self.buffers.get(name).map_or(1, |(version, _)| version + 1));
        let document = json!({ "uri": uri, "version": version, "languageId": "tfsm", "text": text });
        let method = if version == 1 { "textDocument/didOpen" } else { "textDocument/didChange" };
        self.tell(method, json!({ "textDocument": document, "contentChanges": [{ "text": text }] }));
        self.buffers.insert(name.into(), (version, text.into()));
    }

    /// Waits until the current text of a file has diagnostics with exactly these codes.
    pub fn diagnostics(&mut self, name: &str, codes: &[&str]) -> Value {
        let (uri, version) = (self.uri(name), json!(self.buffers.get(name).map(|buffer| buffer.0)));
        let found = self.wait_for(|message| {
            let params = &message["params"];
            let listed = params["diagnostics"].as_array().into_iter().flatten().map(|it| it["code"].as_str().unwrap());
            params["uri"] == uri && params["version"] == version && listed.eq(codes.iter().copied())
        });
        self.unread.retain(|message| message["params"]["uri"] != uri);
        found["params"]["diagnostics"].clone()
    }

    /// The position of the `|` in a piece of a file's text.
    pub fn position(&self, name: &str, piece: &str) -> Value {
        let text = self.text(name);
        let before = &text[..text.find(&piece.replace('|', "")).unwrap() + piece.find('|').unwrap()];
        let line = before.rsplit('\n').next().unwrap();
        json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
    }

    /// The response to `textDocument/METHOD` at the `|` in a piece of the text.
    pub fn ask_at(&mut self, method: &str, name: &str, piece: &str, mut params: Value) -> Value {
        let at = self.position(name, piece);
        params["textDocument"] = json!({ "uri": self.uri(name) });
        (params["range"], params["position"]) = (json!({ "start": at, "end": at }), at);
        self.ask(&format!("textDocument/{method}"), params)
    }

    /// The files that mention the name at the `|`, relative to the folder and spelt as the server spells them.
    pub fn mentions(&mut self, name: &str, piece: &str) -> Vec<String> {
        let places = self.ask_at("references", name, piece, json!({}))["result"].take();
        let uris = places.as_array().unwrap().iter().map(|place| place["uri"].as_str().unwrap());
        let mut files: Vec<_> = uris.map(|uri| uri.replace(&(self.uri("") + "/"), "")).collect();
        files.dedup();
        files
    }

    pub fn covered(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].into()
    }

    /// A file's text after these edits.
    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.text(name);
        for edit in edits.as_array().unwrap().iter().rev() {
            let bytes = offset(&text, &edit["range"]["start"])..offset(&text, &edit["range"]["end"]);
            text.replace_range(bytes, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// The server's process.
    #[cfg(unix)]
    pub fn id(&self) -> u32 {
        self.server.id()
    }

    /// Waits for the server to end, though its input stays open.
    #[cfg(unix)]
    pub fn exit_code_unasked(&mut self) -> Option<i32> {
        let end = std::iter::repeat_with(|| self.messages.recv_timeout(Duration::from_secs(60))).find_map(Result::err);
        assert_eq!(end, Some(mpsc::RecvTimeoutError::Disconnected));
        self.exit_code()
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        drop(self.server.stdin.take());
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn frame(output: &mut impl BufRead) -> Option<Value> {
    let headers: Vec<_> = output.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let length = headers.first()?.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    Some(serde_json::from_reader(output.take(length)).unwrap())
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    start + String::from_utf16(&text[start..].encode_utf16().take(column).collect::<Vec<_>>()).unwrap().len()
}
