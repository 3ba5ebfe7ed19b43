//! Finds a mutant that passes the tests and has some given values, or shows that there is none.
//!
//! It decides only features that a replay is waiting for, the base value first, and learns from each wrong output. What
//! it learns follows from the tests and the domain, so it holds for every later question and every larger suite.
//!
//! Most tests have no bearing on a question, so at first none is in focus. When no prefix in focus waits, the other
//! features are guessed and the whole mutant is simulated. If it fails, some of the prefixes that it fails come into
//! focus. A mutant is given out only when it has all its values and has passed every test.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::features::{Feature, Features, Whole};
use super::learner::{Conflict, Learner, Lit};
use super::quota::Quota;
use super::roles::Roles;
use super::step::Stall;
use super::tree::Tree;
use crate::budget::{Budget, Limit};
use crate::machine::{MutationMachine, Observation, State, Step};

/// The learner's work in one unit of effort, which is about a microsecond.
const WORK_PER_EFFORT: u64 = 30;
/// The conflicts before the first restart. Later ones follow Luby's sequence.
const RESTART_UNIT: u64 = 100;
/// A conflict counts this much more than the one before it, so that old blame fades.
const BLAME_GROWTH: f64 = 1.05;
/// Blame is scaled down by this when it passes it, long before it overflows.
const BLAME_SCALE: f64 = 1e100;
/// The failing prefixes that are first brought into focus. Each later lot is a quarter larger.
const FIRST_LOT: usize = 4;
/// The most variables, with the facts of all replays. Each takes about 150 bytes.
const MAX_VARIABLES: usize = 10_000_000;

pub(super) enum Answer {
    /// For each feature, its value.
    Passes(Vec<Lit>),
    /// No passing mutant has all of these, which are among those asked for.
    Refuted(Vec<Lit>),
    GaveUp,
}

pub(super) struct Solver<'a> {
    domain: &'a MutationMachine,
    budget: &'a Budget,
    pub features: Features,
    pub learner: Learner,
    pub tree: Tree,
    roles: Vec<Roles<'a>>,
    quota: Option<Quota>,
    order: Order,
    /// Whether every test calls for what the spec gives. Otherwise there may be no mutant at all.
    holds_spec: bool,
    is_empty: bool,
}

impl<'a> Solver<'a> {
    pub fn new(domain: &'a MutationMachine, budget: &'a Budget) -> Result<Self, Limit> {
        let mut learner = Learner::new();
        let (features, clauses) = Features::new(domain, &mut learner)?;
        let (tree, order) = (Tree::new(&domain.spec, &features), Order::new(features.len()));
        let (roles, quota) = (Vec::new(), Quota::new(domain, &features, &learner));
        let mut solver =
            Self { domain, budget, features, learner, tree, roles, quota, order, holds_spec: true, is_empty: false };
        solver.require(clauses);
        Ok(solver)
    }

    /// A measure of the work so far that is the same on every run.
    pub fn effort(&self) -> u64 {
        self.learner.work / WORK_PER_EFFORT
    }

    pub fn charge(&mut self, effort: u64) {
        self.learner.work += effort * WORK_PER_EFFORT;
    }

    pub fn add_test(&mut self, test: &[Step]) -> Result<(), Limit> {
        self.tree.add(&self.domain.spec, &self.features, test.iter().map(|&step| (step, None))).map(drop)
    }

    /// Adds a test in which a mutant must give what is shown.
    pub fn add_trace(&mut self, trace: &[(Step, Observation)]) -> Result<(), Limit> {
        self.holds_spec = false;
        let test = trace.iter().map(|(step, shown)| (*step, Some(shown)));
        self.is_empty |= !self.tree.add(&self.domain.spec, &self.features, test)?;
        Ok(())
    }

    fn rule_out_all(&mut self) {
        assert!(!self.holds_spec, "replaying has ruled out the spec itself");
        self.is_empty = true;
    }

    /// The features that the tests wait for, when those that are settled have their base values.
    pub fn first_met(&mut self, is_settled: impl Fn(Feature) -> bool) -> Result<Vec<Feature>, Limit> {
        self.settle()?;
        self.tree.refocus(true);
        loop {
            let met = (0..self.features.len()).filter(|&feature| self.tree.waits_for(feature));
            let (settled, open): (Vec<_>, _) = met.partition(|&feature| is_settled(feature));
            if settled.is_empty() {
                self.back_to(0);
                return Ok(open);
            }
            for feature in settled {
                self.learner.decide(self.features.guess(feature, &self.learner));
                self.settle().inspect_err(|_| self.back_to(0))?;
            }
        }
    }

