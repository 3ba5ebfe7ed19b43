//! The members that the brackets after a family's name stand for.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::rc::Rc;

use smallvec::SmallVec;

use super::evaluator::{Bindings, Evaluator, Flop};
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::context::shown;
use crate::source::Span;
use crate::syntax::formula::{self, Dimension, Indexed};
use crate::syntax::print;
use crate::syntax::tree::{Name, Which};

const MAX_MEMBERS: usize = 1_000_000;
const MAX_INDEXES: usize = 16;

type Indexes = SmallVec<[i64; 2]>;

/// What one declaration declares: a plain name, or members of a family.
pub(super) struct Declared<'c> {
    /// The family's name, if it has brackets.
    pub family: Option<Span>,
    /// The parameters, each with its place among the indexes.
    pub parameters: Vec<(Cow<'c, str>, usize)>,
    pub members: Vec<Member>,
}

pub(super) struct Member {
    pub name: Name,
    indexes: Indexes,
}

impl<'c> Declared<'c> {
    pub fn bindings(&self, member: &Member) -> Bindings<'c> {
        self.parameters.iter().map(|(name, place)| (name.clone(), member.indexes[*place])).collect()
    }

    /// "for `a` = 0, `b` = 2", or for one of several without parameters "in `S[0,2]`".
    pub fn which(&self, member: &Member, evaluator: &Evaluator) -> Which {
        if self.parameters.is_empty() && self.members.len() == 1 {
            return None;
        }
        let value = |(name, place): &(Cow<str>, usize)| format!("{} = {}", shown(name), member.indexes[*place]);
        let words = match self.parameters.is_empty() {
            true => format!("in {}", shown(&evaluator.context.text(member.name))),
            false => format!("for {}", self.parameters.iter().map(value).collect::<Vec<_>>().join(", ")),
        };
        Some(words.into())
    }
}

impl<'c> Evaluator<'_, 'c> {
    /// A name where one belongs. That of a member with plain indexes is right as it is written.
    pub fn member(&mut self, name: Name) -> Result<Name, Flop> {
        if !self.needs_working_out(name) {
            return Ok(name);
        }
        let Indexed { family, dimensions } = &*self.indexed(name.span);
        let indexes = dimensions.iter().map(|it| self.index(&it.first)).collect::<Result<Indexes, _>>()?;
        Ok(self.context.flat(name.span, &print::member(&self.context.text(*family), &indexes)))
    }

    /// Adds the names that an entry of a list stands for.
    pub(super) fn range(&mut self, name: Name, names: &mut Vec<Name>) -> Result<(), Flop> {
        if !self.needs_working_out(name) {
            names.push(name);
            return Ok(());
        }
        let indexed = self.indexed(name.span);
        let family = self.context.text(indexed.family);
        for indexes in self.all_indexes(&indexed, name.span, 2)? {
            self.context.log.tick()?;
            names.push(self.context.flat(name.span, &print::member(&family, &indexes)));
        }
        Ok(())
    }

    /// If this fails, the name may be used all the same.
    pub(super) fn declared(&mut self, name: Name) -> Result<Declared<'c>, Flop> {
        if !formula::is_indexed(self.context.sources.text(name.span)) {
            let members = vec![Member { name, indexes: Indexes::new() }];
            return Ok(Declared { family: None, parameters: Vec::new(), members });
        }
        self.family(name.span).inspect_err(|_| self.context.excuse_name(name.span))
    }

    fn family(&mut self, span: Span) -> Result<Declared<'c>, Flop> {
        let indexed = self.indexed(span);
        let (all, family) = (self.all_indexes(&indexed, span, 8)?, self.context.text(indexed.family));
        let mut parameters = Vec::<(Cow<str>, usize)>::new();
        for (place, name) in indexed.dimensions.iter().enumerate().filter_map(|(at, it)| Some((at, it.parameter?))) {
            let text = self.context.text(name);
            if parameters.iter().any(|earlier| earlier.0 == text) {
                let message = format!("the parameter {} is declared twice", shown(&text));
                let diagnostic = Diagnostic::new(Code::DuplicateName, message).label(name, "declared again here");
                return Err(self.fail(diagnostic.help("rename one of them")));
            }
            parameters.push((text, place));
        }
        let member = |indexes: Indexes| {
            self.context.log.tick()?;
            Ok(Member { name: self.context.flat(indexed.family, &print::member(&family, &indexes)), indexes })
        };
        let members = all.into_iter().map(member).collect::<Result<_, Flop>>()?;
        Ok(Declared { family: Some(indexed.family), parameters, members })
    }

    fn needs_working_out(&self, name: Name) -> bool {
        let written = self.context.sources.text(name.span);
        formula::is_indexed(written) && !print::is_bare_member(written)
    }

    fn indexed(&mut self, span: Span) -> Rc<Indexed> {
        self.brackets.entry(span).or_insert_with(|| Indexed::read(span, self.context.sources).into()).clone()
    }

    /// The indexes of each member, the last one running fastest. Each costs so many steps, and more for a long name.
    fn all_indexes(&mut self, indexed: &Indexed, span: Span, steps: usize) -> Result<Vec<Indexes>, Flop> {
        let limit = |what: String, help| {
            Diagnostic::new(Code::LimitExceeded, what).label(span, "the limit is passed here").help(help)
        };
        if indexed.dimensions.len() > MAX_INDEXES {
            return Err(self.fail(limit(format!("a member has at most {MAX_INDEXES} indexes"), "use fewer")));
        }
        let mut all = vec![Indexes::new()];
        for (place, dimension) in indexed.dimensions.iter().enumerate() {
            let (mut ranges, mut size) = (Vec::with_capacity(all.len()), 0usize);
            for earlier in &all {
                let (first, last) = self.bounds(dimension, &indexed.dimensions, earlier)?;
                size = size.saturating_add(usize::try_from(last - first + 1).unwrap_or(0));
                if size > MAX_MEMBERS {
                    let message = format!("this has more than {} million members", MAX_MEMBERS / 1_000_000);
                    return Err(self.fail(limit(message, "use a shorter range; a few members show what many would")));
                }
                ranges.push(first..=last);
            }
            let is_last = place + 1 == indexed.dimensions.len();
            let each = if is_last { steps + place + indexed.family.range().len() / 16 } else { 1 + place };
            self.spend(size.saturating_mul(each), span)?;
            let longer = |(earlier, range): (Indexes, RangeInclusive<i64>)| {
                range.map(move |index| earlier.iter().copied().chain([index]).collect())
            };
            all = all.into_iter().zip(ranges).flat_map(longer).collect();
        }
        Ok(all)
    }

    /// A range may use the parameters before it, which have the values `earlier`.
    fn bounds(&mut self, dimension: &Dimension, all: &[Dimension], earlier: &[i64]) -> Result<(i64, i64), Flop> {
        let outer = self.bindings.len();
        for (dimension, &index) in all.iter().zip(earlier) {
            self.bindings.extend(dimension.parameter.map(|name| (self.context.text(name), index)));
        }
        let bounds = self
            .index(&dimension.first)
            .and_then(|first| Ok((first, dimension.last.as_ref().map_or(Ok(first), |last| self.index(last))?)));
        self.bindings.truncate(outer);
        bounds
    }
}
