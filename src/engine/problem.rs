//! A fault domain in the form that the default engine works on.
//!
//! Where every mutant has one clock, two things that no test can see are removed. A timeout that leads to its own state only resets a clock that then
//! starts the same timeout again, so it is `never`. And every input resets the clock, so every timeout fires a whole
//! number of *grains* after the last input, a grain being the greatest common divisor of all timeouts: a wait may be
//! rounded down to whole grains.

use std::borrow::Cow;

use super::naming::names::Real;
use super::naming::relax::{is_broad, relax};
use super::tuning::Tuning;
use crate::budget::Budget;
use crate::machine::{
    IdSet, Machine, MutationMachine, State, Step, Test, Time, Timeout, TimeoutChoices, reduce, with_waits_merged,
};

pub(crate) struct Problem<'a> {
    original: &'a MutationMachine,
    /// The domain, with no timeout that leads to its own state.
    pub domain: MutationMachine,
    /// The spec, reduced if it has one clock.
    pub goal: Machine,
    /// The domain, [relaxed](super::naming::relax).
    pub relaxed: Option<MutationMachine>,
    pub budget: &'a Budget,
    pub tuning: Tuning,
    /// Zero if there are no timeouts.
    grain: Time,
    is_symmetric: bool,
    /// Whether every input restarts every clock, no wait is heard, and faults may come in any number: the premise of
    /// folding and of the SAT encoding.
    pub has_one_clock: bool,
}

impl<'a> Problem<'a> {
    pub fn new(original: &'a MutationMachine, tuning: Tuning, budget: &'a Budget) -> Self {
        let mut domain = original.clone();
        if !domain.has_one_clock() || domain.max_faults.is_some() {
            let relaxed = (domain.max_faults.is_none() && is_broad(&domain))
                .then(|| relax(&domain, &IdSet::all(domain.states())))
                .flatten();
            let (goal, grain) = (domain.spec.clone(), domain.grain());
            return Self {
                original,
                goal,
                relaxed,
                domain,
                budget,
                tuning,
                grain,
                is_symmetric: false,
                has_one_clock: false,
            };
        }
        for timeouts in [&mut domain.spec.timeouts, &mut domain.base_timeouts] {
            timeouts.iter_mut().enumerate().for_each(|(state, timeout)| *timeout = unlooped(state, *timeout));
        }
        for (state, choices) in domain.timeouts.iter_mut().enumerate() {
            let mut kept = TimeoutChoices::default();
            kept.never = choices.never || choices.finite().any(|(_, targets)| targets.contains(state));
            choices.finite().for_each(|(after, targets)| kept.add(after, &targets.difference(&IdSet::one(state))));
            *choices = kept;
        }
        let grain = domain.grain();
        let relaxed = relax(&domain, &IdSet::all(domain.states()));
        let is_symmetric = relaxed.as_ref().is_some_and(|relaxed| relaxed.slot_sizes().eq(domain.slot_sizes()));
        Self {
            original,
            goal: reduce(&domain.spec),
            relaxed,
            domain,
            budget,
            tuning,
            grain,
            is_symmetric,
            has_one_clock: true,
        }
    }

    pub fn is_timed(&self) -> bool {
        self.grain != Time::ZERO
    }

    /// Whether the domain treats all states alike, so that relaxing it adds nothing.
    pub fn is_symmetric(&self) -> bool {
        self.is_symmetric
    }

    /// Whether it has many slots, no spare state, and no timeouts.
    pub fn is_large(&self) -> bool {
        self.has_one_clock
            && self.domain.choices.len() > self.tuning.few_slots
            && !self.is_timed()
            && self.spare_states() == 0
    }

    /// What naming by a basis needs to know of the domain.
    pub fn real(&self) -> Real<'_> {
        Real {
            domain: &self.domain,
            is_timed: self.is_timed(),
            is_symmetric: self.is_symmetric,
            is_large: self.is_large(),
            timed_states: self.timed_states(),
            budget: self.budget,
        }
    }

    /// How many more states a mutant has than the smallest machine that conforms.
    pub fn spare_states(&self) -> usize {
        self.domain.states() - self.goal.reachable_states().count()
    }

    /// How many states may time out, if there are spare states and the spec needs all the timeouts for its own.
    pub fn timed_states(&self) -> Option<usize> {
        let may = self.domain.timeouts.iter().filter(|choices| choices.earliest().is_some()).count();
        let must = self.goal.reachable_states().filter(|&state| self.goal.timeouts[state].is_some()).count();
        (self.has_one_clock && self.is_timed() && self.spare_states() > 0 && may == must).then_some(may)
    }

    /// Whether there are spare states that may time out, so that folding can prove nothing.
    pub fn has_timed_spares(&self) -> bool {
        self.is_timed() && self.spare_states() > 0 && self.timed_states().is_none()
    }

    /// Tests that every mutant answers as it answers these.
    pub fn round<'t>(&self, tests: &'t [Test]) -> Cow<'t, [Test]> {
        if !self.has_one_clock || tests.iter().flatten().all(|step| step.wait == Time::ZERO && step.input.is_some()) {
            return tests.into();
        }
        let tests = tests.iter().map(|test| with_waits_merged(test));
        let round = |wait: Time| if self.is_timed() { wait - wait % self.grain } else { Time::ZERO };
        tests.map(|test| test.into_iter().map(|step| Step { wait: round(step.wait), ..step }).collect()).collect()
    }

    /// The mutant of the original domain that behaves as this one does.
    pub fn restore(&self, mut mutant: Machine) -> Machine {
        for (state, timeout) in
            mutant.timeouts.iter_mut().enumerate().filter(|(_, timeout)| timeout.is_none() && self.has_one_clock)
        {
            let choices = &self.original.timeouts[state];
            let loops = choices.finite().map(|(after, _)| Some(Timeout::silent(after, state)));
            let mut idle = [self.original.base_timeouts[state], None].into_iter().chain(loops);
            *timeout = idle.find(|&choice| unlooped(state, choice).is_none() && choices.contains(choice)).flatten();
        }
        mutant
    }
}

fn unlooped(state: State, timeout: Option<Timeout>) -> Option<Timeout> {
    timeout.filter(|timeout| timeout.target != state)
}
