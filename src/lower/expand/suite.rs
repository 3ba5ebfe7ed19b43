//! A suite with the times, counts and members of its steps worked out.

use super::evaluator::{Evaluator, Flop, settled};
use crate::diagnostic::Stop;
use crate::syntax::tree::{Block, Guess, Kind, Step};

pub(super) fn expand(suite: &mut Block, evaluator: &mut Evaluator) -> Result<(), Stop> {
    for statement in &mut suite.statements {
        evaluator.context.log.tick()?;
        if let Kind::Test { steps, .. } = &mut statement.kind
            && settled(evaluator.steps(steps))?.is_none()
        {
            statement.kind = Kind::Broken(Guess::Use);
        }
    }
    Ok(())
}

impl Evaluator<'_, '_> {
    /// Goes on after a step with an error, so that the next one is reported too.
    pub fn steps(&mut self, steps: &mut [Step]) -> Result<(), Flop> {
        let mut outcome = Ok(());
        for step in steps {
            if settled(self.step(step))?.is_none() {
                outcome = Err(Flop::Reported);
            }
        }
        outcome
    }

    fn step(&mut self, step: &mut Step) -> Result<(), Flop> {
        match step {
            Step::Wait { time, heard, .. } => {
                *time = self.time(*time)?;
                for (count, output) in heard.iter_mut().flat_map(|heard| &mut heard.outputs) {
                    (*count, *output) = (count.map(|count| self.count(count)).transpose()?, self.member(*output)?);
                }
            }
            Step::Input { input, at, output } => {
                *input = self.member(*input)?;
                if let Some(time) = at {
                    *time = self.time(*time)?;
                }
                if let Some(name) = output {
                    *name = self.member(*name)?;
                }
            }
        }
        Ok(())
    }
}
