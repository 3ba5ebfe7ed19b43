//! Random `faults` blocks as text, each with the choices that the language's table of rules says it has.
//!
//! Every rule is written and applied in one place, slot by slot and choice by choice, with none of the compiler's code.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::machine::{Machine, State, Time, Timeout, Transition};

/// States are named `s0`, `s1`, …, extra states too; inputs `i0`, …; outputs `o0`, …
pub(super) struct Block<'a> {
    rng: &'a mut Rng,
    inputs: usize,
    outputs: usize,
    /// What follows the digits of a time.
    unit: &'static str,
    base: Vec<Option<Transition>>,
    base_timeouts: Vec<Option<Timeout>>,
    pub statements: Vec<String>,
    pub choices: Vec<BTreeSet<Transition>>,
    pub timeouts: Vec<BTreeSet<Option<Timeout>>>,
}

impl<'a> Block<'a> {
    pub fn random(rng: &'a mut Rng, spec: &Machine, outputs: usize, unit: &'static str) -> Self {
        let mut base: Vec<_> = spec.transitions.iter().copied().map(Some).collect();
        let (mut base_timeouts, mut statements) = (spec.timeouts.clone(), Vec::new());
        for extra in spec.states()..spec.states() + rng.usize(..3) {
            let like = rng.bool().then(|| rng.usize(..spec.states()));
            statements.push(like.map_or(format!("extra s{extra}"), |like| format!("extra s{extra} like s{like}")));
            base.extend((0..spec.inputs).map(|input| like.map(|like| spec.transition(like, input))));
            base_timeouts.push(like.and_then(|like| spec.timeouts[like]));
        }
        let choices = base.iter().map(|&base| BTreeSet::from_iter(base)).collect();
        let timeouts = base_timeouts.iter().map(|&base| BTreeSet::from([base])).collect();
        let inputs = spec.inputs;
        let mut block = Self { rng, inputs, outputs, unit, base, base_timeouts, statements, choices, timeouts };
        for _ in 0..block.rng.usize(..5) {
            let rules = [Self::output, Self::transfer, Self::chaos, Self::timeout, Self::timeout, Self::any_state];
            let statement = rules[block.rng.usize(..rules.len())](&mut block);
            block.statements.push(statement);
        }
        while let Some(slot) = block.choices.iter().position(BTreeSet::is_empty) {
            let statement = block.state(slot / inputs);
            block.statements.push(statement);
        }
        block
    }

    fn states(&self) -> usize {
        self.timeouts.len()
    }

    /// `KEYWORD SET`, and the members of the set.
    fn set(&mut self, keyword: &str, prefix: char, count: usize) -> (String, Vec<usize>) {
        let one = self.rng.usize(..count);
        let (members, others): (Vec<_>, Vec<_>) = (0..count).partition(|&id| id == one || self.rng.bool());
        let list = |ids: &[usize]| Vec::from_iter(ids.iter().map(|id| format!("{prefix}{id}"))).join(", ");
        let text = match self.rng.bool() {
            true => list(&members),
            false if others.is_empty() => "*".into(),
            false => format!("* except {}", list(&others)),
        };
        (format!(" {keyword} {text}"), members)
    }

    /// `[KEYWORD SET]`, where the default is all.
    fn optional_set(&mut self, keyword: &str, prefix: char, count: usize) -> (String, Vec<usize>) {
        if self.rng.bool() { self.set(keyword, prefix, count) } else { (String::new(), (0..count).collect()) }
    }

    /// `WHERE`, the states of its `in`, and the slots that it selects.
    fn place(&mut self) -> (String, Vec<State>, Vec<usize>) {
        let (within, states) = self.optional_set("in", 's', self.states());
        let (on, inputs) = self.optional_set("on", 'i', self.inputs);
        let (giving, outputs) = self.optional_set("giving", 'o', self.outputs);
        let selected = |&slot: &usize| {
            let gives = giving.is_empty() || self.base[slot].is_some_and(|base| outputs.contains(&base.output));
            states.contains(&(slot / self.inputs)) && inputs.contains(&(slot % self.inputs)) && gives
        };
        let slots = (0..self.base.len()).filter(selected).collect();
        (format!("{within}{on}{giving}"), states, slots)
    }

    /// `TIMES`, as a list or a range.
    fn times(&mut self) -> (String, Vec<Option<Time>>) {
        let (low, unit) = (self.rng.u128(1..5), self.unit);
        let (text, halves) = match self.rng.u8(..5) {
            0 => return (format!("{low}{unit}, never"), vec![Some(Time::whole(low)), None]),
            1 => (format!("{low}{unit}"), vec![0]),
            2 => (format!("{low}.5{unit}, {}{unit}", low + 3), vec![1, 6]),
            3 => (format!("{low}{unit}..{}{unit}", low + 2), vec![0, 2, 4]),
            _ => (format!("{low}{unit}..{}{unit} step 0.5{unit}", low + 1), vec![0, 1, 2]),
        };
        (text, halves.iter().map(|halves| Some(Time((2 * low + halves) * Time::ONE.0 / 2))).collect())
    }

