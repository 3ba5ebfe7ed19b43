//! Minimum-cost flow on arcs of unlimited capacity, by successive shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::budget::{Budget, Limit};

pub(super) struct Arc {
    pub from: usize,
    pub to: usize,
    /// Not negative.
    pub cost: i64,
}

/// How much goes along each arc when every node's surplus is moved to those with a deficit, at the least cost. The
/// surpluses add up to zero, and there is a path from each surplus to each deficit.
pub(super) fn cheapest_flow(arcs: &[Arc], mut surplus: Vec<i64>, budget: &Budget) -> Result<Vec<i64>, Limit> {
    let nodes = surplus.len();
    let mut touching = vec![Vec::new(); nodes];
    for (index, arc) in arcs.iter().enumerate() {
        touching[arc.from].push(index);
        touching[arc.to].push(index);
    }
    let (mut flow, mut potential) = (vec![0; arcs.len()], vec![0; nodes]);
    while surplus.iter().any(|&surplus| surplus > 0) {
        budget.check()?;
        // Dijkstra's algorithm from all surpluses. The potentials keep the costs of undoing flow from being negative.
        let (mut distance, mut via) = (vec![i64::MAX; nodes], vec![None; nodes]);
        let mut queue: BinaryHeap<_> =
            (0..nodes).filter(|&node| surplus[node] > 0).map(|node| Reverse((0, node))).collect();
        queue.iter().for_each(|&Reverse((_, node))| distance[node] = 0);
        let mut nearest_first = Vec::new();
        while let Some(Reverse((far, node))) = queue.pop() {
            if far > distance[node] {
                continue;
            }
            nearest_first.push(node);
            for &index in &touching[node] {
                let Arc { from, to, cost } = arcs[index];
                let (next, cost) = if from == node { (to, cost) } else { (from, -cost) };
                let far = far + cost + potential[node] - potential[next];
                if (from == node || flow[index] > 0) && far < distance[next] {
                    (distance[next], via[next]) = (far, Some((index, node)));
                    queue.push(Reverse((far, next)));
                }
            }
        }
        let farthest = nearest_first.last().map_or(0, |&node| distance[node]);
        potential.iter_mut().zip(distance).for_each(|(potential, far)| *potential += far.min(farthest));
        // Every path in the tree now costs nothing, so any of them may carry flow.
        for sink in nearest_first {
            if surplus[sink] >= 0 {
                continue;
            }
            let path: Vec<_> = std::iter::successors(via[sink], |&(_, node)| via[node]).collect();
            let source = path.last().map_or(sink, |&(_, node)| node);
            let undone = path.iter().filter(|&&(index, node)| arcs[index].from != node).map(|&(index, _)| flow[index]);
            let amount = undone.fold(surplus[source].min(-surplus[sink]), i64::min).max(0);
            for (index, node) in path {
                flow[index] += if arcs[index].from == node { amount } else { -amount };
            }
            surplus[source] -= amount;
            surplus[sink] += amount;
        }
    }
    Ok(flow)
}
