//! A fault domain. A choice among many targets is one edge, to a node that stands for them all.

use rustc_hash::FxHashMap;

use super::statement::{Statement, events, has_base};
use super::{Edge, Kind, Picture, Role, action_choices, grouped, words};
use crate::budget::{Budget, Limit};
use crate::lower::{Faults, Spec};
use crate::machine::{Choices, Event, IdSet, Output, State, Timer, Transition};

/// The most targets that get an edge each.
const MAX_TARGETS: usize = 2;

pub(crate) fn mutation(spec: &Spec, faults: &Faults, budget: &Budget) -> Result<Picture, Limit> {
    let (domain, mut picture) = (&faults.machine, Picture::new(&faults.name, spec.machine.initial));
    let base = domain.base_mutant();
    for state in 0..domain.states() {
        picture.add_state(spec, &faults.states, state, words::entry(spec, &base.timers, state));
        let events = events(&base).filter(|&event| has_base(domain, state, event));
        picture.add_statements(spec, state, events.map(|it| (it, Statement::of(&base, state, it), Role::Base)));
    }
    let mut painter = Painter { spec, faults, picture, summaries: FxHashMap::default() };
    for state in 0..domain.states() {
        budget.check()?;
        painter.transitions(state);
        (0..spec.timers.len()).for_each(|timer| painter.whens(state, timer));
        painter.timeouts(state);
        painter.picture.add_note(state, Role::Mutated, action_choices::lines(spec, domain, state));
    }
    let mut picture = painter.picture;
    (picture.caption, picture.parts_loops) = (words::legend(spec), faults.hears);
    picture.caption.push(format!("Dashed edges are the mutated choices of {}.", picture.name));
    if !picture.notes.is_empty() {
        picture.caption.push("A note says what else a state may do to its timers.".into());
    }
    Ok(picture)
}

struct Painter<'a> {
    spec: &'a Spec,
    faults: &'a Faults,
    picture: Picture,
    summaries: FxHashMap<IdSet, usize>,
}

impl Painter<'_> {
    fn transitions(&mut self, state: State) {
        let (spec, domain, mut choices) = (self.spec, &self.faults.machine, Vec::new());
        for input in 0..spec.inputs.len() {
            let slot = spec.machine.slot(state, input);
            for (to, outputs) in self.outputs(&domain.choices[slot], domain.base[slot]) {
                choices.push(((to, tail(spec, &outputs, false)), input));
            }
        }
        for ((to, tail), inputs) in grouped(choices) {
            let lines = match inputs.len() {
                count if count > 2 && count == spec.inputs.len() => vec![format!("any input{tail}")],
                _ => words::exchange(&spec.inputs, inputs, &tail),
            };
            self.picture.add_edge(Edge::input(state, to, Role::Mutated), lines);
        }
    }

    fn whens(&mut self, state: State, timer: Timer) {
        let (spec, domain) = (self.spec, &self.faults.machine);
        let slot = domain.base_timers.when_slot(state, timer);
        let (choices, base) = (&domain.whens[slot], domain.base_timers.whens[slot]);
        let giving = base.and_then(|it| Some(Transition { output: it.output?, target: it.target }));
        let mut found: Vec<_> =
            self.outputs(&choices.giving, giving).into_iter().map(|it| (it.0, Some(it.1))).collect();
        let silent = self.nodes(&choices.silent, self.summaries.contains_key(&choices.silent));
        let is_base = |to| base.is_some_and(|it| it.output.is_none() && it.target == to);
        found.extend(silent.into_iter().filter(|&to| !is_base(to)).map(|to| (to, None)));
        for (to, sets) in grouped(found) {
            let outputs = sets.iter().flatten().fold(IdSet::default(), |all, set| all.union(set));
            let line = words::when(spec, timer) + &tail(spec, &outputs, sets.contains(&None));
            self.picture.add_edge(Edge::timeout(state, to, Role::Mutated), [line]);
        }
    }

    fn timeouts(&mut self, state: State) {
        let (spec, domain, mut choices) = (self.spec, &self.faults.machine, Vec::new());
        let base = domain.base_timeouts[state].map(|base| ((base.target, base.output), base.after));
        for (after, output, targets) in domain.timeouts[state].giving() {
            let nodes = self.nodes(targets, false).into_iter();
            choices.extend(nodes.map(|to| ((to, output), after)).filter(|&it| Some(it) != base));
        }
        let by_times = grouped(choices).into_iter().map(|((to, output), times)| ((to, times), output));
        for ((to, times), outputs) in grouped::<_, Option<Output>>(by_times) {
            let times = words::either(&times, "values", |time| spec.print_time(time));
            let tail = tail(spec, &outputs.iter().flatten().copied().collect(), outputs.contains(&None));
            self.picture.add_edge(Edge::timeout(state, to, Role::Mutated), [format!("after {times}{tail}")]);
        }
        if domain.timeouts[state].never && base.is_some() {
            self.picture.add_statements(spec, state, [(Event::After, None, Role::Mutated)].into_iter());
        }
    }

    /// The nodes that a slot's mutated choices lead to, each with the outputs on the way.
    fn outputs(&mut self, choices: &Choices, base: Option<Transition>) -> Vec<(usize, IdSet)> {
        let mut found = Vec::new();
        for block in choices.blocks() {
            let is_chaos = block.outputs.len() > 1 && block.targets.len() > 1;
            for to in self.nodes(&block.targets, is_chaos) {
                let base = base.filter(|base| base.target == to).map(|base| IdSet::one(base.output));
                let outputs = block.outputs.difference(&base.unwrap_or_default());
                found.extend((!outputs.is_empty()).then_some((to, outputs)));
            }
        }
        found
    }

    /// The nodes to draw edges to.
    fn nodes(&mut self, targets: &IdSet, sum_up: bool) -> Vec<usize> {
        if targets.len() <= MAX_TARGETS && !sum_up {
            return targets.iter().collect();
        }
        let add = || self.picture.add_node(words::one_of(targets, &self.faults.states, "state"), Kind::Summary);
        vec![*self.summaries.entry(targets.clone()).or_insert_with(add)]
    }
}

/// ` / x or y`, or nothing for an expiry that can only be silent.
fn tail(spec: &Spec, outputs: &IdSet, may_be_silent: bool) -> String {
    if outputs.is_empty() {
        return String::new();
    }
    format!(
        " / {}{}",
        words::one_of(outputs, &spec.outputs, "output"),
        if may_be_silent { ", or no output" } else { "" }
    )
}
