//! What a statement of a state does, with its names resolved. A spec and a `faults` block read it alike.

use super::Names;
use super::context::{Context, shown};
use super::scope::{Scope, empty_output};
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::machine::{Action, Output, State, Timer};
use crate::source::Span;
use crate::syntax::tree::{self, Reaction, Trigger, Verb};

/// A part with an error is left out.
pub(super) struct Response {
    pub output: Option<Output>,
    pub target: Option<State>,
    /// At most one for a timer.
    pub actions: Vec<Act>,
}

#[derive(Clone, Copy)]
pub(super) struct Act {
    pub span: Span,
    pub timer: Timer,
    pub action: Action,
}

impl Response {
    /// `states` are those that it may lead to, if they are more than the spec's.
    pub fn read(
        reaction: &Reaction,
        state: Option<State>,
        states: Option<&Names>,
        scope: &mut Scope,
        context: &mut Context,
    ) -> Result<Self, Stop> {
        let output = reaction.output.and_then(|name| scope.output(name, context));
        if let (Trigger::After(_) | Trigger::When(_), Some(name)) = (&reaction.trigger, reaction.output)
            && output.is_some_and(|output| scope.outputs[output].is_empty())
        {
            context.log.add(empty_output(name));
        }
        let states = states.unwrap_or(&scope.states);
        let target = reaction.target.map_or(state, |name| context.resolve(states, name, "state"));
        let mut actions = Vec::<Act>::new();
        for &written in &reaction.actions {
            context.log.tick()?;
            let Some(act) = Act::read(written, scope, context) else { continue };
            match actions.iter().find(|earlier| earlier.timer == act.timer) {
                Some(earlier) => context.log.add(act.repeats(earlier, "a statement", scope)),
                None => actions.push(act),
            }
        }
        Ok(Self { output, target, actions })
    }
}

impl Act {
    fn read(
        tree::Action { span, timer, verb }: tree::Action,
        scope: &mut Scope,
        context: &mut Context,
    ) -> Option<Self> {
        let timer = scope.timer(timer, context);
        let Verb::Start(time) = verb else { return Some(Self { span, timer: timer?, action: Action::Stop }) };
        let time = time.map(|time| scope.clock.timer(time, context));
        let declared = &mut scope.declared_timers[timer?];
        declared.is_started = true;
        Some(Self { span, timer: timer?, action: Action::Start(time.unwrap_or(declared.usual_time)?) })
    }

    /// The error for a second action on one timer. `whose` is a phrase such as "a statement".
    pub fn repeats(&self, earlier: &Self, whose: &str, scope: &Scope) -> Diagnostic {
        let message = format!("{whose} has two actions for {}", shown(&scope.timers[self.timer]));
        Diagnostic::new(Code::Nondeterministic, message)
            .label(self.span, "the second")
            .label(earlier.span, "the first")
            .help("keep one; `start` alone restarts a timer that is running")
    }
}
