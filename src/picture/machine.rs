//! One deterministic machine: a spec, or a mutant beside the spec that it differs from.

use super::{Edge, Kind, Picture, Role, grouped, words};
use crate::engine::Witness;
use crate::lower::{Faults, Names, Spec, Suite};
use crate::machine::{Input, State, Timeout, Transition};

/// The most steps of a missing test that a caption shows.
const MAX_STEPS: usize = 24;

pub(crate) fn spec(spec: &Spec) -> Picture {
    let (machine, mut picture) = (&spec.machine, Picture::new(&spec.name, spec.machine.initial));
    let list = |names: &Names| words::names(names, 0..names.len()).collect::<Vec<_>>().join(", ");
    picture.alphabets = Some([list(&spec.inputs), list(&spec.outputs)]);
    for state in 0..machine.states() {
        picture.add_state(spec, &spec.states, state);
        let transitions = (0..machine.inputs).map(|input| (input, machine.transition(state, input), Role::Base));
        picture.add_transitions(spec, state, transitions);
        picture.add_timeout(spec, state, machine.timeouts[state], Role::Base);
    }
    picture
}

/// The spec's states, and the extra ones that the survivor reaches.
pub(crate) fn survivor(spec: &Spec, faults: &Faults, suite: &Suite, witness: &Witness) -> Picture {
    let (domain, mutant) = (&faults.machine, &witness.survivor);
    let reached = mutant.reachable();
    let shown: Vec<_> = (0..domain.states()).filter(|&state| state < spec.states.len() || reached[state]).collect();
    // A state that is not shown is the target only of states that are not reached, and those keep their base choices.
    let node = |state: State| shown.partition_point(|&earlier| earlier < state);

    let mut picture = Picture::new(&suite.name, mutant.initial);
    for &state in &shown {
        let from = picture.add_state(spec, &faults.states, state);
        let transitions = (0..mutant.inputs).flat_map(|input| {
            let slot = mutant.slot(state, input);
            let own = reached[state].then_some(mutant.transitions[slot]);
            roles(domain.base[slot], own)
                .map(move |(choice, role)| (input, Transition { target: node(choice.target), ..choice }, role))
        });
        picture.add_transitions(spec, from, transitions);
        for (choice, role) in roles(Some(domain.base_timeouts[state]), reached[state].then_some(mutant.timeouts[state]))
        {
            picture.add_timeout(spec, from, choice.map(|it| Timeout { target: node(it.target), ..it }), role);
        }
    }

    let mut steps = spec.step_texts(&witness.missing_test, faults.hears);
    if steps.len() > MAX_STEPS {
        steps.splice(MAX_STEPS.., ["…".into()]);
    }
    picture.caption = vec![
        format!("A mutant that passes {}: its faults are red, and what they replace is grey.", picture.name),
        "This test catches it:".into(),
    ];
    picture.caption.extend(steps.chunks(6).map(|line| line.join(", ")));
    picture
}

/// What to draw for a slot that has this base choice, in a mutant that takes `own` there.
fn roles<T: PartialEq>(base: Option<T>, own: Option<T>) -> impl Iterator<Item = (T, Role)> {
    let fault = own.filter(|own| base.as_ref() != Some(own));
    let role = if fault.is_some() { Role::Replaced } else { Role::Base };
    base.map(|base| (base, role)).into_iter().chain(fault.map(|fault| (fault, Role::Fault)))
}

impl Picture {
    pub(super) fn add_state(&mut self, spec: &Spec, states: &Names, state: State) -> usize {
        self.add_node(words::name(&states[state]), if state < spec.states.len() { Kind::State } else { Kind::Extra })
    }

    /// Here and below, a target is a node.
    pub(super) fn add_transitions(
        &mut self,
        spec: &Spec,
        from: usize,
        transitions: impl Iterator<Item = (Input, Transition, Role)>,
    ) {
        let keyed = transitions.map(|(input, it, role)| ((Edge::input(from, it.target, role), it.output), input));
        for ((edge, output), inputs) in grouped(keyed) {
            self.add_edge(edge, words::exchange(&spec.inputs, inputs, &words::name(&spec.outputs[output])));
        }
    }

    /// `never` is drawn, as a loop, only where it is a mistake.
    pub(super) fn add_timeout(&mut self, spec: &Spec, from: usize, timeout: Option<Timeout>, role: Role) {
        let (to, after) = match timeout {
            Some(timeout) => (timeout.target, spec.print_time(timeout.after)),
            None if matches!(role, Role::Base | Role::Replaced) => return,
            None => (from, "never".into()),
        };
        self.add_edge(Edge::timeout(from, to, role), [format!("after {after}")]);
    }
}
