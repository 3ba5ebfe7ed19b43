//! Whether one mutant P conforms: a breadth-first search for the sink of D_P.
//!
//! Between two moves of D_P neither machine changes state, and an input resets both clocks. So it is enough to try
//! each input at the instant a node is entered.

use rustc_hash::FxHashSet;

use super::distinguishing::{MAX_NODES, Move, Node};
use super::edge::Slot;
use crate::budget::{Budget, Limit};
use crate::machine::{Machine, Step, Test, Time};

/// A node, and how the search first came to it.
#[derive(Clone, Copy)]
struct Visit {
    node: Node,
    /// The time since the last input.
    wait: Time,
    /// The visit at which that input was applied, and the step that it made.
    last_input: Option<(usize, Step)>,
}

/// The timed input sequence of an accepted comb of D_P, or `None` if the mutant conforms.
pub(super) fn test(spec: &Machine, mutant: &Machine, budget: &Budget) -> Result<Option<Test>, Limit> {
    let mut visits = vec![Visit { node: Node::initial(spec), wait: Time::ZERO, last_input: None }];
    let mut seen = FxHashSet::from_iter([visits[0].node]);
    let mut index = 0;
    while let Some(&here) = visits.get(index) {
        budget.check()?;
        if visits.len() > MAX_NODES {
            return Err(Limit::Memory);
        }
        for slot in Slot::of_state(here.node.mutant.state, spec.inputs) {
            let applied = |input| Some((index, Step::new(here.wait, input)));
            let next = match here.node.follow(spec, slot.edge_in(mutant)) {
                Some(Move::Reveal { input }) => return Ok(Some(steps_up_to(applied(input), &visits))),
                Some(Move::Agree { input, to }) => Visit { node: to, wait: Time::ZERO, last_input: applied(input) },
                Some(Move::Expire { delay, to }) => Visit { node: to, wait: here.wait + delay, ..here },
                Some(Move::Rest) | None => continue,
            };
            if seen.insert(next.node) {
                visits.push(next);
            }
        }
        index += 1;
    }
    Ok(None)
}

fn steps_up_to(last: Option<(usize, Step)>, visits: &[Visit]) -> Test {
    let backwards = std::iter::successors(last, |&(index, _)| visits[index].last_input);
    let mut test: Test = backwards.map(|(_, step)| step).collect();
    test.reverse();
    test
}
