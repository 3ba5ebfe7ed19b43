//! When each input of each test is to be sent.

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::window::{Window, Windows};
use crate::lower::{Faults, Program, Spec, Suite, SuiteTest};
use crate::machine::{Observation, State, Step, Test, Time};
use crate::source::Span;

/// A wait grows by no more than this many seconds, or half its length, to get clear of a timeout.
const AMPLE: f64 = 10.0;
/// Where there is room to spare, a wait clears a timeout by this many seconds at least.
const SCANT: f64 = 0.025;
/// In a narrow window, a wait that makes room for a slow reset keeps this much of its distance from the timeout.
const LEAST_SHARE: f64 = 0.1;
const FOLLOWED: &str = "lowering has followed the spec through every test";

#[derive(Clone, Copy)]
pub(crate) struct Clock {
    /// Whether the adapter lets time pass, when it is told to.
    pub is_virtual: bool,
    /// The length of a bare time.
    pub unit: Option<Time>,
}

/// One test, ready to run.
pub(crate) struct Case<'a> {
    pub spec: &'a Spec,
    pub suite: &'a Suite,
    /// The test's place in its suite, from 0.
    pub index: usize,
    /// As the block that it is run for sees them. Only on the virtual clock may one have no input.
    pub steps: Test,
    /// One for each step.
    pub spans: Vec<Span>,
    /// For each step that has an input, that and the output that the spec gives.
    pub exchanges: Vec<Option<(&'a str, &'a str)>>,
    /// One for each step.
    pub paces: Vec<Pace>,
}

/// What comes before an input.
pub(crate) enum Pace {
    /// The seconds that the adapter is to let pass, as a decimal, if there are any.
    Virtual(Option<Box<str>>),
    Real(Timing),
}

/// Seconds since the input before. Any wait from `from` on and below `until` will do, and `aim` is the safest.
#[derive(Clone, Copy)]
pub(crate) struct Timing {
    pub from: f64,
    pub aim: f64,
    pub until: f64,
}

impl Timing {
    /// The wait that is half as far into the window as the aim.
    pub(super) fn halfway(&self) -> f64 {
        f64::midpoint(self.from, self.aim)
    }

    /// How long to wait after an answer that took `blur` seconds. If the next takes as long, the two are centred on
    /// the aim.
    pub(super) fn after_input(&self, blur: f64) -> f64 {
        (self.aim - blur).max(self.halfway())
    }

    /// The safest wait that is in the window even if the system counts `blur` seconds more, if there is one. It must
    /// leave the system's timers some room at both ends.
    pub(super) fn clear_of(&self, blur: f64) -> Option<f64> {
        let room = (self.until - self.from - blur) / 2.0;
        (room > SCANT.min((self.aim - self.from) * LEAST_SHARE)).then(|| self.aim.min(self.from + room))
    }
}

/// Why tests cannot be run as they were asked to be.
#[derive(Debug)]
pub(crate) enum Obstacle<'a> {
    /// The spec or a mutant gives an output on an expiry, and the protocol has no way to hear it.
    Unheard(&'a Faults),
    /// The spec has named timers, and [windows](super::window) know only of one clock.
    RealClock(&'a Faults),
    /// This spec has bare times, and the real clock was given no length for them.
    NoUnit { spec: String },
    /// A length was given for bare times, and there are none.
    NeedlessUnit,
    /// The step needs a name that the protocol cannot carry.
    LineEnd { name: String, step: Span },
}

impl<'a> Case<'a> {
    pub fn test(&self) -> &'a SuiteTest {
        &self.suite.tests[self.index]
    }

    /// The state in which the spec gets a step's input.
    pub fn state_at(&self, step: usize) -> State {
        let (machine, before, wait) = (&self.spec.machine, &self.steps[..step], self.steps[step].wait);
        if machine.has_one_clock() {
            return machine.wait(machine.state_after(before), wait).0;
        }
        machine.run_through(&[before, &[Step::pause(wait)]].concat()).expect(FOLLOWED).state
    }

    /// The seconds that it waits on the real clock.
    pub fn waiting(&self) -> f64 {
        self.paces.iter().map(|pace| if let Pace::Real(timing) = pace { timing.aim } else { 0.0 }).sum()
    }
}

