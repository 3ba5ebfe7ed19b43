//! The files of one compilation, indexed so that finding a line and a column never reads a whole file or line.

use std::ops::{Index, Range};
use std::path::PathBuf;

use super::{FileId, Span};

/// How many bytes lie between two entries of the index of characters.
const STRIDE: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct SourceFile {
    /// As the user wrote it; for an import, joined to the importing file's folder.
    pub path: PathBuf,
    /// Empty if the file could not be read.
    pub text: String,
    line_starts: Vec<u32>,
    /// How many characters start before each multiple of [`STRIDE`].
    characters: Vec<u32>,
}

impl SourceFile {
    pub fn new(path: PathBuf, text: String) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        let mut line_starts = vec![0];
        line_starts.extend((0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at as u32 + 1));
        let mut characters = vec![0];
        for chunk in bytes.chunks(STRIDE) {
            characters.push(characters[characters.len() - 1] + count_characters(chunk) as u32);
        }
        Self { path, text, line_starts, characters }
    }

    /// The line that holds a byte, from 0.
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// The bytes of a line, without its line end.
    pub fn line_range(&self, index: usize) -> Range<usize> {
        let start = self.line_starts[index] as usize;
        let next = self.line_starts.get(index + 1).map_or(self.text.len(), |&next| next as usize);
        start..start + self.text[start..next].trim_end_matches(['\n', '\r']).len()
    }

    /// The line and the column of a byte. Both start at 1, and columns count characters.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let before = |at: usize| {
            self.characters[at / STRIDE] as usize + count_characters(&self.text.as_bytes()[at - at % STRIDE..at])
        };
        let line = self.line_index(offset);
        (line + 1, before(offset) - before(self.line_starts[line] as usize) + 1)
    }
}

/// What ends the lines that we write into a text: the line end of its first `\n`, or `\r` if it has no other kind.
pub(crate) fn line_end(text: &str) -> &'static str {
    match text.find('\n') {
        Some(at) if text[..at].ends_with('\r') => "\r\n",
        None if text.contains('\r') => "\r",
        _ => "\n",
    }
}

fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sources(Vec<SourceFile>);

impl Sources {
    pub fn add(&mut self, path: PathBuf, text: String) -> FileId {
        self.0.push(SourceFile::new(path, text));
        FileId(self.0.len() as u32 - 1)
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.0
    }

    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }

    /// Where a span starts: see [`SourceFile::line_column`].
    pub fn line_column(&self, span: Span) -> (usize, usize) {
        self[span.file].line_column(span.start as usize)
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;
    fn index(&self, file: FileId) -> &SourceFile {
        &self.0[file.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_after_every_kind_of_line_end() {
        let text = format!("a\r\nb\rc\n{}x", "é".repeat(500));
        let file = SourceFile::new(PathBuf::new(), text.clone());
        let places = ['a', 'b', 'c', 'x'].map(|letter| file.line_column(text.find(letter).unwrap()));
        assert_eq!(places, [(1, 1), (2, 1), (3, 1), (4, 501)]);
        assert_eq!(file.line_range(0), 0..1);
    }

    #[test]
    fn a_text_keeps_its_first_line_end_but_for_a_stray_carriage_return() {
        let texts = ["", "a", "a\nb\r\n", "a\r\nb\n", "a\rb\r", "a\rb\n", "a\rb\r\n"];
        assert_eq!(texts.map(line_end), ["\n", "\n", "\n", "\r\n", "\r", "\n", "\r\n"]);
    }
}
