//! Names as a report has them.
//!
//! GitLab knows a case by its suite, class and name, joined by `_`, and shows one case for each such key. So keys must
//! differ as they are written, across suites too. It also merges the reports of parallel jobs, so a name must not
//! depend on which tests were run.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::printable;
use crate::lower::Suite;
use crate::runner::Case;

/// By the suite's name and the test's index.
pub(super) struct CaseNames<'a>(FxHashMap<(&'a str, usize), String>);

impl<'a> CaseNames<'a> {
    /// `suites` are all of a model's. Of tests that would share a key, all but one get a number after their names.
    pub fn new(suites: &'a [Suite]) -> Self {
        let mut tests: Vec<_> =
            suites.iter().flat_map(|suite| (0..suite.tests.len()).map(move |index| (suite, index))).collect();
        // A name that the user wrote has the first claim.
        tests.sort_by_key(|&(suite, index)| suite.tests[index].name.is_none());

        let (mut keys, mut names) = (FxHashSet::default(), FxHashMap::default());
        let mut claim = |suite: &Suite, name: &str| keys.insert(format!("{0}_{0}_{name}", text(&suite.name)));
        let mut clashes = Vec::new();
        for (suite, index) in tests {
            let name = suite.tests[index].name.as_deref().map_or_else(|| format!("test {}", index + 1), text);
            if claim(suite, &name) {
                names.insert((&*suite.name, index), name);
            } else {
                clashes.push((suite, index, name));
            }
        }
        for (suite, index, name) in clashes {
            let free = (2usize..).map(|number| format!("{name} ({number})")).find(|name| claim(suite, name));
            names.insert((&*suite.name, index), free.expect("the numbers never end"));
        }
        Self(names)
    }

    pub fn of(&self, case: &Case<'a>) -> &str {
        &self.0[&(&*case.suite.name, case.index)]
    }
}

/// With an escape for each character that XML cannot hold.
pub(super) fn text(text: &str) -> String {
    printable(text).replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}")
}
