//! A suite's single faults, split by rule, by state and by statement.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::budget::{Budget, Limit};
use crate::engine::coverage::{self, Counts, Coverage, Fate, Site};
use crate::lower::{Faults, Program, Spec, StateRules, Suite};
use crate::machine::{Fault, State};
use crate::report::Size;
use crate::source::Span;

/// Rules and states that have no single fault are left out. Those that miss the most come first.
pub(crate) struct Scored<'a> {
    pub program: &'a Program,
    pub suite: &'a Suite,
    pub faults: &'a Faults,
    pub size: Size,
    pub coverage: Coverage,
    pub total: Counts,
    /// A fault belongs to the first rule that allows it.
    pub rules: Vec<(Span, Counts)>,
    pub states: Vec<(State, Counts)>,
    /// By [`statement`](Self::statement). Several states may share one.
    pub statements: BTreeMap<Span, Counts>,
}

impl<'a> Scored<'a> {
    pub fn new(program: &'a Program, suite: &'a Suite, faults: &'a Faults, budget: &Budget) -> Result<Self, Limit> {
        let tests = suite.steps(faults);
        let coverage = coverage::coverage(&faults.machine, &tests, budget)?;
        let (size, total) = (Size::of(&tests), coverage.sites.iter().map(|site| site.counts).sum());
        let (rules, states, statements) = Default::default();
        let mut scored = Self { program, suite, faults, size, coverage, total, rules, states, statements };

        let (mut rules, mut statements) = (BTreeMap::new(), BTreeMap::new());
        for sites in scored.coverage.sites.chunk_by(|a, b| a.state == b.state) {
            budget.check()?;
            budget.report("counting the faults of each state", sites[0].state, faults.states.len());
            let offered = StateRules::new(faults, sites[0].state);
            sites.iter().for_each(|site| scored.split(site, &offered, &mut rules, &mut statements));
            scored.states.push((sites[0].state, sites.iter().map(|site| site.counts).sum()));
        }
        (scored.rules, scored.statements) = (rules.into_iter().collect(), statements);
        scored.rules.sort_by_key(|&(_, counts)| Reverse(counts.missed));
        scored.states.sort_by_key(|&(_, counts)| Reverse(counts.missed));
        Ok(scored)
    }

    fn split(
        &self,
        site: &Site,
        offered: &StateRules,
        rules: &mut BTreeMap<Span, Counts>,
        statements: &mut BTreeMap<Span, Counts>,
    ) {
        let domain = &self.faults.machine;
        for (batch, fate) in site.batches(domain) {
            statements.entry(self.statement(batch.first)).or_default().add(fate, batch.size);
            let mut count = |(rule, faults)| rules.entry(rule).or_default().add(fate, faults);
            match domain.base_of(batch.first) {
                Some(Fault::Input { input, choice: base, .. }) if batch.size > 1 => {
                    offered.wrong_outputs(input, base.output).into_iter().for_each(count);
                }
                _ => count((offered.allowing(batch.first).expect("every fault comes from a rule"), 1)),
            }
        }
    }

    pub fn spec(&self) -> &'a Spec {
        &self.program.specs[self.faults.spec]
    }

    /// The statement that a fault changes. For an extra state, or one that lacks the statement, it is the state's name.
    pub fn statement(&self, fault: Fault) -> Span {
        let is_extra = fault.state() >= self.spec().machine.states();
        let changed = self.faults.replaced(self.spec(), fault).filter(|_| !is_extra);
        changed.unwrap_or_else(|| self.faults.states.span(fault.state()))
    }

    pub fn undecided(&self) -> impl Iterator<Item = Fault> {
        let sites = self.coverage.sites.iter().filter(|site| site.counts.undecided > 0);
        sites.flat_map(|site| site.faults(&self.faults.machine, Fate::Undecided))
    }

    /// What every counted mutant does in the slots that have no base.
    pub fn baseless(&self) -> Vec<Fault> {
        self.faults.machine.faults(&self.faults.machine.base_mutant())
    }
}
