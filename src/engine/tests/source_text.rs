//! From the text of a file to its machines and tests: what the engines are given is what the file says.

use std::path::Path;

use fastrand::Rng;
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::{Block, Written};
use super::{Tally, for_seeds, parts};
use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::simulator::Moment;
use crate::lower::compile;
use crate::machine::{Event, Expiry, Fault, Output, Step, Test, Time, Timeout};
use crate::source::Overlay;

/// What the rules must say often enough, with a `|` between.
const WORDS: &str = "output |transfer|chaos|timeouts|giving|except|shift|%|never|step|like|extra|else|after|timeout ->";
const TIMER_WORDS: &str = "timer |missed|restarted|stopped|lingers|when *|; when|entry|, start| for |, stop";

fn spec_text(written: &Written) -> String {
    let Written { spec, outputs, usual, unit } = written;
    let names = |prefix, count| Vec::from_iter((0..count).map(|id| format!("{prefix}{id}"))).join(", ");
    let mut lines = vec![format!("inputs {}", names('i', spec.inputs)), format!("outputs {}", names('o', *outputs))];
    lines.extend(usual.iter().enumerate().map(|(timer, time)| format!("timer t{timer} = {time}{unit}")));
    for state in 0..spec.states() {
        lines.push(format!("{}state s{state} {{", if state == spec.initial { "initial " } else { "" }));
        lines.extend(spec.events().filter_map(|event| {
            let actions = Vec::from_iter((0..usual.len()).map(|timer| spec.timers.action(state, event, timer)));
            let head = match event {
                Event::Entry => return written.entry(&actions),
                Event::Input(input) if input == state => "else".into(),
                Event::Input(input) => format!("on i{input}"),
                Event::When(timer) => format!("when t{timer}"),
                Event::After => format!("after {}{unit}", spec.timeouts[state]?.after),
            };
            let (output, target) = spec.outcome(state, event)?;
            Some(written.statement(state, &head, Expiry { output, target }, &actions))
        }));
        lines.push("}".into());
    }
    lines.join("\n")
}

/// The outputs of a wait, in one of the ways to write them.
fn heard_text(rng: &mut Rng, heard: &[Output]) -> String {
    let run_text = |run: &[Output]| match run.len() {
        1 => format!("o{}", run[0]),
        count => format!("{count} * o{}", run[0]),
    };
    let list = Vec::from_iter(heard.chunk_by(|a, b| a == b && rng.u8(..4) > 0).map(run_text)).join(", ");
    if heard.len() == 1 && rng.bool() { list } else { format!("[{list}]") }
}

/// A test's waits and inputs, each in one of the ways to write it.
fn test_text(rng: &mut Rng, Written { spec, unit, .. }: &Written, parts: &[Step], hears: bool) -> String {
    let (mut moment, mut now, mut texts, mut is_implied) = (Moment::start(spec), Time::ZERO, Vec::new(), false);
    for (index, &part) in parts.iter().enumerate() {
        let (heard, output) = moment.show(part);
        let expected = output.map_or_else(|| heard_text(rng, &heard), |output| format!("o{output}"));
        let expected = if (hears || output.is_some()) && rng.bool() { format!(" / {expected}") } else { String::new() };
        now += part.wait;
        match part.input {
            Some(input) if is_implied || rng.u8(..4) == 0 => texts.push(format!("i{input} @ {now}{unit}{expected}")),
            Some(input) => texts.push(format!("i{input}{expected}")),
            None => texts.push(format!("wait {}{unit}{expected}", part.wait)),
        }
        is_implied = part.input.is_none() && parts.get(index + 1).is_some_and(|it| it.input.is_some()) && rng.bool();
        texts.pop_if(|_| is_implied);
    }
    texts.join(", ")
}

/// Where nothing can be heard, waits in a row are one, and a last one is dropped.
fn unheard(parts: &[Step]) -> Test {
    let until_input = parts.split_inclusive(|part| part.input.is_some());
    let step = |parts: &[Step]| Some(Step::new(parts.iter().map(|part| part.wait).sum(), parts.last()?.input?));
    until_input.filter_map(step).collect()
}

