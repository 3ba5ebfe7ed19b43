//! `tfsmc draw`: a picture of a spec, of its faults, or of a mutant that gets through a suite.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ValueEnum, ValueHint};

use super::destination::{Delivery, Destination};
use super::model_command::{self, Failure};
use super::options::seconds;
use super::{Console, Status, graphviz};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{self, Engine};
use crate::formats::{dot, mermaid};
use crate::lower::{Faults, Program};
use crate::picture::{self, Picture};
use crate::report::{outside_the_paper, quoted};
use crate::selection::{self, Refusal};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// What to draw; the default is `survivor` with `--suite`, `mutation` with `--faults`, and otherwise `spec`
    #[arg(long)]
    view: Option<View>,
    /// The spec; needed when the model has several
    #[arg(long, value_name = "NAME", conflicts_with_all = ["faults", "suite"])]
    spec: Option<String>,
    /// The faults block; needed when the view has faults, and the model several blocks
    #[arg(long, value_name = "NAME")]
    faults: Option<String>,
    /// The incomplete suite whose survivor to draw
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
    /// The default follows OUT's ending, and is otherwise `dot`. Images need Graphviz
    #[arg(long)]
    format: Option<Format>,
    /// Write a file, instead of printing
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Show at most this many states of the distinguishing automaton, those nearest to its start
    #[arg(long, value_name = "COUNT", default_value_t = 40, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    limit: u32,
    /// Give up after this long, and exit with 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
}

#[derive(Clone, Copy, ValueEnum)]
enum View {
    /// The states, transitions, timeouts and timers
    Spec,
    /// The spec, and every mutated choice
    Mutation,
    /// A mutant that passes an incomplete suite
    Survivor,
    /// The spec and the mutation machine, run side by side; only for a model without timers
    Distinguishing,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    #[value(alias = "gv")]
    Dot,
    #[value(alias = "mmd")]
    Mermaid,
    Svg,
    Png,
    Pdf,
}

pub(super) fn run(arguments: Arguments, console: &Console) -> Status {
    let answer =
        model_command::answer(console, arguments.file.clone(), arguments.time_limit, move |program, budget| {
            let format = arguments.format()?;
            let destination = Destination::optional(arguments.output.as_deref(), &program.sources)?;
            let picture = arguments.picture(program, budget)?;
            let image = |format| graphviz::render(&dot::write(&picture), format, budget);
            let bytes = match format {
                Format::Dot => dot::write(&picture).into(),
                Format::Mermaid => mermaid::write(&picture).into(),
                Format::Svg => image("svg")?,
                Format::Png => image("png")?,
                Format::Pdf => image("pdf")?,
            };
            Ok(Delivery { bytes, destination })
        });
    answer.map_or_else(|status| status, |delivery| delivery.make(console))
}

impl Arguments {
    fn format(&self) -> Result<Format, Refusal> {
        let usage = |message: String, help| Diagnostic::new(Code::Usage, message).help(help).into();
        match (self.format, self.output.as_deref().and_then(Path::extension)) {
            (Some(Format::Png | Format::Pdf), _) if self.output.is_none() && io::stdout().is_terminal() => {
                Err(usage("a terminal cannot show this format".into(), "name a file with `-o`"))
            }
            (Some(format), _) => Ok(format),
            (None, None) => Ok(Format::Dot),
            (None, Some(ending)) => Format::from_str(&ending.to_string_lossy(), true).map_err(|_| {
                let help = "end the name in `.svg`, `.png`, `.pdf`, `.dot` or `.mmd`, or give `--format`";
                usage(format!("`.{}` names no format for a picture", ending.display()), help)
            }),
        }
    }

    fn picture(&self, program: &Program, budget: &Budget) -> Result<Picture, Failure> {
        let implied = match (&self.suite, &self.faults) {
            (Some(_), _) => View::Survivor,
            (None, Some(_)) => View::Mutation,
            (None, None) => View::Spec,
        };
        let domain = || self.domain(program).map(|faults| (&program.specs[faults.spec], faults));
        Ok(match (self.view.unwrap_or(implied), implied) {
            (View::Spec, View::Spec) => picture::spec(selection::spec_or_only(program, self.spec.as_deref())?),
            (View::Spec, _) => picture::spec(domain()?.0),
            _ if self.spec.is_some() => {
                let refusal = Diagnostic::new(Code::Usage, "`--spec` goes only with the view `spec`");
                return Err(Failure::Refused(refusal.help("pick with `--faults` or `--suite` instead").into()));
            }
            (View::Mutation, _) => {
                let (spec, faults) = domain()?;
                picture::mutation(spec, faults, budget)?
            }
            (View::Distinguishing, _) => {
                let (spec, faults) = domain()?;
                if let Some(refusal) = outside_the_paper("the view `distinguishing`", faults, spec) {
                    let help = "`--view mutation` shows every fault, and `--view survivor` one that a suite misses";
                    return Err(Failure::Refused(refusal.help(help).into()));
                }
                picture::distinguishing(spec, faults, self.limit as usize, budget)?
            }
            (View::Survivor, _) => self.survivor(program, budget)?,
        })
    }

    fn domain<'a>(&self, program: &'a Program) -> Result<&'a Faults, Refusal> {
        selection::goal(program, self.faults.as_deref(), self.suite.as_deref()).map(|(faults, _)| faults)
    }

    fn survivor(&self, program: &Program, budget: &Budget) -> Result<Picture, Failure> {
        let suite = selection::suite_or_only(program, self.suite.as_deref())?;
        let faults = selection::faults_of(program, suite, self.faults.as_deref())?;
        let tests = suite.steps(faults);
        let Some(witness) = engine::check(&faults.machine, &tests, Engine::Tree, budget)? else {
            let (suite, faults) = (quoted(&suite.name), quoted(&faults.name));
            let refusal =
                Diagnostic::new(Code::Usage, format!("suite {suite} is complete for {faults}, so it has no survivor"));
            return Err(Failure::Refused(
                refusal.help("to see the faults that it catches, add `--view mutation`").into(),
            ));
        };
        Ok(picture::survivor(&program.specs[faults.spec], faults, suite, &witness))
    }
}
