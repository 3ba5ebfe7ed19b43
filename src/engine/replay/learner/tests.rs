//! The learner against brute force, on small puzzles.

use fastrand::Rng;

use super::*;

/// Rules over a few groups. A rule is some literals that cannot all hold.
struct Puzzle {
    learner: Learner,
    groups: Vec<Range<usize>>,
    /// The rules that the learner is told of only as reasons and conflicts.
    lazy: Vec<Vec<Lit>>,
    /// By brute force, each with a bit for every variable that holds.
    solutions: Vec<u64>,
}

fn satisfies(solution: u64, lits: &[Lit]) -> bool {
    lits.iter().all(|lit| (solution >> lit.variable() & 1 == 1) == lit.is_positive())
}

impl Puzzle {
    fn random(rng: &mut Rng) -> Self {
        let mut learner = Learner::new();
        learner.max_learnt = 2;
        let groups = Vec::from_iter((0..rng.usize(4..10)).map(|_| learner.add_group(rng.usize(1..5))));
        let extend = |all: Vec<u64>, group: &Range<usize>| {
            all.into_iter().flat_map(|some| group.clone().map(move |variable| some | 1 << variable)).collect()
        };
        Self { learner, solutions: groups.iter().fold(vec![1], extend), groups, lazy: Vec::new() }
    }

    /// Literals of different variables.
    fn lits(&self, rng: &mut Rng, count: usize) -> Vec<Lit> {
        let variables = rng.choose_multiple(1..self.learner.variables(), count);
        variables.into_iter().map(|it| if rng.u8(..3) > 0 { Lit::of(it) } else { !Lit::of(it) }).collect()
    }

    /// Adds a rule, unless it leaves no solution.
    fn add_rule(&mut self, rng: &mut Rng) {
        let count = rng.usize(2..5);
        let rule = self.lits(rng, count);
        if self.solutions.iter().all(|&solution| satisfies(solution, &rule)) {
            return;
        }
        self.solutions.retain(|&solution| !satisfies(solution, &rule));
        if rng.bool() {
            self.lazy.push(rule);
        } else {
            assert!(self.learner.add_clause(rule.into_iter().map(Lit::not).collect()).is_ok());
        }
    }

    fn propagate(&mut self) -> Result<(), Conflict> {
        loop {
            self.learner.propagate()?;
            let before = self.learner.trail().len();
            for rule in &self.lazy {
                let (mut held, open): (Vec<_>, Vec<_>) = rule.iter().partition(|&&lit| self.learner.holds(lit));
                if let Some(last) = if open.len() == 1 { Some(open[0]) } else { held.pop_if(|_| open.is_empty()) } {
                    let because = self.learner.because(&held);
                    self.learner.imply(!last, because)?;
                }
            }
            if self.learner.trail().len() == before {
                return Ok(());
            }
        }
    }

    /// A solution with the wanted literals, or some of them that no solution has.
    fn solve(&mut self, rng: &mut Rng, wanted: &[Lit]) -> Result<u64, Vec<Lit>> {
        loop {
            if let Err(conflict) = self.propagate() {
                if self.learner.depth(&conflict) <= 1 {
                    return Err(self.learner.core(conflict));
                }
                self.learner.learn(conflict, drop);
                continue;
            } else if self.learner.level() == 0 {
                self.learner.tidy();
                self.learner.assume(wanted)?;
                continue;
            }
            let undecided = (0..self.groups.len()).filter(|&group| self.learner.chosen(group).is_none());
            let values = undecided.flat_map(|group| self.groups[group].clone()).map(Lit::of);
            let guess = rng.choice(Vec::from_iter(values.filter(|&lit| !self.learner.holds(!lit))));
            match guess {
                Some(lit) => self.learner.decide(lit),
                None => {
                    let trail = self.learner.trail().iter().filter(|lit| lit.is_positive());
                    return Ok(trail.map(|lit| 1 << lit.variable()).sum());
                }
            }
        }
    }
}

#[test]
fn agrees_with_brute_force() {
    let (mut solved, mut refuted, mut tidied) = (0, 0, 0);
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let mut puzzle = Puzzle::random(rng);
        for _ in 0..20 {
            (0..5).for_each(|_| puzzle.add_rule(rng));
            let count = rng.usize(..4);
            let wanted = puzzle.lits(rng, count);
            match puzzle.solve(rng, &wanted) {
                Ok(found) => {
                    assert!(puzzle.solutions.contains(&found) && satisfies(found, &wanted), "seed {seed}");
                    solved += 1;
                }
                Err(core) => {
                    assert!(core.iter().all(|lit| wanted.contains(lit)), "seed {seed}");
                    assert!(!puzzle.solutions.iter().any(|&it| satisfies(it, &core)), "seed {seed}");
                    refuted += 1;
                }
            }
            puzzle.learner.back_to(0);
        }
        tidied += usize::from(puzzle.learner.max_learnt > 2);
    }
    assert!(solved > 1000 && refuted > 1000 && tidied > 100, "{solved}, {refuted}, {tidied}");
}
