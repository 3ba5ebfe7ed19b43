//! An incremental SAT solver that keeps to a [`Budget`]. This is the one file that knows batsat.

use std::cell::Cell;
use std::ops::Not;

use batsat::{Callbacks, ClauseKind, SolverInterface, lbool};

use crate::budget::{Budget, Limit};
use crate::heap;

/// The bytes that a solver may hold, which leaves room for the rest of a job within 2 GB.
const MAX_BYTES: usize = 1500 << 20;
/// In a program that does not [count](heap) its allocations: about what a variable and a clause take.
const VARIABLE_BYTES: usize = 160;
const CLAUSE_BYTES: usize = 64;
/// The decisions between two looks at the clock.
const POLLS_BETWEEN_CHECKS: u32 = 64;

/// What a conflict adds to [`Solver::effort`], apart from its propagations.
pub(crate) const CONFLICT_EFFORT: u64 = 10;
/// The propagations, and the clauses added, that take about as long as a unit of effort.
const PROPAGATIONS_PER_EFFORT: u64 = 8;
const CLAUSES_PER_EFFORT: u64 = 4;

/// "At most one" of up to so many literals is cheapest pair by pair. More are chained in groups of three.
const MAX_PAIRWISE: usize = 6;
const GROUP: usize = 3;

/// A variable or its negation. The lowest bit is set in a negation, and variable 0 is always true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(u32);

impl Lit {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    fn new(variable: u32, positive: bool) -> Self {
        Self(variable << 1 | u32::from(!positive))
    }

    fn variable(self) -> u32 {
        self.0 >> 1
    }

    fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Lit {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Counts what the solver uses, and tells it when to stop.
struct Meter {
    budget: Budget,
    /// What the solver holds, as of the last call into it.
    bytes: usize,
    /// This thread's balance when the call that is under way began.
    entered: Option<isize>,
    max_bytes: usize,
    conflicts_left: u64,
    polls: Cell<u32>,
    reached: Cell<Option<Limit>>,
}

impl Meter {
    fn held(&self) -> usize {
        let grown = self.entered.zip(heap::balance()).map_or(0, |(then, now)| now.wrapping_sub(then));
        self.bytes.saturating_add_signed(grown)
    }

    fn check(&self) -> Result<(), Limit> {
        if self.held() > self.max_bytes { Err(Limit::Memory) } else { self.budget.check() }
    }
}

impl Callbacks for Meter {
    fn on_new_clause(&mut self, _: &[batsat::Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    /// Asked before every decision, so it reads the clock only now and then.
    fn stop(&self) -> bool {
        self.polls.set(self.polls.get().wrapping_add(1));
        if self.polls.get().is_multiple_of(POLLS_BETWEEN_CHECKS) && self.reached.get().is_none() {
            self.reached.set(self.check().err());
        }
        self.conflicts_left == 0 || self.reached.get().is_some()
    }
}

pub(crate) struct Solver {
    inner: batsat::Solver<Meter>,
    /// Reused for every clause and every list of assumptions.
    buffer: Vec<batsat::Lit>,
}

impl Solver {
    pub fn new(budget: &Budget) -> Self {
        let meter = Meter {
            budget: budget.clone(),
            bytes: 0,
            entered: heap::balance(),
            max_bytes: MAX_BYTES,
            conflicts_left: u64::MAX,
            polls: Cell::new(0),
            reached: Cell::new(None),
        };
        let mut inner = batsat::Solver::new(batsat::SolverOpts::default(), meter);
        let mut buffer = vec![batsat::Lit::new(inner.new_var_default(), true)];
        inner.add_clause_reuse(&mut buffer);
        let meter = inner.cb_mut();
        (meter.bytes, meter.entered) = (meter.held(), None);
        Self { inner, buffer }
    }

    /// A fresh variable. Whenever the solver has to guess its value, it tries `prefer`.
    pub fn new_lit(&mut self, prefer: bool) -> Lit {
        self.new_variable(lbool::new(prefer))
    }

    /// A fresh variable for which the solver tries the value that it last had.
    fn new_auxiliary(&mut self) -> Lit {
        self.new_variable(lbool::UNDEF)
    }

    fn new_variable(&mut self, polarity: lbool) -> Lit {
        Lit::new(self.metered(|inner, _| inner.new_var(polarity, true)).idx(), true)
    }

    /// Calls into batsat, and charges the solver with what this thread allocates or frees meanwhile.
    fn metered<T>(&mut self, call: impl FnOnce(&mut batsat::Solver<Meter>, &mut Vec<batsat::Lit>) -> T) -> T {
        self.inner.cb_mut().entered = heap::balance();
        let result = call(&mut self.inner, &mut self.buffer);
        let estimate =
            VARIABLE_BYTES * self.inner.num_vars() as usize + CLAUSE_BYTES * self.inner.num_clauses() as usize;
        let meter = self.inner.cb_mut();
        meter.bytes = if meter.entered.is_some() { meter.held() } else { estimate };
        meter.entered = None;
        result
    }

    fn push(&mut self, lit: Lit) {
        self.buffer.push(batsat::Lit::new(self.inner.var_of_int(lit.variable()), lit.is_positive()));
    }

    /// Requires that one of the literals holds. With none, the formula is unsatisfiable from then on.
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        for lit in clause {
            match lit {
                Lit::TRUE => return,
                Lit::FALSE => {}
                _ => self.push(lit),
            }
        }
        self.metered(|inner, buffer| inner.add_clause_reuse(buffer));
    }

    /// Forbids any two of the literals together, in a number of clauses that is linear in theirs.
    pub fn at_most_one(&mut self, mut lits: &[Lit]) {
        // `earlier` holds if a literal of an earlier group does, and counts as a member of the next group.
        let mut earlier = Lit::FALSE;
        while !lits.is_empty() {
            let (group, rest) = lits.split_at(if lits.len() <= MAX_PAIRWISE { lits.len() } else { GROUP });
            let so_far = if rest.is_empty() { Lit::TRUE } else { self.new_auxiliary() };
            self.add_clause([!earlier, so_far]);
            for (index, &lit) in group.iter().enumerate() {
                self.add_clause([!lit, so_far]);
                self.add_clause([!lit, !earlier]);
                group[..index].iter().for_each(|&other| self.add_clause([!lit, !other]));
            }
            (earlier, lits) = (so_far, rest);
        }
    }

    pub fn exactly_one(&mut self, lits: &[Lit]) {
        self.add_clause(lits.iter().copied());
        self.at_most_one(lits);
    }

    /// Fails once time is up or the formula is too large. It reads the clock; an encoder calls it every so often.
    pub fn check(&self) -> Result<(), Limit> {
        self.inner.cb().check()
    }

    /// Whether the clauses can hold together with the assumptions.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Limit> {
        self.solve_within(assumptions, u64::MAX)?.ok_or(Limit::Time)
    }

    /// As [`solve`](Self::solve), but gives up with `None` after about this many conflicts, the same on every run.
    pub fn solve_within(&mut self, assumptions: &[Lit], conflicts: u64) -> Result<Option<bool>, Limit> {
        self.check()?;
        self.buffer.clear();
        assumptions.iter().for_each(|&lit| self.push(lit));
        self.inner.cb_mut().conflicts_left = conflicts.saturating_add(1);
        let answer = self.metered(|inner, buffer| inner.solve_limited(buffer));
        match self.inner.cb().reached.take() {
            Some(limit) => Err(limit),
            None => Ok((answer != lbool::UNDEF).then_some(answer == lbool::TRUE)),
        }
    }

    /// The conflicts of all solves so far.
    pub fn conflicts(&self) -> u64 {
        self.inner.num_conflicts()
    }

    /// A measure of the work so far that is the same on every run. A unit takes very roughly a microsecond.
    pub fn effort(&self) -> u64 {
        self.conflicts() * CONFLICT_EFFORT
            + self.inner.num_propagations() / PROPAGATIONS_PER_EFFORT
            + self.inner.num_clauses() / CLAUSES_PER_EFFORT
    }

    /// The literal's value in the model that the last solve found. A variable made since then is false.
    pub fn value(&self, lit: Lit) -> bool {
        let holds = lit.variable() == 0 || self.inner.get_model().get(lit.variable() as usize) == Some(&lbool::TRUE);
        holds == lit.is_positive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solver_with(variables: usize) -> (Solver, Vec<Lit>) {
        let mut solver = Solver::new(&Budget::default());
        let lits = (0..variables).map(|index| solver.new_lit(index % 2 == 0)).collect();
        (solver, lits)
    }

    fn brute_force(variables: usize, clauses: &[Vec<Lit>], assumptions: &[Lit]) -> bool {
        (0..1u32 << variables).any(|bits| {
            let holds = |lit: &Lit| ((bits << 1 | 1) >> lit.variable() & 1 == 1) == lit.is_positive();
            assumptions.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
        })
    }

    fn pigeons(holes: usize, budget: &Budget) -> Solver {
        let mut solver = Solver::new(budget);
        let sits: Vec<Vec<Lit>> = (0..=holes).map(|_| (0..holes).map(|_| solver.new_lit(false)).collect()).collect();
        sits.iter().for_each(|pigeon| solver.exactly_one(pigeon));
        (0..holes).for_each(|hole| solver.at_most_one(&sits.iter().map(|pigeon| pigeon[hole]).collect::<Vec<_>>()));
        solver
    }

    #[test]
    fn clauses_and_solves_in_turn_agree_with_brute_force() {
        let mut answers = [0, 0];
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (mut solver, _) = solver_with(8);
            let mut some = |most| -> Vec<_> { (0..rng.usize(most / 2..=most)).map(|_| Lit(rng.u32(..18))).collect() };
            let mut clauses = Vec::new();
            for round in 0..40 {
                clauses.push(some(4));
                solver.add_clause(clauses[round].iter().copied());
                let assumptions = some(round % 5);
                let satisfiable = solver.solve(&assumptions).unwrap();
                assert_eq!(satisfiable, brute_force(8, &clauses, &assumptions), "seed {seed}");
                answers[usize::from(satisfiable)] += 1;
                if satisfiable {
                    assert!(assumptions.iter().all(|&lit| solver.value(lit)));
                    assert!(clauses.iter().all(|clause| clause.iter().any(|&lit| solver.value(lit))));
                }
            }
        }
        assert!(answers.iter().all(|&count| count > 2000), "{answers:?}");
    }

    #[test]
    fn constants_and_the_empty_clause() {
        let (mut solver, lits) = solver_with(2);
        assert_eq!(solver.solve(&[Lit::FALSE]), Ok(false));
        assert_eq!(solver.solve(&[Lit::TRUE]), Ok(true));
        assert!(solver.value(lits[0]) && !solver.value(lits[1]), "each takes the value that it prefers");
        solver.add_clause([]);
        assert_eq!(solver.solve(&lits), Ok(false));
    }

    #[test]
    fn exactly_one_allows_each_literal_alone() {
        for count in 0..=11 {
            let (mut solver, lits) = solver_with(count);
            solver.exactly_one(&lits);
            for bits in 0..1u32 << count {
                let values: Vec<_> = (0..count).map(|at| Lit::new(lits[at].variable(), bits >> at & 1 == 1)).collect();
                assert_eq!(solver.solve(&values), Ok(bits.count_ones() == 1));
            }
        }
    }

    #[test]
    fn gives_up_after_some_conflicts_and_can_go_on() {
        let mut solver = pigeons(6, &Budget::default());
        assert_eq!(solver.solve_within(&[], 20), Ok(None));
        assert!((20..40).contains(&solver.conflicts()));
        assert_eq!(solver.solve(&[]), Ok(false));
    }

    #[test]
    fn the_meter_has_what_dropping_the_solver_frees() {
        let mut solver = pigeons(8, &Budget::default());
        for _ in 0..20 {
            // Clauses that are satisfied for good, which batsat frees without a word.
            let guard = solver.new_lit(false);
            let lits: Vec<Lit> = (0..2000).map(|_| solver.new_lit(false)).collect();
            lits.windows(3).for_each(|lits| solver.add_clause(lits.iter().copied().chain([guard])));
            solver.add_clause([guard]);
            assert_eq!(solver.solve_within(&[], 300), Ok(None));
        }
        let (metered, before) = (solver.inner.cb().held(), heap::balance().unwrap());
        drop(solver);
        let freed = (before - heap::balance().unwrap()).unsigned_abs();
        assert!(freed > 1 << 20 && metered.abs_diff(freed) < freed / 100, "{metered} bytes metered, {freed} freed");
    }

    #[test]
    fn a_limit_interrupts_a_solve() {
        let soon = std::time::Instant::now() + std::time::Duration::from_millis(30);
        assert_eq!(pigeons(30, &Budget::until(Some(soon))).solve(&[]), Err(Limit::Time));

        let mut solver = pigeons(30, &Budget::default());
        solver.inner.cb_mut().max_bytes = solver.inner.cb().bytes + 10_000;
        assert_eq!(solver.check(), Ok(()));
        assert_eq!(solver.solve(&[]), Err(Limit::Memory));
    }
}
