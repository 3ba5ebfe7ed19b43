//! A short test that tells two machines apart, over dense time.
//!
//! This is Dijkstra's algorithm over [pairs](super::pair). A pair that an earlier one holds can show nothing new. There
//! are finitely many pairs, so when the search runs out the machines are equivalent.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pair::{Happening, Pair, PairSet};
use super::schedule::schedule;
use super::{Machine, Run, Test, difference};
use crate::budget::{Budget, Limit};

/// The most pairs that one search may keep, which take about a gigabyte with a handful of timers.
pub(crate) const MAX_PAIRS: usize = 1_000_000;

/// Where both machines are after some steps, and what it costs to go on from there.
pub(crate) struct Outset {
    pub goal: Run,
    pub other: Run,
    pub cost: usize,
}

/// A test whose last step alone the machines answer differently, or `None` if they are equivalent.
pub(crate) fn distinguish(goal: &Machine, other: &Machine, budget: &Budget) -> Result<Option<Test>, Limit> {
    if goal.has_one_clock() && other.has_one_clock() {
        return Ok(difference(goal, other));
    }
    let outset = Outset { goal: goal.start(), other: other.start(), cost: 0 };
    Ok(distinguish_from(goal, other, &[outset], budget)?.map(|found| found.1))
}

/// The outset and the steps from it that show a difference with the fewest inputs, and then the fewest expiries.
pub(crate) fn distinguish_from(
    goal: &Machine,
    mut other: &Machine,
    outsets: &[Outset],
    budget: &Budget,
) -> Result<Option<(usize, Test)>, Limit> {
    let start = |outset: &Outset| Visit { pair: Some(Pair::of(&outset.goal, &outset.other)), from: None };
    let mut visits: Vec<Visit> = outsets.iter().map(start).collect();
    let mut queue: BinaryHeap<_> = outsets.iter().zip(0..).map(|(outset, at)| Reverse((outset.cost, 0, at))).collect();
    let mut done = PairSet::default();
    while let Some(Reverse((cost, expiries, index))) = queue.pop() {
        let Some(pair) = visits[index].pair.take() else {
            let (outset, events) = trace(&visits, index);
            let Outset { goal: ours, other: theirs, .. } = &outsets[outset];
            return Ok(Some((outset, schedule([goal, other], [ours, theirs], &events)?)));
        };
        if done.holds(&pair) {
            continue;
        } else if visits.len() > MAX_PAIRS {
            return Err(Limit::Expiries);
        }
        budget.check()?;
        for event in pair.events(goal.inputs).iter() {
            let next = pair.after(goal, &mut other, event)?;
            if !next.as_ref().is_some_and(|next| pair.holds(next) || done.holds(next)) {
                let is_input = matches!(event.0, Happening::Input(_));
                queue.push(Reverse((cost + usize::from(is_input), expiries + usize::from(!is_input), visits.len())));
                visits.push(Visit { pair: next, from: Some((index, event.0)) });
            }
        }
        done.insert(pair);
    }
    Ok(None)
}

struct Visit {
    /// `None` if the outputs have differed, or once it was taken from the queue.
    pair: Option<Pair>,
    from: Option<(usize, Happening)>,
}

/// The first visit on the way to this one, and the events since.
fn trace(visits: &[Visit], mut index: usize) -> (usize, Vec<Happening>) {
    let mut events = Vec::new();
    while let Some((earlier, event)) = visits[index].from {
        events.push(event);
        index = earlier;
    }
    events.reverse();
    (index, events)
}
