//! The first tests of a suite for a broad domain: those that make a basis pairwise apart.
//!
//! All prefixes get the same inputs for as long as their answers agree, as in an adaptive distinguishing sequence. An
//! input may send two of them to one state, after which nothing tells them apart; each such group starts over.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::cover::Word;
use super::draft::Draft;
use super::place::Place;
use super::separate::{Separator, steps};
use crate::budget::Limit;
use crate::engine::fold::{Node, Pin};
use crate::engine::naming::basis::FEW_PINS;
use crate::engine::naming::clashes::clashes;
use crate::machine::{Input, Machine, State};

/// What a member that starts again costs beyond its prefix: a reset, and a word of about two inputs.
const RESTART_OVERHEAD: usize = 3;
/// The words of one length that the search for a split keeps, and the groups that it sees before it gives up.
const WIDTH: usize = 200;
const MAX_SEEN: usize = 100 * WIDTH;

/// Adds tests that make most pairs of the pins' prefixes apart. `haste` weighs even splits against short words.
pub(super) fn split(draft: &mut Draft, separator: &mut Separator, pins: &[Pin], haste: f32) -> Result<(), Limit> {
    let spec = draft.fold.spec;
    let places = places(spec, pins);
    let restart = |member: usize| (pins[member].steps.len() + RESTART_OVERHEAD) as f32;
    let mut words: Vec<(usize, Word)> = Vec::new();
    let afresh =
        |members: Vec<usize>| (Word::new(), members.into_iter().map(|member| (member, pins[member].state)).collect());
    let mut groups: Vec<(Word, Vec<Member>)> = vec![afresh((0..pins.len()).collect())];
    while let Some((word, members)) = groups.pop() {
        draft.budget.check()?;
        let Some(more) = best_split(spec, &members, &restart, haste) else {
            // Unless they have only just started, other words may yet tell these apart.
            if !word.is_empty() {
                words.extend(members.iter().map(|&(member, _)| (member, word.clone())));
                groups.extend((members.len() > 1).then(|| afresh(members.iter().map(|member| member.0).collect())));
            }
            continue;
        };
        let word = [word, more.clone()].concat();
        let split = more.iter().fold(vec![members], |classes, &input| advance(spec, &classes, input));
        groups.extend(split.into_iter().map(|class| (word.clone(), class)));
    }
    // Deep prefixes go first, since their tests pass the shallow ones and may do part of their work.
    words.sort_by_key(|(member, word)| std::cmp::Reverse((pins[*member].steps.len(), word.len())));
    for (member, word) in words {
        draft.apply(&places[member], &steps(&word))?;
        separator.words.remember(pins[member].state, &word);
    }
    Ok(())
}

fn places(spec: &Machine, pins: &[Pin]) -> Vec<Place> {
    pins.iter().map(|pin| Place::of(pin, spec)).collect()
}

/// Makes the remaining pairs apart one by one, and returns the pins for which that worked.
pub(super) fn establish(draft: &mut Draft, separator: &mut Separator, pins: &[Pin]) -> Result<Vec<Pin>, Limit> {
    let places = places(draft.fold.spec, pins);
    let mut kept: Vec<(usize, Option<Node>)> = Vec::new();
    // Of many pairs, those that are apart already are found all at once.
    let nodes = pins.iter().zip(&places).map(|(pin, place)| Some((draft.node(place)?, pin.state)));
    let nodes = (pins.len() > FEW_PINS).then(|| nodes.collect::<Option<Vec<_>>>()).flatten();
    let open = nodes.map(|nodes| clashes(&draft.fold, &nodes, draft.budget)).transpose()?;
    for member in 0..pins.len() {
        draft.budget.check()?;
        let apart =
            |draft: &Draft, a: Option<Node>, b: Option<Node>| a.zip(b).is_some_and(|(a, b)| draft.fold.apart(a, b));
        let mut node = draft.node(&places[member]);
        for (other, theirs) in &mut kept {
            if open.as_ref().is_none_or(|open| open.binary_search(&(member, *other)).is_ok())
                && !apart(draft, node, *theirs)
            {
                separator.separate(draft, &places[member], &places[*other])?;
                (node, *theirs) = (draft.node(&places[member]), draft.node(&places[*other]));
                if !apart(draft, node, *theirs) {
                    node = None;
                    break;
                }
            }
        }
        kept.extend(node.map(|_| (member, node)));
    }
    Ok(kept.into_iter().map(|(member, _)| pins[member].clone()).collect())
}

/// A prefix, and the state that the word so far has taken it to.
type Member = (usize, State);

/// The classes after one more input, each sorted by state.
fn advance(spec: &Machine, classes: &[Vec<Member>], input: Input) -> Vec<Vec<Member>> {
    let mut split = Vec::new();
    for class in classes {
        let mut by_output = BTreeMap::<_, Vec<Member>>::new();
        for &(member, state) in class {
            let transition = spec.transition(state, input);
            by_output.entry(transition.output).or_default().push((member, transition.target));
        }
        split.extend(by_output.into_values());
    }
    split.iter_mut().for_each(|class| class.sort_by_key(|&(member, state)| (state, member)));
    split
}

/// A short word whose last input splits the group, with few members joined on the way.
fn best_split(spec: &Machine, members: &[Member], restart: &impl Fn(usize) -> f32, haste: f32) -> Option<Word> {
    let estimate = |classes: &[Vec<Member>], length: usize| -> f32 {
        let joined = classes.iter().flat_map(|class| class.chunk_by(|a, b| a.1 == b.1)).filter(|same| same.len() > 1);
        let again: f32 =
            joined.map(|same| same.iter().map(|m| restart(m.0)).sum::<f32>() * (same.len() as f32).log2().sqrt()).sum();
        let unsplit: f32 = classes.iter().map(|class| class.len() as f32 * (class.len() as f32).log2()).sum();
        again + haste * unsplit + (length * members.len()) as f32
    };
    let mut best: Option<(f32, Word)> = None;
    let mut level = vec![(0.0, Word::new(), members.to_vec())];
    let mut seen = FxHashSet::default();
    while !level.is_empty() && members.iter().any(|member| member.1 != members[0].1) {
        let mut next = Vec::new();
        for ((_, word, class), input) in level.iter().flat_map(|path| (0..spec.inputs).map(move |input| (path, input)))
        {
            let mut classes = advance(spec, std::slice::from_ref(class), input);
            let (score, word) = (estimate(&classes, word.len() + 1), [&word[..], &[input]].concat());
            if classes.len() > 1 {
                best = best.filter(|best| best.0 <= score).or(Some((score, word)));
            } else if let Some(class) = classes.pop().filter(|class| class[0].1 != class[class.len() - 1].1) {
                next.push((score, word, class));
            }
        }
        let gain = haste * members.len() as f32 * (members.len() as f32).log2();
        next.retain(|path| best.as_ref().is_none_or(|best| path.0 - gain < best.0));
        next.sort_by(|a, b| a.0.total_cmp(&b.0));
        level = next.into_iter().filter(|path| seen.insert(path.2.clone())).take(WIDTH).collect();
        if seen.len() > MAX_SEEN {
            break;
        }
    }
    best.map(|best| best.1)
}