    /// Adds clauses that the base mutant satisfies.
    pub fn require(&mut self, clauses: Vec<Vec<Lit>>) {
        if clauses.into_iter().any(|clause| self.learner.add_clause(clause).is_err()) {
            self.rule_out_all();
        }
    }

    /// Requires that a mutant's states can be put in the parts of a partition of the real domain's.
    pub fn add_roles(&mut self, real: &'a MutationMachine, parts: Vec<usize>) -> Result<(), Limit> {
        let (roles, clauses) = Roles::new(real, parts, &mut self.features, &mut self.learner)?;
        self.roles.push(roles);
        self.require(clauses);
        Ok(())
    }

    /// For each state of a mutant that was found, the real states of its part in the last partition.
    pub fn parts(&self, mutant: &[Lit]) -> Option<Vec<Vec<State>>> {
        let roles = self.roles.last()?;
        Some(roles.parts(&self.features, mutant).into_iter().map(|part| roles.members[part].clone()).collect())
    }

    /// Draws what follows from values that the base mutant has.
    pub fn settle(&mut self) -> Result<(), Limit> {
        if self.propagate()?.is_some() {
            self.rule_out_all();
        }
        Ok(())
    }

    fn propagate(&mut self) -> Result<Option<Conflict>, Limit> {
        loop {
            let before = self.learner.trail().len();
            let (features, learner) = (&self.features, &mut self.learner);
            let drawn = learner.propagate().and_then(|()| self.quota.iter_mut().try_for_each(|it| it.count(learner)));
            if let Err(conflict) =
                drawn.and_then(|()| self.roles.iter_mut().try_for_each(|it| it.count(features, learner)))
            {
                return Ok(Some(conflict));
            } else if learner.trail().len() > before {
                continue;
            }
            match self.tree.advance(features, learner) {
                Ok(false) => return Ok(None),
                Err(Stall::Conflict(conflict)) => return Ok(Some(conflict)),
                Err(Stall::Limit(limit)) => return Err(limit),
                _ => {}
            }
        }
    }

    fn back_to(&mut self, level: usize) {
        if level < self.learner.level() {
            self.learner.back_to(level);
            self.follow_back(0);
        }
    }

    fn follow_back(&mut self, news: usize) {
        self.tree.back(&self.learner, news);
        let kept = self.learner.trail().len() - news;
        self.roles.iter_mut().for_each(|roles| roles.back(kept));
        self.quota.iter_mut().for_each(|quota| quota.back(kept));
    }

    /// Looks for a passing mutant in which these literals hold, until the effort of all calls has passed the bound. The
    /// prefix is in focus from the start.
    pub fn solve(&mut self, wanted: &[Lit], prefix: usize, max_effort: u64) -> Result<Answer, Limit> {
        let answer = self.search(wanted, prefix, max_effort);
        self.back_to(0);
        answer
    }

    fn first_open(&self, from: Feature) -> Option<Feature> {
        (from..self.features.len()).find(|&feature| self.learner.chosen(feature).is_none())
    }

