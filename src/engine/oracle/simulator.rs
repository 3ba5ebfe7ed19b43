//! The semantics of any machine, in the words of the manual: one expiry at a time, with the time left on each timer.

use smallvec::{SmallVec, smallvec};

use crate::machine::{Action, Event, Input, Machine, Output, State, Step, Time};

/// A machine at some moment.
#[derive(Clone, Debug)]
pub(crate) struct Moment<'a> {
    pub machine: &'a Machine,
    pub state: State,
    /// The time left on each named timer that runs, and last on the idle timer.
    pub left: SmallVec<[Option<Time>; 4]>,
}

/// A transition that was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Taken {
    pub from: State,
    pub event: Event,
    pub output: Option<Output>,
    pub to: State,
}

/// What a step of a test shows: the outputs during its wait, and the answer to its input.
pub(crate) type Shown = (Vec<Output>, Option<Output>);

impl<'a> Moment<'a> {
    pub fn start(machine: &'a Machine) -> Self {
        let mut moment = Self { machine, state: machine.initial, left: smallvec![None; machine.timers.count + 1] };
        moment.act(Event::Entry);
        moment.stop_unheeded();
        moment.restart_idle();
        moment
    }

    fn act(&mut self, event: Event) {
        for timer in 0..self.machine.timers.count {
            match self.machine.timers.action(self.state, event, timer) {
                Action::Leave => {}
                Action::Stop => self.left[timer] = None,
                Action::Start(time) => self.left[timer] = Some(time),
            }
        }
    }

    fn stop_unheeded(&mut self) {
        for timer in 0..self.machine.timers.count {
            if self.machine.timers.when(self.state, timer).is_none() {
                self.left[timer] = None;
            }
        }
    }

    fn restart_idle(&mut self) {
        self.left[self.machine.timers.count] = self.machine.timeouts[self.state].map(|timeout| timeout.after);
    }

    pub fn take(&mut self, event: Event, output: Option<Output>, to: State) -> Taken {
        let from = self.state;
        self.act(event);
        self.state = to;
        if to != from {
            self.act(Event::Entry);
        }
        self.stop_unheeded();
        if to != from || matches!(event, Event::Input(_) | Event::After) {
            self.restart_idle();
        }
        Taken { from, event, output, to }
    }

    pub fn apply(&mut self, input: Input) -> Taken {
        let transition = self.machine.transition(self.state, input);
        self.take(Event::Input(input), Some(transition.output), transition.target)
    }

    /// Fires the first timer that has no time left, if there is one.
    pub fn fire(&mut self) -> Option<Taken> {
        let timer = self.left.iter().position(|&left| left == Some(Time::ZERO))?;
        self.left[timer] = None;
        Some(if timer < self.machine.timers.count {
            let when = self.machine.timers.when(self.state, timer).unwrap();
            self.take(Event::When(timer), when.output, when.target)
        } else {
            let after = self.machine.timeouts[self.state].unwrap();
            self.take(Event::After, after.output, after.target)
        })
    }

    /// Lets the time pass, and returns the expiries up to its very end.
    pub fn wait(&mut self, mut time: Time) -> Vec<Taken> {
        let mut fired = Vec::new();
        while time > Time::ZERO {
            let quiet = self.left.iter().flatten().fold(time, |quiet, &left| quiet.min(left));
            self.left.iter_mut().flatten().for_each(|left| *left -= quiet);
            time -= quiet;
            while let Some(taken) = self.fire() {
                fired.push(taken);
            }
        }
        fired
    }

    pub fn show(&mut self, step: Step) -> Shown {
        let heard = self.wait(step.wait).iter().filter_map(|taken| taken.output).collect();
        (heard, step.input.and_then(|input| self.apply(input).output))
    }
}

/// What each step of a test shows.
pub(crate) fn shown(machine: &Machine, test: &[Step]) -> Vec<Shown> {
    let mut moment = Moment::start(machine);
    test.iter().map(|&step| moment.show(step)).collect()
}

/// The index of the first step in which two machines show different things.
pub(crate) fn first_difference(a: &Machine, b: &Machine, test: &[Step]) -> Option<usize> {
    let (mut a, mut b) = (Moment::start(a), Moment::start(b));
    test.iter().position(|&step| a.show(step) != b.show(step))
}
