//! Times and lists of them, and the rule that one spec writes all its times bare or all with units.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::context::{Context, Quota};
use super::delta::Delta;
use super::range;
use super::unsigned::Unsigned;
use crate::diagnostic::{Code, Diagnostic, Stop, quoted};
use crate::machine::Time;
use crate::source::Span;
use crate::syntax::literal::{self, Quantity, Unit};
use crate::syntax::tree::{Number, Times};
use crate::syntax::{formula, print};

/// What a number stands for, which decides what it may be.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Zero or more.
    Duration,
    /// Above zero.
    Timeout,
    /// Above zero, where `never` cannot stand.
    Timer,
    /// Signed, and perhaps a percentage.
    Delta,
}

/// Reads the times of one spec, its faults and its suites.
#[derive(Clone, Debug, Default)]
pub(super) struct Clock {
    /// The first time that had to choose, and whether it has a unit.
    first: Option<(Span, bool)>,
}

impl Clock {
    pub fn has_units(&self) -> bool {
        self.first.is_some_and(|(_, units)| units)
    }

    pub fn print(&self, time: Time) -> String {
        print::time(time, self.has_units())
    }

    pub fn duration(&mut self, number: Number, context: &mut Context) -> Option<Time> {
        self.read(number, Role::Duration, context).map(|quantity| Time(quantity.value as u128))
    }

    pub fn timeout(&mut self, number: Number, context: &mut Context) -> Option<Time> {
        self.read(number, Role::Timeout, context).map(|quantity| Time(quantity.value as u128))
    }

    pub fn timer(&mut self, number: Number, context: &mut Context) -> Option<Time> {
        self.read(number, Role::Timer, context).map(|quantity| Time(quantity.value as u128))
    }

    /// Whether an amount of a tolerance agrees with the other times in having a unit or none.
    pub fn admits(&mut self, number: Number, context: &mut Context) -> bool {
        self.read(number, Role::Delta, context).is_some()
    }

    /// The finite timeouts of a list.
    pub fn timeouts(&mut self, list: &[Times], context: &mut Context) -> Result<Vec<Time>, Stop> {
        self.list(list, Role::Timeout, context, |value, _| Time(value as u128))
    }

    /// An entry with no sign gets a warning, unless the list goes as far the other way, as in `-1s, 1s` or `0`.
    /// `what` is the thing that is shifted: "timeout" or "timer".
    pub fn deltas(&mut self, list: &[Times], what: &str, context: &mut Context) -> Result<Vec<Delta>, Stop> {
        let make = |by, percent| if percent { Delta::Percent(by) } else { Delta::By(by) };
        let (mut deltas, mut unsigned) = (Vec::new(), Vec::new());
        for &entry in list {
            let start = deltas.len();
            deltas.extend(self.list(&[entry], Role::Delta, context, make)?);
            unsigned.extend(Unsigned::of(entry, context).map(|entry| (entry, start..deltas.len())));
        }
        let all = LazyCell::new(|| deltas.iter().copied().collect::<FxHashSet<_>>());
        for (entry, values) in unsigned {
            if !deltas[values].iter().all(|delta| all.contains(&delta.opposite())) {
                let warning = entry.warning(what, context);
                context.log.add(warning);
            }
        }
        Ok(deltas)
    }

    fn list<T>(
        &mut self,
        list: &[Times],
        role: Role,
        context: &mut Context,
        make: impl Fn(i128, bool) -> T,
    ) -> Result<Vec<T>, Stop> {
        let mut values = Vec::new();
        for &entry in list {
            context.log.tick()?;
            match entry {
                Times::Never => {}
                Times::One(number) => {
                    values
                        .extend(self.read(number, role, context).map(|one| make(one.value, one.unit == Unit::Percent)));
                }
                Times::Range { first, last, step } => {
                    let span = first.span.to(step.unwrap_or(last).span);
                    let step_role = if role == Role::Delta { role } else { Role::Duration };
                    let ends = self.read(first, role, context).zip(self.read(last, role, context));
                    let step = step.map_or(Some(None), |step| self.read(step, step_role, context).map(Some));
                    let Some(((first, last), step)) = ends.zip(step) else { continue };
                    let Some((step, percent)) = range::step(first, last, step, span, context) else { continue };
                    let steps = (last.value - first.value) / step;
                    context.spend(Quota::Times, steps as usize + 1, span)?;
                    values.extend((0..=steps).map(|index| make(first.value + index * step, percent)));
                }
            }
        }
        Ok(values)
    }

