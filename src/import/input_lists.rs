//! Several inputs on one edge: `a | b`, `a, b`, or one to a line.
//!
//! `PSH|ACK` may also be one name. The separators are taken in turn, the surest first, and each text that one of them
//! would split is judged by what the rest of the file does with its parts:
//!
//! - No writer lists an input twice in a state. So where a part *clashes* with another label, the text is a name.
//! - Where the parts *complete* the machine, as every state has them all and only some have the text, it is a list.
//! - A writer keeps to one habit, so the texts that are settled speak for those that are not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arrow::{Arrow, Saying, too_many};
use super::labels::{Dialect, between};
use crate::diagnostic::{Code, Diagnostic, Log, listed, quoted};
use crate::formats::dot::MAX_EDGES;
use crate::machine::State;

/// An input of an arrow, or on the way there a list of them.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub arrow: &'a Arrow,
    pub text: &'a str,
    pub output: &'a str,
}

#[derive(Clone, Copy)]
struct Separator {
    mark: char,
    /// Whether it has a space on either side.
    is_spaced: bool,
}

/// The surest first.
const SEPARATORS: [Separator; 4] = [
    Separator { mark: '|', is_spaced: true },
    Separator { mark: ',', is_spaced: true },
    Separator { mark: '|', is_spaced: false },
    Separator { mark: ',', is_spaced: false },
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Name,
    List,
}

/// What the file tells of one text that a separator would split.
struct Evidence<'a> {
    first: Entry<'a>,
    parts: Vec<&'a str>,
    /// How many states have the text.
    users: usize,
    is_everywhere: bool,
    /// Whether a state that has it names one of its parts twice.
    clashes: bool,
    /// In how many states a part would then have two different transitions.
    conflicts: usize,
    completes: bool,
    /// How many of its parts are in other texts too.
    recurring: usize,
    /// Whether a part is a whole text somewhere.
    has_lone_part: bool,
}

/// What the file tells of its writer.
#[derive(Clone, Copy, Default)]
struct Habit {
    /// Some text with the separator at hand is settled as a name, and some as a list.
    in_names: bool,
    in_lists: bool,
    /// There are lists with an earlier separator.
    lists_otherwise: bool,
    /// Two inputs that do the same in a state have an edge each, where they could have shared one.
    spells_out: bool,
}

/// An entry for each input of each arrow.
pub(super) fn resolve<'a>(
    arrows: &'a [Arrow],
    states: usize,
    dialect: Dialect,
    log: &mut Log,
) -> Result<Vec<Entry<'a>>, Box<Diagnostic>> {
    let (mut entries, mut room) = (Vec::new(), MAX_EDGES);
    for arrow in arrows {
        if let Saying::Exchange { inputs, output } = &arrow.saying {
            let parts = smallest_parts(inputs, dialect);
            room = room.checked_sub(parts.len()).ok_or_else(too_many)?;
            let texts = if dialect.quotes { parts } else { lines(inputs, dialect) };
            entries.extend(texts.into_iter().map(|text| Entry { arrow, text, output }));
        }
    }
    if dialect.quotes || dialect.local_timers || !entries.iter().any(|entry| entry.text.contains(['|', ','])) {
        return Ok(entries);
    }
    let mut habit = Habit { spells_out: spells_out(&entries), ..Habit::default() };
    for separator in SEPARATORS {
        let texts = weigh(&entries, separator, states, dialect);
        let has = |reading| texts.iter().any(|text| text.settled(separator) == Some(reading));
        habit = Habit { in_names: has(Reading::Name), in_lists: has(Reading::List), ..habit };
        let (mut lists, mut doubts) = (FxHashMap::default(), Vec::new());
        let mut has_sure_list = false;
        for text in &texts {
            let (reading, is_sure) = text.judge(separator, habit);
            lists.extend((reading == Reading::List).then_some((text.first.text, &text.parts)));
            doubts.extend((!is_sure).then_some((reading, text)));
            has_sure_list |= is_sure && reading == Reading::List;
        }
        habit.lists_otherwise |= has_sure_list;
        warn(&doubts, log);
        let split = |entry: Entry<'a>| {
            let parts = lists.get(entry.text).map_or_else(|| vec![entry.text], |parts| parts.to_vec());
            parts.into_iter().map(move |text| Entry { text, ..entry })
        };
        entries = entries.into_iter().flat_map(split).collect();
    }
    Ok(entries)
}

