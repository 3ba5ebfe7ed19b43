//! Names, times and steps as text that reads back the same.

use std::borrow::Cow;
use std::fmt::Write;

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

/// The name of a state, an input or an output where it is used. That of a member needs no quotes there: `S[0,2]`.
pub(crate) fn mention(text: &str) -> Cow<'_, str> {
    if is_bare_member(text) { text.into() } else { name(text) }
}

/// Whether a text is the name of a member, and reads as that member without quotes.
pub(crate) fn is_bare_member(text: &str) -> bool {
    family_of(text).is_some_and(is_identifier)
}

/// The name of the member that has these indexes.
pub(crate) fn member(family: &str, indexes: &[i64]) -> String {
    let mut name = family.to_owned();
    for (position, index) in indexes.iter().enumerate() {
        let _ = write!(name, "{}{index}", if position == 0 { '[' } else { ',' });
    }
    name + "]"
}

/// The family, if this is a name that [`member`] gives.
pub(crate) fn family_of(name: &str) -> Option<&str> {
    let (family, indexes) = name.strip_suffix(']')?.rsplit_once('[')?;
    let is_index = |index: &str| {
        let digits = index.strip_prefix('-').unwrap_or(index);
        let fits = (1..=Time::DIGITS as usize).contains(&digits.len());
        fits && digits.bytes().all(|byte| byte.is_ascii_digit()) && (index == "0" || !digits.starts_with('0'))
    };
    indexes.split(',').all(is_index).then_some(family)
}

/// Whether a name is written as itself, or in quotes with no escape.
pub(crate) fn is_plain(text: &str) -> bool {
    !is_bare_member(text) && !name(text).contains('\\')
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
        [(output, 1)] => mention(output).into(),
        ref outputs => {
            let entry = |&(output, count)| {
                if count == 1 { mention(output) } else { format!("{count} * {}", mention(output)).into() }
            };
            format!("[{}]", outputs.iter().map(entry).collect::<Vec<_>>().join(", "))
        }
    }
}
