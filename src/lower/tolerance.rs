//! The tolerances that a spec states, and which of them holds for each clock.

use super::context::Context;
use super::{times, unsigned};
use crate::diagnostic::{Code, Diagnostic};
use crate::machine::{Clock, Machine, State, Tolerance, Tolerances};
use crate::source::Span;
use crate::syntax::tolerance::Written;
use crate::syntax::tree::Number;
use crate::syntax::{self, tree};

/// A `tolerance` in the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stated {
    /// From the keyword on.
    pub span: Span,
    pub tolerance: Tolerance,
}

impl Stated {
    /// Gives nothing if it has an error.
    pub(super) fn read(written: &tree::Tolerance, clock: &mut times::Clock, context: &mut Context) -> Option<Self> {
        let &tree::Tolerance { span, first, second } = written;
        let text = |number: Number| (context.literal(number), number.span);
        let spell = |(literal, span): Written| unsigned::size(literal, context.sources.text(span)).to_owned();
        let read = syntax::tolerance::read(text(first), second.map(text), spell);
        let tolerance = read.map_err(|error| context.log.add(*error)).ok()?;
        let fits = [first].into_iter().chain(second).all(|number| clock.admits(number, context));
        fits.then_some(Self { span, tolerance })
    }
}

/// Every `tolerance` of a spec.
#[derive(Clone, Debug, Default)]
pub(crate) struct StatedTolerances {
    /// The one that is a statement of its own.
    pub general: Option<Stated>,
    /// Indexed by timer.
    pub timers: Vec<Option<Stated>>,
    /// Indexed by state.
    pub timeouts: Vec<Option<Stated>>,
}

impl StatedTolerances {
    pub(super) fn add_general(&mut self, stated: Stated, context: &mut Context) {
        let Some(first) = self.general else { return self.general = Some(stated) };
        context.log.add(
            Diagnostic::new(Code::BadTolerance, "a spec has two `tolerance` statements")
                .label(stated.span, "the second")
                .label(first.span, "the first")
                .help("keep one; a timer or an `after` that differs takes its own at the end of its line"),
        );
    }

    pub(super) fn is_empty(&self) -> bool {
        self.general.is_none() && self.timers.iter().chain(&self.timeouts).all(Option::is_none)
    }

    /// The one that holds for a clock. A state without an `after` has none for it.
    pub(super) fn of(&self, machine: &Machine, state: State, clock: Clock) -> Option<Stated> {
        let own = self.timers.get(clock).or_else(|| machine.timeouts.get(state)?.and(self.timeouts.get(state)))?;
        own.or(self.general)
    }

    pub(super) fn resolve(&self, machine: &Machine) -> Tolerances {
        let of = |state, clock| self.of(machine, state, clock).map_or(Tolerance::NONE, |stated| stated.tolerance);
        let timers = (0..self.timers.len()).map(|timer| of(machine.initial, timer));
        Tolerances::new(timers.collect(), (0..machine.states()).map(|state| of(state, self.timers.len())).collect())
    }
}

/// The error for one at the end of an `after` in a faults block.
pub(super) fn of_a_mutant(written: &tree::Tolerance) -> Diagnostic {
    Diagnostic::new(Code::BadTolerance, "a fault cannot have a tolerance")
        .label(written.span, "a mutant's timers are exact")
        .help("move it to the spec; for a time that is wrong, write `timeout shift -10%, +10%`")
}