/// A text split at every mark.
pub(super) fn smallest_parts(text: &str, dialect: Dialect) -> Vec<&str> {
    or_whole(text, dialect.pieces(text, &['|', ',', '\n']))
}

/// A text split where it plainly is a list: at line ends, and at marks beside a space.
pub(super) fn plain_entries(text: &str, dialect: Dialect) -> Vec<&str> {
    SEPARATORS.iter().filter(|separator| separator.is_spaced).fold(lines(text, dialect), |texts, separator| {
        texts.into_iter().flat_map(|text| separator.split(text, dialect)).collect()
    })
}

fn lines(text: &str, dialect: Dialect) -> Vec<&str> {
    or_whole(text, dialect.pieces(text, &['\n']))
}

/// No list has an empty entry, so `a||b` and `,` are names.
fn or_whole<'a>(text: &'a str, parts: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let parts: Vec<_> = parts.collect();
    if parts.contains(&"") { vec![text] } else { parts }
}

impl Separator {
    fn split(self, text: &str, dialect: Dialect) -> Vec<&str> {
        let is_spaced =
            |at: usize| text[..at].ends_with(char::is_whitespace) || text[at + 1..].starts_with(char::is_whitespace);
        or_whole(
            text,
            between(text, dialect.outermost(text, &[self.mark]).filter(|&at| is_spaced(at) == self.is_spaced)),
        )
    }
}

impl<'a> Entry<'a> {
    fn effect(&self) -> (&'a str, State) {
        (self.output, self.arrow.to)
    }
}

fn spells_out(entries: &[Entry]) -> bool {
    let mut firsts = FxHashMap::default();
    entries.iter().any(|entry| {
        let first = firsts.entry((entry.arrow.from, entry.effect())).or_insert(entry);
        first.text != entry.text && first.arrow.span != entry.arrow.span
    })
}

/// Where one part stands.
#[derive(Default)]
struct Uses<'a> {
    texts: FxHashSet<&'a str>,
    states: FxHashSet<State>,
}

/// The evidence on each text that the separator would split, in the order of the file.
fn weigh<'a>(entries: &[Entry<'a>], separator: Separator, states: usize, dialect: Dialect) -> Vec<Evidence<'a>> {
    if !entries.iter().any(|entry| entry.text.contains(separator.mark)) {
        return Vec::new();
    }
    let (mut order, mut texts) = (Vec::new(), FxHashMap::<&str, Vec<Entry>>::default());
    for &entry in entries {
        let users = texts.entry(entry.text).or_default();
        order.extend(users.is_empty().then(|| (entry, separator.split(entry.text, dialect))));
        users.push(entry);
    }
    // For each state and part: the first entry that has it, whether another has, and whether one does otherwise.
    let mut slots = FxHashMap::<(State, &str), (Entry, bool, bool)>::default();
    let mut uses = FxHashMap::<&str, Uses>::default();
    for (Entry { text, .. }, parts) in &order {
        for part in parts.iter().copied().chain(smallest_parts(text, dialect)) {
            let uses = uses.entry(part).or_default();
            uses.texts.insert(text);
            uses.states.extend(texts[text].iter().map(|entry| entry.arrow.from));
        }
        for (&entry, &part) in texts[text].iter().flat_map(|entry| parts.iter().map(move |part| (entry, part))) {
            let (first, clashes, conflicts) = slots.entry((entry.arrow.from, part)).or_insert((entry, false, false));
            *clashes |= first.text != entry.text;
            *conflicts |= first.text != entry.text && first.effect() != entry.effect();
        }
    }
    let evidence = |(first, parts): (Entry<'a>, Vec<&'a str>)| {
        let users: FxHashSet<_> = texts[first.text].iter().map(|entry| entry.arrow.from).collect();
        let repeats = parts.iter().collect::<FxHashSet<_>>().len() < parts.len();
        Evidence {
            first,
            users: users.len(),
            is_everywhere: users.len() == states && states > 1,
            clashes: repeats || users.iter().any(|&state| parts.iter().any(|&part| slots[&(state, part)].1)),
            conflicts: users.iter().filter(|&&state| parts.iter().any(|&part| slots[&(state, part)].2)).count(),
            completes: users.len() < states && parts.iter().all(|part| uses[part].states.len() == states),
            recurring: parts.iter().filter(|&part| uses[part].texts.len() > 1).count(),
            has_lone_part: parts.iter().any(|part| texts.contains_key(part)),
            parts,
        }
    };
    order.into_iter().filter(|(_, parts)| parts.len() > 1).map(evidence).collect()
}

