//! Words that do two jobs at once.
//!
//! Once a slot is proved, what the tests show after it counts for its target too. So an input followed by the usual
//! word for where that input leads may identify a place, and also do what a later slot would have to pay for.

use super::cover::{Candidate, Word, cheapest_cover};
use super::draft::Draft;
use super::place::Place;
use super::rival::Rival;
use super::words::beaten;
use crate::machine::Input;

/// A bargain costs its first input and this share of the rest: no other place can have it after that.
const SHARE: f32 = 0.3;

#[derive(Clone)]
pub(super) struct Bargains {
    /// For each state, the words that last told a fresh place from all other states.
    pub usual: Vec<Vec<Word>>,
}

impl Bargains {
    /// The words that identify an open child of the `heir`.
    fn offers(&self, draft: &Draft, heir: &Place) -> Vec<Word> {
        let (fold, mut offers) = (&draft.fold, Vec::new());
        for input in 0..fold.spec.inputs {
            let place = heir.then(input);
            let (child, target) = (draft.node(&place), draft.state(&place));
            if child.is_some_and(|child| fold.graph.is_state(child)) {
                continue;
            }
            let is_open = |&state: &usize| state != target && !child.is_some_and(|child| fold.apart(child, state));
            let open: Vec<_> = (0..fold.spec.states()).filter(is_open).map(|it| Rival::state(fold, it)).collect();
            let helps = |word: &&Word| beaten(fold, target, &open, word, |_, _, _| {}).len() > 0;
            offers.extend(self.usual[target].iter().filter(helps).map(|word| [&[input], &word[..]].concat()));
        }
        offers
    }

    /// Words that beat the rivals that these do, for a place that will be merged with the `heir`.
    pub fn instead_of(
        &self,
        words: Vec<Word>,
        draft: &Draft,
        heir: &Place,
        rivals: &[Rival],
        price: impl Fn(&[Input]) -> f32,
    ) -> Vec<Word> {
        let state = draft.state(heir);
        let offers = self.offers(draft, heir).into_iter().map(|word| (1.0 + SHARE * price(&word), word));
        let priced = words.into_iter().map(|word| (price(&word), word)).chain(offers);
        let candidate = |(price, word): (f32, Word)| Candidate {
            beats: beaten(&draft.fold, state, rivals, &word, |_, _, _| {}),
            price,
            word,
        };
        let candidates: Vec<_> = priced.map(candidate).collect();
        cheapest_cover(&candidates, rivals.len()).into_iter().map(|index| candidates[index].word.clone()).collect()
    }
}
