//! Clause learning over features with many values, for a search that brings its own reasoning.
//!
//! It is a SAT solver without the search. Its owner decides, and may add a variable or imply a literal at any moment,
//! giving the reason. From a conflict it learns the usual clause (first unique implication point), which follows from
//! the clauses and reasons that it was given. [`sat`](crate::engine::sat) cannot serve here: it must give every
//! variable a value, and a mutant is known to pass long before that.

use std::ops::{Not, Range};

/// A variable or its negation. Variable 0 is always true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Lit(u32);

impl Lit {
    pub const TRUE: Self = Self(0);

    pub fn of(variable: usize) -> Self {
        Self((variable as u32) << 1)
    }

    pub fn variable(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Lit {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Literals that hold now, and cannot hold together.
pub(super) struct Conflict(pub Vec<Lit>);

/// Why a literal holds.
#[derive(Clone, Copy)]
enum Reason {
    Decided,
    Clause(u32),
    /// Another value of its feature holds.
    Rival(Lit),
    /// No other value of its feature is left.
    Last,
    /// These of [`Learner::given`] hold.
    Given(u32, u32),
}

/// A reason that has been stored, for one literal or several.
#[derive(Clone, Copy)]
pub(super) struct Because(u32, u32);

#[derive(Clone, Copy)]
struct Variable {
    level: u32,
    reason: Reason,
    group: Option<u32>,
    is_seen: bool,
}

/// Variables of which exactly one holds.
struct Group {
    variables: Range<usize>,
    /// How many are not known to be false.
    left: usize,
    chosen: Option<usize>,
}

struct Clause {
    /// The first two are watched.
    lits: Vec<Lit>,
    /// How many decisions it spanned when it was learnt. Zero if it was given, and must stay.
    spread: u32,
}

/// The learnt clauses at which the worse half is first dropped, and how many more each later time.
const FIRST_TIDYING: usize = 8_000;
const MORE_EACH_TIDYING: usize = 1_000;

pub(super) struct Learner {
    /// For each literal, whether it holds.
    holds: Vec<bool>,
    variables: Vec<Variable>,
    groups: Vec<Group>,
    clauses: Vec<Clause>,
    /// For each literal, the clauses that watch it, each with another literal that may satisfy it.
    watches: Vec<Vec<(u32, Lit)>>,
    trail: Vec<Lit>,
    given: Vec<Lit>,
    /// The lengths of the trail and of `given` before each decision.
    levels: Vec<(usize, usize)>,
    propagated: usize,
    learnt: usize,
    max_learnt: usize,
    /// How many literals were assigned and how many clauses visited, ever.
    pub work: u64,
}

impl Learner {
    pub fn new() -> Self {
        let mut learner = Self {
            holds: Vec::new(),
            variables: Vec::new(),
            groups: Vec::new(),
            clauses: Vec::new(),
            watches: Vec::new(),
            trail: Vec::new(),
            given: Vec::new(),
            levels: Vec::new(),
            propagated: 0,
            learnt: 0,
            max_learnt: FIRST_TIDYING,
            work: 0,
        };
        let truth = learner.add_variable();
        learner.assign(truth, Reason::Decided);
        learner
    }

    pub fn variables(&self) -> usize {
        self.variables.len()
    }

    pub fn add_variable(&mut self) -> Lit {
        self.variables.push(Variable { level: 0, reason: Reason::Decided, group: None, is_seen: false });
        self.holds.extend([false; 2]);
        self.watches.extend([Vec::new(), Vec::new()]);
        Lit::of(self.variables.len() - 1)
    }

    /// Adds so many variables, of which exactly one holds. Groups are numbered from 0. Nothing may be decided.
    pub fn add_group(&mut self, size: usize) -> Range<usize> {
        let variables = self.variables.len()..self.variables.len() + size;
        for variable in variables.clone() {
            self.add_variable();
            self.variables[variable].group = Some(self.groups.len() as u32);
        }
        self.groups.push(Group { variables: variables.clone(), left: size, chosen: None });
        if size == 1 {
            self.assign(Lit::of(variables.start), Reason::Last);
        }
        variables
    }

    pub fn group_of(&self, lit: Lit) -> Option<usize> {
        self.variables[lit.variable()].group.map(|group| group as usize)
    }

    /// The variable of the group that holds, if that is known.
    pub fn chosen(&self, group: usize) -> Option<usize> {
        self.groups[group].chosen
    }

    pub fn holds(&self, lit: Lit) -> bool {
        self.holds[lit.0 as usize]
    }

    /// Whether a literal that holds does so whatever is decided.
    pub fn is_certain(&self, lit: Lit) -> bool {
        self.variables[lit.variable()].level == 0
    }

    /// How many decisions stand.
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    /// The literals that hold, in the order in which they came to.
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    fn assign(&mut self, lit: Lit, reason: Reason) {
        let variable = &mut self.variables[lit.variable()];
        (variable.level, variable.reason, self.holds[lit.0 as usize]) = (self.levels.len() as u32, reason, true);
        match variable.group.map(|group| &mut self.groups[group as usize]) {
            Some(group) if lit.is_positive() => group.chosen = group.chosen.or(Some(lit.variable())),
            Some(group) => group.left -= 1,
            None => {}
        }
        self.trail.push(lit);
        self.work += 1;
    }

    /// Opens a level in which the literal, which is not false, holds.
    pub fn decide(&mut self, lit: Lit) {
        self.levels.push((self.trail.len(), self.given.len()));
        if !self.holds(lit) {
            self.assign(lit, Reason::Decided);
        }
    }

    /// Opens the first level with all of these literals. A conflict at that level has no lesson but its
    /// [`core`](Self::core).
    pub fn assume(&mut self, lits: &[Lit]) -> Result<(), Vec<Lit>> {
        self.decide(Lit::TRUE);
        for &lit in lits {
            if self.holds(!lit) {
                return Err([self.core(Conflict(vec![!lit])), vec![lit]].concat());
            } else if !self.holds(lit) {
                self.assign(lit, Reason::Decided);
                self.propagate().map_err(|conflict| self.core(conflict))?;
            }
        }
        Ok(())
    }

    /// Stores literals that hold, until the present decision is taken back.
    pub fn because(&mut self, reason: &[Lit]) -> Because {
        let start = self.given.len() as u32;
        self.given.extend(reason);
        Because(start, self.given.len() as u32)
    }

    pub fn imply(&mut self, lit: Lit, Because(start, end): Because) -> Result<(), Conflict> {
        if self.holds(!lit) {
            return Err(Conflict([&self.given[start as usize..end as usize], &[!lit]].concat()));
        } else if !self.holds(lit) {
            self.assign(lit, Reason::Given(start, end));
        }
        Ok(())
    }

    /// Requires for good that one of the literals holds. Nothing may be decided.
    pub fn add_clause(&mut self, mut lits: Vec<Lit>) -> Result<(), Conflict> {
        lits.sort_unstable();
        lits.dedup();
        lits.retain(|&lit| !self.holds(!lit));
        match lits[..] {
            _ if lits.iter().any(|&lit| self.holds(lit)) => {}
            [] => return Err(Conflict(Vec::new())),
            [only] => self.assign(only, Reason::Decided),
            _ => drop(self.attach(Clause { lits, spread: 0 })),
        }
        Ok(())
    }

    fn attach(&mut self, clause: Clause) -> u32 {
        let (index, first, second) = (self.clauses.len() as u32, clause.lits[0], clause.lits[1]);
        self.watches[first.0 as usize].push((index, second));
        self.watches[second.0 as usize].push((index, first));
        self.learnt += usize::from(clause.spread > 0);
        self.clauses.push(clause);
        index
    }

    /// Draws all that follows from the groups and the clauses.
    pub fn propagate(&mut self) -> Result<(), Conflict> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            if let Some(group) = self.group_of(lit) {
                self.propagate_group(group, lit)?;
            }
            if !self.watches[(!lit).0 as usize].is_empty() {
                self.visit_watches(!lit)?;
            }
        }
        Ok(())
    }

    fn propagate_group(&mut self, group: usize, lit: Lit) -> Result<(), Conflict> {
        let Group { ref variables, left, chosen } = self.groups[group];
        let mut values = variables.clone().map(Lit::of);
        if lit.is_positive() {
            for rival in values.filter(|&rival| rival != lit) {
                if self.holds(rival) {
                    return Err(Conflict(vec![lit, rival]));
                } else if !self.holds(!rival) {
                    self.assign(!rival, Reason::Rival(lit));
                }
            }
        } else if chosen.is_none() && left <= 1 {
            match values.clone().find(|&value| !self.holds(!value)) {
                Some(last) => self.assign(last, Reason::Last),
                None => return Err(Conflict(values.by_ref().map(Lit::not).collect())),
            }
        }
        Ok(())
    }

    fn visit_watches(&mut self, falsified: Lit) -> Result<(), Conflict> {
        let (mut watches, mut result) = (std::mem::take(&mut self.watches[falsified.0 as usize]), Ok(()));
        self.work += watches.len() as u64;
        watches.retain_mut(|(index, other)| {
            if result.is_err() || self.holds[other.0 as usize] {
                return true;
            }
            let lits = &mut self.clauses[*index as usize].lits;
            if lits[0] == falsified {
                lits.swap(0, 1);
            }
            *other = lits[0];
            if self.holds[other.0 as usize] {
                return true;
            } else if let Some(open) = (2..lits.len()).find(|&at| !self.holds[(!lits[at]).0 as usize]) {
                lits.swap(1, open);
                self.watches[lits[1].0 as usize].push((*index, *other));
                return false;
            } else if self.holds[(!*other).0 as usize] {
                result = Err(Conflict(lits.iter().map(|&lit| !lit).collect()));
            } else {
                self.assign(*other, Reason::Clause(*index));
            }
            true
        });
        self.watches[falsified.0 as usize] = watches;
        result
    }

    /// Puts the literals that made this one hold in `reason`. False if it was decided.
    fn explain(&self, lit: Lit, reason: &mut Vec<Lit>) -> bool {
        reason.clear();
        let variable = self.variables[lit.variable()];
        match variable.reason {
            Reason::Decided => return false,
            Reason::Clause(index) => reason.extend(self.clauses[index as usize].lits[1..].iter().map(|&lit| !lit)),
            Reason::Rival(rival) => reason.push(rival),
            Reason::Given(start, end) => reason.extend(&self.given[start as usize..end as usize]),
            Reason::Last => {
                let values = variable.group.into_iter().flat_map(|group| self.groups[group as usize].variables.clone());
                reason.extend(values.map(Lit::of).filter(|&other| other != lit).map(Lit::not));
            }
        }
        true
    }

    /// Marks a literal that holds, and says whether that is news. Those that are certain are never marked.
    fn see(&mut self, lit: Lit) -> bool {
        let variable = &mut self.variables[lit.variable()];
        variable.level > 0 && !std::mem::replace(&mut variable.is_seen, true)
    }

    fn level_of(&self, lit: Lit) -> u32 {
        self.variables[lit.variable()].level
    }

    /// Learns from a conflict, takes back the decisions that this makes moot, and draws the lesson. `blame` is told of
    /// each group that had a part in it. Its last level must have one decision.
    pub fn learn(&mut self, conflict: Conflict, mut blame: impl FnMut(usize)) {
        let (top, mut reason) = (self.depth(&conflict) as u32, conflict.0);
        let (mut earlier, mut open, mut place) = (Vec::new(), 0, self.trail.len());
        let pivot = loop {
            self.work += reason.len() as u64;
            for &lit in &reason {
                if self.see(lit) {
                    self.group_of(lit).into_iter().for_each(&mut blame);
                    if self.level_of(lit) == top { open += 1 } else { earlier.push(lit) }
                }
            }
            place = (0..place).rfind(|&at| self.variables[self.trail[at].variable()].is_seen).expect("one is open");
            let lit = self.trail[place];
            (self.variables[lit.variable()].is_seen, open) = (false, open - 1);
            if open == 0 {
                break lit;
            }
            self.explain(lit, &mut reason);
        };

        // A literal that follows from the others adds nothing.
        let is_known = |lit: &Lit| self.is_certain(*lit) || self.variables[lit.variable()].is_seen;
        let needed = earlier.iter().filter(|&&lit| !(self.explain(lit, &mut reason) && reason.iter().all(is_known)));
        let mut lits: Vec<Lit> = [pivot].iter().chain(needed).map(|&lit| !lit).collect();
        earlier.iter().for_each(|lit| self.variables[lit.variable()].is_seen = false);
        lits[1..].sort_by_key(|&lit| std::cmp::Reverse(self.level_of(lit)));
        let spread = lits.chunk_by(|&a, &b| self.level_of(a) == self.level_of(b)).count() as u32;
        self.back_to(lits.get(1).map_or(0, |&lit| self.level_of(lit) as usize));
        let reason =
            if lits.len() == 1 { Reason::Decided } else { Reason::Clause(self.attach(Clause { lits, spread })) };
        self.assign(!pivot, reason);
    }

    /// The last level that has a part in a conflict.
    pub fn depth(&self, conflict: &Conflict) -> usize {
        conflict.0.iter().map(|&lit| self.level_of(lit)).max().unwrap_or(0) as usize
    }

    /// The decisions and assumptions from which a conflict follows.
    pub fn core(&mut self, Conflict(mut todo): Conflict) -> Vec<Lit> {
        let (mut seen, mut decisions, mut reason) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(lit) = todo.pop() {
            if self.see(lit) {
                seen.push(lit);
                if self.explain(lit, &mut reason) { todo.extend(&reason) } else { decisions.push(lit) }
            }
        }
        seen.iter().for_each(|lit| self.variables[lit.variable()].is_seen = false);
        decisions
    }

    /// Takes back all but so many decisions.
    pub fn back_to(&mut self, level: usize) {
        let Some(&(trail, given)) = self.levels.get(level) else { return };
        for lit in self.trail.drain(trail..) {
            self.holds[lit.0 as usize] = false;
            match self.variables[lit.variable()].group.map(|group| &mut self.groups[group as usize]) {
                Some(group) if lit.is_positive() => group.chosen = group.chosen.filter(|&it| it != lit.variable()),
                Some(group) => group.left += 1,
                None => {}
            }
        }
        self.given.truncate(given);
        self.levels.truncate(level);
        self.propagated = trail;
    }

    pub fn is_untidy(&self) -> bool {
        self.learnt >= self.max_learnt
    }

    /// Drops the less useful half of the learnt clauses, if there are many. Nothing may be decided or unpropagated.
    pub fn tidy(&mut self) {
        if !self.is_untidy() {
            return;
        }
        let mut clauses = std::mem::take(&mut self.clauses);
        clauses.retain(|clause| !clause.lits.iter().any(|&lit| self.holds(lit)));
        clauses.reverse();
        clauses.sort_by_key(|clause| clause.spread);
        clauses.truncate(clauses.partition_point(|clause| clause.spread == 0) + self.max_learnt / 2);
        self.watches.iter_mut().for_each(Vec::clear);
        (self.learnt, self.max_learnt) = (0, self.max_learnt + MORE_EACH_TIDYING);
        for mut clause in clauses.into_iter().rev() {
            clause.lits.retain(|&lit| !self.holds(!lit));
            self.attach(clause);
        }
    }
}

#[cfg(test)]
mod tests;
