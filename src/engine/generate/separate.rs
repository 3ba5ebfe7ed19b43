//! Adds tests until one place is apart from others.

use super::bargains::Bargains;
use super::cover::Word;
use super::distances::Distances;
use super::draft::Draft;
use super::place::Place;
use super::rival::Rival;
use super::words::Words;
use crate::budget::Limit;
use crate::machine::{Input, Machine, Start, State, Step, Test, Time, nearest_difference};

/// A word on the end of a test seldom has to come back, so only one part in so many of the way back counts.
const RETURN_DISCOUNT: f32 = 4.0;

#[derive(Clone)]
pub(super) struct Separator<'a> {
    /// The reduced spec.
    goal: &'a Machine,
    pub words: Words,
    pub distances: Distances,
    bargains: Bargains,
}

impl<'a> Separator<'a> {
    pub fn new(goal: &'a Machine, spec: &Machine, seed: u64) -> Self {
        let bargains = Bargains { usual: vec![Vec::new(); spec.states()] };
        Self { goal, words: Words::new(spec.states(), seed), distances: Distances::new(spec), bargains }
    }

    /// Makes the place apart from as many of the states as it can. Where it will be merged with an `heir`, whose
    /// children are to be identified too, words that serve both are preferred.
    pub fn identify(
        &mut self,
        draft: &mut Draft,
        place: &Place,
        states: &[State],
        heir: Option<&Place>,
    ) -> Result<(), Limit> {
        let known = draft.fold.spec.states();
        let left = |draft: &Draft| -> Vec<Rival> {
            let node = draft.node(place);
            let left = states.iter().filter(|&&state| !node.is_some_and(|node| draft.fold.apart(node, state)));
            left.map(|&node| Rival::state(&draft.fold, node)).collect()
        };
        let rivals = left(draft);
        if rivals.is_empty() {
            return Ok(());
        }
        let mut words = self.plan(draft, place, &rivals).0;
        if rivals.len() == states.len() {
            self.bargains.usual[draft.state(place)].clone_from(&words);
        }
        if let Some(heir) = heir {
            let (state, toll) = (draft.state(place), self.distances.to(place.source));
            let priced = |word: &[Input]| price(Some(draft), place, word, toll[end(draft, state, word)]);
            words = self.bargains.instead_of(words, draft, heir, &rivals, priced);
        }
        for word in words {
            draft.apply(place, &steps(&word))?;
        }
        for rival in left(draft).into_iter().filter(|rival| rival.node < known) {
            self.apply_to_both(draft, place, &Place::at(rival.node))?;
        }
        Ok(())
    }

    /// Makes two places apart, if it can, by adding to the cheaper side.
    pub fn separate(&mut self, draft: &mut Draft, a: &Place, b: &Place) -> Result<(), Limit> {
        if are_apart(draft, a, b) {
            return Ok(());
        }
        let mut plan = |ours, theirs: &Place| {
            let rival = Rival { node: draft.node(theirs)?, state: draft.state(theirs) };
            let (words, price) = self.plan(draft, ours, &[rival]);
            Some((price, ours, words.into_iter().next()?))
        };
        if let Some((_, place, word)) =
            [plan(a, b), plan(b, a)].into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0))
        {
            draft.apply(place, &steps(&word))?;
        }
        self.apply_to_both(draft, a, b)
    }

    /// Words to apply at the place, and their price.
    fn plan(&mut self, draft: &Draft, place: &Place, rivals: &[Rival]) -> (Vec<Word>, f32) {
        let (state, toll) = (draft.state(place), self.distances.to(place.source));
        let has_tests = draft.node(place).is_some();
        let priced = |word: &[Input], end| price(has_tests.then_some(draft), place, word, toll[end]);
        let searches = self.words.visit(state);
        let words = self.words.cover(&draft.fold, state, rivals, toll, priced, |done, _| done < searches);
        let total = words.iter().map(|word| priced(word, end(draft, state, word))).sum();
        (words, total)
    }

    /// The last resort: a shortest word that the spec answers differently at the two places, applied at both.
    fn apply_to_both(&mut self, draft: &mut Draft, a: &Place, b: &Place) -> Result<(), Limit> {
        if are_apart(draft, a, b) {
            return Ok(());
        }
        let may_wait = a.wait == Time::ZERO && b.wait == Time::ZERO;
        let Some(word) = self.shortest_word(draft.state(a), draft.state(b), may_wait) else { return Ok(()) };
        if draft.apply(b, &word)? {
            draft.apply(a, &word)?;
        }
        Ok(())
    }

    fn shortest_word(&self, a: State, b: State, may_wait: bool) -> Option<Test> {
        let goal = self.goal;
        if may_wait {
            return nearest_difference(goal, goal, &[Start { goal: a, other: b, cost: 0 }]).map(|found| found.1);
        }
        let both = |input| (goal.transition(a, input), goal.transition(b, input));
        if let Some(input) = (0..goal.inputs).find(|&input| both(input).0.output != both(input).1.output) {
            return Some(vec![Step::now(input)]);
        }
        let starts: Vec<_> =
            (0..goal.inputs).map(both).map(|(a, b)| Start { goal: a.target, other: b.target, cost: 0 }).collect();
        nearest_difference(goal, goal, &starts).map(|(input, rest)| [vec![Step::now(input)], rest].concat())
    }
}

/// A word costs its inputs and the `toll` for the way back. It costs less on the end of one of a draft's tests.
fn price(draft: Option<&Draft>, place: &Place, word: &[Input], toll: u32) -> f32 {
    let length = place.steps.len() + word.len();
    match draft.and_then(|draft| draft.follow(place.source, place.through(&steps(word))).last_end) {
        Some((done, _)) => (length - done) as f32 + toll as f32 / RETURN_DISCOUNT,
        None => length as f32 + toll as f32,
    }
}

fn end(draft: &Draft, state: State, word: &[Input]) -> State {
    word.iter().fold(state, |state, &input| draft.fold.spec.transition(state, input).target)
}

fn are_apart(draft: &Draft, a: &Place, b: &Place) -> bool {
    draft.node(a).zip(draft.node(b)).is_some_and(|(a, b)| draft.fold.apart(a, b))
}

pub(super) fn steps(word: &[Input]) -> Test {
    word.iter().copied().map(Step::now).collect()
}
