//! The tests' prefix tree, in which prefixes that are known to reach one state have been merged.
//!
//! The first nodes are the mutant's states; the others hang from them as trees. An input edge leads to a node with the
//! clock at 0. A wait edge leads to a node whose clock is unknown: it stands for the state at that moment, and since
//! an input follows every wait at once, it has input edges only.

use smallvec::SmallVec;

use crate::machine::{Input, Output, State, Time};

pub(crate) type Node = usize;

#[derive(Clone, Copy)]
struct Edge {
    input: u32,
    output: u32,
    child: u32,
}

#[derive(Clone, Default)]
struct Edges {
    /// Sorted by input.
    inputs: SmallVec<[Edge; 1]>,
    /// Few of millions of nodes have any.
    rare: Option<Box<Rare>>,
}

#[derive(Clone, Default)]
struct Rare {
    /// Sorted by time.
    waits: Vec<(Time, Node)>,
    /// The tests that end here and may still grow.
    ends: SmallVec<[u32; 4]>,
}

impl Edges {
    fn waits(&self) -> &[(Time, Node)] {
        self.rare.as_ref().map_or(&[], |rare| &rare.waits)
    }
}

/// A slot whose evidence has grown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Touched {
    Input(State, Input),
    Timer(State),
}

#[derive(Clone)]
pub(crate) struct Graph {
    states: usize,
    inputs: usize,
    /// A copy of the states' input edges, by slot, since looking them up is most of the engine's work.
    slots: Vec<Option<(u32, u32)>>,
    nodes: Vec<Edges>,
    /// A union-find forest.
    merged_into: Vec<u32>,
    pub(super) touched: Vec<Touched>,
    /// Whether two different states or outputs were merged, so that no mutant fits.
    pub(super) contradicted: bool,
}

impl Graph {
    pub fn new(states: usize, inputs: usize) -> Self {
        let (nodes, merged_into) = (vec![Edges::default(); states], (0..states as u32).collect());
        let slots = vec![None; states * inputs];
        Self { states, inputs, slots, nodes, merged_into, touched: Vec::new(), contradicted: false }
    }

