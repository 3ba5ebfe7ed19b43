//! The paper's worked examples, its lemmas on random models, and the inputs that must end in a limit.

use super::distinguishing::{Clock, Move, Node, Side};
use super::edge::Slot;
use super::*;
use crate::engine::oracle::{self, random, ticks};
use crate::machine::{IdSet, State, Step, Timeout, Transition};

const A: usize = 0;
const B: usize = 1;
const X: usize = 0;
const Y: usize = 1;

/// The transition of Figure 1 that has this number. States are numbered from 1 there, and from 0 here.
fn t(number: usize) -> Edge {
    let on = |state: State, input, output, target: State| Edge::Input {
        state: state - 1,
        input,
        choice: Transition { output, target: target - 1 },
    };
    let after = |state: State, units, target: State| Edge::Timeout {
        state: state - 1,
        choice: Some(Timeout::silent(Time::whole(units), target - 1)),
    };
    let never = |state: State| Edge::Timeout { state: state - 1, choice: None };
    #[rustfmt::skip]
    let edges = [
        on(1, A, X, 1), on(1, B, X, 2), after(1, 4, 4),
        on(2, B, X, 2), on(2, A, X, 3), never(2),
        on(3, A, X, 3), on(3, B, X, 4), after(3, 5, 2),
        on(4, A, Y, 1), on(4, B, X, 4), never(4),
        on(4, A, Y, 2), on(3, A, Y, 3), on(3, B, X, 3), after(1, 3, 4), after(3, 8, 1),
    ];
    edges[number - 1]
}

/// A machine that answers `X` to everything, goes back to its first state, and has no timeouts.
fn blank(states: usize, inputs: usize) -> Machine {
    let transitions = vec![Transition { output: X, target: 0 }; states * inputs];
    Machine { initial: 0, inputs, transitions, timeouts: vec![None; states], timers: Default::default() }
}

fn figure_1() -> MutationMachine {
    let mut spec = blank(4, 2);
    (1..=12).for_each(|number| t(number).put_in(&mut spec));
    let mut domain = MutationMachine::new(spec, 2);
    for edge in (13..=17).map(t) {
        match edge {
            Edge::Input { state, input, choice } => {
                domain.choices[state * 2 + input].add(&IdSet::one(choice.output), &IdSet::one(choice.target))
            }
            Edge::Timeout { state, choice } => {
                domain.timeouts[state].add(choice.unwrap().after, &IdSet::one(choice.unwrap().target))
            }
        }
    }
    domain
}

/// A test from its inputs, each with the tenths of a unit to wait before it.
fn test(steps: &[(u128, usize)]) -> Test {
    steps.iter().map(|&(tenths, input)| Step::new(Time(Time::ONE.0 / 10 * tenths), input)).collect()
}

fn initial_test() -> Test {
    test(&[(5, B), (5, A), (57, B), (5, A)])
}

fn combs(domain: &MutationMachine, test: &[Step]) -> Result<Vec<Comb>, Limit> {
    RevealingCombs::new(domain, test, &Budget::default()).collect()
}

#[test]
fn each_rule_makes_its_move() {
    let spec = figure_1().spec;
    let (at, infinite) = (|units| Clock::At(Time::whole(units)), Clock::Infinite);
    let node = |s: State, m: State, x_s, x_m| Node {
        spec: Side { state: s - 1, clock: x_s },
        mutant: Side { state: m - 1, clock: x_m },
    };
    let fresh = |s, m| node(s, m, at(0), at(0));
    let expire = |units, to| Some(Move::Expire { delay: Time::whole(units), to });
    for (rule, from, number, expected) in [
        ("R1", node(2, 3, at(0), at(5)), 8, Some(Move::Agree { input: B, to: fresh(2, 4) })),
        ("R2", fresh(2, 4), 10, Some(Move::Reveal { input: A })),
        ("R3", fresh(1, 1), 3, expire(4, fresh(4, 4))),
        ("R3 for ever", fresh(2, 2), 6, Some(Move::Rest)),
        ("R4", fresh(1, 1), 16, expire(3, node(1, 4, at(3), at(0)))),
        ("R5", node(2, 3, at(0), at(5)), 17, expire(3, node(2, 1, infinite, at(0)))),
        ("R6", fresh(3, 3), 17, expire(5, node(2, 3, at(0), at(5)))),
        ("R7", node(1, 4, at(3), at(0)), 12, expire(1, node(4, 4, at(0), infinite))),
        ("already expired", node(2, 3, at(0), at(5)), 9, None),
    ] {
        assert_eq!(from.follow(&spec, t(number)), expected, "{rule}");
    }
}

#[test]
fn the_first_test_reveals_the_papers_six_combs() {
    let found = combs(&figure_1(), &initial_test()).unwrap();
    assert_eq!(found.len(), 6);
    for numbers in [[3, 17, 8, 10], [3, 17, 8, 13], [3, 17, 15, 14], [16, 17, 8, 10], [16, 17, 8, 13], [16, 17, 15, 14]]
    {
        assert!(found.contains(&Comb { suspicious: numbers.map(t).to_vec(), step: 3, output: Y }), "{numbers:?}");
    }
}

