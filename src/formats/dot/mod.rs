//! Graphviz's DOT language: any graph in, and our pictures out.

mod charset;
mod entities;
mod graph;
mod label;
mod lexer;
mod parser;
mod write;

pub(crate) use charset::declared_charset;
pub(crate) use graph::{Edge, Graph, Node};
pub(crate) use label::{Label, labels_exceed};
pub(crate) use parser::{MAX_EDGES, parse};
pub(crate) use write::write;

/// A node whose name starts with this is no state: its edge points at the initial one.
pub(crate) const START: &str = "__start";
/// The graph attributes in which a drawn spec lists its alphabets. A file that has them writes names as `.tfsm` does.
pub(crate) const INPUTS: &str = "tfsm_inputs";
pub(crate) const OUTPUTS: &str = "tfsm_outputs";
/// The one in which it lists its timers, each with its usual time.
pub(crate) const TIMERS: &str = "tfsm_timers";
/// The one in which it lists its tolerances: `spec = 5%; timer t = -0s, +6s; state S = 1s`.
pub(crate) const TOLERANCES: &str = "tfsm_tolerances";
