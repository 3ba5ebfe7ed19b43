//! The order in which features are settled: those that the tests meet first, and of them the easy ones first. Each lets
//! the replay get further, which makes others easy. The order bears on speed alone.

use rustc_hash::FxHashMap;

use super::features::Feature;
use super::witnesses::{Halt, Witnesses};
use crate::engine::tuning::Tuning;

/// The effort that a feature is first given to settle, before the others have their turn.
const FIRST_TRY: u64 = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Item {
    Feature(Feature),
    /// Where passing mutants are after this wait.
    Position(usize),
}

#[derive(Default)]
pub(super) struct Agenda {
    /// The edges that name states. Little is easy before they are settled.
    edges: Vec<Feature>,
    /// What is left of this round, the last first, and the effort for each.
    round: Vec<Item>,
    allowed: u64,
    /// For each item, the most effort that was not enough.
    spent: FxHashMap<Item, u64>,
    is_done: bool,
}

impl Agenda {
    pub fn beginning_with(edges: Vec<Feature>) -> Self {
        Self { edges, ..Self::default() }
    }

    /// After a halt, it goes on where it was.
    pub fn work_through(&mut self, witnesses: &mut Witnesses, tuning: Tuning) -> Result<(), Halt> {
        while !self.is_done {
            while let Some(&item) = self.round.last() {
                self.attempt(witnesses, item, self.allowed)?;
                self.round.pop();
            }
            let features = witnesses.solver.first_met(|feature| witnesses.is_settled[feature])?;
            let waits = witnesses.solver.tree.held_up_by(|feature| witnesses.is_settled[feature], tuning.few_steps);
            let (waits, features) = (waits.into_iter().map(Item::Position), features.into_iter().map(Item::Feature));
            let (urgent, met) = (waits.len(), waits.chain(features).collect::<Vec<_>>());
            let least = met.iter().map(|item| self.spent.get(item).copied().unwrap_or(0)).min();
            (self.is_done, self.allowed) = (least.is_none(), least.unwrap_or(0).saturating_mul(2).max(FIRST_TRY));
            // The next edge gets as much as all the rest together, and so do the waits.
            let edge = self.edges.iter().copied().find(|&edge| !witnesses.is_settled(edge)).map(Item::Feature);
            let (share, mut has_gained) = (self.allowed.saturating_mul(met.len() as u64), false);
            for (item, share) in edge
                .map(|edge| (edge, share))
                .into_iter()
                .chain(met[..urgent].iter().map(|&it| (it, share / urgent as u64)))
            {
                has_gained |= self.attempt(witnesses, item, share)?;
            }
            if !has_gained {
                self.round = met.into_iter().rev().collect();
            }
        }
        Ok(())
    }

    /// Says whether an item was settled with so much effort. It is not tried again with about as little.
    fn attempt(&mut self, witnesses: &mut Witnesses, item: Item, allowed: u64) -> Result<bool, Halt> {
        if self.spent.get(&item).is_some_and(|&spent| spent > allowed / 2) {
            return Ok(false);
        }
        let max_effort = witnesses.solver.effort().saturating_add(allowed);
        let result = match item {
            Item::Feature(feature) => witnesses.settle(feature, max_effort),
            Item::Position(wait) => witnesses.place(wait, max_effort),
        };
        match result {
            Err(Halt::GaveUp) if witnesses.solver.effort() <= witnesses.max_effort => {
                self.spent.insert(item, allowed);
                Ok(false)
            }
            result => result.map(|()| true),
        }
    }
}
