//! The object that `export` prints. Its CSV has the same values.

use serde::Serialize;

use super::FORMAT;
use super::step::Step;
use crate::budget::Limit;
use crate::lower::{self, Program, SuiteTest};

#[derive(Serialize)]
pub(crate) struct Export<'a> {
    format: u32,
    pub suites: Vec<Suite<'a>>,
}

#[derive(Serialize)]
pub(crate) struct Suite<'a> {
    pub name: &'a str,
    spec: &'a str,
    faults: &'a str,
    /// `null` for bare times.
    time_unit: Option<&'static str>,
    /// Whether its steps say what is heard.
    #[serde(skip)]
    pub hears: bool,
    pub tests: Vec<Test<'a>>,
}

#[derive(Serialize)]
pub(crate) struct Test<'a> {
    pub number: usize,
    pub name: Option<&'a str>,
    pub steps: Vec<Step<&'a str>>,
}

impl<'a> Export<'a> {
    pub fn new(program: &'a Program, suites: &[&'a lower::Suite]) -> Result<Self, Limit> {
        let suites = suites.iter().map(|suite| Suite::new(program, suite)).collect::<Result<_, _>>()?;
        Ok(Self { format: FORMAT, suites })
    }
}

impl<'a> Suite<'a> {
    fn new(program: &'a Program, suite: &'a lower::Suite) -> Result<Self, Limit> {
        let faults = &program.faults[suite.faults];
        let spec = &program.specs[faults.spec];
        let test = |(test, number): (&'a SuiteTest, usize)| {
            Ok(Test {
                number,
                name: test.name.as_deref(),
                steps: Step::all(&test.steps(), &spec.machine, faults, spec)?,
            })
        };
        Ok(Self {
            name: &suite.name,
            spec: &spec.name,
            faults: &faults.name,
            time_unit: spec.units.then_some("s"),
            hears: faults.hears,
            tests: suite.tests.iter().zip(1..).map(test).collect::<Result<_, Limit>>()?,
        })
    }
}
