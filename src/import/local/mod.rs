//! LearnLib's Mealy machines with local timers (MMLT), in the terms of a spec.
//!
//! A state's `entry` starts all its timers, so none runs on from the state before, and one declared timer can serve
//! many states. A loop does no `entry`, so it starts what it has to by itself. Timers that are due together fire in
//! the order of their declarations, and one that leaves the state would stop the rest: so it is declared after them.

mod dialect;
mod sharing;

use self::dialect::{Kind, LocalTimer, Reading};
use super::arrow::{Actions, Arrow, Saying};
use super::labels::Dialect;
use super::states::States;
use super::timing::{Timing, check_count};
use crate::diagnostic::{Code, Diagnostic, Log, quoted};
use crate::formats::dot::Graph;
use crate::machine::Action;

/// The output that stands for none.
pub(super) const VOID: &str = "void";

/// Declares the timers, and gives the arrows with their actions. Those that expire are `when`s by then.
pub(super) fn translate(
    graph: &Graph,
    states: &States,
    arrows: Vec<Arrow>,
    dialect: Dialect,
    timing: &mut Timing,
    log: &mut Log,
) -> Result<Vec<Arrow>, Box<Diagnostic>> {
    let Reading { mut timers, inputs } = dialect::read(graph, states, arrows, dialect, timing, log);
    for (state, timers) in timers.iter_mut().enumerate() {
        timers.first().map_or(Ok(()), |first| check_count(timers.len(), first.span))?;
        timers.sort_by_key(|timer| timer.kind);
        settle_tie(&states.names[state], timers, log);
    }
    let (declared, places) = sharing::share(&timers, timing.has_units());
    let starts = |(timers, places): (&Vec<LocalTimer>, &Vec<_>)| {
        places.iter().zip(timers).map(|(&place, timer)| (place, Action::Start(timer.time))).collect()
    };
    let starts: Vec<Actions> = timers.iter().zip(&places).map(starts).collect();

    let mut arrows = Vec::new();
    for (arrow, kind) in inputs {
        let actions = if kind == Kind::Restarts { starts[arrow.from].clone() } else { Actions::new() };
        arrows.push(Arrow { actions, ..arrow });
    }
    for (timers, starts) in timers.into_iter().zip(&starts) {
        for (LocalTimer { kind, output, arrow, .. }, &start) in timers.into_iter().zip(starts) {
            let actions = match kind {
                Kind::Stays => vec![start],
                Kind::Restarts => starts.clone(),
                Kind::Leaves | Kind::Yields => Actions::new(),
            };
            let to = if kind == Kind::Yields { arrow.from } else { arrow.to };
            let saying = Saying::When { timer: start.0, output: Some(output).filter(|output| output != VOID) };
            arrows.push(Arrow { to, saying, actions, ..arrow });
        }
    }
    (timing.timers, timing.entries) = (declared, starts.into_iter().enumerate().collect());
    Ok(arrows)
}

/// Of the timers that first end a stay in the state, all but the last only give their outputs.
fn settle_tie(state: &str, timers: &mut [LocalTimer], log: &mut Log) {
    let end = timers.iter().filter(|timer| timer.kind != Kind::Stays).map(|timer| timer.time).min();
    let mut tied = timers.iter_mut().filter(|timer| timer.kind != Kind::Stays && Some(timer.time) == end);
    let Some(last) = tied.next_back() else { return };
    for timer in tied {
        if timer.kind == Kind::Leaves && timer.arrow.to != last.arrow.to {
            let (state, first, second) = (quoted(state), quoted(&timer.name), quoted(&last.name));
            let message = format!("this machine is nondeterministic: in {state}, {first} and {second} expire together");
            log.add(
                Diagnostic::new(Code::Nondeterministic, message)
                    .label(last.arrow.span, "this leads to another")
                    .label(timer.arrow.span, "this leads to one state")
                    .help("give the two timers different times, or one target"),
            );
        }
        timer.kind = Kind::Yields;
    }
}
