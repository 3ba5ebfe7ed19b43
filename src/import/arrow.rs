//! What the edges say, before their names are looked up.

use crate::diagnostic::{Code, Diagnostic};
use crate::formats::dot::MAX_EDGES;
use crate::machine::State;
use crate::source::Span;

/// One thing that an edge says.
pub(super) struct Arrow {
    pub from: State,
    pub to: State,
    pub saying: Saying,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum Saying {
    /// `inputs` is one name, or a list that is not yet split.
    Exchange { inputs: String, output: String },
    /// The time as it is written.
    Timeout(String),
}

pub(super) fn too_many() -> Box<Diagnostic> {
    let message = format!("this machine has more than {MAX_EDGES} transitions");
    Diagnostic::new(Code::LimitExceeded, message).help("check that the labels are `input/output`").into()
}
