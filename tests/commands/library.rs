//! The Rust interface gives what the commands give.

use std::time::Duration;

use tfsmc::{Engine, Error, Limit, Options, Verdict};

use crate::project::{GOOD, LAMP, Project, WEAK};
use crate::timers::PEER;

#[test]
fn checks_and_generates_as_the_program_does() {
    let project = Project::lamp(&format!("{GOOD}{WEAK}"));
    let model = tfsmc::compile(project.path("lamp.tfsm")).unwrap();
    assert!(model.suites().eq(["Good", "Weak"]) && model.faults().eq(["Early", "Stuck"]));

    let combs = Options::default().engine(Engine::Combs);
    assert!(tfsmc::check(&model, "Good", &combs).unwrap().is_complete());
    assert!(!tfsmc::check(&model, "Good", &combs.faults("Early")).unwrap().is_complete());
    let Ok(Verdict::Incomplete(gap)) = tfsmc::check(&model, "Weak", &Options::default()) else { panic!() };
    assert_eq!(gap.missing_test(), "test: press / lit, press / dark");
    assert_eq!((gap.explanation().code(), gap.explanation().position()), ("incomplete-suite", Some((13, 7))));

    let suite = tfsmc::generate(&model, &Options::default().faults("Early")).unwrap();
    let text = project.run("generate lamp.tfsm --faults Early").prints(&suite.to_string()).stdout;
    assert_eq!([suite.tests(), suite.inputs()], ["test:", "press"].map(|word| text.matches(word).count()));
}

#[test]
fn takes_named_timers_but_not_to_the_papers_engine() {
    let text = format!(
        "{PEER}faults F for Peer {{ state Up {{ entry start beat for 20s }} }}\nsuite S for F {{ test: open, wait 1s }}\n"
    );
    let (model, options) = (tfsmc::compile_text("m.tfsm", &text).unwrap(), Options::default());
    let Ok(Verdict::Incomplete(gap)) = tfsmc::check(&model, "S", &options) else { panic!() };
    assert_eq!(gap.missing_test(), "test: open / accept, wait 20s / []");
    assert!(gap.explanation().to_string().contains("`entry` of `Up` starts `beat` for 20s instead of 25s"));

    let suite = tfsmc::generate(&model, &options.clone().extend("S")).unwrap();
    assert_eq!([suite.tests(), suite.inputs()], ["test:", "open"].map(|word| suite.to_string().matches(word).count()));
    let longer = tfsmc::compile_text("m.tfsm", &format!("{text}{suite}")).unwrap();
    assert!(tfsmc::check(&longer, suite.name(), &options).unwrap().is_complete());

    let combs = options.engine(Engine::Combs);
    for refusal in [tfsmc::check(&model, "S", &combs).map(drop), tfsmc::generate(&model, &combs).map(drop)] {
        let Err(Error::Invalid(found)) = refusal else { panic!("{refusal:?}") };
        assert_eq!((found[0].code(), found[0].position()), ("unsupported", Some((4, 11))));
    }
}

#[test]
fn errors_are_values() {
    let Err(Error::Invalid(found)) = tfsmc::compile_text("m.tfsm", "suite S for F {}") else { panic!() };
    assert!(found[0].is_error() && found[0].file().ends_with("m.tfsm"));
    assert!(found[0].to_string().starts_with(&format!("error[unknown-name]: {}\n", found[0].message())));

    let model = tfsmc::compile_text("m.tfsm", &format!("{LAMP}{GOOD}")).unwrap();
    assert!(matches!(tfsmc::generate(&model, &Options::default()), Err(Error::Invalid(_))));
    let hurried = Options::default().time_limit(Duration::ZERO);
    assert!(matches!(tfsmc::check(&model, "Good", &hurried), Err(Error::Undecided(Limit::Time))));
}

#[test]
fn everything_can_cross_threads() {
    fn shareable<T: Send + Sync + 'static>(_: &T) {}
    let model = tfsmc::compile_text("m.tfsm", &format!("{LAMP}{GOOD}")).unwrap();
    shareable(&tfsmc::generate(&model, &Options::default()));
    let verdict = std::thread::spawn(move || tfsmc::check(&model, "Good", &Options::default())).join().unwrap();
    assert!(verdict.unwrap().is_complete());
}
