//! A run's tests, times and outputs, as its messages name them.

use crate::machine::{Output, Time};
use crate::report::quoted;
use crate::runner::Case;
use crate::syntax::print;

pub(super) fn title(case: &Case) -> String {
    let name = case.test().name.as_deref().map_or_else(|| (case.index + 1).to_string(), quoted);
    format!("test {name} of suite {}", quoted(&case.suite.name))
}

/// To about four digits, which is all that a real clock is good for.
pub(super) fn seconds(seconds: f64) -> String {
    let grain = 10f64.powi(seconds.max(1e-9).log10().floor() as i32 - 3 + Time::DIGITS as i32);
    print::time(Time(((seconds * Time::ONE.0 as f64 / grain).round() as u128).saturating_mul(grain as u128)), true)
}

/// A time of the run: as the model writes it on the virtual clock, and as it was measured on the real one.
pub(super) fn time(case: &Case, time: Time) -> String {
    if case.is_virtual {
        return case.spec.print_time(time);
    }
    let measured = case.seconds(time);
    match measured < 0.9995 {
        true => seconds((measured * 1000.0).round() / 1000.0),
        false => format!("{}s", (measured * 100.0).round() / 100.0),
    }
}

/// `3s`, or `2.9s to 3.1s`.
pub(super) fn times(case: &Case, from: Time, to: Time) -> String {
    let (from, to) = (time(case, from), time(case, to));
    if from == to { from } else { format!("{from} to {to}") }
}

/// The answer to a request.
pub(super) fn answer(case: &Case, output: Option<Output>) -> String {
    output.map_or("nothing".into(), |output| quoted(&case.spec.outputs[output]))
}
