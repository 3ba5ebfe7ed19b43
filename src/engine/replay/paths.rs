//! Shows that all passing mutants conform, by following their paths and not the mutants one by one.
//!
//! A node is a [`Pair`] of the spec and a mutant, reached under some literals, its *path*. A step from it branches on
//! each feature that it reads and that passing mutants differ in. A branch is followed only if a passing mutant takes
//! it, and since every such mutant is first compared with the spec, no branch that is followed ends in a difference.
//!
//! A branch that is left out is so because of a few literals of the path, which the node *needs*, and so do those above
//! it, back to where each literal was chosen. A node is *covered*, and not followed, by an earlier one whose pair holds
//! its own and whose needs are in its path; it then has those needs too. When needs grow, covers that no longer hold
//! are opened again (McMillan's lazy annotation). In the end, by induction over a run's events, every passing mutant is
//! always in the pair of a followed node whose needs it meets, and so it never differs from the spec.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::features::{Feature, Features};
use super::learner::{Learner, Lit};
use super::partial::{Knowledge, Open, Partial};
use super::witnesses::{Halt, Witnesses};
use crate::budget::{Budget, Limit};
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{
    Action, Behaviour, Clock, Event, Expiry, Happening, Hop, Input, MAX_PAIRS, Moments, Pair, Run, State, Transition,
};

struct Node {
    pair: Pair,
    /// The parent's, and what was chosen in the step from it. Sorted.
    path: Rc<[Lit]>,
    parent: Option<usize>,
    /// A witness in which the path holds.
    witness: usize,
    needs: Vec<Lit>,
    covers: Vec<usize>,
}

/// Where a step starts: the reset, or an event after a node.
type Source<'m> = Option<(usize, (Happening, &'m Moments))>;

struct Paths<'w, 'a> {
    witnesses: &'w mut Witnesses<'a>,
    nodes: Vec<Node>,
    queue: VecDeque<usize>,
    /// The nodes that were followed, by their pairs' keys.
    followed: FxHashMap<u64, Vec<usize>>,
}

/// Succeeds if every passing mutant conforms.
pub(super) fn all_conform(witnesses: &mut Witnesses, budget: &Budget) -> Result<(), Halt> {
    let first = witnesses.find(&[])?.expect("the spec passes");
    let mut paths = Paths { witnesses, nodes: Vec::new(), queue: VecDeque::new(), followed: FxHashMap::default() };
    paths.branch(None, &Rc::from([]), &mut Vec::new(), first)?;
    while let Some(node) = paths.queue.pop_front() {
        budget.check()?;
        if paths.nodes.len() > MAX_PAIRS {
            return Err(Limit::Expiries.into());
        } else if paths.witnesses.solver.effort() > paths.witnesses.max_effort {
            return Err(Halt::GaveUp);
        } else if !paths.cover(node) {
            paths.follow(node)?;
        }
    }
    Ok(())
}

impl Paths<'_, '_> {
    fn meets(&self, node: usize, needs: &[Lit]) -> bool {
        needs.iter().all(|lit| self.nodes[node].path.binary_search(lit).is_ok())
    }

    fn cover(&mut self, node: usize) -> bool {
        let pair = &self.nodes[node].pair;
        let fits = |&&other: &&usize| self.nodes[other].pair.holds(pair) && self.meets(node, &self.nodes[other].needs);
        let Some(&cover) = self.followed.get(&pair.key()).and_then(|others| others.iter().find(fits)) else {
            return false;
        };
        self.nodes[cover].covers.push(node);
        self.need(node, self.nodes[cover].needs.clone());
        true
    }

