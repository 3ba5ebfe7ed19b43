//! The pest grammar, applied to one statement.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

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

/// The length of the time at the start of `text`, if there is one.
pub(crate) fn time_length(text: &str) -> Option<usize> {
    Grammar::parse(Rule::time, text).ok().map(|pairs| pairs.as_str().len())
}

/// Where a text stops being a statement, and the tokens that could have come there.
pub(super) struct Mismatch {
    pub offset: usize,
    pub expected: Vec<Rule>,
}

/// What is wrong with `text`, unless it is exactly one statement.
pub(super) fn mismatch(text: &str) -> Option<Mismatch> {
    let error = Grammar::parse(Rule::whole_statement, text).err()?;
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let expected = match error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives,
        ErrorVariant::CustomError { .. } => Vec::new(),
    };
    Some(Mismatch { offset, expected })
}

impl Rule {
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
