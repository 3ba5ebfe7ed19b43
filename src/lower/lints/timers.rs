//! Timers, `start`s and `when`s that make no difference. What only follows from one warning gets no other.

use super::firing::Firing;
use crate::diagnostic::{Code, Diagnostic, Log, Stop, quoted};
use crate::lower::context::shown;
use crate::lower::edits::{appended, removed};
use crate::lower::scope::{DeclaredTimer, Scope, Start};
use crate::machine::{Action, Event, Machine, State, Timer};
use crate::source::{Sources, Span};
use crate::syntax::print;

pub(super) struct TimerLints<'a> {
    pub scope: &'a Scope,
    pub machine: &'a Machine,
    pub sources: &'a Sources,
}

impl TimerLints<'_> {
    pub fn warn(&self, log: &mut Log) -> Result<(), Stop> {
        let timers = &self.scope.declared_timers;
        for (timer, _) in timers.iter().enumerate().filter(|(_, it)| !(it.is_started && it.has_when)) {
            log.warn(|| self.unused(timer));
        }
        let mut has_lost_start = vec![false; timers.len()];
        for start in self.scope.starts.iter().filter(|start| timers[start.timer].has_when) {
            log.tick()?;
            log.concern(&start.which);
            if self.machine.timers.when(start.target, start.timer).is_none() {
                has_lost_start[start.timer] = true;
                log.warn(|| self.cancelled(start));
            } else if start.is_before_entry && self.on_entry(start.target, start.timer) != Action::Leave {
                has_lost_start[start.timer] |= self.on_entry(start.target, start.timer) == Action::Stop;
                log.warn(|| self.overridden(start));
            }
        }

        let firing = Firing::of(self.machine, log)?;
        // For each state that no run gets to, an expiry that should lead there, unless a warning says why none does.
        let (mut ways_in, mut is_explained) = (vec![None; self.machine.states()], vec![false; self.machine.states()]);
        for state in (0..self.machine.states()).filter(|&state| firing.reaches(state)) {
            log.tick()?;
            log.concern(&self.scope.places.members[state]);
            for event in (0..=timers.len()).map(|clock| Event::expiry(clock, timers.len())) {
                let statement = self.scope.places.statement(state, event);
                let Some(((_, target), statement)) = self.machine.outcome(state, event).zip(statement) else {
                    continue;
                };
                match event {
                    Event::When(timer) if !firing.needs(state, timer) => {
                        is_explained[target] = true;
                        if firing.may_run(state, timer) {
                            log.warn(|| self.never_due(state, timer, statement));
                        } else if timers[timer].is_started && !has_lost_start[timer] {
                            log.warn(|| self.never_running(state, timer, statement));
                        }
                    }
                    _ if !firing.reaches(target) => _ = ways_in[target].get_or_insert(statement),
                    _ => {}
                }
            }
        }
        for (state, way_in) in ways_in.into_iter().enumerate().filter(|&(state, _)| !is_explained[state]) {
            log.concern(&self.scope.places.members[state]);
            way_in.into_iter().for_each(|statement| log.warn(|| self.out_of_reach(state, statement)));
        }
        log.concern(&None);
        Ok(())
    }

    fn on_entry(&self, state: State, timer: Timer) -> Action {
        self.machine.timers.action(state, Event::Entry, timer)
    }

    /// A timer and a state as a message shows them.
    fn names(&self, timer: Timer, state: State) -> (String, String) {
        (shown(&self.scope.timers[timer]), shown(&self.scope.states[state]))
    }

    /// Some keywords, and a timer's name.
    fn statement(&self, keywords: &str, timer: Timer) -> String {
        format!("{keywords} {}", print::name(&self.scope.timers[timer]))
    }

    fn fix_by_adding(&self, diagnostic: Diagnostic, statement: &str, state: Option<State>) -> Diagnostic {
        let Some((state, close)) = state.and_then(|state| Some((state, self.scope.closes[state]?))) else {
            return diagnostic;
        };
        let (span, text) = appended(statement, close, self.sources);
        diagnostic.fix(format!("add {} to {}", quoted(statement), shown(&self.scope.states[state])), span, text)
    }

    fn fix_by_removing(&self, diagnostic: Diagnostic, what: &str, span: Option<Span>) -> Diagnostic {
        let Some(span) = span.filter(|span| !self.scope.copied.contains(span)) else { return diagnostic };
        diagnostic.fix(format!("remove the {what}"), removed(span, self.sources), "")
    }

    fn unused(&self, timer: Timer) -> Diagnostic {
        let DeclaredTimer { statement, is_started, has_when, is_named, .. } = self.scope.declared_timers[timer];
        let (entry, when) = (self.statement("entry start", timer), self.statement("when", timer));
        let warning = |problem, label| {
            Diagnostic::new(Code::UnusedTimer, format!("the timer {} {problem}", shown(&self.scope.timers[timer])))
                .label(self.scope.timers.span(timer), label)
        };
        if is_started {
            let help =
                format!("add {} to each state in which it runs", quoted(&format!("{when} [/ OUTPUT] [-> STATE]")));
            let state = self.scope.starts.iter().find(|start| start.timer == timer).map(|start| start.target);
            self.fix_by_adding(warning("has no `when`", "it stops as soon as it is started").help(help), &when, state)
        } else if has_when {
            let action = quoted(&self.statement(", start", timer));
            let help =
                format!("add {} to a state that has a `when` for it, or {action} to a transition", quoted(&entry));
            let waits = |&state: &State| self.machine.timers.when(state, timer).is_some();
            let state = (0..self.machine.states()).find(waits).filter(|&it| self.on_entry(it, timer) == Action::Leave);
            self.fix_by_adding(warning("is never started", "so no `when` for it can fire").help(help), &entry, state)
        } else {
            let help =
                format!("add {} and {} to the state in which it runs, or remove it", quoted(&entry), quoted(&when));
            let diagnostic = warning("is never started", "and no state has a `when` for it").help(help);
            if is_named { diagnostic } else { self.fix_by_removing(diagnostic, "timer", Some(statement)) }
        }
    }

    fn cancelled(&self, &Start { span, cut, timer, target, .. }: &Start) -> Diagnostic {
        let ((name, state), when) = (self.names(timer, target), self.statement("when", timer));
        let diagnostic = Diagnostic::new(Code::CancelledStart, format!("{state} cancels this start of {name} at once"))
            .label(span, "a timer runs only in a state that has a `when` for it")
            .label(self.scope.states.span(target), format!("this state has no {}", quoted(&when)))
            .help(format!("add {} to {state}, or remove the `start`", quoted(&when)));
        self.fix_by_removing(self.fix_by_adding(diagnostic, &when, Some(target)), "`start`", cut)
    }

    fn overridden(&self, &Start { span, cut, timer, target, .. }: &Start) -> Diagnostic {
        let (name, state) = self.names(timer, target);
        let verb = if self.on_entry(target, timer) == Action::Stop { "stops it" } else { "starts it afresh" };
        let entry = self.scope.places.action(target, Event::Entry, timer).unwrap_or(self.scope.states.span(target));
        let diagnostic = Diagnostic::new(Code::CancelledStart, format!("{state} cancels this start of {name} at once"))
            .label(span, "the target's `entry` is done after this")
            .label(entry, format!("this {verb}"))
            .help("remove one of the two actions");
        self.fix_by_removing(diagnostic, "`start`", cut)
    }

    fn never_running(&self, state: State, timer: Timer, statement: Span) -> Diagnostic {
        let ((name, state_name), entry) = (self.names(timer, state), self.statement("entry start", timer));
        let diagnostic = Diagnostic::new(Code::IdleWhen, "this `when` can never fire")
            .label(statement, format!("{name} is never running in {state_name}"))
            .note("a timer runs on from where it is started only through states that have a `when` for it")
            .help(format!(
                "start it here, as in {}, give the states on the way a `when`, or remove this one",
                quoted(&entry)
            ));
        let state = Some(state).filter(|&state| self.on_entry(state, timer) == Action::Leave);
        self.fix_by_removing(self.fix_by_adding(diagnostic, &entry, state), "`when`", Some(statement))
    }

    fn never_due(&self, state: State, timer: Timer, statement: Span) -> Diagnostic {
        let (name, state) = self.names(timer, state);
        let diagnostic = Diagnostic::new(Code::IdleWhen, "this `when` can never fire")
            .label(
                statement,
                format!("before {name} fires, another expiry always leaves {state}, or restarts or stops it"),
            )
            .note("timers that are due together fire in the order of their declarations")
            .help("check the times, or remove it");
        self.fix_by_removing(diagnostic, "`when`", Some(statement))
    }

    fn out_of_reach(&self, state: State, way_in: Span) -> Diagnostic {
        Diagnostic::new(
            Code::UnreachableState,
            format!("the state {} is unreachable", shown(&self.scope.states[state])),
        )
        .label(self.scope.states.span(state), "no run gets here")
        .label(way_in, "this leads there, but another expiry always comes first")
        .help("check the times, or remove the state")
    }
}
