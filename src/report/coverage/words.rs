//! What the terminal and the page both say of a score.

use super::listing::Listed;
use super::scored::Scored;
use crate::diagnostic::{self, listed};
use crate::engine::coverage::{Counts, Site};
use crate::machine::{Fault, Step};
use crate::report::block::brief_test_statement;
use crate::report::choice::{head, statement};
use crate::report::fault::describe;
use crate::report::{NextSteps, counted, quoted, with_commas};
use crate::source::Span;

/// The most characters of a rule that are shown.
const MAX_RULE: usize = 60;

/// Rounded down, so that only a suite that misses nothing has 100%.
pub(crate) fn percent(counts: Counts) -> String {
    match (u128::from(counts.caught) * 1000).checked_div(counts.harmful().into()) {
        None => "-".into(),
        Some(tenths) if tenths % 10 == 0 => format!("{}%", tenths / 10),
        Some(tenths) => format!("{}.{}%", tenths / 10, tenths % 10),
    }
}

impl Scored<'_> {
    pub fn headline(&self) -> String {
        let (suite, faults) = (quoted(&self.suite.name), quoted(&self.faults.name));
        let (score, decided) = (percent(self.total), if self.total.undecided > 0 { "decided " } else { "" });
        match self.total.harmful() {
            0 => format!("suite {suite} has no score: no {decided}single fault in {faults} does harm"),
            _ => format!("suite {suite} catches {score} of the {decided}single faults in {faults}"),
        }
    }

    /// `18 caught, 3 missed, 0 harmless`.
    pub fn figures(counts: Counts) -> String {
        let figures = [counts.caught, counts.missed, counts.harmless, counts.undecided];
        let [caught, missed, harmless, undecided] = figures.map(with_commas);
        let undecided = if counts.undecided > 0 { format!(", {undecided} undecided") } else { String::new() };
        format!("{caught} caught, {missed} missed, {harmless} harmless{undecided}")
    }

    /// A rule as it is written, on one line.
    pub fn rule(&self, rule: Span) -> String {
        let text = self.program.sources.text(rule).lines().map(str::trim).collect::<Vec<_>>().join(" ");
        text.char_indices().nth(MAX_RULE).map_or_else(|| text.clone(), |(end, _)| format!("{}…", &text[..end]))
    }

    /// `file:line`.
    pub fn line(&self, span: Span) -> String {
        format!("{}:{}", self.program.sources[span.file].path.display(), self.program.sources.line_column(span).0)
    }

    /// "`on good` in `Locked`".
    pub fn place(&self, site: &Site) -> String {
        format!("{} in {}", diagnostic::quoted(&head(site.event, self.spec())), quoted(&self.faults.states[site.state]))
    }

    /// "3 of 5 missed".
    pub fn loss(site: &Site) -> String {
        let (missed, harmful) = (with_commas(site.counts.missed), with_commas(site.counts.harmful()));
        format!("{missed} of {harmful} missed{}", if site.is_untried { ", and no test gets there" } else { "" })
    }

    pub fn fault(&self, fault: Fault) -> String {
        describe(fault, self.faults, self.spec())
    }

    /// A test as it is pasted into a suite.
    pub fn test(&self, steps: &[Step]) -> String {
        brief_test_statement(self.spec(), self.faults, steps).replace("\n    ", "\n")
    }

    /// The missed faults at the places that a listing leaves out, if there are any.
    pub fn unlisted(&self, listed: &[Listed]) -> Option<String> {
        let places = self.coverage.sites.iter().filter(|site| site.counts.missed > 0).count() - listed.len();
        let faults = self.total.missed - listed.iter().map(|place| place.site.counts.missed).sum::<u64>();
        (places > 0).then(|| format!("{} at {}", counted(faults, "missed fault"), counted(places, "unlisted place")))
    }

    /// What to know beside the score, with up to `most` entries in a list. A note may have several lines.
    pub fn notes(&self, most: usize) -> impl Iterator<Item = String> {
        let caveat = match self.faults.machine.max_faults {
            Some(1) => "with `at most 1 fault`, 100% is \"complete\"; with more, faults could hide each other",
            _ => "100% is not \"complete\": a mutant may hold several faults, and they can hide each other",
        };
        [self.left_out(most), self.redundant(most), self.without_base(), Some(caveat.into())].into_iter().flatten()
    }

    fn left_out(&self, most: usize) -> Option<String> {
        let count = self.total.undecided;
        let more = (count > most as u64).then(|| format!("… and {} more", with_commas(count - most as u64)));
        let lines: Vec<_> = self.undecided().take(most).map(|fault| self.fault(fault)).chain(more).collect();
        (count > 0).then(|| format!("the score leaves out {}\n{}", counted(count, "undecided fault"), lines.join("\n")))
    }

    /// The tests that the score does not need.
    fn redundant(&self, most: usize) -> Option<String> {
        let name = |&index: &usize| {
            let test = &self.suite.tests[index];
            let line = self.program.sources.line_column(test.span).0;
            test.name.as_deref().map_or_else(|| format!("test {} (line {line})", index + 1), quoted)
        };
        let tests = &self.coverage.redundant;
        let more = (tests.len() > most).then(|| format!("… and {} more", with_commas((tests.len() - most) as u64)));
        let names = tests.iter().take(most).map(name).chain(more).collect::<Vec<_>>().join(", ");
        let (catches, it) = if tests.len() == 1 { ("catches", "it") } else { ("catch", "any one") };
        (!tests.is_empty() && self.total.harmful() > 0).then(|| {
            format!(
                "{} {catches} no single fault that the others do not: {names}\n\
                 the score stays if you drop {it}, though it may be needed for several faults at once",
                counted(tests.len(), "test"),
            )
        })
    }

    /// What is counted where slots have no base, if some have none.
    fn without_base(&self) -> Option<String> {
        let choices = self.baseless();
        let states: Vec<_> = choices.chunk_by(|a, b| a.state() == b.state()).map(|slots| slots[0].state()).collect();
        let example = diagnostic::quoted(&statement(*choices.first()?, &self.faults.states, self.spec()));
        Some(format!(
            "the inputs of {} have no base, so their choices are not counted as faults\n\
             a fault that leads there counts once, with the first choice for each input, such as {example}",
            listed(states.into_iter().map(|state| quoted(&self.faults.states[state])), "and"),
        ))
    }

    /// The command to run next, and what it does.
    pub fn next_step(&self) -> (String, &'static str) {
        let next = NextSteps { program: self.program, suite: self.suite, faults: self.faults };
        match self.total.missed {
            0 => (next.check(), "decides whether the suite is complete"),
            _ => (next.extend(), "adds the tests that make the suite complete"),
        }
    }
}
