//! Finds a *basis*: prefixes of the tests that are pairwise apart, one for as many of the spec's states as it can.
//!
//! Every mutant that passes is in a different state after each, so in a [relaxed](super::relax) domain the prefix for
//! spec state `s` may be pinned to state `s`. The search is a heuristic; what it returns is checked pair by pair, and a
//! smaller basis only leaves more to the solver.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::clashes::clashes;
use crate::budget::{Budget, Limit};
use crate::engine::fold::{Fold, Node, Pin};
use crate::machine::{Machine, State, Step, Test, Time};

/// Up to so many prefixes are compared pair by pair, which may end sooner.
pub(crate) const FEW_PINS: usize = 100;

/// A shortest prefix for each state that the goal reaches, one that ends in an input if there is any.
pub(crate) fn shortest(goal: &Machine) -> Vec<Pin> {
    let mut pins: Vec<Pin> = Vec::new();
    let mut pin_of: Vec<Option<usize>> = vec![None; goal.states()];
    // How the queue's entries are reached: from the pin of an earlier state, by an input or by its timeout.
    let mut queue = BinaryHeap::from([Reverse((0, Time::ZERO, 0, goal.initial, None))]);
    let entered = entered_by_input(goal);
    let mut waypoints: Vec<Pin> = Vec::new();
    let mut passed = vec![false; goal.states()];
    while let Some(Reverse((length, waited, from, state, input))) = queue.pop() {
        let pins_it = pin_of[state].is_none() && (input.is_some() || !entered[state] || state == goal.initial);
        if std::mem::replace(&mut passed[state], true) && !pins_it {
            continue;
        }
        let mut pin = waypoints.get(from).cloned().unwrap_or(Pin { steps: Test::new(), wait: Time::ZERO, state });
        match input {
            Some(input) => pin.steps.push(Step::new(std::mem::take(&mut pin.wait), input)),
            None if !waypoints.is_empty() => pin.wait += goal.timeouts[pin.state].map_or(Time::ZERO, |t| t.after),
            None => {}
        }
        pin.state = state;
        if pins_it {
            pin_of[state] = Some(pins.len());
            pins.push(pin.clone());
        }
        let here = waypoints.len();
        waypoints.push(pin);
        let open = (0..goal.inputs).map(|i| (goal.transition(state, i).target, i)).filter(|it| pin_of[it.0].is_none());
        queue.extend(open.map(|(target, input)| Reverse((length + 1, waited, here, target, Some(input)))));
        queue.extend(goal.timeouts[state].map(|t| Reverse((length, waited + t.after, here, t.target, None))));
    }
    pins
}

fn entered_by_input(goal: &Machine) -> Vec<bool> {
    let mut entered = vec![false; goal.states()];
    for state in goal.reachable_states() {
        (0..goal.inputs).for_each(|input| entered[goal.transition(state, input).target] = true);
    }
    entered
}

/// Whether the tests in the tree have the pins' prefixes, and these are pairwise apart.
pub(crate) fn holds(tree: &Fold, pins: &[Pin]) -> bool {
    let nodes: Option<Vec<Node>> = pins.iter().map(|pin| tree.find(pin)).collect();
    nodes.is_some_and(|nodes| {
        if nodes.len() > FEW_PINS {
            let nodes: Vec<_> = nodes.into_iter().zip(pins).map(|(node, pin)| (node, pin.state)).collect();
            return clashes(tree, &nodes, &Budget::default()).is_ok_and(|clashes| clashes.is_empty());
        }
        (0..nodes.len()).all(|index| nodes[..index].iter().all(|&other| tree.apart(nodes[index], other)))
    })
}

/// A prefix of the tests.
#[derive(Clone, Copy)]
struct Prefix {
    node: Node,
    state: State,
    /// The prefix that it extends, and by what.
    parent: usize,
    edge: Result<usize, Time>,
    /// How many tests go on from it.
    tests: usize,
}

