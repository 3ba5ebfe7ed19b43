//! The texts on nodes and edges.

use std::borrow::Cow;

use crate::lower::{Names, Spec, Stated};
use crate::machine::{Action, Event, IdSet, State, Timer, Timers};
use crate::syntax::print;

/// A list goes on in a new line once it has this many characters.
const LINE: usize = 36;
/// The most entries that a shortened list spells out.
const MAX_LISTED: usize = 4;

/// A name, in quotes only where it could be taken for a list, a label or a phrase: `SYN+ACK(V,V,0)` has none.
pub(super) fn name(name: &str) -> Cow<'_, str> {
    let mut depth = 0;
    let is_plain = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth >= 0 && (c.is_alphanumeric() || "_()+-*.:=#%!?'<>&@".contains(c) || (c == ',' && depth > 0))
    };
    if !name.is_empty() && name.chars().all(is_plain) && depth == 0 { name.into() } else { print::mention(name) }
}

pub(super) fn names(names: &Names, ids: impl Iterator<Item = usize>) -> impl Iterator<Item = Cow<'_, str>> {
    ids.map(|id| name(&names[id]))
}

/// A list with commas, in lines of a width that suits a label.
pub(super) fn lines(entries: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for entry in entries {
        match lines.last_mut().filter(|line| line.len() + entry.as_ref().len() < LINE) {
            Some(line) => line.extend([", ", entry.as_ref()]),
            None => lines.push(entry.as_ref().into()),
        }
    }
    lines
}

/// `a, b` and a tail such as ` / x`, in as many lines as it takes, each of them whole.
pub(super) fn exchange(inputs: &Names, ids: Vec<usize>, tail: &str) -> Vec<String> {
    lines(names(inputs, ids.into_iter())).into_iter().map(|line| line + tail).collect()
}

pub(super) fn when(spec: &Spec, timer: Timer) -> String {
    format!("when {}", name(&spec.timers[timer]))
}

/// What a site does, as `start t` and `stop u`.
pub(super) fn actions(spec: &Spec, actions: &[Action]) -> impl Iterator<Item = String> {
    let timers = spec.timers.iter().zip(&spec.usual_times).zip(actions);
    timers.filter_map(|((timer, &usual), &action)| print::action(&name(timer), action, usual, spec.units))
}

/// A state's `entry`, in as many lines as it takes, each of them whole.
pub(super) fn entry(spec: &Spec, timers: &Timers, state: State) -> Vec<String> {
    lines(actions(spec, timers.actions_at(state, Event::Entry))).iter().map(|line| format!("entry {line}")).collect()
}

/// Each timer with its usual time: `t = 5s`.
pub(super) fn timers(spec: &Spec) -> impl Iterator<Item = String> {
    let timers = spec.timers.iter().zip(&spec.usual_times);
    timers.map(|(timer, &time)| format!("{} = {}", name(timer), spec.print_time(time)))
}

/// Each tolerance that the spec states, after what has it: `spec`, `timer t`, or `state S` for its `after`.
pub(super) fn tolerances(spec: &Spec) -> impl Iterator<Item = (String, String)> {
    let (stated, mut all) = (&spec.stated_tolerances, Vec::new());
    all.extend(stated.general.map(|general| ("spec".to_owned(), general)));
    for (noun, names, own) in [("timer", &spec.timers, &stated.timers), ("state", &spec.states, &stated.timeouts)] {
        all.extend(names.iter().zip(own).filter_map(|(it, own)| Some((format!("{noun} {}", name(it)), (*own)?))));
    }
    all.into_iter().map(|(owner, Stated { tolerance, .. })| (owner, print::tolerance(tolerance, spec.units)))
}

/// The lines of a caption that say what `start t` stands for, and how far an expiry may be off.
pub(super) fn legend(spec: &Spec) -> Vec<String> {
    let mut legend = lines(timers(spec).map(|timer| format!("timer {timer}")));
    legend.extend(tolerances(spec).map(|(owner, amount)| format!("{owner}: tolerance {amount}")));
    legend
}

/// `a or b`, `a, b or c`, or the ends of a long list and its length.
pub(super) fn either<T: Copy>(entries: &[T], plural: &str, show: impl Fn(T) -> String) -> String {
    match *entries {
        [] => String::new(),
        [only] => show(only),
        [first, .., last] if entries.len() > MAX_LISTED => {
            format!("{} … {} ({} {plural})", show(first), show(last), entries.len())
        }
        [ref others @ .., last] => {
            format!("{} or {}", others.iter().map(|&entry| show(entry)).collect::<Vec<_>>().join(", "), show(last))
        }
    }
}

/// One of a set of states or outputs. A set that holds nearly all is named by what it lacks.
pub(super) fn one_of(set: &IdSet, all: &Names, noun: &str) -> String {
    let list = |set: &IdSet| either(&set.iter().collect::<Vec<_>>(), &format!("{noun}s"), |id| name(&all[id]).into());
    let lacking = IdSet::all(all.len()).difference(set);
    match lacking.len() {
        0 if set.len() > 1 => format!("any {noun}"),
        count if count > 0 && count <= MAX_LISTED && count + 1 < set.len() => {
            format!("any {noun} but {}", list(&lacking))
        }
        _ => list(set),
    }
}
