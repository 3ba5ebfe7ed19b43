//! Search by cases, with folding as the reasoning in each.
//!
//! When a suite uses its own proved transitions to travel, one open slot leaves most of it hanging, and the formula
//! for it is huge. Yet one guess often lets folding finish. So we take a prefix and try each state that it is not apart
//! from. Every passing mutant is in one of these cases, so if none has a survivor there is none. A case in which
//! little is left hanging goes to the solver.
//!
//! The best prefix has much hanging from it and few possible states, and has often closed cases before. Since that is
//! learnt on the way, a case at the top that takes too long is given up and chosen afresh.

use super::fold::{Fold, Node};
use super::pinned::conclude;
use super::problem::Problem;
use super::search::{Outcome, Search};
use super::shortcut::Shortcut;
use crate::budget::Limit;
use crate::machine::{State, Test};

/// The hanging prefixes below which the solver is the quicker. Tests keep it low, so that small models split.
const FEW: usize = if cfg!(test) { 3 } else { 60 };
/// The effort of the first case at the top.
const FIRST_ALLOWANCE: u64 = 150_000;
/// The most cases within cases. Each holds a copy of the fold.
const MAX_DEPTH: usize = 100;

pub(super) struct Cases<'a> {
    problem: &'a Problem<'a>,
    tests: &'a [Test],
    /// What is left when the cases that are closed for good are taken away. `None` if that is nothing.
    fold: Option<Fold<'a>>,
    effort: u64,
    allowance: u64,
    /// For each node, how often and how lately all its cases closed.
    credit: Vec<f64>,
    reward: f64,
}

impl<'a> Cases<'a> {
    /// The fold is of the relaxed domain, and saturated.
    pub fn new(problem: &'a Problem, tests: &'a [Test], fold: &Fold<'a>) -> Self {
        let credit = vec![0.0; fold.graph.len()];
        Self { problem, tests, fold: Some(fold.clone()), effort: 0, allowance: FIRST_ALLOWANCE, credit, reward: 1.0 }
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
            self.allowance += self.allowance / 5;
        }
        Ok(Outcome::NoSurvivor)
    }

    /// When it gives up, the fold still holds every survivor that it held before.
    fn decide(&mut self, fold: &mut Fold, depth: usize, max_effort: u64) -> Result<Outcome, Limit> {
        while let Some((node, states)) = self.best_split(fold).filter(|_| depth < MAX_DEPTH) {
            Shortcut::Split.taken();
            let Some((&last, others)) = states.split_last() else { return Ok(Outcome::NoSurvivor) };
            for &state in others {
                if self.effort > max_effort {
                    return Ok(Outcome::GaveUp);
                }
                let mut case = fold.clone();
                if !self.closes(&mut case, node, state)? {
                    match self.decide(&mut case, depth + 1, max_effort)? {
                        Outcome::NoSurvivor => {}
                        other => return Ok(other),
                    }
                }
            }
            if self.closes(fold, node, last)? {
                self.give_credit(node);
                return Ok(Outcome::NoSurvivor);
            }
        }
        let mut search = Search::renamed(self.problem, fold)?;
        let outcome = search.survivor(self.tests, max_effort.saturating_sub(self.effort));
        self.effort += search.effort();
        outcome
    }

    /// Assumes that the node is the state, and says whether folding then leaves no survivor.
    fn closes(&mut self, fold: &mut Fold, node: Node, state: State) -> Result<bool, Limit> {
        fold.graph.merge(node, state);
        let is_closed = conclude(self.problem, fold)?;
        self.effort += fold.take_effort();
        Ok(is_closed)
    }

    fn give_credit(&mut self, node: Node) {
        self.credit[node] += self.reward;
        self.reward *= 1.03;
        if self.reward > 1e100 {
            self.credit.iter_mut().chain([&mut self.reward]).for_each(|credit| *credit /= 1e90);
        }
    }

    /// A node, and all the states that it may be.
    fn best_split(&self, fold: &Fold) -> Option<(Node, Vec<State>)> {
        let hanging = fold.graph.hanging().into_iter();
        let mut nodes: Vec<_> =
            hanging.map(|(node, weight)| (weight as f64 * (1.0 + self.credit[node]), node)).collect();
        if nodes.len() < FEW {
            return None;
        }
        nodes.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut best_score, mut best) = (0.0, None);
        for (worth, node) in nodes {
            if worth <= best_score {
                break;
            }
            // With this many states the node cannot win, so there is no need to find more.
            let too_many = (worth / best_score).cbrt().min(1e9) as usize + 2;
            let states: Vec<State> =
                (0..fold.domain.states()).filter(|&s| !fold.apart(node, s)).take(too_many).collect();
            let score = worth / (states.len().max(2) as f64 - 1.0).powi(3);
            if states.len() < too_many && score > best_score {
                (best_score, best) = (score, Some((node, states)));
            }
        }
        best
    }
}
