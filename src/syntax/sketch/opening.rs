//! What the grammar says of a statement once its first word is known.

use std::sync::LazyLock;

use super::cursor::Cursor;
use crate::syntax::place::Place;
use crate::syntax::role::SymbolKind;

pub(super) struct Opening {
    pub keyword: &'static str,
    pub home: Place,
    pub defines: Option<SymbolKind>,
    /// The place after the keyword.
    pub cursor: Cursor,
}

static OPENINGS: LazyLock<Vec<Opening>> = LazyLock::new(|| {
    let opening = |home: Place, keyword| {
        let cursor = Cursor::after_keyword(home.statements().rule, keyword);
        Opening { keyword, home, defines: cursor.title(), cursor }
    };
    Place::ALL.into_iter().flat_map(|home| home.keywords().iter().map(move |keyword| opening(home, keyword))).collect()
});

impl Opening {
    /// The statement that starts with this word. Of several, it is the one that belongs in the nearest of these blocks.
    pub fn find(word: &str, blocks: &[Place]) -> Option<&'static Self> {
        let distance = |opening: &&Self| blocks.iter().take_while(|&&block| block != opening.home).count();
        OPENINGS.iter().filter(|opening| opening.keyword == word).min_by_key(distance)
    }
}
