//! The tokens of a statement that the grammar accepted, as a node of the tree.

use super::grammar::Rule;
use super::tree::{Block, Change, FaultRule, Kind, Name, Set, Slots, Step, Times};
use crate::source::Span;

/// The statement, with an empty body if it opens a block.
pub(super) fn statement(tokens: &[(Rule, Span)]) -> Kind {
    let (keyword, span) = tokens[0];
    let mut rest = Tokens(&tokens[1..]);
    let body = Block::default();
    let rule = |rule| Kind::Rule(Box::new(rule));
    match keyword {
        Rule::kw_import => Kind::Import(rest.take()),
        Rule::kw_spec => Kind::Spec { name: rest.name(), body },
        Rule::kw_faults => Kind::Faults { name: rest.name(), spec: rest.after(Rule::kw_for), body },
        Rule::kw_suite => Kind::Suite { name: rest.name(), faults: rest.after(Rule::kw_for), body },
        Rule::kw_inputs => Kind::Inputs(rest.names()),
        Rule::kw_outputs => Kind::Outputs(rest.names()),
        Rule::kw_initial => Kind::State { initial: Some(span), name: rest.after(Rule::kw_state), body },
        Rule::kw_state => Kind::State { initial: None, name: rest.name(), body },
        Rule::kw_on | Rule::kw_else => {
            let inputs = (keyword == Rule::kw_on).then(|| rest.names());
            rest.eat(Rule::slash);
            Kind::On { inputs, output: rest.take(), target: rest.after(Rule::arrow) }
        }
        Rule::kw_after => {
            rest.eat(Rule::kw_never);
            Kind::After { time: rest.eat(Rule::time), target: rest.after(Rule::arrow) }
        }
        Rule::kw_output => rule(FaultRule::Output { slots: rest.slots(), to: rest.set(Rule::kw_to) }),
        Rule::kw_transfer => rule(FaultRule::Transfer { slots: rest.slots(), to: rest.set(Rule::kw_to) }),
        Rule::kw_chaos => rule(FaultRule::Chaos { slots: rest.slots(), timeouts: rest.times(Rule::kw_timeouts) }),
        Rule::kw_timeout => {
            let states = rest.set(Rule::kw_in);
            let change = rest.times(Rule::kw_to).map(Change::To);
            let change = change.or_else(|| rest.times(Rule::kw_shift).map(Change::Shift)).unwrap_or(Change::Keep);
            rule(FaultRule::Timeout { states, change, targets: rest.set(Rule::arrow) })
        }
        Rule::kw_extra => Kind::Extra { name: rest.take(), like: rest.after(Rule::kw_like) },
        Rule::kw_test => {
            let name = rest.name();
            rest.eat(Rule::colon);
            Kind::Test { name, steps: std::iter::from_fn(|| rest.step()).collect() }
        }
        _ => unreachable!("every statement starts with one of these keywords"),
    }
}

struct Tokens<'a>(&'a [(Rule, Span)]);

impl Tokens<'_> {
    /// The next token, which the grammar requires.
    fn take(&mut self) -> Span {
        let span = self.0[0].1;
        self.0 = &self.0[1..];
        span
    }

    fn eat(&mut self, rule: Rule) -> Option<Span> {
        (self.0.first()?.0 == rule).then(|| self.take())
    }

    /// The token that follows `marker`, if that is next.
    fn after(&mut self, marker: Rule) -> Option<Span> {
        self.eat(marker).map(|_| self.take())
    }

    fn name(&mut self) -> Option<Name> {
        self.0.first()?.0.is_name().then(|| self.take())
    }

    fn names(&mut self) -> Vec<Name> {
        std::iter::from_fn(|| self.name()).collect()
    }

    fn set(&mut self, marker: Rule) -> Option<Set> {
        self.eat(marker)?;
        let star = self.eat(Rule::star).is_some();
        self.eat(Rule::kw_except);
        Some(Set { star, names: self.names() })
    }

    fn slots(&mut self) -> Slots {
        Slots { states: self.set(Rule::kw_in), inputs: self.set(Rule::kw_on), giving: self.set(Rule::kw_giving) }
    }

    fn times(&mut self, marker: Rule) -> Option<Vec<Times>> {
        self.eat(marker)?;
        Some(std::iter::from_fn(|| self.eat(Rule::kw_never).map(|_| Times::Never).or_else(|| self.range())).collect())
    }

    fn range(&mut self) -> Option<Times> {
        let first = self.eat(Rule::time)?;
        Some(match self.after(Rule::dots) {
            Some(last) => Times::Range { first, last, step: self.after(Rule::kw_step) },
            None => Times::One(first),
        })
    }

    fn step(&mut self) -> Option<Step> {
        Some(match self.eat(Rule::kw_wait) {
            Some(keyword) => Step::Wait { keyword, time: self.take() },
            None => Step::Input { input: self.name()?, at: self.after(Rule::at), output: self.after(Rule::slash) },
        })
    }
}
