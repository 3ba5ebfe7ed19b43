//! Folding: what every mutant that passes a suite must be like, found without search.
//!
//! We keep, for each slot, the choices that are still possible, and a [`Graph`] of what the tests show. Every step
//! states a fact about all passing mutants, so the result does not depend on the order of the steps:
//!
//! - a slot that a test is known to meet gives the expected output;
//! - a state that is [apart](apart) from the prefix that a slot leads to is not that slot's target;
//! - a prefix with one possible state is that state, so what the tests show after it is true of the state. Merging
//!   the two makes more pairs apart, and lets later steps of the same tests count.
//!
//! [`probes`] does the same for timeouts. If one choice is left in every reachable slot, and it is the spec's, the
//! suite is complete. If not, the choices that are left are a smaller domain that holds every survivor.

mod apart;
mod graph;
mod hurry;
mod identifier;
mod idle;
mod narrowing;
mod places;
mod probes;
mod spare;
mod timers;

use std::cell::Cell;

use super::shortcut_log::Shortcut;
use crate::budget::{Budget, Limit};
use crate::machine::{Choices, IdSet, Input, Machine, MutationMachine, State, Step, Test, Time, Transition};
pub(crate) use apart::Next;
use graph::Touched;
pub(crate) use graph::{Graph, Node};
use identifier::Identifier;
use places::Places;
pub(crate) use spare::Spare;
use timers::Timers;

/// The slots or nodes to review between two looks at the clock.
const BETWEEN_CHECKS: usize = 64;
/// What it costs to copy an empty fold, and what one unit of effort pays for. A unit is about a microsecond.
const COPY_EFFORT: u64 = 10;
const ENTRIES_PER_EFFORT: u64 = 4;
const QUESTIONS_PER_EFFORT: u64 = 32;

/// After these steps and this wait, a mutant is in this state.
#[derive(Clone, Debug)]
pub(crate) struct Pin {
    pub steps: Test,
    pub wait: Time,
    pub state: State,
}

#[derive(Clone)]
pub(crate) struct Fold<'a> {
    pub domain: &'a MutationMachine,
    /// The spec, with its states named as the domain's are.
    pub spec: &'a Machine,
    pub graph: Graph,
    pub timers: Timers,
    pub places: Places,
    /// For each slot that a test meets, its possible targets. `None` until it is first reviewed.
    targets: Vec<Option<IdSet>>,
    /// For each state, while the fold [hurries](Self::hurry).
    identifiers: Vec<Identifier>,
    /// Whether every slot may give every output, and go to several states with it.
    allows_anything: bool,
    /// How many elementary questions the fold has answered.
    questions: Cell<u64>,
    /// Whether something was supposed that the spec itself may not satisfy.
    is_a_case: bool,
}

impl<'a> Fold<'a> {
    pub fn new(domain: &'a MutationMachine, spec: &'a Machine) -> Self {
        let mut graph = Graph::new(domain.states(), spec.inputs);
        for (slot, choices) in domain.choices.iter().enumerate().filter(|(_, choices)| choices.len() == 1) {
            for Transition { output, target } in choices.iter() {
                graph.link(slot / spec.inputs, slot % spec.inputs, output, target);
            }
        }
        let (timers, targets) = (Timers::new(&domain.timeouts), vec![None; domain.choices.len()]);
        let anything = (domain.states() * domain.outputs) as u64;
        Self {
            domain,
            spec,
            graph,
            timers,
            places: Places::default(),
            targets,
            identifiers: Vec::new(),
            allows_anything: domain.states() > 1 && domain.choices.iter().all(|choices| choices.len() == anything),
            questions: Cell::new(0),
            is_a_case: false,
        }
    }

    /// The tests, with no conclusion drawn yet.
    pub fn of(domain: &'a MutationMachine, spec: &'a Machine, tests: &[Test], budget: &Budget) -> Result<Self, Limit> {
        let (mut fold, mut before, mut way) = (Self::new(domain, spec), &[][..], vec![(spec.initial, spec.initial)]);
        for (done, test) in tests.iter().enumerate() {
            if done.is_multiple_of(BETWEEN_CHECKS) {
                budget.check()?;
            }
            // Neighbours in a suite mostly begin alike.
            way.truncate(1 + test.iter().zip(std::mem::replace(&mut before, test)).take_while(|(a, b)| a == b).count());
            for &step in &test[way.len() - 1..] {
                let (node, state) = way[way.len() - 1];
                way.push(fold.take(node, state, step));
            }
        }
        Ok(fold)
    }

    /// From now on, until it is [saturated](Self::saturate), a slot is either proved [by known words](hurry) or left as it
    /// is. The spec must have all states, and be among the mutants.
    pub fn hurry(&mut self) {
        self.identifiers.resize_with(self.domain.states(), Identifier::default);
    }