/// Pairwise apart prefixes, of which the first is the empty one. `tree` holds the tests, with nothing pinned.
pub(crate) fn find(tree: &Fold, budget: &Budget) -> Result<Vec<Pin>, Limit> {
    let prefixes = prefixes(tree);
    let mut options: Vec<Vec<usize>> = vec![Vec::new(); tree.spec.states()];
    (1..prefixes.len()).for_each(|index| options[prefixes[index].state].push(index));
    options[tree.spec.initial] = vec![0];
    options.retain(|options| !options.is_empty());
    options.iter_mut().for_each(|options| options.sort_by_key(|&index| Reverse(prefixes[index].tests)));
    let mut search = Reshuffle { tree, prefixes, options, chosen: Vec::new(), clashes: Vec::new(), budget };

    // The generator's own choice comes first, and then the prefixes that most tests share.
    let mut own = vec![None; tree.spec.states()];
    shortest(tree.spec).iter().for_each(|pin| own[pin.state] = tree.find(pin));
    let is_own = |&index: &usize| own[search.prefixes[index].state] == Some(search.prefixes[index].node);
    let own: Vec<usize> =
        search.options.iter().map(|options| options.iter().copied().find(is_own).unwrap_or(options[0])).collect();
    if search.start(own)? > 0 {
        search.start(search.options.iter().map(|options| options[0]).collect())?;
        search.improve()?;
    }
    Ok(search.finish())
}

/// Every prefix, each after its parent.
fn prefixes(tree: &Fold) -> Vec<Prefix> {
    let root = tree.spec.initial;
    let mut prefixes = vec![Prefix { node: root, state: root, parent: 0, edge: Ok(0), tests: 0 }];
    let mut next = 0;
    while let Some(&Prefix { node, state, .. }) = prefixes.get(next) {
        let inputs = tree
            .graph
            .edges(node)
            .map(|(input, _, child)| (child, tree.spec.transition(state, input).target, Ok(input)));
        let waits = tree.graph.waits(node).map(|(wait, child)| (child, tree.spec.wait(state, wait).0, Err(wait)));
        let children = inputs.chain(waits).filter(|&(child, ..)| !tree.graph.is_state(child));
        prefixes.extend(children.map(|(node, state, edge)| Prefix { node, state, parent: next, edge, tests: 0 }));
        next += 1;
    }
    for index in (1..prefixes.len()).rev() {
        let Prefix { parent, tests, .. } = prefixes[index];
        prefixes[parent].tests += tests.max(1);
    }
    prefixes
}

/// Local search: move one state at a time to the prefix that clashes with the fewest others.
struct Reshuffle<'a> {
    tree: &'a Fold<'a>,
    prefixes: Vec<Prefix>,
    /// For each state that the tests reach, its prefixes, likeliest first.
    options: Vec<Vec<usize>>,
    chosen: Vec<usize>,
    /// For each, the others whose chosen prefixes are not apart from its own.
    clashes: Vec<Vec<usize>>,
    budget: &'a Budget,
}

