//! A program that uses every public item of the first release.

#[expect(dead_code, reason = "it is a module only to be formatted and linted")]
mod adapter;

use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tfsmc::{Diagnostic, Engine, Error, Gap, Limit, Model, Options, Suite, Verdict};

fn file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/promises/v0_1_0").join(name)
}

fn lamp() -> Model {
    tfsmc::compile(file("read/lamp.tfsm")).unwrap()
}

fn errors<T: Debug>(result: Result<T, Error>) -> Vec<Diagnostic> {
    match result {
        Err(Error::Invalid(found)) => found.into_iter().filter(Diagnostic::is_error).collect(),
        other => panic!("{other:?}"),
    }
}

/// The types of the items, and their traits. Compiling is the test.
const _: () = {
    const fn value<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    const fn plain<T: Copy + Eq>() {}
    const fn shown<T: Display>() {}
    const fn failure<T: std::error::Error>() {}
    value::<(Diagnostic, Engine, Error, Gap, Limit, Model, Options, Suite, Verdict)>();
    plain::<(Engine, Limit)>();
    shown::<Diagnostic>();
    shown::<Limit>();
    shown::<Suite>();
    failure::<Error>();

    let _: fn(String) -> Result<Model, Error> = tfsmc::compile;
    let _: fn(PathBuf, &str) -> Result<Model, Error> = tfsmc::compile_text;
    let _: fn(&Model, &str, &Options) -> Result<Verdict, Error> = tfsmc::check;
    let _: fn(&Model, &Options) -> Result<Suite, Error> = tfsmc::generate;
    let _: [fn(Options, String) -> Options; 2] = [Options::faults, Options::extend];
    let _: [fn(&Suite) -> usize; 2] = [Suite::tests, Suite::inputs];
    let _: [fn(&Diagnostic) -> &str; 2] = [Diagnostic::code, Diagnostic::message];
    let _: fn(&Diagnostic) -> Option<(usize, usize)> = Diagnostic::position;
    let _: fn(&Gap) -> &Diagnostic = Gap::explanation;
    let _: fn(Vec<Diagnostic>) -> Error = Error::Invalid;
    let _: fn(Gap) -> Verdict = Verdict::Incomplete;
    let _: [Limit; 3] = [Limit::Time, Limit::Memory, Limit::Wait];
};

#[test]
fn a_model_lists_its_items_and_warnings() {
    let model = tfsmc::compile(file("read/imports.tfsm")).unwrap();
    assert_eq!(model.faults().collect::<Vec<&str>>(), ["Timer", "Stuck", "Left", "Local"]);
    assert_eq!(model.suites().collect::<Vec<&str>>(), ["Own"]);

    let path = file("read/warnings.tfsm");
    let warning = tfsmc::compile(&path).unwrap().warnings().find(|found| found.code() == "unreachable-state").unwrap();
    assert_eq!((warning.is_error(), warning.file(), warning.position()), (false, &*path, Some((8, 11))));
    assert!(warning.to_string().contains(warning.message()));
}

#[test]
fn both_engines_check_and_a_missing_test_fills_its_gap() {
    assert_eq!(Engine::default(), Engine::Tree);
    for engine in [Engine::Tree, Engine::Combs] {
        let options = Options::default().engine(engine).time_limit(Duration::MAX);
        assert!(matches!(tfsmc::check(&lamp(), "Timely", &options), Ok(Verdict::Complete)));
        assert!(!tfsmc::check(&lamp(), "Hasty", &options.clone().faults("Timer")).unwrap().is_complete());

        let Ok(Verdict::Incomplete(gap)) = tfsmc::check(&lamp(), "Hasty", &options) else { panic!() };
        assert_eq!((gap.explanation().code(), gap.explanation().position()), ("incomplete-suite", Some((14, 7))));
        let text = format!("import \"lamp.tfsm\"\nsuite Mended for Stuck {{ {} }}", gap.missing_test());
        let mended = tfsmc::compile_text(file("read/unsaved.tfsm"), &text).unwrap();
        assert!(tfsmc::check(&mended, "Mended", &options).unwrap().is_complete());
    }
}

#[test]
fn a_generated_suite_is_complete_once_appended() {
    let source = std::fs::read_to_string(file("read/lamp.tfsm")).unwrap();
    for (options, name) in
        [(Options::default().faults("Timer"), "TimerSuite"), (Options::default().extend("Hasty"), "StuckSuite")]
    {
        let suite = tfsmc::generate(&lamp(), &options).unwrap();
        let text = suite.to_string();
        assert_eq!(suite.name(), name);
        assert_eq!([suite.tests(), suite.inputs()], ["test", "press"].map(|word| text.matches(word).count()));
        let model = tfsmc::compile_text("lamp.tfsm", &format!("{source}{text}")).unwrap();
        assert!(tfsmc::check(&model, name, &Options::default()).unwrap().is_complete());
    }
}

#[test]
fn errors_and_limits_are_values() {
    let found = &errors(tfsmc::compile_text("m.tfsm", "\nsuite S for F {}"))[0];
    assert_eq!((found.code(), found.file(), found.position()), ("unknown-name", Path::new("m.tfsm"), Some((2, 13))));
    let found = &errors(tfsmc::compile(file("absent.tfsm")))[0];
    assert_eq!((found.code(), found.position()), ("unreadable-file", None));
    assert_eq!(errors(tfsmc::generate(&lamp(), &Options::default()))[0].code(), "usage");
    assert_eq!(errors(tfsmc::check(&lamp(), "Absent", &Options::default())).len(), 1);

    let hurried = Options::default().faults("Timer").time_limit(Duration::ZERO);
    assert!(matches!(tfsmc::check(&lamp(), "Timely", &hurried), Err(Error::Undecided(Limit::Time))));
    assert!(matches!(tfsmc::generate(&lamp(), &hurried), Err(Error::Undecided(Limit::Time))));
}
