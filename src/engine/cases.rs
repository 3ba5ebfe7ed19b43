//! Search by cases, with folding as the reasoning in each.
//!
//! When a suite uses its own proved transitions to travel, one open slot leaves most of it hanging, and the formula
//! for it is huge. Yet one guess often lets folding finish. So we suppose that a prefix is in one of its possible
//! states, and if that case has no survivor, take the state away. Every passing mutant is in the case or in what is
//! left, so no survivor is lost. A case in which little is left hanging goes to the solver.
//!
//! The best prefix has much hanging from it and few possible states, and has often closed cases before. Since that is
//! learnt on the way, a case at the top that takes too long is given up and chosen afresh. The spec's own state is
//! tried last: it is the one that stays, and what follows from it is then kept.

use super::fold::{Fold, Node};
use super::naming::pinned::conclude;
use super::problem::Problem;
use super::search::{Outcome, SatSearch};
use super::shortcut_log::Shortcut;
use crate::budget::Limit;
use crate::machine::{State, Test};

/// The effort of the first case at the top.
const FIRST_ALLOWANCE: u64 = 300_000;
/// The most cases within cases. Each holds a copy of the fold.
const MAX_DEPTH: usize = 100;
/// Each case at the top gets one part in so many more effort than the last, so that in the end one is finished.
const ALLOWANCE_GROWTH: u64 = 5;
/// A closed case counts this much more than the one before it, so that old credit fades.
const REWARD_GROWTH: f64 = 1.03;
/// Rewards and credit are scaled down by this when they pass it, long before they overflow.
const REWARD_SCALE: f64 = 1e90;
/// How much more a prefix is worth when it may be a state that the basis lacks: more than any size can make up for.
const MISSING_STATE_WORTH: f64 = 1e4;
/// Each further place of a prefix is a whole case more, and so counts against it with this power.
const PLACES_POWER: i32 = 3;

pub(super) struct Cases<'a> {
    problem: &'a Problem<'a>,
    tests: &'a [Test],
    /// What is left when the cases that are closed for good are taken away. `None` if that is nothing.
    fold: Option<Fold<'a>>,
    effort: u64,
    allowance: u64,
    /// For each node, the spec's state there, if it has one.
    rights: Vec<Option<State>>,
    /// For each node, how often and how lately its cases closed.
    credit: Vec<f64>,
    reward: f64,
}

impl<'a> Cases<'a> {
    /// The fold is of the relaxed domain, and saturated. `None` if it is too small to split, or too large.
    pub fn new(problem: &'a Problem, tests: &'a [Test], fold: &Fold<'a>) -> Option<Self> {
        if fold.graph.hanging().len() < problem.tuning.few_hanging {
            return None;
        }
        let (mut fold, credit, rights) = (fold.clone(), vec![0.0; fold.graph.len()], rights(fold));
        // Closed cases are taken away with their conforming mutants, so even this fold may lose the spec.
        fold.allow_contradiction();
        let fold = Some(fold.keep_places().then_some(fold)?);
        Some(Self { problem, tests, fold, effort: 0, allowance: FIRST_ALLOWANCE, rights, credit, reward: 1.0 })
    }

    /// Goes on until the answer is known, or the effort of all calls has passed the bound.
    pub fn survivor(&mut self, max_effort: u64) -> Result<Outcome, Limit> {
        while let Some(mut fold) = self.fold.take() {
            match self.decide(&mut fold, 0, max_effort.min(self.effort + self.allowance))? {
                Outcome::GaveUp => self.fold = Some(fold),
                answer => return Ok(answer),
            }
            if self.effort >= max_effort {
                return Ok(Outcome::GaveUp);
            }
            self.allowance += self.allowance / ALLOWANCE_GROWTH;
        }
        Ok(Outcome::NoSurvivor)
    }

    /// When it gives up, the fold still holds every survivor that it held before.
    fn decide(&mut self, fold: &mut Fold, depth: usize, max_effort: u64) -> Result<Outcome, Limit> {
        while !self.closes(fold)? {
            let Some((node, state)) = self.best_case(fold).filter(|_| depth < MAX_DEPTH) else {
                let mut search = SatSearch::renamed(self.problem, fold)?;
                let outcome = search.survivor(self.tests, max_effort.saturating_sub(self.effort));
                self.effort += search.effort();
                return outcome;
            };
            if self.effort > max_effort {
                return Ok(Outcome::GaveUp);
            }
            Shortcut::Split.taken();
            let mut case = fold.clone();
            case.suppose(node, state);
            match self.decide(&mut case, depth + 1, max_effort)? {
                Outcome::NoSurvivor => fold.places.remove(node, state),
                other => return Ok(other),
            }
            self.give_credit(node);
        }
        Ok(Outcome::NoSurvivor)
    }

    /// Whether folding leaves no survivor.
    fn closes(&mut self, fold: &mut Fold) -> Result<bool, Limit> {
        let is_closed = conclude(self.problem.real(), fold)?;
        self.effort += fold.take_effort();
        Ok(is_closed)
    }

    fn give_credit(&mut self, node: Node) {
        self.credit[node] += self.reward;
        self.reward *= REWARD_GROWTH;
        if self.reward > REWARD_SCALE {
            self.credit.iter_mut().chain([&mut self.reward]).for_each(|credit| *credit /= REWARD_SCALE);
        }
    }

    /// A node, and a state to suppose it in.
    fn best_case(&self, fold: &Fold) -> Option<(Node, State)> {
        let score = |(node, weight): (Node, usize)| {
            // A state that the basis lacks fits anywhere, until some prefix is found to be it.
            let is_wanted = self.rights[node].is_some_and(|state| fold.graph.edges(state).next().is_none());
            let worth =
                weight as f64 * (self.reward + self.credit[node]) * if is_wanted { MISSING_STATE_WORTH } else { 1.0 };
            (worth / (fold.places.count(node).max(2) as f64 - 1.0).powi(PLACES_POWER), node)
        };
        let hanging = Some(fold.graph.hanging()).filter(|nodes| nodes.len() >= self.problem.tuning.few_hanging)?;
        let (_, node) = hanging.into_iter().map(score).max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((node, fold.places.of(node).find(|&state| Some(state) != self.rights[node])?))
    }
}

fn rights(Fold { graph, spec, .. }: &Fold) -> Vec<Option<State>> {
    let mut rights: Vec<_> = (0..graph.len()).map(|node| (node < spec.states()).then_some(node)).collect();
    for node in (0..spec.states()).chain(graph.hanging().into_iter().map(|(node, _)| node)) {
        let Some(state) = rights[node] else { continue };
        let inputs = graph.edges(node).map(|(input, _, child)| (child, spec.transition(state, input).target));
        let waits = graph.waits(node).map(|(wait, child)| (child, spec.wait(state, wait).0));
        inputs
            .chain(waits)
            .filter(|&(child, _)| !graph.is_state(child))
            .for_each(|(child, to)| rights[child] = Some(to));
    }
    rights
}
