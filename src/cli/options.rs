//! The options of every command that runs an engine.

use std::time::Duration;

use clap::{Args, ValueEnum};

use crate::engine::{Effort, Engine};

#[derive(Args, Clone, Copy)]
pub(super) struct Solving {
    /// Give up after this long, and exit with 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub time_limit: Option<Duration>,
    /// The algorithm: `combs` is the paper's method as published, which is much slower and knows no timers
    #[arg(long, value_name = "NAME", default_value = "tree")]
    engine: EngineName,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Tree,
    Combs,
}

impl Solving {
    pub fn engine(self) -> Engine {
        match self.engine {
            EngineName::Tree => Engine::Tree,
            EngineName::Combs => Engine::Combs,
        }
    }
}

/// The option of the commands that write a suite.
#[derive(Args, Clone, Copy)]
pub(super) struct Polishing {
    /// How hard to try for a cheap suite; every level gives a complete one, and a higher level never a dearer one
    #[arg(long, value_name = "LEVEL", default_value = "normal")]
    effort: EffortName,
}

#[derive(Clone, Copy, ValueEnum)]
enum EffortName {
    Quick,
    Normal,
    Thorough,
}

impl Polishing {
    pub fn effort(self) -> Effort {
        match self.effort {
            EffortName::Quick => Effort::Quick,
            EffortName::Normal => Effort::Normal,
            EffortName::Thorough => Effort::Thorough,
        }
    }
}

/// A time too long to hold is as good as no limit.
pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds.abs()).unwrap_or(Duration::MAX)),
        _ => Err("write a number of seconds that is not negative, such as 30 or 0.5"),
    }
}
