//! A program without its shorthand, as the text of one file.
//!
//! The specs and faults of imported files are written out too, since they may have shorthand of their own. Their
//! suites are not, as `check` does not verify those. A member's name is written as a string.

use super::context::Context;
use super::files::File;
use super::{Program, expand};
use crate::budget::Budget;
use crate::diagnostic::{Log, Stop};
use crate::source::{FileId, Span};
use crate::syntax::tree::{
    Action, Block, Change, FaultRule, Heard, Kind, Mishap, Name, Number, Reaction, Set, Slots, Statement, Step, Times,
    Tolerance, Trigger, Verb,
};
use crate::syntax::{parse, print};

/// The program has no errors. The text has a statement on each line, and is not laid out.
pub(crate) fn flat_model(program: &Program, budget: &Budget) -> Result<String, Stop> {
    let (sources, mut log) = (&program.sources, Log::new(budget));
    let read = |id| Ok(File::seeing_all(id, parse(id, &sources[id].text, &mut log)?, sources));
    let mut files = (0..).map(FileId).take(sources.files().len()).map(read).collect::<Result<Vec<_>, Stop>>()?;
    let mut context = Context::new(sources, &files, &mut log);
    expand::files(&mut files, &mut context)?;

    let (writer, mut items) = (Writer(&context), Vec::new());
    let specs = program.specs.iter().map(|spec| spec.states.span(0));
    let suites = program.suites.iter().filter(|suite| suite.is_own()).map(|suite| suite.span);
    for inside in specs.chain(program.faults.iter().map(|faults| faults.span)).chain(suites) {
        let statements = &files[inside.file.0 as usize].tree.statements;
        let item = &statements[statements.partition_point(|item| item.span.start <= inside.start) - 1];
        items.extend(writer.statement(item));
    }
    Ok(items.join("\n\n") + "\n")
}

struct Writer<'a, 'c>(&'a Context<'c>);

/// A part with the words before it, if there is such a part.
fn after(words: &str, part: Option<impl AsRef<str>>) -> String {
    part.map(|part| format!("{words}{}", part.as_ref())).unwrap_or_default()
}

fn joined<T>(entries: &[T], write: impl Fn(&T) -> String) -> String {
    entries.iter().map(write).collect::<Vec<_>>().join(", ")
}

impl Writer<'_, '_> {
    fn name(&self, name: Name) -> String {
        print::name(&self.0.text(name)).into()
    }

    fn optional(&self, words: &str, name: Option<impl Into<Name>>) -> String {
        after(words, name.map(|name| self.name(name.into())))
    }

    fn names(&self, names: &[Name]) -> String {
        joined(names, |&name| self.name(name))
    }

    fn number(&self, number: Number) -> &str {
        self.0.literal(number)
    }

    fn item(&self, keyword: &str, name: Option<Span>, basis: Option<Span>, body: &Block) -> String {
        format!("{}{} {}", self.optional(keyword, name), self.optional(" for ", basis), self.block(body))
    }

    fn block(&self, block: &Block) -> String {
        let lines: String = block.statements.iter().map(|it| after("\n", self.statement(it))).collect();
        if lines.is_empty() { "{}".into() } else { format!("{{{lines}\n}}") }
    }

    fn statement(&self, Statement { span, kind }: &Statement) -> Option<String> {
        Some(match kind {
            Kind::Spec { name, body } => self.item("spec ", *name, None, body),
            Kind::Faults { name, spec, body } => self.item("faults ", *name, *spec, body),
            Kind::Suite { name, faults, body } => self.item("suite ", *name, *faults, body),
            Kind::Inputs(names) | Kind::Outputs(names) if names.is_empty() => return None,
            Kind::Inputs(names) => format!("inputs {}", self.names(names)),
            Kind::Outputs(names) => format!("outputs {}", self.names(names)),
            Kind::Timer { name, time, tolerance } => {
                format!("timer {} = {}{}", self.name(*name), self.number(*time), self.own_tolerance(tolerance))
            }
            Kind::Tolerance(tolerance) => self.tolerance(tolerance),
            Kind::State { initial, name, body, .. } => {
                let keywords = if initial.is_some() { "initial state " } else { "state " };
                format!("{} {}", self.optional(keywords, *name), self.block(body))
            }
            Kind::Reaction(reaction) => self.reaction(reaction),
            Kind::Rule(rule) => self.rule(rule),
            Kind::Extra { name, like, .. } => format!("extra {}{}", self.name(*name), self.optional(" like ", *like)),
            Kind::AtMost(count) if self.number(*count) == "1" => "at most 1 fault".into(),
            Kind::AtMost(count) => format!("at most {} faults", self.number(*count)),
            Kind::Test { name, steps } => {
                format!("test{}: {}", self.optional(" ", *name), joined(steps, |step| self.step(step)))
            }
            Kind::PlainTest => self.0.sources.text(*span).into(),
            Kind::Import(_) | Kind::Constant { .. } | Kind::Shared { .. } | Kind::Broken(_) => return None,
        })
    }

