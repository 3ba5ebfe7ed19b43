//! Pieces of messages that stay short whatever the file holds.

/// The most characters of a user's text that a message repeats.
const MAX_QUOTED: usize = 80;
/// The most entries that a message lists.
const MAX_LISTED: usize = 8;

/// A user's text, cut off if it is very long.
fn abridged(text: &str) -> String {
    text.char_indices().nth(MAX_QUOTED).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// A user's text in backticks.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", abridged(text))
}

/// `a`, `a or b`, `a, b or c`, or the first few and a count of the rest.
pub(crate) fn listed(entries: impl ExactSizeIterator<Item = String>, conjunction: &str) -> String {
    let more = entries.len().saturating_sub(MAX_LISTED);
    let mut entries: Vec<_> = entries.take(MAX_LISTED).chain((more > 0).then(|| format!("{more} more"))).collect();
    let last = entries.pop().unwrap_or_default();
    if entries.is_empty() { last } else { format!("{} {conjunction} {last}", entries.join(", ")) }
}

/// The candidate that a word is most likely a misspelling of, if one is near enough.
pub(crate) fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > MAX_QUOTED {
        return None;
    }
    let (length, lower) = (word.chars().count(), word.to_lowercase());
    // One slip in three characters. A single character resembles only its other case.
    let slips = (length / 3).max(usize::from(length > 1));
    let candidates =
        candidates.into_iter().filter(|name| *name != word && name.len().abs_diff(word.len()) <= 2 * slips);
    let scored = candidates.map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name));
    scored.filter(|&(distance, _)| distance <= slips).min_by_key(|&(distance, _)| distance).map(|(_, name)| name)
}
