//! A file's blocks and statements. A statement with an error is reported once, kept as [`Kind::Broken`], and skipped.
//!
//! A block opens only where it belongs, so nesting is never deeper than file, item, state.

use std::ops::Range;

use super::explain::Broken;
use super::grammar::Rule;
use super::place::Place;
use super::plain::PlainTests;
use super::scan::{self, Shape, Token};
use super::tree::{Block, Guess, Kind, Statement};
use super::{build, literal};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Log, Stop, closest};
use crate::source::{FileId, MAX_FILE_BYTES, MAX_TEXT_BYTES, Span};

pub(crate) fn parse(file: FileId, text: &str, log: &mut Log) -> Result<Block, Stop> {
    Parser::new(file, text, log).block(Place::File)
}

/// Whether a text that we wrote is within the limits on reading, if it and its imports take so many bytes.
pub(crate) fn opens(text: &str, bytes: usize) -> bool {
    let is_read = || {
        let mut log = Log::new(&Budget::default());
        parse(FileId::ROOT, text, &mut log).is_ok() && log.errors() == 0
    };
    bytes <= MAX_TEXT_BYTES || (bytes <= MAX_FILE_BYTES && is_read())
}

/// Reads a text that starts with the word `test`, and should be that one statement.
pub(crate) fn parse_test(file: FileId, text: &str, log: &mut Log) -> Result<Option<Statement>, Stop> {
    let mut parser = Parser::new(file, text, log);
    let test = parser.statement(Place::Suite, scan::significant(text, 0))?;
    let is_blank = |shape| matches!(shape, Shape::Comment | Shape::LineEnd | Shape::Symbol(';'));
    if let Some(more) = scan::tokens(text, parser.at).find(|token| !is_blank(token.shape))
        && log.errors() == 0
    {
        log.add(
            Diagnostic::new(Code::Syntax, "there is more after the last step")
                .label(Span::new(file, more.start..more.end()), "the steps end before this")
                .help("put `,` between steps, at a line end too"),
        );
    }
    Ok(test)
}

struct Parser<'a> {
    file: FileId,
    text: &'a str,
    log: &'a mut Log,
    /// The offset of the first byte not yet read.
    at: usize,
    /// For each open block, outermost first: the place that it is in, and the statement that opened it.
    open: Vec<(Place, Span)>,
    /// The tokens of the statement that was matched last.
    tokens: Vec<(Rule, Span)>,
    /// Whether the last statement was in the wrong block. More of the same, or a spare `}`, has the same cause.
    lost: bool,
    /// Where a block last ended without its `}`. Outer blocks that end there too are not reported.
    unclosed_at: Option<usize>,
    plain: PlainTests<'a>,
    /// The bytes of all other statements, in a file that may have too many.
    read: usize,
}

impl<'a> Parser<'a> {
    fn new(file: FileId, text: &'a str, log: &'a mut Log) -> Self {
        let (open, tokens, plain) = Default::default();
        Self { file, text, log, at: 0, open, tokens, lost: false, unclosed_at: None, plain, read: 0 }
    }

    fn span(&self, bytes: Range<usize>) -> Span {
        Span::new(self.file, bytes)
    }

    fn block(&mut self, place: Place) -> Result<Block, Stop> {
        let mut block = Block::default();
        loop {
            self.log.tick()?;
            let first = scan::significant(self.text, self.at);
            let span = self.span(first.start..first.end());
            match first.shape {
                Shape::Symbol(';') => self.at = first.end(),
                Shape::Symbol('}') if place == Place::File => self.spare_brace(span),
                Shape::Symbol('}') => {
                    (self.at, block.close) = (first.end(), Some(span));
                    return Ok(block);
                }
                Shape::End if place == Place::File => return Ok(block),
                _ if first.shape == Shape::End || self.belongs_outside(place, first) => {
                    self.unclosed(first);
                    return Ok(block);
                }
                _ if let Some(span) = self.plain_test(place, first) => {
                    (self.at, self.lost) = (span.end as usize, false);
                    block.statements.push(Statement { span, kind: Kind::PlainTest });
                }
                _ if self.is_too_much(first) => return Ok(block),
                _ => block.statements.extend(self.statement(place, first)?),
            }
        }
    }

    fn plain_test(&mut self, place: Place, first: Token) -> Option<Span> {
        (place == Place::Suite).then(|| self.plain.find(self.file, self.text, first.start))?
    }

    /// Counts a statement that is no plain test. Past the limit it reports that, and skips the rest of the text.
    fn is_too_much(&mut self, first: Token) -> bool {
        if self.text.len() > MAX_TEXT_BYTES {
            self.read += scan::statement_end(self.text, first.start).saturating_sub(first.start);
        }
        if self.read > MAX_TEXT_BYTES {
            (self.at, self.unclosed_at) = (self.text.len(), Some(self.text.len()));
            self.log.add(
                Diagnostic::new(Code::LimitExceeded, "this file is too large")
                    .label(self.span(first.start..first.end()), "the limit is passed here")
                    .help(format!(
                        "a file may hold {} MiB, apart from tests that have no name, no comment and no shorthand",
                        MAX_TEXT_BYTES >> 20
                    )),
            );
        }
        self.read > MAX_TEXT_BYTES
    }

