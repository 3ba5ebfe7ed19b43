//! The pest grammar, applied to one statement.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::role::{SymbolKind, Usage};
use super::scan::{self, Shape};
use crate::source::{FileId, Span};

pub(super) const SOURCE: &str = include_str!("../../grammar/tfsm.pest");

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/tfsm.pest"]
struct Grammar;

/// The tokens of the longest statement at the start of `text`. There are none if no statement starts there.
///
/// This never takes pest's path for errors, which costs as much as the line is long.
pub(super) fn leading(text: &str) -> impl Iterator<Item = (Rule, Range<usize>)> {
    let pairs = Grammar::parse(Rule::leading_statement, text).into_iter().flatten();
    pairs.map(|pair| (pair.as_rule(), pair.as_span().start()..pair.as_span().end()))
}

/// The span of the statement at `start`, unless it has an error. Its tokens are left in `tokens`.
pub(super) fn statement(file: FileId, text: &str, start: usize, tokens: &mut Vec<(Rule, Span)>) -> Option<Span> {
    tokens.clear();
    tokens.extend(leading(&text[start..]).map(|(rule, at)| (rule, Span::new(file, start + at.start..start + at.end))));
    let &(rule, last) = tokens.last()?;
    let ended = rule == Rule::open || scan::ends_statement(text, last.end as usize);
    ended.then(|| tokens[0].1.to(last))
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
    /// Symbols come before keywords, and [`Rule::name`] stands for a name of any kind.
    pub expected: Vec<Rule>,
}

/// What is wrong with `text`, unless it is exactly one statement.
pub(super) fn mismatch(text: &str) -> Option<Mismatch> {
    let (offset, tokens) = Rule::whole_statement.failure(text)?;
    let mut expected: Vec<_> = tokens.into_iter().map(|rule| if rule.is_name() { Rule::name } else { rule }).collect();
    expected.sort_by_cached_key(|&rule| (rule.keyword(), rule));
    expected.dedup();
    Some(Mismatch { offset, expected })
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

    /// The keywords that this rule may start with.
    pub(super) fn first_keywords(self) -> impl Iterator<Item = String> {
        self.failure("").into_iter().flat_map(|(_, tokens)| tokens).filter_map(Self::keyword)
    }

    /// What this token names, and how, if it is a name.
    pub(super) fn naming(self) -> Option<(SymbolKind, Usage)> {
        Some(match self {
            Self::spec_title => (SymbolKind::Spec, Usage::Title),
            Self::faults_title => (SymbolKind::Faults, Usage::Title),
            Self::suite_title => (SymbolKind::Suite, Usage::Title),
            Self::state_title => (SymbolKind::State, Usage::SpecTitle),
            Self::extra_title => (SymbolKind::State, Usage::Title),
            Self::test_title => (SymbolKind::Test, Usage::Title),
            Self::new_input => (SymbolKind::Input, Usage::Entry),
            Self::new_output => (SymbolKind::Output, Usage::Entry),
            Self::spec_name => (SymbolKind::Spec, Usage::Mention),
            Self::faults_name => (SymbolKind::Faults, Usage::Mention),
            Self::state_name => (SymbolKind::State, Usage::Mention),
            Self::spec_state_name => (SymbolKind::State, Usage::OuterMention),
            Self::input_name => (SymbolKind::Input, Usage::Mention),
            Self::output_name => (SymbolKind::Output, Usage::Mention),
            _ => return None,
        })
    }

    pub(super) fn is_name(self) -> bool {
        self.naming().is_some()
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
            Self::arrow => "`->`",
            Self::at => "`@`",
            Self::colon => "`:`",
            Self::dots => "`..`",
            Self::open => "`{`",
            Self::slash => "`/`",
            Self::star => "`*`",
            _ => "the end of the statement",
        };
        self.keyword().map_or_else(|| fixed.to_owned(), |word| format!("`{word}`"))
    }
}