#[test]
fn a_file_means_what_the_language_says() {
    let words = Vec::from_iter(WORDS.split('|'));
    for_seeds(1500, &words, |rng, tally| assert_means(Shape::small(rng), &words, rng, tally));
}

#[test]
fn a_file_with_timers_means_what_the_language_says() {
    let words = Vec::from_iter(WORDS.split('|').chain(TIMER_WORDS.split('|')));
    for_seeds(2000, &words, |rng, tally| assert_means(Shape::with_timers(rng), &words, rng, tally));
}

fn assert_means(shape: Shape, words: &[&str], rng: &mut Rng, tally: &mut Tally) {
    let shape = Shape { unit: Some(Time::ONE), ..shape };
    let (spec, unit) = (random::spec(rng, &shape), if rng.bool() { "s" } else { "" });
    let usual = (0..spec.timers.count).map(|_| Time::whole(rng.u128(1..4))).collect();
    let written = Written { spec, outputs: shape.outputs, usual, unit };
    let Block { statements, choices, .. } = Block::random(rng, &written);
    let speaks = |it: &Fault| matches!(it, Fault::Timeout { choice: Some(Timeout { output: Some(_), .. }), .. });
    let (spec, hears) = (&written.spec, !written.usual.is_empty() || choices.iter().any(speaks));
    let mut test = [Step::now(0)].into_iter().chain(random::walks(rng, &shape, 1, 5).remove(0)).collect::<Test>();
    test.extend((0..rng.usize(..3)).map(|_| Step::pause(Time::ONE)));
    rng.shuffle(&mut test);
    let test = parts(&test);

    // Order does not matter, except that extra states are numbered as they are declared.
    let (extras, mut rules): (Vec<_>, Vec<_>) = statements.into_iter().partition(|s| s.starts_with("extra"));
    rng.shuffle(&mut rules);
    let at = rng.usize(..=rules.len());
    let rules = [&rules[..at], &extras, &rules[at..]].concat().join("\n");
    let (states, steps) = (spec_text(&written), test_text(rng, &written, &test, hears));
    let text = format!("spec S {{\n{states}\n}}\nfaults F for S {{\n{rules}\n}}\nsuite T for F {{ test: {steps} }}\n");

    let file = Path::new("random.tfsm");
    let program = compile(file, &Overlay::default().with(file, text.as_str()), &Budget::default()).unwrap();
    assert!(!program.has_errors(), "{text}{:#?}", program.diagnostics);
    let (faults, domain) = (&program.faults[0], &program.faults[0].machine);
    let steps = program.suites[0].steps(faults).remove(0);
    assert_eq!((&domain.spec, faults.hears), (spec, hears), "{text}");
    assert_eq!(if hears { parts(&steps) } else { steps }, if hears { test } else { unheard(&test) }, "{text}");

    let sites = (0..domain.states()).flat_map(|state| spec.events().map(move |event| (state, event)));
    let compiled: FxHashSet<_> = sites.flat_map(|(state, event)| domain.choices_at(state, event)).collect();
    let (missing, surplus) = (&choices - &compiled, &compiled - &choices);
    assert!(missing.is_empty() && surplus.is_empty(), "{text}lacks {missing:?}, and has {surplus:?}");

    let (base, mut sizes) = (domain.base_mutant(), FxHashMap::<Fault, usize>::default());
    choices.iter().for_each(|choice| *sizes.entry(choice.as_in(&base)).or_default() += 1);
    assert_eq!(domain.mutants() + 1u8, sizes.into_values().map(BigUint::from).product(), "{text}");
    for &choice in choices.iter().filter(|&&choice| domain.base_of(choice) != Some(choice)) {
        assert!(faults.rule_allowing(choice).is_some(), "{text}has no rule for {choice:?}");
    }
    if written.usual.is_empty() {
        assert_eq!(domain.mutated_transitions() as usize, choices.len() - spec.states() * (spec.inputs + 1), "{text}");
    }
    words.iter().for_each(|word| tally.note(word, rules.contains(word)));
}
