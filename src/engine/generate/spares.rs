//! Tests for mutants that have more states than the basis: what the [twin rule](Spare) asks for, slot by slot.
//!
//! If spare states may time out, the rule does not hold. We then write the same tests, with waits among the words, as
//! a good start for the solver, and merely suppose that they prove each slot.

use super::draft::Draft;
use super::greedy::each_input;
use super::place::Place;
use super::separate::Separator;
use crate::budget::Limit;
use crate::engine::fold::{Pin, Spare};
use crate::machine::{State, Time};

/// Shows of each basis state that has a timeout that it changes in a wait, so that the others are known to have none.
pub(super) fn show_timeouts(draft: &mut Draft, separator: &mut Separator, pins: &[Pin]) -> Result<(), Limit> {
    let spec = draft.fold.spec;
    for (pin, timeout) in pins.iter().filter_map(|pin| Some((pin, spec.timeouts[pin.state]?))) {
        let place = Place { source: spec.initial, steps: pin.steps.clone(), wait: pin.wait };
        separator.separate(draft, &place.later(timeout.after), &place)?;
    }
    Ok(())
}

pub(super) fn prove_slots(draft: &mut Draft, separator: &mut Separator, is_supposed: bool) -> Result<(), Limit> {
    let (mut spare, spec) = (Spare::new(&draft.fold), draft.fold.spec);
    let basis = spare.basis.clone();
    let mut cover = |draft: &mut Draft, sides: &[Place], passes: &[bool], left| {
        passes.iter().try_for_each(|&identifying| {
            Pass { draft, separator, basis: &basis, is_supposed, identifying, earlier: Vec::new() }.cover(sides, left)
        })
    };
    each_input(draft, |draft, state, input| {
        if !is_supposed && spare.prove(&mut draft.fold, state, input) {
            return Ok(());
        }
        let target = spec.transition(state, input).target;
        let sides = [Place::at(state).then(input), Place::at(target)];
        cover(draft, &sides, &[true, false], spare.count)?;
        match draft.node(&sides[0]) {
            Some(node) if is_supposed => draft.fold.suppose(node, target),
            _ => drop(spare.prove(&mut draft.fold, state, input)),
        }
        Ok(())
    })?;
    // A spare state may also be entered by a timeout, the right one or an early one.
    for &state in &basis {
        if is_supposed {
            for wait in probes(draft, state) {
                cover(draft, &[Place::at(state).later(wait)], &[true], spare.count)?;
            }
        } else if let Some(timeout) = spec.timeouts[state] {
            let sides = [Place::at(state).later(timeout.after), Place::at(timeout.target)];
            cover(draft, &sides, &[true, false], spare.count)?;
            spare.prove_probes(&mut draft.fold, state);
            draft.fold.review_timer(state);
        }
    }
    Ok(())
}

/// The state's timeout, and the longest one before it that a twin of the state could have.
fn probes(draft: &Draft, state: State) -> Vec<Time> {
    let right = draft.fold.spec.timeouts[state].map(|timeout| timeout.after);
    let possible = draft.fold.domain.timeouts[state].finite().map(|(after, _)| after);
    possible.take_while(|&after| right.is_none_or(|right| after < right)).last().into_iter().chain(right).collect()
}

/// One pass over all words of a few inputs after a slot and after its target.
struct Pass<'d, 'f, 's> {
    draft: &'d mut Draft<'f>,
    separator: &'d mut Separator<'s>,
    basis: &'d [State],
    is_supposed: bool,
    /// The first pass tells each place from the basis, and the second from the places before it.
    identifying: bool,
    earlier: Vec<Place>,
}

impl Pass<'_, '_, '_> {
    fn cover(&mut self, sides: &[Place], left: usize) -> Result<(), Limit> {
        let is_known = |place: &Place| self.draft.node(place).is_some_and(|node| self.draft.fold.graph.is_state(node));
        let open: Vec<&Place> = sides.iter().filter(|place| !is_known(place)).collect();
        if open.is_empty() {
            return Ok(());
        }
        let (state, before) = (self.draft.state(&sides[0]), self.earlier.len());
        // What times out is no spare state, and needs no more words.
        let timeout = self.draft.fold.spec.timeouts[state].filter(|_| left > 0 && !self.is_supposed);
        for &place in &open {
            if self.identifying {
                self.identify(place)?;
                self.draft.apply(place, &[])?;
            } else if let Some(timeout) = timeout {
                self.separator.separate(self.draft, &place.later(timeout.after), place)?;
            } else {
                for other in self.earlier.iter().filter(|other| self.draft.state(other) != state).collect::<Vec<_>>() {
                    self.separator.separate(self.draft, place, other)?;
                }
            }
        }
        if left > 0 && timeout.is_none() {
            self.earlier.extend(open.into_iter().cloned());
            for input in 0..self.draft.fold.spec.inputs {
                self.cover(&sides.iter().map(|place| place.then(input)).collect::<Vec<_>>(), left - 1)?;
            }
            self.earlier.truncate(before);
            for wait in if self.identifying && self.is_supposed { probes(self.draft, state) } else { Vec::new() } {
                self.identify(&sides[0].later(wait))?;
            }
        }
        Ok(())
    }

    fn identify(&mut self, place: &Place) -> Result<(), Limit> {
        let state = self.draft.state(place);
        let rivals: Vec<State> = self.basis.iter().copied().filter(|&other| other != state).collect();
        self.separator.identify(self.draft, place, &rivals)
    }
}
