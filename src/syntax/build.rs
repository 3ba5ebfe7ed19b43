//! The tokens of a statement that the grammar accepted, as a node of the tree.

use super::grammar::Rule;
use super::tree::{
    Action, Block, Change, FaultRule, Heard, Kind, Mishap, Name, Number, Reaction, Set, Slots, Step, Times, Tolerance,
    Trigger, Verb,
};
use crate::source::Span;

const REQUIRED: &str = "the grammar requires it";

/// The statement, with an empty body if it opens a block.
pub(super) fn statement(tokens: &[(Rule, Span)]) -> Kind {
    let (keyword, span) = tokens[0];
    let mut rest = Tokens(&tokens[1..]);
    let body = Block::default();
    let rule = |rule| Kind::Rule(Box::new(rule));
    match keyword {
        Rule::kw_import => Kind::Import(rest.take()),
        Rule::kw_const => Kind::Constant { name: rest.take(), value: rest.tail() },
        Rule::kw_spec => Kind::Spec { name: rest.title(), body },
        Rule::kw_faults => Kind::Faults { name: rest.title(), spec: rest.after(Rule::kw_for), body },
        Rule::kw_suite => Kind::Suite { name: rest.title(), faults: rest.after(Rule::kw_for), body },
        Rule::kw_inputs => Kind::Inputs(rest.names()),
        Rule::kw_outputs => Kind::Outputs(rest.names()),
        Rule::kw_initial => {
            Kind::State { initial: Some(span), name: rest.name_after(Rule::kw_state), which: None, body }
        }
        Rule::kw_state => Kind::State { initial: None, name: rest.name(), which: None, body },
        Rule::kw_in => Kind::Shared { states: Some(rest.members()), body },
        Rule::kw_on => rest.reaction(|rest| Trigger::On(rest.names())),
        Rule::kw_else => rest.reaction(|_| Trigger::Else),
        Rule::kw_after => {
            rest.reaction(|rest| Trigger::After(rest.eat(Rule::kw_never).map_or_else(|| rest.amount(), |_| None)))
        }
        Rule::kw_when => rest.reaction(|rest| Trigger::When(rest.take().into())),
        Rule::kw_entry => rest.reaction(|_| Trigger::Entry),
        Rule::kw_output => rule(FaultRule::Output { slots: rest.slots(), to: rest.set(Rule::kw_to) }),
        Rule::kw_transfer => rule(FaultRule::Transfer { slots: rest.slots(), to: rest.set(Rule::kw_to) }),
        Rule::kw_chaos => rule(FaultRule::Chaos { slots: rest.slots(), timeouts: rest.times(Rule::kw_timeouts) }),
        Rule::kw_timeout => {
            let (states, change) = (rest.set(Rule::kw_in), rest.change());
            rule(FaultRule::Timeout { states, change, targets: rest.set(Rule::arrow) })
        }
        Rule::kw_timer => match rest.eat(Rule::timer_title) {
            Some(name) => {
                let time = rest.amount_after(Rule::equals).expect(REQUIRED);
                Kind::Timer { name: name.into(), time, tolerance: rest.own_tolerance() }
            }
            None => rule(FaultRule::Timer { timers: rest.members(), slots: rest.slots(), mishap: rest.mishap() }),
        },
        Rule::kw_tolerance => Kind::Tolerance(rest.tolerance(span)),
        Rule::kw_extra => {
            Kind::Extra { name: rest.name().expect(REQUIRED), like: rest.name_after(Rule::kw_like), which: None }
        }
        Rule::kw_at => Kind::AtMost(rest.amount_after(Rule::kw_most).expect(REQUIRED)),
        Rule::kw_test => {
            let name = rest.title();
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

    /// The token after the next. The grammar requires both.
    fn second(&mut self) -> Span {
        self.take();
        self.take()
    }

    fn eat(&mut self, rule: Rule) -> Option<Span> {
        (self.0.first()?.0 == rule).then(|| self.take())
    }

    /// The token that follows `marker`, if that is next.
    fn after(&mut self, marker: Rule) -> Option<Span> {
        self.eat(marker).map(|_| self.take())
    }

    /// All that follows the next token. The grammar requires two.
    fn tail(&self) -> Span {
        self.0[1].1.to(self.0[self.0.len() - 1].1)
    }

    fn peek(&self) -> Option<Rule> {
        self.0.first().map(|token| token.0)
    }

    /// Takes the next token, and if that is a `(` or the `[` of an index, all up to its end. Gives the last one.
    fn take_whole(&mut self) -> Span {
        let mut depth = 0;
        loop {
            match self.0[0].0 {
                Rule::open_paren | Rule::open_index => depth += 1,
                Rule::close_paren | Rule::close_index => depth -= 1,
                _ => {}
            }
            let last = self.take();
            if depth == 0 {
                return last;
            }
        }
    }

    fn title(&mut self) -> Option<Span> {
        self.peek()?.is_name().then(|| self.take())
    }

    fn name(&mut self) -> Option<Name> {
        let name = self.title()?;
        Some(if self.peek() == Some(Rule::open_index) { name.to(self.take_whole()) } else { name }.into())
    }

    fn name_after(&mut self, marker: Rule) -> Option<Name> {
        self.eat(marker).and_then(|_| self.name())
    }

    fn amount(&mut self) -> Option<Number> {
        let is_prefix = |rule| matches!(rule, Rule::positive | Rule::negative | Rule::kw_min | Rule::kw_max);
        let &(rule, first) = self.0.first()?;
        if !(matches!(rule, Rule::time | Rule::value_name | Rule::open_paren) || is_prefix(rule)) {
            return None;
        }
        loop {
            let (rule, last) = (self.0[0].0, self.take_whole());
            if self.peek().is_some_and(Rule::is_arithmetic) {
                self.take();
            } else if !is_prefix(rule) {
                return Some(first.to(last).into());
            }
        }
    }

    fn amount_after(&mut self, marker: Rule) -> Option<Number> {
        self.eat(marker).and_then(|_| self.amount())
    }

    fn names(&mut self) -> Vec<Name> {
        std::iter::from_fn(|| self.name()).collect()
    }

    fn reaction(&mut self, trigger: impl FnOnce(&mut Self) -> Trigger) -> Kind {
        let (trigger, output, target) = (trigger(self), self.name_after(Rule::slash), self.name_after(Rule::arrow));
        let actions = std::iter::from_fn(|| self.action()).collect();
        let (tolerance, condition) = (self.own_tolerance(), (self.peek() == Some(Rule::kw_if)).then(|| self.tail()));
        Kind::Reaction(Reaction { trigger, output, target, actions, tolerance, condition, which: None })
    }

    fn tolerance(&mut self, keyword: Span) -> Tolerance {
        let (first, second) = (self.amount().expect(REQUIRED), self.amount());
        Tolerance { span: keyword.to(second.unwrap_or(first).span), first, second }
    }

    fn own_tolerance(&mut self) -> Option<Box<Tolerance>> {
        self.eat(Rule::kw_tolerance).map(|keyword| Box::new(self.tolerance(keyword)))
    }

    fn action(&mut self) -> Option<Action> {
        let &(rule, keyword) = self.0.first().filter(|(rule, _)| matches!(rule, Rule::kw_start | Rule::kw_stop))?;
        let (timer, time) = (Name::from(self.second()), self.amount_after(Rule::kw_for));
        let verb = if rule == Rule::kw_start { Verb::Start(time) } else { Verb::Stop };
        Some(Action { span: keyword.to(time.unwrap_or(timer).span), timer, verb })
    }

    fn set(&mut self, marker: Rule) -> Option<Set> {
        self.eat(marker).map(|_| self.members())
    }

    fn members(&mut self) -> Set {
        let star = self.eat(Rule::star).is_some();
        self.eat(Rule::kw_except);
        Set { star, names: self.names() }
    }

    fn slots(&mut self) -> Slots {
        Slots {
            states: self.set(Rule::kw_in),
            inputs: self.set(Rule::kw_on),
            whens: self.set(Rule::kw_when),
            giving: self.set(Rule::kw_giving),
        }
    }

    fn change(&mut self) -> Change {
        let change = self.times(Rule::kw_to).map(Change::To);
        change.or_else(|| self.times(Rule::kw_shift).map(Change::Shift)).unwrap_or(Change::Keep)
    }

    fn mishap(&mut self) -> Mishap {
        match self.0[0].0 {
            Rule::kw_missed => Mishap::Missed,
            Rule::kw_restarted => Mishap::Restarted,
            Rule::kw_stopped => Mishap::Stopped,
            Rule::kw_lingers => Mishap::Lingers,
            _ => Mishap::Time(self.change()),
        }
    }

    fn times(&mut self, marker: Rule) -> Option<Vec<Times>> {
        self.eat(marker)?;
        Some(std::iter::from_fn(|| self.eat(Rule::kw_never).map(|_| Times::Never).or_else(|| self.range())).collect())
    }

    fn range(&mut self) -> Option<Times> {
        let first = self.amount()?;
        Some(match self.amount_after(Rule::dots) {
            Some(last) => Times::Range { first, last, step: self.amount_after(Rule::kw_step) },
            None => Times::One(first),
        })
    }

    fn step(&mut self) -> Option<Step> {
        Some(match self.eat(Rule::kw_wait) {
            Some(keyword) => Step::Wait { keyword, time: self.amount()?, heard: self.heard().map(Box::new) },
            None => Step::Input {
                input: self.name()?,
                at: self.amount_after(Rule::at),
                output: self.name_after(Rule::slash),
            },
        })
    }

    fn heard(&mut self) -> Option<Heard> {
        self.eat(Rule::slash)?;
        let Some(open) = self.eat(Rule::open_list) else {
            let name = self.name()?;
            return Some(Heard { span: name.span, outputs: vec![(None, name)] });
        };
        let outputs = std::iter::from_fn(|| match *self.0.first()? {
            (Rule::count | Rule::value_name | Rule::open_paren, first) => {
                Some((Some(first.to(self.take_whole()).into()), self.name_after(Rule::star)?))
            }
            _ => Some((None, self.name()?)),
        });
        Some(Heard { outputs: outputs.collect(), span: open.to(self.take()) })
    }
}
