//! From the text of a file to its machines and tests: what the engines are given is what the file says.

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;
use num_bigint::BigUint;

use super::for_seeds;
use super::rules::Block;
use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::ticks;
use crate::lower::compile;
use crate::machine::{Fault, Machine, Step, Time};
use crate::source::Overlay;

const WORDS: [&str; 15] = [
    "output ",
    "transfer",
    "chaos",
    "timeouts",
    "giving",
    "except",
    "shift",
    "%",
    "never",
    "step",
    "like",
    "extra",
    "else",
    "after",
    "timeout ->",
];

fn spec_text(spec: &Machine, outputs: usize, unit: &str) -> String {
    let names = |prefix, count| Vec::from_iter((0..count).map(|id| format!("{prefix}{id}"))).join(", ");
    let mut text = format!("inputs {}\noutputs {}\n", names('i', spec.inputs), names('o', outputs));
    for state in 0..spec.states() {
        text += &format!("{}state s{state} {{\n", if state == spec.initial { "initial " } else { "" });
        for input in 0..spec.inputs {
            let head = if input == state { "else".into() } else { format!("on i{input}") };
            let transition = spec.transition(state, input);
            text += &format!("{head} / o{} -> s{}\n", transition.output, transition.target);
        }
        text.extend(
            spec.timeouts[state].map(|timeout| format!("after {}{unit} -> s{}\n", timeout.after, timeout.target)),
        );
        text += "}\n";
    }
    text
}

/// A test, with each step in one of the ways to write it.
fn test_text(rng: &mut Rng, spec: &Machine, test: &[Step], unit: &str) -> String {
    let mut now = Time::ZERO;
    let step_text = |(&step, output): (&Step, _)| {
        let (wait, input) = (step.wait, step.applied());
        now += wait;
        let (expected, half) = (if rng.bool() { format!(" / o{output}") } else { String::new() }, Time(wait.0 / 2));
        match rng.u8(..4) {
            0 => format!("i{input} @ {now}{unit}{expected}"),
            1 => format!("wait {half}{unit}, i{input} @ {now}{unit}{expected}"),
            2 => format!("wait {half}{unit}, wait {}{unit}, i{input}{expected}", wait - half),
            _ if wait == Time::ZERO => format!("i{input}{expected}"),
            _ => format!("wait {wait}{unit}, i{input}{expected}"),
        }
    };
    Vec::from_iter(test.iter().zip(ticks::outputs(spec, test)).map(step_text)).join(", ")
}

#[test]
fn a_file_means_what_the_language_says() {
    for_seeds(1500, &WORDS, |rng, tally| {
        let shape = Shape { unit: Some(Time::ONE), ..Shape::small(rng) };
        let (spec, unit) = (random::spec(rng, &shape), if rng.bool() { "s" } else { "" });
        let test = random::walks(rng, &shape, 1, 5).remove(0);
        let Block { statements, choices, timeouts, .. } = Block::random(rng, &spec, shape.outputs, unit);
        // Order does not matter, except that extra states are numbered as they are declared.
        let (extras, mut rules): (Vec<_>, Vec<_>) = statements.into_iter().partition(|s| s.starts_with("extra"));
        rng.shuffle(&mut rules);
        let at = rng.usize(..=rules.len());
        let rules = [&rules[..at], &extras, &rules[at..]].concat().join("\n");
        let (states, steps) = (spec_text(&spec, shape.outputs, unit), test_text(rng, &spec, &test, unit));
        let text =
            format!("spec S {{\n{states}}}\nfaults F for S {{\n{rules}\n}}\nsuite T for F {{ test: {steps} }}\n");

        let file = Path::new("random.tfsm");
        let program = compile(file, &Overlay::default().with(file, text.as_str()), &Budget::default()).unwrap();
        assert!(!program.has_errors(), "{text}{:#?}", program.diagnostics);
        let (faults, domain) = (&program.faults[0], &program.faults[0].machine);
        assert_eq!(domain.spec, spec, "{text}");
        assert_eq!(program.suites[0].tests[0].steps, test, "{text}");
        assert_eq!(Vec::from_iter(domain.choices.iter().map(|c| BTreeSet::from_iter(c.iter()))), choices, "{text}");
        assert_eq!(Vec::from_iter(domain.timeouts.iter().map(|c| BTreeSet::from_iter(c.iter()))), timeouts, "{text}");

        let sizes = Vec::from_iter(choices.iter().map(BTreeSet::len).chain(timeouts.iter().map(BTreeSet::len)));
        assert_eq!(domain.mutants() + 1u8, sizes.iter().copied().map(BigUint::from).product(), "{text}");
        let in_spec = spec.states() * (spec.inputs + 1);
        assert_eq!(domain.mutated_transitions() as usize, sizes.iter().sum::<usize>() - in_spec, "{text}");

        let mutant = Machine {
            transitions: choices.iter().map(|slot| *rng.choice(slot).unwrap()).collect(),
            timeouts: timeouts.iter().map(|slot| *rng.choice(slot).unwrap()).collect(),
            ..spec
        };
        let unexplained: Vec<Fault> =
            domain.faults(&mutant).into_iter().filter(|&fault| faults.rule_allowing(fault).is_none()).collect();
        assert_eq!(unexplained, [], "{text}");
        WORDS.iter().for_each(|word| tally.note(word, rules.contains(word)));
    });
}
