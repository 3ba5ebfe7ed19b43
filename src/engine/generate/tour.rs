//! Suites for domains with output faults only: a cheapest tour, with resets, of the transitions in doubt.
//!
//! Such a mutant is always in the spec's state, so it conforms unless a reachable slot has a wrong output, and a test
//! that takes that slot catches it. The tour is the postman's: repeat the cheapest arcs that leave every state as often
//! as it is entered, and walk them all. That is optimal when the arcs then hang together, as they do when inputs reach
//! every state and all are in doubt. Otherwise short ways join them.

use super::flow::{Arc, cheapest_flow};
use crate::budget::Limit;
use crate::engine::problem::Problem;
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Input, MutationMachine, Step, Test, Time};

/// What an input or a reset costs. A wait costs a small part of it, so it only breaks ties.
const INPUT_COST: i64 = 1 << 30;
const LONGEST_WAIT_COST: u128 = 1 << 10;

#[derive(Clone, Copy)]
enum Move {
    Input(Input),
    Wait(Time),
    /// To the node between two tests.
    Finish,
    /// From that node to the initial state.
    Begin,
}

pub(super) fn has_output_faults_only(domain: &MutationMachine) -> bool {
    let spec = &domain.spec;
    let keeps_target = |(slot, base): (usize, &crate::machine::Transition)| {
        domain.choices[slot].blocks().iter().all(|block| block.targets.single() == Some(base.target))
    };
    spec.transitions.iter().enumerate().all(keeps_target)
        && domain.timeouts[..spec.states()].iter().all(|t| t.len() == 1)
}

pub(super) fn tour(problem: &Problem, kept: &[Test]) -> Result<Vec<Test>, Limit> {
    Shortcut::Tour.taken();
    let (domain, spec) = (&problem.domain, &problem.domain.spec);
    let mut in_doubt: Vec<bool> = domain.choices.iter().map(|choices| choices.len() > 1).collect();
    for test in kept {
        test.iter().fold(spec.initial, |state, step| {
            let slot = spec.slot(spec.wait(state, step.wait).0, step.applied());
            in_doubt[slot] = false;
            spec.transitions[slot].target
        });
    }
    let longest = spec.timeouts.iter().flatten().map(|timeout| timeout.after.0).max().unwrap_or(1);
    let between = spec.states();
    let mut graph = Graph { nodes: between + 1, arcs: Vec::new(), moves: Vec::new(), required: Vec::new() };
    graph.add(between, spec.initial, 0, Move::Begin, true);
    for state in spec.reachable_states() {
        for input in 0..spec.inputs {
            let target = spec.transition(state, input).target;
            graph.add(state, target, INPUT_COST, Move::Input(input), in_doubt[spec.slot(state, input)]);
        }
        if let Some(timeout) = spec.timeouts[state] {
            let cost = (timeout.after.0 * LONGEST_WAIT_COST).div_ceil(longest) as i64;
            graph.add(state, timeout.target, cost, Move::Wait(timeout.after), false);
        }
        graph.add(state, between, INPUT_COST, Move::Finish, false);
    }
    loop {
        let mut surplus = vec![0; graph.nodes];
        for (arc, &times) in graph.arcs.iter().zip(&graph.required) {
            surplus[arc.to] += times;
            surplus[arc.from] -= times;
        }
        let repeats = cheapest_flow(&graph.arcs, surplus, problem.budget)?;
        let times: Vec<i64> = repeats.iter().zip(&graph.required).map(|(a, b)| a + b).collect();
        if !graph.join_islands(&times, between) {
            return Ok(graph.walk(times, between));
        }
    }
}

struct Graph {
    nodes: usize,
    arcs: Vec<Arc>,
    moves: Vec<Move>,
    /// How often the tour must take each arc.
    required: Vec<i64>,
}

impl Graph {
    fn add(&mut self, from: usize, to: usize, cost: i64, kind: Move, required: bool) {
        self.arcs.push(Arc { from, to, cost });
        self.moves.push(kind);
        self.required.push(i64::from(required));
    }

    fn leaving(&self) -> Vec<Vec<usize>> {
        let mut leaving = vec![Vec::new(); self.nodes];
        self.arcs.iter().enumerate().for_each(|(index, arc)| leaving[arc.from].push(index));
        leaving
    }

    /// Requires a way from the start to each group of used arcs that has none. False if there is no such group.
    fn join_islands(&mut self, times: &[i64], start: usize) -> bool {
        let leaving = self.leaving();
        let is_used = |node: usize| leaving[node].iter().any(|&index| times[index] > 0);
        // A search in which used arcs are free. It reaches each island by a short way from what is joined already.
        let mut via: Vec<Option<usize>> = vec![None; self.nodes];
        let (mut seen, mut joined, mut any) = (vec![false; self.nodes], vec![false; self.nodes], false);
        let mut queue = std::collections::VecDeque::from([(start, None, true)]);
        while let Some((node, arc, is_free)) = queue.pop_front() {
            if std::mem::replace(&mut seen[node], true) {
                continue;
            }
            (via[node], joined[node]) = (arc, is_free);
            let mut back = node;
            while let Some(index) = via[back].filter(|_| is_used(node) && !joined[back]) {
                (self.required[index], joined[back], any) = (self.required[index].max(1), true, true);
                back = self.arcs[index].from;
            }
            for &index in &leaving[node] {
                let entry = (self.arcs[index].to, Some(index), times[index] > 0);
                if entry.2 { queue.push_front(entry) } else { queue.push_back(entry) }
            }
        }
        any
    }

    /// Hierholzer's algorithm: a circuit that takes each arc so many times, cut into tests at the start node.
    fn walk(&self, mut times: Vec<i64>, start: usize) -> Vec<Test> {
        let mut leaving = self.leaving();
        let (mut path, mut circuit): (Vec<usize>, Vec<usize>) = (Vec::new(), Vec::new());
        loop {
            let node = path.last().map_or(start, |&index| self.arcs[index].to);
            match leaving[node].last() {
                Some(&index) if times[index] > 0 => {
                    times[index] -= 1;
                    path.push(index);
                }
                Some(_) => drop(leaving[node].pop()),
                None => match path.pop() {
                    Some(index) => circuit.push(index),
                    None => break,
                },
            }
        }
        let (mut tests, mut test, mut wait) = (Vec::new(), Test::new(), Time::ZERO);
        for index in circuit.into_iter().rev() {
            match self.moves[index] {
                Move::Begin => wait = Time::ZERO,
                Move::Wait(time) => wait += time,
                Move::Input(input) => test.push(Step::new(std::mem::take(&mut wait), input)),
                Move::Finish => tests.push(std::mem::take(&mut test)),
            }
        }
        tests
    }
}
