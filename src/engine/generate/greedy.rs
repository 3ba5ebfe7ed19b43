//! Proves one slot after another, always the one that is cheapest to reach from the end of a test.
//!
//! Once a slot is proved, tests may use it to travel, so most new checks go on the end of a test and need no reset.

use super::draft::{Draft, Place};
use super::route::nearest;
use super::separate::Separator;
use crate::budget::Limit;
use crate::engine::fold::{Fold, Spare};
use crate::machine::{Input, State, Step, Time, Timeout};

/// Works on every slot of the spec that can be reached, until each is proved or nothing more helps.
pub(super) fn prove_inputs(draft: &mut Draft, separator: &mut Separator) -> Result<(), Limit> {
    each_input(draft, |draft, state, input| {
        draft.fold.review(state, input);
        if draft.fold.proved(state, input).is_none() {
            let (place, expected) = (Place::at(state).then(input), draft.fold.spec.transition(state, input).target);
            let rivals: Vec<State> = draft.fold.targets(state, input).iter().filter(|&target| target != expected).collect();
            separator.identify(draft, &place, &rivals)?;
            draft.apply(&Place::at(state), &[Step::now(input)])?;
            draft.fold.review(state, input);
        }
        Ok(())
    })
}

/// Calls `work` once for each open input slot that a proved way leads to, nearest first.
pub(super) fn each_input(
    draft: &mut Draft,
    mut work: impl FnMut(&mut Draft, State, Input) -> Result<(), Limit>,
) -> Result<(), Limit> {
    let spec = draft.fold.spec;
    let mut open: Vec<Vec<Input>> = vec![(0..spec.inputs).rev().collect(); spec.states()];
    for done in 0.. {
        draft.fold.follow_up(draft.budget)?;
        draft.budget.report("proving transitions", done, spec.transitions.len());
        let fold = &draft.fold;
        let has_work = |state: State, _| {
            open[state].retain(|&input| fold.proved(state, input).is_none());
            !open[state].is_empty()
        };
        let Some(state) = nearest(fold, has_work).map(|route| route.target) else { break };
        let input = open[state].pop().expect("the state has work");
        work(draft, state, input)?;
    }
    Ok(())
}

/// Probes every timeout of the spec that can be reached, until each is proved or nothing more helps.
pub(super) fn prove_timers(draft: &mut Draft, separator: &mut Separator) -> Result<(), Limit> {
    let spec = draft.fold.spec;
    let mut stuck = vec![false; spec.states()];
    // Where many timeouts are possible, the short ones of all states go first: knowing them saves probes later.
    let mut horizon = Time::ZERO;
    loop {
        draft.fold.follow_up(draft.budget)?;
        let (fold, mut later) = (&draft.fold, None::<Time>);
        let has_work = |state: State, clock_known: bool| {
            let choices = &fold.timers.choices()[state];
            let Some(earliest) = choices.earliest().filter(|_| clock_known && !stuck[state] && choices.len() > 1) else {
                return false;
            };
            later = Some(later.map_or(earliest, |later| later.min(earliest)));
            earliest <= horizon || choices.len() < spec.states() as u64
        };
        let Some(state) = nearest(fold, has_work).map(|route| route.target) else {
            let Some(later) = later else { return Ok(()) };
            horizon = later;
            continue;
        };
        draft.budget.report("proving timeouts", 0, 0);
        if !draft.fold.review_timer(state) {
            let before = draft.fold.timers.choices()[state].len();
            let (wait, rivals) = next_probe(&draft.fold, state);
            separator.identify(draft, &Place { wait, ..Place::at(state) }, &rivals)?;
            draft.fold.review_timer(state);
            stuck[state] = draft.fold.timers.choices()[state].len() == before;
        }
    }
}

/// The wait that rules out most of a state's timeouts at once, and the states that its end must be told from.
fn next_probe(fold: &Fold, state: State) -> (Time, Vec<State>) {
    let (choices, right) = (&fold.timers.choices()[state], fold.spec.timeouts[state]);
    let in_time = |after: &Time| right.is_none_or(|right| *after <= right.after);
    let waits: Vec<Time> = choices.finite().map(|(after, _)| after).take_while(in_time).collect();
    // A probe is decisive if each wrong timeout that fires in it is known to end somewhere wrong.
    let is_decisive = |&wait: &Time| {
        let expected = fold.spec.wait(state, wait).0;
        let fired = choices.iter().take_while(|choice| choice.is_some_and(|Timeout { after, .. }| after <= wait));
        let mut wrong = fired.filter(|&choice| choice != right);
        wrong.all(|choice| fold.outcome(state, choice, wait).is_some_and(|end| end != expected))
    };
    let earliest = choices.earliest().unwrap_or_default();
    let wait = waits.get(waits.partition_point(is_decisive).saturating_sub(1)).copied().filter(is_decisive).unwrap_or(earliest);
    let mut rivals: Vec<State> = choices.iter().filter_map(|choice| fold.outcome(state, choice, wait)).collect();
    rivals.sort_unstable();
    rivals.dedup();
    rivals.retain(|&rival| rival != fold.spec.wait(state, wait).0);
    (wait, rivals)
}

/// Adds, slot by slot, what the rules for [spare states](crate::engine::fold::Spare) ask for: the twin rule, or else
/// the traversal rule, which needs fewer words but proves nothing before the end.
pub(super) fn prove_with_spares(draft: &mut Draft, separator: &mut Separator, twins: bool) -> Result<(), Limit> {
    let (mut spare, spec) = (Spare::new(&draft.fold), draft.fold.spec);
    each_input(draft, |draft, state, input| {
        let sides = [Place::at(state).then(input), Place::at(spec.transition(state, input).target)];
        let sides = &sides[..1 + usize::from(twins)];
        for identifying in [true, false] {
            Extension { draft, separator, basis: &spare.basis, identifying, earlier: Vec::new() }.cover(sides, spare.count)?;
        }
        spare.prove(&mut draft.fold, state, input);
        Ok(())
    })
}

/// One pass over all words of a few inputs after a slot.
struct Extension<'d, 'f, 's> {
    draft: &'d mut Draft<'f>,
    separator: &'d mut Separator<'s>,
    basis: &'d [State],
    /// The first pass tells each place from the basis, and the second from the places before it.
    identifying: bool,
    earlier: Vec<Place>,
}

impl Extension<'_, '_, '_> {
    fn cover(&mut self, sides: &[Place], left: usize) -> Result<(), Limit> {
        let is_known = |place: &Place| self.draft.node(place).is_some_and(|node| self.draft.fold.graph.is_state(node));
        let open: Vec<&Place> = sides.iter().filter(|place| !is_known(place)).collect();
        if open.is_empty() {
            return Ok(());
        }
        let (state, before) = (self.draft.state(&sides[0]), self.earlier.len());
        for &place in &open {
            if self.identifying {
                let rivals: Vec<State> = self.basis.iter().copied().filter(|&other| other != state).collect();
                self.separator.identify(self.draft, place, &rivals)?;
                self.draft.apply(place, &[])?;
            } else {
                for other in self.earlier.iter().filter(|other| self.draft.state(other) != state).collect::<Vec<_>>() {
                    self.separator.separate(self.draft, place, other)?;
                }
            }
        }
        self.earlier.extend(open.into_iter().cloned());
        for input in 0..if left > 0 { self.draft.fold.spec.inputs } else { 0 } {
            self.cover(&sides.iter().map(|place| place.then(input)).collect::<Vec<_>>(), left - 1)?;
        }
        self.earlier.truncate(before);
        Ok(())
    }
}
