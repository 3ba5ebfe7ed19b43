//! Which nodes are states, what they are called, and which is the initial one.

use rustc_hash::FxHashSet;

use super::labels::{Dialect, entry_actions};
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::formats::dot::{Edge, Graph, Label, Node, START};
use crate::lower::Names;
use crate::machine::State;
use crate::report::quoted;
use crate::syntax::scan::is_identifier;

pub(super) struct States {
    pub names: Names,
    /// For each node. One that only marks the start is no state.
    pub of_node: Vec<Option<State>>,
}

impl States {
    pub fn new(graph: &Graph, dialect: Dialect) -> Self {
        let mut is_used = vec![false; graph.nodes.len()];
        for edge in &graph.edges {
            is_used[edge.to] = true;
            is_used[edge.from] |= Label::of_edge(edge, graph).is_some_and(|label| !says_start(&label.flat()));
        }
        let is_mark = |node: &Node| is_unseen(node, graph) || says_start(&node.id.text);
        let is_state = |(node, is_used): (&Node, bool)| !node.id.text.starts_with(START) && (is_used || !is_mark(node));
        let is_state: Vec<_> = graph.nodes.iter().zip(is_used).map(is_state).collect();
        let nodes: Vec<_> = graph.nodes.iter().zip(&is_state).filter_map(|(node, &is)| is.then_some(node)).collect();

        let mut names = Names::default();
        let mut states =
            nodes.iter().zip(spellings(&nodes, graph, dialect)).map(|(node, name)| names.declare(&name, node.id.span));
        let of_node = is_state.iter().map(|&is| if is { states.next()?.ok() } else { None }).collect();
        Self { names, of_node }
    }

    /// The two states of an edge that is a transition.
    pub fn ends(&self, edge: &Edge) -> Option<(State, State)> {
        self.of_node[edge.from].zip(self.of_node[edge.to]).filter(|_| !is_for_layout(edge))
    }

    pub fn initial(&self, graph: &Graph, log: &mut Log) -> State {
        let is_start = |edge: &&Edge| {
            let id = &graph.nodes[edge.from].id.text;
            self.of_node[edge.from].is_none() && (id.starts_with(START) || says_start(id) || !is_for_layout(edge))
        };
        let mut starts =
            graph.edges.iter().filter(is_start).filter_map(|edge| Some((self.of_node[edge.to]?, edge.span)));
        let Some((initial, span)) = starts.next() else {
            let name = quoted(&self.names[0]);
            log.add(
                Diagnostic::new(Code::AssumedInitial, format!("no edge marks the initial state, so {name} is taken"))
                    .label(self.names.span(0), "the first state in the file")
                    .help(format!("if that is wrong, add an edge from `{START}0` to the right state")),
            );
            return 0;
        };
        if let Some((_, second)) = starts.find(|&(state, _)| state != initial) {
            log.add(
                Diagnostic::new(
                    Code::Nondeterministic,
                    "this machine is nondeterministic: it has several initial states",
                )
                .label(second, "this marks another")
                .label(span, "this marks one")
                .help("remove one of the two edges"),
            );
        }
        initial
    }
}

fn says_start(text: &str) -> bool {
    ["start", "init", "initial"].iter().any(|word| text.trim_matches('_').eq_ignore_ascii_case(word))
}

fn is_for_layout(edge: &Edge) -> bool {
    edge.attributes.text("style").contains("invis") && edge.attributes.text("label").is_empty()
}

/// Whether a node is drawn as nothing, or as a dot or bare text.
fn is_unseen(node: &Node, graph: &Graph) -> bool {
    ["none", "point", "plain", "plaintext"].contains(&node.attributes.text("shape"))
        || node.attributes.text("style").contains("invis")
        || Label::of_node(node, graph).unwrap_or_else(|| Label::of_id(&node.id)).rows.is_empty()
}

/// The nodes' labels if those tell them apart and are more than numbers, and otherwise their ids.
fn spellings(nodes: &[&Node], graph: &Graph, dialect: Dialect) -> Vec<String> {
    let ids: Vec<_> = nodes.iter().map(|node| node.id.text.to_string()).collect();
    let name = |label: Label| match dialect.quotes {
        true => label.lines().filter(|line| entry_actions(line).is_none()).collect::<Vec<_>>().join(" "),
        false => label.flat(),
    };
    let label = |(node, id): (&&Node, &String)| Label::of_node(node, graph).map_or(id.clone(), name);
    let labels: Vec<_> = nodes.iter().zip(&ids).map(label).collect();
    let only_count = labels.iter().all(|label| label.parse::<u64>().is_ok()) && ids.iter().all(|id| is_identifier(id));
    let has_blank = labels.iter().any(String::is_empty);
    let labels: Vec<_> = labels.iter().map(|label| dialect.name(label)).collect();
    let are_distinct = labels.iter().collect::<FxHashSet<_>>().len() == labels.len();
    if are_distinct && (dialect.quotes || !only_count) && !has_blank { labels } else { ids }
}
