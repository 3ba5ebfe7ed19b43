//! Random `faults` blocks as text, each with the choices that the language's table of rules says it has.
//!
//! Every rule is written and applied in one place, slot by slot and choice by choice, with none of the compiler's code.

mod operands;
mod table;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::machine::{Action, Event, Expiry, Fault, Machine, Output, State, Time, Timeout, Timer, Transition};

/// A spec, and how it is written. States are named `s0`, `s1`, …, extra states too; inputs `i0`, …; outputs `o0`, …;
/// timers `t0`, …
pub(super) struct Written {
    pub spec: Machine,
    pub outputs: usize,
    /// For each timer, the time in its declaration.
    pub usual: Vec<Time>,
    /// What follows the digits of a time.
    pub unit: &'static str,
}

impl Written {
    pub fn action(&self, timer: Timer, action: Action) -> Option<String> {
        match action {
            Action::Leave => None,
            Action::Stop => Some(format!("stop t{timer}")),
            Action::Start(time) if time == self.usual[timer] => Some(format!("start t{timer}")),
            Action::Start(time) => Some(format!("start t{timer} for {time}{}", self.unit)),
        }
    }

    /// A statement of a state from its head on, with an action for each timer.
    pub fn statement(&self, state: State, head: &str, Expiry { output, target }: Expiry, actions: &[Action]) -> String {
        let mut parts = Vec::from_iter(output.map(|output| format!(" / o{output}")));
        let actions = actions.iter().enumerate().filter_map(|(timer, &action)| self.action(timer, action));
        let actions: String = actions.map(|action| format!(", {action}")).collect();
        let is_bare_after = head.starts_with("after") && output.is_none() && actions.is_empty();
        parts.extend((target != state || is_bare_after).then(|| format!(" -> s{target}")));
        format!("{head}{}{actions}", parts.concat())
    }

    pub fn entry(&self, actions: &[Action]) -> Option<String> {
        let actions = Vec::from_iter(actions.iter().enumerate().filter_map(|(timer, &it)| self.action(timer, it)));
        (!actions.is_empty()).then(|| format!("entry {}", actions.join(", ")))
    }
}

pub(super) struct Block<'a> {
    rng: &'a mut Rng,
    written: &'a Written,
    /// For each state, the spec's state that it has its bases from.
    origins: Vec<Option<State>>,
    pub statements: Vec<String>,
    /// Those of all slots, bases included.
    pub choices: FxHashSet<Fault>,
}

impl<'a> Block<'a> {
    pub fn random(rng: &'a mut Rng, written: &'a Written) -> Self {
        let spec = &written.spec;
        let origins = (0..spec.states()).map(Some).collect();
        let mut block = Self { rng, written, origins, statements: Vec::new(), choices: FxHashSet::default() };
        for extra in spec.states()..spec.states() + block.rng.usize(..3) {
            let like = block.rng.bool().then(|| block.rng.usize(..spec.states()));
            block.statements.push(format!("extra s{extra}{}", like.map_or(String::new(), |it| format!(" like s{it}"))));
            block.origins.push(like);
        }
        block.sites().into_iter().for_each(|(state, event)| block.add_bases(state, event));
        let mut rules: Vec<fn(&mut Self) -> String> =
            vec![Self::output, Self::transfer, Self::chaos, Self::timeout, Self::timeout, Self::any_state];
        if spec.timers.count > 0 {
            rules.extend([Self::timer, Self::timer, Self::timer, Self::timer, Self::lingers]);
        }
        for _ in 0..block.rng.usize(..5) {
            let statement = rules[block.rng.usize(..rules.len())](&mut block);
            block.statements.push(statement);
        }
        while let Some((state, _)) = block.sites().into_iter().find(|&site| block.lacks_a_choice(site)) {
            let statement = block.state(state);
            block.statements.push(statement);
        }
        block
    }

    fn states(&self) -> usize {
        self.origins.len()
    }

    fn timers(&self) -> usize {
        self.written.spec.timers.count
    }

    fn sites(&self) -> Vec<(State, Event)> {
        (0..self.states()).flat_map(|state| self.written.spec.events().map(move |event| (state, event))).collect()
    }

    fn lacks_a_choice(&self, site: (State, Event)) -> bool {
        let is_here =
            |choice: &Fault| matches!(choice, Fault::Input { .. }) && (choice.state(), choice.event()) == site;
        matches!(site.1, Event::Input(_)) && !self.choices.iter().any(is_here)
    }

    fn base_timeout(&self, state: State) -> Option<Timeout> {
        self.written.spec.timeouts[self.origins[state]?]
    }

    /// The output and the target of a statement. An `entry` has neither.
    fn base(&self, state: State, event: Event) -> Option<Expiry> {
        let (output, target) = self.written.spec.outcome(self.origins[state]?, event)?;
        (event != Event::Entry).then_some(Expiry { output, target })
    }

    fn base_action(&self, state: State, event: Event, timer: Timer) -> Action {
        self.origins[state].map_or(Action::Leave, |origin| self.written.spec.timers.action(origin, event, timer))
    }

    fn add_bases(&mut self, state: State, event: Event) {
        match (event, self.base(state, event)) {
            (_, Some(Expiry { output, target })) => self.add(state, event, &[output], &[target]),
            (Event::When(timer), None) => self.choices.extend([Fault::When { state, timer, choice: None }]),
            (Event::After, None) => self.choices.extend([Fault::Timeout { state, choice: None }]),
            _ => {}
        }
        for timer in 0..self.timers() {
            self.choices.insert(Fault::Action { state, event, timer, choice: self.base_action(state, event, timer) });
        }
    }

    /// Adds each output with each target. An input always has an output, and an `after` keeps its base time.
    fn add(&mut self, state: State, event: Event, outputs: &[Option<Output>], targets: &[State]) {
        for (&output, &target) in outputs.iter().flat_map(|output| targets.iter().map(move |it| (output, it))) {
            self.choices.extend(match event {
                Event::Entry => None,
                Event::Input(input) => {
                    output.map(|output| Fault::Input { state, input, choice: Transition { output, target } })
                }
                Event::When(timer) => Some(Fault::When { state, timer, choice: Some(Expiry { output, target }) }),
                Event::After => {
                    let choice = self.base_timeout(state).map(|base| Timeout { output, target, ..base });
                    Some(Fault::Timeout { state, choice })
                }
            });
        }
    }

    /// Adds each time, or `never`, with each target and the base output.
    fn add_timeouts(&mut self, state: State, times: &[Option<Time>], targets: &[State]) {
        let output = self.base_timeout(state).and_then(|base| base.output);
        for (time, &target) in times.iter().flat_map(|time| targets.iter().map(move |target| (time, target))) {
            self.choices.insert(Fault::Timeout { state, choice: time.map(|after| Timeout { after, output, target }) });
        }
    }
}
