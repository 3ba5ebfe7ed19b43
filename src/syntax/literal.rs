//! The values of names and numbers.

use std::borrow::Cow;

use super::print::UNITS;
use crate::diagnostic::{Code, Diagnostic, Log, quoted};
use crate::machine::Time;
use crate::source::Span;

/// What a name or a string stands for. A bad escape stands for itself.
pub(crate) fn name(written: &str) -> Cow<'_, str> {
    let Some(mut rest) = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return written.into();
    };
    if !rest.contains('\\') {
        return rest.into();
    }
    let mut name = String::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (c, length) = escape(escaped).unwrap_or(('\\', 0));
        name.extend(plain.chars().chain([c]));
        rest = &escaped[length..];
    }
    (name + rest).into()
}

/// The character that the text after a `\` stands for, and how many bytes that takes.
fn escape(text: &str) -> Option<(char, usize)> {
    match text.chars().next()? {
        c @ ('"' | '\\') => Some((c, 1)),
        'n' => Some(('\n', 1)),
        't' => Some(('\t', 1)),
        _ => {
            let inside = text.strip_prefix("u{")?;
            let digits = inside.bytes().take_while(u8::is_ascii_hexdigit).count();
            let c = char::from_u32(u32::from_str_radix(&inside[..digits], 16).ok()?)?;
            inside[digits..].starts_with('}').then_some((c, digits + 3))
        }
    }
}

/// Reports the first bad escape in a name.
pub(super) fn check_escapes(written: &str, span: Span, log: &mut Log) {
    let mut rest = written;
    while let Some((_, escaped)) = rest.split_once('\\') {
        let Some((_, length)) = escape(escaped) else {
            let start = written.len() - escaped.len() - 1;
            let text = &written[start..written.ceil_char_boundary(start + 2)];
            let start = span.start as usize + start;
            return log.add(
                Diagnostic::new(Code::BadEscape, format!("{} is not an escape", quoted(text)))
                    .label(Span::new(span.file, start..start + text.len()), "unknown escape")
                    .help(r#"write `\\` for a backslash; the other escapes are `\"`, `\n`, `\t` and `\u{1b}`"#),
            );
        };
        rest = &escaped[length..];
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Bare,
    /// A unit of time, by its length.
    Of(Time),
    Percent,
}

/// A time, a delta or a percentage.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantity {
    /// In the steps of [`Time`]. One percent is [`Time::ONE`].
    pub value: i128,
    pub unit: Unit,
}

impl Quantity {
    /// `0` or `0s`, which fits with bare times, units and percentages alike.
    pub fn is_zero_time(self) -> bool {
        self.value == 0 && self.unit != Unit::Percent
    }
}

pub(crate) fn quantity(written: &str, span: Span) -> Result<Quantity, Box<Diagnostic>> {
    let unsigned = written.trim_start_matches(['+', '-']);
    let suffix = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let unit = match suffix {
        "" => Unit::Bare,
        "%" => Unit::Percent,
        _ => Unit::Of(UNITS.iter().find(|unit| unit.0 == suffix).ok_or_else(|| unknown_unit(written, suffix, span))?.1),
    };
    let scale = if let Unit::Of(length) = unit { length } else { Time::ONE };
    let size = scaled(&unsigned[..unsigned.len() - suffix.len()], scale).ok_or_else(|| {
        Diagnostic::new(Code::LimitExceeded, "this time has too many digits").label(span, "too large or too fine").help(
            format!("keep to {} digits on each side of the point, counted in seconds if it has a unit", Time::DIGITS),
        )
    })? as i128;
    Ok(Quantity { value: if written.starts_with('-') { -size } else { size }, unit })
}

/// A decimal number of units, if that is exactly a [`Time`].
fn scaled(decimal: &str, unit: Time) -> Option<u128> {
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    let fraction = fraction.trim_end_matches('0');
    let number = |digits: &str| if digits.is_empty() { Some(0) } else { digits.parse::<u128>().ok() };
    let divisor = 10u128.checked_pow(fraction.len() as u32)?;
    let part = number(fraction)?.checked_mul(unit.0).filter(|part| part.is_multiple_of(divisor))? / divisor;
    number(whole)?.checked_mul(unit.0)?.checked_add(part).filter(|&size| size <= Time::MAX.0)
}

/// The unit that a word is another spelling of.
pub(super) fn unit_meant(word: &str) -> Option<&'static str> {
    Some(match word.to_lowercase().as_str() {
        "ns" | "nsec" | "nanos" | "nanosecond" | "nanoseconds" => "ns",
        "us" | "µs" | "μs" | "usec" | "micros" | "microsecond" | "microseconds" => "us",
        "ms" | "msec" | "msecs" | "millis" | "millisecond" | "milliseconds" => "ms",
        "s" | "sec" | "secs" | "second" | "seconds" => "s",
        "min" | "m" | "mn" | "mins" | "minute" | "minutes" => "min",
        "h" | "hr" | "hrs" | "hour" | "hours" => "h",
        "%" => "%",
        _ => return None,
    })
}

fn unknown_unit(written: &str, suffix: &str, span: Span) -> Diagnostic {
    let diagnostic = Diagnostic::new(Code::BadTime, format!("{} is not a unit of time", quoted(suffix)))
        .label(span, "the units are `ns`, `us`, `ms`, `s`, `min` and `h`");
    match unit_meant(suffix) {
        Some(unit) => diagnostic.did_you_mean(span, &format!("{}{unit}", &written[..written.len() - suffix.len()])),
        None => diagnostic.help("write one plain decimal and at most one unit, as in `1500`, `90s` or `1.5min`"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::FileId;
    use crate::syntax::print;

    #[test]
    fn a_printed_name_reads_back() {
        for original in ["a", "été", "0", "", "a b", "\"\\", "\\n", "\n\t\r\0\u{1b}\u{202e}", "\\u{41}"] {
            let printed = print::name(original);
            assert_eq!(name(&printed), original);
            assert!(!printed.contains(char::is_control));
        }
    }

    #[test]
    fn a_printed_time_reads_back() {
        let read = |text: &str| Time(quantity(text, Span::new(FileId::ROOT, 0..0)).unwrap().value as u128);
        for text in ["0s", "0.000001ns", "1.5us", "250ms", "1.5s", "90s", "2min", "61min", "3h"] {
            assert_eq!(print::time(read(text), true), text);
        }
        for units in [false, true] {
            assert_eq!(read(&print::time(Time::MAX, units)), Time::MAX);
        }
        assert_eq!(read("4.1") - read("1.1"), read("3"));
    }
}
