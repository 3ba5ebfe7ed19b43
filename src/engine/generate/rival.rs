//! A node that some place must be shown apart from, as a word is applied at that place.

use crate::engine::fold::{Fold, Next, Node};
use crate::machine::{Input, Output, State};

/// A node to be apart from, and the spec's state there. Extra states have none, and say `State::MAX`.
#[derive(Clone, Copy)]
pub(super) struct Rival {
    pub node: Node,
    pub state: State,
}

impl Rival {
    /// One of the domain's states.
    pub fn state(fold: &Fold, state: State) -> Self {
        Self { node: state, state: if state < fold.spec.states() { state } else { State::MAX } }
    }
}

/// What becomes of a rival when our side takes an input.
pub(super) enum Fate {
    Beaten,
    /// It has joined our side, or nothing more is known of it.
    Lost,
    Running(Rival),
}

/// When our side gives this output, and goes to this target.
pub(super) fn advance(fold: &Fold, rival: Rival, input: Input, output: Output, target: State) -> Fate {
    fate(fold, rival, input, fold.next(rival.node, input, output), target)
}

#[inline]
pub(super) fn fate(fold: &Fold, rival: Rival, input: Input, next: Next, target: State) -> Fate {
    match next {
        Next::Differs => Fate::Beaten,
        Next::Unknown => Fate::Lost,
        Next::Node(node) => {
            let state = match node {
                node if node < fold.spec.states() => node,
                _ if rival.state == State::MAX || fold.graph.is_state(node) => State::MAX,
                _ => fold.spec.transition(rival.state, input).target,
            };
            if state == target { Fate::Lost } else { Fate::Running(Rival { node, state }) }
        }
    }
}
