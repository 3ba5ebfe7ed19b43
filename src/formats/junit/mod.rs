//! A run as JUnit XML. It has no durations, so only the transcript of a failure on the real clock differs from run to run.

mod names;

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::diagnostic::render;
use crate::lower::Program;
use crate::report::run::{Tally, diagnostic};
use crate::runner::{Case, Outcome, Record};
use crate::source::Sources;
use names::{CaseNames, text};

pub(crate) fn write(record: &Record, program: &Program, out: &mut dyn Write) -> io::Result<()> {
    let (names, sources) = (CaseNames::new(&program.suites), &program.sources);
    let mut xml = Writer::new_with_indent(out, b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let counts = counts(Tally::of(&record.outcomes));
    xml.create_element("testsuites").with_attributes(pairs(&counts)).write_inner_content(|xml| {
        for (suite, cases, outcomes) in record.by_suite() {
            let element = xml.create_element("testsuite").with_attribute(("name", &*text(&suite.name)));
            element.with_attributes(pairs(&self::counts(Tally::of(outcomes)))).write_inner_content(|xml| {
                let mut tests = cases.iter().zip(outcomes);
                tests.try_for_each(|(case, outcome)| test_case(xml, names.of(case), case, outcome, sources))
            })?;
        }
        Ok(())
    })?;
    xml.get_mut().write_all(b"\n")
}

/// JUnit has no word for inconclusive, and `skipped` is neither a pass nor a failure.
fn counts(tally: Tally) -> [(&'static str, String); 4] {
    let skipped = tally.inconclusive + tally.not_run;
    [("tests", tally.total()), ("failures", tally.failed), ("errors", tally.broken), ("skipped", skipped)]
        .map(|(name, count)| (name, count.to_string()))
}

fn pairs<'a>(attributes: &'a [(&'a str, String)]) -> impl Iterator<Item = (&'a str, &'a str)> {
    attributes.iter().map(|(name, value)| (*name, value.as_str()))
}

fn test_case(
    xml: &mut Writer<impl Write>,
    name: &str,
    case: &Case,
    outcome: &Outcome,
    sources: &Sources,
) -> io::Result<()> {
    let test = case.test();
    let attributes = [
        ("classname", text(&case.suite.name)),
        ("name", name.into()),
        ("file", text(&sources[test.span.file].path.to_string_lossy())),
        ("line", sources.line_column(test.span).0.to_string()),
    ];
    let element = xml.create_element("testcase").with_attributes(pairs(&attributes));
    let tag = match outcome {
        Outcome::Passed => return element.write_empty().map(drop),
        Outcome::Failed(_) => "failure",
        Outcome::Broken { .. } => "error",
        Outcome::Inconclusive { .. } | Outcome::NotRun => "skipped",
    };
    let (message, details) = diagnostic(case, outcome).map_or(("not run".into(), String::new()), |found| {
        let message = found
            .labels
            .iter()
            .take(1)
            .fold(found.message.clone(), |start, label| format!("{start}: {}", label.message));
        (text(&message), render(&found, sources, false).lines().map(|line| text(line) + "\n").collect())
    });
    let inner = |xml: &mut Writer<_>| {
        xml.create_element(tag)
            .with_attribute(("message", &*message))
            .write_text_content(BytesText::new(&details))
            .map(drop)
    };
    element.write_inner_content(inner).map(drop)
}
