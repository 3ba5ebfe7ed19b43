//! What imports what, and the circles in that.

use std::collections::{BTreeSet, VecDeque};

/// Pairs of an importer and what it imports.
pub struct Graph(BTreeSet<(String, String)>);

impl Graph {
    pub fn new<'a>(edges: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        Self(edges.into_iter().filter(|(from, to)| from != to).map(|(from, to)| (from.into(), to.into())).collect())
    }

    pub fn has(&self, from: &str, to: &str) -> bool {
        self.0.contains(&(from.into(), to.into()))
    }

    /// With each top-level folder as one node.
    pub fn by_folder(&self) -> Self {
        fn top(path: &str) -> &str {
            path.split_once('/').map_or(path, |(folder, _)| folder)
        }
        Self::new(self.0.iter().map(|(from, to)| (top(from), top(to))))
    }

    /// The shortest circle through each node that lies on one.
    pub fn cycles(&self) -> Vec<String> {
        let nodes: BTreeSet<_> = self.0.iter().map(|(from, _)| from.as_str()).collect();
        let written = |mut cycle: Vec<&str>| {
            let first = (0..cycle.len()).min_by_key(|&at| cycle[at]).unwrap();
            cycle.rotate_left(first);
            format!("{} -> {}", cycle.join(" -> "), cycle[0])
        };
        let cycles: BTreeSet<_> = nodes.into_iter().filter_map(|node| self.way_back(node)).map(written).collect();
        cycles.into_iter().collect()
    }

    fn way_back<'a>(&'a self, start: &'a str) -> Option<Vec<&'a str>> {
        let (mut ways, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
        while let Some(way) = ways.pop_front() {
            for (_, next) in self.0.iter().filter(|(from, _)| from == way[way.len() - 1]) {
                if next == start {
                    return Some(way);
                } else if seen.insert(next) {
                    ways.push_back([&way[..], &[next]].concat());
                }
            }
        }
        None
    }
}
