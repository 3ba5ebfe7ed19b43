//! Whether a mutant with one fault conforms, where that can be told without a search.
//!
//! **With one clock.** A fault in a state that the spec never reaches is never met. Any other state is reached without
//! meeting its own faults, so a wrong output there shows. A fault that only leads to an equivalent state does no harm;
//! nor does a timeout from a state that has none to an equivalent state, since waiting changes neither of them.
//!
//! An input that leads to `u`, where the spec goes to an inequivalent `t`, always does harm. Let it take `n` inputs to
//! tell `u` from `t`. From any state, the mutant answers `n` inputs as the spec does, since after the fault fewer than
//! `n` are left. So from `u` it answers those `n` as the spec does from `u`, and not as it does from `t`.
//!
//! **With timers that run on,** a fault does no harm if each transition that the spec can take at its site keeps its
//! output and its effect on every clock, and leads to a state that is [alike](alike_if). By induction the mutant is
//! then always in a state like the spec's, with the same deadlines. This covers sites that are never reached, actions
//! that an `entry` overrides, and a timer that lingers where it is never running.

use rustc_hash::FxHashMap;

use crate::engine::shortcut_log::Shortcut;
use crate::engine::singles::first_shows;
use crate::machine::{Action, Behaviour, Clock, Event, Fault, Hop, Machine, Reach, State, alike_if, representatives};

pub(super) struct Signs<'a> {
    base: &'a Machine,
    /// For each state, the first that is equivalent or alike.
    class: Vec<State>,
    reached: Vec<bool>,
    /// For each site, all the transitions that the spec may take there; for `entry`, all that end in the state.
    /// `None` with one clock.
    hops: Option<FxHashMap<(State, Event), Vec<Hop>>>,
}

impl<'a> Signs<'a> {
    pub fn new(base: &'a Machine, has_one_clock: bool, max_zones: usize) -> Self {
        let class = if has_one_clock { representatives(base) } else { alike_if(base, |_| ()) };
        Self { base, class, reached: base.reachable(), hops: (!has_one_clock).then(|| hops_by_site(base, max_zones)) }
    }

    /// `None` if it takes a search to tell.
    pub fn conforms(&self, fault: Fault, mutant: &Machine) -> Option<bool> {
        let Some(hops) = &self.hops else { return self.conforms_with_one_clock(fault) };
        let hops = hops.get(&(fault.state(), first_shows(fault, fault.as_in(self.base))));
        let keeps_all = hops.into_iter().flatten().all(|&hop| self.keeps(mutant, hop));
        if keeps_all && hops.is_some() {
            Shortcut::SameEffect.taken();
        }
        keeps_all.then_some(true)
    }

    fn conforms_with_one_clock(&self, fault: Fault) -> Option<bool> {
        let equivalent = |a: State, b: State| self.class[a] == self.class[b];
        let conforms = match fault {
            _ if !self.reached[fault.state()] => return Some(true),
            Fault::Input { state, input, choice } => {
                let base = self.base.transition(state, input);
                choice.output == base.output && equivalent(choice.target, base.target)
            }
            Fault::Timeout { state, choice: Some(timeout) } => match self.base.timeouts[state] {
                None => equivalent(timeout.target, state),
                Some(base) => timeout.after == base.after && equivalent(timeout.target, base.target),
            }
            .then_some(true)?,
            _ => return None,
        };
        if conforms {
            Shortcut::EquivalentTarget.taken();
        }
        Some(conforms)
    }

    /// Whether the mutant does, in place of this transition of the spec, what comes to the same.
    fn keeps(&self, mutant: &Machine, hop: Hop) -> bool {
        let outcomes = self.base.outcome(hop.from, hop.event).zip(mutant.outcome(hop.from, hop.event));
        outcomes.is_some_and(|((expected, _), (output, to))| {
            let is_same = |clock| self.effect(self.base, hop, clock) == self.effect(mutant, Hop { to, ..hop }, clock);
            output == expected && self.class[to] == self.class[hop.to] && (0..=self.base.timers.count).all(is_same)
        })
    }

    /// To leave a clock that cannot be running in the spec is to stop it.
    fn effect(&self, mut machine: &Machine, hop: Hop, clock: Clock) -> Action {
        let expiry = Event::expiry(clock, machine.timers.count);
        let may_run = ![Event::Entry, expiry].contains(&hop.event) && self.base.outcome(hop.from, expiry).is_some();
        match machine.effect(hop, clock, may_run).expect("a machine knows all its effects") {
            Action::Leave if !may_run => Action::Stop,
            action => action,
        }
    }
}

fn hops_by_site(base: &Machine, max_zones: usize) -> FxHashMap<(State, Event), Vec<Hop>> {
    let Reach { mut hops, is_whole } = Reach::of(base, max_zones);
    if !is_whole {
        Shortcut::AnyTransition.taken();
        let sites = base.reachable_states().flat_map(|from| base.events().map(move |event| (from, event)));
        hops = sites.filter_map(|(from, event)| Some(Hop { from, event, to: base.outcome(from, event)?.1 })).collect();
    }
    let start = Hop { from: base.initial, event: Event::Entry, to: base.initial };
    let mut by_site = FxHashMap::from_iter([((base.initial, Event::Entry), vec![start])]);
    for hop in hops.into_iter().filter(|hop| hop.event != Event::Entry) {
        by_site.entry((hop.from, hop.event)).or_default().push(hop);
        by_site.entry((hop.to, Event::Entry)).or_default().push(hop);
    }
    by_site
}