    /// How many nodes were ever made.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_state(&self, node: Node) -> bool {
        node < self.states
    }

    /// The node that this one has become.
    pub fn find(&self, mut node: Node) -> Node {
        while node >= self.states && self.merged_into[node] as usize != node {
            node = self.merged_into[node] as usize;
        }
        node
    }

    #[inline]
    pub fn edge(&self, node: Node, input: Input) -> Option<(Output, Node)> {
        if self.is_state(node) {
            let (output, child) = self.slots[node * self.inputs + input]?;
            return Some((output as usize, self.find(child as usize)));
        }
        let edges = &self.nodes[node].inputs;
        let edge = edges[edges.binary_search_by_key(&input, |edge| edge.input as usize).ok()?];
        Some((edge.output as usize, self.find(edge.child as usize)))
    }

    pub fn edges(&self, node: Node) -> impl Iterator<Item = (Input, Output, Node)> + '_ {
        let edges = self.nodes[node].inputs.iter();
        edges.map(|edge| (edge.input as usize, edge.output as usize, self.find(edge.child as usize)))
    }

    /// A state's edges, by input. A child may have been merged since.
    pub(super) fn row(&self, state: State) -> &[Option<(u32, u32)>] {
        &self.slots[state * self.inputs..][..self.inputs]
    }

    pub fn wait(&self, node: Node, wait: Time) -> Option<Node> {
        let waits = self.nodes[node].waits();
        waits.binary_search_by_key(&wait, |&(wait, _)| wait).ok().map(|index| self.find(waits[index].1))
    }

    pub fn waits(&self, node: Node) -> impl Iterator<Item = (Time, Node)> + '_ {
        self.nodes[node].waits().iter().map(|&(wait, child)| (wait, self.find(child)))
    }

    /// Every node that is not a state, parents first, with how many nodes hang from it, itself included.
    pub fn hanging(&self) -> Vec<(Node, usize)> {
        let mut nodes: Vec<(Node, usize)> = (0..self.states).map(|state| (state, 0)).collect();
        let mut parents = vec![0; self.states];
        let mut next = 0;
        while let Some(&(node, _)) = nodes.get(next) {
            let children = self.edges(node).map(|edge| edge.2).chain(self.waits(node).map(|edge| edge.1));
            nodes.extend(children.filter(|&child| !self.is_state(child)).map(|child| (child, 1)));
            parents.resize(nodes.len(), next);
            next += 1;
        }
        (self.states..nodes.len()).rev().for_each(|index| nodes[parents[index]].1 += nodes[index].1);
        nodes.split_off(self.states)
    }

    pub fn ends(&self, node: Node) -> &[u32] {
        self.nodes[node].rare.as_ref().map_or(&[], |rare| &rare.ends)
    }

    pub fn ends_mut(&mut self, node: Node) -> &mut SmallVec<[u32; 4]> {
        &mut self.nodes[node].rare.get_or_insert_default().ends
    }

    fn add_node(&mut self) -> Node {
        self.merged_into.push(self.nodes.len() as u32);
        self.nodes.push(Edges::default());
        self.nodes.len() - 1
    }

    /// The node after an input that gives this output. It is made if need be.
    pub fn grow(&mut self, node: Node, input: Input, output: Output) -> Node {
        if let Some((known, child)) = self.edge(node, input) {
            self.contradicted |= known != output;
            return child;
        }
        let child = self.add_node();
        self.link(node, input, output, child);
        child
    }

    /// The node after a wait. It is made if need be.
    pub fn grow_wait(&mut self, node: Node, wait: Time) -> Node {
        self.wait(node, wait).unwrap_or_else(|| {
            let child = self.add_node();
            self.link_wait(node, wait, child);
            child
        })
    }

    /// Adds an edge, or returns the child of the one that is there.
    pub(super) fn link(&mut self, node: Node, input: Input, output: Output, child: Node) -> Option<Node> {
        let edge = Edge { input: input as u32, output: output as u32, child: child as u32 };
        match self.nodes[node].inputs.binary_search_by_key(&edge.input, |edge| edge.input) {
            Ok(index) => {
                let known = self.nodes[node].inputs[index];
                self.contradicted |= known.output != edge.output;
                return Some(known.child as usize);
            }
            Err(index) => self.nodes[node].inputs.insert(index, edge),
        }
        if self.is_state(node) {
            self.slots[node * self.inputs + input] = Some((edge.output, edge.child));
        }
        None
    }

    /// Adds a wait edge, or returns the child of the one that is there.
    pub(super) fn link_wait(&mut self, node: Node, wait: Time, child: Node) -> Option<Node> {
        let waits = &mut self.nodes[node].rare.get_or_insert_default().waits;
        match waits.binary_search_by_key(&wait, |&(wait, _)| wait) {
            Ok(index) => return Some(waits[index].1),
            Err(index) => waits.insert(index, (wait, child)),
        }
        None
    }

    pub(super) fn take_waits(&mut self, node: Node) -> Vec<(Time, Node)> {
        self.nodes[node].rare.as_mut().map(|rare| std::mem::take(&mut rare.waits)).unwrap_or_default()
    }

    /// Records that a slot leads to a state, in a way that is quicker to look up.
    pub(super) fn close(&mut self, state: State, input: Input, child: Node, target: State) {
        self.merge(child, target);
        self.slots[state * self.inputs + input].iter_mut().for_each(|slot| slot.1 = target as u32);
    }

    /// Records that two nodes are one state. Machines are deterministic, so their like children are merged too.
    pub fn merge(&mut self, a: Node, b: Node) {
        let mut todo: SmallVec<[(Node, Node); 8]> = smallvec::smallvec![(a, b)];
        while let Some((a, b)) = todo.pop() {
            let (a, b) = (self.find(a), self.find(b));
            let (kept, gone) = (a.min(b), a.max(b));
            if self.is_state(gone) || kept == gone {
                self.contradicted |= kept != gone;
                continue;
            }
            self.merged_into[gone] = kept as u32;
            let Edges { inputs, rare } = std::mem::take(&mut self.nodes[gone]);
            let Rare { waits, ends } = rare.map(|rare| *rare).unwrap_or_default();
            if self.is_state(kept) {
                self.touched.extend(inputs.iter().map(|edge| Touched::Input(kept, edge.input as usize)));
                self.touched.extend((!waits.is_empty()).then_some(Touched::Timer(kept)));
            }
            if !ends.is_empty() {
                self.ends_mut(kept).extend(ends);
            }
            for Edge { input, output, child } in inputs {
                let known = self.link(kept, input as usize, output as usize, child as usize);
                todo.extend(known.map(|known| (known, child as usize)));
            }
            for (wait, child) in waits {
                todo.extend(self.link_wait(kept, wait, child).map(|known| (known, child)));
            }
        }
    }
}
