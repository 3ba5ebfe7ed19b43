//! D, the distinguishing automaton with timeouts: the spec and a mutation machine, run side by side.
//!
//! D is never built. Each of its moves is defined by one edge of the mutation machine, so [`Node::follow`] is all of
//! it, and a search follows the edges that it cares for: those of a whole domain, of one mutant, or of one comb.

use std::cmp::Ordering;

use super::edge::{Edge, Slot};
use crate::machine::{Input, Machine, MutationMachine, State, Time, Timeout, Transition};

/// The most states of D that one search goes through. Timeouts of an hour and of a nanosecond make trillions.
pub(super) const MAX_NODES: usize = 1 << 21;

/// A time, or ∞.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Clock {
    At(Time),
    /// As a clock's value: the state never times out, so the value no longer matters. This keeps D finite.
    Infinite,
}

/// One machine's half of a state of D.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Side {
    pub state: State,
    pub clock: Clock,
}

/// (s, m, x_s, x_m): a state of D other than the sink ∇.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub spec: Side,
    pub mutant: Side,
}

/// A transition of D.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// R1: both give the same output.
    Agree { input: Input, to: Node },
    /// R2: the outputs differ, and D enters ∇.
    Reveal { input: Input },
    /// R3 to R7: after this delay, a timeout expires on one side or on both.
    Expire { delay: Time, to: Node },
    /// R3 with the delay ∞: both wait for ever.
    Rest,
}

impl Side {
    fn entering(state: State) -> Self {
        Self { state, clock: Clock::At(Time::ZERO) }
    }

    /// δ − x, if it is above zero. ∞ − x is ∞ even when x is.
    fn until(self, timeout: Option<Timeout>) -> Option<Clock> {
        match (timeout, self.clock) {
            (None, _) => Some(Clock::Infinite),
            (Some(Timeout { after, .. }), Clock::At(clock)) if clock < after => Some(Clock::At(after - clock)),
            (Some(_), _) => None,
        }
    }

    /// This side after a delay that is too short for its timeout.
    fn still_waiting(self, timeout: Option<Timeout>, delay: Time) -> Self {
        match (timeout, self.clock) {
            (Some(_), Clock::At(clock)) => Self { clock: Clock::At(clock + delay), ..self },
            _ => Self { clock: Clock::Infinite, ..self },
        }
    }
}

impl Node {
    /// c₀.
    pub fn initial(spec: &Machine) -> Self {
        Self::entering(spec.initial, spec.initial)
    }

    fn entering(spec: State, mutant: State) -> Self {
        Self { spec: Side::entering(spec), mutant: Side::entering(mutant) }
    }

    /// The move that an edge of this node's mutant state defines. A timeout that the clock has passed defines none.
    pub fn follow(self, spec: &Machine, edge: Edge) -> Option<Move> {
        match edge {
            Edge::Input { input, choice, .. } => {
                Some(self.apply(input, spec.transition(self.spec.state, input), choice))
            }
            Edge::Timeout { choice, .. } => self.wait(spec.timeouts[self.spec.state], choice),
        }
    }

    /// Every move from this node, each with the edge that defines it.
    pub fn moves(self, domain: &MutationMachine) -> impl Iterator<Item = (Edge, Move)> {
        let edges = Slot::of_state(self.mutant.state, domain.spec.inputs).flat_map(|slot| slot.edges(domain));
        edges.filter_map(move |edge| Some((edge, self.follow(&domain.spec, edge)?)))
    }

    fn apply(self, input: Input, in_spec: Transition, in_mutant: Transition) -> Move {
        if in_spec.output == in_mutant.output {
            Move::Agree { input, to: Self::entering(in_spec.target, in_mutant.target) }
        } else {
            Move::Reveal { input }
        }
    }

    fn wait(self, in_spec: Option<Timeout>, in_mutant: Option<Timeout>) -> Option<Move> {
        let (spec_left, mutant_left) = (self.spec.until(in_spec)?, self.mutant.until(in_mutant)?);
        let Clock::At(delay) = spec_left.min(mutant_left) else { return Some(Move::Rest) };
        let to = match mutant_left.cmp(&spec_left) {
            // R3: both expire.
            Ordering::Equal => Self::entering(in_spec?.target, in_mutant?.target),
            // R4: the mutant's expires first. R5: and the spec's is ∞.
            Ordering::Less => {
                Self { spec: self.spec.still_waiting(in_spec, delay), mutant: Side::entering(in_mutant?.target) }
            }
            // R6: the spec's expires first. R7: and the mutant's is ∞.
            Ordering::Greater => {
                Self { spec: Side::entering(in_spec?.target), mutant: self.mutant.still_waiting(in_mutant, delay) }
            }
        };
        Some(Move::Expire { delay, to })
    }
}
