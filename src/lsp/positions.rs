//! Byte offsets to the protocol's lines and columns, and back.

use std::ops::Range;

use gen_lsp_types::{Position, PositionEncodingKind, TextEdit};

use crate::source::SourceFile;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that the client offers and we know.
    pub fn agree(offered: &[PositionEncodingKind]) -> Self {
        let known = |kind| [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|known| known.kind() == kind);
        offered.iter().cloned().find_map(known).unwrap_or_default()
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// The positions of one file. Making it reads the text once; after that a position costs the same on any line.
pub(super) struct Positions<'a> {
    pub file: &'a SourceFile,
    encoding: Encoding,
    /// The offsets of the characters that take two units of UTF-16.
    pairs: Vec<usize>,
}

impl<'a> Positions<'a> {
    pub fn new(file: &'a SourceFile, encoding: Encoding) -> Self {
        let pairs = file.text.char_indices().filter(|(_, character)| character.len_utf16() == 2);
        Self { file, encoding, pairs: pairs.map(|(offset, _)| offset).collect() }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.file.line_index(offset);
        let bytes = self.file.line_range(line);
        let offset = offset.min(bytes.end);
        let characters = self.file.line_column(offset).1 - 1;
        let pairs_before = |at| self.pairs.partition_point(|&pair| pair < at);
        let column = match self.encoding {
            Encoding::Utf8 => offset - bytes.start,
            Encoding::Utf16 => characters + pairs_before(offset) - pairs_before(bytes.start),
            Encoding::Utf32 => characters,
        };
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, bytes: Range<usize>) -> gen_lsp_types::Range {
        gen_lsp_types::Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past the end of its line or of the file means that end, and one inside a character its start.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let text = &self.file.text;
        if line as usize > self.file.line_index(text.len()) {
            return text.len();
        }
        let (bytes, mut column) = (self.file.line_range(line as usize), 0);
        let found = text[bytes.clone()].char_indices().find(|&(_, next)| {
            column += self.encoding.width(next);
            column > character as usize
        });
        found.map_or(bytes.end, |(offset, _)| bytes.start + offset)
    }

    pub fn bytes(&self, range: gen_lsp_types::Range) -> Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    /// The edit that turns the file into `new`, and leaves alone what both start and end with.
    pub fn edit_to(&self, new: &str) -> TextEdit {
        let old = &self.file.text;
        // No position lies inside a character or a CRLF.
        let can_cut =
            |text: &str, at| text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'));
        let same = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
        let head = (0..=same).rfind(|&at| can_cut(old, at) && can_cut(new, at)).unwrap_or(0);
        let same = old[head..].bytes().rev().zip(new[head..].bytes().rev()).take_while(|(a, b)| a == b).count();
        let tail = (0..=same).rfind(|&n| can_cut(old, old.len() - n) && can_cut(new, new.len() - n)).unwrap_or(0);
        TextEdit::new(self.range(head..old.len() - tail), new[head..new.len() - tail].to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(text: &str) -> SourceFile {
        SourceFile::new("a.tfsm".into(), text.into())
    }

    #[test]
    fn columns_count_the_agreed_units() {
        let file = file("😀\r\n\r😀éx\n");
        for (encoding, column) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3), (Encoding::Utf32, 2)] {
            let (positions, x) = (Positions::new(&file, encoding), file.text.find('x').unwrap());
            assert_eq!(positions.position(x), Position::new(2, column));
            assert_eq!(positions.offset(Position::new(2, column)), x);
        }
    }

    #[test]
    fn a_position_that_does_not_exist_is_moved_to_one_that_does() {
        let file = file("a😀\r\nb");
        let offset = |line, column| Positions::new(&file, Encoding::Utf16).offset(Position::new(line, column));
        assert_eq!([offset(0, 2), offset(0, u32::MAX), offset(u32::MAX, 0)], [1, 5, 8]);
    }

    #[test]
    fn an_edit_turns_any_text_into_any_other() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut text = || (0..random.u8(..6)).map(|_| ["a", "é", "è", "😀", "\r", "\n"][random.usize(..6)]).collect();
        for _ in 0..5000 {
            let (mut old, new): (String, String) = (text(), text());
            let file = file(&old);
            let positions = Positions::new(&file, Encoding::Utf16);
            let edit = positions.edit_to(&new);
            old.replace_range(positions.bytes(edit.range), &edit.new_text);
            assert_eq!(old, new, "from {:?}", file.text);
        }
    }
}
