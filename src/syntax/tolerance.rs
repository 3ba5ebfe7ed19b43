//! The value of a tolerance: one amount for either way, or an early and a late one with their signs.

use super::literal::{self, Quantity, Unit};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::machine::{Leeway, Time, Tolerance};
use crate::source::Span;

/// An amount as one number, and its place.
pub(crate) type Written<'a> = (&'a str, Span);

/// `spell` says how a fix should write an amount without its sign.
pub(crate) fn read(
    first: Written,
    second: Option<Written>,
    spell: impl Fn(Written) -> String,
) -> Result<Tolerance, Box<Diagnostic>> {
    let (early, late) = (&Side::read(first, &spell)?, &Side::read(second.unwrap_or(first), &spell)?);
    let span = first.1.to(second.unwrap_or(first).1);
    let problem = match second {
        Some(second) => decimal_comma(first, second).or_else(|| wrong_signs(early, late, span)),
        None => lone_sign(early, span),
    };
    match problem.or_else(|| too_early(early, late, span)) {
        Some(diagnostic) => Err(diagnostic.into()),
        None => Ok(Tolerance { early: early.leeway(), late: late.leeway() }),
    }
}

struct Side<'a> {
    /// `+`, `-` or nothing.
    sign: &'a str,
    size: String,
    quantity: Quantity,
}

impl<'a> Side<'a> {
    fn read((written, span): Written<'a>, spell: impl Fn(Written) -> String) -> Result<Self, Box<Diagnostic>> {
        let (sign, size) = written.split_at(usize::from(written.starts_with(['+', '-'])));
        Ok(Self { sign, size: spell((written, span)), quantity: literal::quantity(size, span)? })
    }

    /// Zero goes either way.
    fn goes(&self, sign: &str) -> bool {
        self.sign == sign || self.quantity.value == 0
    }

    fn leeway(&self) -> Leeway {
        let size = Time(self.quantity.value as u128);
        if self.quantity.unit == Unit::Percent { Leeway::Percent(size) } else { Leeway::By(size) }
    }
}

fn lone_sign(side: &Side, span: Span) -> Option<Diagnostic> {
    if side.goes("") {
        return None;
    }
    let (size, is_early) = (side.size.as_str(), side.sign == "-");
    let (one_way, way) = if is_early { (format!("-{size}, +0"), "early") } else { (format!("-0, +{size}"), "late") };
    let diagnostic = Diagnostic::new(Code::BadTolerance, "this tolerance has only one side")
        .label(span, "with a sign, it needs the other side too")
        .help(format!("write {} if expiries only come {way}, or {} for either way", quoted(&one_way), quoted(size)));
    let fix = |diagnostic: Diagnostic, right: &str| diagnostic.fix(format!("write {}", quoted(right)), span, right);
    Some([&one_way, size].into_iter().fold(diagnostic, fix))
}

/// `0,5s`.
fn decimal_comma((whole, first): Written, (fraction, second): Written) -> Option<Diagnostic> {
    let is_one_number = first.end + 1 == second.start && fraction.starts_with(|c: char| c.is_ascii_digit());
    (is_one_number && whole.bytes().all(|byte| byte.is_ascii_digit()) && !fraction.contains('.')).then(|| {
        Diagnostic::new(Code::BadTime, "a time takes a decimal point, not a decimal comma")
            .label(first.to(second), "not a time")
            .replace(first.to(second), &format!("{whole}.{fraction}"))
    })
}

fn wrong_signs(first: &Side, second: &Side, span: Span) -> Option<Diagnostic> {
    if first.goes("-") && second.goes("+") {
        return None;
    }
    let is_swapped = first.goes("+") && second.goes("-");
    let (early, late) = if is_swapped { (second, first) } else { (first, second) };
    let diagnostic = Diagnostic::new(Code::BadTolerance, "this tolerance has the wrong signs")
        .label(span, "it takes how early with a `-`, and then how late with a `+`");
    Some(diagnostic.replace(span, &format!("-{}, +{}", early.size, late.size)))
}

fn too_early(early: &Side, late: &Side, span: Span) -> Option<Diagnostic> {
    matches!(early.leeway(), Leeway::Percent(share) if share.0 > 100 * Time::ONE.0).then(|| {
        Diagnostic::new(Code::BadTolerance, "an expiry cannot come more than 100% early")
            .label(span, "that would be before its timer starts")
            .replace(span, &format!("-100%, +{}", late.size))
    })
}