    fn read(&mut self, number: Number, role: Role, context: &mut Context) -> Option<Quantity> {
        let read = literal::quantity(context.literal(number), number.span).and_then(|quantity| {
            let problem =
                misuse(quantity, number, role, context).or_else(|| self.mixes(quantity, number.span, context));
            problem.map_or(Ok(quantity), |diagnostic| Err(with_comma_note(diagnostic, number.span, context).into()))
        });
        read.map_err(|diagnostic| context.log.add(*diagnostic)).ok()
    }

    fn mixes(&mut self, quantity: Quantity, number: Span, context: &Context) -> Option<Diagnostic> {
        if quantity.unit == Unit::Percent || quantity.is_zero_time() {
            return None;
        }
        let units = quantity.unit != Unit::Bare;
        let (first, _) = Some(*self.first.get_or_insert((number, units))).filter(|first| first.1 != units)?;
        let has = |units| if units { "this has a unit" } else { "this has no unit" };
        let bare = context.sources.text(if units { first } else { number });
        let example = quoted(&if formula::is_literal(bare) { format!("{bare}s") } else { format!("{bare} * 1s") });
        let diagnostic = Diagnostic::new(Code::MixedUnits, "times with and without units are mixed")
            .label(number, has(units))
            .label(first, has(!units))
            .help(format!(
                "give a unit to every time of the spec, its faults and its suites, as in {example}, or to none"
            ));
        Some(diagnostic)
    }
}

fn misuse(quantity: Quantity, number: Number, role: Role, context: &Context) -> Option<Diagnostic> {
    let bad = |message, help| {
        Diagnostic::new(Code::BadTime, message)
            .label(number.span, "only a `shift` or a `tolerance` takes this")
            .help(help)
    };
    if role == Role::Delta {
        None
    } else if quantity.unit == Unit::Percent {
        Some(bad("a percentage is not a time", "write the time itself, such as `3` or `3s`"))
    } else if context.literal(number).starts_with(['+', '-']) {
        Some(bad("a time has no sign", "write a time of zero or more, without `+` or `-`"))
    } else if role == Role::Timeout && quantity.value == 0 {
        let diagnostic =
            Diagnostic::new(Code::ZeroTimeout, "a timeout must be above zero").label(number.span, "this is zero");
        Some(diagnostic.help("write a time above zero, or `never` for no timeout"))
    } else if role == Role::Timer && quantity.value == 0 {
        let diagnostic =
            Diagnostic::new(Code::ZeroTimeout, "a timer's time must be above zero").label(number.span, "this is zero");
        Some(diagnostic.help("write a time above zero; what happens at once belongs in the transition itself"))
    } else {
        None
    }
}

/// In a list, `1,5s` is two times. If one of them is refused, a decimal comma is the likely cause.
fn with_comma_note(diagnostic: Diagnostic, number: Span, context: &Context) -> Diagnostic {
    let text = context.sources[number.file].text.as_bytes();
    let is_decimal_comma = |at: usize| matches!(text.get(at.wrapping_sub(1)..at + 2), Some([a, b',', b]) if a.is_ascii_digit() && b.is_ascii_digit());
    if is_decimal_comma(number.end as usize) || is_decimal_comma(number.start as usize - 1) {
        diagnostic.note("a comma separates two times; for a decimal comma, write a point, as in `1.5`")
    } else {
        diagnostic
    }
}
