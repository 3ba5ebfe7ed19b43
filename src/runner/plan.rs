//! From the tests that were asked for to a [`Record`] with no outcome yet.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Case, Record};
use crate::budget::{Budget, Limit};
use crate::engine::timing::{self, Flaws, Planner};
use crate::lower::{Faults, Program, Spec, Suite};
use crate::machine::{Step, Test, Time};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) struct Clock {
    /// Whether the adapter lets time pass, when it is told to.
    pub is_virtual: bool,
    /// The length of a bare time.
    pub unit: Option<Time>,
}

impl Clock {
    fn unit_of(self, spec: &Spec) -> Time {
        self.unit.filter(|_| !spec.units).unwrap_or(Time::ONE)
    }
}

/// The clock as the engine has it, if the model's time `1` takes so many seconds.
pub(super) fn engine_clock(is_virtual: bool, unit: Time) -> timing::Clock {
    if is_virtual { timing::Clock::Virtual } else { timing::Clock::Real { second: Time(Time::ONE.0.pow(2) / unit.0) } }
}

/// Why tests cannot be run as they were asked to be.
#[derive(Debug)]
pub(crate) enum Obstacle {
    /// This spec has bare times, and the real clock was given no length for them.
    NoUnit { spec: String },
    /// A length was given for bare times, and there are none.
    NeedlessUnit,
    /// The step needs a name that the protocol cannot carry.
    LineEnd { name: String, step: Span },
    /// The times of this suite's tests could not be worked out.
    Unplanned(Span, Limit),
}

/// Each test is a suite, the faults to keep its timing clear of, and an index.
pub(crate) fn plan<'a>(
    program: &'a Program,
    suites: Vec<&'a Suite>,
    tests: impl Iterator<Item = (&'a Suite, &'a Faults, usize)>,
    clock: Clock,
    budget: &Budget,
) -> Result<Record<'a>, Obstacle> {
    let (mut cases, mut planners, mut flaws) = (Vec::<Case>::new(), FxHashMap::default(), FxHashMap::default());
    let mut ties = Vec::new();
    for (suite, faults, index) in tests {
        let (spec, test) = (&program.specs[faults.spec], &suite.tests[index]);
        let (steps, unit, is_virtual) = (test.steps_for(faults.hears), clock.unit_of(spec), clock.is_virtual);
        let new = || Planner::new(&faults.machine, engine_clock(is_virtual, unit));
        let planner = planners.entry(faults.span).or_insert_with(new);
        let is_timed = planner.is_timed() || steps.iter().any(|step| step.wait != Time::ZERO);
        if is_timed && !is_virtual && !spec.units && clock.unit.is_none() {
            return Err(Obstacle::NoUnit { spec: spec.name.clone() });
        }
        let unplanned = |limit| Obstacle::Unplanned(suite.span, limit);
        if let Entry::Vacant(entry) = flaws.entry(suite.span) {
            let Flaws { tolerated, tied } = suite_flaws(suite, faults, planner, budget).map_err(unplanned)?;
            entry.insert(tolerated);
            ties.extend(tied.map(|faults| (cases.len(), faults)));
        }
        let flaws = flaws[&suite.span].iter().filter(|flaw| flaw.test == index).copied().collect();
        let is_kept = |(step, _): &(&Step, _)| faults.hears || step.input.is_some();
        let own = test.steps();
        let spans = own.iter().zip(test.step_spans()).filter(is_kept).map(|(_, span)| span);
        let spans = if faults.hears && steps != own { vec![test.span; steps.len()] } else { spans.collect() };
        let script = planner.script(&steps).map_err(unplanned)?;
        let case = Case { spec, suite, faults, index, steps, spans, script, flaws, is_virtual, unit };
        refuse_line_ends(&case)?;
        cases.push(case);
    }
    if clock.unit.is_some() && !cases.is_empty() && cases.iter().all(|case| case.spec.units) {
        return Err(Obstacle::NeedlessUnit);
    }
    Ok(Record { suites, cases, ties, ..Record::default() })
}

/// They depend on the whole suite, whichever of its tests are run.
fn suite_flaws(suite: &Suite, faults: &Faults, planner: &mut Planner, budget: &Budget) -> Result<Flaws, Limit> {
    let tests: Vec<Test> =
        suite.tests.iter().filter(|_| faults.hears).map(|test| test.steps_for(faults.hears)).collect();
    Flaws::new(planner, &tests, budget)
}

fn refuse_line_ends(case: &Case) -> Result<(), Obstacle> {
    let Spec { inputs, outputs, .. } = case.spec;
    for planned in &case.script.moves {
        let given = planned.expected.heard.iter().map(|&(output, _)| output).chain(planned.expected.output);
        let names = planned.act.input().map(|input| &inputs[input]).into_iter().chain(given.map(|it| &outputs[it]));
        if let Some(name) = { names }.find(|name| name.contains(['\n', '\r'])) {
            return Err(Obstacle::LineEnd { name: name.into(), step: case.spans[planned.step] });
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::source::Overlay;

    /// The window and the aim of a test's last step.
    fn last_pace(rules: &str, steps: &str) -> [f64; 3] {
        let text = format!(
            "spec S {{
                inputs a; outputs x, y
                initial state Off {{ on a / x -> On }}
                state On {{ on a / y; after 10s -> Dim }}
                state Dim {{ on a / x; after 1h -> Off }}
            }}
            faults F for S {{ {rules} }}
            suite T for F {{ test: {steps} }}"
        );
        let budget = Budget::default();
        let program = crate::lower::compile(Path::new("m"), &Overlay::default().with("m", text), &budget).unwrap();
        let tests = [(&program.suites[0], &program.faults[0], 0)];
        let clock = Clock { is_virtual: false, unit: None };
        let case = &plan(&program, Vec::new(), tests.into_iter(), clock, &budget).unwrap().cases[0];
        let (moves, last) = (&case.script.moves, case.steps.len());
        let window = case.window(last, last - 1);
        [window.from, case.seconds(moves[last].at - moves[last - 1].at), window.until]
    }

    #[test]
    fn a_wait_moves_to_the_middle_of_its_window() {
        let shift = "timeout in On shift -2s, +2s";
        assert_eq!(last_pace(shift, "a, wait 8s, a"), [8.0, 9.0, 10.0]);
        assert_eq!(last_pace(shift, "a, wait 10s, a"), [10.0, 11.0, 12.0]);
        assert_eq!(last_pace(shift, "a, wait 7.9s, a"), [0.0, 4.0, 8.0]);
        assert_eq!(last_pace(shift, "a, a"), [0.0, 0.0, 8.0]);
    }

    #[test]
    fn a_wide_window_does_not_make_a_long_wait() {
        assert_eq!(last_pace("output", "a, wait 10s, a"), [10.0, 20.0, 3610.0]);
        assert_eq!(last_pace("output", "a, wait 3610s, a"), [3610.0, 5410.0, f64::INFINITY]);
        assert_eq!(last_pace("output", "wait 3s, a"), [0.0, 3.0, f64::INFINITY]);
    }
}
