//! Single faults that share their fate, so that one is judged for all.
//!
//! A mutant whose fault is an input's wrong output is the spec until that input comes in that state, and then answers
//! wrongly. Neither the output nor the target has a say in whether it gets there. So all these faults of one slot fail
//! the same tests, and all conform or none does. Under `chaos` they are nearly all that there are.
//!
//! The same is not true of an expiry: a test hears no times, so the target may make up for a missing output.

use crate::machine::{Event, Fault, IdSet, MutationMachine, State, Transition};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Batch {
    pub first: Fault,
    /// One, unless it holds every choice of an input's slot that has a wrong output.
    pub size: u64,
}

impl Batch {
    /// Every single fault of a site, once. They are made one by one, since a site may have billions.
    pub(super) fn all_at(domain: &MutationMachine, state: State, event: Event) -> impl Iterator<Item = Self> + '_ {
        let timers = &domain.base_timers;
        let (mut alone, mut wrong): (Box<dyn Iterator<Item = Fault>>, _) = (Box::new(std::iter::empty()), None);
        match event {
            Event::Entry => {}
            Event::Input(input) => {
                let slot = domain.spec.slot(state, input);
                if let Some(base) = domain.base[slot] {
                    let fault = move |choice| Fault::Input { state, input, choice };
                    let targets = domain.choices[slot].targets(base.output);
                    let size = domain.choices[slot].len() - targets.map_or(0, IdSet::len) as u64;
                    wrong = wrong_outputs(domain, slot).next().map(|first| Self { first: fault(first), size });
                    let targets = targets.into_iter().flat_map(IdSet::iter);
                    alone = Box::new(targets.map(move |target| fault(Transition { target, ..base })));
                }
            }
            Event::When(timer) => {
                let choices = domain.whens[timers.when_slot(state, timer)].iter();
                alone = Box::new(choices.map(move |choice| Fault::When { state, timer, choice }));
            }
            Event::After => {
                alone = Box::new(domain.timeouts[state].iter().map(move |choice| Fault::Timeout { state, choice }));
            }
        }
        let actions = (0..timers.count).flat_map(move |timer| {
            let choices = domain.actions[timers.action_slot(state, event, timer)].iter();
            choices.map(move |choice| Fault::Action { state, event, timer, choice })
        });
        let faults = actions.chain(alone).filter(|&fault| domain.base_of(fault) != Some(fault));
        faults.map(|first| Self { first, size: 1 }).chain(wrong)
    }

    pub fn faults(self, domain: &MutationMachine) -> Box<dyn Iterator<Item = Fault> + '_> {
        match self.first {
            Fault::Input { state, input, .. } if self.size > 1 => {
                let choices = wrong_outputs(domain, domain.spec.slot(state, input));
                Box::new(choices.map(move |choice| Fault::Input { state, input, choice }))
            }
            only => Box::new(std::iter::once(only)),
        }
    }
}

fn wrong_outputs(domain: &MutationMachine, slot: usize) -> impl Iterator<Item = Transition> + '_ {
    let right = domain.base[slot].map(|base| base.output);
    domain.choices[slot].iter().filter(move |choice| Some(choice.output) != right)
}
