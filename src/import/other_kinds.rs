//! Automata whose edges have no outputs.

use crate::diagnostic::{Code, Diagnostic};
use crate::formats::dot::{Graph, Label, Node};
use crate::source::Span;

/// Says whether it is a Moore machine or a DFA. `edge` is the first edge's label.
pub(super) fn refusal(graph: &Graph, edge: Span) -> Diagnostic {
    let not_mealy = |kind: &str| {
        Diagnostic::new(Code::NotMealy, format!("this is {kind}, not a Mealy machine"))
            .label(edge, "this edge has no output")
    };
    if let Some(label) = graph.nodes.iter().filter_map(Label::of_node).find(shows_output) {
        return not_mealy("a Moore machine")
            .label(label.span, "this state has an output")
            .help("move each state's output to the edges that enter it, as `input/output`");
    }
    let dfa = not_mealy("a DFA").help("give each edge an output, as `input/output`; say, whether its target accepts");
    let accepting = graph.nodes.iter().find(|node| accepts(node));
    accepting.into_iter().fold(dfa, |dfa, node| dfa.label(node.id.span, "this state accepts"))
}

fn shows_output(label: &Label) -> bool {
    label.rows.concat().len() > 1 || label.rows.iter().flatten().any(|cell| cell.contains(['|', '/', '\n']))
}

fn accepts(node: &Node) -> bool {
    node.attributes.text("shape").starts_with("double") || node.attributes.text("peripheries") == "2"
}
