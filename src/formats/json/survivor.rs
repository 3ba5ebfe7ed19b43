//! A survivor's choice in one slot, as `check --json` prints it.

use serde::Serialize;

use crate::lower::{Faults, Spec};
use crate::machine::{Action, Event, Fault, Output, State};

#[derive(Serialize)]
pub(crate) struct Choice {
    state: String,
    #[serde(flatten)]
    slot: Slot,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Slot {
    Input {
        input: String,
        output: String,
        target: String,
    },
    /// Of a block with one clock.
    SilentTimeout {
        after: String,
        target: String,
    },
    Timeout {
        after: String,
        output: Option<String>,
        target: String,
    },
    /// The target is `null` if the state has no `when`.
    When {
        when: String,
        output: Option<String>,
        target: Option<String>,
    },
    Action {
        site: &'static str,
        event: Option<String>,
        timer: String,
        action: &'static str,
        time: Option<String>,
    },
}

impl Choice {
    pub fn new(fault: Fault, faults: &Faults, spec: &Spec) -> Self {
        let name = |state: State| faults.states[state].to_owned();
        let output = |output: Output| spec.outputs[output].to_owned();
        let slot = match fault {
            Fault::Input { input, choice, .. } => Slot::Input {
                input: spec.inputs[input].into(),
                output: output(choice.output),
                target: name(choice.target),
            },
            Fault::Timeout { state, choice } => {
                let after = choice.map_or("never".into(), |timeout| timeout.after.to_string());
                let target = name(choice.map_or(state, |timeout| timeout.target));
                match faults.hears {
                    true => Slot::Timeout { after, output: choice.and_then(|it| it.output).map(output), target },
                    false => Slot::SilentTimeout { after, target },
                }
            }
            Fault::When { timer, choice, .. } => Slot::When {
                when: spec.timers[timer].into(),
                output: choice.and_then(|expiry| expiry.output).map(output),
                target: choice.map(|expiry| name(expiry.target)),
            },
            Fault::Action { event, timer, choice, .. } => {
                let (site, event) = match event {
                    Event::Entry => ("entry", None),
                    Event::Input(input) => ("on", Some(spec.inputs[input].into())),
                    Event::When(timer) => ("when", Some(spec.timers[timer].into())),
                    Event::After => ("after", None),
                };
                let action = match choice {
                    Action::Leave => "leave",
                    Action::Stop => "stop",
                    Action::Start(_) => "start",
                };
                let time = choice.time().map(|time| time.to_string());
                Slot::Action { site, event, timer: spec.timers[timer].into(), action, time }
            }
        };
        Self { state: name(fault.state()), slot }
    }
}
