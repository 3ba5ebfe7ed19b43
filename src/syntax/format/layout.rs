//! Blocks and statements, laid out on a page.

use std::ops::Range;

use super::gap::{Gap, append};
use super::page::Page;
use crate::syntax::grammar::{self, Rule, Statements};
use crate::syntax::scan::{self, Shape};
use crate::syntax::tree::{Block, Statement};

/// Lays out a text that has no syntax error, and no line end but `\n`.
pub(super) fn file(text: &str, mut tree: Block) -> String {
    let mut layout = Layout { text, page: Page::default() };
    match tree.statements.first() {
        Some(first) => {
            let gap = Gap::at_start(&text[..first.span.start as usize]);
            let end = layout.statements(&mut tree.statements, gap, 0);
            Gap::at_end(&text[end..]).write(&mut layout.page, 0);
        }
        None => Gap::at_end(&format!("\n{text}")).write(&mut layout.page, 0),
    }
    layout.page.finish()
}

struct Layout<'a> {
    text: &'a str,
    page: Page,
}

/// A stretch of a statement in which no line may end, and the gap before it.
#[derive(Default)]
struct Piece {
    gap: Gap,
    text: String,
}

impl Layout<'_> {
    /// Writes statements, of which the first comes after `gap`. Gives the offset where the last one ends.
    fn statements(&mut self, statements: &mut [Statement], gap: Gap, depth: usize) -> usize {
        let (mut first_gap, mut end) = (Some(gap), 0);
        for Statement { span, kind } in statements {
            let gap = first_gap.take().unwrap_or_else(|| Gap::read(&self.text[end..span.start as usize]));
            gap.write(&mut self.page, depth);
            self.page.start_line(depth);
            if !gap.leading.is_empty() {
                self.page.write(&(gap.leading + " "));
            }
            self.statement(span.range(), depth);
            end = span.end as usize;
            if let Some(body) = kind.body_mut() {
                end = self.block(body, end, depth);
            }
        }
        end
    }

    fn statement(&mut self, bytes: Range<usize>, depth: usize) {
        for (index, Piece { gap, text }) in pieces(&self.text[bytes]).into_iter().enumerate() {
            let is_brace = text.ends_with('{');
            if index == 0 {
                self.page.write(&text);
            } else if gap.breaks_line() {
                let depth = depth + usize::from(!is_brace);
                gap.write(&mut self.page, depth);
                self.page.start_line(depth);
                self.page.write(&text);
            } else if is_brace {
                self.page.write(&format!(" {text}"));
            } else {
                self.page.fill(&text, depth + 1);
            }
        }
    }

    /// Writes what follows a `{`, which ends at `start`. Gives the offset after the `}`.
    fn block(&mut self, block: &mut Block, start: usize, depth: usize) -> usize {
        let close = block.close.expect("a block without its `}` is a syntax error").range();
        match self.one_line(block, start..close.start) {
            Some(line) if line.is_empty() => self.page.write("}"),
            Some(line) if self.page.fits(&format!("{line} }}")) => self.page.write(&format!(" {line} }}")),
            _ => {
                let last_gap = match block.statements.first() {
                    Some(first) => {
                        let gap = Gap::read(&self.text[start..first.span.start as usize]).without_first_blanks();
                        let end = self.statements(&mut block.statements, gap, depth + 1);
                        Gap::at_end(&self.text[end..close.start])
                    }
                    None => Gap::at_end(&self.text[start..close.start]).without_first_blanks(),
                };
                last_gap.write(&mut self.page, depth + 1);
                self.page.blank = false;
                self.page.start_line(depth);
                self.page.write("}");
            }
        }
        close.end
    }

    /// The statements of a block that was written on one line, unless it holds a block or a comment.
    fn one_line(&self, block: &Block, inside: Range<usize>) -> Option<String> {
        let needs_lines = |shape| matches!(shape, Shape::LineEnd | Shape::Comment | Shape::Symbol('{'));
        if scan::tokens(&self.text[inside], 0).any(|token| needs_lines(token.shape)) {
            return None;
        }
        let statements = block.statements.iter().map(|statement| {
            let pieces = pieces(&self.text[statement.span.range()]);
            pieces.into_iter().map(|piece| piece.text).collect::<Vec<_>>().join(" ")
        });
        Some(statements.collect::<Vec<_>>().join("; "))
    }
}

/// A statement, cut after each `,` and `:` and before its `{`. An index is cut only where a comment ends a line.
fn pieces(statement: &str) -> Vec<Piece> {
    let (mut pieces, mut piece) = (Vec::new(), Piece::default());
    let (mut before, mut end, mut index) = (Rule::EOI, 0, None);
    let tokens: Vec<_> = grammar::with_commas(statement, Statements::ANY.leading(statement)).collect();
    for (position, (rule, bytes)) in tokens.iter().cloned().enumerate() {
        let (token, mut gap) = (&statement[bytes.clone()], Gap::read(&statement[end..bytes.start]));
        match rule {
            Rule::open => gap = gap.without_first_blanks(),
            Rule::open_index => index = Some(is_literal_index(&tokens[position + 1..])),
            Rule::close_index => index = None,
            _ => {}
        }
        let clings = clings_to_next(before, token) || (before == Rule::comma && index == Some(true));
        let is_tight = clings_to_last(rule, before) || (clings && gap.is_empty());
        let may_break = matches!(before, Rule::comma | Rule::colon) && (index.is_none() || gap.breaks_line());
        if may_break || rule == Rule::open {
            let text = std::mem::take(&mut gap.leading);
            pieces.push(std::mem::replace(&mut piece, Piece { gap, text }));
        } else {
            append(&mut piece.text, &gap.leading);
        }
        if is_tight {
            piece.text.push_str(token);
        } else {
            append(&mut piece.text, token);
        }
        (before, end) = (rule, bytes.end);
    }
    pieces.push(piece);
    pieces
}

/// Whether the index that these tokens start in holds only numbers. It is written as a member's name is: `S[0,2]`.
fn is_literal_index(tokens: &[(Rule, Range<usize>)]) -> bool {
    let mut rules = tokens.iter().map(|token| token.0);
    rules.find(|rule| !matches!(rule, Rule::time | Rule::comma)) == Some(Rule::close_index)
}

/// Whether no space comes before a token.
fn clings_to_last(token: Rule, last: Rule) -> bool {
    use Rule::*;
    matches!(token, comma | colon | dots | power | close_list | open_index | close_index | close_paren)
        || (token == open_paren && matches!(last, kw_min | kw_max))
}

/// Whether no space comes after a token. Two signs stay apart.
fn clings_to_next(token: Rule, next: &str) -> bool {
    use Rule::*;
    matches!(token, dots | power | open_list | open_index | open_paren)
        || (matches!(token, positive | negative) && !next.starts_with(['+', '-']))
}
