//! Tests for mutants that have more states than the basis: what the [twin rule](Spare) asks for, slot by slot.
//!
//! If spare states may time out, the rule does not hold. We then write the same tests, with waits among the words, as
//! a good start for the solver, and merely suppose that they prove each slot.

use super::draft::Draft;
use super::place::Place;
use super::separate::Separator;
use crate::budget::Limit;
use crate::engine::fold::{Pin, Spare};
use crate::engine::naming::basis;
use crate::machine::{Input, Machine, State, Time, Timeout};

/// Shows of each basis state that has a timeout that it changes in a wait, so that the others are known to have none.
pub(super) fn show_timeouts(draft: &mut Draft, separator: &mut Separator, pins: &[Pin]) -> Result<(), Limit> {
    let spec = draft.fold.spec;
    for (pin, timeout) in pins.iter().filter_map(|pin| Some((pin, spec.timeouts[pin.state]?))) {
        let place = Place::of(pin, spec);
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
    for (done, (state, input)) in in_order(spec).into_iter().enumerate() {
        draft.budget.report("proving transitions", done, spec.transitions.len());
        draft.fold.follow_up(draft.budget)?;
        if draft.fold.proved(state, input).is_some() || (!is_supposed && spare.prove(&mut draft.fold, state, input)) {
            continue;
        }
        let target = spec.transition(state, input).target;
        let sides = [Place::at(state).then(input), Place::at(target)];
        cover(draft, &sides, &[true, false], spare.count)?;
        match draft.node(&sides[0]) {
            Some(node) if is_supposed => draft.fold.suppose(node, target),
            _ => drop(spare.prove(&mut draft.fold, state, input)),
        }
    }
    draft.fold.follow_up(draft.budget)?;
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

/// The slots, input by input. So each state soon has its turn again, and takes up the tests that have ended there, and
/// an input is soon known in all states, as words need it to be. The inputs that change the fewest states go first, since
/// they lose no rival at the start of a bargain. Of one input's slots, those that open a new way do.
fn in_order(spec: &Machine) -> Vec<(State, Input)> {
    let states: Vec<_> = basis::shortest(spec).into_iter().map(|pin| pin.state).collect();
    let target = |state, input| spec.transition(state, input).target;
    let mut inputs: Vec<_> = (0..spec.inputs).collect();
    inputs.sort_by_key(|&input| states.iter().filter(|&&state| target(state, input) != state).count());
    let mut slots = Vec::new();
    for (done, &input) in inputs.iter().enumerate() {
        let is_old = |&(state, _): &(State, Input)| {
            let mut known = inputs[..done].iter().map(|&earlier| target(state, earlier)).chain([state]);
            known.any(|known| known == target(state, input))
        };
        slots.extend(states.iter().map(|&state| (state, input)));
        slots[done * states.len()..].sort_by_key(is_old);
    }
    slots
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
        let open: Vec<&Place> = sides.iter().filter(|place| !is_known(self.draft, place)).collect();
        if open.is_empty() {
            return Ok(());
        }
        let (state, before) = (self.draft.state(&sides[0]), self.earlier.len());
        // What times out is no spare state, and needs no more words.
        let timeout = self.draft.fold.spec.timeouts[state].filter(|_| left > 0 && !self.is_supposed);
        if !self.identifying {
            open.iter().try_for_each(|place| self.separate(place, timeout))?;
        }
        if left > 0 && timeout.is_none() {
            self.earlier.extend(open.iter().copied().cloned());
            for input in 0..self.draft.fold.spec.inputs {
                self.cover(&sides.iter().map(|place| place.then(input)).collect::<Vec<_>>(), left - 1)?;
            }
            self.earlier.truncate(before);
            for wait in if self.identifying && self.is_supposed { probes(self.draft, state) } else { Vec::new() } {
                self.identify(&sides[0].later(wait), None)?;
            }
        }
        // The children have come first, since their words often identify the place too.
        if self.identifying {
            let heir = sides.get(1).filter(|heir| left == 0 && !is_known(self.draft, heir));
            for place in open.into_iter().rev() {
                self.identify(place, heir)?;
                self.draft.apply(place, &[])?;
            }
        }
        Ok(())
    }

    /// Tells a place from itself after its timeout, or else from the places before it.
    fn separate(&mut self, place: &Place, timeout: Option<Timeout>) -> Result<(), Limit> {
        if let Some(timeout) = timeout {
            return self.separator.separate(self.draft, &place.later(timeout.after), place);
        }
        let state = self.draft.state(place);
        let others: Vec<_> = self.earlier.iter().filter(|other| self.draft.state(other) != state).collect();
        others.into_iter().try_for_each(|other| self.separator.separate(self.draft, place, other))
    }

    fn identify(&mut self, place: &Place, heir: Option<&Place>) -> Result<(), Limit> {
        let state = self.draft.state(place);
        let rivals: Vec<State> = self.basis.iter().copied().filter(|&other| other != state).collect();
        self.separator.identify(self.draft, place, &rivals, heir)
    }
}

fn is_known(draft: &Draft, place: &Place) -> bool {
    draft.node(place).is_some_and(|node| draft.fold.graph.is_state(node))
}
