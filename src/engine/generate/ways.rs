//! The shortest proved ways to one state, for when many tests are to go there. There must be no timeouts.

use super::place::Place;
use super::route::Route;
use crate::engine::fold::Fold;
use crate::machine::{Input, Machine, State, Step};

#[derive(Clone)]
pub(super) struct Ways {
    /// For each state, the transitions of the spec that lead there from another.
    incoming: Vec<Vec<(State, Input)>>,
    /// The states that are no further off than a reset, the nearest first. The first is the target.
    near: Vec<State>,
    /// For each of those, how far it is, and the input that leads nearer.
    next: Vec<Option<(u32, Input)>>,
}

impl Ways {
    pub fn new(spec: &Machine) -> Self {
        let mut incoming = vec![Vec::new(); spec.states()];
        for (state, input) in (0..spec.states()).flat_map(|state| (0..spec.inputs).map(move |input| (state, input))) {
            let target = spec.transition(state, input).target;
            incoming[target].extend((target != state).then_some((state, input)));
        }
        Self { incoming, near: Vec::new(), next: vec![None; spec.states()] }
    }

    pub fn target(&self) -> Option<State> {
        self.near.first().copied()
    }

    /// Finds the ways to a state, as far as they are proved now.
    pub fn aim(&mut self, fold: &Fold, target: State) {
        self.near.drain(..).for_each(|state| self.next[state] = None);
        (self.near, self.next[target]) = (vec![target], Some((0, 0)));
        for index in 0.. {
            let Some((state, (distance, _))) = self.near.get(index).and_then(|&it| Some((it, self.next[it]?))) else {
                break;
            };
            if self.next[fold.spec.initial].is_some_and(|(from_reset, _)| distance > from_reset) {
                break;
            }
            for &(source, input) in &self.incoming[state] {
                if self.next[source].is_none() && fold.proved(source, input).is_some() {
                    self.next[source] = Some((distance + 1, input));
                    self.near.push(source);
                }
            }
        }
    }

    /// From the nearest end of a test, or else from a reset.
    pub fn route(&self, fold: &Fold) -> Option<Route> {
        let end = self.near.iter().copied().find(|&state| !fold.graph.ends(state).is_empty());
        let mut way = Place::at(end.unwrap_or(fold.spec.initial));
        let mut state = way.source;
        way.steps.reserve(self.next[state]?.0 as usize);
        while let (1.., input) = self.next[state]? {
            way.steps.push(Step::now(input));
            state = fold.spec.transition(state, input).target;
        }
        Some(Route { is_new_test: end.is_none(), way, target: state })
    }
}
