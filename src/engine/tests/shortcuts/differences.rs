//! [`difference`], which keeps no clocks, against the search that goes tick by tick.

use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::ticks;
use crate::engine::tests::for_seeds;
use crate::machine::{Machine, Time, Timeout, difference, reduce};

#[test]
fn machines_that_differ_only_in_their_timeouts() {
    for_seeds(10_000, &["equivalent with other timeouts", "told apart after two timeouts"], |rng, tally| {
        let shape = Shape { states: rng.usize(2..8), unit: Some(Time::ONE), ..Shape::small(rng) };
        let mut a = random::spec(rng, &shape);
        // Few kinds of row make timeouts that show nothing, so that the two clocks drift.
        let rows = rng.usize(1..=3) * a.inputs;
        (rows..a.transitions.len()).for_each(|slot| a.transitions[slot] = a.transitions[slot % rows]);
        let mut b = if rng.bool() { reduce(&a) } else { a.clone() };
        for _ in 0..rng.usize(1..=4) {
            let timeout = Timeout::silent(Time::whole(rng.u128(1..8)), rng.usize(..shape.states));
            let machine = if rng.bool() { &mut a } else { &mut b };
            machine.timeouts[rng.usize(..shape.states)] = Some(timeout).filter(|_| rng.u8(..8) > 0);
        }
        let test = difference(&a, &b);
        assert_eq!(test.is_some(), ticks::distinguish(&a, &b).is_some(), "{a:?} and {b:?}");
        tally.note("equivalent with other timeouts", test.is_none() && a.timeouts != b.timeouts);
        let Some(test) = test else { return };
        let (mut ours, mut theirs) = (ticks::outputs(&a, &test), ticks::outputs(&b, &test));
        assert!(ours.pop() != theirs.pop() && ours == theirs, "{test:?} for {a:?} and {b:?}");
        let first = |machine: &Machine| machine.timeouts[machine.initial].map(|timeout| timeout.after);
        let is_late = |machine| first(machine).is_some_and(|after| after < test[0].wait);
        tally.note("told apart after two timeouts", is_late(&a) && is_late(&b));
    });
}
