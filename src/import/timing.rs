//! What a graph says of time outside its edges: the timers, each state's `entry`, and whether times have units.

use super::arrow::Actions;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::lower::Names;
use crate::machine::{State, Time, Timers};
use crate::source::Span;
use crate::syntax::literal::{self, Unit};
use crate::syntax::time_length;

#[derive(Default)]
pub(super) struct Timing {
    pub timers: TimerList,
    pub entries: Vec<(State, Actions)>,
    /// Whether the first time has a unit, and where it is.
    units: Option<(bool, Span)>,
}

/// Timers, each with the time that it runs for unless another is given.
#[derive(Default)]
pub(super) struct TimerList {
    pub names: Names,
    pub times: Vec<Time>,
}

impl Timing {
    pub fn has_units(&self) -> bool {
        self.units.is_some_and(|(units, _)| units)
    }

    pub fn time(&mut self, written: &str, span: Span) -> Result<Time, Box<Diagnostic>> {
        let is_number = time_length(written) == Some(written.len());
        let quantity = is_number.then(|| literal::quantity(written, span)).transpose()?;
        let Some(quantity) = quantity.filter(|it| it.value > 0 && it.unit != Unit::Percent) else {
            let diagnostic = Diagnostic::new(Code::BadTime, format!("{} is not a time above zero", quoted(written)));
            return Err(diagnostic.label(span, "a time is given here").help("write one such as `30` or `1.5s`").into());
        };
        let has_unit = quantity.unit != Unit::Bare;
        let (units, first) = *self.units.get_or_insert((has_unit, span));
        if units != has_unit {
            let diagnostic = Diagnostic::new(Code::MixedUnits, "one time has a unit, and another has none");
            return Err(diagnostic
                .label(span, "this one")
                .label(first, "the first time")
                .help("give every time a unit, or none")
                .into());
        }
        Ok(Time(quantity.value as u128))
    }

    /// Reads the entries of a list such as `a=3, b=6`. `name` gives what a written name stands for, if it is one.
    pub fn list<'a>(
        &mut self,
        entries: impl Iterator<Item = &'a str>,
        name: impl Fn(&str) -> Option<String>,
        span: Span,
    ) -> Result<TimerList, Box<Diagnostic>> {
        let mut list = TimerList::default();
        for entry in entries.map(str::trim).filter(|entry| !entry.is_empty()) {
            let parts = entry.rsplit_once('=').and_then(|(timer, time)| Some((name(timer.trim())?, time.trim())));
            let Some((timer, time)) = parts else {
                return Err(Diagnostic::new(Code::BadLabel, format!("{} is not a timer with its time", quoted(entry)))
                    .label(span, "in this list")
                    .help("write each as `NAME=TIME`, with commas between them: `a=3,b=6`")
                    .into());
            };
            if list.names.declare(&timer, span).is_err() {
                return Err(Diagnostic::new(
                    Code::DuplicateName,
                    format!("the timer {} is listed twice", quoted(&timer)),
                )
                .label(span, "in this list")
                .help("rename one of the two, or remove it")
                .into());
            }
            list.times.push(self.time(time, span)?);
        }
        Ok(list)
    }
}

/// Fails if one list has more timers than a spec may have.
pub(super) fn check_count(count: usize, span: Span) -> Result<(), Box<Diagnostic>> {
    if count <= Timers::MAX {
        return Ok(());
    }
    Err(Diagnostic::new(Code::LimitExceeded, format!("a spec may have {} timers at most", Timers::MAX))
        .label(span, format!("here are {count}"))
        .help("remove the timers that the tests need not cover")
        .into())
}
