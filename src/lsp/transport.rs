//! Messages in frames. `lsp_server`'s own reader stops at the first bad frame; this one finds the next good one.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response, ResponseError};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::source::MAX_TEXT_BYTES;

const LENGTH_HEADER: &str = "content-length:";
/// A longer frame is taken for a mistake, and not waited for.
const MAX_FRAME_BYTES: usize = 4 * MAX_TEXT_BYTES;

/// A frame that holds no message.
pub(super) struct Malformed {
    /// Null unless the frame has one.
    id: Value,
    error: ResponseError,
}

pub(super) fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

pub(super) fn read_params<P: DeserializeOwned>(params: Value) -> Result<P, ResponseError> {
    serde_json::from_value(params).map_err(|problem| error(ErrorCode::InvalidParams, problem))
}

/// The next frame, or `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        // What is left of a bad frame has no line end, so the header may stand in the middle of a line.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse::<usize>().ok().filter(|&length| length <= MAX_FRAME_BYTES);
        }
    }
    let Some(length) = length else { return Some(Err(unparsed("the frame has no usable Content-Length"))) };
    let mut body = Vec::new();
    input.take(length as u64).read_to_end(&mut body).ok().filter(|&count| count == length)?;
    Some(parse(&String::from_utf8_lossy(&body)))
}

fn parse(body: &str) -> Result<Message, Malformed> {
    let value: Value =
        serde_json::from_str(body).or_else(|_| serde_json::from_str(&without_halves(body))).map_err(unparsed)?;
    let id = value.get("id").cloned();
    let message = match (&id, value.get("method")) {
        (Some(_), Some(_)) => serde_json::from_value(value).map(Message::Request),
        (None, Some(_)) => serde_json::from_value(value).map(Message::Notification),
        (_, None) => serde_json::from_value(value).map(Message::Response),
    };
    let id = id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default();
    message.map_err(|problem| Malformed { id, error: error(ErrorCode::InvalidRequest, problem) })
}

/// A buffer in UTF-16 may hold half of an emoji, which JSON can escape and a string cannot hold. Each such half
/// becomes U+FFFD, which is as wide.
fn without_halves(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, stand_in) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\u{fffd}")),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended += stand_in.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

fn unparsed(problem: impl ToString) -> Malformed {
    Malformed { id: Value::Null, error: error(ErrorCode::ParseError, problem) }
}

/// The way to the editor. A failed write is let pass: an editor that has gone also closes our input.
pub(super) struct Client {
    output: Box<dyn Write>,
    requests: i32,
}

impl Client {
    pub fn new(output: impl Write + 'static) -> Self {
        Self { output: Box::new(io::BufWriter::new(output)), requests: 0 }
    }

    pub fn respond(&mut self, id: RequestId, response_result: Result<Value, ResponseError>) {
        let _ = Message::from(Response { id, response_result }).write(&mut self.output);
    }

    pub fn notify<N: gen_lsp_types::Notification>(&mut self, params: N::Params) {
        let _ = Message::from(Notification::new(N::METHOD.into(), params)).write(&mut self.output);
    }

    /// Sends a request whose answer is of no interest.
    pub fn ask<R: gen_lsp_types::Request>(&mut self, params: R::Params) {
        self.requests = self.requests.wrapping_add(1);
        let _ = Message::from(Request::new(self.requests.into(), R::METHOD.into(), params)).write(&mut self.output);
    }

    /// `lsp_server` has no response with a null id, so this one is framed by hand.
    pub fn reject(&mut self, Malformed { id, error }: Malformed) {
        let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
        let _ = write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| self.output.flush());
    }
}
