//! Which of a survivor's faults matter most to a reader: those that the missing test meets, in its order.

use rustc_hash::FxHashMap;

use crate::budget::Limit;
use crate::engine::Witness;
use crate::machine::{
    Action, Behaviour, Clock, Event, Expiry, Fault, Hop, Input, Machine, MutationMachine, Run, State, Step, Timer,
    Transition,
};

/// A statement of a state. With a timer it is that site's action, and without one its output and target.
type Slot = (State, Event, Option<Timer>);

fn slot(fault: Fault) -> Slot {
    (fault.state(), fault.event(), if let Fault::Action { timer, .. } = fault { Some(timer) } else { None })
}

/// The faults in states that the survivor reaches. Those that the missing test runs into come first, in its order.
pub(super) fn telling_faults(domain: &MutationMachine, Witness { survivor, missing_test }: &Witness) -> Vec<Fault> {
    let mut way = Way { domain, survivor, met: FxHashMap::default() };
    if domain.has_one_clock() {
        way.follow_one_clock(missing_test);
    } else {
        // A run that is cut short still orders what it has met.
        let _ = way.follow(missing_test);
    }
    let reached = survivor.reachable();
    let mut faults = domain.faults(survivor);
    faults.retain(|fault| reached[fault.state()]);
    faults.sort_by_key(|&fault| way.met.get(&slot(fault)).copied().unwrap_or(usize::MAX));
    faults
}

/// The survivor, as it notes the slots that a test depends on.
struct Way<'a> {
    domain: &'a MutationMachine,
    survivor: &'a Machine,
    /// Each with the number of those before it.
    met: FxHashMap<Slot, usize>,
}

impl Way<'_> {
    fn meet(&mut self, slot: Slot) {
        let rank = self.met.len();
        self.met.entry(slot).or_insert(rank);
    }

    fn follow(&mut self, test: &[Step]) -> Result<(), Limit> {
        let mut run = Run::start(self, self.survivor.initial)?;
        test.iter().try_for_each(|&step| run.observe(self, step).map(drop))
    }

    /// With one clock a wait says all, so a late timeout is met only if the base's would have fired.
    fn follow_one_clock(&mut self, test: &[Step]) {
        let (survivor, mut state) = (self.survivor, self.survivor.initial);
        for &step in test {
            let (mut at, mut left) = (state, step.wait);
            // After as many timeouts as there are states, a wait only goes round.
            for _ in 0..survivor.states() {
                let timeouts = [survivor.timeouts[at], self.domain.base_timeouts[at]];
                let [own, base] = timeouts.map(|timeout| timeout.filter(|timeout| timeout.after <= left));
                if own.or(base).is_some() {
                    self.meet((at, Event::After, None));
                }
                let Some(timeout) = own else { break };
                (at, left) = (timeout.target, left - timeout.after);
            }
            self.meet((survivor.wait(state, step.wait).0, Event::Input(step.applied()), None));
            state = survivor.step(state, step).target;
        }
    }

    /// Whether the survivor's `after` comes later than the base's, so that it may matter without ever firing.
    fn is_late(&self, state: State) -> bool {
        let own = self.survivor.timeouts[state];
        self.domain.base_timeouts[state].is_some_and(|base| own.is_none_or(|own| own.after > base.after))
    }
}

impl Behaviour for Way<'_> {
    type Stall = Limit;

    fn timers(&self) -> usize {
        self.survivor.timers.count
    }

    fn transition(&mut self, state: State, input: Input) -> Result<Transition, Limit> {
        self.meet((state, Event::Input(input), None));
        Ok(Machine::transition(self.survivor, state, input))
    }

    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Limit> {
        self.meet((state, Event::expiry(clock, self.timers()), None));
        self.survivor.expiry(state, clock)
    }

    fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Limit> {
        let effect = self.survivor.effect(hop, clock, is_running)?;
        if clock < self.timers() {
            self.meet((hop.from, hop.event, Some(clock)));
            if hop.enters() {
                self.meet((hop.to, Event::Entry, Some(clock)));
            }
            // A `when` that the base lacks keeps the timer running, whether it fires or not.
            let runs_on = effect.time().is_some() || (is_running && effect == Action::Leave);
            if runs_on && self.domain.base_timers.when(hop.to, clock).is_none() {
                self.meet((hop.to, Event::When(clock), None));
            }
        } else if self.is_late(hop.to) {
            self.meet((hop.to, Event::After, None));
        }
        Ok(effect)
    }
}
