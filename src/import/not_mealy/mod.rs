//! The other kinds of machine that people write in DOT, each refused by its name.

mod no_outputs;
mod probabilities;
mod timers;

use super::labels::Dialect;
use crate::diagnostic::{Diagnostic, Log};
use crate::formats::dot::{Edge, Graph, Label};

/// Fails if the graph is of another kind, and warns if it may be. `edges` are those between states that have a label.
pub(super) fn rule_out(
    graph: &Graph,
    edges: &[(&Edge, &Label)],
    dialect: Dialect,
    log: &mut Log,
) -> Result<(), Box<Diagnostic>> {
    let timers = || if dialect.local_timers { None } else { timers::recognise(edges) };
    // In a spec that we drew, a name that looks like a timer or a probability is still a name.
    let signs = (!dialect.quotes).then(|| [timers(), probabilities::recognise(edges)]);
    let labels: Vec<_> = edges.iter().map(|&(_, label)| label).collect();
    for sign in signs.into_iter().flatten().flatten().chain(no_outputs::refusal(graph, &labels, dialect)) {
        if sign.is_error() {
            return Err(sign.into());
        }
        log.add(sign);
    }
    Ok(())
}