#[test]
fn the_papers_five_tests_are_complete_and_its_first_is_not() {
    let (domain, budget) = (figure_1(), Budget::default());
    let published = [
        initial_test(),
        test(&[(30, A)]),
        test(&[(40, A), (40, A)]),
        test(&[(0, B), (0, A), (0, B), (0, A)]),
        test(&[(0, B), (0, A), (0, A)]),
    ];
    assert_eq!(survivor(&domain, &published, &budget), Ok(None));
    let first = &published[..1];
    oracle::assert_survivor(&domain, first, &survivor(&domain, first, &budget).unwrap().unwrap());
    assert_eq!(oracle::machines(&domain).filter(|mutant| oracle::survives(&domain.spec, mutant, first)).count(), 19);
}

#[test]
fn a_mutant_holds_one_comb_if_the_test_detects_it_and_none_otherwise() {
    let mut detected = 0;
    for seed in 0..300 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let shape = random::Shape { max_mutants: Some(200), ..random::Shape::small(rng) };
        let (domain, test) = (random::domain(rng, &shape), random::walks(rng, &shape, 1, 6).remove(0));
        let (combs, expected) = (combs(&domain, &test).unwrap(), ticks::outputs(&domain.spec, &test));
        for mutant in oracle::machines(&domain) {
            let slots = (0..mutant.states()).flat_map(|state| Slot::of_state(state, mutant.inputs));
            let edges: Vec<_> = slots.map(|slot| slot.edge_in(&mutant)).collect();
            let held = combs.iter().filter(|comb| comb.suspicious.iter().all(|edge| edges.contains(edge)));
            let mut answers = ticks::outputs(&mutant, &test).into_iter().enumerate();
            let wrong = answers.find(|&(step, output)| output != expected[step]);
            assert_eq!(Vec::from_iter(held.map(|comb| (comb.step, comb.output))), Vec::from_iter(wrong), "seed {seed}");
            detected += usize::from(wrong.is_some());
        }
    }
    assert!(detected > 1000, "{detected}");
}

#[test]
fn fewest_faults_first_only_changes_the_order() {
    let mut reordered = 0;
    for seed in 0..300 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (shape, budget) = (random::Shape::small(rng), Budget::default());
        let (domain, test) = (random::domain(rng, &shape), random::walks(rng, &shape, 1, 6).remove(0));
        let mut expected = combs(&domain, &test).unwrap();
        let faults = |comb: &Comb| comb.suspicious.iter().filter_map(|edge| edge.fault(&domain)).count();
        reordered += usize::from(!expected.is_sorted_by_key(faults));
        expected.sort_by_key(faults);
        let found: Result<Vec<_>, _> = RevealingCombs::new(&domain, &test, &budget).fewest_faults_first().collect();
        assert_eq!(found, Ok(expected), "seed {seed}");
    }
    assert!(reordered > 30, "{reordered}");
}

/// Two states that answer differently and take turns, where the first may also last for `other`.
fn blinker(period: Time, other: Time) -> MutationMachine {
    let mut spec = blank(2, 1);
    spec.transitions[1].output = Y;
    spec.timeouts = [1, 0].map(|target| Some(Timeout::silent(period, target))).to_vec();
    let mut domain = MutationMachine::new(spec, 2);
    domain.timeouts[0].add(other, &IdSet::one(1));
    domain
}

#[test]
fn a_long_wait_skips_the_laps_of_a_cycle() {
    let milliseconds = |count| Time(Time::ONE.0 / 1000 * count);
    let domain = blinker(milliseconds(1), milliseconds(2));
    let count = |wait| combs(&domain, &[Step::new(wait, A)]).unwrap().len();
    // Laps of 2 ms and of 3 ms both fit into 1000 hours.
    let wait = Time::whole(1000 * 3600);
    assert_eq!([0, 1, 2, 3, 4, 5].map(|more| count(wait + milliseconds(more))), [0, 1, 1, 1, 0, 0]);
}

#[test]
fn an_automaton_that_is_too_large_is_a_limit() {
    let domain = blinker(Time(1), Time::ONE);
    assert_eq!(combs(&domain, &[Step::new(Time::ONE, A)]), Err(Limit::Memory));
}

#[test]
fn a_domain_that_is_too_large_is_a_limit() {
    let mut domain = MutationMachine::new(blank(600, 10), 10);
    domain.choices.iter_mut().for_each(|choices| choices.add(&IdSet::all(10), &IdSet::all(600)));
    assert_eq!(generate(&domain, &[], &Budget::default()), Err(Limit::Memory));
}

#[test]
fn a_search_that_finds_no_comb_still_stops_in_time() {
    let mut domain = MutationMachine::new(blank(40, 1), 1);
    domain.choices.iter_mut().for_each(|choices| choices.add(&IdSet::all(1), &IdSet::all(40)));
    let budget = Budget::until(Some(std::time::Instant::now() + std::time::Duration::from_millis(30)));
    assert_eq!(survivor(&domain, &[test(&[(0, A); 40])], &budget), Err(Limit::Time));
}

#[test]
fn a_long_test_needs_no_stack() {
    let domain = blinker(Time::ONE, Time::whole(2));
    assert_eq!(combs(&domain, &test(&vec![(0, A); 200_000])), Ok(Vec::new()));
}

#[test]
fn a_wait_that_cannot_be_written_is_a_limit() {
    let mut spec = blank(3, 1);
    spec.transitions[2].output = Y;
    spec.timeouts[..2].copy_from_slice(&[1, 2].map(|target| Some(Timeout::silent(Time::MAX, target))));
    let mut domain = MutationMachine::new(spec, 2);
    domain.timeouts[1].never = true;
    assert_eq!(generate(&domain, &[], &Budget::default()), Err(Limit::Wait));
}
