//! The pest grammar, applied to one statement.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::role::{SymbolKind, Usage};
use super::scan::{self, Shape};
use crate::source::{FileId, Span};

pub(super) const SOURCE: &str = include_str!("../../grammar/tfsm.pest");

/// How deep `open_paren` lets parentheses nest.
pub(super) const MAX_NESTING: usize = 100;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/tfsm.pest"]
struct Grammar;

/// The rules that read the statements of one kind of block, or of any.
#[derive(Clone, Copy)]
pub(super) struct Statements {
    pub rule: Rule,
    leading: Rule,
    whole: Rule,
}

impl Statements {
    pub const ANY: Self = Self::new(Rule::statement, Rule::leading_statement, Rule::whole_statement);
    pub const IN_FILE: Self = Self::new(Rule::in_file, Rule::leading_in_file, Rule::whole_in_file);
    pub const IN_SPEC: Self = Self::new(Rule::in_spec, Rule::leading_in_spec, Rule::whole_in_spec);
    pub const IN_FAULTS: Self = Self::new(Rule::in_faults, Rule::leading_in_faults, Rule::whole_in_faults);
    pub const IN_SUITE: Self = Self::new(Rule::in_suite, Rule::leading_in_suite, Rule::whole_in_suite);
    pub const IN_STATE: Self = Self::new(Rule::in_state, Rule::leading_in_state, Rule::whole_in_state);

    const fn new(rule: Rule, leading: Rule, whole: Rule) -> Self {
        Self { rule, leading, whole }
    }

    /// The words that they start with.
    pub fn keywords(self) -> impl Iterator<Item = String> {
        self.rule.failure("").into_iter().flat_map(|(_, tokens)| tokens).filter_map(Rule::keyword)
    }

    /// The tokens of the longest one at the start of `text`. There are none if none starts there.
    ///
    /// This never takes pest's path for errors, which costs as much as the line is long.
    pub fn leading(self, text: &str) -> impl Iterator<Item = (Rule, Range<usize>)> {
        self.leading.tokens(text)
    }

    /// The span of the one at `start`, unless it has an error. Its tokens are left in `tokens`.
    pub fn read(self, file: FileId, text: &str, start: usize, tokens: &mut Vec<(Rule, Span)>) -> Option<Span> {
        let placed = |(rule, at): (Rule, Range<usize>)| (rule, Span::new(file, start + at.start..start + at.end));
        tokens.clear();
        tokens.extend(self.leading(&text[start..]).map(placed));
        let &(rule, last) = tokens.last()?;
        let ended = rule == Rule::open || scan::ends_statement(text, last.end as usize);
        ended.then(|| tokens[0].1.to(last))
    }

    /// What is wrong with `text`, unless it is exactly one of them.
    pub fn mismatch(self, text: &str) -> Option<Mismatch> {
        let (offset, mut expected) = self.whole.failure(text)?;
        expected.retain(|&rule| rule != Rule::operand_start);
        let is_plain_name = |rule: Rule| rule.is_name() && !matches!(rule, Rule::value_name | Rule::new_parameter);
        expected.iter_mut().filter(|rule| is_plain_name(**rule)).for_each(|rule| *rule = Rule::name);
        expected.sort_by_cached_key(|&rule| (rule.keyword(), rule));
        expected.dedup();
        Some(Mismatch { offset, expected })
    }
}

/// Whether `text` is exactly one statement, of any kind of block.
pub(super) fn is_statement(text: &str) -> bool {
    Statements::ANY.mismatch(text).is_none()
}

/// A statement's tokens and the commas between them, which the grammar leaves out for speed.
pub(super) fn with_commas(
    text: &str,
    tokens: impl Iterator<Item = (Rule, Range<usize>)>,
) -> impl Iterator<Item = (Rule, Range<usize>)> {
    let mut end = None;
    tokens.flat_map(move |(rule, bytes)| {
        let gap = end.replace(bytes.end).unwrap_or(bytes.start);
        let find = || scan::tokens(&text[..bytes.start], gap).find(|token| token.shape == Shape::Symbol(','));
        let comma = text[gap..bytes.start].contains(',').then(find).flatten();
        comma.map(|comma| (Rule::comma, comma.start..comma.end())).into_iter().chain([(rule, bytes)])
    })
}

/// The length of the time at the start of `text`, if there is one.
pub(crate) fn time_length(text: &str) -> Option<usize> {
    Rule::time.length(text)
}

/// Where a text stops being a statement, and the tokens that could have come there.
pub(super) struct Mismatch {
    pub offset: usize,
    /// Symbols come before keywords, and [`Rule::name`] stands for any name that is not in an expression.
    pub expected: Vec<Rule>,
}

