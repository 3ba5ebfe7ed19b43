//! A score as text for a terminal.

use std::fmt::Write;

use ariadne::{Color, Fmt};

use super::listing::{Listed, listing};
use super::scored::Scored;
use super::words::percent;
use crate::diagnostic::printable;
use crate::engine::coverage::Counts;
use crate::report::table::table;
use crate::report::{quoted, with_commas};
use crate::syntax::print;

/// The missed faults that are listed, unless a limit is given.
const USUAL_FAULTS: u64 = 20;
/// The rows of a table, and the entries of a note, that are shown unless the limit is higher.
const USUAL_ROWS: usize = 10;

/// `has_page` says that `--html` was given, and so need not be offered.
pub(crate) fn summary(scored: &Scored, limit: Option<u64>, has_page: bool) -> String {
    let most = limit.map_or(USUAL_ROWS, |limit| USUAL_ROWS.max(limit as usize));
    let (figures, size) = (Scored::figures(scored.total), scored.size.describe(scored.spec()));
    let mut text = format!("{}\n{figures}; {size}\n", printable(&scored.headline()));
    text += &split("rule", &scored.rules, most, |&rule| scored.rule(rule));
    text += &split("state", &scored.states, most, |&state| print::name(&scored.faults.states[state]).into());

    let listed = listing(scored, limit.unwrap_or(USUAL_FAULTS));
    if scored.total.missed > 0 {
        text += "\n";
        listed.iter().for_each(|place| text += &missed(scored, place));
        text.extend(scored.unlisted(&listed).map(|rest| format!("… and {rest}; `--limit` lists more\n")));
    }

    text += "\n";
    text.extend(scored.notes(most).map(|note| remark("note", &note)));
    let (command, effect) = scored.next_step();
    let offers_page = scored.total.missed > 0 && !has_page;
    let page = if offers_page { "\n`--html OUT` writes a page with a test for each missed fault" } else { "" };
    text + &remark("help", &format!("`{command}` {effect}{page}"))
}

/// The line for a suite that `--fail-under` turns down.
pub(crate) fn below(scored: &Scored, least: f64) -> String {
    let (suite, score) = (printable(&quoted(&scored.suite.name)), percent(scored.total));
    format!("{}: suite {suite} scores {score}, and `--fail-under` asks for {least}%\n", "failed".fg(Color::Red))
}

/// A table after a blank line, or nothing if it has no rows.
fn split<T>(title: &str, parts: &[(T, Counts)], most: usize, name: impl Fn(&T) -> String) -> String {
    let (shown, rest) = parts.split_at(most.min(parts.len()));
    let rest = (!rest.is_empty())
        .then(|| (format!("… and {} more", with_commas(rest.len() as u64)), rest.iter().map(|part| part.1).sum()));
    let row = |(name, counts): (String, Counts)| {
        let [caught, missed, harmless] = [counts.caught, counts.missed, counts.harmless].map(with_commas);
        [percent(counts), caught, missed, harmless, printable(&name)]
    };
    let mut rows: Vec<_> = shown.iter().map(|(part, counts)| (name(part), *counts)).chain(rest).map(row).collect();
    let mut header = ["score", "caught", "missed", "harmless", title].map(String::from);
    for column in 0..header.len() - 1 {
        let width = rows.iter().map(|row| row[column].len()).fold(header[column].len(), usize::max);
        rows.iter_mut().chain([&mut header]).for_each(|row| row[column] = format!("{:>width$}", row[column]));
    }
    if rows.is_empty() { String::new() } else { format!("\n{}", table(header.each_ref().map(String::as_str), &rows)) }
}

fn missed(scored: &Scored, Listed { site, faults }: &Listed) -> String {
    let place = printable(&format!("{}: {}", scored.line(scored.statement(faults[0])), scored.place(site)));
    let mut text = format!("{place}: {}\n", Scored::loss(site).fg(Color::Red));
    for &fault in faults {
        let _ = writeln!(text, "  {}", printable(&scored.fault(fault)));
    }
    let more = site.counts.missed - faults.len() as u64;
    text.extend((more > 0).then(|| format!("  … and {} more\n", with_commas(more))));
    text
}

fn remark(kind: &str, body: &str) -> String {
    format!("{}: {}\n", kind.fg(Color::Cyan), body.lines().map(printable).collect::<Vec<_>>().join("\n      "))
}
