//! Names, times and steps as text that reads back the same.

use std::borrow::Cow;

use super::scan::is_identifier;
use crate::diagnostic::printable;
use crate::machine::{Action, Leeway, Time, Tolerance};

/// The units of time, smallest first.
pub(crate) const UNITS: [(&str, Time); 6] = [
    ("ns", Time(Time::ONE.0 / 1_000_000_000)),
    ("us", Time(Time::ONE.0 / 1_000_000)),
    ("ms", Time(Time::ONE.0 / 1_000)),
    ("s", Time::ONE),
    ("min", Time(Time::ONE.0 * 60)),
    ("h", Time(Time::ONE.0 * 3600)),
];

/// A name, in quotes only if it is not an identifier. The grammar reads a keyword as a name wherever a name fits.
pub(crate) fn name(name: &str) -> Cow<'_, str> {
    if is_identifier(name) {
        return name.into();
    }
    format!("\"{}\"", printable(&name.replace('\\', "\\\\").replace('"', "\\\""))).into()
}

/// A time, exactly. With `units`, it takes the unit that reads best: `90s`, `2min`, `1.5s`, `250ms`.
pub(crate) fn time(time: Time, units: bool) -> String {
    if !units {
        return time.to_string();
    }
    let fits = |unit: Time| time >= unit && (unit <= Time::ONE || time % unit == Time::ZERO);
    let fallback = if time == Time::ZERO { ("s", Time::ONE) } else { UNITS[0] };
    let (symbol, unit) = UNITS.into_iter().rfind(|&(_, unit)| fits(unit)).unwrap_or(fallback);
    let count = if unit <= Time::ONE { time.0 * (Time::ONE.0 / unit.0) } else { time.0 / (unit.0 / Time::ONE.0) };
    format!("{}{symbol}", Time(count))
}

/// `start t`, `start t for 2s` or `stop t`, for a name that is quoted already. Leaving a timer alone has no text.
pub(crate) fn action(timer: &str, action: Action, usual: Time, units: bool) -> Option<String> {
    match action {
        Action::Leave => None,
        Action::Stop => Some(format!("stop {timer}")),
        Action::Start(length) if length == usual => Some(format!("start {timer}")),
        Action::Start(length) => Some(format!("start {timer} for {}", time(length, units))),
    }
}

/// What follows the word `tolerance`: `5%`, or `-0s, +6s`.
pub(crate) fn tolerance(Tolerance { early, late }: Tolerance, units: bool) -> String {
    let side = |leeway| match leeway {
        Leeway::By(length) => time(length, units),
        Leeway::Percent(share) => format!("{share}%"),
    };
    if early == late { side(late) } else { format!("-{}, +{}", side(early), side(late)) }
}

/// The outputs of a wait, each with how often it comes in a row: `[]`, `x`, `[x, 3 * y]`.
pub(crate) fn heard<'a>(outputs: impl Iterator<Item = (&'a str, usize)>) -> String {
    match outputs.collect::<Vec<_>>()[..] {
        [(output, 1)] => name(output).into(),
        ref outputs => {
            let entry =
                |&(output, count)| if count == 1 { name(output) } else { format!("{count} * {}", name(output)).into() };
            format!("[{}]", outputs.iter().map(entry).collect::<Vec<_>>().join(", "))
        }
    }
}
