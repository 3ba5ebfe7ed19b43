//! Proves one slot after another, always the one that is cheapest to reach from the end of a test.
//!
//! Once a slot is proved, tests may use it to travel, so most new checks go on the end of a test and need no reset.

use super::draft::Draft;
use super::place::Place;
use super::route::nearest;
use super::separate::Separator;
use crate::budget::Limit;
use crate::engine::fold::Fold;
use crate::machine::{Input, State, Step, Time, Timeout};

/// Works on every slot of the spec that can be reached, until each is proved or nothing more helps.
pub(super) fn prove_inputs(draft: &mut Draft, separator: &mut Separator, has_bargains: bool) -> Result<(), Limit> {
    each_input(draft, |draft, state, input| {
        draft.fold.review(state, input);
        if draft.fold.proved(state, input).is_none() {
            let (place, expected) = (Place::at(state).then(input), draft.fold.spec.transition(state, input).target);
            let rivals: Vec<State> =
                draft.fold.targets(state, input).iter().filter(|&target| target != expected).collect();
            separator.identify(draft, &place, &rivals, Some(&Place::at(expected)).filter(|_| has_bargains))?;
            draft.apply(&Place::at(state), &[Step::now(input)])?;
            draft.fold.review(state, input);
        }
        Ok(())
    })
}

/// Calls `work` once for each open input slot that a proved way leads to, nearest first. Slots that a test meets
/// already go before the others, since proving them lets the rest of that test count.
fn each_input(
    draft: &mut Draft,
    mut work: impl FnMut(&mut Draft, State, Input) -> Result<(), Limit>,
) -> Result<(), Limit> {
    let spec = draft.fold.spec;
    let mut open: Vec<Vec<Input>> = vec![(0..spec.inputs).collect(); spec.states()];
    let mut met_first = true;
    for done in 0.. {
        draft.fold.follow_up(draft.budget)?;
        draft.budget.report("proving transitions", done, spec.transitions.len());
        let (fold, mut next) = (&draft.fold, None);
        nearest(fold, |state, _| {
            open[state].retain(|&input| fold.proved(state, input).is_none());
            let met = open[state].iter().position(|&input| fold.graph.edge(state, input).is_some());
            next = met
                .or((!met_first && !open[state].is_empty()).then_some(0))
                .map(|index| (state, open[state].remove(index)));
            next.is_some()
        });
        match next {
            Some((state, input)) => work(draft, state, input)?,
            None if met_first => met_first = false,
            None => break,
        }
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
            let Some(earliest) = choices.earliest().filter(|_| clock_known && !stuck[state] && choices.len() > 1)
            else {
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
            separator.identify(draft, &Place { wait, ..Place::at(state) }, &rivals, None)?;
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
    let wait = waits
        .get(waits.partition_point(is_decisive).saturating_sub(1))
        .copied()
        .filter(is_decisive)
        .unwrap_or(earliest);
    let mut rivals: Vec<State> = choices.iter().filter_map(|choice| fold.outcome(state, choice, wait)).collect();
    rivals.sort_unstable();
    rivals.dedup();
    rivals.retain(|&rival| rival != fold.spec.wait(state, wait).0);
    (wait, rivals)
}
