//! Which of many prefixes are not apart from each other, found for all pairs at once.
//!
//! Soundness. Prefixes that go on with the same inputs and outputs form a group. Where a group's members give different
//! outputs for one more input, those are apart by definition. Any pair that this does not part is asked about by itself,
//! so leaving members out of a group only takes longer.

use std::collections::VecDeque;

use crate::budget::{Budget, Limit};
use crate::engine::fold::{Fold, Node};
use crate::machine::State;

/// Up to so many members are compared pair by pair, and more as rows of bits.
const FEW: usize = 24;

/// A prefix's number, and the node and the spec's state that its group's inputs lead to.
type Member = (usize, Node, State);

/// For each prefix, those that it is known to be apart from, and itself.
struct Apart {
    width: usize,
    bits: Vec<u64>,
}

impl Apart {
    fn has(&self, a: usize, b: usize) -> bool {
        self.bits[a * self.width + b / 64] >> (b % 64) & 1 == 1
    }

    fn mask(&self, members: &[Member]) -> Vec<u64> {
        let mut mask = vec![0; self.width];
        members.iter().for_each(|member| mask[member.0 / 64] |= 1 << (member.0 % 64));
        mask
    }

    /// Notes that each of these is apart from each of those.
    fn add(&mut self, these: &[Member], those: &[Member]) {
        let mask = (those.len() > FEW && these.len() > 1).then(|| self.mask(those));
        for row in these.iter().map(|member| member.0 * self.width) {
            match &mask {
                Some(mask) => self.bits[row..].iter_mut().zip(mask).for_each(|(bits, more)| *bits |= more),
                None => those.iter().for_each(|other| self.bits[row + other.0 / 64] |= 1 << (other.0 % 64)),
            }
        }
    }

    /// The members that are not yet apart from all others, unless the spec is in one state for all of those.
    fn pending(&self, group: &[Member]) -> Option<Vec<Member>> {
        let are_mixed = |group: &[Member]| group.iter().any(|member| member.2 != group[0].2);
        let mask = (are_mixed(group).then_some(group)?.len() > FEW).then(|| self.mask(group));
        let is_pending = |member: &&Member| match &mask {
            Some(mask) => self.bits[member.0 * self.width..].iter().zip(mask).any(|(bits, mask)| mask & !bits != 0),
            None => group.iter().any(|other| other.2 != member.2 && !self.has(member.0, other.0)),
        };
        Some(group.iter().filter(is_pending).copied().collect::<Vec<_>>()).filter(|pending| are_mixed(pending))
    }
}

/// The pairs of these nodes that are not apart, each with the later one first, ascending. Each node comes with the
/// spec's state there. Nothing in the fold may be pinned.
pub(crate) fn clashes(tree: &Fold, nodes: &[(Node, State)], budget: &Budget) -> Result<Vec<(usize, usize)>, Limit> {
    let width = nodes.len().div_ceil(64);
    let mut apart = Apart { width, bits: vec![0; width * nodes.len()] };
    let all: Vec<Member> = nodes.iter().enumerate().map(|(number, &(node, state))| (number, node, state)).collect();
    all.chunks(1).for_each(|one| apart.add(one, one));
    let (mut groups, mut by_input) = (VecDeque::from([all]), vec![Vec::new(); tree.spec.inputs]);
    let (mut met, mut members) = (Vec::new(), Vec::new());
    while let Some(group) = groups.pop_front() {
        budget.check()?;
        for (number, node, state) in apart.pending(&group).unwrap_or_default() {
            for (input, output, child) in tree.graph.edges(node).filter(|edge| !tree.graph.is_state(edge.2)) {
                met.extend(by_input[input].is_empty().then_some(input));
                by_input[input].push((output, (number, child, tree.spec.transition(state, input).target)));
            }
        }
        for input in met.drain(..) {
            let (answers, mut start) = (&mut by_input[input], 0);
            answers.sort_by_key(|answer| answer.0);
            members.clear();
            members.extend(answers.iter().map(|answer| answer.1));
            for end in answers
                .chunk_by(|a, b| a.0 == b.0)
                .scan(0, |end, alike| Some(*end + alike.len()).inspect(|it| *end = *it))
            {
                let alike = &members[std::mem::replace(&mut start, end)..end];
                apart.add(alike, &members[..end - alike.len()]);
                apart.add(alike, &members[end..]);
                groups.extend((alike.len() > 1).then(|| alike.to_vec()));
            }
            answers.clear();
        }
    }
    let mut clashes = Vec::new();
    for (later, &(node, _)) in nodes.iter().enumerate() {
        budget.check()?;
        let earlier = (0..later).filter(|&other| !apart.has(later, other) && !tree.apart(node, nodes[other].0));
        clashes.extend(earlier.map(|other| (later, other)));
    }
    Ok(clashes)
}
