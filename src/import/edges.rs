//! From a graph's edges to what each of them says.

use super::arrow::{Actions, Arrow, too_many};
use super::labels::Dialect;
use super::states::States;
use super::timing::Timing;
use super::{drawn, local, not_mealy, transition_lists};
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::formats::dot::{Graph, Label, MAX_EDGES};
use crate::source::{FileId, Span};

pub(super) fn arrows(
    graph: &Graph,
    states: &States,
    mut dialect: Dialect,
    timing: &mut Timing,
    log: &mut Log,
) -> Result<Vec<Arrow>, Box<Diagnostic>> {
    let transition = |(index, edge)| Some((index, states.ends(edge)?, Label::of_edge(edge, graph)));
    let edges: Vec<_> = graph.edges.iter().enumerate().filter_map(transition).collect();
    if states.names.len() == 0 || (edges.is_empty() && !dialect.quotes) {
        let start = graph.name.as_ref().map_or(Span::new(FileId::ROOT, 0..0), |name| name.span);
        let diagnostic =
            Diagnostic::new(Code::NotMealy, "this graph has no transitions").label(start, "no edge joins two states");
        return Err(diagnostic.help(r#"write each as an edge, such as `s0 -> s1 [label="input/output"]`"#).into());
    }
    if dialect.quotes {
        drawn::Reader { dialect, timing }.declare(graph, states)?;
    }
    let has_statements = timing.timers.names.len() > 0;
    if !has_statements {
        let labelled = edges.iter().filter_map(|(index, _, label)| Some((&graph.edges[*index], label.as_ref()?)));
        let labelled: Vec<_> = labelled.collect();
        dialect = dialect.learn(&labelled.iter().map(|&(_, label)| label).collect::<Vec<_>>(), log);
        not_mealy::rule_out(graph, &labelled, dialect, log)?;
    }
    let mut arrows = Vec::new();
    for &(index, (from, to), ref label) in &edges {
        let edge = &graph.edges[index];
        if from != to && ["back", "both"].contains(&edge.attributes.text("dir")) {
            log.warn(|| {
                Diagnostic::new(Code::DoubtfulLabel, "this edge was read as it is written, not as `dir` draws it")
                    .label(edge.span, "its arrow points back")
                    .help("write each transition from its source to its target, without `dir`")
            });
        }
        let span = label.as_ref().map_or(edge.span, |label| label.span);
        let statements = match label {
            Some(label) if has_statements => drawn::Reader { dialect, timing }.statements(label)?,
            Some(label) => dialect.read(label).map(|all| all.into_iter().map(|it| (it, Actions::new())).collect()),
            None => None,
        };
        let arrow = |(saying, actions)| Arrow { from, to, saying, actions, edge: index, span };
        match statements {
            Some(statements) => arrows.extend(statements.into_iter().map(arrow)),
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
    if dialect.local_timers {
        return local::translate(graph, states, arrows, dialect, timing, log);
    }
    Ok(transition_lists::separate(arrows, states.names.len(), dialect, log))
}
