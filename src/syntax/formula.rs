//! Shorthand, read from a span that the grammar has accepted: an expression, or the brackets after a family's name.

use std::iter::Peekable;
use std::vec;

use super::grammar::Rule;
use super::scan;
use crate::source::{Sources, Span};

/// An expression in postfix order, so that no length of it makes anything recurse.
pub(crate) struct Formula {
    pub span: Span,
    pub nodes: Vec<(Node, Span)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    /// Without a sign.
    Literal,
    /// Of a constant or a parameter.
    Name,
    Prefix(Prefix),
    Infix(Infix),
    /// The value before it is all that its span holds: it is in parentheses, or is the result of `min` or `max`.
    Whole,
}

#[derive(Clone, Copy)]
pub(crate) enum Prefix {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Infix {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    Min,
    Max,
    /// Whether it holds for a left side that is less, equal and greater.
    Compare([bool; 3]),
    And,
    Or,
}

/// `S[…]`.
pub(crate) struct Indexed {
    pub family: Span,
    pub dimensions: Vec<Dimension>,
}

/// `[PARAMETER in] FIRST [.. LAST]`.
pub(crate) struct Dimension {
    pub parameter: Option<Span>,
    pub first: Formula,
    pub last: Option<Formula>,
}

/// Whether an amount is one number, which needs no working out.
pub(crate) fn is_literal(amount: &str) -> bool {
    let unsigned = amount.strip_prefix(['+', '-']).unwrap_or(amount);
    unsigned.starts_with(|c: char| c.is_ascii_digit())
        && unsigned.chars().all(|c| scan::is_letter(c) || matches!(c, '.' | '%'))
}

/// Whether a name has brackets after it.
pub(crate) fn is_indexed(name: &str) -> bool {
    name.ends_with(']')
}

/// Whether the grammar accepts any text as an amount.
pub(crate) fn is_amount(text: &str) -> bool {
    is_all(Rule::amount, text)
}

/// Whether the grammar accepts a name, and any text after it, as a plain name or that of one member.
pub(crate) fn is_single_name(text: &str) -> bool {
    let brackets = &text[scan::significant(text, scan::token(text, 0).end()).start..];
    brackets.is_empty() || is_all(Rule::index, brackets)
}

fn is_all(rule: Rule, text: &str) -> bool {
    rule.tokens(text).last().is_some_and(|(_, last)| last.end == text.len())
}

impl Formula {
    /// Reads an amount or a count.
    pub fn amount(span: Span, sources: &Sources) -> Self {
        Reader::new(Rule::amount, span, sources).formula()
    }

    pub fn condition(span: Span, sources: &Sources) -> Self {
        Reader::new(Rule::condition, span, sources).formula()
    }
}

impl Indexed {
    pub fn read(span: Span, sources: &Sources) -> Self {
        let text = sources.text(span);
        let name_end = scan::token(text, 0).end();
        let brackets = Span { start: span.start + scan::significant(text, name_end).start as u32, ..span };
        let (mut reader, mut dimensions) = (Reader::new(Rule::family, brackets, sources), Vec::new());
        reader.eat(Rule::open_index);
        while reader.eat(Rule::close_index).is_none() {
            let parameter = reader.eat(Rule::new_parameter);
            reader.eat(Rule::kw_in);
            let first = reader.formula();
            dimensions.push(Dimension { parameter, first, last: reader.eat(Rule::dots).map(|_| reader.formula()) });
        }
        Self { family: Span { end: span.start + name_end as u32, ..span }, dimensions }
    }
}

struct Reader<'a> {
    sources: &'a Sources,
    tokens: Peekable<vec::IntoIter<(Rule, Span)>>,
    /// The token that was taken last.
    last: Span,
    nodes: Vec<(Node, Span)>,
}

/// How tightly `not` and a sign bind, among the numbers of [`infix`].
const NOT: u8 = 3;
const SIGN: u8 = 7;