    /// Adds a test, and returns the node that it ends in.
    pub fn add(&mut self, test: &[Step]) -> Node {
        self.extend(self.spec.initial, self.spec.initial, test)
    }

    /// Adds steps after a node at which the spec is in `state`, and returns the node that they end in.
    pub fn extend(&mut self, node: Node, state: State, steps: &[Step]) -> Node {
        steps.iter().fold((node, state), |(node, state), &step| self.take(node, state, step)).0
    }

    /// The node and the spec's state after one more step.
    fn take(&mut self, node: Node, state: State, step: Step) -> (Node, State) {
        let (source, state) = match step.wait {
            Time::ZERO => (node, state),
            wait => (self.grow_wait(node, wait), self.spec.wait(state, wait).0),
        };
        let expected = self.spec.transition(state, step.applied());
        let child = self.graph.grow(source, step.applied(), expected.output);
        if self.graph.is_state(source) && !self.graph.is_state(child) {
            self.graph.touched.push(Touched::Input(source, step.applied()));
        }
        (child, expected.target)
    }

    /// Assumes that each prefix, which a test has, reaches the state that it is pinned to.
    pub fn pin(&mut self, pins: &[Pin]) {
        let nodes: Vec<Node> = pins.iter().map(|pin| self.find(pin).expect("a test has the prefix")).collect();
        for (pin, node) in pins.iter().zip(nodes) {
            self.graph.merge(node, pin.state);
        }
    }

    /// Narrows the fold to the mutants that are in this state at this node, of which there may be none.
    pub fn suppose(&mut self, node: Node, state: State) {
        self.allow_contradiction();
        self.graph.merge(node, state);
    }

    /// Says that from now on the fold may hold no mutant at all, not even the spec.
    pub fn allow_contradiction(&mut self) {
        self.is_a_case = true;
    }

    /// Draws every conclusion that there is.
    pub fn saturate(&mut self, budget: &Budget) -> Result<(), Limit> {
        if !self.identifiers.is_empty() {
            self.review_all(budget)?;
            self.identifiers.clear();
        }
        loop {
            self.review_all(budget)?;
            let look_deeper = if self.places.are_kept() { Self::narrow_places } else { Self::identify_deep };
            if self.is_complete() || !look_deeper(self, budget)? {
                return Ok(());
            }
        }
    }

