//! The verdicts that take one line.

use super::{Generated, Size, counted, quoted};
use crate::lower::{Faults, Spec};

pub(crate) fn complete(suite: &str, size: Size, faults: &Faults, spec: &Spec) -> String {
    let mutants = counted(faults.machine.mutants(), "mutant");
    format!("suite {} is complete for {} ({mutants}): {}", quoted(suite), quoted(&faults.name), size.describe(spec))
}

/// A suite before and after, and how many of its tests end in a step that may not be needed.
pub(crate) fn minimized(
    old: (&str, Size),
    new: &Generated,
    (doubtful, can_try_harder): (usize, bool),
    faults: &Faults,
    spec: &Spec,
) -> String {
    let before = format!("suite {} has {}", quoted(old.0), old.1.describe(spec));
    let mut text = format!("{before}\n{}", complete(&new.name, new.size, faults, spec));
    if doubtful > 0 {
        let tests = counted(doubtful, "test");
        text += &format!(
            "\nnote: the last step of {tests} may not be needed; that took too much effort to decide, so it stays"
        );
        text += if can_try_harder { "\nhelp: a higher `--effort` goes on for longer" } else { "" };
    }
    text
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