    fn add_timeouts(&mut self, state: State, times: &[Option<Time>], targets: &[State]) {
        for time in times {
            self.timeouts[state].extend(targets.iter().map(|&target| time.map(|after| Timeout::silent(after, target))));
        }
    }

    fn output(&mut self) -> String {
        let ((place, _, slots), (to, outputs)) = (self.place(), self.optional_set("to", 'o', self.outputs));
        for (slot, base) in slots.into_iter().filter_map(|slot| Some((slot, self.base[slot]?))) {
            self.choices[slot].extend(outputs.iter().map(|&output| Transition { output, ..base }));
        }
        format!("output{place}{to}")
    }

    fn transfer(&mut self) -> String {
        let ((place, _, slots), (to, targets)) = (self.place(), self.optional_set("to", 's', self.states()));
        for (slot, base) in slots.into_iter().filter_map(|slot| Some((slot, self.base[slot]?))) {
            self.choices[slot].extend(targets.iter().map(|&target| Transition { target, ..base }));
        }
        format!("transfer{place}{to}")
    }

    fn chaos(&mut self) -> String {
        let ((place, states, slots), targets) = (self.place(), Vec::from_iter(0..self.states()));
        for slot in slots {
            for output in 0..self.outputs {
                self.choices[slot].extend(targets.iter().map(|&target| Transition { output, target }));
            }
        }
        if self.rng.bool() {
            return format!("chaos{place}");
        }
        let (text, times) = self.times();
        for state in states {
            self.add_timeouts(state, &times, &targets);
            self.add_timeouts(state, &[self.base_timeouts[state].map(|base| base.after), None], &targets);
        }
        format!("chaos{place} timeouts {text}")
    }

    fn timeout(&mut self) -> String {
        let (within, states) = self.optional_set("in", 's', self.states());
        let ((arrow, targets), (list, times)) = (self.set("->", 's', self.states()), self.times());
        let (form, unit) = (self.rng.u8(..5), self.unit);
        let arrow = if form == 4 || self.rng.bool() { arrow } else { String::new() };
        for state in states {
            let base = self.base_timeouts[state];
            let shifted = |deltas: &[i128]| -> Vec<_> {
                let moved = base.iter().flat_map(|base| deltas.iter().map(|delta| base.after.0 as i128 + delta));
                moved.filter(|&time| time > 0).map(|time| Some(Time(time as u128))).collect()
            };
            let (one, percent) = (Time::ONE.0 as i128, base.map_or(0, |base| base.after.0 as i128 / 100));
            let times = match form {
                0 => times.clone(),
                1 => shifted(&[-one, 3 * one]),
                2 => shifted(&[-2 * one, -one, 0, one, 2 * one]),
                3 => shifted(&[-10 * percent, 25 * percent]),
                _ => vec![base.map(|base| base.after)],
            };
            let base_target = [base.map_or(state, |base| base.target)];
            self.add_timeouts(state, &times, if arrow.is_empty() { &base_target } else { &targets });
        }
        let change = match form {
            0 => format!(" to {list}"),
            1 => format!(" shift -1{unit}, +3{unit}"),
            2 => format!(" shift -2{unit}..+2{unit}"),
            3 => " shift -10%, +25%".into(),
            _ => String::new(),
        };
        format!("timeout{within}{change}{arrow}")
    }

    fn any_state(&mut self) -> String {
        let state = self.rng.usize(..self.states());
        self.state(state)
    }

    fn state(&mut self, state: State) -> String {
        let named: Vec<_> = (0..self.rng.usize(..3)).map(|_| self.rng.usize(..self.inputs)).collect();
        let mut heads: Vec<_> = named.iter().map(|&input| (format!("on i{input}"), vec![input])).collect();
        if self.rng.bool() {
            heads.push(("else".into(), (0..self.inputs).filter(|input| !named.contains(input)).collect()));
        }
        let mut body = Vec::new();
        for (head, inputs) in heads {
            let (output, target) = (self.rng.usize(..self.outputs), self.rng.usize(..self.states()));
            body.push(format!(
                "{head} / o{output}{}",
                if target == state { "".into() } else { format!(" -> s{target}") }
            ));
            for input in inputs {
                self.choices[state * self.inputs + input].insert(Transition { output, target });
            }
        }
        for _ in 0..self.rng.usize(..3) {
            let (time, target) = (self.rng.u128(..4), self.rng.usize(..self.states()));
            body.push(if time == 0 { "after never".into() } else { format!("after {time}{} -> s{target}", self.unit) });
            self.add_timeouts(state, &[(time > 0).then(|| Time::whole(time))], &[target]);
        }
        format!("state s{state} {{ {} }}", body.join("; "))
    }
}
