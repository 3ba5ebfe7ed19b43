//! Diagnostics as text for a terminal.
//!
//! ariadne draws the labels, but never sees a whole file. It gets an excerpt: the labelled lines alone, with long
//! stretches cut out and control characters replaced. So a message is short and safe whatever the file holds.

use std::fmt::Write;
use std::ops::Range;

use ariadne::{Color, Config, Fmt, Report, ReportKind, Source};

use super::{Code, Diagnostic, Label};
use crate::source::{SourceFile, Sources};

/// The most diagnostics that [`render_all`] shows.
const MAX_SHOWN: usize = 50;
/// A line of more bytes than this is cut down to the surroundings of its labels.
const LONG_LINE: usize = 160;
/// How many bytes of a long line are kept on each side of a label's ends.
const CONTEXT: usize = 36;
/// The colour of the frame around an excerpt.
const FRAME: Color = Color::Fixed(246);

/// Renders the first [`MAX_SHOWN`] diagnostics, errors before warnings if not all fit, each followed by a blank line.
/// If reading stopped early, that is always said, and last.
pub(crate) fn render_all(diagnostics: &[Diagnostic], sources: &Sources, colour: bool) -> String {
    let (stopped, mut shown): (Vec<_>, Vec<_>) =
        diagnostics.iter().partition(|found| found.code == Code::TooManyErrors);
    if shown.len() > MAX_SHOWN {
        shown.sort_by_key(|diagnostic| diagnostic.severity);
    }
    let hidden = shown.split_off(shown.len().min(MAX_SHOWN));
    let paragraph = |diagnostic| render(diagnostic, sources, colour) + "\n";
    let mut text: String = shown.into_iter().map(paragraph).collect();
    if !hidden.is_empty() {
        let _ = writeln!(text, "… and {} more, not shown\n", hidden.len());
    }
    text.extend(stopped.into_iter().map(paragraph));
    text
}

/// Renders one diagnostic. The text ends with a line end.
pub(crate) fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let tint = if diagnostic.is_error() { Color::Red } else { Color::Yellow };
    let title = format!("{}[{}]", diagnostic.severity.as_str(), diagnostic.code.as_str());
    let mut text = format!("{}: {}\n", title.fg(colour.then_some(tint)), printable(&diagnostic.message));

    let mut labels: Vec<_> = diagnostic.labels.iter().enumerate().collect();
    labels.sort_by_key(|(_, label)| label.span);
    let mut groups: Vec<_> = labels.chunk_by(|a, b| a.1.span.file == b.1.span.file).collect();
    groups.sort_by_key(|group| group.iter().map(|(rank, _)| *rank).min());
    for group in groups {
        text += &draw(&sources[group[0].1.span.file], group, tint, colour);
    }

    let notes = diagnostic.notes.iter().map(|note| ("note", note));
    for (kind, body) in notes.chain(diagnostic.help.iter().map(|help| ("help", help))) {
        let body = body.lines().map(printable).collect::<Vec<_>>().join("\n        ");
        let _ = writeln!(text, "  {}: {body}", kind.fg(colour.then_some(Color::Cyan)));
    }
    text
}

/// Draws labels of one file, given in the file's order, each with its rank in the diagnostic.
fn draw(file: &SourceFile, labels: &[(usize, &Label)], tint: Color, colour: bool) -> String {
    let line = |(_, label): &(usize, &Label)| file.line_index(label.span.start as usize);
    let (mut excerpt, mut length) = (String::new(), 0);
    let (mut drawn, mut numbers) = (Vec::new(), Vec::new());
    for on_line in labels.chunk_by(|a, b| line(a) == line(b)) {
        numbers.push(line(&on_line[0]) + 1);
        let whole = file.line_range(line(&on_line[0]));
        let ends = |label: &Label| [label.span.start, label.span.end].map(|end| whole.end.min(end as usize));
        let kept = shorten(&file.text, whole.clone(), on_line.iter().flat_map(|(_, label)| ends(label)).collect());
        for (rank, label) in on_line {
            let [start, end] = ends(label).map(|end| length + kept.partition_point(|&(offset, _)| offset < end));
            drawn.push(
                ariadne::Label::new(start..end.max(start + 1))
                    .with_message(printable(&label.message))
                    .with_color(if *rank == 0 { tint } else { Color::Blue }),
            );
        }
        // The last space is for a label at the end of the line to point at.
        excerpt.extend(kept.iter().map(|&(_, c)| c).chain([' ', '\n']));
        length += kept.len() + 2;
    }

    let mut bytes = Vec::new();
    Report::build(ReportKind::Error, 0..0)
        .with_config(Config::new().with_color(colour))
        .with_labels(drawn)
        .finish()
        .write(Source::from(excerpt), &mut bytes)
        .expect("a vector takes every write");

    let first = labels.iter().min_by_key(|(rank, _)| *rank).expect("a group has a label").1;
    let (line, column) = file.line_column(first.span.start as usize);
    let place = format!("{}:{line}:{column}", printable(&file.path.to_string_lossy()));
    frame(&String::from_utf8_lossy(&bytes), &place, &numbers, colour)
}

/// Puts ariadne's rows in a frame that has the file's place and line numbers, where its own has the excerpt's.
fn frame(drawing: &str, place: &str, numbers: &[usize], colour: bool) -> String {
    let width = numbers.last().map_or(0, |last| last.to_string().len());
    let paint = |text: String| text.fg(colour.then_some(FRAME)).to_string();
    let mut numbers = numbers.iter();
    let mut text = format!("{} {place} {}\n", paint(format!(" {:width$} ╭─[", "")), paint("]".to_owned()));
    for (margin, row) in drawing.lines().skip(2).filter_map(|row| row.split_once('│')) {
        // In a colour's escape sequence, no digit stands before a space.
        let numbered = margin.strip_suffix(' ').is_some_and(|margin| margin.ends_with(|c: char| c.is_ascii_digit()));
        let number = numbered.then(|| numbers.next()).flatten().map(usize::to_string).unwrap_or_default();
        let _ = writeln!(text, "{}{}", paint(format!(" {number:>width$} │")), row.trim_end());
    }
    text + &paint(format!("{}╯", "─".repeat(width + 2))) + "\n"
}

/// The characters to show of a line, each with its offset. `…` stands for what is far from every mark.
fn shorten(text: &str, line: Range<usize>, mut marks: Vec<usize>) -> Vec<(usize, char)> {
    let context = if line.len() > LONG_LINE { CONTEXT } else { LONG_LINE };
    let (mut kept, mut done) = (Vec::new(), line.start);
    marks.sort_unstable();
    for mark in marks {
        let start = text.floor_char_boundary(mark.saturating_sub(context)).max(done);
        let end = text.floor_char_boundary(mark + context).min(line.end);
        kept.extend((start > done).then_some((done, '…')));
        let visible = |c| if c != '\t' && is_unprintable(c) { '\u{fffd}' } else { c };
        kept.extend(text[start..end].char_indices().map(|(offset, c)| (start + offset, visible(c))));
        done = end;
    }
    kept.extend((done < line.end).then_some((done, '…')));
    kept
}

/// Whether a character would move a terminal's cursor, change its state or reorder its text.
fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// One line of text, with every character that could disturb a terminal written as an escape.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' | '\t' => safe.extend(c.escape_default()),
            _ if is_unprintable(c) => safe.extend(c.escape_unicode()),
            _ => safe.push(c),
        }
    }
    safe
}