    /// Matches a statement, leaves its tokens in `self.tokens`, and gives its span.
    fn matches(&mut self, place: Place, start: usize) -> Option<Span> {
        place.statements().read(self.file, self.text, start, &mut self.tokens)
    }

    fn statement(&mut self, place: Place, first: Token) -> Result<Option<Statement>, Stop> {
        let Some(span) = self.matches(place, first.start) else { return self.recover(place, first) };
        (self.at, self.lost) = (span.end as usize, false);
        if self.text[span.range()].contains('\\') {
            for &(_, token) in self.tokens.iter().filter(|(rule, _)| rule.is_name() || *rule == Rule::string) {
                literal::check_escapes(&self.text[token.range()], token, self.log);
            }
        }
        let mut kind = build::statement(&self.tokens);
        if let (Some(body), Some(inner)) = (kind.body_mut(), Place::opened_by(first.text)) {
            *body = self.nested(place, span, inner)?;
        }
        Ok(Some(Statement { span, kind }))
    }

    fn nested(&mut self, outer: Place, header: Span, inner: Place) -> Result<Block, Stop> {
        self.open.push((outer, header));
        let block = self.block(inner);
        self.open.pop();
        block
    }

    /// Reports the statement that starts with `first`, and moves past it.
    fn recover(&mut self, place: Place, first: Token) -> Result<Option<Statement>, Stop> {
        let end =
            if first.shape == Shape::HashComment { first.end() } else { scan::statement_end(self.text, first.start) };
        let meant = place.keywords().iter().copied().find(|&keyword| keyword == first.text);
        // Too many words resemble `in`.
        let meant = meant.or_else(|| closest(first.text, place.keywords().iter().copied().filter(|&it| it != "in")));
        let broken = Broken { file: self.file, text: &self.text[..end], first, place, meant };
        let (diagnostic, end) = broken.explain();
        let misplaced = diagnostic.code == Code::MisplacedStatement;
        if !(misplaced && self.lost) {
            self.log.add(diagnostic);
        }
        (self.at, self.lost) = (end, misplaced);
        if first.shape == Shape::HashComment {
            return Ok(None);
        }
        let last = scan::tokens(&self.text[..end], first.start).last().map(|token| token.shape);
        if last == Some(Shape::OpenComment) {
            self.unclosed_at = Some(end);
        }

        let next = scan::significant(self.text, end);
        let inner = meant.and_then(Place::opened_by);
        let mut braced = last == Some(Shape::Symbol('{'));
        if !braced && next.shape == Shape::Symbol('{') {
            (self.at, braced) = (next.end(), true);
        }
        if let Some((inner, keyword)) = inner.filter(|it| braced || it.keywords().contains(&next.text)).zip(meant) {
            let span = self.span(first.start..self.at);
            self.lost = false;
            return Ok(Some(Statement { span, kind: inner.nameless(keyword, self.nested(place, span, inner)?) }));
        }
        if braced {
            self.at = scan::block_end(self.text, self.at);
            self.unclosed_at = Some(self.at).filter(|&at| at == self.text.len());
        }
        let hides_more = misplaced || braced || last == Some(Shape::OpenComment);
        let guess = meant.filter(|_| !hides_more).map_or(Guess::Unknown, |keyword| place.guess(keyword));
        Ok(Some(Statement { span: self.span(first.start..self.at), kind: Kind::Broken(guess) }))
    }

    /// Whether this statement shows that the open block lacks its `}`: it fits an outer block, and it either opens
    /// a block itself or is not indented as a part of this one.
    fn belongs_outside(&mut self, place: Place, first: Token) -> bool {
        if place.keywords().contains(&first.text) {
            return false;
        }
        let Some(&(outer, header)) = self.open.iter().rfind(|(outer, _)| outer.keywords().contains(&first.text)) else {
            return false;
        };
        let indent = |offset: usize| {
            let before = self.text[..offset].trim_end_matches([' ', '\t']);
            (before.is_empty() || before.ends_with(['\n', '\r'])).then(|| offset - before.len())
        };
        let outdented = indent(first.start).is_some_and(|own| Some(own) <= indent(header.start as usize));
        (outdented || Place::opened_by(first.text).is_some()) && self.matches(outer, first.start).is_some()
    }

    fn unclosed(&mut self, next: Token) {
        let Some(&(_, header)) = self.open.last() else { return };
        // A header that lacks its `{` has been reported already.
        if self.unclosed_at.replace(next.start) == Some(next.start) || !self.text[header.range()].ends_with('{') {
            return;
        }
        let mut diagnostic = Diagnostic::new(Code::Unclosed, "this block is never closed")
            .label(Span { start: header.end - 1, ..header }, "this `{` has no `}`")
            .help("add `}` after the block's last statement");
        if next.shape != Shape::End {
            diagnostic = diagnostic.label(self.span(next.start..next.end()), "the block must end before this");
        }
        self.log.add(diagnostic);
    }

    fn spare_brace(&mut self, brace: Span) {
        self.at = brace.end as usize;
        if !std::mem::replace(&mut self.lost, true) {
            self.log.add(
                Diagnostic::new(Code::Syntax, "this `}` closes nothing")
                    .label(brace, "no block is open here")
                    .help("remove it, or look above for a missing `{`")
                    .fix("remove the `}`", brace, ""),
            );
        }
    }
}
