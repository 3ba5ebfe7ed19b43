//! A fault domain: the spec, and for every slot the choices that a mutant has.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::{
    ActionChoices, Choices, Event, Fault, IdSet, Machine, State, Time, Timeout, TimeoutChoices, Timers, Tolerances,
    Transition, WhenChoices,
};

/// Once built, every slot has a choice, and holds its base choice if it has one.
#[derive(Clone, Debug)]
pub(crate) struct MutationMachine {
    pub spec: Machine,
    /// The spec's. They bind how suites are written and run, and no verdict.
    pub tolerances: Tolerances,
    /// The most slots in which a mutant may differ from the base, if that rules any out. Every slot then has a base.
    /// With it the domain is no product of its slots, and its states cannot be renamed.
    pub max_faults: Option<usize>,
    /// How many outputs there are.
    pub outputs: usize,
    /// Indexed by [`Machine::slot`]. `None` for the inputs of a plain `extra` state.
    pub base: Vec<Option<Transition>>,
    /// Indexed by state.
    pub base_timeouts: Vec<Option<Timeout>>,
    /// The base `when`s and actions, of extra states too.
    pub base_timers: Timers,
    /// Indexed by [`Machine::slot`].
    pub choices: Vec<Choices>,
    /// Indexed by state.
    pub timeouts: Vec<TimeoutChoices>,
    /// Indexed by [`Timers::when_slot`].
    pub whens: Vec<WhenChoices>,
    /// Indexed by [`Timers::action_slot`].
    pub actions: Vec<ActionChoices>,
}

impl MutationMachine {
    /// The domain that holds the spec alone.
    pub fn new(spec: Machine, outputs: usize) -> Self {
        Self {
            tolerances: Tolerances::default(),
            max_faults: None,
            outputs,
            base: spec.transitions.iter().copied().map(Some).collect(),
            base_timeouts: spec.timeouts.clone(),
            choices: spec.transitions.iter().copied().map(Choices::only).collect(),
            timeouts: spec.timeouts.iter().copied().map(TimeoutChoices::only).collect(),
            base_timers: spec.timers.clone(),
            whens: spec.timers.whens.iter().copied().map(WhenChoices::only).collect(),
            actions: spec.timers.actions.iter().copied().map(ActionChoices::only).collect(),
            spec,
        }
    }

    /// Adds a state with the base choices of a spec state, or with `never` and no choice for its inputs yet.
    pub fn add_state(&mut self, like: Option<State>) -> State {
        for input in 0..self.spec.inputs {
            let base = like.map(|state| self.spec.transition(state, input));
            self.base.push(base);
            self.choices.push(base.map(Choices::only).unwrap_or_default());
        }
        let timeout = like.and_then(|state| self.spec.timeouts[state]);
        self.base_timeouts.push(timeout);
        self.timeouts.push(TimeoutChoices::only(timeout));
        self.base_timers.add_state(like);
        self.whens.extend(self.base_timers.whens[self.whens.len()..].iter().copied().map(WhenChoices::only));
        self.actions.extend(self.base_timers.actions[self.actions.len()..].iter().copied().map(ActionChoices::only));
        self.states() - 1
    }

    /// How many states there are, extra states included.
    pub fn states(&self) -> usize {
        self.timeouts.len()
    }

    /// Whether every mutant [has one clock](Machine::has_one_clock), so that nothing is ever heard in a wait.
    pub fn has_one_clock(&self) -> bool {
        self.spec.timers.count == 0 && !self.can_speak_unasked()
    }

    /// Whether some choice gives an output on an expiry.
    pub fn can_speak_unasked(&self) -> bool {
        self.timeouts.iter().flat_map(TimeoutChoices::giving).any(|(_, output, _)| output.is_some())
            || self.whens.iter().any(|choices| !choices.giving.is_empty())
    }

