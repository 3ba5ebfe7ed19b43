//! Gives times to a sequence of events. This is the one place that chooses them.
//!
//! Every deadline is the time of some input, or of the start, plus a constant. So the order of the events is a set of
//! bounds on the differences between the inputs' times, and the earliest times that keep them are longest paths.

use std::collections::BTreeMap;

use super::pair::{Happening, Pair, bits};
use super::{Machine, OFF, Run, Step, Test, Time};
use crate::budget::Limit;

/// So long after an input, counted from 1, or after the start.
type Instant = (usize, i128);

/// For each two inputs, the least that the second's time exceeds the first's, and whether it must exceed that too.
#[derive(Default)]
struct Gaps(BTreeMap<(usize, usize), (i128, bool)>);

impl Gaps {
    fn order(&mut self, earlier: Instant, later: Instant, is_strict: bool) {
        if earlier.0 != later.0 {
            let gap = (earlier.1 - later.1, is_strict);
            self.0.entry((earlier.0, later.0)).and_modify(|known| *known = gap.max(*known)).or_insert(gap);
        }
    }

    /// The earliest times at which what must come later does so by `margin`, if there are any (Bellman and Ford).
    fn earliest(&self, inputs: usize, margin: i128) -> Option<Vec<i128>> {
        let mut times = vec![0; inputs + 1];
        for _ in 0..=inputs + 1 {
            let mut is_settled = true;
            for (&(earlier, later), &(gap, is_strict)) in &self.0 {
                let least = times[earlier] + gap + if is_strict { margin } else { 0 };
                if times[later] < least {
                    (times[later], is_settled) = (least, false);
                }
            }
            if is_settled || times[0] > 0 {
                return (times[0] == 0).then_some(times);
            }
        }
        None
    }
}

/// Steps in which the events, which are possible from these runs, happen in this order. They end with the last one.
pub(super) fn schedule(machines: [&Machine; 2], runs: [&Run; 2], events: &[Happening]) -> Result<Test, Limit> {
    let [goal, mut other] = machines;
    let left = |&due: &Time| (0, if due == OFF { 0 } else { (due - runs[0].now).0 as i128 });
    let mut due: Vec<Instant> = runs.iter().flat_map(|run| &run.due).map(left).collect();
    let (mut pair, mut now, mut inputs, mut gaps) = (Pair::of(runs[0], runs[1]), (0, 0), Vec::new(), Gaps::default());
    for &event in events {
        let (fired, then) = match event {
            Happening::Expiry(fired) => (fired, due[fired.trailing_zeros() as usize]),
            Happening::Input(input) => {
                inputs.push(input);
                (0, (inputs.len(), 0))
            }
        };
        gaps.order(std::mem::replace(&mut now, then), then, false);
        bits(pair.running).for_each(|clock| gaps.order(now, due[clock], fired >> clock & 1 == 0));
        bits(fired).for_each(|clock| gaps.order(due[clock], now, false));
        let Some((next, starts)) = pair.untimed(goal, &mut other, event)? else { break };
        for (clock, start) in bits(next.running).zip(starts) {
            due[clock] = start.map_or(due[clock], |time| (now.0, now.1 + time.0 as i128));
        }
        pair = next;
    }

    let mut margins = goal.grain().gcd(other.grain()).round_parts();
    let times = margins.find_map(|margin| gaps.earliest(inputs.len(), margin.0 as i128)).ok_or(Limit::Wait)?;
    let step = |(pair, input): (&[i128], _)| Step::new(Time((pair[1] - pair[0]) as u128), input);
    let mut test: Test = times.windows(2).zip(inputs).map(step).collect();
    let rest = times[now.0] + now.1 - times[times.len() - 1];
    test.extend((rest > 0).then(|| Step::pause(Time(rest as u128))));
    Ok(test)
}
