//! A shift with no sign. It only makes a time longer, and people write it for "either way" too.

use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::source::Sources;
use crate::syntax::tree::{Number, Times};

/// An entry in a list of shifts that has no sign: one number, or a range with none on either end.
pub(super) struct Unsigned {
    /// The start of a range.
    first: Option<Number>,
    last: Number,
    step: Option<Number>,
}

impl Unsigned {
    pub fn of(entry: Times, sources: &Sources) -> Option<Self> {
        let (first, last, step) = match entry {
            Times::Never => return None,
            Times::One(number) => (None, number, None),
            Times::Range { first, last, step } => (Some(first), last, step),
        };
        let is_signed = first.into_iter().chain([last]).any(|end| sources.text(end).starts_with(['+', '-']));
        (!is_signed).then_some(Self { first, last, step })
    }

    pub fn warning(&self, what: &str, sources: &Sources) -> Diagnostic {
        let span = self.first.unwrap_or(self.last).to(self.step.unwrap_or(self.last));
        let [longer, shorter, both] = self.readings(sources);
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
    fn readings(&self, sources: &Sources) -> [String; 3] {
        let last = sources.text(self.last);
        let step = self.step.map(|step| format!(" step {}", sources.text(step))).unwrap_or_default();
        let (longer, shorter) = match self.first.map(|first| sources.text(first)) {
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
