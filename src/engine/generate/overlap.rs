//! Checks a transition that stays in its state for the price of one input, by slipping it into a test that passes
//! that state anyway. The rest of that test is the word that tells the state from its rivals.
//!
//! The rest of the test then counts only once the loop is proved, and the proof may rely on just that. So the result
//! is a guess, which the caller must check.

use fastrand::Rng;

use super::cover::{Candidate, Word, cheapest_cover};
use super::draft::Draft;
use super::rival::Rival;
use super::words::beaten;
use crate::machine::{Input, State, Step, Time};

/// How many places to compare, and how much of the test after each.
const PLACES: usize = 24;
const LOOKAHEAD: usize = 16;
/// So many later steps weigh as much as one input, so that they only break ties between places.
const LATER_STEPS_PER_INPUT: f32 = 100.0;

/// Slips in each open loop for which that is enough, and says whether there was any.
pub(super) fn slip_in_loops(draft: &mut Draft, rng: &mut Rng) -> bool {
    let (spec, mut any) = (draft.fold.spec, false);
    for (state, input) in (0..spec.states()).flat_map(|state| (0..spec.inputs).map(move |input| (state, input))) {
        let expected = spec.transition(state, input);
        if expected.target == state && draft.fold.proved(state, input).is_none() && slip_in(draft, state, input, rng) {
            let node = draft.fold.graph.grow(state, input, expected.output);
            draft.fold.suppose(node, state);
            any = true;
        }
    }
    any
}

fn slip_in(draft: &mut Draft, state: State, input: Input, rng: &mut Rng) -> bool {
    let fold = &draft.fold;
    let mut places = Vec::new();
    for (number, test) in draft.tests.iter().enumerate() {
        let mut at = Some(fold.spec.initial);
        for (index, step) in test.iter().enumerate() {
            let Some(here) = at.filter(|_| step.wait == Time::ZERO) else { break };
            places.extend((here == state).then_some((number, index)));
            at = fold.proved(here, step.applied()).map(|transition| transition.target);
        }
    }
    let places = rng.choose_multiple(places, PLACES);
    let others = fold.targets(state, input);
    let rivals: Vec<Rival> =
        others.iter().filter(|&other| other != state).map(|other| Rival::state(fold, other)).collect();
    let candidate = |&(number, index): &(usize, usize)| {
        let rest = &draft.tests[number][index..];
        let word: Word =
            rest.iter().take_while(|step| step.wait == Time::ZERO).take(LOOKAHEAD).map(|step| step.applied()).collect();
        // The less that comes after, the less comes to depend on the loop.
        Candidate {
            beats: beaten(fold, state, &rivals, &word, |_, _, _| {}),
            price: 1.0 + rest.len() as f32 / LATER_STEPS_PER_INPUT,
            word,
        }
    };
    let candidates: Vec<Candidate> = places.iter().map(candidate).collect();
    let cover = cheapest_cover(&candidates, rivals.len());
    let is_enough =
        !cover.is_empty() && (0..rivals.len()).all(|rival| cover.iter().any(|&c| candidates[c].beats.contains(rival)));
    let mut chosen: Vec<_> = cover.into_iter().filter(|_| is_enough).map(|index| places[index]).collect();
    chosen.sort_unstable();
    chosen.into_iter().rev().for_each(|(number, index)| draft.tests[number].insert(index, Step::now(input)));
    is_enough
}
