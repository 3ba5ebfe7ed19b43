//! Suites as CSV: a row for each step.

use std::borrow::Cow;
use std::io::{self, Write};

use super::json::export::Export;

const COLUMNS: [&str; 7] = ["suite", "test", "name", "step", "wait", "input", "output"];

/// If some suite's waits are heard, a last column has their outputs as a JSON array, which no spreadsheet runs.
pub(crate) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let hears = export.suites.iter().any(|suite| suite.hears);
    // Then a step may have no input, and an empty cell says that.
    let cell = |name| match name {
        Some("") if hears => "'".into(),
        name => text(name.unwrap_or_default()),
    };
    let mut table = csv::Writer::from_writer(out);
    table.write_record(COLUMNS.into_iter().chain(hears.then_some("heard")))?;
    for suite in &export.suites {
        for test in &suite.tests {
            let (suite, name) = (text(suite.name), text(test.name.unwrap_or_default()));
            for (step, number) in test.steps.iter().zip(1usize..) {
                let row = (&suite, test.number, &name, number, &step.wait, cell(step.input), cell(step.output));
                match hears {
                    true => {
                        table.serialize((row, serde_json::to_string(step.heard.as_deref().unwrap_or_default())?))?
                    }
                    false => table.serialize(row)?,
                }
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
