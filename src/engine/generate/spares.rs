//! Tests for mutants that have more states than the basis: what the [twin rule](Spare) asks for, slot by slot.
//!
//! With timeouts the rule does not hold. We then write the same tests, with waits among the words, as a good start
//! for the solver, and merely suppose that they prove each slot.

use super::draft::Draft;
use super::greedy::each_input;
use super::place::Place;
use super::separate::Separator;
use crate::budget::Limit;
use crate::engine::fold::Spare;
use crate::machine::{State, Time};

pub(super) fn prove_inputs(draft: &mut Draft, separator: &mut Separator, is_timed: bool) -> Result<(), Limit> {
    let (mut spare, spec) = (Spare::new(&draft.fold), draft.fold.spec);
    each_input(draft, |draft, state, input| {
        if !is_timed && spare.prove(&mut draft.fold, state, input) {
            return Ok(());
        }
        let target = spec.transition(state, input).target;
        let sides = [Place::at(state).then(input), Place::at(target)];
        for identifying in [true, false] {
            let mut pass = Pass { draft, separator, basis: &spare.basis, identifying, earlier: Vec::new() };
            pass.cover(&sides, spare.count)?;
        }
        match draft.node(&sides[0]) {
            Some(node) if is_timed => draft.fold.suppose(node, target),
            _ => drop(spare.prove(&mut draft.fold, state, input)),
        }
        Ok(())
    })?;
    // A spare state may also be entered by a timeout, the right one or an early one.
    let mut pass = Pass { draft, separator, basis: &spare.basis, identifying: true, earlier: Vec::new() };
    for &state in &spare.basis {
        for wait in pass.probes(state) {
            pass.cover(&[Place { wait, ..Place::at(state) }], spare.count)?;
        }
    }
    Ok(())
}

/// One pass over all words of a few inputs after a slot and after its target.
struct Pass<'d, 'f, 's> {
    draft: &'d mut Draft<'f>,
    separator: &'d mut Separator<'s>,
    basis: &'d [State],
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
        for &place in &open {
            if self.identifying {
                self.identify(place)?;
                self.draft.apply(place, &[])?;
            } else {
                for other in self.earlier.iter().filter(|other| self.draft.state(other) != state).collect::<Vec<_>>() {
                    self.separator.separate(self.draft, place, other)?;
                }
            }
        }
        if left > 0 {
            self.earlier.extend(open.into_iter().cloned());
            for input in 0..self.draft.fold.spec.inputs {
                self.cover(&sides.iter().map(|place| place.then(input)).collect::<Vec<_>>(), left - 1)?;
            }
            self.earlier.truncate(before);
            for wait in if self.identifying { self.probes(state) } else { Vec::new() } {
                self.identify(&Place { wait: sides[0].wait + wait, ..sides[0].clone() })?;
            }
        }
        Ok(())
    }

    fn identify(&mut self, place: &Place) -> Result<(), Limit> {
        let state = self.draft.state(place);
        let rivals: Vec<State> = self.basis.iter().copied().filter(|&other| other != state).collect();
        self.separator.identify(self.draft, place, &rivals)
    }

    /// The state's timeout, and the longest one before it that a twin of the state could have.
    fn probes(&self, state: State) -> Vec<Time> {
        let right = self.draft.fold.spec.timeouts[state].map(|timeout| timeout.after);
        let possible = self.draft.fold.domain.timeouts[state].finite().map(|(after, _)| after);
        possible.take_while(|&after| right.is_none_or(|right| after < right)).last().into_iter().chain(right).collect()
    }
}
