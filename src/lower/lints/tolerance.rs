//! A spec's `tolerance` that holds for no clock.

use crate::diagnostic::{Code, Diagnostic};
use crate::lower::context::Context;
use crate::lower::edits::removed;
use crate::lower::tolerance::{Stated, StatedTolerances};
use crate::machine::Machine;

pub(super) fn warn(stated: &StatedTolerances, machine: &Machine, context: &mut Context) {
    let Some(Stated { span, .. }) = stated.general else { return };
    let timeouts = stated.timeouts.iter().zip(&machine.timeouts).filter_map(|(own, timeout)| timeout.and(Some(own)));
    let mut clocks = stated.timers.iter().chain(timeouts).peekable();
    let why = match clocks.peek() {
        Some(_) => "every timer and `after` has a tolerance of its own",
        None => "the spec has no timer and no `after`",
    };
    if clocks.all(Option::is_some) {
        context.log.warn(|| {
            Diagnostic::new(Code::IdleTolerance, "this tolerance holds for nothing")
                .label(span, why)
                .help("remove it")
                .fix("remove the tolerance", removed(span, context.sources), "")
        });
    }
}
