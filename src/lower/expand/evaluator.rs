//! Expressions, worked out for one member of a family at a time.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::Constants;
use super::lookalikes;
use super::value::{COMPARE, Kind, Misuse, Value, misuse};
use crate::diagnostic::{Code, Diagnostic, Stop, closest, listed, quoted};
use crate::lower::context::{Context, Quota, shown};
use crate::lower::files::File;
use crate::machine::Time;
use crate::source::{FileId, Sources, Span};
use crate::syntax::formula::{self, Formula, Indexed, Infix, Node};
use crate::syntax::tree::{Block, Number, Which};
use crate::syntax::{literal, print};

/// Why there is no result.
pub(in crate::lower) enum Flop {
    /// An error in the log says why.
    Reported,
    Stop(Stop),
}

impl From<Stop> for Flop {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// The result, or none if its error has been reported and the work can go on.
pub(super) fn settled<T>(result: Result<T, Flop>) -> Result<Option<T>, Stop> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Flop::Reported) => Ok(None),
        Err(Flop::Stop(stop)) => Err(stop),
    }
}

/// Parameters with their values.
pub(super) type Bindings<'c> = Vec<(Cow<'c, str>, i64)>;

pub(in crate::lower) struct Evaluator<'a, 'c> {
    pub(super) context: &'a mut Context<'c>,
    constants: &'a Constants,
    /// What the text sees. It has no statements.
    file: File,
    pub(super) bindings: Bindings<'c>,
    /// In a shared block, the parameters that only some of its states have.
    pub(super) partial: Rc<FxHashSet<Cow<'c, str>>>,
    /// The timers of the spec, which are mistaken for times.
    pub(super) timers: FxHashSet<Cow<'c, str>>,
    /// What has been read for one member serves the next.
    formulas: FxHashMap<Span, Rc<Formula>>,
    pub(super) brackets: FxHashMap<Span, Rc<Indexed>>,
}

impl<'a, 'c> Evaluator<'a, 'c> {
    pub(super) fn new(file: &File, constants: &'a Constants, context: &'a mut Context<'c>) -> Self {
        let file = File { tree: Block::default(), visible: file.visible.clone(), ..*file };
        let (bindings, partial, timers, formulas, brackets) = Default::default();
        Self { context, constants, file, bindings, partial, timers, formulas, brackets }
    }

    /// For text outside all families, that may use every constant.
    pub fn alone(file: FileId, constants: &'a Constants, context: &'a mut Context<'c>) -> Self {
        Self::new(&File::seeing_all(file, Block::default(), context.sources), constants, context)
    }

    /// Turns to another copy of some statements.
    pub(super) fn enter(&mut self, bindings: Bindings<'c>, which: &Which) {
        self.bindings = bindings;
        self.context.log.concern(which);
    }

    pub(super) fn leave(&mut self) {
        self.enter(Vec::new(), &None);
    }

    pub(super) fn spend(&mut self, steps: usize, span: Span) -> Result<(), Stop> {
        self.context.spend(Quota::Expansion, steps, span)
    }

    pub(super) fn fail(&mut self, diagnostic: Diagnostic) -> Flop {
        self.context.log.add(diagnostic);
        Flop::Reported
    }

    /// A time. In the flat model it has no sign.
    pub fn time(&mut self, amount: Number) -> Result<Number, Flop> {
        let Some(mut value) = self.amount(amount)? else { return Ok(amount) };
        if value.is_negative() {
            let diagnostic = Diagnostic::new(Code::BadTime, "this time is below zero").label(amount.span, is(&value));
            return Err(self.fail(diagnostic.help("correct it, or bound it with `max(…)`")));
        }
        value.has_plus = false;
        self.flat(&value, amount.span)
    }

    /// An amount of a `shift` or a `tolerance`, which keeps its sign.
    pub(super) fn signed(&mut self, amount: Number) -> Result<Number, Flop> {
        if let Some(slip) = lookalikes::missing_comma(self.context.sources.text(amount.span), amount.span) {
            return Err(self.fail(slip));
        }
        self.amount(amount)?.map_or(Ok(amount), |value| self.flat(&value, amount.span))
    }

    /// The count in `[3 * y]`.
    pub(super) fn count(&mut self, amount: Number) -> Result<Number, Flop> {
        let Some(value) = self.amount(amount)? else { return Ok(amount) };
        let count = self.whole(&value, amount.span, "a count")?;
        if count < 0 {
            let error = misuse("a count cannot be below zero", "correct it; it says how often the output comes");
            return Err(self.fail(error.label(amount.span, is(&value))));
        }
        Ok(self.context.flat(amount.span, &count.to_string()))
    }

    pub(super) fn index(&mut self, formula: &Formula) -> Result<i64, Flop> {
        let value = self.value(formula)?;
        self.whole(&value, formula.span, "an index")
    }

    pub(super) fn holds(&mut self, condition: Span) -> Result<bool, Flop> {
        let formula = self.formula(condition, Formula::condition);
        let value = self.value(&formula)?;
        value.truth().ok_or_else(|| {
            let error = misuse(format!("`if` takes a condition, not {}", value.kind.noun()), COMPARE);
            self.fail(error.label(condition, is(&value)))
        })
    }

    /// A plain number may be any fraction, since it need not be a time.
    pub(super) fn constant(&mut self, formula: &Formula) -> Result<Value, Flop> {
        let value = self.value(formula)?;
        if value.kind != Kind::Number {
            self.flat(&value, formula.span)?;
        }
        Ok(value)
    }

    /// Gives nothing for one plain number.
    pub(super) fn amount(&mut self, amount: Number) -> Result<Option<Value>, Flop> {
        if formula::is_literal(self.context.sources.text(amount.span)) {
            return Ok(None);
        }
        let formula = self.formula(amount.span, Formula::amount);
        self.value(&formula).map(Some)
    }

