//! Machines as nodes and edges with their texts. DOT and Mermaid each write a [`Picture`] in their own way.

mod action_choices;
mod distinguishing;
mod machine;
mod mutation;
mod statement;
mod words;

use rustc_hash::FxHashMap;

pub(crate) use distinguishing::distinguishing;
pub(crate) use machine::{spec, survivor};
pub(crate) use mutation::mutation;

#[derive(Default)]
pub(crate) struct Picture {
    pub name: String,
    /// Lines that say how to read it.
    pub caption: Vec<String>,
    /// A spec's lists of inputs and of outputs, in the order of their declarations.
    pub alphabets: Option<[String; 2]>,
    /// Its list of timers with their usual times, if it has any.
    pub timers: Option<String>,
    /// Its list of tolerances, if it states any.
    pub tolerances: Option<String>,
    pub nodes: Vec<Node>,
    pub initial: usize,
    /// Each with the lines of its label.
    pub edges: Vec<(Edge, Vec<String>)>,
    pub notes: Vec<Note>,
    /// Whether the loops of a node are kept clear of each other. With timers most states have several.
    parts_loops: bool,
    places: FxHashMap<Edge, usize>,
}

pub(crate) struct Node {
    pub label: String,
    pub kind: Kind,
    /// Lines that go under the label.
    pub entry: Vec<String>,
}

/// Text beside a node, for a fault that has no edge to stand on.
pub(crate) struct Note {
    pub node: usize,
    pub role: Role,
    pub lines: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    State,
    /// A state that the spec lacks.
    Extra,
    /// Stands for several states.
    Summary,
    /// Where a mutant has answered wrongly.
    Sink,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    /// Whether it is an `after` or a `when`.
    pub is_timeout: bool,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// As in the spec.
    Base,
    /// What some mutant may do instead.
    Mutated,
    /// What this mutant does instead.
    Fault,
    /// What this mutant should have done.
    Replaced,
}

impl Picture {
    fn new(name: &str, initial: usize) -> Self {
        Self { name: words::name(name).into(), initial, ..Self::default() }
    }

    fn add_node(&mut self, label: impl Into<String>, kind: Kind) -> usize {
        self.nodes.push(Node { label: label.into(), kind, entry: Vec::new() });
        self.nodes.len() - 1
    }

    /// For each edge, its place among the loops of its node, if they are to be kept apart.
    pub fn loop_places(&self) -> Vec<Option<usize>> {
        let loops = self.edges.iter().enumerate().filter(|(_, (edge, _))| self.parts_loops && edge.from == edge.to);
        let mut places = vec![None; self.edges.len()];
        for (_, loops) in grouped(loops.map(|(index, (edge, _))| (edge.from, index))) {
            loops.iter().zip(0..).filter(|_| loops.len() > 1).for_each(|(&index, place)| places[index] = Some(place));
        }
        places
    }

    /// A note without lines is none.
    fn add_note(&mut self, node: usize, role: Role, lines: Vec<String>) {
        self.notes.extend((!lines.is_empty()).then_some(Note { node, role, lines }));
    }

    /// Parallel edges that look alike become one, with the lines of all.
    fn add_edge(&mut self, edge: Edge, lines: impl IntoIterator<Item = String>) {
        let place = *self.places.entry(edge).or_insert_with(|| {
            self.edges.push((edge, Vec::new()));
            self.edges.len() - 1
        });
        self.edges[place].1.extend(lines);
    }
}

impl Edge {
    fn input(from: usize, to: usize, role: Role) -> Self {
        Self { from, to, is_timeout: false, role }
    }

    fn timeout(from: usize, to: usize, role: Role) -> Self {
        Self { from, to, is_timeout: true, role }
    }

    /// `None` for the colour of text.
    pub fn colour(self) -> Option<&'static str> {
        self.role.colour().or(self.is_timeout.then_some("royalblue"))
    }
}

impl Role {
    pub fn colour(self) -> Option<&'static str> {
        match self {
            Self::Fault => Some("red"),
            Self::Replaced => Some("slategray"),
            Self::Base | Self::Mutated => None,
        }
    }
}

impl Node {
    /// All its lines.
    pub fn text(&self) -> String {
        self.entry.iter().fold(self.label.clone(), |text, line| text + "\n" + line)
    }
}

/// The values under each key, with the keys in the order in which they first come.
fn grouped<K: Clone + Eq + std::hash::Hash, V>(pairs: impl IntoIterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let (mut groups, mut places) = (Vec::new(), FxHashMap::default());
    for (key, value) in pairs {
        let place = *places.entry(key.clone()).or_insert_with(|| {
            groups.push((key, Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(value);
    }
    groups
}
