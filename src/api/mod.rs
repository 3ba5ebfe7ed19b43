//! The public interface. Every type is opaque or open to growth, and none comes from another crate.

mod error;
mod model;
mod options;
mod results;

pub use error::{Diagnostic, Error};
pub use model::{Model, compile, compile_text};
pub use options::Options;
pub use results::{Gap, Suite, Verdict};

use crate::engine::Method;
use crate::report::{self, Generated};
use crate::{engine, selection};

/// Decides whether the named suite catches every mutant that does not conform to the spec.
///
/// # Errors
/// [`Error::Invalid`] if a name is unknown, the faults are for another spec or the engine cannot take them, and
/// [`Error::Undecided`] at a limit.
pub fn check(model: &Model, suite: &str, options: &Options) -> Result<Verdict, Error> {
    let (program, budget) = (&*model.program, options.budget());
    let suite = selection::suite(program, suite).map_err(|refusal| model.refuse(*refusal))?;
    let faults = selection::faults_of(program, suite, options.faults.as_deref());
    let faults = faults.and_then(|faults| selection::for_engine(program, faults, options.engine));
    let faults = faults.map_err(|refusal| model.refuse(*refusal))?;
    let tests = suite.steps(faults);
    let witness = budget.check().and_then(|()| engine::check(&faults.machine, &tests, options.engine, &budget));
    Ok(witness.map_err(Error::Undecided)?.map_or(Verdict::Complete, |witness| {
        Verdict::Incomplete(Gap {
            missing_test: report::test_statement(&program.specs[faults.spec], faults, &witness.missing_test),
            explanation: model.attach(report::incomplete(program, suite, faults, &witness)),
        })
    }))
}

/// Writes a complete suite.
///
/// # Errors
/// [`Error::Invalid`] if the options do not pick one faults block that the engine can take, and [`Error::Undecided`]
/// at a limit.
pub fn generate(model: &Model, options: &Options) -> Result<Suite, Error> {
    let goal = selection::goal(&model.program, options.faults.as_deref(), options.extend.as_deref());
    let (faults, kept) = goal.map_err(|refusal| model.refuse(*refusal))?;
    let faults = selection::for_engine(&model.program, faults, options.engine);
    let faults = faults.map_err(|refusal| model.refuse(*refusal))?;
    Generated::new(&model.program, faults, kept, Method::new(options.engine, options.effort), &options.budget())
        .map(Suite)
        .map_err(Error::Undecided)
}
