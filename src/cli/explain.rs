//! `tfsmc explain`: what the spec does in one test, and which combinations of faults the test catches.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueHint;

use super::model_command::{self, Failure};
use super::options::seconds;
use super::{Console, Status};
use crate::budget::{Budget, Limit};
use crate::engine::combs::RevealingCombs;
use crate::lower::Program;
use crate::report::{self, Extent, quoted};
use crate::selection;

#[derive(clap::Args, Clone)]
pub(super) struct Arguments {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The suite that holds the test; needed when the model has several
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
    /// The test: its name, or its place in the suite, counted from 1; needed when the suite has several
    #[arg(long, value_name = "NAME-OR-NUMBER")]
    test: Option<String>,
    /// Use this faults block instead of the suite's own
    #[arg(long, value_name = "NAME")]
    faults: Option<String>,
    /// Show at most this many combs, those with the fewest faults; 0 shows the run alone
    #[arg(long, value_name = "COUNT", default_value_t = 20, value_parser = clap::value_parser!(u32).range(..=100_000))]
    limit: u32,
    /// Give up after this long, and exit with 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
}

pub(super) fn run(arguments: Arguments, console: &Console) -> Status {
    let (file, time_limit) = (arguments.file.clone(), arguments.time_limit);
    let work = move |program: &Program, budget: &Budget| explain(&arguments, program, budget);
    let (text, reached) = match model_command::answer(console, file, time_limit, work) {
        Ok(answer) => answer,
        Err(status) => return status,
    };
    console.out(&text);
    reached.map_or(Status::Success, |limit| {
        console.complain(&report::undecided(limit, None));
        Status::Undecided
    })
}

/// The explanation, and the limit that cut it short, if one did.
fn explain(arguments: &Arguments, program: &Program, budget: &Budget) -> Result<(String, Option<Limit>), Failure> {
    let suite = selection::suite_or_only(program, arguments.suite.as_deref())?;
    let faults = selection::faults_of(program, suite, arguments.faults.as_deref())?;
    let spec = &program.specs[faults.spec];
    if let Some(refusal) = report::outside_the_paper("`explain`", faults, spec) {
        let help =
            "`tfsmc simulate` shows what the spec does at each step, and `tfsmc check` shows what the tests miss";
        return Err(Failure::Refused(refusal.help(help).into()));
    }
    let index = selection::test_or_only(suite, arguments.test.as_deref())?;
    let (test, steps) = (&suite.tests[index], suite.steps(faults).swap_remove(index));

    let name = test.name.as_deref().map_or_else(|| (index + 1).to_string(), quoted);
    let heading = format!("test {name} of suite {}, as spec {} runs it", quoted(&suite.name), quoted(&spec.name));
    let run = format!("{heading}\n\n{}", report::timed_run(spec, &steps));
    if arguments.limit == 0 {
        return Ok((run, None));
    }

    let (mut combs, mut extent, mut reached) = (Vec::new(), Extent::All, None);
    for found in RevealingCombs::new(&faults.machine, &steps, budget).fewest_faults_first() {
        match found {
            Ok(_) if combs.len() == arguments.limit as usize => {
                extent = Extent::First;
                break;
            }
            Ok(comb) => combs.push(comb),
            Err(limit) => (extent, reached) = (Extent::Unknown, Some(limit)),
        }
        budget.report("finding revealing combs", combs.len(), 0);
    }

    let combs = report::revealing_combs(&combs, extent, &steps, faults, spec);
    Ok((format!("{run}\n{combs}"), reached))
}
