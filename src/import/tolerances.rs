//! The tolerances of a spec that we drew, which the graph lists as `spec = 5%; timer t = -0s, +6s; state S = 1s`.

use super::labels::Dialect;
use super::timing::Timing;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::formats::dot::{Graph, Label, TOLERANCES};
use crate::lower::Names;
use crate::machine::{Leeway, State, Time, Timer, Tolerance};
use crate::source::Span;
use crate::syntax::{self, time_length};

pub(super) struct Tolerances {
    pub general: Option<Tolerance>,
    /// Each timer's own.
    pub timers: Vec<Option<Tolerance>>,
    /// For each state, that of its `after`.
    pub timeouts: Vec<Option<Tolerance>>,
}

impl Tolerances {
    pub fn read(graph: &Graph, states: &Names, timing: &mut Timing) -> Result<Self, Box<Diagnostic>> {
        let (timers, timeouts) = (vec![None; timing.timers.names.len()], vec![None; states.len()]);
        let (mut all, dialect) = (Self { general: None, timers, timeouts }, Dialect::of(graph));
        let Some(list) = graph.attributes.get(TOLERANCES) else { return Ok(all) };
        for entry in dialect.pieces(&Label::of_id(list).flat(), &[';']).filter(|entry| !entry.is_empty()) {
            let refusal = |problem: &str| {
                Diagnostic::new(Code::BadTolerance, format!("{} {problem}", quoted(entry)))
                    .label(list.span, "in this list")
                    .help("write each once, as in `spec = 5%; timer NAME = -0s, +6s; state NAME = 1s`")
            };
            let (owner, amount) = entry.rsplit_once('=').ok_or_else(|| refusal("lacks its `=`"))?;
            let slot = match owner.trim().split_once(' ') {
                None if owner.trim() == "spec" => Some(&mut all.general),
                Some(("timer", name)) => timing.timers.names.id(&dialect.name(name)).map(|id| &mut all.timers[id]),
                Some(("state", name)) => states.id(&dialect.name(name)).map(|id| &mut all.timeouts[id]),
                _ => None,
            };
            let slot = slot.ok_or_else(|| refusal("is for no timer or state of this graph"))?;
            let tolerance = value(amount, list.span, timing)?.ok_or_else(|| refusal("is not a tolerance"))?;
            if slot.replace(tolerance).is_some() {
                return Err(refusal("is a second tolerance for the same thing").into());
            }
        }
        Ok(all)
    }

    pub fn is_empty(&self) -> bool {
        self.general.is_none() && self.timers.iter().chain(&self.timeouts).all(Option::is_none)
    }

    pub fn part(&self, states: &[State], timers: &[Timer]) -> Self {
        let pick = |all: &[Option<Tolerance>], ids: &[usize]| ids.iter().map(|&id| all[id]).collect();
        Self { general: self.general, timers: pick(&self.timers, timers), timeouts: pick(&self.timeouts, states) }
    }
}

/// `None` if the text is not one amount or two.
fn value(text: &str, span: Span, timing: &mut Timing) -> Result<Option<Tolerance>, Box<Diagnostic>> {
    let sides: Vec<_> = text.split(',').map(str::trim).collect();
    if sides.len() > 2 || sides.iter().any(|side| time_length(side) != Some(side.len())) {
        return Ok(None);
    }
    let tolerance = syntax::tolerance::read((sides[0], span), sides.get(1).map(|&side| (side, span)), |(side, _)| {
        side.trim_start_matches(['+', '-']).into()
    })?;
    for (side, leeway) in sides.iter().zip([tolerance.early, tolerance.late]) {
        if matches!(leeway, Leeway::By(time) if time > Time::ZERO) {
            timing.time(side.trim_start_matches(['+', '-']), span)?;
        }
    }
    Ok(Some(tolerance))
}
