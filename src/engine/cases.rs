//! Search by cases, with folding as the reasoning in each.
//!
//! When a suite uses its own proved transitions to travel, one open slot leaves most of it hanging, and the formula
//! for it is huge. Yet one guess often lets folding finish. So we suppose that a prefix is in one of its possible
//! states, and if that case has no survivor, take the state away. Every passing mutant is in the case or in what is
//! left, so no survivor is lost. A case in which little is left hanging goes to the solver.
//!
//! The best prefix has much hanging from it and few possible states, and has often closed cases quickly. Since that is
//! learnt on the way, the search soon starts afresh from the top. It keeps [notes](Notes) of the cases that it closed
//! within each case. Those had no survivor, and never will, so they are taken away whenever it comes that way again.

use rustc_hash::FxHashMap;

use super::fold::{Fold, Node};
use super::naming::pinned::conclude;
use super::problem::Problem;
use super::search::{Outcome, SatSearch};
use super::shortcut_log::Shortcut;
use crate::budget::Limit;
use crate::machine::{State, Test};

/// The effort before the first fresh start, for each prefix of the tests: enough for some ten cases.
const FIRST_ALLOWANCE: u64 = 10;
/// Where cases apply the formula is large, and the solver takes several times as long over a unit of effort. Its
/// chances fall with each so many prefixes that hang.
const LEAST_SHARE: u64 = 4;
const HANGING_PER_SHARE: usize = 200;
/// The most cases within cases. Each holds a copy of the fold.
const MAX_DEPTH: usize = 100;
/// Each start gets one part in so many more effort than the last, so that in the end one is finished.
const ALLOWANCE_GROWTH: u64 = 50;
/// A closed case counts this much more than the one before it, so that old credit fades.
const REWARD_GROWTH: f64 = 1.03;
/// Rewards and credit are scaled down by this when they pass it, long before they overflow.
const REWARD_SCALE: f64 = 1e90;
/// The credit for a case that closes at once, in rewards, and what is left of a prefix's credit when one is given up.
const QUICK_CREDIT: f64 = 10.0;
const CREDIT_KEPT: f64 = 0.7;
/// How much more a prefix is worth when it is the target of a slot, which its case then settles for all tests.
const SLOT_WORTH: f64 = 3.0;
/// Each further place of a prefix is a whole case more, and so counts against it with this power.
const PLACES_POWER: i32 = 4;
/// So many cases from the top try the spec's own state last: it is the one that stays, and what follows is then kept.
/// Deeper ones try it first, since it leads soonest to the test that the cases above fail.
const TOP_CASES: usize = 2;

/// That a prefix is in a state.
type Case = (Node, State);

/// What was found within a case that is not finished.
#[derive(Default)]
struct Notes {
    closed: Vec<Case>,
    within: FxHashMap<Case, Notes>,
}