impl Reshuffle<'_> {
    /// The pairs of prefixes that the search may compare.
    const MAX_COMPARISONS: usize = 3_000_000;
    /// The prefixes to try for one state. Those that few tests share are seldom apart from much.
    const MAX_OPTIONS: usize = 200;
    /// The moves without progress after which it gives up: these, and these for each state.
    const PATIENCE: usize = 10;
    const PATIENCE_PER_STATE: usize = 2;

    fn apart(&self, a: usize, b: usize) -> bool {
        self.tree.apart(self.prefixes[a].node, self.prefixes[b].node)
    }

    /// The others that a prefix clashes with, up to `most` of them.
    fn clashes_of(&self, member: usize, prefix: usize, most: usize) -> Vec<usize> {
        (0..self.chosen.len())
            .filter(|&other| other != member && !self.apart(prefix, self.chosen[other]))
            .take(most)
            .collect()
    }

    fn start(&mut self, chosen: Vec<usize>) -> Result<usize, Limit> {
        self.clashes = vec![Vec::new(); chosen.len()];
        let nodes: Vec<_> =
            chosen.iter().map(|&prefix| (self.prefixes[prefix].node, self.prefixes[prefix].state)).collect();
        for (member, other) in clashes(self.tree, &nodes, self.budget)? {
            self.clashes[member].push(other);
            self.clashes[other].push(member);
        }
        self.chosen = chosen;
        Ok(self.total())
    }

    fn total(&self) -> usize {
        self.clashes.iter().map(Vec::len).sum()
    }

    fn improve(&mut self) -> Result<(), Limit> {
        let mut rng = Rng::with_seed(0);
        let mut best = (self.total(), self.chosen.clone());
        let (mut compared, mut stale) = (0, 0);
        while best.0 > 0
            && compared < Self::MAX_COMPARISONS
            && stale < Self::PATIENCE + Self::PATIENCE_PER_STATE * self.chosen.len()
        {
            self.budget.check()?;
            let clashing: Vec<usize> =
                (0..self.chosen.len()).filter(|&member| !self.clashes[member].is_empty()).collect();
            let member = clashing[rng.usize(..clashing.len())];
            // Moves that keep the number of clashes are allowed, and lead out of dead ends.
            let mut choice = (self.chosen[member], self.clashes[member].clone());
            let mut ties = 1;
            for &prefix in self.options[member].iter().take(Self::MAX_OPTIONS).filter(|&&p| p != self.chosen[member]) {
                let clashes = self.clashes_of(member, prefix, choice.1.len() + 1);
                compared += self.chosen.len();
                ties = if clashes.len() < choice.1.len() {
                    1
                } else {
                    ties + usize::from(clashes.len() == choice.1.len())
                };
                if clashes.len() <= choice.1.len() && rng.usize(..ties) == 0 {
                    choice = (prefix, clashes);
                }
                if choice.1.is_empty() {
                    break;
                }
            }
            self.remove(member);
            choice.1.iter().for_each(|&other| self.clashes[other].push(member));
            (self.chosen[member], self.clashes[member]) = choice;
            stale += 1;
            if self.total() < best.0 {
                (best, stale) = ((self.total(), self.chosen.clone()), 0);
            }
        }
        self.start(best.1).map(drop)
    }

    fn remove(&mut self, member: usize) {
        for other in std::mem::take(&mut self.clashes[member]) {
            self.clashes[other].retain(|&clash| clash != member);
        }
    }

    /// Leaves out the states with most clashes until there are none.
    fn finish(mut self) -> Vec<Pin> {
        let mut left_out = vec![false; self.chosen.len()];
        let clashing = |search: &Self| {
            let members = (0..search.chosen.len()).filter(|&m| search.chosen[m] != 0 && !search.clashes[m].is_empty());
            members.max_by_key(|&member| (search.clashes[member].len(), search.chosen[member]))
        };
        while let Some(member) = clashing(&self) {
            left_out[member] = true;
            self.remove(member);
        }
        let mut kept: Vec<usize> = (0..left_out.len()).filter(|&m| !left_out[m]).map(|m| self.chosen[m]).collect();
        kept.sort_unstable();
        kept.into_iter().map(|prefix| self.pin(prefix)).collect()
    }

    fn pin(&self, mut index: usize) -> Pin {
        let mut pin = Pin { steps: Test::new(), wait: Time::ZERO, state: self.prefixes[index].state };
        while index != 0 {
            match self.prefixes[index].edge {
                Ok(input) => pin.steps.push(Step::now(input)),
                Err(wait) => *pin.steps.last_mut().map_or(&mut pin.wait, |step| &mut step.wait) = wait,
            }
            index = self.prefixes[index].parent;
        }
        pin.steps.reverse();
        pin
    }
}
