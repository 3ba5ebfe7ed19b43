//! One deterministic machine: a spec, or a mutant beside the spec that it differs from.

use super::statement::{Statement, events, has_base};
use super::{Picture, Role, words};
use crate::engine::Witness;
use crate::lower::{Faults, Names, Spec, Suite};
use crate::machine::{Event, State};

/// The most steps of a missing test that a caption shows.
const MAX_STEPS: usize = 24;

pub(crate) fn spec(spec: &Spec) -> Picture {
    let (machine, mut picture) = (&spec.machine, Picture::new(&spec.name, spec.machine.initial));
    let list = |names: &Names| words::names(names, 0..names.len()).collect::<Vec<_>>().join(", ");
    picture.alphabets = Some([list(&spec.inputs), list(&spec.outputs)]);
    picture.timers = Some(words::timers(spec).collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty());
    let tolerances = words::tolerances(spec).map(|(owner, amount)| format!("{owner} = {amount}"));
    picture.tolerances = Some(tolerances.collect::<Vec<_>>().join("; ")).filter(|list| !list.is_empty());
    (picture.caption, picture.parts_loops) = (words::legend(spec), !machine.has_one_clock());
    for state in 0..machine.states() {
        picture.add_state(spec, &spec.states, state, words::entry(spec, &machine.timers, state));
        let statements = events(machine).map(|event| (event, Statement::of(machine, state, event), Role::Base));
        picture.add_statements(spec, state, statements);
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

    let (base, mut picture) = (domain.base_mutant(), Picture::new(&suite.name, mutant.initial));
    for &state in &shown {
        let [entry, own] = [&base, mutant].map(|machine| words::entry(spec, &machine.timers, state));
        let is_faulty = reached[state] && own != entry;
        let from = picture.add_state(spec, &faults.states, state, if is_faulty { Vec::new() } else { entry.clone() });
        if is_faulty {
            picture.add_note(from, Role::Replaced, entry);
            picture.add_note(from, Role::Fault, if own.is_empty() { vec!["no entry".into()] } else { own });
        }
        let versions = |event: Event| {
            let [base, own] = [&base, mutant].map(|machine| Statement::of(machine, state, event));
            roles(has_base(domain, state, event).then_some(base), reached[state].then_some(own))
                .map(move |(choice, role)| (event, choice.map(|it| it.going_to(node(it.target))), role))
        };
        picture.add_statements(spec, from, events(mutant).flat_map(versions));
    }

    let mut steps = spec.step_texts(&witness.missing_test, faults.hears);
    if steps.len() > MAX_STEPS {
        steps.splice(MAX_STEPS.., ["…".into()]);
    }
    (picture.caption, picture.parts_loops) = (words::legend(spec), faults.hears);
    picture.caption.extend([
        format!("A mutant that passes {}: its faults are red, and what they replace is grey.", picture.name),
        "This test catches it:".into(),
    ]);
    picture.caption.extend(steps.chunks(6).map(|line| line.join(", ")));
    picture
}

/// What to draw for a statement that has this base choice, in a mutant that takes `own` there.
fn roles<T: PartialEq>(base: Option<T>, own: Option<T>) -> impl Iterator<Item = (T, Role)> {
    let fault = own.filter(|own| base.as_ref() != Some(own));
    let role = if fault.is_some() { Role::Replaced } else { Role::Base };
    base.map(|base| (base, role)).into_iter().chain(fault.map(|fault| (fault, Role::Fault)))
}
