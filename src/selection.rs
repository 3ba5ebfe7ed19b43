//! From the names that a caller gives to a program's suites and fault domains.

use crate::diagnostic::{Code, Diagnostic, closest, listed};
use crate::lower::{Faults, Program, Suite};
use crate::report::quoted;
use crate::source::FileId;

/// Why a name picks nothing.
pub(crate) type Refusal = Box<Diagnostic>;

pub(crate) fn suite<'a>(program: &'a Program, name: &str) -> Result<&'a Suite, Refusal> {
    let found = program.suites.iter().find(|suite| suite.name == name);
    found.ok_or_else(|| unknown("suite", name, program.suites.iter().map(|suite| &*suite.name)))
}

/// The named suite, or else the only one. The file's own suites come before those that it imports.
pub(crate) fn suite_or_only<'a>(program: &'a Program, name: Option<&str>) -> Result<&'a Suite, Refusal> {
    let is_own = |suite: &Suite| suite.span.file == FileId::ROOT;
    let has_own = program.suites.iter().any(is_own);
    let suites: Vec<_> = program.suites.iter().filter(|suite| is_own(suite) || !has_own).collect();
    let (message, help) = match (name, &suites[..]) {
        (Some(name), _) => return suite(program, name),
        (None, [only]) => return Ok(only),
        (None, []) => ("the model has no suite", "`tfsmc generate` writes one".into()),
        (None, several) => {
            let names = list(several.iter().map(|suite| &*suite.name).collect(), "or");
            ("there is more than one suite", format!("pick one with `--suite`: {names}"))
        }
    };
    Err(Diagnostic::new(Code::Usage, message).help(help).into())
}

pub(crate) fn faults<'a>(program: &'a Program, name: &str) -> Result<&'a Faults, Refusal> {
    let found = program.faults.iter().find(|faults| faults.name == name);
    found.ok_or_else(|| unknown("faults block", name, program.faults.iter().map(|faults| &*faults.name)))
}

/// The block to hold a suite against: the named one, or else its own.
pub(crate) fn faults_of<'a>(program: &'a Program, suite: &Suite, name: Option<&str>) -> Result<&'a Faults, Refusal> {
    let own = &program.faults[suite.faults];
    let other = name.map_or(Ok(own), |name| faults(program, name))?;
    if other.spec == own.spec {
        return Ok(other);
    }
    let spec = |faults: &Faults| quoted(&program.specs[faults.spec].name);
    let fitting = program.faults.iter().filter(|faults| faults.spec == own.spec).map(|faults| &*faults.name);
    let message = format!("faults {} and suite {} are for different specs", quoted(&other.name), quoted(&suite.name));
    let help = format!("pick another suite, or a faults block for {}: {}", spec(own), list(fitting.collect(), "or"));
    let diagnostic = Diagnostic::new(Code::Usage, message)
        .label(suite.span, format!("this is for {}", spec(own)))
        .label(other.span, format!("this is for {}", spec(other)));
    Err(diagnostic.help(help).into())
}

/// The block to generate a suite for, and the suite to start from.
pub(crate) fn goal<'a>(
    program: &'a Program,
    name: Option<&str>,
    extend: Option<&str>,
) -> Result<(&'a Faults, Option<&'a Suite>), Refusal> {
    let kept = extend.map(|name| suite(program, name)).transpose()?;
    let chosen = match (kept, name, &program.faults[..]) {
        (Some(kept), ..) => faults_of(program, kept, name)?,
        (None, Some(name), _) => faults(program, name)?,
        (None, None, [only]) => only,
        (None, None, []) => {
            let spec = program.specs.last().map_or("SPEC".into(), |spec| crate::syntax::print::name(&spec.name));
            let help = format!("say what may go wrong, such as `faults Likely for {spec} {{ output; transfer }}`");
            return Err(Diagnostic::new(Code::Usage, "there is no faults block to write tests for").help(help).into());
        }
        (None, None, several) => {
            let help = format!("pick one with `--faults`: {}", list(several.iter().map(|f| &*f.name).collect(), "or"));
            return Err(Diagnostic::new(Code::Usage, "there is more than one faults block").help(help).into());
        }
    };
    Ok((chosen, kept))
}

/// The error for a name that is none of `known`.
pub(crate) fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Refusal {
    let known: Vec<_> = known.collect();
    let help = match closest(name, known.iter().copied()) {
        Some(near) => format!("did you mean {}?", quoted(near)),
        None if known.is_empty() => format!("the model has no {kind} at all"),
        None => format!("the model has {}", list(known, "and")),
    };
    Diagnostic::new(Code::UnknownName, format!("there is no {kind} named {}", quoted(name))).help(help).into()
}

pub(crate) fn list(names: Vec<&str>, conjunction: &str) -> String {
    listed(names.into_iter().map(quoted), conjunction)
}
