//! From the names that a caller gives to a program's suites and fault domains.

use crate::diagnostic::{Code, Diagnostic, closest, listed};
use crate::engine::Engine;
use crate::lower::{Faults, Program, Spec, Suite};
use crate::report::{counted, outside_the_paper, quoted};
use crate::source::FileId;

const FOR_AN_EMPTY_SUITE: &str = "pick another suite, or add a test to this one";

/// Why a name picks nothing that will do.
pub(crate) type Refusal = Box<Diagnostic>;

pub(crate) fn suite<'a>(program: &'a Program, name: &str) -> Result<&'a Suite, Refusal> {
    let found = program.suites.iter().find(|suite| suite.name == name);
    found.ok_or_else(|| unknown("suite", name, program.suites.iter().map(|suite| &*suite.name)))
}

/// The named suite, or else those that the file declares, or else those that it imports. There is at least one.
pub(crate) fn suites<'a>(program: &'a Program, name: Option<&str>) -> Result<Vec<&'a Suite>, Refusal> {
    match name {
        Some(name) => Ok(vec![suite(program, name)?]),
        None if program.suites.is_empty() => {
            Err(Diagnostic::new(Code::Usage, "the model has no suite").help("`tfsmc generate` writes one").into())
        }
        None => Ok(own_or_imported(&program.suites, Suite::is_own)),
    }
}

/// The file's own items, or all if it has none.
fn own_or_imported<T>(items: &[T], is_own: impl Fn(&T) -> bool) -> Vec<&T> {
    let has_own = items.iter().any(&is_own);
    items.iter().filter(|item| is_own(item) || !has_own).collect()
}

/// As [`suites`], for a command that takes one.
pub(crate) fn suite_or_only<'a>(program: &'a Program, name: Option<&str>) -> Result<&'a Suite, Refusal> {
    match &suites(program, name)?[..] {
        [only] => Ok(only),
        several => Err(ambiguous("suite", "--suite", several.iter().map(|suite| &*suite.name))),
    }
}

/// The index of the test with this name, or else with this number.
pub(crate) fn test(suite: &Suite, wanted: &str) -> Result<usize, Refusal> {
    let count = suite.tests.len();
    let named = suite.tests.iter().position(|test| test.name.as_deref() == Some(wanted));
    let numbered = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1)).filter(|&index| index < count);
    named.or(numbered).ok_or_else(|| {
        let names: Vec<_> = suite.tests.iter().filter_map(|test| test.name.as_deref()).collect();
        let is_number = wanted.parse::<i128>().is_ok();
        let help = match closest(wanted, names.iter().copied()).filter(|_| !is_number) {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None if count == 0 => FOR_AN_EMPTY_SUITE.into(),
            None if count == 1 => "write `--test 1`".into(),
            None => format!("give a test's name, or a number from 1 to {count}"),
        };
        let wanted = if is_number { wanted.into() } else { format!("named {}", quoted(wanted)) };
        let refusal = Diagnostic::new(Code::UnknownName, format!("suite {} has no test {wanted}", quoted(&suite.name)));
        refusal.label(suite.span, format!("this has {}", counted(count, "test"))).help(help).into()
    })
}

/// As [`test()`], or else the suite's only test.
pub(crate) fn test_or_only(suite: &Suite, wanted: Option<&str>) -> Result<usize, Refusal> {
    let (problem, help) = match (wanted, suite.tests.len()) {
        (Some(wanted), _) => return test(suite, wanted),
        (None, 1) => return Ok(0),
        (None, 0) => ("no test", FOR_AN_EMPTY_SUITE.into()),
        (None, count) => {
            ("more than one test", format!("pick one with `--test`: its name, or a number from 1 to {count}"))
        }
    };
    Err(Diagnostic::new(Code::Usage, format!("suite {} has {problem}", quoted(&suite.name))).help(help).into())
}

/// The named spec, or else the only one. The file's own come before those that it imports.
pub(crate) fn spec_or_only<'a>(program: &'a Program, name: Option<&str>) -> Result<&'a Spec, Refusal> {
    if let Some(name) = name {
        let found = program.specs.iter().find(|spec| spec.name == name);
        return found.ok_or_else(|| unknown("spec", name, program.specs.iter().map(|spec| &*spec.name)));
    }
    match &own_or_imported(&program.specs, |spec| spec.states.span(0).file == FileId::ROOT)[..] {
        [] => Err(Diagnostic::new(Code::Usage, "the model has no spec").help("start with `spec NAME { … }`").into()),
        [only] => Ok(only),
        several => Err(ambiguous("spec", "--spec", several.iter().map(|spec| &*spec.name))),
    }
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

/// The block, if the engine can take it.
pub(crate) fn for_engine<'a>(program: &Program, faults: &'a Faults, engine: Engine) -> Result<&'a Faults, Refusal> {
    if engine == Engine::Combs
        && let Some(refusal) = outside_the_paper("the `combs` engine", faults, &program.specs[faults.spec])
    {
        return Err(refusal.help("use the default engine, which takes every model").into());
    }
    Ok(faults)
}

/// The block to generate a suite for, and the suite to start from.
pub(crate) fn goal<'a>(
    program: &'a Program,
    name: Option<&str>,
    extend: Option<&str>,
) -> Result<(&'a Faults, Option<&'a Suite>), Refusal> {
    let kept = extend.map(|name| suite(program, name)).transpose()?;
    let chosen = kept.map_or_else(|| faults_or_only(program, name), |kept| faults_of(program, kept, name))?;
    Ok((chosen, kept))
}

pub(crate) fn faults_or_only<'a>(program: &'a Program, name: Option<&str>) -> Result<&'a Faults, Refusal> {
    match (name, &program.faults[..]) {
        (Some(name), _) => faults(program, name),
        (None, [only]) => Ok(only),
        (None, []) => {
            let spec = program.specs.last().map_or("SPEC".into(), |spec| crate::syntax::print::name(&spec.name));
            let help = format!("say what may go wrong, such as `faults Likely for {spec} {{ output; transfer }}`");
            Err(Diagnostic::new(Code::Usage, "the model has no faults block").help(help).into())
        }
        (None, several) => Err(ambiguous("faults block", "--faults", several.iter().map(|faults| &*faults.name))),
    }
}

fn ambiguous<'a>(kind: &str, flag: &str, names: impl Iterator<Item = &'a str>) -> Refusal {
    let help = format!("pick one with `{flag}`: {}", list(names.collect(), "or"));
    Diagnostic::new(Code::Usage, format!("there is more than one {kind}")).help(help).into()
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
