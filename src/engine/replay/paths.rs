//! Shows that all passing mutants conform, by following their paths and not the mutants one by one.
//!
//! A node is a [`Pair`] of the spec and a mutant, reached under some literals, its *path*. A step from it branches on
//! each feature that it reads and that passing mutants differ in. No branch that a passing mutant takes ends in a
//! difference, since every mutant that the solver finds is first compared with the spec.
//!
//! A branch is left out only if no passing mutant takes it. That is so because of a few literals of the path, which the
//! node *needs*, and so do those above it, back to where each literal was chosen. A node is *covered*, and not followed,
//! by an earlier one whose pair holds its own and whose needs are in its path; it then has those needs too. When needs
//! grow, covers that no longer hold are opened again (McMillan's lazy annotation). In the end, by induction over a run's
//! events, every passing mutant is always in the pair of a followed node whose needs it meets, and so it never differs
//! from the spec.
//!
//! Each need makes a node a worse cover, and with many the nodes grow as the subsets of the inputs do. So where a feature
//! has few values each is taken, whatever the path says, and a node that no mutant reaches is left out only when it has
//! found no cover.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::features::Feature;
use super::learner::Lit;
use super::partial::Open;
use super::supposed::{Stall, Supposed};
use super::witnesses::{Halt, Witnesses};
use crate::budget::{Budget, Limit};
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Happening, MAX_PAIRS, Moments, Pair, Run};

/// The most targets that are all taken without asking the solver.
const FEW_TARGETS: usize = 3;

struct Node {
    pair: Pair,
    /// The parent's, and what was chosen in the step from it. Sorted.
    path: Rc<[Lit]>,
    chosen: Box<[Lit]>,
    parent: Option<usize>,
    needs: Vec<Lit>,
    covers: Vec<usize>,
}

/// Where a step starts: the reset, or an event after a node.
type Source<'m> = Option<(usize, (Happening, &'m Moments))>;

/// The search so far. It can go on after a halt: what it has found still holds when the suite has grown.
#[derive(Default)]
pub(super) struct Paths {
    nodes: Vec<Node>,
    queue: VecDeque<usize>,
    /// Nodes that no passing mutant reaches, each with what its parent needs if it is left out.
    unreached: VecDeque<(usize, Vec<Lit>)>,
    /// The nodes that were followed, by their pairs' keys.
    followed: FxHashMap<u64, Vec<usize>>,
}

impl Paths {
    /// Succeeds if every passing mutant conforms.
    pub fn all_conform(&mut self, witnesses: &mut Witnesses, budget: &Budget) -> Result<(), Halt> {
        if self.nodes.is_empty() {
            self.branch(witnesses, None, &mut Vec::new()).inspect_err(|_| self.truncate(0))?;
        }
        loop {
            budget.check()?;
            if self.nodes.len() > MAX_PAIRS {
                return Err(Limit::Expiries.into());
            } else if witnesses.solver.effort() > witnesses.max_effort {
                return Err(Halt::GaveUp);
            } else if let Some(&node) = self.queue.front() {
                if !self.cover(witnesses, node) {
                    let before = self.nodes.len();
                    self.follow(witnesses, node).inspect_err(|_| self.truncate(before))?;
                }
                self.queue.pop_front();
            } else if let Some((node, reason)) = self.unreached.pop_front() {
                if !self.cover(witnesses, node) {
                    self.need(self.nodes[node].parent, reason);
                }
            } else {
                return Ok(());
            }
        }
    }

    /// Takes back the nodes of a step that was cut short.
    fn truncate(&mut self, nodes: usize) {
        self.nodes.truncate(nodes);
        self.queue.retain(|&node| node < nodes);
    }

    fn path(&self, node: Option<usize>) -> &[Lit] {
        node.map_or(&[], |node| &self.nodes[node].path)
    }

    fn meets(&self, node: usize, needs: &[Lit]) -> bool {
        needs.iter().all(|lit| self.nodes[node].path.binary_search(lit).is_ok())
    }

    fn cover(&mut self, witnesses: &mut Witnesses, node: usize) -> bool {
        let pair = &self.nodes[node].pair;
        let others = self.followed.get(&pair.key()).map_or(&[][..], Vec::as_slice);
        witnesses.solver.learner.work += others.len() as u64;
        let fits = |&&other: &&usize| self.meets(node, &self.nodes[other].needs) && self.nodes[other].pair.holds(pair);
        let Some(&cover) = others.iter().filter(fits).min_by_key(|&&other| self.nodes[other].needs.len()) else {
            return false;
        };
        self.nodes[cover].covers.push(node);
        self.need(Some(node), self.nodes[cover].needs.clone());
        true
    }

    /// Notes that the node needs those of these literals that are in its path.
    fn need(&mut self, node: Option<usize>, lits: Vec<Lit>) {
        let mut todo = Vec::from_iter(node.map(|node| (node, lits)));
        while let Some((node, mut lits)) = todo.pop() {
            lits.retain(|&lit| self.meets(node, &[lit]) && !self.nodes[node].needs.contains(&lit));
            if lits.is_empty() {
                continue;
            }
            self.nodes[node].needs.extend(&lits);
            let (kept, opened): (Vec<_>, Vec<_>) =
                self.nodes[node].covers.iter().partition(|&&it| self.meets(it, &lits));
            opened.first().inspect(|_| Shortcut::Uncovered.taken());
            self.queue.extend(opened);
            todo.extend(kept.iter().map(|&other| (other, lits.clone())));
            lits.retain(|lit| !self.nodes[node].chosen.contains(lit));
            todo.extend(self.nodes[node].parent.map(|parent| (parent, lits)));
            self.nodes[node].covers = kept;
        }
    }

