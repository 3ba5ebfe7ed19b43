//! A survivor's faults: which matter most to a reader, and how each is written.

use rustc_hash::FxHashMap;

use crate::engine::Witness;
use crate::lower::{Faults, Names, Spec};
use crate::machine::{Fault, Input, MutationMachine, State};
use crate::syntax::print;

/// A state with an input, or with `None` for its timeout.
type Slot = (State, Option<Input>);

fn slot(fault: Fault) -> Slot {
    match fault {
        Fault::When { .. } | Fault::Action { .. } => todo!(),
        Fault::Input { state, input, .. } => (state, Some(input)),
        Fault::Timeout { state, .. } => (state, None),
    }
}

/// The faults in states that the survivor reaches. Those that the missing test runs into come first, in its order.
pub(super) fn telling_faults(domain: &MutationMachine, witness: &Witness) -> Vec<Fault> {
    let survivor = &witness.survivor;
    let mut met = FxHashMap::<Slot, usize>::default();
    let mut meet = |slot| {
        let rank = met.len();
        met.entry(slot).or_insert(rank);
    };
    let mut state = survivor.initial;
    for &step in &witness.missing_test {
        let (mut at, mut left) = (state, step.wait);
        // After as many timeouts as there are states, a wait only goes round.
        for _ in 0..survivor.states() {
            let [own, base] = [survivor.timeouts[at], domain.base_timeouts[at]].map(|t| t.filter(|t| t.after <= left));
            if own.or(base).is_some() {
                meet((at, None));
            }
            let Some(timeout) = own else { break };
            (at, left) = (timeout.target, left - timeout.after);
        }
        meet((survivor.wait(state, step.wait).0, Some(step.applied())));
        state = survivor.step(state, step).target;
    }

    let reached = survivor.reachable();
    let mut faults = domain.faults(survivor);
    faults.retain(|&fault| reached[slot(fault).0]);
    faults.sort_by_key(|&fault| met.get(&slot(fault)).copied().unwrap_or(usize::MAX));
    faults
}

/// A fault in a sentence, beside the choice that it replaces.
pub(super) fn describe(fault: Fault, faults: &Faults, spec: &Spec) -> String {
    let domain = &faults.machine;
    let base = match fault {
        Fault::When { .. } | Fault::Action { .. } => todo!(),
        Fault::Input { state, input, .. } => {
            domain.base[domain.spec.slot(state, input)].map(|choice| Fault::Input { state, input, choice })
        }
        Fault::Timeout { state, .. } => Some(Fault::Timeout { state, choice: domain.base_timeouts[state] }),
    };
    let state = slot(fault).0;
    let kind = if state < domain.spec.states() { "state" } else { "extra state" };
    let instead =
        base.map(|base| format!(" instead of `{}`", statement(base, &faults.states, spec))).unwrap_or_default();
    format!("{kind} {} has `{}`{instead}", super::quoted(&faults.states[state]), statement(fault, &faults.states, spec))
}

/// A choice as a spec would write it.
pub(crate) fn statement(choice: Fault, states: &Names, spec: &Spec) -> String {
    let state = |state: State| print::name(&states[state]);
    match choice {
        Fault::When { .. } | Fault::Action { .. } => todo!(),
        Fault::Input { input, choice, .. } => {
            let (input, output) = (print::name(&spec.inputs[input]), print::name(&spec.outputs[choice.output]));
            format!("on {input} / {output} -> {}", state(choice.target))
        }
        Fault::Timeout { choice: Some(timeout), .. } => {
            format!("after {} -> {}", spec.print_time(timeout.after), state(timeout.target))
        }
        Fault::Timeout { choice: None, .. } => "after never".into(),
    }
}
