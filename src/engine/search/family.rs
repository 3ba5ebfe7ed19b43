//! Excludes conforming mutants by the family.
//!
//! A conforming mutant comes with a proof: a relation between its states and the goal's. A state is *entered* as goal
//! state `g` if the two are met together with both clocks at 0, and *answers* as `g` if they are met at all. Any
//! mutant conforms that keeps the relation closed:
//!
//! - a state that answers as `g` gives `g`'s outputs, and goes to states entered as `g`'s targets;
//! - a state entered as a `g` with no timeout has none, or any that leads to a state entered as `g`;
//! - a state entered as a `g` with a timeout runs through this mutant's chain of timeouts, whose states all answer as
//!   `g`, and at the instant of `g`'s timeout reaches any state entered as its target.
//!
//! By induction over a test's inputs and timeouts, such a mutant is always in a state that answers as the goal's.
//! One clause says that a survivor breaks one of these conditions. Unreached slots are not in it.

use std::collections::BTreeSet;

use super::slots::Slots;
use crate::engine::sat::Lit;
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Machine, State, Time, reduce, representatives};

/// Excludes the family of the spec itself, with every state in the relation, reached or not.
pub(super) fn exclude_like_spec(slots: &mut Slots, goal: &Machine) {
    let base = slots.domain.base_mutant();
    let (first, reduced) = (representatives(&base), reduce(&base));
    let reached = reduced.reachable();
    let alike: Vec<_> =
        first.into_iter().enumerate().filter(|&(_, first)| reached[first]).map(|(s, g)| (g, s)).collect();
    exclude(slots, goal, &base, &alike);
}

/// Excludes the family of a mutant. In each pair, which include the initial one, a goal state and one of the mutant
/// are equivalent.
pub(super) fn exclude(slots: &mut Slots, goal: &Machine, mutant: &Machine, pairs: &[(State, State)]) {
    Shortcut::Family.taken();
    let (entered, answers) = relation(goal, mutant, pairs);
    let entered_as = |goal_state: State| {
        let entered = &entered;
        move |state: State| entered.contains(&(goal_state, state))
    };
    let mut broken = Vec::new();
    for &(ours, theirs) in &answers {
        for input in 0..goal.inputs {
            let (slot, expected) = (mutant.slot(theirs, input), goal.transition(ours, input));
            let variables = slots.input(slot);
            broken.push(!variables.label.is(expected.output));
            broken.extend(variables.target.outside(entered_as(expected.target)));
        }
    }
    for &(ours, theirs) in &entered {
        let Some(timeout) = goal.timeouts[ours] else {
            let timer = slots.timer(theirs);
            let strays = timer.target.outside(entered_as(ours));
            if timer.label.is(None) != Lit::TRUE && !strays.is_empty() {
                let leaves = slots.solver.new_lit(false);
                slots.solver.add_clause([!leaves, !timer.label.is(None)]);
                slots.solver.add_clause(strays.into_iter().chain([!leaves]));
                broken.push(leaves);
            }
            continue;
        };
        let chain = chain(mutant, theirs, timeout.after);
        let (&last, earlier) = chain.split_last().expect("a chain starts with its state");
        for &state in earlier {
            broken.extend(slots.has_timeout(state, mutant.timeouts[state]).map(|lit| !lit));
        }
        let timer = slots.timer(last);
        broken.push(!timer.label.is(mutant.timeouts[last].map(|hop| hop.after)));
        broken.extend(timer.target.outside(entered_as(timeout.target)));
    }
    slots.solver.add_clause(broken);
}

type Relation = BTreeSet<(State, State)>;

/// The pairs that are entered together, and those that answer alike.
fn relation(goal: &Machine, mutant: &Machine, pairs: &[(State, State)]) -> (Relation, Relation) {
    let (mut entered, mut answers, mut todo) = (Relation::new(), Relation::new(), pairs.to_vec());
    while let Some((ours, theirs)) = todo.pop() {
        if !entered.insert((ours, theirs)) {
            continue;
        }
        let (chain, next) = match goal.timeouts[ours] {
            Some(t) => (chain(mutant, theirs, t.after), Some((t.target, mutant.wait(theirs, t.after).0))),
            None => (vec![theirs], mutant.timeouts[theirs].map(|hop| (ours, hop.target))),
        };
        todo.extend(next);
        for state in chain.into_iter().filter(|&state| answers.insert((ours, state))) {
            let targets = |input| (goal.transition(ours, input).target, mutant.transition(state, input).target);
            todo.extend((0..goal.inputs).map(targets));
        }
    }
    (entered, answers)
}

/// The states that a conforming mutant is in before `span` is over. The last one's timeout ends it exactly.
fn chain(mutant: &Machine, start: State, span: Time) -> Vec<State> {
    let (mut chain, mut state, mut left) = (vec![start], start, span);
    while let Some(hop) = mutant.timeouts[state].filter(|hop| hop.after < left) {
        (state, left) = (hop.target, left - hop.after);
        chain.push(state);
    }
    chain
}
