//! What every step of lowering shares: the text, the log, the look-up of names, and the limits on size.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::Names;
use super::files::File;
use super::texts::Texts;
use super::unknown::Unknown;
pub(super) use super::unknown::shown;
use crate::diagnostic::{Code, Diagnostic, Log, Stop};
use crate::source::{Sources, Span};
use crate::syntax::scan::{self, Shape};
use crate::syntax::tree::{Block, Guess, Kind, Name, Number, Term};
use crate::syntax::{literal, print};

/// How many bytes of names are compared in all, in search of what misspelt ones meant.
const SUGGESTION_BYTES: usize = 2_000_000;

/// Things that a short text can ask for a great many of. Each is counted over a file and its imports.
#[derive(Clone, Copy)]
pub(super) enum Quota {
    Slots,
    Times,
    Work,
    Expiries,
    Expansion,
}

impl Quota {
    /// The limit, what it counts, and how to stay under it.
    fn terms(self) -> (usize, &'static str, &'static str) {
        match self {
            Self::Slots => {
                (5_000_000, "slots", "use fewer states or inputs; each `faults` block counts its spec again")
            }
            Self::Times => (4_000_000, "timeout values", "use a larger `step`, or name fewer states"),
            Self::Work => (20_000_000, "steps to apply the rules", "merge rules, or narrow them with `in` and `on`"),
            Self::Expiries => (
                20_000_000,
                "steps to follow the expiries in its tests",
                "use fewer long waits, or move suites to files of their own",
            ),
            Self::Expansion => {
                (20_000_000, "steps to expand its shorthand", "use smaller families, or give them fewer statements")
            }
        }
    }
}

pub(super) struct Context<'a> {
    pub sources: &'a Sources,
    pub log: &'a mut Log,
    /// The words of broken statements that may have been declarations. Using one is no error of its own.
    excused: FxHashSet<Cow<'a, str>>,
    /// How often a name was not found, excused or not.
    unresolved: usize,
    spent: [usize; 5],
    texts: Texts,
    /// The names of all constants.
    constants: FxHashSet<Cow<'a, str>>,
    suggestion_bytes: usize,
}

impl<'a> Context<'a> {
    pub fn new(sources: &'a Sources, files: &[File], log: &'a mut Log) -> Self {
        log.merge_copies();
        let (excused, texts, constants) = Default::default();
        let mut context =
            Self { sources, log, excused, unresolved: 0, spent: [0; 5], texts, constants, suggestion_bytes: 0 };
        files.iter().for_each(|file| context.excuse(&file.tree));
        context
    }

    fn excuse(&mut self, block: &Block) {
        for statement in &block.statements {
            let declares = match &statement.kind {
                Kind::Spec { name, body } | Kind::Faults { name, body, .. } | Kind::Suite { name, body, .. } => {
                    self.excuse(body);
                    name.is_none()
                }
                Kind::State { name, body, .. } => {
                    self.excuse(body);
                    name.is_none()
                }
                Kind::Constant { name, .. } => {
                    self.constants.insert(self.text(*name));
                    false
                }
                kind => matches!(kind, Kind::Broken(Guess::Declaration | Guess::Unknown)),
            };
            for token in scan::tokens(if declares { self.sources.text(statement.span) } else { "" }, 0) {
                match token.shape {
                    Shape::Word | Shape::String => self.excused.extend([literal::name(token.text)]),
                    // A comment that is never closed hides declarations too.
                    Shape::OpenComment => {
                        let words = token.text.split(|c: char| !c.is_alphanumeric() && c != '_');
                        self.excused.extend(words.chain(token.text.split('"')).map(Cow::from));
                    }
                    _ => {}
                }
            }
        }
    }

    /// A number that grows whenever something goes wrong. An item is sound if lowering it leaves this unchanged.
    pub fn problems(&self) -> usize {
        self.log.errors() + self.unresolved
    }

    /// What a name stands for.
    pub fn text(&self, name: impl Into<Name>) -> Cow<'a, str> {
        let Term { span, flat } = name.into();
        flat.map_or_else(|| literal::name(self.sources.text(span)), |key| self.texts[key].to_owned().into())
    }

    /// A number as the flat model writes it.
    pub fn literal(&self, Term { span, flat }: Number) -> &str {
        flat.map_or_else(|| self.sources.text(span), |key| &self.texts[key])
    }

    /// A term for the name or the number that the shorthand at `span` has come to.
    pub fn flat(&mut self, span: Span, text: &str) -> Term {
        Term { span, flat: Some(self.texts.key(text)) }
    }

    /// Notes that the declaration of a name, or of a family, has an error.
    pub fn excuse_name(&mut self, name: Span) {
        self.excused.insert(literal::name(scan::token(self.sources.text(name), 0).text));
    }

    /// Whether a broken statement may have declared this name.
    pub fn is_excused(&self, name: impl Into<Name>) -> bool {
        let text = self.text(name);
        self.excused.contains(&text) || print::family_of(&text).is_some_and(|family| self.excused.contains(family))
    }

    /// Adds a name to a name space, unless it is there already. `what` is a noun such as "state".
    pub fn declare(&mut self, names: &mut Names, name: Name, what: &str) -> Option<usize> {
        let text = self.text(name);
        let declared = names.declare(&text, name.span);
        if let Err(earlier) = declared {
            self.log.add(
                Diagnostic::new(Code::DuplicateName, format!("the {what} {} is declared twice", shown(&text)))
                    .label(name.span, "declared again here")
                    .label(names.span(earlier), "first declared here")
                    .help("rename or remove one of them"),
            );
        }
        declared.ok()
    }

    /// Looks a name up, and reports it if it is unknown.
    pub fn resolve(&mut self, names: &Names, name: Name, what: &str) -> Option<usize> {
        let id = names.id(&self.text(name));
        if id.is_none() {
            self.unresolved += 1;
            if !(self.is_excused(name) || self.log.repeats(Code::UnknownName, name.span)) {
                let diagnostic = self.unknown(names, name, what);
                self.log.add(diagnostic);
            }
        }
        id
    }

    /// The error for a name that is not among these.
    pub fn unknown(&mut self, names: &Names, name: Name, what: &str) -> Diagnostic {
        let (text, written) = (self.text(name), self.sources.text(name.span));
        let affordable = names.iter().take_while(|candidate| {
            self.suggestion_bytes += candidate.len() + 1;
            self.suggestion_bytes < SUGGESTION_BYTES
        });
        let diagnostic = Unknown { names, what, text: &text, written, span: name.span }.explain(affordable);
        match what == "output" && self.constants.contains(&text) {
            true => diagnostic.note("this is a constant; to divide by it, use parentheses, as in `(T1 / N)`"),
            false => diagnostic,
        }
    }

    /// Counts `amount` against a quota, before the work is done.
    pub fn spend(&mut self, quota: Quota, amount: usize, span: Span) -> Result<(), Stop> {
        let (limit, what, help) = quota.terms();
        let spent = &mut self.spent[quota as usize];
        *spent = spent.saturating_add(amount);
        if *spent > limit {
            let message = format!("this model needs more than {} million {what}", limit / 1_000_000);
            let diagnostic = Diagnostic::new(Code::LimitExceeded, message).label(span, "the limit is passed here");
            return Err(self.log.refuse(diagnostic.help(help)));
        }
        self.log.tick()
    }
}
