//! One suite's part of the page: the ids that its links use, and the look of its sentences.

use super::text::escaped;
use crate::engine::coverage::{Counts, Site};
use crate::report::coverage::Scored;
use crate::source::Span;

pub(super) struct Section<'a> {
    index: usize,
    pub scored: &'a Scored<'a>,
    /// Whether no name holds a backtick, so that each one in a sentence is ours.
    backticks_are_ours: bool,
}

impl<'a> Section<'a> {
    pub fn new(index: usize, scored: &'a Scored<'a>) -> Self {
        let (spec, suite, faults) = (scored.spec(), scored.suite, scored.faults);
        let spaces = [&spec.inputs, &spec.outputs, &spec.timers, &faults.states];
        let tests = suite.tests.iter().filter_map(|test| test.name.as_deref());
        let mut names = spaces.into_iter().flat_map(|names| names.iter()).chain(tests);
        let has_backtick = |name: &str| name.contains('`');
        let is_taken = names.any(has_backtick) || has_backtick(&suite.name) || has_backtick(&faults.name);
        Self { index, scored, backticks_are_ours: !is_taken }
    }

    pub fn id(&self) -> String {
        format!("suite{}", self.index + 1)
    }

    pub fn statement_id(&self, span: Span) -> String {
        format!("{}-source{}-{}", self.id(), span.file.0, span.start)
    }

    pub fn place_id(&self, site: &Site) -> String {
        let spec = &self.scored.spec().machine;
        format!("{}-missed{}-{}", self.id(), site.state, site.event.index(spec.inputs, spec.timers.count))
    }

    /// A sentence of a report, with what it quotes set as code.
    pub fn prose(&self, sentence: &str) -> String {
        let set = |(index, piece)| match index % 2 {
            0 => escaped(piece).replace('\n', "; "),
            _ => format!("<code>{}</code>", escaped(piece)),
        };
        if self.backticks_are_ours { sentence.split('`').enumerate().map(set).collect() } else { set((0, sentence)) }
    }
}

/// The class that colours something with these faults.
pub(super) fn class(counts: Counts) -> &'static str {
    match counts {
        Counts { missed: 1.., caught: 0, .. } => "missed",
        Counts { missed: 1.., .. } => "partly",
        Counts { undecided: 1.., .. } => "undecided",
        Counts { caught: 1.., .. } => "caught",
        _ => "harmless",
    }
}
