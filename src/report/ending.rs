//! What the spec and a survivor give at the end of the missing test.

use super::{counted, quoted};
use crate::engine::Witness;
use crate::lower::{Faults, Spec};
use crate::machine::{Machine, Observation, Output};

/// The most entries that are shown of one wait's outputs. `3 * y` is one.
const MAX_ENTRIES: usize = 5;

pub(super) fn ending(witness: &Witness, faults: &Faults, spec: &Spec) -> String {
    let last = |machine: &Machine| faults.observe(machine, &witness.missing_test).ok()?.pop();
    let Some((right, given)) = last(&spec.machine).zip(last(&witness.survivor)) else {
        return "the spec and the mutant differ in its last step, which has too many expiries to show".into();
    };
    if right.heard == given.heard {
        let [right, given] = [right, given].map(|seen| seen.output.expect("the last step differs"));
        let [right, given] = [right, given].map(|output| quoted(&spec.outputs[output]));
        return format!("at its last input the spec answers {right} and the mutant {given}");
    }
    let is_long = right.heard.len().max(given.heard.len()) > MAX_ENTRIES;
    let shared = right.each_heard().zip(given.each_heard()).take_while(|(a, b)| is_long && a == b).count();
    let [right, given] = [right, given].map(|seen| heard(&heard_after(seen, shared), spec));
    let start =
        if shared > 0 { format!(", after {} that both give,", counted(shared, "output")) } else { String::new() };
    format!("in its last wait{start} the spec gives {right} and the mutant {given}")
}

/// What is heard after the first so many outputs.
fn heard_after(Observation { mut heard, .. }: Observation, mut skipped: usize) -> Vec<(Output, usize)> {
    heard.retain_mut(|(_, count)| {
        let gone = skipped.min(*count);
        (skipped, *count) = (skipped - gone, *count - gone);
        *count > 0
    });
    heard
}

/// Outputs as a `wait` expects them.
fn heard(outputs: &[(Output, usize)], spec: &Spec) -> String {
    match *outputs {
        [] => "nothing".into(),
        [(output, 1)] => quoted(&spec.outputs[output]),
        _ if outputs.len() <= MAX_ENTRIES => format!("`{}`", spec.print_heard(outputs)),
        _ => format!("`{}, …]`", spec.print_heard(&outputs[..MAX_ENTRIES]).trim_end_matches(']')),
    }
}
