//! A suite that is being written, together with what it proves so far.

use super::place::Place;
use super::route::{Route, nearest};
use super::ways::Ways;
use crate::budget::{Budget, Limit};
use crate::engine::fold::{Fold, Node, Pin};
use crate::machine::{State, Step, Test, Time};

/// How far the tests already go along some steps.
pub(super) struct Followed {
    /// The node after all the steps, if the tests have them all.
    pub end: Option<Node>,
    /// The last state that is known on the way, and how many steps come before it.
    pub last_state: (usize, State),
    /// The last node on the way at which a test ends, and how many steps come before it.
    pub last_end: Option<(usize, Node)>,
}

#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub fold: Fold<'a>,
    /// The tests that we may lengthen. The fold has the kept ones too.
    pub tests: Vec<Test>,
    pub budget: &'a Budget,
    /// To a state that many tests are to go to.
    pub ways: Option<Ways>,
    /// Ways of last resort. A pin's prefix leads to its state even over slots that are not proved.
    pub pins: Vec<Pin>,
}

impl<'a> Draft<'a> {
    /// The inputs that a suite may have.
    const MAX_NODES: usize = 25_000_000;

    /// A draft that starts with these tests, besides those that the fold has.
    pub fn new(fold: Fold<'a>, tests: Vec<Test>, budget: &'a Budget) -> Self {
        let mut draft = Self { fold, tests: Vec::new(), budget, ways: None, pins: Vec::new() };
        tests.into_iter().for_each(|test| draft.push(test));
        draft
    }

    fn push(&mut self, test: Test) {
        let end = self.fold.add(&test);
        self.fold.graph.ends_mut(end).push(self.tests.len() as u32);
        self.tests.push(test);
    }

    /// The spec's state at a place.
    pub fn state(&self, place: &Place) -> State {
        let spec = self.fold.spec;
        spec.wait(place.steps.iter().fold(place.source, |state, &step| spec.step(state, step).target), place.wait).0
    }

    /// The node at a place, if a test passes it.
    pub fn node(&self, place: &Place) -> Option<Node> {
        self.fold.after_wait(self.follow(place.source, place.steps.iter().copied()).end?, place.wait)
    }

    pub fn follow(&self, source: State, steps: impl IntoIterator<Item = Step>) -> Followed {
        let graph = &self.fold.graph;
        let mut followed = Followed { end: Some(source), last_state: (0, source), last_end: None };
        for (index, step) in steps.into_iter().enumerate() {
            let Some(node) = followed.end else { break };
            if graph.is_state(node) {
                (followed.last_state, followed.last_end) = ((index, node), None);
            } else if !graph.ends(node).is_empty() {
                followed.last_end = Some((index, node));
            }
            followed.end =
                self.fold.after_wait(node, step.wait).and_then(|node| Some(graph.edge(node, step.applied())?.1));
        }
        followed
    }

    /// The cheapest way to the source of these steps that does not rely on anything unproved.
    fn route_to(&self, source: State, first: Step) -> Option<Route> {
        if let Some(ways) = self.ways.as_ref().filter(|ways| ways.target() == Some(source)) {
            return ways.route(&self.fold);
        }
        let fits = |state, clock_known| state == source && (clock_known || first.wait == Time::ZERO);
        nearest(&self.fold, fits).or_else(|| {
            let pin = self.pins.iter().find(|pin| fits(pin.state, pin.wait == Time::ZERO))?;
            Some(Route { is_new_test: true, way: Place::of(pin, self.fold.spec), target: source })
        })
    }

    /// Makes some test apply the word at the place, at the least cost. False if no proved way leads there.
    pub fn apply(&mut self, place: &Place, word: &[Step]) -> Result<bool, Limit> {
        self.budget.check()?;
        if self.fold.graph.len() > Self::MAX_NODES {
            return Err(Limit::Memory);
        }
        let steps = place.through(word);
        let followed = self.follow(place.source, steps.iter().copied());
        if followed.end.is_some() {
            return Ok(true);
        }
        if let Some((done, node)) = followed.last_end {
            let state = self.state(&Place { steps: steps[..done].to_vec(), ..Place::at(place.source) });
            self.lengthen(node, state, &steps[done..]);
            return Ok(true);
        }
        let (done, source) = followed.last_state;
        let Some(route) = self.route_to(source, steps[done]) else { return Ok(false) };
        let steps = route.way.through(&steps[done..]);
        if route.is_new_test {
            self.push(steps);
        } else {
            self.lengthen(route.way.source, route.way.source, &steps);
        }
        Ok(true)
    }

    /// Adds steps to a test that ends at the node, where the spec is in `state`.
    fn lengthen(&mut self, node: Node, state: State, steps: &[Step]) {
        let test = self.fold.graph.ends_mut(node).pop().expect("a test ends here");
        self.tests[test as usize].extend(steps);
        let end = self.fold.extend(node, state, steps);
        self.fold.graph.ends_mut(end).push(test);
    }
}
