//! The encoding that a graph declares for itself.

use super::parser::graph_attributes;
use crate::source::Charset;

const LATIN_1: [&str; 7] = ["latin1", "latin-1", "l1", "iso-8859-1", "iso_8859-1", "iso8859-1", "iso-ir-100"];
const BIG_5: [&str; 2] = ["big5", "big-5"];

/// `text` need be right only in its ASCII. Like Graphviz, we take a name that is none of the above for UTF-8.
pub(crate) fn declared_charset(text: &str) -> Option<Charset> {
    if !text.contains("charset") {
        return None;
    }
    match &*graph_attributes(text).text("charset").to_ascii_lowercase() {
        name if LATIN_1.contains(&name) => Some(Charset::Latin1),
        name if BIG_5.contains(&name) => Some(Charset::Big5),
        _ => None,
    }
}
