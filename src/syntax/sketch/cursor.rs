//! A place in a statement, moved through the grammar's rules one word at a time.
//!
//! At every place it is known which tokens may come next. A marker that is none of them is looked for further on in
//! the rules, as if a few tokens were missing, so the words of `on a / -> Busy` still have their roles. Any other word
//! that does not fit is passed over.

use super::rules::{self, Part, RULES, Terminal};
use crate::syntax::grammar::Rule;
use crate::syntax::role::{Role, SymbolKind};

/// The most tokens in a row that are taken to be missing. `on -> Busy` lacks three.
const MAX_MISSING: usize = 4;

/// The most parts that may be left of a statement. With more, parentheses nest deeper than anyone types them.
const MAX_PENDING: usize = 200;

#[derive(Clone, Copy)]
enum Pending {
    Part(&'static Part),
    /// The alternatives after the one being read. Text with an error may go on in one of them, as `*, a` does.
    Detour(&'static [Part]),
}

/// What is left of a statement, with the nearest part last.
type Rest = Vec<Pending>;

/// A token that may come next, and what is left after it.
struct Way {
    token: &'static Terminal,
    rest: Rest,
}

impl Way {
    fn may_end(&self) -> bool {
        self.rest.iter().all(|pending| if let Pending::Part(part) = pending { part.may_be_empty() } else { true })
    }
}

/// What is left of the statement, in each reading of the words so far.
#[derive(Clone)]
pub(super) struct Cursor(Vec<Rest>);

impl Cursor {
    /// The place after the first word of one of a rule's statements.
    pub fn after_keyword(rule: Rule, keyword: &str) -> Self {
        let start = Self(vec![vec![Pending::Part(RULES.named(&format!("{rule:?}")))]]);
        let mut cursor = Self::after(start.taking(keyword, 0));
        // No statement turns into another.
        cursor.0.iter_mut().for_each(|rest| rest.retain(|pending| matches!(pending, Pending::Part(_))));
        cursor
    }

    fn after(ways: Vec<Way>) -> Self {
        Self(ways.into_iter().map(|way| way.rest).filter(|rest| rest.len() <= MAX_PENDING).collect())
    }

    /// The tokens that may come next, in the grammar's order.
    pub fn expected(&self) -> impl Iterator<Item = &'static Terminal> {
        self.ways(0, &|_| true).into_iter().map(|way| way.token)
    }

    /// Whether a `+` or `-` would be an operator here, even before a digit.
    pub fn follows_operand(&self) -> bool {
        self.expected().any(|token| token.rule == Rule::minus)
    }

    /// What the statement's title names, if that comes next or after one more token.
    pub fn title(&self) -> Option<SymbolKind> {
        self.ways(1, &|_| true).into_iter().find_map(|way| match way.token.role {
            Role::Name(kind, usage) if usage.is_title() => Some(kind),
            _ => None,
        })
    }

    /// Moves past a word and gives its role, unless it has no place here. `next` is the word after it, or empty.
    pub fn advance(&mut self, word: &str, next: &str) -> Option<Role> {
        let mut ways = self.taking(word, 0);
        if ways.is_empty() && rules::markers().any(|marker| marker == word) {
            let further = |missing| self.ways(missing, &|token| token.marker.as_deref() == Some(word));
            ways.extend((1..=MAX_MISSING).find_map(|missing| further(missing).into_iter().next()));
        }
        // A word such as `wait` may be a keyword or a name. It is the first with which the next word fits, or else
        // the last, which is the name. At the end of the text all its readings stay open.
        let last = ways.last()?.token;
        // A keyword that may end the statement is never a name, since the compiler does not go back: `after never`.
        if let Some(keyword) =
            ways.iter().find(|way| way.token.role == Role::Keyword && way.may_end()).map(|it| it.token)
        {
            ways.retain(|way| way.token.rule == keyword.rule);
            *self = Self::after(ways);
            return Some(Role::Keyword);
        }
        let goes_on = |way: &&Way| !Self(vec![way.rest.clone()]).taking(next, 0).is_empty();
        let token = ways.iter().filter(|way| way.token.rule != last.rule).find(goes_on).map_or(last, |way| way.token);
        ways.retain(|way| next.is_empty() || way.token.rule == token.rule);
        *self = Self::after(ways);
        Some(token.role)
    }

    fn taking(&self, word: &str, missing: usize) -> Vec<Way> {
        self.ways(missing, &|token| token.matches(word))
    }

    /// The wanted tokens that may come next, if up to `missing` others are left out.
    fn ways(&self, missing: usize, wanted: &dyn Fn(&Terminal) -> bool) -> Vec<Way> {
        let mut lookout = Lookout { wanted, found: Vec::new() };
        self.0.iter().for_each(|rest| lookout.follow(rest.clone(), missing, false));
        lookout.found
    }
}

struct Lookout<'a> {
    wanted: &'a dyn Fn(&Terminal) -> bool,
    found: Vec<Way>,
}

impl Lookout<'_> {
    /// An optional part is never entered by a missing token, nor an alternative by a missing marker: nothing would
    /// show that it was meant. `choosing` says that the next token starts an alternative.
    fn follow(&mut self, mut rest: Rest, mut missing: usize, mut choosing: bool) {
        while let Some(pending) = rest.pop() {
            match pending {
                Pending::Part(Part::Token(token)) => {
                    self.found.extend((self.wanted)(token).then(|| Way { token, rest: rest.clone() }));
                    if missing == 0 || (choosing && token.marker.is_some()) {
                        return;
                    }
                    (missing, choosing) = (missing - 1, false);
                }
                Pending::Part(Part::Named(name)) => rest.push(Pending::Part(RULES.named(name))),
                Pending::Part(Part::Sequence(parts)) => rest.extend(parts.iter().rev().map(Pending::Part)),
                Pending::Part(Part::Choice(alternatives)) => return self.choose(alternatives, &rest, missing),
                Pending::Part(Part::Optional(part)) => {
                    self.follow([&rest[..], &[Pending::Part(part)]].concat(), 0, true)
                }
                Pending::Part(Part::Repeated(part)) => {
                    self.follow([&rest[..], &[pending, Pending::Part(part)]].concat(), 0, true);
                }
                Pending::Detour(alternatives) if missing > 0 => self.choose(alternatives, &rest, missing - 1),
                Pending::Detour(_) => {}
            }
        }
    }

    fn choose(&mut self, alternatives: &'static [Part], rest: &[Pending], missing: usize) {
        for (index, part) in alternatives.iter().enumerate() {
            let chosen = [Pending::Detour(&alternatives[index + 1..]), Pending::Part(part)];
            self.follow([rest, &chosen].concat(), missing, true);
        }
    }
}