/// Each test is a suite, the faults to keep its timing clear of, and an index.
pub(crate) fn plan<'a>(
    program: &'a Program,
    tests: impl Iterator<Item = (&'a Suite, &'a Faults, usize)>,
    clock: Clock,
) -> Result<Vec<Case<'a>>, Obstacle<'a>> {
    let (mut cases, mut known, mut checked) = (Vec::<Case>::new(), FxHashMap::default(), FxHashSet::default());
    for (suite, faults, index) in tests {
        if faults.hears && checked.insert(faults.span) {
            refuse_timers(faults, clock)?;
        }
        let (spec, test) = (&program.specs[faults.spec], &suite.tests[index]);
        let steps = test.steps_for(faults);
        let unit = clock.unit.filter(|_| !spec.units).unwrap_or(Time::ONE);
        let paces = if clock.is_virtual {
            steps
                .iter()
                .map(|step| Pace::Virtual((step.wait != Time::ZERO).then(|| product(step.wait, unit))))
                .collect()
        } else {
            let windows = known.entry(faults.span).or_insert_with(|| Windows::new(&faults.machine));
            let is_timed = windows.has_timeouts() || steps.iter().any(|step| step.wait != Time::ZERO);
            if is_timed && !spec.units && clock.unit.is_none() {
                return Err(Obstacle::NoUnit { spec: spec.name.clone() });
            }
            steps.iter().zip(windows.of(&steps)).map(|(step, window)| real(step.wait, window, unit)).collect()
        };
        let is_kept = |(step, _): &(&Step, _)| faults.hears || step.input.is_some();
        let spans = test.steps.iter().zip(&test.step_spans).filter(is_kept).map(|(_, &span)| span).collect();
        let names = |(step, seen): (&Step, Observation)| Some((&spec.inputs[step.input?], &spec.outputs[seen.output?]));
        let exchanges = steps.iter().zip(faults.observe(&spec.machine, &steps).expect(FOLLOWED)).map(names).collect();
        let case = Case { spec, suite, index, steps, spans, exchanges, paces };
        refuse_line_ends(&case)?;
        cases.push(case);
    }
    if clock.unit.is_some() && !cases.is_empty() && cases.iter().all(|case| case.spec.units) {
        return Err(Obstacle::NeedlessUnit);
    }
    Ok(cases)
}

/// For a block that hears. If all its expiries are silent and the adapter lets exactly each wait pass, a test shows
/// what it does in `check`.
fn refuse_timers(faults: &Faults, clock: Clock) -> Result<(), Obstacle<'_>> {
    match (faults.machine.can_speak_unasked(), clock.is_virtual) {
        (true, _) => Err(Obstacle::Unheard(faults)),
        (false, false) => Err(Obstacle::RealClock(faults)),
        (false, true) => Ok(()),
    }
}

fn real(wait: Time, window: Window, unit: Time) -> Pace {
    let seconds = |time: Time| (time.0 as f64 / Time::ONE.0 as f64) * (unit.0 as f64 / Time::ONE.0 as f64);
    let (written, from, until) = (seconds(wait), seconds(window.from), window.until.map_or(f64::INFINITY, seconds));
    let ample = AMPLE.max(from / 2.0);
    let aim = match window.until {
        _ if wait == Time::ZERO => 0.0,
        Some(_) => f64::midpoint(from, until).min(written.max(from + ample)),
        None if window.from == Time::ZERO => written,
        None => written.max(from + (seconds(window.from - window.previous) / 2.0).clamp(SCANT, ample)),
    };
    Pace::Real(Timing { from, aim, until })
}

/// So many of a unit, in seconds and exactly.
fn product(count: Time, unit: Time) -> Box<str> {
    let places = 2 * Time::DIGITS as usize;
    let digits = format!("{:0>width$}", (BigUint::from(count.0) * unit.0).to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').into()
}

fn refuse_line_ends(case: &Case) -> Result<(), Obstacle<'static>> {
    for (exchange, &step) in case.exchanges.iter().zip(&case.spans) {
        if let Some(name) =
            exchange.iter().flat_map(|&(input, output)| [input, output]).find(|name| name.contains(['\n', '\r']))
        {
            return Err(Obstacle::LineEnd { name: name.into(), step });
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::budget::Budget;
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
        let program =
            crate::lower::compile(Path::new("m"), &Overlay::default().with("m", text), &Budget::default()).unwrap();
        let tests = [(&program.suites[0], &program.faults[0], 0)];
        let cases = plan(&program, tests.into_iter(), Clock { is_virtual: false, unit: None }).unwrap();
        let Some(&Pace::Real(Timing { from, aim, until })) = cases[0].paces.last() else { panic!("the clock is real") };
        [from, aim, until]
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

    #[test]
    fn a_wait_makes_room_for_a_blur_that_fits_its_window() {
        let clear_of = |[from, aim, until]: [f64; 3], blur| Timing { from, aim, until }.clear_of(blur);
        let blurs = [0.0, 0.5, 0.875, 0.99, 1.0, 7.0];
        assert_eq!(
            blurs.map(|blur| clear_of([1.0, 1.5, 2.0], blur)),
            [Some(1.5), Some(1.25), Some(1.0625), None, None, None]
        );
        assert_eq!([0.99, 1.0].map(|blur| clear_of([0.0, 0.0, 1.0], blur)), [Some(0.0), None]);
        assert_eq!([60.0, 3590.0].map(|blur| clear_of([10.0, 20.0, 3610.0], blur)), [Some(20.0), Some(15.0)]);
        assert_eq!(clear_of([1.0, 1.5, f64::INFINITY], 60.0), Some(1.5));
        assert!(clear_of([0.1, 0.15, 0.2], 0.08).is_some());
    }

    #[test]
    fn virtual_waits_are_exact() {
        assert_eq!(&*product(Time::whole(30), Time::ONE), "30");
        assert_eq!(&*product(Time(Time::ONE.0 / 10 * 67), Time(Time::ONE.0 / 10)), "0.67");
        assert_eq!(&*product(Time(1), Time(1)), "0.000000000000000000000000000001");
    }
}
