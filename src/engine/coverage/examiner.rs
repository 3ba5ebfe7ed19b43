//! A test that catches one single fault, or the proof that there is none.
//!
//! A test that caught another fault of the same site is tried first. If the mutant fails it, nothing more is needed.
//!
//! Otherwise we search from the fault's state, so that a difference near it is found without a walk over the whole
//! spec. With one clock that is all: the [way](super::ways) there meets no fault, and every run that does meet it has
//! first been in that state at clock 0. With timers that run on, the state may be entered with other deadlines, so the
//! search sets out from the start too, and only its end proves conformance.

use std::collections::VecDeque;

use super::ways::Ways;
use crate::budget::{Budget, Limit};
use crate::engine::shortcut_log::Shortcut;
use crate::engine::witness::writable;
use crate::machine::{
    Event, Fault, Machine, MutationMachine, Outset, Start, State, Step, Test, distinguish_from, nearest_difference,
    with_pauses_joined, with_waits_merged,
};

/// The most tests of one site that are kept to be tried again.
const MAX_RECENT: usize = 16;

pub(crate) struct Examiner<'a> {
    base: Machine,
    /// The base, but while a fault is examined.
    mutant: Machine,
    has_one_clock: bool,
    ways: Ways,
    /// The site of the last fault, and tests that caught faults there, the last to do so first.
    recent: (Option<(State, Event)>, VecDeque<Test>),
    budget: &'a Budget,
}

/// How some steps end for the spec and the mutant.
enum Ending {
    /// They differ in the last of so many.
    Apart(usize),
    Agreed(Box<Outset>),
}

impl<'a> Examiner<'a> {
    pub fn new(domain: &MutationMachine, budget: &'a Budget) -> Self {
        let (base, has_one_clock) = (domain.base_mutant(), domain.has_one_clock());
        Self { mutant: base.clone(), ways: Ways::new(&base), base, has_one_clock, recent: Default::default(), budget }
    }

    /// A test whose last step, and no earlier one, the mutant of a harmful fault answers wrongly.
    pub fn missing_test(&mut self, fault: Fault) -> Result<Test, Limit> {
        self.budget.check()?;
        let test = self.examine(fault)?.expect("a fault that was missed does harm");
        writable(&self.base, std::slice::from_ref(&test)).map(|()| test)
    }

    /// With one clock, the fault must be in a reachable state.
    pub(super) fn conforms(&mut self, fault: Fault) -> Result<bool, Limit> {
        Ok(self.examine(fault)?.is_none())
    }

    fn examine(&mut self, fault: Fault) -> Result<Option<Test>, Limit> {
        let site = Some((fault.state(), fault.event()));
        if self.recent.0 != site {
            self.recent = (site, VecDeque::new());
        }
        fault.apply(&mut self.mutant);
        let found = self.reuse().map_or_else(|| self.search(fault.state()), |test| Ok(Some(test)));
        fault.as_in(&self.base).apply(&mut self.mutant);
        found
    }

    fn reuse(&mut self) -> Option<Test> {
        let (index, length) = self.recent.1.iter().enumerate().find_map(|(index, test)| match self.follow(test) {
            Ok(Ending::Apart(length)) => Some((index, length)),
            _ => None,
        })?;
        Shortcut::ReusedTest.taken();
        self.recent.1.make_contiguous()[..=index].rotate_right(1);
        Some(self.recent.1[0][..length].to_vec())
    }

    fn search(&mut self, state: State) -> Result<Option<Test>, Limit> {
        let way = self.ways.to(state);
        let found = if self.has_one_clock {
            let rest = nearest_difference(&self.base, &self.mutant, &[Start { goal: state, other: state, cost: 0 }]);
            rest.map(|(_, rest)| with_waits_merged(&[way, rest].concat()))
        } else {
            self.search_zones(&way)?.map(|test| with_pauses_joined(&test))
        };
        if let Some(test) = &found {
            self.recent.1.truncate(MAX_RECENT - 1);
            self.recent.1.push_front(test.clone());
        }
        Ok(found)
    }

    fn search_zones(&self, way: &[Step]) -> Result<Option<Test>, Limit> {
        let mut outsets = vec![Outset { goal: self.base.start(), other: self.mutant.start(), cost: 0 }];
        match self.follow(way) {
            Ok(Ending::Apart(length)) => return Ok(Some(way[..length].to_vec())),
            Ok(Ending::Agreed(near)) => outsets.push(*near),
            Err(_) => {}
        }
        let found = distinguish_from(&self.base, &self.mutant, &outsets, self.budget)?;
        Ok(found.map(|(outset, rest)| if outset == 0 { rest } else { [way, &rest].concat() }))
    }

    fn follow(&self, steps: &[Step]) -> Result<Ending, Limit> {
        let (mut goal, mut other) = (self.base.start(), self.mutant.start());
        for (index, &step) in steps.iter().enumerate() {
            if !other.shows(&mut &self.mutant, step, &goal.observe(&mut &self.base, step)?)? {
                return Ok(Ending::Apart(index + 1));
            }
        }
        Ok(Ending::Agreed(Box::new(Outset { goal, other, cost: 0 })))
    }
}
