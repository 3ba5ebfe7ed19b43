//! Any text as a flat list of statements whose words have roles.
//!
//! Braces are not trusted: a statement belongs to the last `spec`, `faults` or `suite` above it, and its own keyword
//! says how to read it.

use super::clause::Cursor;
use super::lexeme::{is_comment, lexeme, lexemes};
use super::{SemanticToken, SymbolKind, TokenKind};
use crate::source::{FileId, Span};
use crate::syntax::Place;
use crate::syntax::scan::{Shape, Token};

/// A `spec`, `faults` or `suite` block, by the index of its first statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub file: FileId,
    pub header: usize,
}

pub(super) struct Statement {
    pub keyword: &'static str,
    /// With its block, if it has one.
    pub span: Span,
    /// The words that have a role, the keyword first.
    pub words: Vec<SemanticToken>,
    /// Where the first word without a role starts.
    pub stray: Option<u32>,
    /// The item that it is in, or opens.
    pub item: Option<Item>,
}

impl Statement {
    pub fn names(&self) -> impl Iterator<Item = (SymbolKind, SemanticToken)> {
        self.words.iter().filter_map(|&word| match word.kind {
            TokenKind::Name(kind) => Some((kind, word)),
            _ => None,
        })
    }

    pub fn opens_item(&self) -> bool {
        matches!(self.keyword, "spec" | "faults" | "suite")
    }

    /// Without its block.
    pub fn head(&self) -> Span {
        self.span.to(self.words[self.words.len() - 1].span)
    }
}

/// Where the reading has come to.
#[derive(Clone, Copy)]
pub(super) enum Position {
    Between,
    Within(Cursor),
    /// In a statement that starts with no keyword.
    Lost,
}

pub(super) struct Outline {
    pub statements: Vec<Statement>,
    pub comments: Vec<Span>,
    /// The position, the kind of block and the item at the end of the text.
    pub position: Position,
    pub place: Place,
    pub item: Option<Item>,
    /// The `state` statement whose block is open.
    state: Option<usize>,
}

impl Outline {
    pub fn read(file: FileId, text: &str) -> Self {
        let (statements, comments) = Default::default();
        let mut outline =
            Self { statements, comments, position: Position::Between, place: Place::File, item: None, state: None };
        // Whether the last word was a `,` or a `:`, and whether a line has ended since.
        let (mut goes_on, mut new_line) = (false, false);
        for token in lexemes(text, 0) {
            let span = Span::new(file, token.start..token.end());
            match token.shape {
                _ if is_comment(token) => {
                    outline.comments.push(span);
                    new_line |= token.text.contains(['\n', '\r']);
                    continue;
                }
                Shape::LineEnd if goes_on => {
                    new_line = true;
                    continue;
                }
                Shape::LineEnd | Shape::Symbol(';') => outline.position = Position::Between,
                Shape::Symbol('{') => outline.open(span),
                Shape::Symbol('}') => outline.close(span),
                _ => {
                    if new_line && outline.starts_afresh(token, text, goes_on) {
                        outline.position = Position::Between;
                    }
                    outline.word(token, span, text);
                }
            }
            (goes_on, new_line) = (matches!(token.shape, Shape::Symbol(',' | ':')), false);
        }
        outline
    }

    /// Whether a line that could go on with the statement above is one of its own, as after an unfinished list.
    fn starts_afresh(&self, first: Token, text: &str, goes_on: bool) -> bool {
        let Position::Within(mut cursor) = self.position else { return true };
        if Cursor::after_keyword(first.text).is_none() {
            return false;
        }
        let second = following(first, text);
        let ends = matches!(second.shape, Shape::LineEnd | Shape::End | Shape::Symbol(';' | '}'));
        cursor.advance(first, second).is_none()
            || (goes_on && !ends && cursor.advance(second, following(second, text)).is_none())
    }

    fn word(&mut self, token: Token, span: Span, text: &str) {
        let in_spec = self.in_spec();
        match (&mut self.position, self.statements.last_mut()) {
            (Position::Within(cursor), Some(statement)) => {
                match cursor.advance(token, following(token, text)) {
                    Some(kind) => {
                        let is_declaration = matches!(kind, TokenKind::Name(_)) && cursor.declares(in_spec);
                        statement.words.push(SemanticToken { span, kind, is_declaration });
                    }
                    None => statement.stray = statement.stray.or(Some(span.start)),
                }
                self.extend(span);
            }
            (Position::Between, _) => match Cursor::after_keyword(token.text) {
                Some(cursor) => self.start(cursor, span),
                None => self.position = Position::Lost,
            },
            _ => {}
        }
    }

    fn start(&mut self, cursor: Cursor, span: Span) {
        let (keyword, index) = (cursor.keyword(), self.statements.len());
        if Place::File.keywords().contains(&keyword) {
            let item = (keyword != "import").then_some(Item { file: span.file, header: index });
            (self.place, self.item, self.state) = (Place::File, item, None);
        } else if Place::opened_by(keyword).is_some() {
            (self.place, self.state) = (self.item_place(), Some(index));
        }
        let words = vec![SemanticToken { span, kind: TokenKind::Keyword, is_declaration: false }];
        self.statements.push(Statement { keyword, span, words, stray: None, item: self.item });
        self.position = Position::Within(cursor);
        self.extend(span);
    }

    /// Makes the statement being read, and the blocks around it, reach this far.
    fn extend(&mut self, to: Span) {
        let own = matches!(self.position, Position::Within(_)).then(|| self.statements.len() - 1);
        let state = self.state.filter(|_| self.place == Place::State);
        for index in [own, state, self.item.map(|item| item.header)].into_iter().flatten() {
            self.statements[index].span.end = to.end;
        }
    }

    fn open(&mut self, brace: Span) {
        let header = self.statements.last().filter(|_| !matches!(self.position, Position::Lost));
        match header.and_then(|header| Place::opened_by(header.keyword)) {
            Some(place) => self.place = place,
            None if self.place == Place::File => self.item = None,
            None => (self.place, self.state) = (Place::State, None),
        }
        self.position = Position::Between;
        self.extend(brace);
    }

    fn close(&mut self, brace: Span) {
        self.position = Position::Between;
        self.extend(brace);
        self.place = if self.place == Place::State { self.item_place() } else { Place::File };
    }

    fn item_place(&self) -> Place {
        self.item.and_then(|item| Place::opened_by(self.statements[item.header].keyword)).unwrap_or(Place::File)
    }

    pub fn in_spec(&self) -> bool {
        self.item_place() == Place::Spec
    }
}

/// The next token that is no comment.
fn following<'a>(token: Token, text: &'a str) -> Token<'a> {
    lexemes(text, token.end()).find(|&next| !is_comment(next)).unwrap_or_else(|| lexeme(text, text.len()))
}
