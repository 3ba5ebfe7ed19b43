//! A faults block with the members of its sets spelt out. A rule that is left with an empty set is dropped.

use super::evaluator::{Evaluator, Flop, settled};
use super::families::Families;
use super::lookalikes;
use super::spec::{Alphabets, States};
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::syntax::literal::{self, Unit};
use crate::syntax::tree::{Block, Change, FaultRule, Guess, Kind, Mishap, Name, Number, Set, Slots, Statement, Times};

pub(super) fn expand<'c>(
    block: &mut Block,
    spec: &Alphabets<'c>,
    evaluator: &mut Evaluator<'_, 'c>,
) -> Result<(), Stop> {
    let (mut states, mut rest, flat) = (Families::on_top_of(&spec.states), Vec::new(), &mut block.statements);
    let broken = |span| Statement { span, kind: Kind::Broken(Guess::Use) };
    for statement in std::mem::take(flat) {
        evaluator.context.log.tick()?;
        let Statement { span, kind: Kind::Extra { name, like, .. } } = statement else {
            rest.push(statement);
            continue;
        };
        let extras = settled(extras(name, like, &mut states, evaluator))?;
        evaluator.leave();
        match extras {
            Some(extras) => flat.extend(extras.into_iter().map(|kind| Statement { span, kind })),
            None => {
                evaluator.context.excuse_name(name.span);
                flat.push(broken(span));
            }
        }
    }
    for Statement { span, kind } in rest {
        evaluator.context.log.tick()?;
        match kind {
            Kind::Rule(mut rule) => {
                let mut rules = Rules { spec, states: &states, evaluator, is_empty: false };
                match settled(rules.rule(&mut rule))? {
                    Some(()) => flat.extend((!rules.is_empty).then_some(Statement { span, kind: Kind::Rule(rule) })),
                    None => flat.push(broken(span)),
                }
            }
            Kind::State { name, body, .. } => match name.map(|name| settled(evaluator.declared(name))).transpose()? {
                Some(None) => flat.push(broken(span)),
                declared => {
                    let states = States { span, initial: None, declared: declared.flatten(), body };
                    states.expand(None, &spec.inputs, evaluator, flat)?;
                }
            },
            Kind::AtMost(count) => {
                let count = settled(evaluator.count(count))?;
                flat.push(count.map_or(broken(span), |count| Statement { span, kind: Kind::AtMost(count) }));
            }
            kind => flat.push(Statement { span, kind }),
        }
    }
    flat.sort_by_key(|statement| statement.span.start);
    Ok(())
}

fn extras<'c>(
    name: Name,
    like: Option<Name>,
    states: &mut Families<'_, 'c>,
    evaluator: &mut Evaluator<'_, 'c>,
) -> Result<Vec<Kind>, Flop> {
    let (declared, mut extras) = (states.declare(name, "state", evaluator)?, Vec::new());
    for member in &declared.members {
        let which = declared.which(member, evaluator);
        evaluator.enter(declared.bindings(member), &which);
        evaluator.spend(like.map_or(0, |like| like.span.range().len() / 8), name.span)?;
        extras.push(Kind::Extra {
            name: member.name,
            like: like.map(|like| evaluator.member(like)).transpose()?,
            which,
        });
    }
    Ok(extras)
}

struct Rules<'r, 'a, 'c> {
    spec: &'r Alphabets<'c>,
    states: &'r Families<'r, 'c>,
    evaluator: &'r mut Evaluator<'a, 'c>,
    /// Whether a set of the rule has no member.
    is_empty: bool,
}

impl<'a, 'c> Rules<'_, 'a, 'c> {
    fn rule(&mut self, rule: &mut FaultRule) -> Result<(), Flop> {
        match rule {
            FaultRule::Output { slots, to } => self.slots(slots).and_then(|()| self.set(to, &self.spec.outputs)),
            FaultRule::Transfer { slots, to } => self.slots(slots).and_then(|()| self.set(to, self.states)),
            FaultRule::Chaos { slots, timeouts } => {
                self.slots(slots)?;
                timeouts.iter_mut().try_for_each(|list| self.times(list, Evaluator::time))
            }
            FaultRule::Timeout { states, change, targets } => {
                self.set(states, self.states)?;
                self.change(change)?;
                self.set(targets, self.states)
            }
            FaultRule::Timer { slots, mishap: Mishap::Time(change), .. } => {
                self.slots(slots).and_then(|()| self.change(change))
            }
            FaultRule::Timer { slots, .. } => self.slots(slots),
        }
    }

    fn set(&mut self, set: &mut Option<Set>, families: &Families) -> Result<(), Flop> {
        let Some(set) = set else { return Ok(()) };
        *set = families.set(set, self.evaluator)?;
        self.is_empty |= !set.star && set.names.is_empty();
        Ok(())
    }

    fn slots(&mut self, Slots { states, inputs, whens, giving }: &mut Slots) -> Result<(), Flop> {
        self.set(inputs, &self.spec.inputs)?;
        // Beside `when`, no `on` selects no input.
        if self.is_empty && whens.is_some() {
            (*inputs, self.is_empty) = (None, false);
        }
        self.set(states, self.states)?;
        self.set(giving, &self.spec.outputs)
    }

    fn change(&mut self, change: &mut Change) -> Result<(), Flop> {
        match change {
            Change::To(list) => self.times(list, Evaluator::time),
            Change::Shift(list) => self.times(list, Evaluator::signed),
            Change::Keep => Ok(()),
        }
    }

    fn times(
        &mut self,
        list: &mut [Times],
        flat: fn(&mut Evaluator<'a, 'c>, Number) -> Result<Number, Flop>,
    ) -> Result<(), Flop> {
        for entry in list {
            match entry {
                Times::Never => {}
                Times::One(time) => {
                    if let Some(slip) =
                        lookalikes::dashed_range(self.evaluator.context.sources.text(time.span), time.span)
                        && self.evaluator.amount(*time)?.is_some_and(|value| value.is_negative())
                    {
                        return Err(self.evaluator.fail(slip));
                    }
                    *time = flat(self.evaluator, *time)?;
                }
                Times::Range { first, last, step } => {
                    for time in [&mut *first, &mut *last].into_iter().chain(step.as_mut()) {
                        *time = flat(self.evaluator, *time)?;
                    }
                    if step.is_none() {
                        self.check_default_step(*first, *last)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The default step is the smaller unit written, and an expression writes none.
    fn check_default_step(&mut self, first: Number, last: Number) -> Result<(), Flop> {
        let has_unit = |end: Number| {
            let quantity = literal::quantity(self.evaluator.context.literal(end), end.span);
            quantity.is_ok_and(|it| matches!(it.unit, Unit::Of(_)))
        };
        if first.flat.or(last.flat).is_none() || !(has_unit(first) || has_unit(last)) {
            return Ok(());
        }
        let diagnostic = Diagnostic::new(Code::BadRange, "this range needs a `step`")
            .label(first.span.to(last.span), "an end is no plain time, so no unit says how far apart its values are")
            .help("add one after it, as in `step 1s` or `step T1`");
        Err(self.evaluator.fail(diagnostic))
    }
}
