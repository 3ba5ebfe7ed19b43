//! Automata whose edges have no outputs.

use crate::diagnostic::{Code, Diagnostic};
use crate::formats::dot::{Graph, Label, Node};
use crate::import::labels::Dialect;

/// Says whether it is a Moore machine or a DFA, if most labels lack an output. An input may have a `/` in its name.
pub(super) fn refusal(graph: &Graph, labels: &[&Label], dialect: Dialect) -> Option<Diagnostic> {
    let is_bare = |label: &&Label| label.rows.concat().len() == 1 && !label.flat().contains('/');
    let bare: Vec<_> = labels.iter().copied().filter(is_bare).filter(|label| dialect.read(label).is_none()).collect();
    let edge = bare.first().filter(|_| 2 * bare.len() > labels.len())?.span;
    let not_mealy = |kind: &str| {
        Diagnostic::new(Code::NotMealy, format!("this is {kind}, not a Mealy machine"))
            .label(edge, "this edge has no output")
    };
    let shown = |node: &Node| Label::of_node(node, graph).unwrap_or_else(|| Label::of_id(&node.id));
    Some(if let Some(label) = graph.nodes.iter().map(shown).find(shows_output) {
        not_mealy("a Moore machine")
            .label(label.span, "this state has an output")
            .help("move each state's output to the edges that enter it, as `input/output`")
    } else if let Some(node) = graph.nodes.iter().find(|node| accepts(node)) {
        not_mealy("a DFA")
            .label(node.id.span, "this state accepts")
            .help("give each edge an output, as `input/output`; say, whether its target accepts")
    } else {
        not_mealy("a DFA or a Moore machine").help("give each edge an output, as `input/output`")
    })
}

fn shows_output(label: &Label) -> bool {
    label.rows.concat().len() > 1 || label.rows.iter().flatten().any(|cell| cell.contains(['|', '/', '\n']))
}

fn accepts(node: &Node) -> bool {
    node.attributes.text("shape").starts_with("double") || node.attributes.text("peripheries") == "2"
}
