//! Hovers on a tolerance: how soon and how late each clock that it holds for may expire.

use super::markdown::{Hover, MAX_LINES, name};
use super::subject::Subject;
use crate::lower::Spec;
use crate::machine::{Clock, State, Time};
use crate::report::counted;
use crate::source::Span;
use crate::syntax::sketch::Item;

impl Subject<'_> {
    /// `at` is the empty span at the cursor.
    pub(super) fn tolerance(&self, item: Item, at: Span) -> Option<Hover> {
        let spec = self.spec(item)?;
        let (stated, idle) = (&spec.stated_tolerances, spec.timers.len());
        let mut all = [&stated.general].into_iter().chain(&stated.timers).chain(&stated.timeouts).flatten();
        let span = all.find(|stated| stated.span.holds(at))?.span;

        let timers = spec.usual_times.iter().zip(0..).map(|(&time, timer)| (spec.machine.initial, timer, time));
        let timeouts =
            spec.machine.timeouts.iter().zip(0..).filter_map(|(it, state)| Some((state, idle, (*it)?.after)));
        let mut bound =
            timers.chain(timeouts).filter(|&(state, clock, _)| spec.tolerance_span(state, clock) == Some(span));
        let line = |(state, clock, time)| {
            let title = match clock < idle {
                true => name(&spec.timers[clock]),
                false => format!("the `after` of {}", name(&spec.states[state])),
            };
            format!("\n- {title}: {} may take {}", spec.print_time(time), extent(spec, state, clock, time))
        };
        let mut lines: String = bound.by_ref().take(MAX_LINES).map(line).collect();
        match bound.count() {
            0 if lines.is_empty() => lines += "\nIt holds for no timer and no `after`.",
            0 => {}
            more => lines += &format!("\n- and {}", counted(more, "other")),
        }
        Some(Hover { span, markdown: format!("**tolerance** of {}\n{lines}", name(&spec.name)) })
    }
}

/// How long a clock may take that is started for this time: "from 9s to 11s".
pub(super) fn extent(spec: &Spec, state: State, clock: Clock, time: Time) -> String {
    let (least, most) = spec.tolerances.of(state, clock).span(time);
    format!("from **{}** to **{}**", spec.print_time(least), spec.print_time(most))
}
