//! A fault domain. A choice among many targets is one edge, to a node that stands for them all.

use rustc_hash::FxHashMap;

use super::{Edge, Kind, Picture, Role, grouped, words};
use crate::budget::{Budget, Limit};
use crate::lower::{Faults, Spec};
use crate::machine::{IdSet, State};

/// The most targets that get an edge each.
const MAX_TARGETS: usize = 2;

pub(crate) fn mutation(spec: &Spec, faults: &Faults, budget: &Budget) -> Result<Picture, Limit> {
    let (domain, mut picture) = (&faults.machine, Picture::new(&faults.name, spec.machine.initial));
    picture.caption = vec![format!("Dashed edges are the mutated choices of {}.", picture.name)];
    for state in 0..domain.states() {
        picture.add_state(spec, &faults.states, state);
        let base = |input| Some((input, domain.base[spec.machine.slot(state, input)]?, Role::Base));
        picture.add_transitions(spec, state, (0..spec.inputs.len()).filter_map(base));
        picture.add_timeout(spec, state, domain.base_timeouts[state], Role::Base);
    }
    let mut painter = Painter { spec, faults, picture, summaries: FxHashMap::default() };
    for state in 0..domain.states() {
        budget.check()?;
        painter.transitions(state);
        painter.timeouts(state);
    }
    Ok(painter.picture)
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
            for block in domain.choices[slot].blocks() {
                let is_chaos = block.outputs.len() > 1 && block.targets.len() > 1;
                for to in self.nodes(&block.targets, is_chaos) {
                    let base = domain.base[slot].filter(|base| base.target == to).map(|base| IdSet::one(base.output));
                    let outputs = block.outputs.difference(&base.unwrap_or_default());
                    if !outputs.is_empty() {
                        choices.push(((to, words::one_of(&outputs, &spec.outputs, "output")), input));
                    }
                }
            }
        }
        for ((to, answer), inputs) in grouped(choices) {
            let lines = match inputs.len() {
                count if count > 2 && count == spec.inputs.len() => vec![format!("any input / {answer}")],
                _ => words::exchange(&spec.inputs, inputs, &answer),
            };
            self.picture.add_edge(Edge::input(state, to, Role::Mutated), lines);
        }
    }

    fn timeouts(&mut self, state: State) {
        let (spec, domain, mut choices) = (self.spec, &self.faults.machine, Vec::new());
        let base = domain.base_timeouts[state].map(|base| (base.target, base.after));
        for (after, targets) in domain.timeouts[state].finite() {
            choices.extend(self.nodes(targets, false).into_iter().map(|to| (to, after)).filter(|&it| Some(it) != base));
        }
        for (to, times) in grouped(choices) {
            let times = words::either(&times, "values", |time| spec.print_time(time));
            self.picture.add_edge(Edge::timeout(state, to, Role::Mutated), [format!("after {times}")]);
        }
        if domain.timeouts[state].never && base.is_some() {
            self.picture.add_timeout(spec, state, None, Role::Mutated);
        }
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
