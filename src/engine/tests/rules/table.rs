//! The rules. Each adds its choices to the block, and returns its text.

use super::Block;
use crate::machine::{Action, Event, Expiry, Fault, State, Time, Timeout};

impl Block<'_> {
    pub(super) fn output(&mut self) -> String {
        let (place, (to, named)) = (self.place(), self.optional_set("to", 'o', self.written.outputs));
        // A `*` stands for every output, so it includes none.
        let none = (to.is_empty() || to.contains('*')).then_some(None);
        let outputs = Vec::from_iter(named.into_iter().map(Some).chain(none));
        for (state, event) in place.sites {
            if let Some(base) = self.base(state, event).filter(|base| event != Event::After || base.output.is_some()) {
                self.add(state, event, &outputs, &[base.target]);
            }
        }
        format!("output{}{to}", place.text)
    }

    pub(super) fn transfer(&mut self) -> String {
        let (place, (to, targets)) = (self.place(), self.optional_set("to", 's', self.states()));
        for (state, event) in place.sites {
            if let Some(base) = self.base(state, event).filter(|_| event != Event::After) {
                self.add(state, event, &[base.output], &targets);
            }
        }
        format!("transfer{}{to}", place.text)
    }

    pub(super) fn chaos(&mut self) -> String {
        let (place, targets) = (self.place(), Vec::from_iter(0..self.states()));
        let outputs = Vec::from_iter((0..self.written.outputs).map(Some).chain([None]));
        for (state, event) in place.sites {
            match (event, self.base(state, event)) {
                (Event::After, Some(Expiry { output: Some(_), target })) => self.add(state, event, &outputs, &[target]),
                (Event::After, _) => {}
                _ => self.add(state, event, &outputs, &targets),
            }
        }
        if self.rng.bool() {
            return format!("chaos{}", place.text);
        }
        let (text, times) = self.times();
        for state in place.states {
            self.add_timeouts(state, &times, &targets);
            self.add_timeouts(state, &[self.base_timeout(state).map(|base| base.after), None], &targets);
        }
        format!("chaos{} timeouts {text}", place.text)
    }

    pub(super) fn timeout(&mut self) -> String {
        let (within, states) = self.optional_set("in", 's', self.states());
        let ((arrow, targets), (list, times)) = (self.set("->", 's', self.states()), self.times());
        let (form, (deltas, shifted)) = (self.rng.usize(..3), self.deltas());
        let arrow = if form == 2 || self.rng.bool() { arrow } else { String::new() };
        for state in states {
            let base = self.base_timeout(state);
            let times = match form {
                0 => times.clone(),
                1 => base.map_or(Vec::new(), |base| shifted(base.after)),
                _ => vec![base.map(|base| base.after)],
            };
            let base_target = [base.map_or(state, |base| base.target)];
            self.add_timeouts(state, &times, if arrow.is_empty() { &base_target } else { &targets });
        }
        let change = &[format!(" to {list}"), format!(" shift {deltas}"), String::new()][form];
        format!("timeout{within}{change}{arrow}")
    }

    pub(super) fn timer(&mut self) -> String {
        let ((head, timers), place) = (self.set("timer", 't', self.timers()), self.place());
        let (form, (list, times), (deltas, shifted)) = (self.rng.usize(..5), self.times(), self.deltas());
        let starts = |times: &[Option<Time>]| times.iter().map(|it| it.map_or(Action::Stop, Action::Start)).collect();
        for (&(state, event), &timer) in place.sites.iter().flat_map(|site| timers.iter().map(move |it| (site, it))) {
            let is_heeded = matches!(event, Event::Input(_)) && self.base(state, Event::When(timer)).is_some();
            let choices = match (form, self.base_action(state, event, timer)) {
                (0, Action::Start(base)) => starts(&shifted(base)),
                (1, Action::Start(_)) => starts(&times),
                (2, Action::Start(_) | Action::Stop) => vec![Action::Leave],
                (3, Action::Leave) if is_heeded => vec![Action::Start(self.written.usual[timer])],
                (4, Action::Leave) if is_heeded => vec![Action::Stop],
                _ => Vec::new(),
            };
            self.choices.extend(choices.into_iter().map(|choice| Fault::Action { state, event, timer, choice }));
        }
        let mishaps = [&format!("shift {deltas}"), &format!("to {list}"), "missed", "restarted", "stopped"];
        format!("{}{} {}", head.trim(), place.text, mishaps[form])
    }

    pub(super) fn lingers(&mut self) -> String {
        let (head, timers) = self.set("timer", 't', self.timers());
        let (within, states) = self.optional_set("in", 's', self.states());
        for (state, event) in states.into_iter().flat_map(|it| timers.iter().map(move |&t| (it, Event::When(t)))) {
            for from in 0..self.written.spec.states() {
                if let (None, Some(Expiry { output, target })) = (self.base(state, event), self.base(from, event)) {
                    self.add(state, event, &[output], &[if target == from { state } else { target }]);
                }
            }
        }
        format!("{}{within} lingers", head.trim())
    }

    pub(super) fn any_state(&mut self) -> String {
        let state = self.rng.usize(..self.states());
        self.state(state)
    }

    pub(super) fn state(&mut self, state: State) -> String {
        let Self { written, .. } = *self;
        let named: Vec<_> = (0..self.rng.usize(..3)).map(|_| self.rng.usize(..written.spec.inputs)).collect();
        let mut heads: Vec<_> = named.iter().map(|&it| (format!("on i{it}"), vec![Event::Input(it)])).collect();
        if self.rng.bool() {
            let others = (0..written.spec.inputs).filter(|input| !named.contains(input));
            heads.push(("else".into(), others.map(Event::Input).collect()));
        }
        for timer in (0..2 * self.timers()).map(|it| it / 2).filter(|_| self.rng.u8(..4) == 0) {
            heads.push((format!("when t{timer}"), vec![Event::When(timer)]));
        }
        let mut body = Vec::new();
        for (head, events) in heads {
            let is_silent = head.starts_with("when") && self.rng.bool();
            let output = (!is_silent).then(|| self.rng.usize(..written.outputs));
            let (target, actions) = (self.rng.usize(..self.states()), self.actions());
            body.push(written.statement(state, &head, Expiry { output, target }, &actions));
            for event in events {
                self.add(state, event, &[output], &[target]);
                self.add_actions(state, event, &actions);
            }
        }
        body.extend((0..self.rng.usize(..3)).map(|_| self.after(state)));
        let actions = self.actions();
        self.add_actions(state, Event::Entry, &actions);
        body.extend(written.entry(&actions));
        format!("state s{state} {{ {} }}", body.join("; "))
    }

    fn after(&mut self, state: State) -> String {
        let (after, target) = (Time::whole(self.rng.u128(..4)), self.rng.usize(..self.states()));
        let output = (self.rng.u8(..4) == 0).then(|| self.rng.usize(..self.written.outputs));
        let choice = (after > Time::ZERO).then_some(Timeout { after, output, target });
        self.choices.insert(Fault::Timeout { state, choice });
        if choice.is_none() {
            return "after never".into();
        }
        let (head, actions) = (format!("after {after}{}", self.written.unit), self.actions());
        self.add_actions(state, Event::After, &actions);
        self.written.statement(state, &head, Expiry { output, target }, &actions)
    }

    /// An action that is left out adds nothing.
    fn add_actions(&mut self, state: State, event: Event, actions: &[Action]) {
        let given = actions.iter().enumerate().filter(|(_, action)| **action != Action::Leave);
        self.choices.extend(given.map(|(timer, &choice)| Fault::Action { state, event, timer, choice }));
    }
}
