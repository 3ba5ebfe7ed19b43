//! The spec's run of every test, so that a mutant with one fault is run only where it may differ.
//!
//! Each fault has one site that a run must meet before the fault can change anything. If the mutant is where the spec
//! is, with the same deadlines, it therefore stays so until the spec meets that site. We run it from each such step
//! until it is back in step, and skip the rest of the test. A test that never meets the site is passed without a run.
//!
//! With one clock, to be in step is to be in the same state after an input, and a timeout can only matter in a step
//! that spends time in its state. Otherwise a fault that changes which clocks run in a state, or for how long, matters
//! on every transition that ends there.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::engine::shortcut_log::Shortcut;
use crate::engine::singles::first_shows;
use crate::machine::{Event, Fault, Machine, Observation, Run, State, Step, Test, Time, Traced, Transition};

#[derive(Clone, Copy, PartialEq, Eq)]
struct Visit {
    test: usize,
    step: usize,
}

/// What the spec does in one test.
enum Course {
    /// The transition of each step.
    OneClock(Vec<Transition>),
    /// What each step shows, and where it ends.
    Timers(Vec<(Observation, Run)>),
}

pub(super) struct Recording<'a> {
    base: &'a Machine,
    has_one_clock: bool,
    tests: &'a [Test],
    courses: Vec<Course>,
    /// For each site, the steps that meet it, in order. The reset belongs to the first step.
    visits: FxHashMap<(State, Event), Vec<Visit>>,
}

impl<'a> Recording<'a> {
    pub fn new(base: &'a Machine, has_one_clock: bool, tests: &'a [Test], budget: &Budget) -> Result<Self, Limit> {
        let mut recording = Self { base, has_one_clock, tests, courses: Vec::new(), visits: FxHashMap::default() };
        for test in 0..tests.len() {
            budget.check()?;
            let course = if has_one_clock { recording.follow_one_clock(test) } else { recording.follow(test)? };
            recording.courses.push(course);
        }
        Ok(recording)
    }

    /// Says whether the visit is new.
    fn note(&mut self, state: State, event: Event, visit: Visit) -> bool {
        let visits = self.visits.entry((state, event)).or_default();
        let is_new = visits.last() != Some(&visit);
        visits.extend(is_new.then_some(visit));
        is_new
    }

    fn follow_one_clock(&mut self, test: usize) -> Course {
        let (base, steps) = (self.base, &self.tests[test]);
        let (transitions, mut state): (Vec<_>, _) = (base.run(steps).collect(), base.initial);
        for (index, step) in steps.iter().enumerate() {
            let (visit, mut waiting, mut left) = (Visit { test, step: index }, state, step.wait);
            while left > Time::ZERO
                && self.note(waiting, Event::After, visit)
                && let Some(timeout) = base.timeouts[waiting].filter(|timeout| timeout.after < left)
            {
                (waiting, left) = (timeout.target, left - timeout.after);
            }
            self.note(base.wait(state, step.wait).0, Event::Input(step.applied()), visit);
            state = transitions[index].target;
        }
        Course::OneClock(transitions)
    }

    fn follow(&mut self, test: usize) -> Result<Course, Limit> {
        let (mut traced, mut course) = (Traced::new(self.base), Vec::new());
        let mut run = Run::start(&mut traced, self.base.initial)?;
        for (index, &step) in self.tests[test].iter().enumerate() {
            course.push((run.observe(&mut traced, step)?, run.clone()));
            for hop in traced.hops.drain(..) {
                self.note(hop.from, hop.event, Visit { test, step: index });
                self.note(hop.to, Event::Entry, Visit { test, step: index });
            }
        }
        Ok(Course::Timers(course))
    }

    pub fn meets(&self, state: State, event: Event) -> bool {
        self.visits.contains_key(&(state, event))
    }

    /// Each test that meets the fault, and whether its mutant passes it. It passes all the others.
    pub fn verdicts(&self, fault: Fault, mutant: &Machine) -> impl Iterator<Item = (usize, Result<bool, Limit>)> {
        let event = if self.has_one_clock { fault.event() } else { first_shows(fault, fault.as_in(self.base)) };
        let visits = self.visits.get(&(fault.state(), event)).map_or(&[][..], Vec::as_slice);
        visits.chunk_by(|a, b| a.test == b.test).map(move |visits| (visits[0].test, self.passes(mutant, visits)))
    }

    fn passes(&self, mutant: &Machine, visits: &[Visit]) -> Result<bool, Limit> {
        let mut done = 0;
        for &Visit { test, step } in visits {
            if step < done {
                continue;
            } else if 0 < done && done < step {
                Shortcut::BackInStep.taken();
            }
            let end = match &self.courses[test] {
                Course::OneClock(course) => stray_one_clock(mutant, &self.tests[test], course, step),
                Course::Timers(course) => stray(mutant, &self.tests[test], course, step)?,
            };
            let Some(end) = end else { return Ok(false) };
            done = end;
        }
        Ok(true)
    }
}

/// As [`stray`].
fn stray_one_clock(mutant: &Machine, test: &[Step], course: &[Transition], from: usize) -> Option<usize> {
    let mut state = from.checked_sub(1).map_or(mutant.initial, |last| course[last].target);
    for index in from..test.len() {
        let transition = mutant.step(state, test[index]);
        if transition.output != course[index].output {
            return None;
        } else if transition.target == course[index].target {
            return Some(index + 1);
        }
        state = transition.target;
    }
    Some(test.len())
}

/// Runs a mutant that is in step before step `from`. Gives the steps done when it is in step again or the test ends,
/// or `None` if it fails first.
fn stray(
    mut mutant: &Machine,
    test: &[Step],
    course: &[(Observation, Run)],
    from: usize,
) -> Result<Option<usize>, Limit> {
    let mut run = from.checked_sub(1).map_or_else(|| mutant.start(), |last| course[last].1.clone());
    for (index, (seen, end)) in course.iter().enumerate().skip(from) {
        if !run.shows(&mut mutant, test[index], seen)? {
            return Ok(None);
        } else if run == *end {
            return Ok(Some(index + 1));
        }
    }
    Ok(Some(test.len()))
}
