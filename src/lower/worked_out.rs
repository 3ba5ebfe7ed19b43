//! What shorthand comes to in a program that is compiled already, for an editor's questions.

use super::Program;
use super::context::Context;
use super::expand::Evaluator;
use crate::budget::Budget;
use crate::diagnostic::Log;
use crate::machine::Time;
use crate::source::Span;
use crate::syntax::formula;
use crate::syntax::literal::{self, Unit};

impl Program {
    /// The value of the constant whose name is declared here, as source text.
    pub fn constant(&self, declaration: Span) -> Option<String> {
        self.constants.value_of(declaration, &self.sources)
    }

    /// The time that some text outside all families stands for, unless it has an error.
    pub fn time_at(&self, span: Span) -> Option<Time> {
        formula::is_amount(self.sources.text(span)).then_some(())?;
        let mut log = Log::new(&Budget::default());
        let mut context = Context::new(&self.sources, &[], &mut log);
        let time = Evaluator::alone(span.file, &self.constants, &mut context).time(span.into()).ok()?;
        let quantity = literal::quantity(context.literal(time), span).ok()?;
        u128::try_from(quantity.value).ok().filter(|_| quantity.unit != Unit::Percent).map(Time)
    }

    /// The same for a name.
    pub fn name_at(&self, span: Span) -> Option<String> {
        formula::is_single_name(self.sources.text(span)).then_some(())?;
        let mut log = Log::new(&Budget::default());
        let mut context = Context::new(&self.sources, &[], &mut log);
        let name = Evaluator::alone(span.file, &self.constants, &mut context).member(span.into()).ok()?;
        Some(context.text(name).into())
    }
}