    fn tolerance(&self, &Tolerance { first, second, .. }: &Tolerance) -> String {
        format!("tolerance {}{}", self.number(first), after(", ", second.map(|late| self.number(late))))
    }

    fn own_tolerance(&self, tolerance: &Option<Box<Tolerance>>) -> String {
        after(" ", tolerance.as_ref().map(|tolerance| self.tolerance(tolerance)))
    }

    fn reaction(&self, Reaction { trigger, output, target, actions, tolerance, .. }: &Reaction) -> String {
        let actions = joined(actions, |&Action { timer, verb, .. }| match verb {
            Verb::Start(time) => {
                format!("start {}{}", self.name(timer), after(" for ", time.map(|it| self.number(it))))
            }
            Verb::Stop => format!("stop {}", self.name(timer)),
        });
        let head = match trigger {
            Trigger::On(inputs) => format!("on {}", self.names(inputs)),
            Trigger::Else => "else".into(),
            Trigger::After(time) => format!("after {}", time.map_or("never", |time| self.number(time))),
            Trigger::When(timer) => format!("when {}", self.name(*timer)),
            Trigger::Entry => return format!("entry {actions}"),
        };
        let actions = after(", ", Some(actions).filter(|actions| !actions.is_empty()));
        [head, self.optional(" / ", *output), self.optional(" -> ", *target), actions, self.own_tolerance(tolerance)]
            .concat()
    }

    fn rule(&self, rule: &FaultRule) -> String {
        match rule {
            FaultRule::Output { slots, to } => format!("output{}{}", self.slots(slots), self.set(" to ", to)),
            FaultRule::Transfer { slots, to } => format!("transfer{}{}", self.slots(slots), self.set(" to ", to)),
            FaultRule::Chaos { slots, timeouts } => {
                format!("chaos{}{}", self.slots(slots), after(" timeouts ", timeouts.as_ref().map(|it| self.times(it))))
            }
            FaultRule::Timeout { states, change, targets } => {
                format!("timeout{}{}{}", self.set(" in ", states), self.change(change), self.set(" -> ", targets))
            }
            FaultRule::Timer { timers, slots, mishap } => {
                let mishap = match mishap {
                    Mishap::Time(change) => &self.change(change),
                    Mishap::Missed => " missed",
                    Mishap::Restarted => " restarted",
                    Mishap::Stopped => " stopped",
                    Mishap::Lingers => " lingers",
                };
                format!("timer {}{}{mishap}", self.members(timers), self.slots(slots))
            }
        }
    }

    fn slots(&self, Slots { states, inputs, whens, giving }: &Slots) -> String {
        [(" in ", states), (" on ", inputs), (" when ", whens), (" giving ", giving)]
            .map(|it| self.set(it.0, it.1))
            .concat()
    }

    fn set(&self, words: &str, set: &Option<Set>) -> String {
        after(words, set.as_ref().map(|set| self.members(set)))
    }

    fn members(&self, Set { star, names }: &Set) -> String {
        match (star, names.is_empty()) {
            (true, true) => "*".into(),
            (true, false) => format!("* except {}", self.names(names)),
            (false, _) => self.names(names),
        }
    }

    fn change(&self, change: &Change) -> String {
        match change {
            Change::To(list) => format!(" to {}", self.times(list)),
            Change::Shift(list) => format!(" shift {}", self.times(list)),
            Change::Keep => String::new(),
        }
    }

    fn times(&self, list: &[Times]) -> String {
        joined(list, |entry| match *entry {
            Times::Never => "never".into(),
            Times::One(time) => self.number(time).into(),
            Times::Range { first, last, step } => {
                format!(
                    "{}..{}{}",
                    self.number(first),
                    self.number(last),
                    after(" step ", step.map(|it| self.number(it)))
                )
            }
        })
    }

    fn step(&self, step: &Step) -> String {
        match *step {
            Step::Wait { time, ref heard, .. } => {
                format!("wait {}{}", self.number(time), after(" / ", heard.as_ref().map(|heard| self.heard(heard))))
            }
            Step::Input { input, at, output } => {
                [self.name(input), after(" @ ", at.map(|at| self.number(at))), self.optional(" / ", output)].concat()
            }
        }
    }

    fn heard(&self, heard: &Heard) -> String {
        let entry = |&(count, name): &(Option<Number>, Name)| match count {
            Some(count) => format!("{} * {}", self.number(count), self.name(name)),
            None => self.name(name),
        };
        match heard.outputs[..] {
            [(None, name)] if name.span == heard.span => self.name(name),
            ref outputs => format!("[{}]", joined(outputs, entry)),
        }
    }
}
