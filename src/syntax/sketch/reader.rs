//! Goes through a text token by token, and knows at each what block and statement it is in.

use super::cursor::Cursor;
use super::opening::Opening;
use super::rules;
use super::statement::{Item, Statement, Word};
use super::tokens::{self, following};
use crate::source::{FileId, Span};
use crate::syntax::grammar::{self, Rule};
use crate::syntax::place::Place;
use crate::syntax::role::Role;
use crate::syntax::scan::{self, Shape, Token};

pub(super) struct Reader {
    pub statements: Vec<Statement>,
    /// The position, the kind of block and the item at the end of the text read so far.
    pub position: Position,
    pub place: Place,
    item: Option<Item>,
    /// The statement inside the item whose block is open.
    inner: Option<usize>,
}

pub(super) enum Position {
    Between,
    Within(Cursor),
    /// In a statement that starts with no keyword.
    Lost,
}

impl Reader {
    /// Between two statements of a block, in the item that has this first statement.
    pub fn new(place: Place, header: Option<Statement>) -> Self {
        let item = header.as_ref().map(|header| Item { file: header.span.file, header: 0 });
        Self { statements: header.into_iter().collect(), position: Position::Between, place, item, inner: None }
    }

    /// Reads from an offset to the end.
    pub fn read(mut self, file: FileId, text: &str, mut at: usize) -> Self {
        // Whether the last word joins lines, and whether a line has ended since.
        let (mut goes_on, mut new_line) = (false, false);
        loop {
            let token = self.token(text, at);
            let span = Span::new(file, token.start..token.end());
            at = token.end();
            match token.shape {
                Shape::End => return self,
                _ if token.is_comment() || (token.shape == Shape::LineEnd && goes_on) => {
                    new_line |= token.text.contains(['\n', '\r']);
                    continue;
                }
                Shape::LineEnd | Shape::Symbol(';') => self.position = Position::Between,
                Shape::Symbol('{') => self.open(span),
                Shape::Symbol('}') => self.close(span),
                _ if matches!(self.position, Position::Between) => at = self.start(span, text),
                _ if new_line && self.starts_afresh(token, text, goes_on) => at = self.start(span, text),
                _ => self.word(span, text),
            }
            (goes_on, new_line) = (token.joins_lines(), false);
        }
    }

    /// In `n-1`, the `-` is not the sign of a number.
    fn token<'a>(&self, text: &'a str, at: usize) -> Token<'a> {
        let token = tokens::token(text, at);
        let is_signed = token.shape == Shape::Word && token.text.starts_with(['+', '-']);
        let is_operator = is_signed && matches!(&self.position, Position::Within(cursor) if cursor.follows_operand());
        if is_operator { scan::token(text, at) } else { token }
    }

    /// Whether a line that could go on with the statement above is one of its own, as after an unfinished list.
    fn starts_afresh(&self, first: Token, text: &str, goes_on: bool) -> bool {
        let Position::Within(cursor) = &self.position else { return true };
        if Opening::find(first.text, &[]).is_none() {
            return false;
        }
        let (mut cursor, second) = (cursor.clone(), following(text, first.end()));
        let ends = matches!(second.shape, Shape::LineEnd | Shape::End | Shape::Symbol(';' | '}'));
        cursor.advance(first.text, second.text).is_none()
            || (goes_on && !ends && cursor.advance(second.text, following(text, second.end()).text).is_none())
    }

    /// Starts a statement at its first word. Gives the offset up to which it has been read.
    fn start(&mut self, first: Span, text: &str) -> usize {
        let Some(opening) = Opening::find(&text[first.range()], &[self.place, self.item_place()]) else {
            self.position = Position::Lost;
            return first.end as usize;
        };
        let (&Opening { keyword, home, defines, .. }, index, place) = (opening, self.statements.len(), self.place);
        if home == Place::File {
            let item = defines.map(|_| Item { file: first.file, header: index });
            (self.place, self.item, self.inner) = (Place::File, item, None);
        } else if Place::opened_by(keyword).is_some() {
            (self.place, self.inner) = (self.item_place(), Some(index));
        }
        let (words, item, block) = (Vec::new(), self.item, self.inner.filter(|_| self.place == Place::State));
        self.statements.push(Statement { keyword, home, place, defines, span: first, words, stray: None, item, block });
        let (words, position) = match self.parsed(home, first, text) {
            Some(words) => (words, Position::Between),
            None => (vec![self.word_of(Role::Keyword, first)], Position::Within(opening.cursor.clone())),
        };
        let last = words[words.len() - 1].span;
        (self.statements[index].words, self.statements[index].span.end, self.position) = (words, last.end, position);
        self.extend_blocks(last);
        last.end as usize
    }

    /// The words of a statement as the compiler reads it, up to its `{`, unless more may yet follow them.
    fn parsed(&self, home: Place, first: Span, text: &str) -> Option<Vec<Word>> {
        let mut tokens = Vec::new();
        let span = home.statements().read(first.file, text, first.start as usize, &mut tokens)?;
        let is_over = matches!(following(text, span.end as usize).shape, Shape::LineEnd | Shape::Symbol(';' | '}'));
        if !is_over && tokens.last()?.0 != Rule::open {
            return None;
        }
        let tokens = tokens.into_iter().filter(|token| token.0 != Rule::open).map(|(rule, span)| (rule, span.range()));
        let word = |(rule, bytes)| self.word_of(rules::role(rule), Span::new(first.file, bytes));
        Some(grammar::with_commas(text, tokens).map(word).collect())
    }

    /// Reads one more word of a statement that the compiler could not read.
    fn word(&mut self, span: Span, text: &str) {
        let Position::Within(cursor) = &mut self.position else { return };
        let role = cursor.advance(&text[span.range()], following(text, span.end as usize).text);
        let word = role.map(|role| self.word_of(role, span));
        let statement = self.statements.last_mut().expect("a cursor is in a statement");
        match word {
            Some(word) => statement.words.push(word),
            None => statement.stray = statement.stray.or(Some(span.start)),
        }
        statement.span.end = span.end;
        self.extend_blocks(span);
    }

    fn word_of(&self, role: Role, span: Span) -> Word {
        Word { span, role, is_declaration: self.declares(role) }
    }

    pub fn declares(&self, role: Role) -> bool {
        matches!(role, Role::Name(_, usage) if usage.declares(self.item_place() == Place::Spec))
    }

    /// Makes the open blocks reach this far.
    fn extend_blocks(&mut self, to: Span) {
        let inner = self.inner.filter(|_| self.place == Place::State);
        for index in [inner, self.item.map(|item| item.header)].into_iter().flatten() {
            self.statements[index].span.end = to.end;
        }
    }

    fn open(&mut self, brace: Span) {
        let header = self.statements.last().filter(|_| !matches!(self.position, Position::Lost));
        match header.and_then(|header| Place::opened_by(header.keyword)) {
            Some(place) => self.place = place,
            None if self.place == Place::File => self.item = None,
            None => (self.place, self.inner) = (Place::State, None),
        }
        self.position = Position::Between;
        self.extend_blocks(brace);
    }

    fn close(&mut self, brace: Span) {
        self.position = Position::Between;
        self.extend_blocks(brace);
        self.place = if self.place == Place::State { self.item_place() } else { Place::File };
    }

    fn item_place(&self) -> Place {
        self.item.and_then(|item| Place::opened_by(self.statements[item.header].keyword)).unwrap_or(Place::File)
    }
}