pub(super) struct Cases<'a> {
    problem: &'a Problem<'a>,
    tests: &'a [Test],
    /// How many times the solver's effort they deserve.
    pub share: u64,
    /// What is left when the cases that are closed for good are taken away. `None` if that is nothing.
    fold: Option<Fold<'a>>,
    notes: Notes,
    /// The effort, and the cases that were supposed.
    effort: u64,
    tried: u64,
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
        let hanging = fold.graph.hanging().len();
        if hanging < problem.tuning.few_hanging {
            return None;
        }
        let (mut fold, credit, rights) = (fold.clone(), vec![0.0; fold.graph.len()], rights(fold));
        // Closed cases are taken away with their conforming mutants, so even this fold may lose the spec.
        fold.allow_contradiction();
        let fold = Some(fold.keep_places().then_some(fold)?);
        let (notes, allowance) = (Notes::default(), FIRST_ALLOWANCE * credit.len() as u64);
        let share = LEAST_SHARE + (hanging / HANGING_PER_SHARE) as u64;
        Some(Self { problem, tests, share, fold, notes, effort: 0, tried: 0, allowance, rights, credit, reward: 1.0 })
    }

    /// Goes on until the answer is known, or the effort of all calls has passed the bound.
    pub fn survivor(&mut self, max_effort: u64) -> Result<Outcome, Limit> {
        while let Some(mut fold) = self.fold.take() {
            let mut notes = std::mem::take(&mut self.notes);
            match self.decide(&mut fold, &mut notes, 0, max_effort.min(self.effort + self.allowance))? {
                Outcome::GaveUp => (self.fold, self.notes) = (Some(fold), notes),
                answer => return Ok(answer),
            }
            if self.effort >= max_effort {
                return Ok(Outcome::GaveUp);
            }
            self.allowance += self.allowance.div_ceil(ALLOWANCE_GROWTH);
        }
        Ok(Outcome::NoSurvivor)
    }

    /// When it gives up, the fold still holds every survivor that it held before.
    fn decide(&mut self, fold: &mut Fold, notes: &mut Notes, depth: usize, max_effort: u64) -> Result<Outcome, Limit> {
        for &(node, state) in &notes.closed {
            Shortcut::Notes.taken();
            fold.places.remove(node, state);
        }
        while !self.closes(fold)? {
            let Some((node, state)) = self.best_case(fold, depth).filter(|_| depth < MAX_DEPTH) else {
                let mut search = SatSearch::renamed(self.problem, fold)?;
                let outcome = search.survivor(self.tests, max_effort.saturating_sub(self.effort));
                self.effort += search.effort();
                return outcome;
            };
            if self.effort > max_effort {
                return Ok(Outcome::GaveUp);
            }
            Shortcut::Split.taken();
            let (mut case, before) = (fold.clone(), self.tried);
            case.suppose(node, state);
            self.tried += 1;
            match self.decide(&mut case, notes.within.entry((node, state)).or_default(), depth + 1, max_effort)? {
                Outcome::NoSurvivor => fold.places.remove(node, state),
                other => {
                    self.credit[node] *= CREDIT_KEPT;
                    return Ok(other);
                }
            }
            notes.within.remove(&(node, state));
            notes.closed.push((node, state));
            self.give_credit(node, self.tried - before);
        }
        Ok(Outcome::NoSurvivor)
    }

    /// Whether folding leaves no survivor.
    fn closes(&mut self, fold: &mut Fold) -> Result<bool, Limit> {
        let is_closed = conclude(self.problem.real(), fold)?;
        self.effort += fold.take_effort();
        Ok(is_closed)
    }

    fn give_credit(&mut self, node: Node, cases: u64) {
        self.credit[node] += self.reward * QUICK_CREDIT / (cases as f64).sqrt();
        self.reward *= REWARD_GROWTH;
        if self.reward > REWARD_SCALE {
            self.credit.iter_mut().chain([&mut self.reward]).for_each(|credit| *credit /= REWARD_SCALE);
        }
    }

    fn best_case(&self, fold: &Fold, depth: usize) -> Option<Case> {
        let hanging = Some(fold.graph.hanging()).filter(|nodes| nodes.len() >= self.problem.tuning.few_hanging)?;
        // The targets of slots come first.
        let children = (0..fold.domain.states()).flat_map(|state| fold.graph.edges(state));
        let slots = children.filter(|edge| !fold.graph.is_state(edge.2)).count();
        let score = |(index, (node, weight)): (usize, (Node, usize))| {
            let worth =
                weight as f64 * (self.reward + self.credit[node]) * if index < slots { SLOT_WORTH } else { 1.0 };
            (worth / (fold.places.count(node).max(2) as f64 - 1.0).powi(PLACES_POWER), node)
        };
        let (_, node) = hanging.into_iter().enumerate().map(score).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let is_put_off = |&state: &State| (Some(state) == self.rights[node]) == (depth < TOP_CASES);
        Some((node, fold.places.of(node).min_by_key(is_put_off)?))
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
