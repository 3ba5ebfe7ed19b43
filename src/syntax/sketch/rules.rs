//! The rules of `grammar/tfsm.pest` as data, down to its tokens. They are read once, when an editor first asks.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use pest_meta::ast::{self, Expr, RuleType};
use pest_meta::parser;

use crate::syntax::grammar::{self, Rule};
use crate::syntax::role::Role;
use crate::syntax::scan::is_identifier;

pub(super) enum Part {
    Token(Terminal),
    Named(String),
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Optional(Box<Part>),
    Repeated(Box<Part>),
}

impl Part {
    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Token(_) => false,
            Self::Named(name) => RULES.named(name).may_be_empty(),
            Self::Sequence(parts) => parts.iter().all(Self::may_be_empty),
            Self::Choice(parts) => parts.iter().any(Self::may_be_empty),
            Self::Optional(_) | Self::Repeated(_) => true,
        }
    }
}

/// A token of the grammar: a *marker*, which is a keyword or a symbol, or else a *value*, such as a name or a time.
pub(super) struct Terminal {
    pub rule: Rule,
    pub role: Role,
    /// How it is spelt, if it is a marker.
    pub marker: Option<String>,
}

impl Terminal {
    pub fn matches(&self, word: &str) -> bool {
        self.marker.as_ref().map_or_else(|| self.rule.length(word) == Some(word.len()), |marker| marker == word)
    }

    /// The token that a rule defines, unless it is made of other tokens.
    fn defined_by(definition: &ast::Rule) -> Option<Self> {
        let rule = *Rule::all_rules().iter().find(|rule| format!("{rule:?}") == definition.name)?;
        let value = |role| Some(Self { rule, role, marker: None });
        match (rule, rule.naming()) {
            (_, Some((kind, usage))) => value(Role::Name(kind, usage)),
            (Rule::time, _) => value(Role::Time),
            (Rule::count, _) => value(Role::Count),
            (Rule::string, _) => value(Role::Path),
            _ => {
                let marker = spelling(&definition.expr)?;
                let role = match rule {
                    Rule::comma | Rule::step_comma | Rule::colon => Role::Separator,
                    Rule::open_list | Rule::open_index | Rule::open_paren => Role::OpenBracket,
                    Rule::close_list | Rule::close_index | Rule::close_paren => Role::CloseBracket,
                    _ if is_identifier(marker) => Role::Keyword,
                    _ => Role::Operator,
                };
                Some(Self { rule, role, marker: Some(marker.to_owned()) })
            }
        }
    }
}

/// The fixed text that an expression starts with.
fn spelling(expression: &Expr) -> Option<&str> {
    match expression {
        Expr::Str(text) => Some(text),
        Expr::Seq(first, _) => spelling(first),
        _ => None,
    }
}

/// The rules that statements are made of.
pub(super) struct Rules(BTreeMap<String, Part>);

pub(super) static RULES: LazyLock<Rules> = LazyLock::new(|| Rules::read(grammar::SOURCE));

impl Rules {
    fn read(source: &str) -> Self {
        let pairs = parser::parse(parser::Rule::grammar_rules, source).ok();
        let definitions = pairs.and_then(|pairs| parser::consume_rules(pairs).ok()).expect("the grammar was compiled");
        let mut rules = Self(BTreeMap::new());
        rules.add("statement", &definitions);
        rules
    }

    /// Adds a rule and those that it uses. pest's own rules, such as `NEWLINE`, are no words and are left out.
    fn add(&mut self, name: &str, definitions: &[ast::Rule]) -> Option<Part> {
        let definition = definitions.iter().find(|definition| definition.name == name)?;
        if !self.0.contains_key(name) {
            // The rule may use itself.
            self.0.insert(name.to_owned(), Part::Sequence(Vec::new()));
            let part = Terminal::defined_by(definition).map(Part::Token).or_else(|| {
                assert!(definition.ty != RuleType::Atomic, "the token `{name}` needs a role");
                self.part(&definition.expr, definitions)
            });
            self.0.extend(part.map(|part| (name.to_owned(), part)));
        }
        Some(Part::Named(name.to_owned()))
    }

    /// `None` if the expression takes no word.
    fn part(&mut self, expression: &Expr, definitions: &[ast::Rule]) -> Option<Part> {
        let mut part = |expression| self.part(expression, definitions);
        Some(match expression {
            Expr::Ident(name) => self.add(name, definitions)?,
            Expr::Seq(first, second) => Part::Sequence(part(first).into_iter().chain(part(second)).collect()),
            // `a | NEWLINE+ ~ a` has one reading in words.
            Expr::Choice(first, second) if matches!(&**second, Expr::Seq(gap, last) if last == first && part(gap).is_none()) => {
                part(first)?
            }
            Expr::Choice(first, second) => Part::Choice(part(first).into_iter().chain(part(second)).collect()),
            Expr::Opt(inner) => Part::Optional(part(inner)?.into()),
            Expr::Rep(inner) => Part::Repeated(part(inner)?.into()),
            Expr::RepOnce(inner) => Part::Sequence(vec![part(inner)?, Part::Repeated(part(inner)?.into())]),
            Expr::PosPred(_) | Expr::NegPred(_) => return None,
            _ => panic!("{expression:?} needs a token of its own"),
        })
    }

    pub fn named(&self, name: &str) -> &Part {
        &self.0[name]
    }
}

/// Every token that a statement may have, in the order of [`Rule`].
static TERMINALS: LazyLock<Vec<&Terminal>> = LazyLock::new(|| {
    let token = |part: &'static Part| if let Part::Token(terminal) = part { Some(terminal) } else { None };
    let mut terminals: Vec<_> = RULES.0.values().filter_map(token).collect();
    terminals.sort_by_key(|terminal| terminal.rule);
    terminals
});

pub(super) fn role(token: Rule) -> Role {
    TERMINALS[TERMINALS.partition_point(|terminal| terminal.rule < token)].role
}

pub(super) fn markers() -> impl Iterator<Item = &'static str> {
    TERMINALS.iter().filter_map(|terminal| terminal.marker.as_deref())
}