    /// Notes that the node needs those of these literals that are in its path.
    fn need(&mut self, node: usize, lits: Vec<Lit>) {
        let mut todo = vec![(node, lits)];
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
            todo.extend(kept.iter().copied().chain(self.nodes[node].parent).map(|other| (other, lits.clone())));
            self.nodes[node].covers = kept;
        }
    }

    fn follow(&mut self, node: usize) -> Result<(), Halt> {
        let Node { ref pair, ref path, witness, .. } = self.nodes[node];
        self.followed.entry(pair.key()).or_default().push(node);
        let (path, events) = (path.clone(), pair.events(self.witnesses.goal.inputs));
        for event in events.iter() {
            self.branch(Some((node, event)), &path, &mut Vec::new(), witness)?;
        }
        Ok(())
    }

    /// Takes a step in every way that passing mutants with the path and the `chosen` literals do. The witness is one.
    fn branch(&mut self, source: Source, path: &Rc<[Lit]>, chosen: &mut Vec<Lit>, witness: usize) -> Result<(), Halt> {
        let Open { feature, whether } = loop {
            self.witnesses.solver.charge(1);
            match self.step(source, chosen) {
                Ok(pair) => return Ok(self.add(pair, source, path, chosen, witness)),
                Err(Stall::Limit(limit)) => return Err(limit.into()),
                Err(Stall::Open(open)) if self.witnesses.is_settled(open.feature) => break open,
                Err(Stall::Open(open)) => self.witnesses.settle(open.feature, u64::MAX)?,
            }
        };
        Shortcut::Branch.taken();
        let value = self.witnesses.known[witness][feature];
        let lit = whether.map_or(value, |lit| if lit == value { lit } else { !lit });
        chosen.push(lit);
        self.branch(source, path, chosen, witness)?;
        chosen.pop();
        chosen.push(!lit);
        match (self.witnesses.find(&[path, &chosen[..]].concat())?, source) {
            (Ok(other), _) => self.branch(source, path, chosen, other)?,
            (Err(core), Some((node, _))) => {
                self.need(node, core.into_iter().filter(|it| !chosen.contains(it)).collect())
            }
            (Err(_), None) => {}
        }
        chosen.pop();
        Ok(())
    }

    fn step(&self, source: Source, chosen: &[Lit]) -> Result<Pair, Stall> {
        let (solver, goal) = (&self.witnesses.solver, self.witnesses.goal);
        let mut mutant = Supposed { features: &solver.features, learner: &solver.learner, chosen };
        Ok(match source {
            Some((node, event)) => self.nodes[node].pair.after(goal, &mut mutant, event)?.expect("a witness conforms"),
            None => Pair::of(&goal.start(), &Run::start(&mut mutant, goal.initial)?),
        })
    }

    fn add(&mut self, pair: Pair, source: Source, path: &Rc<[Lit]>, chosen: &[Lit], witness: usize) {
        let parent = source.map(|(node, _)| node);
        // The parent's needs are in its path, and so in this one.
        if parent.is_some_and(|parent| self.nodes[parent].pair.holds(&pair)) {
            return;
        }
        let path = if chosen.is_empty() {
            path.clone()
        } else {
            let mut longer = [path, chosen].concat();
            longer.sort_unstable();
            longer.dedup();
            longer.into()
        };
        self.queue.push_back(self.nodes.len());
        self.nodes.push(Node { pair, path, parent, witness, needs: Vec::new(), covers: Vec::new() });
    }
}

enum Stall {
    Open(Open),
    Limit(Limit),
}

impl From<Limit> for Stall {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The passing mutants in which some literals hold.
struct Supposed<'a> {
    features: &'a Features,
    learner: &'a Learner,
    chosen: &'a [Lit],
}

impl Knowledge for Supposed<'_> {
    fn holds(&self, lit: Lit) -> bool {
        let is_rival =
            |ours: Lit| ours.is_positive() && ours != !lit && self.learner.group_of(ours) == self.learner.group_of(lit);
        self.learner.holds(lit) || self.chosen.iter().any(|&ours| ours == lit || (!lit.is_positive() && is_rival(ours)))
    }

    fn value(&self, feature: Feature) -> Option<Lit> {
        self.learner.value(feature).or_else(|| {
            let mut left = self.features.values(feature).map(|value| value.1).filter(|&lit| !self.holds(!lit));
            left.next().filter(|_| left.next().is_none())
        })
    }
}

impl Supposed<'_> {
    fn read<T>(&self, ask: impl FnOnce(&mut Partial<Self>) -> Result<T, Open>) -> Result<T, Stall> {
        ask(&mut Partial { features: self.features, known: self, reasons: &mut Vec::new() }).map_err(Stall::Open)
    }

    fn statement(&mut self, state: State, event: Event) -> Result<Expiry, Stall> {
        let output = self.read(|known| known.label(state, event))?.and_then(|(_, output)| output);
        Ok(Expiry { output, target: self.read(|known| known.target(state, event))? })
    }
}

impl Behaviour for Supposed<'_> {
    type Stall = Stall;

    fn timers(&self) -> usize {
        self.features.timers
    }

    fn transition(&mut self, state: State, input: Input) -> Result<Transition, Stall> {
        let Expiry { output, target } = self.statement(state, Event::Input(input))?;
        Ok(Transition { output: output.expect("an input has an output"), target })
    }

    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Stall> {
        self.statement(state, Event::expiry(clock, self.features.timers))
    }

    fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Stall> {
        self.read(|known| known.effect(hop, clock, is_running))
    }
}