impl Evidence<'_> {
    /// The reading that this text's own evidence gives. One conflict in `a | b` is more likely a slip than a name.
    fn settled(&self, separator: Separator) -> Option<Reading> {
        let is_name = if separator.is_spaced { self.users > 1 && self.conflicts == self.users } else { self.clashes };
        if is_name { Some(Reading::Name) } else { self.completes.then_some(Reading::List) }
    }

    /// The reading, and whether it is beyond doubt.
    fn judge(&self, separator: Separator, habit: Habit) -> (Reading, bool) {
        let is_plainly_name = !separator.is_spaced && !habit.in_lists && (self.is_everywhere || !self.has_lone_part);
        match self.settled(separator) {
            Some(Reading::Name) => (Reading::Name, is_plainly_name),
            Some(Reading::List) => (Reading::List, !habit.in_names),
            None if habit.in_names && !habit.in_lists => (Reading::Name, is_plainly_name),
            None if separator.is_spaced => {
                let is_never_apart = self.is_everywhere && self.recurring == 0 && habit.spells_out && !habit.in_lists;
                let may_be_name = is_never_apart || (self.conflicts > 0 && !self.has_lone_part);
                (Reading::List, !may_be_name && !habit.in_names)
            }
            None if habit.in_lists && !habit.in_names => (Reading::List, self.recurring == self.parts.len()),
            None if self.recurring == self.parts.len() => (Reading::List, false),
            // With nothing else to go by: flags are joined as `PSH|ACK`, and textbooks list as `a,b`.
            None if habit.lists_otherwise || habit.spells_out || separator.mark == '|' => (Reading::Name, false),
            None => (Reading::List, false),
        }
    }
}

/// One warning for each way in which doubtful texts were read.
fn warn(doubts: &[(Reading, &Evidence)], log: &mut Log) {
    for reading in [Reading::Name, Reading::List] {
        let texts: Vec<_> = doubts.iter().filter(|doubt| doubt.0 == reading).map(|doubt| doubt.1).collect();
        let Some((text, others)) = texts.split_first() else { continue };
        let (read_as, kind, cure) = match reading {
            Reading::Name => ("one input".into(), "one input", "write the list as `a | b`, or give each input an edge"),
            Reading::List => {
                (format!("{} inputs", text.parts.len()), "a list", "put the name's parts in brackets, as in `(a,b)`")
            }
        };
        let mut warning =
            Diagnostic::new(Code::DoubtfulLabel, format!("{} was read as {read_as}", quoted(text.first.text)))
                .label(text.first.arrow.span, "this could be one name, or a list")
                .help(format!("if that is wrong, {cure}"));
        if reading == Reading::Name && text.conflicts > 0 {
            warning = warning.note("as a list, it would make the machine nondeterministic");
        }
        if !others.is_empty() {
            let others = listed(others.iter().map(|text| quoted(text.first.text)), "and");
            warning = warning.note(format!("also read as {kind}: {others}"));
        }
        log.add(warning);
    }
}
