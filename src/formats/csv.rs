//! Suites as CSV: a row for each input.

use std::borrow::Cow;
use std::io::{self, Write};

use super::json::export::Export;

pub(crate) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["suite", "test", "name", "step", "wait", "input", "output"])?;
    for suite in &export.suites {
        for test in &suite.tests {
            let (suite, name) = (text(suite.name), text(test.name.unwrap_or_default()));
            for (step, number) in test.steps.iter().zip(1usize..) {
                table.serialize((
                    &suite,
                    test.number,
                    &name,
                    number,
                    &step.wait,
                    text(step.input),
                    text(step.output),
                ))?;
            }
        }
    }
    table.flush()
}

/// A name that a spreadsheet will not run as a formula. One that starts with `'` gets another, so that a reader may
/// always drop the first.
fn text(name: &str) -> Cow<'_, str> {
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula || name.starts_with(['\'', '\t', '\r', '\n']) { format!("'{name}").into() } else { name.into() }
}
