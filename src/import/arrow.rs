//! What the edges say, before the names of their inputs and outputs are looked up.

use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::formats::dot::MAX_EDGES;
use crate::machine::{Action, State, Timer};
use crate::source::Span;

/// One thing that an edge says.
pub(super) struct Arrow {
    pub from: State,
    pub to: State,
    pub saying: Saying,
    pub actions: Actions,
    /// An index into the graph's edges.
    pub edge: usize,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum Saying {
    /// `inputs` is one name, or a list that is not yet split.
    Exchange {
        inputs: String,
        output: String,
    },
    /// The time is as it is written.
    Timeout {
        time: String,
        output: Option<String>,
    },
    When {
        timer: Timer,
        output: Option<String>,
    },
}

/// The timers that are started or stopped, ascending.
pub(super) type Actions = Vec<(Timer, Action)>;

pub(super) fn too_many() -> Box<Diagnostic> {
    let message = format!("this machine has more than {MAX_EDGES} transitions");
    Diagnostic::new(Code::LimitExceeded, message).help("check that the labels are `input/output`").into()
}

pub(super) fn clash(state: &str, what: &str, second: Span, first: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Nondeterministic,
        format!("this machine is nondeterministic: {} has two {what}", quoted(state)),
    )
    .label(second, "the second")
    .label(first, "the first")
    .help("a spec allows one behaviour; keep one of the two, and let the other be a fault")
}