    fn formula(&mut self, span: Span, read: fn(Span, &Sources) -> Formula) -> Rc<Formula> {
        self.formulas.entry(span).or_insert_with(|| read(span, self.context.sources).into()).clone()
    }

    fn flat(&mut self, value: &Value, span: Span) -> Result<Number, Flop> {
        let error = match (value.kind, value.literal()) {
            (Kind::Truth, _) => *misuse("a condition is no time and no number", "a condition belongs after `if`"),
            (_, Some(literal)) => return Ok(self.context.flat(span, &literal)),
            (_, None) => Diagnostic::new(Code::BadTime, "no time holds this result exactly").help(format!(
                "keep to {} digits on each side of the point, counted in seconds if it has a unit; nothing is ever rounded",
                Time::DIGITS
            )),
        };
        Err(self.fail(error.label(span, is(value))))
    }

    /// `what` is a phrase such as "an index".
    fn whole(&mut self, value: &Value, span: Span, what: &str) -> Result<i64, Flop> {
        value.whole().ok_or_else(|| {
            let error = match value.is_whole() {
                true => Diagnostic::new(Code::LimitExceeded, format!("{what} has at most {} digits", Time::DIGITS))
                    .help("use a smaller one"),
                false => *misuse(
                    format!("{what} must be a whole number, without a unit"),
                    "correct it; nothing is rounded, but `((n - n mod 2) / 2)` halves `n` and rounds down",
                ),
            };
            self.fail(error.label(span, is(value)))
        })
    }

    /// An error is a value until the end, since `and` and `or` need no right side if the left one decides.
    fn value(&mut self, formula: &Formula) -> Result<Value, Flop> {
        let mut stack = Vec::<(Result<Value, Misuse>, Span)>::new();
        for &(node, span) in &formula.nodes {
            let mut pop = || stack.pop().expect("an operator follows its operands");
            let (value, span) = match node {
                Node::Literal => (literal::quantity(self.context.sources.text(span), span).map(Value::from), span),
                Node::Name => (Ok(self.named(span)?), span),
                Node::Whole => (pop().0, span),
                Node::Prefix(operator) => {
                    let (value, last) = pop();
                    let placed = |error: Misuse| error.label(span.to(last), "in this expression").into();
                    (value.and_then(|value| value.prefixed(operator).map_err(placed)), span.to(last))
                }
                Node::Infix(operator) => {
                    let ((right, last), (left, first)) = (pop(), pop());
                    (combined(left, operator, right, first.to(last)), first.to(last))
                }
            };
            self.spend(1 + value.as_ref().map_or(0, |value| value.bits() as usize / 8), formula.span)?;
            stack.push((value, span));
        }
        stack.pop().expect("a formula has a value").0.map_err(|error| self.fail(*error))
    }

    fn named(&mut self, name: Span) -> Result<Value, Flop> {
        let text = self.context.text(name);
        if let Some(&(_, value)) = self.bindings.iter().find(|binding| binding.0 == text) {
            return Ok(value.into());
        } else if self.partial.contains(&text) {
            let message = format!("not all of this block's states have the parameter {}", shown(&text));
            let diagnostic = Diagnostic::new(Code::UnknownName, message).label(name, "only some have this");
            self.context.log.concern(&None);
            return Err(self.fail(diagnostic.help("move the statement to the family, or to a block for it alone")));
        } else if self.constants.items.has(name, self.context) {
            let id = self.constants.items.resolve(Some(name), &self.file, self.context);
            return id.and_then(|id| self.constants.values[id].clone()).ok_or(Flop::Reported);
        }
        if self.file.partial || self.context.is_excused(name) || self.context.log.repeats(Code::UnknownName, name) {
            return Err(Flop::Reported);
        }
        let diagnostic = self.unknown(name, &text);
        Err(self.fail(diagnostic))
    }

    fn unknown(&mut self, name: Span, text: &str) -> Diagnostic {
        let mut diagnostic = self.context.unknown(&self.constants.items.names, name.into(), "constant");
        let parameters = || self.bindings.iter().map(|binding| &*binding.0);
        if self.timers.contains(text) {
            diagnostic.fixes.clear();
            let before = &self.context.sources[name.file].text[..name.start as usize];
            let help = "to use its time here too, give that time a name with `const`";
            return lookalikes::after_a_timer(before, name).unwrap_or(diagnostic.note("this is a timer").help(help));
        } else if let Some(meant) = closest(text, parameters().chain(["never"])).filter(|_| diagnostic.fixes.is_empty())
        {
            diagnostic = diagnostic.did_you_mean(name, &print::name(meant));
        } else if text == "never" {
            return diagnostic.help("write a time; `never` stands only after `after`, `to` and `timeouts`");
        }
        match self.bindings.len() {
            0 => diagnostic,
            _ => diagnostic
                .note(format!("it is no parameter either; the family has {}", listed(parameters().map(shown), "and"))),
        }
    }
}

/// The label of an expression with a value that does not fit.
fn is(value: &Value) -> String {
    format!("this is {}", quoted(&value.describe()))
}

fn combined(
    left: Result<Value, Misuse>,
    operator: Infix,
    right: Result<Value, Misuse>,
    span: Span,
) -> Result<Value, Misuse> {
    let left = left?;
    if right.is_err() && matches!((left.truth(), operator), (Some(false), Infix::And) | (Some(true), Infix::Or)) {
        return Ok(left);
    }
    let right = right?;
    let sides = || format!("the two sides are {} and {}", quoted(&left.describe()), quoted(&right.describe()));
    left.apply(operator, &right).map_err(|error| error.label(span, sides()).into())
}
