//! The comments and blank lines between two tokens.

use super::page::Page;
use crate::syntax::scan::{self, Shape};

/// The comments of one line are joined by spaces.
#[derive(Default)]
pub(super) struct Gap {
    /// The comments that end the line of the token before.
    trailing: String,
    /// The lines in between. A blank one is empty.
    lines: Vec<String>,
    /// The comments that lead up to the token after, on its line.
    pub leading: String,
}

impl Gap {
    /// Reads text that holds only comments, white space and `;`.
    pub fn read(text: &str) -> Self {
        let (mut gap, mut on_first_line) = (Self::default(), true);
        for token in scan::tokens(text, 0) {
            match token.shape {
                Shape::Comment => append(&mut gap.leading, token.text.trim_end_matches([' ', '\t'])),
                Shape::LineEnd if std::mem::take(&mut on_first_line) => gap.end_first_line(),
                Shape::LineEnd => gap.lines.push(std::mem::take(&mut gap.leading)),
                _ if on_first_line => gap.end_first_line(),
                _ => {}
            }
        }
        gap
    }

    /// Reads what comes before the first token of a file, where there is no line to end.
    pub fn at_start(text: &str) -> Self {
        Self::read(&format!("\n{text}"))
    }

    /// Reads what comes before a `}` or the end of the file, which no comment leads up to.
    pub fn at_end(text: &str) -> Self {
        Self::read(&format!("{text}\n"))
    }

    fn end_first_line(&mut self) {
        append(&mut self.trailing, &std::mem::take(&mut self.leading));
    }

    pub fn is_empty(&self) -> bool {
        !self.breaks_line() && self.leading.is_empty()
    }

    /// Whether the token after must start a line, or the comments that lead up to it.
    pub fn breaks_line(&self) -> bool {
        !self.trailing.is_empty() || !self.lines.is_empty()
    }

    /// Drops the blank lines that come before every comment.
    pub fn without_first_blanks(mut self) -> Self {
        self.lines.drain(..self.lines.iter().take_while(|line| line.is_empty()).count());
        self
    }

    /// Writes all but the leading comments.
    pub fn write(&self, page: &mut Page, depth: usize) {
        if !self.trailing.is_empty() {
            page.write(" ");
            page.write(&self.trailing);
        }
        for line in &self.lines {
            if line.is_empty() {
                page.blank = true;
            } else {
                page.start_line(depth);
                page.write(line);
            }
        }
    }
}

/// Adds a word to a line, with a space between them if both have text.
pub(super) fn append(line: &mut String, word: &str) {
    if !line.is_empty() && !word.is_empty() {
        line.push(' ');
    }
    line.push_str(word);
}
