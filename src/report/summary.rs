//! The verdicts that take one line.

use super::{Size, counted, quoted};
use crate::budget::Limit;
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::{Faults, Spec};

pub(crate) fn complete(suite: &str, size: Size, faults: &Faults, spec: &Spec) -> String {
    let mutants = counted(faults.machine.mutants(), "mutant");
    format!("suite {} is complete for {} ({mutants}): {}", quoted(suite), quoted(&faults.name), size.describe(spec))
}

pub(crate) fn undecided_suite(suite: &str, size: Size, faults: &Faults, spec: &Spec) -> String {
    format!("suite {} is undecided for {}: {}", quoted(suite), quoted(&faults.name), size.describe(spec))
}

/// The size of a fault domain.
pub(crate) fn domain(faults: &Faults, spec: &Spec) -> String {
    let mutants = counted(faults.machine.mutants(), "mutant");
    let transitions = counted(faults.machine.mutated_transitions(), "mutated transition");
    format!("faults {} for {}: {mutants}, {transitions}", quoted(&faults.name), quoted(&spec.name))
}

/// Why there is no answer, and what may bring one.
pub(crate) fn undecided(limit: Limit) -> Diagnostic {
    Diagnostic::new(Code::Undecided, limit.to_string()).help(match limit {
        Limit::Time => "raise `--time-limit`, or allow fewer faults",
        Limit::Memory => "allow fewer faults; `extra` states and `chaos` cost the most",
        Limit::Wait => "write the model's times in a larger unit, or leave out its longest timeouts",
    })
}
