//! The words that were seen to tell one state from others, as a tree of prefixes.

use smallvec::SmallVec;

use crate::machine::{Input, Output, State};

/// The most prefixes of words that a state keeps before it starts afresh, and the most stubborn rivals.
const MAX_ENTRIES: usize = 2048;
const MAX_STUBBORN: usize = 8;

/// A prefix of some words.
#[derive(Clone, Default)]
pub(super) struct Entry {
    /// Each input and output that follows, with its entry.
    pub longer: SmallVec<[(u32, u32, u32); 1]>,
    /// The states that it beats, as bits. Empty unless a word ends here.
    pub beats: Box<[u64]>,
}

#[derive(Clone, Default)]
pub(super) struct Identifier {
    /// The first is the empty word.
    pub entries: Vec<Entry>,
    /// The states that nodes were last not apart from, the latest first. Trying them first makes failing quick.
    pub stubborn: SmallVec<[State; MAX_STUBBORN]>,
}

impl Identifier {
    pub fn make_room(&mut self) {
        if !(1..MAX_ENTRIES).contains(&self.entries.len()) {
            self.entries = vec![Entry::default()];
        }
    }

    pub fn note_stubborn(&mut self, rival: State) {
        self.stubborn.retain(|known| *known != rival);
        self.stubborn.truncate(MAX_STUBBORN - 1);
        self.stubborn.insert(0, rival);
    }

    /// A word's entry. It is made if need be.
    pub fn entry(&mut self, word: &[(Input, Output)]) -> &mut Entry {
        let mut entry = 0;
        for &(input, output) in word {
            let (step, new) = ((input as u32, output as u32), self.entries.len());
            let known = self.entries[entry].longer.iter().find(|it| (it.0, it.1) == step).map(|it| it.2 as usize);
            if known.is_none() {
                self.entries[entry].longer.push((step.0, step.1, new as u32));
                self.entries.push(Entry::default());
            }
            entry = known.unwrap_or(new);
        }
        &mut self.entries[entry]
    }
}
