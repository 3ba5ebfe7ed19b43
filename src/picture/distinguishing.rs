//! The distinguishing automaton, as far from its initial state as a picture can hold.

use rustc_hash::FxHashMap;

use super::{Edge, Kind, Picture, Role, grouped, words};
use crate::budget::{Budget, Limit};
use crate::engine::combs::{Clock, Move, Node, Side};
use crate::lower::{Faults, Spec};

/// The first `limit` states that a search by breadth finds. Moves to any other end in one node.
pub(crate) fn distinguishing(spec: &Spec, faults: &Faults, limit: usize, budget: &Budget) -> Result<Picture, Limit> {
    let (picture, places) = (Picture::new(&faults.name, 0), FxHashMap::default());
    let mut explorer = Explorer { spec, faults, limit, picture, places, found: Vec::new(), sink: None, beyond: None };
    explorer.place(Node::initial(&spec.machine));
    let mut done = 0;
    while let Some(&node) = explorer.found.get(done) {
        budget.check()?;
        explorer.expand(node);
        done += 1;
    }
    explorer.picture.caption = vec![
        "Each node has the spec's state and the mutant's, then their clocks.".into(),
        "Dashed edges are mutated choices. At ∇ the outputs have differed.".into(),
    ];
    explorer.picture.caption.extend(explorer.beyond.map(|_| format!("Only the first {limit} states are shown.")));
    Ok(explorer.picture)
}

/// The part of the automaton that has been found, and its picture.
struct Explorer<'a> {
    spec: &'a Spec,
    faults: &'a Faults,
    limit: usize,
    picture: Picture,
    places: FxHashMap<Node, usize>,
    found: Vec<Node>,
    sink: Option<usize>,
    beyond: Option<usize>,
}

impl Explorer<'_> {
    fn expand(&mut self, node: Node) {
        let (spec, domain, from) = (self.spec, &self.faults.machine, self.places[&node]);
        let (mut inputs, mut delays) = (Vec::new(), Vec::new());
        for (edge, step) in node.moves(domain) {
            let role = if edge.fault(domain).is_some() { Role::Mutated } else { Role::Base };
            match step {
                Move::Agree { input, to } => inputs.push((Edge::input(from, self.place(to), role), input)),
                Move::Reveal { input } => {
                    let sink = *self.sink.get_or_insert_with(|| self.picture.add_node("∇", Kind::Sink));
                    inputs.push((Edge::input(from, sink, role), input));
                }
                Move::Expire { delay, to } => delays.push((Edge::timeout(from, self.place(to), role), delay)),
                Move::Rest => {}
            }
        }
        // Moves come in the order of their inputs, and then of their delays, so equal ones are neighbours.
        for (edge, mut inputs) in grouped(inputs) {
            inputs.dedup();
            self.picture.add_edge(edge, words::lines(words::names(&spec.inputs, inputs.into_iter())));
        }
        for (edge, mut delays) in grouped(delays) {
            delays.dedup();
            let delays = words::either(&delays, "values", |delay| spec.print_time(delay));
            self.picture.add_edge(edge, [format!("after {delays}")]);
        }
    }

    fn place(&mut self, node: Node) -> usize {
        if let Some(&place) = self.places.get(&node) {
            return place;
        } else if self.found.len() == self.limit {
            return *self.beyond.get_or_insert_with(|| self.picture.add_node("more states", Kind::Summary));
        }
        let state = |side: Side| words::name(&self.faults.states[side.state]);
        let clock =
            |side: Side| if let Clock::At(time) = side.clock { self.spec.print_time(time) } else { "∞".into() };
        let label =
            format!("{}, {}\n{}, {}", state(node.spec), state(node.mutant), clock(node.spec), clock(node.mutant));
        let place = self.picture.add_node(label, Kind::State);
        self.places.insert(node, place);
        self.found.push(node);
        place
    }
}