    /// Reviews slots until that gives nothing more.
    pub fn review_all(&mut self, budget: &Budget) -> Result<(), Limit> {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.follow_up(budget)?;
            for state in 0..self.domain.states() {
                budget.check()?;
                if self.is_contradicted() {
                    return Ok(());
                }
                for input in 0..self.spec.inputs {
                    changed |= self.review(state, input);
                }
                changed |= self.review_timer(state);
            }
        }
        Ok(())
    }

    /// Reviews the slots whose own evidence has grown. It is quick, and may miss what that means for other slots.
    pub fn follow_up(&mut self, budget: &Budget) -> Result<(), Limit> {
        while !self.graph.touched.is_empty() && !self.is_contradicted() {
            let mut touched = std::mem::take(&mut self.graph.touched);
            touched.sort_unstable();
            touched.dedup();
            for slots in touched.chunks(BETWEEN_CHECKS) {
                budget.check()?;
                for &slot in slots {
                    match slot {
                        Touched::Input(state, input) => self.review(state, input),
                        Touched::Timer(state) => self.review_timer(state),
                    };
                }
            }
        }
        Ok(())
    }

    /// Rules out targets of one slot, and says whether that settled it.
    pub fn review(&mut self, state: State, input: Input) -> bool {
        let edge = self.graph.edge(state, input).filter(|&(_, child)| !self.graph.is_state(child));
        let Some((output, child)) = edge else { return false };
        let slot = self.spec.slot(state, input);
        if !self.identifiers.is_empty() {
            let right = self.spec.transitions[slot].target;
            let is_proved = self.rival(child, right).is_none();
            if is_proved {
                Shortcut::Identifier.taken();
                self.graph.close(state, input, child, right);
            }
            return is_proved;
        }
        let known = self.targets[slot].take();
        let before = known.or_else(|| self.domain.choices[slot].targets(output).cloned()).unwrap_or_default();
        let after: IdSet = before.iter().filter(|&target| !self.apart(child, target)).collect();
        let changed = after.len() <= 1;
        self.graph.contradicted |= after.is_empty();
        if let Some(target) = after.single() {
            Shortcut::FoldSlot.taken();
            self.graph.close(state, input, child, target);
        }
        self.targets[slot] = Some(after);
        changed
    }

    /// Merges any prefix, however deep, that is apart from all states but one.
    fn identify_deep(&mut self, budget: &Budget) -> Result<bool, Limit> {
        let mut changed = false;
        for node in self.domain.states()..self.graph.len() {
            if self.graph.find(node) != node {
                continue;
            }
            if node.is_multiple_of(BETWEEN_CHECKS) {
                budget.check()?;
            }
            let mut possible = (0..self.domain.states()).rev().filter(|&state| !self.apart(node, state));
            match (possible.next(), possible.next()) {
                (None, _) => self.graph.contradicted = true,
                (Some(state), None) => {
                    Shortcut::FoldDeep.taken();
                    self.graph.merge(node, state);
                    changed = true;
                }
                _ => {}
            }
            if self.is_contradicted() {
                return Ok(false);
            }
        }
        Ok(changed)
    }

    /// A measure of the work of copying the fold and of all done with it since the last call, in the units of the
    /// solver's effort.
    pub fn take_effort(&self) -> u64 {
        let entries = (self.graph.len() + self.targets.len()) as u64;
        COPY_EFFORT + entries / ENTRIES_PER_EFFORT + self.questions.take() / QUESTIONS_PER_EFFORT
    }

    /// The questions since the effort was last taken.
    pub fn questions(&self) -> u64 {
        self.questions.get()
    }

    pub fn count_questions(&self, count: usize) {
        self.questions.set(self.questions.get() + count as u64);
    }

    /// The node for a pin's prefix, if a test has it.
    pub fn find(&self, pin: &Pin) -> Option<Node> {
        let follow = |node, step: &Step| Some(self.graph.edge(self.after_wait(node, step.wait)?, step.applied())?.1);
        self.after_wait(pin.steps.iter().try_fold(self.spec.initial, follow)?, pin.wait)
    }

    /// Whether no mutant passes with the pins that were assumed.
    pub fn is_contradicted(&self) -> bool {
        self.graph.contradicted
    }

    /// The slot's transition, if only one is left.
    pub fn proved(&self, state: State, input: Input) -> Option<Transition> {
        let (output, target) = self.graph.edge(state, input)?;
        self.graph.is_state(target).then_some(Transition { output, target })
    }

    /// The targets that are left for a slot. If no test meets it, it is the spec's, and is taken to answer rightly.
    pub fn targets(&self, state: State, input: Input) -> IdSet {
        let slot = self.spec.slot(state, input);
        let output = self.graph.edge(state, input).map_or_else(|| self.spec.transitions[slot].output, |edge| edge.0);
        match self.proved(state, input) {
            Some(transition) => IdSet::one(transition.target),
            None => {
                self.targets[slot].as_ref().or(self.domain.choices[slot].targets(output)).cloned().unwrap_or_default()
            }
        }
    }

    /// Whether every mutant that passes conforms, because its reachable part is the spec, or because a case has none.
    ///
    /// # Panics
    /// On a contradiction outside a case. The spec passes its own tests, so that can only be a mistake of ours.
    pub fn is_complete(&self) -> bool {
        assert!(self.is_a_case || !self.is_contradicted(), "folding has ruled out the spec itself");
        self.is_contradicted()
            || self.spec.reachable_states().all(|state| {
                (0..self.spec.inputs).all(|input| self.proved(state, input) == Some(self.spec.transition(state, input)))
                    && self.timers.proved(state) == Some(self.spec.timeouts[state])
            })
    }

    /// How many targets and timeouts are left in the spec's slots, counting one more for an output that no test shows.
    pub fn open_choices(&self) -> u64 {
        let left =
            |state, input| self.targets(state, input).len() as u64 + u64::from(self.graph.edge(state, input).is_none());
        let in_state = |state| {
            (0..self.spec.inputs).map(|input| left(state, input)).sum::<u64>() + self.timers.choices()[state].len()
        };
        (0..self.spec.states()).map(in_state).sum()
    }

    /// The choices that are left. No slot is empty unless the fold is contradicted.
    pub fn narrowed(&self) -> MutationMachine {
        let mut narrowed = self.domain.clone();
        narrowed.timeouts = self.timers.choices().to_vec();
        for state in 0..self.domain.states() {
            for (input, output, child) in self.graph.edges(state) {
                let slot = self.spec.slot(state, input);
                let left = self.targets[slot].as_ref().or(self.domain.choices[slot].targets(output)).cloned();
                let targets = if self.graph.is_state(child) { IdSet::one(child) } else { left.unwrap_or_default() };
                narrowed.choices[slot] = Choices::default();
                narrowed.choices[slot].add(&IdSet::one(output), &targets);
            }
        }
        narrowed
    }
}
