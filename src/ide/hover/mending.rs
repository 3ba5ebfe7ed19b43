//! The compiler gives no machine for a block with a bad statement. The others still mean something, so the block is
//! compiled once more with blanks for the bad ones.

use super::subject::Subject;
use crate::budget::Budget;
use crate::lower::{self, Program};
use crate::source::{FileId, Overlay, Span};
use crate::syntax::scan::{self, Shape};
use crate::syntax::sketch::Item;

impl Subject<'_> {
    /// The places of the errors in a block.
    pub(super) fn errors(&self, item: Item) -> impl Iterator<Item = Span> {
        let block = self.index.header(item).span;
        let errors = self.program.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        errors.filter_map(|error| error.span()).filter(move |error| block.holds(Span { end: error.start, ..*error }))
    }

    /// The program in which each statement of a block that has an error is blank, and all else is where it was.
    pub(super) fn without_errors(&self, item: Item) -> Option<Program> {
        let (sources, block) = (&self.program.sources, self.index.header(item).span);
        let text = &sources[item.file].text;
        let errors: Vec<_> = self.errors(item).map(|error| error.start as usize).collect();
        let mut mended = text.clone().into_bytes();
        let mut in_list = false;
        let ends = scan::tokens(text, block.start as usize).filter(|token| match token.shape {
            Shape::LineEnd => !in_list,
            Shape::Comment => false,
            shape => {
                in_list = shape == Shape::Symbol(',');
                matches!(shape, Shape::Symbol(';' | '{' | '}'))
            }
        });
        let mut start = block.start as usize;
        for end in ends.take_while(|end| end.start <= block.end as usize) {
            if errors.iter().any(|error| (start..=end.start).contains(error)) {
                mended[start..end.start].fill(b' ');
            }
            start = end.end();
        }
        // Decoding drops one byte-order mark, and a text may have one of its own.
        let marked = |text: &[u8]| ["\u{feff}".as_bytes(), text].concat();
        let files = sources
            .files()
            .iter()
            .fold(Overlay::default(), |files, it| files.with(&it.path, marked(it.text.as_bytes())));
        let files = files.with(&sources[item.file].path, marked(&mended));
        lower::compile(&sources[FileId::ROOT].path, &files, &Budget::default()).ok()
    }
}
