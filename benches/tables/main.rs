//! Runs the `tfsmc` program on many models, and prints time, memory and cost as Markdown tables.
//! `docs/benchmarks.md` describes the method.

mod bounds;
mod coverage;
mod editor;
mod engines;
mod folder;
mod growth;
mod large;
mod process;
mod removals;
mod runner;
mod scaling;
mod table;
mod timers;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use runner::Runner;

#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Arguments {
    /// The tables to print [default: all; some only with a folder]
    sections: Vec<Section>,
    /// A folder of further models
    #[arg(long, value_name = "FOLDER")]
    models: Option<PathBuf>,
    /// A folder of LearnLib's machines with local timers
    #[arg(long, value_name = "FOLDER")]
    local_timers: Option<PathBuf>,
    /// A folder of large machines in DOT
    #[arg(long, value_name = "FOLDER")]
    large: Option<PathBuf>,
    /// Only the rows whose name holds this text
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// The time limit of one run of the default engine
    #[arg(long, value_name = "SECONDS", default_value_t = 120.0)]
    limit: f64,
    /// The time limit of one run of the combs engine
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    combs_limit: f64,
    /// In `cuts` and `removals`, try only this many evenly spaced tests of each suite [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    sample: Option<u32>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Section {
    /// Both engines on the paper's cases
    Engines,
    /// The larger fault domains of the same models
    Harder,
    /// Cost against the paper's authors' program
    Prototype,
    /// Every time multiplied by 1000
    Times,
    /// Files of 1 MB and 10 MB
    Reading,
    /// Random specs of 60 and 600 states
    Growth,
    /// Seeded specs of up to 4,000 states and 160 inputs
    Chains,
    /// Each large machine, imported
    Large,
    /// Timeouts, `chaos` and an extra state together
    Spares,
    /// Models with named timers
    Timers,
    /// The same with a tolerance
    Tolerance,
    /// Their suites with one test or one tail removed
    Cuts,
    /// `coverage` of generated suites, whole and halved
    Coverage,
    /// `at most 1 fault`, `at most 2 faults` and no bound
    Bounds,
    /// Each machine with local timers, imported
    Imported,
    /// The language server's answers after an edit
    Editor,
    /// Every faults block in the folder
    Folder,
    /// `Chaos` and `Extra` of the folder at each effort
    Efforts,
    /// The folder's ready-made suites
    Suites,
    /// Those suites with one test removed
    Removals,
}

fn main() {
    let arguments = Arguments::parse();
    let runner = Runner::new(arguments.limit, arguments.only, arguments.sample);
    let all = arguments.sections.is_empty();
    let mut sections = if all { Section::value_variants().to_vec() } else { arguments.sections };
    // It makes this process large, and a child's peak memory starts at its parent's.
    sections.sort_by_key(|&section| section == Section::Editor);
    for section in sections {
        match (section, &arguments.models) {
            (Section::Engines, _) => engines::both(&runner, arguments.combs_limit),
            (Section::Harder, _) => engines::harder(&runner),
            (Section::Prototype, _) => engines::prototype(&runner),
            (Section::Times, _) => scaling::times(&runner),
            (Section::Reading, _) => scaling::reading(&runner),
            (Section::Growth, _) => growth::random_specs(&runner),
            (Section::Chains, _) => large::shaped(&runner),
            (Section::Large, _) if let Some(folder) = &arguments.large => large::real(&runner, folder),
            (Section::Spares, _) => growth::spare_states(&runner),
            (Section::Timers, _) => timers::suites(&runner),
            (Section::Tolerance, _) => timers::tolerance(&runner),
            (Section::Cuts, _) => timers::cuts(&runner),
            (Section::Coverage, folder) => coverage::suites(&runner, folder.as_deref()),
            (Section::Bounds, folder) => bounds::suites(&runner, folder.as_deref()),
            (Section::Imported, _) if let Some(folder) = &arguments.local_timers => timers::imported(&runner, folder),
            (Section::Editor, folder) => editor::latency(&runner, folder.as_deref()),
            (Section::Folder, Some(folder)) => folder::models(&runner, folder),
            (Section::Efforts, Some(folder)) => folder::efforts(&runner, folder),
            (Section::Suites, Some(folder)) => folder::suites(&runner, folder),
            (Section::Removals, Some(folder)) => folder::removals(&runner, folder),
            _ if all => {}
            _ => {
                let flag = match section {
                    Section::Imported => "--local-timers",
                    Section::Large => "--large",
                    _ => "--models",
                };
                eprintln!("error: this section needs `{flag} FOLDER`");
                std::process::exit(2);
            }
        }
    }
}