impl Mismatch {
    /// The tokens that a reader looks for. A time stands for all that starts an expression, and shorthand that could
    /// only make the last word longer is left out.
    pub fn plainly_expected(&self) -> Vec<Rule> {
        use Rule::*;
        let is_extra = |rule: &Rule| {
            let starts = matches!(rule, value_name | new_parameter | positive | negative | kw_min | kw_max | kw_not);
            let compares = matches!(rule, at_most | at_least | less | greater | same | different | kw_and | kw_or);
            starts || compares || rule.is_arithmetic() || matches!(rule, open_paren | open_index | divide | kw_mod)
        };
        self.expected.iter().copied().filter(|rule| !is_extra(rule)).collect()
    }
}

impl Rule {
    /// How much of `text` this rule matches.
    pub(super) fn length(self, text: &str) -> Option<usize> {
        Grammar::parse(self, text).ok().map(|pairs| pairs.as_str().len())
    }

    /// Where this rule fails in `text`, and the tokens that it tried there, in the order of their definitions.
    fn failure(self, text: &str) -> Option<(usize, Vec<Self>)> {
        let error = Grammar::parse(self, text).err()?;
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        match error.variant {
            ErrorVariant::ParsingError { positives, .. } => Some((offset, positives)),
            ErrorVariant::CustomError { .. } => Some((offset, Vec::new())),
        }
    }

    /// What this token names, and how, if it is a name.
    pub(super) fn naming(self) -> Option<(SymbolKind, Usage)> {
        Some(match self {
            Self::spec_title => (SymbolKind::Spec, Usage::Title),
            Self::faults_title => (SymbolKind::Faults, Usage::Title),
            Self::suite_title => (SymbolKind::Suite, Usage::Title),
            Self::state_title => (SymbolKind::State, Usage::SpecTitle),
            Self::extra_title => (SymbolKind::State, Usage::Title),
            Self::timer_title => (SymbolKind::Timer, Usage::Title),
            Self::test_title => (SymbolKind::Test, Usage::Title),
            Self::constant_title => (SymbolKind::Constant, Usage::Title),
            Self::new_parameter => (SymbolKind::Parameter, Usage::Entry),
            Self::new_input => (SymbolKind::Input, Usage::Entry),
            Self::new_output => (SymbolKind::Output, Usage::Entry),
            Self::spec_name => (SymbolKind::Spec, Usage::Mention),
            Self::faults_name => (SymbolKind::Faults, Usage::Mention),
            Self::state_name => (SymbolKind::State, Usage::Mention),
            Self::spec_state_name => (SymbolKind::State, Usage::OuterMention),
            Self::input_name => (SymbolKind::Input, Usage::Mention),
            Self::output_name => (SymbolKind::Output, Usage::Mention),
            Self::timer_name => (SymbolKind::Timer, Usage::Mention),
            Self::value_name => (SymbolKind::Constant, Usage::Mention),
            _ => return None,
        })
    }

    pub(super) fn is_name(self) -> bool {
        self.naming().is_some()
    }

    /// Whether it is an operator that may stand between two operands outside parentheses.
    pub(super) fn is_arithmetic(self) -> bool {
        matches!(self, Self::plus | Self::minus | Self::multiply | Self::power)
    }

    /// The tokens of this rule at the start of `text`. There are none if it fails.
    pub(super) fn tokens(self, text: &str) -> impl Iterator<Item = (Self, Range<usize>)> {
        let pairs = Grammar::parse(self, text).into_iter().flatten();
        pairs.map(|pair| (pair.as_rule(), pair.as_span().start()..pair.as_span().end()))
    }

    /// The word, if this token is a keyword.
    pub(super) fn keyword(self) -> Option<String> {
        format!("{self:?}").strip_prefix("kw_").map(str::to_owned)
    }

    /// What a message calls this token.
    pub(super) fn describe(self) -> String {
        let fixed = match self {
            Self::name => "a name",
            Self::string => "a path in double quotes",
            Self::time => "a time",
            Self::count => "a count",
            Self::arrow => "`->`",
            Self::at => "`@`",
            Self::colon => "`:`",
            Self::dots => "`..`",
            Self::equals => "`=`",
            Self::open => "`{`",
            Self::open_list => "`[`",
            Self::close_list | Self::close_index => "`]`",
            Self::close_paren => "`)`",
            Self::slash => "`/`",
            Self::star => "`*`",
            _ => "the end of the statement",
        };
        self.keyword().map_or_else(|| fixed.to_owned(), |word| format!("`{word}`"))
    }
}
