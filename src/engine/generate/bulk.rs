//! Proves the slots of a large spec, in a time that follows the size of the suite.
//!
//! All slots that lead to one state are checked with the same words, and all slots of one state one after another, so
//! that the ways there are found once. The search for cheaper words gets effort in proportion to the inputs that it
//! might save. The transitions that tests travel by go first.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::place::Place;
use super::rival::Rival;
use super::separate::{Separator, steps};
use super::ways::Ways;
use crate::budget::Limit;
use crate::engine::tuning::Effort;
use crate::machine::{Input, State, Step, Test};

/// A state's words are chosen afresh when it has been checked so many times as often as when they last were.
const RETHINK_FACTOR: usize = 64;
/// The least [rate](Bulk::rate).
const QUICK_RATE: f32 = 20.0;
/// Beyond its own rate, each slot gets its share of this one: smaller specs can afford more.
const SHARED_QUESTIONS: f32 = 3e7;
/// How deep the slots that new words pass over are proved before the slot that needs the words.
const MAX_DEPTH: usize = 2;

/// The words that tell one state from all others.
#[derive(Clone, Default)]
struct Identity {
    words: Vec<Test>,
    /// The slots that lead there and are proved, the number at which to look for better words, and those that are left.
    checked: usize,
    rethink_at: usize,
    left: usize,
}

struct Bulk<'d, 'f, 's> {
    draft: &'d mut Draft<'f>,
    separator: &'d mut Separator<'s>,
    identities: Vec<Identity>,
    /// The questions that a search may ask for each input that the words would take, and the searches without a gain
    /// after which it stops.
    rate: f32,
    patience: usize,
    /// The questions in all after which the rate falls to the least.
    lavish_until: u64,
    /// The questions that are left for slots that some test meets already, and that may need less than the usual words.
    care: u64,
}

/// Every state must be pinned, and the fold must [hurry](crate::engine::fold::Fold::hurry).
pub(super) fn prove_inputs(
    draft: &mut Draft,
    separator: &mut Separator,
    order: &[State],
    effort: Effort,
) -> Result<(), Limit> {
    let (spec, budget) = (draft.fold.spec, draft.budget);
    let mut identities = vec![Identity::default(); spec.states()];
    spec.transitions.iter().for_each(|transition| identities[transition.target].left += 1);
    draft.ways = Some(Ways::new(spec));
    let shared = SHARED_QUESTIONS / spec.transitions.len() as f32;
    let (rate, patience) = effort.pick((QUICK_RATE, 2), (150.0 + shared, 6), (1000.0 + 20.0 * shared, 24));
    let care = effort.pick(5_000_000, 100_000_000, 2_000_000_000);
    let lavish_until = draft.fold.questions() + effort.pick(0, 300_000_000, 6_000_000_000);
    let mut bulk = Bulk { draft, separator, identities, rate, patience, lavish_until, care };
    for &state in order {
        let mut targets = FxHashSet::from_iter([state]);
        let mut ways_out = (0..spec.inputs).filter(|&input| targets.insert(spec.transition(state, input).target));
        ways_out.try_for_each(|input| bulk.prove(state, input, MAX_DEPTH))?;
    }
    bulk.identities.iter_mut().for_each(|identity| (identity.checked, identity.rethink_at) = (0, 0));
    for (done, &state) in order.iter().enumerate() {
        budget.report("proving transitions", done * spec.inputs, spec.transitions.len());
        (0..spec.inputs).try_for_each(|input| bulk.prove(state, input, 0))?;
    }
    Ok(())
}

impl Bulk<'_, '_, '_> {
    fn prove(&mut self, state: State, input: Input, depth: usize) -> Result<(), Limit> {
        let target = self.draft.fold.spec.transition(state, input).target;
        if self.draft.fold.proved(state, input).is_some() {
            return Ok(());
        } else if self.identities[target].checked >= self.identities[target].rethink_at {
            self.rethink(state, target, depth == MAX_DEPTH);
            if depth < MAX_DEPTH {
                self.pave(target, (state, input), depth + 1)?;
            }
        }
        let Draft { fold, ways, .. } = &mut *self.draft;
        ways.iter_mut().filter(|ways| ways.target() != Some(state)).for_each(|ways| ways.aim(fold, state));
        let (place, identity) = (Place::at(state).then(input), &mut self.identities[target]);
        (identity.checked, identity.left) = (identity.checked + 1, identity.left.saturating_sub(1));
        if self.care > 0 && self.draft.node(&place).is_some() {
            let asked = self.draft.fold.questions();
            let rivals: Vec<_> = (0..self.draft.fold.spec.states()).filter(|&it| it != target).collect();
            self.separator.identify(self.draft, &place, &rivals, None)?;
            self.care = self.care.saturating_sub(self.draft.fold.questions() - asked);
        } else {
            identity.words.iter().try_for_each(|word| self.draft.apply(&place, word).map(drop))?;
        }
        self.draft.apply(&Place::at(state), &[Step::now(input)])?;
        // The basis is pairwise apart, so the tests at the target have a word against any rival that the search missed.
        while !self.draft.fold.review(state, input)
            && let Some(node) = self.draft.node(&place).filter(|&node| !self.draft.fold.graph.is_state(node))
            && let Some(rival) = self.draft.fold.rival(node, target)
            && let Some(word) = self.draft.fold.word_against(target, target, rival)
        {
            let word: Vec<_> = word.into_iter().map(|(input, _)| input).collect();
            self.separator.words.remember(target, &word);
            if !self.draft.apply(&place, identity.words.push_mut(steps(&word)))? {
                break;
            }
        }
        self.draft.fold.follow_up(self.draft.budget)
    }

    /// Chooses the words for a target, as they would cost after a slot of the source.
    fn rethink(&mut self, source: State, target: State, is_hasty: bool) {
        let (fold, identity) = (&self.draft.fold, &mut self.identities[target]);
        let rivals: Vec<_> =
            (0..fold.spec.states()).filter(|&it| it != target).map(|it| Rival::state(fold, it)).collect();
        let (Separator { words, distances, .. }, asked) = (&mut *self.separator, fold.questions());
        let toll = distances.to(source);
        let price = |word: &[Input], end: State| (1 + word.len()) as f32 + toll[end] as f32;
        let (mut best, uses) = ((f32::INFINITY, 0), if is_hasty { 1 } else { identity.left });
        let rate = if asked < self.lavish_until { self.rate } else { QUICK_RATE };
        let goes_on = |searches: usize, price: f32| {
            best = if price < best.0 { (price, searches) } else { best };
            let allowed = rate * uses as f32 * price;
            let next = (rivals.len() * fold.spec.inputs) as u64;
            ((fold.questions() - asked + next) as f32) < allowed
                && searches < best.1 + self.patience * (1 + uses.max(1).ilog2() as usize / 4)
        };
        identity.words =
            words.cover(fold, target, &rivals, toll, price, goes_on).iter().map(|word| steps(word)).collect();
        identity.rethink_at = (identity.checked + 1) * RETHINK_FACTOR;
    }

    /// Proves the slots that a state's words pass over, so that a test can go on after them.
    fn pave(&mut self, start: State, except: (State, Input), depth: usize) -> Result<(), Limit> {
        for word in self.identities[start].words.clone() {
            let mut state = start;
            for input in word.into_iter().map(Step::applied) {
                if (state, input) != except {
                    self.prove(state, input, depth)?;
                }
                state = self.draft.fold.spec.transition(state, input).target;
            }
        }
        Ok(())
    }
}