    /// Every time that some choice starts a clock for.
    pub fn durations(&self) -> impl Iterator<Item = Time> + '_ {
        let started = self.actions.iter().flat_map(ActionChoices::iter).filter_map(|action| action.time());
        started.chain(self.timeouts.iter().flat_map(TimeoutChoices::finite).map(|(after, _)| after))
    }

    /// The greatest common divisor of all durations, or zero if there are none.
    pub fn grain(&self) -> Time {
        self.durations().fold(Time::ZERO, Time::gcd)
    }

    /// How many choices each slot has.
    pub fn slot_sizes(&self) -> impl Iterator<Item = u64> + '_ {
        let (whens, actions) = (self.whens.iter().map(WhenChoices::len), self.actions.iter().map(ActionChoices::len));
        self.choices
            .iter()
            .map(Choices::len)
            .chain(self.timeouts.iter().map(TimeoutChoices::len))
            .chain(whens)
            .chain(actions)
    }

    /// Keeps only the mutants with so many faults at most. The slots must have all their choices.
    pub fn limit_faults(&mut self, most: usize) {
        self.max_faults = (self.slot_sizes().filter(|&size| size > 1).count() > most).then_some(most);
    }

    /// The same choices, in any number.
    pub fn unbounded(&self) -> Self {
        Self { max_faults: None, ..self.clone() }
    }

    /// How many mutants there are, without the spec.
    pub fn mutants(&self) -> BigUint {
        let mut slots_of_size = BTreeMap::<u64, u32>::new();
        self.slot_sizes().for_each(|size| *slots_of_size.entry(size).or_default() += 1);
        let Some(most) = self.max_faults else {
            return slots_of_size.into_iter().map(|(size, slots)| BigUint::from(size).pow(slots)).product::<BigUint>()
                - 1u8;
        };
        // For a slot of each size, `sparing` counts the mutants with one fault fewer that leave it alone.
        // Giving that slot a fault makes each mutant once for each of its faults.
        let (mut all, mut sparing) = (BigUint::ZERO, vec![BigUint::from(1u8); slots_of_size.len()]);
        for faults in 1..=most {
            let made = slots_of_size.iter().zip(&sparing).map(|((size, slots), sparing)| sparing * (size - 1) * *slots);
            let exactly = made.sum::<BigUint>() / faults;
            slots_of_size
                .keys()
                .zip(&mut sparing)
                .for_each(|(size, sparing)| *sparing = &exactly - &*sparing * (size - 1));
            all += &exactly;
        }
        all
    }

    /// All choices, minus the spec's. A `when` that no choice gives an extra state is no site of that state.
    pub fn mutated_transitions(&self) -> u64 {
        let Machine { transitions, timeouts, timers, .. } = &self.spec;
        let no_sites = self.whens[timers.whens.len()..].iter().filter(|when| when.absent && when.len() == 1).count();
        let in_spec = transitions.len() + timeouts.len() + timers.whens.len() + timers.actions.len();
        self.slot_sizes().sum::<u64>() - (in_spec + no_sites * timers.count) as u64
    }

    /// The machine that takes the base choice in every slot, or the first choice where there is no base.
    /// It behaves as the spec does, since it reaches no extra state.
    pub fn base_mutant(&self) -> Machine {
        let choose = |(base, choices): (&Option<Transition>, &Choices)| {
            base.or_else(|| choices.iter().next()).expect("every slot has a choice")
        };
        Machine {
            initial: self.spec.initial,
            inputs: self.spec.inputs,
            transitions: self.base.iter().zip(&self.choices).map(choose).collect(),
            timeouts: self.base_timeouts.clone(),
            timers: self.base_timers.clone(),
        }
    }

    /// Whether the choice is one of its slot's.
    pub fn allows(&self, choice: Fault) -> bool {
        let timers = &self.base_timers;
        match choice {
            Fault::Input { state, input, choice } => self.choices[self.spec.slot(state, input)].contains(choice),
            Fault::Timeout { state, choice } => self.timeouts[state].contains(choice),
            Fault::When { state, timer, choice } => self.whens[timers.when_slot(state, timer)].contains(choice),
            Fault::Action { state, event, timer, choice } => {
                self.actions[timers.action_slot(state, event, timer)].contains(choice)
            }
        }
    }

    /// Makes a choice one of its slot's.
    pub fn allow(&mut self, choice: Fault) {
        let timers = &self.base_timers;
        match choice {
            Fault::Input { state, input, choice } => {
                self.choices[self.spec.slot(state, input)].add(&IdSet::one(choice.output), &IdSet::one(choice.target));
            }
            Fault::Timeout { state, choice: None } => self.timeouts[state].never = true,
            Fault::Timeout { state, choice: Some(Timeout { after, output, target }) } => {
                self.timeouts[state].add_giving(after, output, &IdSet::one(target));
            }
            Fault::When { state, timer, choice: None } => self.whens[timers.when_slot(state, timer)].absent = true,
            Fault::When { state, timer, choice: Some(expiry) } => {
                self.whens[timers.when_slot(state, timer)].add(expiry.output, &IdSet::one(expiry.target));
            }
            Fault::Action { state, event, timer, choice } => {
                self.actions[timers.action_slot(state, event, timer)].add([choice]);
            }
        }
    }

    /// The base choice of a fault's slot, if it has one.
    pub fn base_of(&self, fault: Fault) -> Option<Fault> {
        Some(match fault {
            Fault::Input { state, input, .. } => {
                Fault::Input { state, input, choice: self.base[self.spec.slot(state, input)]? }
            }
            Fault::Timeout { state, .. } => Fault::Timeout { state, choice: self.base_timeouts[state] },
            Fault::When { state, timer, .. } => {
                Fault::When { state, timer, choice: self.base_timers.when(state, timer) }
            }
            Fault::Action { state, event, timer, .. } => {
                Fault::Action { state, event, timer, choice: self.base_timers.action(state, event, timer) }
            }
        })
    }

    /// How many choices the slot of this one has.
    pub fn size_of(&self, choice: Fault) -> u64 {
        let timers = &self.base_timers;
        match choice {
            Fault::Input { state, input, .. } => self.choices[self.spec.slot(state, input)].len(),
            Fault::Timeout { state, .. } => self.timeouts[state].len(),
            Fault::When { state, timer, .. } => self.whens[timers.when_slot(state, timer)].len(),
            Fault::Action { state, event, timer, .. } => self.actions[timers.action_slot(state, event, timer)].len(),
        }
    }

    /// Every choice in the slot of this one.
    pub fn choices_like(&self, choice: Fault) -> Vec<Fault> {
        let timer = |choice: &Fault| if let Fault::Action { timer, .. } = *choice { Some(timer) } else { None };
        let mut all = self.choices_at(choice.state(), choice.event());
        all.retain(|other| timer(other) == timer(&choice));
        all
    }

    /// Every choice in the slots of one statement of a state: its output and target, and its actions.
    pub fn choices_at(&self, state: State, event: Event) -> Vec<Fault> {
        let timers = &self.base_timers;
        let mut all: Vec<Fault> = match event {
            Event::Entry => Vec::new(),
            Event::Input(input) => {
                let choices = self.choices[self.spec.slot(state, input)].iter();
                choices.map(|choice| Fault::Input { state, input, choice }).collect()
            }
            Event::When(timer) => {
                let choices = self.whens[timers.when_slot(state, timer)].iter();
                choices.map(|choice| Fault::When { state, timer, choice }).collect()
            }
            Event::After => self.timeouts[state].iter().map(|choice| Fault::Timeout { state, choice }).collect(),
        };
        for timer in 0..timers.count {
            let choices = self.actions[timers.action_slot(state, event, timer)].iter();
            all.extend(choices.map(|choice| Fault::Action { state, event, timer, choice }));
        }
        all
    }

    /// Whether the machine takes one of the choices in every slot, and has no more faults than it may.
    pub fn contains(&self, machine: &Machine) -> bool {
        machine.initial == self.spec.initial
            && machine.states() == self.states()
            && (0..self.states()).all(|state| Fault::all_in(machine, state).all(|choice| self.allows(choice)))
            && self.max_faults.is_none_or(|most| self.faults(machine).len() <= most)
    }

    /// The slots where a mutant differs from the base, and those that have no base, state by state.
    pub fn faults(&self, mutant: &Machine) -> Vec<Fault> {
        let choices = (0..self.states()).flat_map(|state| Fault::all_in(mutant, state));
        choices.filter(|&choice| self.base_of(choice) != Some(choice)).collect()
    }
}
