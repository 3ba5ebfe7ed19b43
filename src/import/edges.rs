//! From a graph's edges to what each of them says.

use super::arrow::{Arrow, too_many};
use super::labels::Dialect;
use super::states::States;
use super::{not_mealy, transition_lists};
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::formats::dot::{Graph, Label, MAX_EDGES};
use crate::source::{FileId, Span};

pub(super) fn arrows(
    graph: &Graph,
    states: &States,
    dialect: Dialect,
    log: &mut Log,
) -> Result<Vec<Arrow>, Box<Diagnostic>> {
    let edges = graph.edges.iter().filter_map(|edge| Some((edge, states.ends(edge)?, Label::of_edge(edge, graph))));
    let edges: Vec<_> = edges.collect();
    if states.names.len() == 0 || (edges.is_empty() && !dialect.quotes) {
        let start = graph.name.as_ref().map_or(Span::new(FileId::ROOT, 0..0), |name| name.span);
        let diagnostic =
            Diagnostic::new(Code::NotMealy, "this graph has no transitions").label(start, "no edge joins two states");
        return Err(diagnostic.help(r#"write each as an edge, such as `s0 -> s1 [label="input/output"]`"#).into());
    }
    let labels: Vec<_> = edges.iter().filter_map(|(_, _, label)| label.as_ref()).collect();
    let dialect = dialect.learn(&labels, log);
    let labelled: Vec<_> = edges.iter().filter_map(|(edge, _, label)| Some((*edge, label.as_ref()?))).collect();
    not_mealy::rule_out(graph, &labelled, dialect, log)?;
    let mut arrows = Vec::new();
    for &(edge, (from, to), ref label) in &edges {
        if from != to && ["back", "both"].contains(&edge.attributes.text("dir")) {
            log.warn(|| {
                Diagnostic::new(Code::DoubtfulLabel, "this edge was read as it is written, not as `dir` draws it")
                    .label(edge.span, "its arrow points back")
                    .help("write each transition from its source to its target, without `dir`")
            });
        }
        let span = label.as_ref().map_or(edge.span, |label| label.span);
        match label.as_ref().and_then(|label| dialect.read(label)) {
            Some(sayings) => arrows.extend(sayings.into_iter().map(|saying| Arrow { from, to, saying, span })),
            None => log.add(
                Diagnostic::new(Code::BadLabel, "this edge is not a transition")
                    .label(span, if label.is_some() { "this is not an input and an output" } else { "it has no label" })
                    .help(r#"write `[label="input/output"]`, or `[label="after 3s"]` for a timeout"#),
            ),
        }
        if arrows.len() > MAX_EDGES {
            return Err(too_many());
        }
    }
    Ok(transition_lists::separate(arrows, states.names.len(), dialect, log))
}
