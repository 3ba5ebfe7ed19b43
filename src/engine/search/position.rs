//! Where a mutant can be at one point of a test, as literals.

use std::rc::Rc;

use crate::engine::sat::{Lit, Solver};
use crate::machine::State;

/// The states that a mutant can be in, ascending, each with a literal that holds if it is.
pub(super) type Position = Rc<[(State, Lit)]>;

/// When all three literals hold, the mutant is in this state.
pub(super) type Branch = (State, [Lit; 3]);

/// The position that the branches lead to. The solver first tries the `likely` state.
pub(super) fn join(solver: &mut Solver, mut branches: Vec<Branch>, likely: State) -> Position {
    branches.sort_by_key(|&(state, _)| state);
    let groups: Vec<_> = branches.chunk_by(|a, b| a.0 == b.0).collect();
    if let [group] = groups[..] {
        return Rc::new([(group[0].0, Lit::TRUE)]);
    }
    let mut literal = |group: &[Branch]| {
        if let [(_, [Lit::TRUE, only, Lit::TRUE] | [only, Lit::TRUE, Lit::TRUE])] = group {
            return *only;
        }
        let here = solver.new_lit(group[0].0 == likely);
        group.iter().for_each(|&(_, [a, b, c])| solver.add_clause([!a, !b, !c, here]));
        here
    };
    groups.into_iter().map(|group| (group[0].0, literal(group))).collect()
}