    fn search(&mut self, wanted: &[Lit], prefix: usize, max_effort: u64) -> Result<Answer, Limit> {
        self.settle()?;
        if self.is_empty {
            return Ok(Answer::Refuted(Vec::new()));
        }
        self.tree.refocus(false);
        let asked = wanted.last().and_then(|&lit| self.learner.group_of(lit));
        // Once a guess has passed, the features before `filled` have values.
        let (mut restarts, mut conflicts, mut filled, mut lot) = (1u64, 0, None, FIRST_LOT);
        loop {
            if let Some(conflict) = self.propagate()? {
                if self.learner.depth(&conflict) <= 1 {
                    let core = self.learner.core(conflict);
                    self.back_to(0);
                    self.require(vec![core.iter().map(|&lit| !lit).collect()]);
                    return Ok(Answer::Refuted(core));
                }
                self.learner.learn(conflict, |feature| self.order.blame(feature));
                self.follow_back(1);
                self.order.fade();
                (conflicts, filled) = (conflicts + 1, None);
                self.budget.check()?;
                continue;
            } else if self.learner.variables() > MAX_VARIABLES {
                return Err(Limit::Memory);
            } else if self.effort() > max_effort {
                return Ok(Answer::GaveUp);
            } else if conflicts >= RESTART_UNIT * luby(restarts) {
                (restarts, conflicts, filled) = (restarts + 1, 0, None);
                self.back_to(usize::from(!self.learner.is_untidy()));
            }
            let next = if self.learner.level() == 0 {
                self.learner.tidy();
                if let Err(core) = self.learner.assume(wanted) {
                    return Ok(Answer::Refuted(core));
                }
                self.tree.focus_on(prefix);
                continue;
            } else if let Some(feature) = asked
                .filter(|&it| self.learner.chosen(it).is_none())
                .or_else(|| self.order.next(&mut self.tree, &self.learner))
            {
                self.features.guess(feature, &self.learner)
            } else if let Some(feature) = filled.and_then(|from| self.first_open(from)) {
                filled = Some(feature);
                self.features.guess(feature, &self.learner)
            } else {
                let guess =
                    |it| self.learner.chosen(it).map_or_else(|| self.features.guess(it, &self.learner), Lit::of);
                let mutant: Vec<_> = (0..self.features.len()).map(guess).collect();
                let (failures, simulated) =
                    self.tree.prefixes.failures(Whole { features: &self.features, values: &mutant });
                self.learner.work += 3 * simulated + (mutant.len() + self.tree.prefixes.nodes.len()) as u64 / 8;
                if !failures.is_empty() {
                    self.back_to(1);
                    failures.into_iter().take(lot).for_each(|node| self.tree.focus_on(node));
                    (filled, lot) = (None, lot + lot.div_ceil(4));
                    continue;
                } else if filled.is_none() {
                    filled = Some(0);
                    continue;
                }
                let broken: Vec<_> =
                    self.roles.iter().flat_map(|roles| roles.broken(&self.features, &mutant)).collect();
                if broken.is_empty() {
                    return Ok(Answer::Passes(mutant));
                }
                self.back_to(0);
                self.require(broken);
                filled = None;
                continue;
            };
            self.learner.decide(next);
        }
    }
}

/// 1, 1, 2, 1, 1, 2, 4, … from index 1.
fn luby(index: u64) -> u64 {
    if (index + 1).is_power_of_two() { index.div_ceil(2) } else { luby(index + 1 - (1 << index.ilog2())) }
}

/// The features that prefixes wait for, those with the most part in recent conflicts first.
struct Order {
    blame: Vec<f64>,
    weight: f64,
    /// By the bits of their blame when they were put in.
    heap: BinaryHeap<(u64, Reverse<Feature>)>,
    is_in_heap: Vec<bool>,
}

impl Order {
    fn new(features: usize) -> Self {
        Self { blame: vec![0.0; features], weight: 1.0, heap: BinaryHeap::new(), is_in_heap: vec![false; features] }
    }

    fn blame(&mut self, feature: Feature) {
        self.blame.get_mut(feature).into_iter().for_each(|blame| *blame += self.weight);
    }

    fn fade(&mut self) {
        self.weight *= BLAME_GROWTH;
        if self.weight > BLAME_SCALE {
            self.blame.iter_mut().chain([&mut self.weight]).for_each(|blame| *blame /= BLAME_SCALE);
            self.heap = self.heap.iter().map(|&(_, it)| (self.blame[it.0].to_bits(), it)).collect();
        }
    }

    fn next(&mut self, tree: &mut Tree, learner: &Learner) -> Option<Feature> {
        for feature in tree.wanted.drain(..) {
            if !std::mem::replace(&mut self.is_in_heap[feature], true) {
                self.heap.push((self.blame[feature].to_bits(), Reverse(feature)));
            }
        }
        while let Some((_, Reverse(feature))) = self.heap.pop() {
            self.is_in_heap[feature] = false;
            if learner.chosen(feature).is_none() && tree.waits_for(feature) {
                // If the decision is taken back before a prefix gets further, nothing else puts it in again.
                tree.wanted.push(feature);
                return Some(feature);
            }
        }
        None
    }
}
