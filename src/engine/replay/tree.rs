//! The tests' prefix tree, replayed as far as the mutant is known.
//!
//! Each prefix whose parent has a position is either replayed, or waits for a feature. It is tried again when that
//! feature loses a value, and every change is undone with the decision that led to it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::features::{Feature, Features};
use super::learner::Learner;
use super::step::{Edge, Facts, Position, Replayer, Stall};
use crate::budget::Limit;
use crate::machine::{Machine, Run, Step, Time};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unreached,
    Waiting(Feature),
    Replayed,
}

struct Node {
    parent: usize,
    edge: Edge,
    children: Vec<usize>,
    /// Where the spec is.
    spec: Run,
    status: Status,
    /// Where the mutant is, if the node is replayed.
    position: Option<Position>,
}

pub(super) struct Tree {
    /// The first is the empty prefix.
    nodes: Vec<Node>,
    child: FxHashMap<(usize, Step), usize>,
    facts: Facts,
    queue: VecDeque<usize>,
    /// For each feature, the nodes that have waited for it, and how many still do.
    waiting: Vec<(Vec<usize>, usize)>,
    /// Each change of a status, with the level at which it was made and the status before.
    changes: Vec<(usize, usize, Status)>,
    /// How much of the learner's trail has been looked at.
    seen: usize,
    /// Features that have come to be waited for. The owner empties this.
    pub wanted: Vec<Feature>,
}

impl Tree {
    pub fn new(spec: &Machine, features: usize) -> Self {
        let (edge, status) = (Edge::Reset(spec.initial), Status::Unreached);
        Self {
            nodes: vec![Node { parent: 0, edge, children: Vec::new(), spec: spec.start(), status, position: None }],
            child: FxHashMap::default(),
            facts: Facts::default(),
            queue: VecDeque::from([0]),
            waiting: vec![(Vec::new(), 0); features],
            changes: Vec::new(),
            seen: 0,
            wanted: Vec::new(),
        }
    }

    /// Adds a test. Nothing may be decided.
    pub fn add(&mut self, mut spec: &Machine, test: &[Step]) -> Result<(), Limit> {
        let halves =
            |step: &Step| [(step.wait > Time::ZERO).then(|| Step::pause(step.wait)), step.input.map(Step::now)];
        let mut parent = 0;
        for step in test.iter().flat_map(halves).flatten() {
            if let Some(&known) = self.child.get(&(parent, step)) {
                parent = known;
                continue;
            }
            let (node, mut run) = (self.nodes.len(), self.nodes[parent].spec.clone());
            let seen = run.observe(&mut spec, step)?;
            let edge = match step.input.zip(seen.output) {
                Some((input, output)) => Edge::Input(input, output),
                None => Edge::Wait(step.wait, seen.each_heard().collect()),
            };
            self.nodes.push(Node {
                parent,
                edge,
                children: Vec::new(),
                spec: run,
                status: Status::Unreached,
                position: None,
            });
            self.nodes[parent].children.push(node);
            self.child.insert((parent, step), node);
            self.queue.extend((self.nodes[parent].status == Status::Replayed).then_some(node));
            parent = node;
        }
        Ok(())
    }

    /// Whether some prefix waits for the feature.
    pub fn waits_for(&self, feature: Feature) -> bool {
        self.waiting.get(feature).is_some_and(|waiting| waiting.1 > 0)
    }

    /// Replays one prefix that may get further than before, and says whether there was one.
    pub fn advance(&mut self, features: &Features, learner: &mut Learner) -> Result<bool, Stall> {
        let mut last = None;
        for &lit in &learner.trail()[self.seen..] {
            let group = learner.group_of(lit).filter(|&group| self.waits_for(group));
            if let Some(feature) = group.filter(|&group| last.replace(group) != Some(group)) {
                let is_waiting = |&&node: &&usize| self.nodes[node].status == Status::Waiting(feature);
                self.queue.extend(self.waiting[feature].0.iter().filter(is_waiting));
            }
        }
        self.seen = learner.trail().len();
        let Some(node) = self.queue.pop_front() else { return Ok(false) };
        let Node { parent, ref edge, status, .. } = self.nodes[node];
        if status == Status::Replayed {
            return Ok(true);
        }
        learner.work += STEP_WORK;
        let replayer = Replayer::new(features, learner, &mut self.facts, node);
        match replayer.take(edge, self.nodes[parent].position.as_ref()) {
            Ok(position) => {
                self.nodes[node].position = Some(position);
                self.queue.extend(&self.nodes[node].children);
                self.change(node, Status::Replayed, learner.level());
            }
            Err(Stall::Open(feature)) if status == Status::Waiting(feature) => {}
            Err(Stall::Open(feature)) => {
                self.waiting[feature].0.push(node);
                self.change(node, Status::Waiting(feature), learner.level());
            }
            Err(stall) => {
                self.queue.push_front(node);
                return if matches!(stall, Stall::Again) { Ok(true) } else { Err(stall) };
            }
        }
        Ok(true)
    }

    fn change(&mut self, node: usize, status: Status, level: usize) {
        let before = self.set(node, status);
        self.changes.extend((level > 0).then_some((level, node, before)));
    }

    fn set(&mut self, node: usize, status: Status) -> Status {
        let before = std::mem::replace(&mut self.nodes[node].status, status);
        if let Status::Waiting(feature) = before {
            self.waiting[feature].1 -= 1;
        }
        if let Status::Waiting(feature) = status {
            self.waiting[feature].1 += 1;
            self.wanted.extend((self.waiting[feature].1 == 1).then_some(feature));
        }
        before
    }

    /// Follows the learner back to a level at which nothing was left to replay. Its trail is as it was then, but for
    /// so many literals at the end.
    pub fn back(&mut self, learner: &Learner, news: usize) {
        while let Some((_, node, before)) = self.changes.pop_if(|change| change.0 > learner.level()) {
            if let Status::Waiting(feature) = self.set(node, before) {
                self.waiting[feature].0.pop();
            }
        }
        self.queue.clear();
        self.seen = learner.trail().len() - news;
    }
}

/// Replaying a step takes about as long as assigning so many literals.
const STEP_WORK: u64 = 10;