    /// A witness that takes a branch after a node, or else the literals of the path that are the reason against it.
    /// That the path has another value for the same feature is the reason of last resort.
    fn witness(
        &self,
        witnesses: &mut Witnesses,
        node: Option<usize>,
        chosen: &[Lit],
    ) -> Result<Result<usize, Vec<Lit>>, Halt> {
        let learner = &witnesses.solver.learner;
        let is_again =
            |&lit: &Lit| chosen.iter().any(|&ours| ours != lit && learner.group_of(ours) == learner.group_of(lit));
        let (again, others): (Vec<_>, Vec<_>) = self.path(node).iter().copied().partition(is_again);
        let mut found = witnesses.find(&[&others[..], chosen].concat())?;
        if found.is_ok() && !again.is_empty() {
            found = witnesses.find(&[&again[..], chosen, &others].concat())?;
        }
        Ok(found.map_err(|core| core.into_iter().filter(|lit| !chosen.contains(lit)).collect()))
    }

    fn follow(&mut self, witnesses: &mut Witnesses, node: usize) -> Result<(), Halt> {
        let Node { ref pair, ref chosen, parent, .. } = self.nodes[node];
        if !chosen.is_empty()
            && let Err(reason) = self.witness(witnesses, parent, chosen)?
        {
            self.unreached.push_back((node, reason));
            return Ok(());
        }
        let (key, events) = (pair.key(), pair.events(witnesses.goal.inputs));
        events.iter().try_for_each(|event| self.branch(witnesses, Some((node, event)), &mut Vec::new()))?;
        self.followed.entry(key).or_default().push(node);
        Ok(())
    }

    /// Takes a step in every way that passing mutants with the path and the `chosen` literals do, and perhaps in others.
    /// Each literal comes with whether the others imply it.
    fn branch(&mut self, witnesses: &mut Witnesses, source: Source, chosen: &mut Vec<(Lit, bool)>) -> Result<(), Halt> {
        let (node, all) = (source.map(|(node, _)| node), Vec::from_iter(chosen.iter().map(|it| it.0)));
        let free = Vec::from_iter(chosen.iter().filter(|it| !it.1).map(|it| it.0));
        let Open { feature, whether } = loop {
            witnesses.solver.charge(1);
            match self.step(witnesses, source, &all) {
                Ok(Some(pair)) => {
                    self.add(pair, node, free);
                    return Ok(());
                }
                Ok(None) => {
                    let reason = self.witness(witnesses, node, &free)?.expect_err("a witness conforms");
                    self.need(node, reason);
                    return Ok(());
                }
                Err(Stall::Limit(limit)) => return Err(limit.into()),
                Err(Stall::Open(open)) if witnesses.is_settled(open.feature) => break open,
                Err(Stall::Open(open)) => witnesses.settle(open.feature, u64::MAX)?,
            }
        };
        Shortcut::Branch.taken();
        let features = &witnesses.solver.features;
        let left: Vec<_> = Supposed::new(&witnesses.solver, &all).values_left(feature).collect();
        let is_few = if features.is_target(feature) { left.len() <= FEW_TARGETS } else { !features.is_label(feature) };
        let (ways, is_implied) = match whether {
            Some(lit) => (vec![lit, !lit], false),
            None if is_few => (left, false),
            None => {
                let values = self.values_taken(witnesses, node, free, feature)?;
                let is_implied = values.len() == 1;
                (values, is_implied)
            }
        };
        for lit in ways {
            chosen.push((lit, is_implied));
            self.branch(witnesses, source, chosen)?;
            chosen.pop();
        }
        Ok(())
    }

    /// The values that a feature has in the passing mutants that take a branch after a node.
    fn values_taken(
        &mut self,
        witnesses: &mut Witnesses,
        node: Option<usize>,
        mut chosen: Vec<Lit>,
        feature: Feature,
    ) -> Result<Vec<Lit>, Halt> {
        let mut values = Vec::new();
        loop {
            match self.witness(witnesses, node, &chosen)? {
                Ok(witness) => chosen.push(!*values.push_mut(witnesses.known[witness][feature])),
                Err(reason) => {
                    self.need(node, reason);
                    return Ok(values);
                }
            }
        }
    }

    /// `None` if it ends in a difference.
    fn step(&self, witnesses: &Witnesses, source: Source, chosen: &[Lit]) -> Result<Option<Pair>, Stall> {
        let (goal, mut mutant) = (witnesses.goal, Supposed::new(&witnesses.solver, chosen));
        match source {
            Some((node, event)) => self.nodes[node].pair.after(goal, &mut mutant, event),
            None => Ok(Some(Pair::of(&goal.start(), &Run::start(&mut mutant, goal.initial)?))),
        }
    }

    fn add(&mut self, pair: Pair, parent: Option<usize>, chosen: Vec<Lit>) {
        // The parent's needs are in its path, and so in this one.
        if parent.is_some_and(|parent| self.nodes[parent].pair.holds(&pair)) {
            return;
        }
        let path = match parent.filter(|_| chosen.is_empty()) {
            Some(parent) => self.nodes[parent].path.clone(),
            None => {
                let mut longer = [self.path(parent), &chosen].concat();
                longer.sort_unstable();
                longer.dedup();
                longer.into()
            }
        };
        self.queue.push_back(self.nodes.len());
        self.nodes.push(Node { pair, path, chosen: chosen.into(), parent, needs: Vec::new(), covers: Vec::new() });
    }
}
