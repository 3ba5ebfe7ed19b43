//! What a word is to its statement. No word is reserved, so only its place in the grammar tells.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Keyword,
    Name(SymbolKind, Usage),
    Time,
    /// How often an output is heard in a row.
    Count,
    Path,
    /// A `,`, or the `:` before a list.
    Separator,
    /// A `[` or a `(`.
    OpenBracket,
    CloseBracket,
    Operator,
}

/// What a statement does with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    /// Declares it, as the name of the whole statement.
    Title,
    /// The same in a spec. Elsewhere the statement adds to what has that name already.
    SpecTitle,
    /// Declares it, as one of a list.
    Entry,
    Mention,
    /// Mentions one that is declared outside the statement's own item.
    OuterMention,
}

impl Usage {
    pub(super) fn is_title(self) -> bool {
        matches!(self, Self::Title | Self::SpecTitle)
    }

    pub(super) fn declares(self, in_spec: bool) -> bool {
        matches!(self, Self::Title | Self::Entry) || (self == Self::SpecTitle && in_spec)
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SymbolKind {
    Spec,
    Faults,
    Suite,
    State,
    Input,
    Output,
    Timer,
    Test,
    /// A mention of one may turn out to be that of a parameter.
    Constant,
    Parameter,
}

impl SymbolKind {
    pub fn is_item(self) -> bool {
        matches!(self, Self::Spec | Self::Faults | Self::Suite | Self::Constant)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Spec => "spec",
            Self::Faults => "faults block",
            Self::Suite => "suite",
            Self::State => "state",
            Self::Input => "input",
            Self::Output => "output",
            Self::Timer => "timer",
            Self::Test => "test",
            Self::Constant => "constant",
            Self::Parameter => "parameter",
        }
    }
}
