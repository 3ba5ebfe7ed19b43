//! Writes a suite for mutants whose timers run on across inputs, where no slot can be proved by itself.
//!
//! It goes to the nearest transition at which some single faults part from the spec ([`approach`]), and on with the
//! cheapest steps that catch most of them ([`probe`]). When none is left, the [solver](Replay) finds the survivors with
//! several faults, and each gets the steps that catch it. Late survivors are the best disguised, and their tests tend to
//! catch the earlier ones too. So that part is done again, with the known survivors in reverse order.
//!
//! Long tests are cheap, but over transitions that may lead anywhere they are hard to prove complete. So there is a bold
//! way, which may give up, and a safe one, which in a broad domain begins with a [`survey`].

mod approach;
mod pace;
mod probe;
mod suite;
mod survey;
mod trial;

use crate::budget::Limit;
use crate::engine::naming::relax::is_broad;
use crate::engine::parallel::both;
use crate::engine::problem::Problem;
use crate::engine::replay::Replay;
use crate::engine::search::Outcome;
use crate::engine::tuning::Effort;
use crate::machine::{Machine, Test, price};
use suite::{Growth, Suite};

/// By how many inputs a test may grow after it was begun.
const SAFE_ROOM: usize = 8;
const BOLD_ROOM: usize = 32;
/// The most times that survivors are caught anew. Little is gained after that.
const MAX_ROUNDS: usize = 4;

/// How much of the solver's effort one way may take.
#[derive(Clone, Copy)]
struct Patience {
    for_the_first: u64,
    for_all: u64,
    /// Which tests may grow to catch a survivor that the solver has just found.
    growth: Growth,
}

/// Complete suites, of which the last is the likeliest to be quick to prove. None if the effort ran out.
pub(super) fn proposals(problem: &Problem, kept: &[Test], max_effort: u64) -> Result<Vec<Vec<Test>>, Limit> {
    let (is_broad, little) = (
        problem.domain.max_faults.is_none() && is_broad(&problem.domain),
        problem.tuning.improving_effort * problem.tuning.polish() * 3 / 5,
    );
    let safe = || {
        let mut suite = Suite::new(problem, kept, SAFE_ROOM)?;
        if is_broad {
            survey::survey(&mut suite, problem.budget)?;
        }
        let for_all = if is_broad { 4 * little } else { little };
        complete(problem, kept, suite, Patience { for_the_first: max_effort, for_all, growth: Growth::Astray })
    };
    let bold = || {
        let patience = Patience { for_the_first: little, for_all: little, growth: Growth::Any };
        complete(problem, kept, Suite::new(problem, kept, BOLD_ROOM)?, patience)
    };
    if problem.tuning.effort == Effort::Quick {
        return Ok(Vec::from_iter(safe()?));
    }
    let (safe, bold) = both(safe, bold);
    let bold = match bold {
        Err(Limit::Memory | Limit::Expiries | Limit::Wait) => None,
        bold => bold?,
    };
    Ok(bold.into_iter().chain(safe?).collect())
}

/// The cheapest completion that is found. `None` if the solver's effort ran out before the first.
fn complete(
    problem: &Problem,
    kept: &[Test],
    mut start: Suite,
    patience: Patience,
) -> Result<Option<Vec<Test>>, Limit> {
    start.catch_singles()?;
    let (mut survivors, mut best) = (Vec::<Machine>::new(), None::<Vec<Test>>);
    let (mut allowed, mut spent) = (patience.for_the_first, 0);
    for _ in 0..problem.tuning.effort.pick(1, MAX_ROUNDS, 4 * MAX_ROUNDS) {
        let (mut suite, known) = (start.clone(), survivors.len());
        survivors.iter().rev().try_for_each(|survivor| suite.catch(survivor, Growth::Any).map(drop))?;
        let mut search = Replay::new(problem, &[kept, suite.tests()].concat())?;
        loop {
            problem.budget.report("catching survivors", survivors.len(), 0);
            match search.suspect(allowed)? {
                Outcome::Survivor(survivor) => {
                    let test = suite.catch(survivors.push_mut(survivor), patience.growth)?;
                    search.require(&suite.tests()[test.expect("a survivor passes the tests")])?;
                }
                Outcome::NoSurvivor => break,
                Outcome::GaveUp => return Ok(best),
            }
        }
        best = best.into_iter().chain([suite.written()]).min_by_key(|tests| price(tests));
        spent += search.effort();
        allowed = patience.for_all.saturating_sub(spent);
        // The next round would take about as long as this one.
        if survivors.len() == known || allowed < search.effort() / 2 {
            break;
        }
    }
    Ok(best)
}
