//! The families of one name space, and the lists in which a family's name stands for its members.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::brackets::Declared;
use super::evaluator::{Evaluator, Flop};
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::context::shown;
use crate::source::Span;
use crate::syntax::tree::{Name, Set};

#[derive(Default)]
pub(super) struct Families<'a, 'c> {
    /// For the extra states of a faults block, the states of its spec.
    base: Option<&'a Self>,
    /// Each plain name and each family, where it is first declared, and the members of a family.
    declared: FxHashMap<Cow<'c, str>, (Span, Option<Vec<Name>>)>,
}

impl<'a, 'c> Families<'a, 'c> {
    pub fn on_top_of(base: &'a Self) -> Self {
        Self { base: Some(base), declared: FxHashMap::default() }
    }

    fn layers(&self, name: &str) -> impl Iterator<Item = &(Span, Option<Vec<Name>>)> {
        self.base.into_iter().chain([self]).filter_map(move |layer| layer.declared.get(name))
    }

    /// A family may be declared in parts. Its name cannot be a plain one too, or a set could mean either.
    pub fn declare(&mut self, name: Name, what: &str, evaluator: &mut Evaluator<'_, 'c>) -> Result<Declared<'c>, Flop> {
        let declared = evaluator.declared(name)?;
        let span = declared.family.unwrap_or(name.span);
        let text = evaluator.context.text(span);
        if let Some(&(other, _)) = self.layers(&text).find(|it| it.1.is_some() != declared.family.is_some()) {
            let diagnostic =
                Diagnostic::new(Code::DuplicateName, format!("{} is both a family and a single {what}", shown(&text)))
                    .label(span, "declared again here")
                    .label(other, "first declared here");
            evaluator.context.excuse_name(span);
            return Err(evaluator.fail(diagnostic.help("rename one of them")));
        }
        let (_, members) = self.declared.entry(text).or_insert((span, declared.family.map(|_| Vec::new())));
        members.iter_mut().for_each(|members| members.extend(declared.members.iter().map(|member| member.name)));
        Ok(declared)
    }

    /// The names that a list stands for.
    pub fn list(&self, list: &[Name], evaluator: &mut Evaluator) -> Result<Vec<Name>, Flop> {
        let mut names = Vec::with_capacity(list.len());
        for &name in list {
            let (text, mut is_family) = (evaluator.context.text(name), false);
            for members in self.layers(&text).filter_map(|it| it.1.as_ref()) {
                evaluator.spend(members.len().saturating_mul(2 + text.len() / 16), name.span)?;
                names.extend(members.iter().map(|member| Name { span: name.span, ..*member }));
                is_family = true;
            }
            if !is_family {
                evaluator.range(name, &mut names)?;
            }
        }
        Ok(names)
    }

    pub fn set(&self, set: &Set, evaluator: &mut Evaluator) -> Result<Set, Flop> {
        Ok(Set { star: set.star, names: self.list(&set.names, evaluator)? })
    }
}
