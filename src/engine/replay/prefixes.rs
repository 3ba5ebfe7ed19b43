//! The tests' prefix tree, with what the spec does at each step, and which steps a whole mutant fails.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::features::{Features, Whole};
use crate::budget::Limit;
use crate::machine::{Event, Input, Machine, Observation, Output, Run, Step, Time, Traced};

/// An input meets a new slot, and the waits of a test mostly go on with the same ones. So it counts as so many waits.
const INPUT_DEPTH: usize = 64;

/// The last step of a prefix, with what a mutant must give there.
#[derive(PartialEq, Eq)]
pub(super) enum Edge {
    Reset,
    Input(Input, Output),
    Wait(Time, Vec<Output>),
}

pub(super) struct Node {
    pub parent: usize,
    pub edge: Edge,
    pub children: Vec<usize>,
    depth: usize,
    /// Where the spec is, and the [sites](Features::site_of) that its last step depends on.
    pub spec: Run,
    sites: SmallVec<[u32; 4]>,
    /// Whether the edge has other outputs than the spec gives.
    is_odd: bool,
}

pub(super) struct Prefixes {
    /// The first is the empty prefix, and each comes after its parent.
    pub nodes: Vec<Node>,
    child: FxHashMap<(usize, Step), usize>,
}

/// Where a mutant is after a prefix.
#[derive(Clone, Copy)]
enum Whereabouts {
    InStep,
    Astray(usize),
    Failed,
}

impl Prefixes {
    pub fn new(spec: &Machine, features: &Features) -> Self {
        let sites = smallvec![features.site_of(features.label(spec.initial, Event::Entry)) as u32];
        let (edge, spec) = (Edge::Reset, spec.start());
        let root = Node { parent: 0, edge, children: Vec::new(), depth: 0, spec, sites, is_odd: false };
        Self { nodes: vec![root], child: FxHashMap::default() }
    }

    /// Adds a test in which a mutant must give what is shown, or else what the spec gives. False if an earlier test
    /// calls for something else.
    pub fn add<'t>(
        &mut self,
        spec: &Machine,
        features: &Features,
        test: impl Iterator<Item = (Step, Option<&'t Observation>)>,
    ) -> Result<bool, Limit> {
        let mut parent = 0;
        let halves = |(step, shown): (Step, _)| {
            let halves = [(step.wait > Time::ZERO).then(|| Step::pause(step.wait)), step.input.map(Step::now)];
            halves.into_iter().flatten().map(move |half| (half, shown))
        };
        let edge = |step: Step, seen: &Observation| match step.input.zip(seen.output) {
            Some((input, output)) => Edge::Input(input, output),
            None => Edge::Wait(step.wait, seen.each_heard().collect()),
        };
        for (step, shown) in test.flat_map(halves) {
            let shown = shown.map(|shown| edge(step, shown));
            if let Some(&known) = self.child.get(&(parent, step)) {
                if shown.is_some_and(|shown| shown != self.nodes[known].edge) {
                    return Ok(false);
                }
                parent = known;
                continue;
            }
            let (node, mut run, mut traced) = (self.nodes.len(), self.nodes[parent].spec.clone(), Traced::new(spec));
            let given = edge(step, &run.observe(&mut traced, step)?);
            let (is_odd, edge) = (shown.as_ref().is_some_and(|shown| *shown != given), shown.unwrap_or(given));
            let met = traced.hops.iter().flat_map(|hop| [(hop.from, hop.event), (hop.to, Event::Entry)]);
            let sites = met.map(|(state, event)| features.site_of(features.label(state, event)) as u32).collect();
            let depth = self.nodes[parent].depth + if step.input.is_some() { INPUT_DEPTH } else { 1 };
            self.nodes.push(Node { parent, edge, children: Vec::new(), depth, spec: run, sites, is_odd });
            self.nodes[parent].children.push(node);
            self.child.insert((parent, step), node);
            parent = node;
        }
        Ok(true)
    }

    /// Each input that a test applies at once after a prefix, with its output and the prefix that it ends.
    pub fn inputs_after(&self, node: usize) -> impl Iterator<Item = (Input, Output, usize)> {
        self.nodes[node].children.iter().filter_map(|&child| match self.nodes[child].edge {
            Edge::Input(input, output) => Some((input, output, child)),
            _ => None,
        })
    }

    /// Whether some inputs give different outputs after two prefixes.
    pub fn are_apart(&self, one: usize, other: usize) -> bool {
        let mut todo: SmallVec<[_; 16]> = smallvec![(one, other)];
        while let Some((one, other)) = todo.pop() {
            for (input, output, child) in self.inputs_after(one) {
                match self.inputs_after(other).find(|theirs| theirs.0 == input) {
                    Some((_, theirs, _)) if theirs != output => return true,
                    theirs => todo.extend(theirs.map(|theirs| (child, theirs.2))),
                }
            }
        }
        false
    }

    /// The prefixes at whose last step the mutant fails, the shortest first, and how many steps had to be simulated.
    /// A mutant that is where the spec is, and takes a step whose sites are as in the spec, stays in step.
    pub fn failures(&self, mut mutant: Whole) -> (Vec<usize>, u64) {
        let (is_changed, mut simulated) = (mutant.changed_sites(), 0);
        let (mut all, mut astray, mut failures) = (Vec::with_capacity(self.nodes.len()), Vec::<Run>::new(), Vec::new());
        for (index, node) in self.nodes.iter().enumerate() {
            let mut run = match all.get(node.parent).copied().unwrap_or(Whereabouts::InStep) {
                Whereabouts::Astray(run) => astray[run].clone(),
                Whereabouts::InStep if node.is_odd || node.sites.iter().any(|&site| is_changed[site as usize]) => {
                    self.nodes[node.parent].spec.clone()
                }
                as_before => {
                    all.push(as_before);
                    continue;
                }
            };
            simulated += 1;
            let passes = match &node.edge {
                Edge::Reset => Run::start(&mut mutant, run.state).map(|start| run = start).is_ok(),
                &Edge::Input(input, output) => run.apply(&mut mutant, input) == Ok(output),
                Edge::Wait(_, heard) => {
                    let mut expected = heard.iter().copied().map(Some).chain([None]);
                    expected.all(|output| run.listen(&mut mutant, node.spec.now) == Ok(output))
                }
            };
            all.push(if !passes {
                failures.push(index);
                Whereabouts::Failed
            } else if run == node.spec {
                Whereabouts::InStep
            } else {
                astray.push(run);
                Whereabouts::Astray(astray.len() - 1)
            });
        }
        failures.sort_by_key(|&node| self.nodes[node].depth);
        (failures, simulated)
    }
}
