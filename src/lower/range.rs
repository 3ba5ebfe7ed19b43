//! Ranges of times and of shifts: their step, and what makes one wrong.

use super::context::Context;
use crate::diagnostic::{Code, Diagnostic};
use crate::machine::Time;
use crate::source::Span;
use crate::syntax::literal::{Quantity, Unit};

const MAX_RANGE_VALUES: i128 = 1_000_000;

/// A range's step, and whether it is a range of percentages.
pub(super) fn step(
    first: Quantity,
    last: Quantity,
    step: Option<Quantity>,
    span: Span,
    context: &mut Context,
) -> Option<(i128, bool)> {
    let parts = || [first, last].into_iter().chain(step).filter(|part| !part.is_zero_time());
    let percent = parts().any(|part| part.unit == Unit::Percent);
    let step = step.map_or(default_step([first, last]).0 as i128, |step| step.value);
    let length = last.value - first.value;
    let (code, message, help) = if percent && parts().any(|part| part.unit != Unit::Percent) {
        (Code::BadRange, "this range mixes percentages and times".to_owned(), "write `%` on all its parts, or on none")
    } else if length < 0 {
        (Code::BadRange, "this range runs backwards".to_owned(), "write the smaller end first")
    } else if step <= 0 {
        (Code::BadRange, "this range's step is not above zero".to_owned(), "write a `step` above zero")
    } else if length / step >= MAX_RANGE_VALUES {
        (Code::LimitExceeded, format!("this range has more than {MAX_RANGE_VALUES} values"), "write a larger `step`")
    } else if length % step != 0 {
        let help = "write a `step` that divides the range, or add the end after a comma";
        (Code::UnevenRange, "this range's steps miss its end".to_owned(), help)
    } else {
        return Some((step, percent));
    };
    let usable = code == Code::UnevenRange;
    let label = if usable { "it stops at the last step before the end" } else { "in this range" };
    context.log.add(Diagnostic::new(code, message).label(span, label).help(help));
    usable.then_some((step, percent))
}

/// One of the smaller unit. The unit of a zero counts only if the other end has one too.
fn default_step(ends: [Quantity; 2]) -> Time {
    match ends.map(|end| (end.unit, end.value)) {
        [(Unit::Of(first), _), (Unit::Of(last), _)] => first.min(last),
        [(Unit::Of(unit), value), _] | [_, (Unit::Of(unit), value)] if value != 0 => unit,
        _ => Time::ONE,
    }
}
