//! Reads the tests of a large suite without applying the grammar to the same step again and again.
//!
//! A *plain* test has no name, and no shorthand, escape or comment between its steps. Its text is cut at the commas,
//! and the grammar must read each piece as just one step; that is asked once for each different piece. A step ends at
//! a comma or a line end whatever follows, so the grammar would read the whole test as those steps. Any other test is
//! left to the parser. The tree keeps only a plain test's place, and its steps are read again when they are needed.

use rustc_hash::FxHashMap;

use super::grammar::Rule;
use super::place::Place;
use super::tree::{Kind, Step};
use super::{build, scan};
use crate::source::{FileId, Span};

const HEAD: &str = "test:";
/// Pieces are worth keeping while there are only so many different ones, or one for so many that are read.
const FEW_PIECES: usize = 50_000;
const USES_PER_PIECE: usize = 8;

/// The tokens of a piece, as places in it.
type Tokens = Box<[(Rule, u32, u32)]>;

#[derive(Default)]
pub(crate) struct PlainTests<'t> {
    /// `None` for a piece that is no plain step.
    pieces: FxHashMap<&'t str, Option<Tokens>>,
    uses: usize,
    tokens: Vec<(Rule, Span)>,
}

impl<'t> PlainTests<'t> {
    /// The place of the statement that starts here, if it is a plain test.
    pub(super) fn find(&mut self, file: FileId, text: &'t str, start: usize) -> Option<Span> {
        let pays = self.pieces.len() <= FEW_PIECES + self.uses / USES_PER_PIECE;
        let end = pays.then(|| self.walk(text, start, |_, _| {}))??;
        scan::ends_statement(text, end).then(|| Span::new(file, start..end))
    }

    /// The steps of a test that was found in this text.
    pub fn steps(&mut self, text: &'t str, test: Span) -> Vec<Step> {
        let mut tokens = std::mem::take(&mut self.tokens);
        tokens.clear();
        tokens.extend([(Rule::kw_test, test), (Rule::colon, test)]);
        self.walk(text, test.start as usize, |at, piece| {
            let at = at as u32;
            tokens.extend(
                piece.iter().map(|&(rule, start, end)| (rule, Span { start: at + start, end: at + end, ..test })),
            );
        });
        let Kind::Test { steps, .. } = build::statement(&tokens) else { unreachable!("it starts with `test`") };
        self.tokens = tokens;
        steps
    }

    /// Tells of each step and where it starts, and gives the end of the last.
    fn walk(&mut self, text: &'t str, start: usize, mut tell: impl FnMut(usize, &Tokens)) -> Option<usize> {
        let (bytes, mut at) = (text.as_bytes(), text[start..].starts_with(HEAD).then_some(start + HEAD.len())?);
        loop {
            at += bytes[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).count();
            let stop = at + piece_length(&bytes[at..]);
            let piece = text[at..stop].trim_end_matches([' ', '\t']);
            tell(at, self.pieces.entry(piece).or_insert_with(|| read(piece)).as_ref()?);
            self.uses += 1;
            if bytes.get(stop) != Some(&b',') {
                return Some(at + piece.len());
            }
            at = stop + 1;
        }
    }
}

/// The bytes before the end of the statement, or a comma that is in no string and no list.
fn piece_length(bytes: &[u8]) -> usize {
    let (mut is_quoted, mut is_listed) = (false, false);
    let mut ends = |&byte: &u8| {
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b' ' | b'_' | b'0'..=b'9' => {}
            b'\n' | b'\r' => return true,
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'[' | b']' => is_listed = byte == b'[',
            _ => return matches!(byte, b';' | b'}') || (byte == b',' && !is_listed),
        }
        false
    };
    bytes.iter().position(&mut ends).unwrap_or(bytes.len())
}

fn read(piece: &str) -> Option<Tokens> {
    let (test, mut tokens) = (format!("{HEAD}{piece}"), Vec::new());
    let span = Place::Suite.statements().read(FileId::ROOT, &test, 0, &mut tokens)?;
    let is_plain = |rule| {
        use Rule::{close_list, count, input_name, kw_wait, open_list, output_name, slash, star, time};
        [input_name, output_name, slash, kw_wait, time, open_list, close_list, count, star].contains(&rule)
    };
    let tokens = &tokens[2..];
    let starts = tokens.iter().filter(|token| matches!(token.0, Rule::input_name | Rule::kw_wait)).count();
    let placed = |&(rule, at): &(Rule, Span)| (rule, at.start - HEAD.len() as u32, at.end - HEAD.len() as u32);
    let is_whole = span.end as usize == test.len() && starts == 1 && !piece.contains('\\');
    (is_whole && tokens.iter().all(|token| is_plain(token.0))).then(|| tokens.iter().map(placed).collect())
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    #[test]
    fn a_plain_test_has_the_steps_that_the_grammar_gives_it() {
        let steps =
            ["a", "a / x", "wait", "wait / x", "wait 3s", "wait 1 / []", "wait 1 / [x, 2 * y]", "\"a,b\" / \"]\""];
        let slips = [
            "a @ 3", "a[1]", "// c, d", "/* , */", "\"", "[", "]", "/", ";", "}", "\n", "é", "test:", "\u{a0}", "\r",
            "+ 1",
        ];
        let (mut found, mut left) = (0, 0);
        for seed in 0..20_000 {
            let (mut rng, mut text) = (Rng::with_seed(seed), HEAD.to_owned());
            for _ in 0..rng.usize(1..5) {
                text += [" ", "", "\n  "][rng.usize(..3)];
                text += steps[rng.usize(..steps.len())];
                text += if rng.u8(..6) == 0 { slips[rng.usize(..slips.len())] } else { "" };
                text += [",", " ,", ",", "\n"][rng.usize(..4)];
            }
            let (mut plain, mut tokens) = (PlainTests::default(), Vec::new());
            let read = Place::Suite.statements().read(FileId::ROOT, &text, 0, &mut tokens);
            let Some(span) = plain.find(FileId::ROOT, &text, 0) else {
                left += usize::from(read.is_some());
                continue;
            };
            assert_eq!(Some(span), read, "{text:?}");
            let Kind::Test { steps, .. } = build::statement(&tokens) else { panic!("{text:?}") };
            assert_eq!(format!("{:?}", plain.steps(&text, span)), format!("{steps:?}"), "{text:?}");
            found += 1;
        }
        assert!(found > 2000 && left > 200, "{found} {left}");
    }
}