fn infix(token: Rule) -> Option<(Infix, u8)> {
    Some(match token {
        Rule::kw_or => (Infix::Or, 1),
        Rule::kw_and => (Infix::And, 2),
        Rule::less => (Infix::Compare([true, false, false]), 4),
        Rule::at_most => (Infix::Compare([true, true, false]), 4),
        Rule::same => (Infix::Compare([false, true, false]), 4),
        Rule::different => (Infix::Compare([true, false, true]), 4),
        Rule::at_least => (Infix::Compare([false, true, true]), 4),
        Rule::greater => (Infix::Compare([false, false, true]), 4),
        Rule::plus => (Infix::Add, 5),
        Rule::minus => (Infix::Subtract, 5),
        Rule::multiply => (Infix::Multiply, 6),
        Rule::divide => (Infix::Divide, 6),
        Rule::kw_mod => (Infix::Modulo, 6),
        Rule::power => (Infix::Power, 8),
        _ => return None,
    })
}

impl<'a> Reader<'a> {
    fn new(rule: Rule, span: Span, sources: &'a Sources) -> Self {
        let start = span.start as usize;
        let tokens = rule.tokens(sources.text(span));
        let tokens: Vec<_> =
            tokens.map(|(rule, at)| (rule, Span::new(span.file, start + at.start..start + at.end))).collect();
        Self { sources, tokens: tokens.into_iter().peekable(), last: span, nodes: Vec::new() }
    }

    fn take(&mut self) -> (Rule, Span) {
        let token = self.tokens.next().expect("the grammar has accepted the text");
        self.last = token.1;
        token
    }

    fn eat(&mut self, rule: Rule) -> Option<Span> {
        (self.tokens.peek()?.0 == rule).then(|| self.take().1)
    }

    fn formula(&mut self) -> Formula {
        let first = self.tokens.peek().map_or(self.last, |token| token.1);
        self.expression();
        Formula { span: first.to(self.last), nodes: std::mem::take(&mut self.nodes) }
    }

    /// Dijkstra's shunting yard. Only parentheses recurse, and the grammar bounds their depth.
    fn expression(&mut self) {
        let mut waiting = Vec::new();
        loop {
            self.operand(&mut waiting);
            let Some((operator, binds)) = self.tokens.peek().and_then(|token| infix(token.0)) else { break };
            // Powers group to the right.
            while let Some((node, _)) = waiting.pop_if(|it| it.1 >= binds && operator != Infix::Power) {
                self.nodes.push(node);
            }
            waiting.push(((Node::Infix(operator), self.take().1), binds));
        }
        self.nodes.extend(waiting.into_iter().rev().map(|(node, _)| node));
    }

    fn operand(&mut self, waiting: &mut Vec<((Node, Span), u8)>) {
        loop {
            let (token, span) = self.take();
            let mut prefix = |prefix, binds| waiting.push(((Node::Prefix(prefix), span), binds));
            match token {
                Rule::kw_not => prefix(Prefix::Not, NOT),
                Rule::positive => prefix(Prefix::Plus, SIGN),
                Rule::negative => prefix(Prefix::Minus, SIGN),
                Rule::value_name => return self.nodes.push((Node::Name, span)),
                Rule::time => {
                    // The token holds its sign, but `-2^2` is `-(2^2)`.
                    let text = self.sources.text(span);
                    let sign = text.starts_with(['+', '-']);
                    if sign {
                        prefix(if text.starts_with('+') { Prefix::Plus } else { Prefix::Minus }, SIGN);
                    }
                    return self.nodes.push((Node::Literal, Span { start: span.start + u32::from(sign), ..span }));
                }
                _ => return self.enclosed(token, span),
            }
        }
    }

    /// What follows a `(`, a `min` or a `max`.
    fn enclosed(&mut self, opener: Rule, first: Span) {
        if opener != Rule::open_paren {
            self.take();
        }
        self.expression();
        while self.eat(Rule::close_paren).is_none() {
            self.expression();
            self.nodes.push((Node::Infix(if opener == Rule::kw_min { Infix::Min } else { Infix::Max }), first));
        }
        self.nodes.push((Node::Whole, first.to(self.last)));
    }
}
