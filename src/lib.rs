//! A compiler and checker for `.tfsm`, a language for state machines with timeouts.
//!
//! A model has a spec, the faults that an implementation may have, and suites of tests. [`compile`] reads one.
//! [`check`] proves that a suite catches every faulty implementation, or finds one that gets through. [`generate`]
//! writes a suite that catches them all.
//!
//! ```
//! use tfsmc::{Options, Verdict};
//!
//! let text = "
//!     spec Lamp {
//!         inputs press
//!         outputs lit, dark
//!         initial state Off { on press / lit -> On }
//!         state On { on press / dark -> Off; after 60s -> Off }
//!     }
//!     faults Timer for Lamp { timeout in On to never }
//!     suite Hasty for Timer { test: press, press }
//! ";
//! let model = tfsmc::compile_text("lamp.tfsm", text)?;
//! let Verdict::Incomplete(gap) = tfsmc::check(&model, "Hasty", &Options::default())? else {
//!     panic!("no test waits for the timer");
//! };
//! assert!(gap.missing_test().contains("wait"));
//!
//! let suite = tfsmc::generate(&model, &Options::default().extend("Hasty"))?;
//! let model = tfsmc::compile_text("lamp.tfsm", &format!("{text}{suite}"))?;
//! assert!(tfsmc::check(&model, suite.name(), &Options::default())?.is_complete());
//! # Ok::<(), tfsmc::Error>(())
//! ```

#![warn(missing_docs)]

mod api;
mod budget;
mod cli;
mod diagnostic;
mod engine;
mod formats;
mod heap;
mod ide;
mod import;
mod lower;
mod lsp;
mod machine;
mod picture;
mod report;
mod runner;
mod selection;
mod signals;
mod source;
mod syntax;

pub use api::{Diagnostic, Error, Gap, Model, Options, Suite, Verdict, check, compile, compile_text, generate};
pub use budget::Limit;
pub use engine::{Effort, Engine};

/// What the `tfsmc` program allocates with. It is no part of the library's interface.
#[doc(hidden)]
pub use heap::Counting;

/// The `tfsmc` program, which is no part of the library's interface. Its allocator raises the flag.
#[doc(hidden)]
pub fn command_line(out_of_memory: &'static std::sync::atomic::AtomicBool) -> ! {
    cli::main(out_of_memory)
}
