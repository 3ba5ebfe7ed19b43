//! The tests' prefix tree as clauses: where a mutant is after each prefix, and what it must answer there.
//!
//! A *position* has a literal for each state that a passing mutant can be in. The clauses go forward only: in this
//! state and with this choice, the next position holds that state. So the literal of the state that the mutant is
//! really in is always forced, and a wrong output there breaks the step's `passed` literal; and setting just those
//! literals satisfies the clauses for any mutant that passes. A position with one state needs no variable, and all
//! prefixes that reach it share what follows. States that a fold has shown to be apart from the prefix are left out.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::position::{Branch, Position, join};
use super::slots::Slots;
use super::waits::Waits;
use crate::budget::Limit;
use crate::engine::fold::{Fold, Node};
use crate::engine::sat::{Lit, Solver};
use crate::machine::{Input, Machine, Output, State, Step, Time};

pub(super) struct PrefixTree<'a> {
    /// Position `s`, for each state `s`, is that state for certain.
    positions: Vec<Position>,
    pub waits: Waits,
    after_wait: FxHashMap<(usize, Time), usize>,
    after_input: FxHashMap<(usize, Input, Output), (usize, Lit)>,
    /// What is known of every mutant that matters.
    fold: Option<&'a Fold<'a>>,
}

/// Where a prefix is expected to lead.
#[derive(Clone, Copy)]
struct Hint {
    /// The state to try first.
    likely: State,
    /// The prefix's node in the fold.
    node: Option<Node>,
}

impl<'a> PrefixTree<'a> {
    pub fn new(states: usize, fold: Option<&'a Fold<'a>>, max_wait_recursion: usize) -> Self {
        let positions = (0..states).map(|state| Rc::from([(state, Lit::TRUE)])).collect();
        Self {
            positions,
            waits: Waits::new(max_wait_recursion),
            after_wait: Default::default(),
            after_input: Default::default(),
            fold,
        }
    }

    /// Literals that can all hold exactly when the mutant passes the test.
    pub fn encode(&mut self, slots: &mut Slots, goal: &Machine, test: &[Step]) -> Result<Vec<Lit>, Limit> {
        let (mut at, mut all_passed) = (slots.likely.initial, Vec::new());
        let mut hint = Hint { likely: at, node: Some(at) };
        for (step, expected) in test.iter().zip(goal.run(test)) {
            hint.likely = slots.likely.wait(hint.likely, step.wait).0;
            hint.node = self.fold.zip(hint.node).and_then(|(fold, node)| fold.after_wait(node, step.wait));
            at = self.wait(slots, at, step.wait, hint)?;
            hint.likely = slots.likely.transition(hint.likely, step.applied()).target;
            hint.node =
                self.fold.zip(hint.node).and_then(|(fold, node)| Some(fold.graph.edge(node, step.applied())?.1));
            let (next, passed) = self.input(slots, at, step.applied(), expected.output, hint)?;
            at = next;
            all_passed.extend((passed != Lit::TRUE).then_some(passed));
        }
        Ok(all_passed)
    }

    fn wait(&mut self, slots: &mut Slots, from: usize, wait: Time, hint: Hint) -> Result<usize, Limit> {
        if wait == Time::ZERO {
            return Ok(from);
        }
        if let Some(&known) = self.after_wait.get(&(from, wait)) {
            return Ok(known);
        }
        let mut branches = Vec::new();
        for &(state, here) in self.positions[from].iter() {
            let ends = self.waits.after(slots, state, wait)?;
            branches.extend(ends.iter().map(|&(end, there)| (end, [here, there, Lit::TRUE])));
        }
        let next = self.add(&mut slots.solver, branches, hint);
        self.after_wait.insert((from, wait), next);
        Ok(next)
    }

    fn input(
        &mut self,
        slots: &mut Slots,
        from: usize,
        input: Input,
        output: Output,
        hint: Hint,
    ) -> Result<(usize, Lit), Limit> {
        if let Some(&known) = self.after_input.get(&(from, input, output)) {
            return Ok(known);
        }
        slots.solver.check()?;
        let (mut branches, mut wrong) = (Vec::new(), Vec::new());
        for &(state, here) in self.positions[from].iter() {
            let slot = slots.likely.slot(state, input);
            let Some(targets) = slots.domain.choices[slot].targets(output).cloned() else {
                wrong.push([here, Lit::TRUE]);
                continue;
            };
            let variables = slots.input(slot);
            wrong.extend(Some([here, !variables.label.is(output)]).filter(|both| both[1] != Lit::FALSE));
            match targets.single() {
                Some(target) => branches.push((target, [here, Lit::TRUE, Lit::TRUE])),
                None => branches.extend(targets.iter().map(|t| (t, [here, variables.target.is(t), Lit::TRUE]))),
            }
        }
        let passed = match wrong[..] {
            [] => Lit::TRUE,
            [[Lit::TRUE, only] | [only, Lit::TRUE]] => !only,
            _ => slots.solver.new_lit(true),
        };
        wrong.into_iter().for_each(|[a, b]| slots.solver.add_clause([!passed, !a, !b]));
        let next = self.add(&mut slots.solver, branches, hint);
        self.after_input.insert((from, input, output), (next, passed));
        Ok((next, passed))
    }

    /// The position that the branches lead to. Those that lead where the fold says a mutant cannot be are forbidden.
    fn add(&mut self, solver: &mut Solver, mut branches: Vec<Branch>, hint: Hint) -> usize {
        if let Some((fold, node)) = self.fold.zip(hint.node) {
            let mut ruled_out = vec![None; fold.domain.states()];
            branches.retain(|&(state, guards)| {
                let is_out = *ruled_out[state].get_or_insert_with(|| fold.apart(node, state));
                is_out.then(|| solver.add_clause(guards.map(|guard| !guard))).is_none()
            });
        }
        let position = join(solver, branches, hint.likely);
        // That a passing mutant is in one of the states follows from the rest, but saying so saves much search.
        if self.fold.is_some() {
            solver.add_clause(position.iter().map(|&(_, here)| here));
        }
        if let [(state, _)] = position[..] {
            return state;
        }
        self.positions.push(position);
        self.positions.len() - 1
    }
}
