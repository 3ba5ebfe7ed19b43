//! A shift with no sign. It only makes a time longer, and people write it for "either way" too.

use super::context::Context;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::syntax::scan::is_identifier;
use crate::syntax::tree::{Number, Times};

/// An entry in a list of shifts that has no sign: one number, or a range with none on either end.
pub(super) struct Unsigned {
    /// The start of a range.
    first: Option<Number>,
    last: Number,
    step: Option<Number>,
}

/// How a fix writes a number without its sign: as the constant that it is written with, or else as its `literal`.
pub(super) fn size<'a>(literal: &'a str, written: &'a str) -> &'a str {
    let [size, name] = [literal, written].map(|text| text.trim_start_matches(['+', '-']));
    if is_identifier(name) && literal.starts_with('-') == written.starts_with('-') { name } else { size }
}

impl Unsigned {
    pub fn of(entry: Times, context: &Context) -> Option<Self> {
        let (first, last, step) = match entry {
            Times::Never => return None,
            Times::One(number) => (None, number, None),
            Times::Range { first, last, step } => (Some(first), last, step),
        };
        let is_signed = first.into_iter().chain([last]).any(|end| context.literal(end).starts_with(['+', '-']));
        (!is_signed).then_some(Self { first, last, step })
    }

    pub fn warning(&self, what: &str, context: &Context) -> Diagnostic {
        let span = self.first.unwrap_or(self.last).span.to(self.step.unwrap_or(self.last).span);
        let [longer, shorter, both] = self.readings(context);
        let help = format!(
            "write {} for a longer {what}, {} for a shorter one, or {} for both",
            quoted(&longer),
            quoted(&shorter),
            quoted(&both)
        );
        let diagnostic = Diagnostic::new(Code::UnsignedShift, "this shift has no sign")
            .label(span, format!("it only makes the {what} longer"))
            .help(help);
        [longer, shorter, both]
            .into_iter()
            .fold(diagnostic, |diagnostic, right| diagnostic.fix(format!("write {}", quoted(&right)), span, right))
    }

    /// How to write it for a longer timeout, for a shorter one, and for both.
    fn readings(&self, context: &Context) -> [String; 3] {
        let spell = |number: Number| size(context.literal(number), context.sources.text(number.span));
        let last = spell(self.last);
        let step = self.step.map(|step| format!(" step {}", context.sources.text(step.span))).unwrap_or_default();
        let (longer, shorter) = match self.first.map(spell) {
            None => (format!("+{last}"), format!("-{last}")),
            Some("0") => {
                return [format!("0..+{last}{step}"), format!("-{last}..0{step}"), format!("-{last}..+{last}{step}")];
            }
            Some(first) => (format!("+{first}..+{last}{step}"), format!("-{last}..-{first}{step}")),
        };
        let both = format!("{shorter}, {longer}");
        [longer, shorter, both]
    }
}
