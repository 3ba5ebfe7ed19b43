//! A picture as a Mermaid flowchart. Its state diagrams have no way to style one edge.

use std::fmt::Write;

use crate::picture::{Kind, Note, Picture, Role};

pub(crate) fn write(picture: &Picture) -> String {
    let mut text = String::from("flowchart TB\n");
    let mut line = |line: String| _ = writeln!(text, "    {line}");
    for (index, node) in picture.nodes.iter().enumerate() {
        let (open, close) = match node.kind {
            Kind::State | Kind::Extra => ("(", ")"),
            Kind::Summary => ("([", "])"),
            Kind::Sink => ("(((", ")))"),
        };
        line(format!("n{index}{open}{}{close}", string(&node.text())));
        if matches!(node.kind, Kind::Extra | Kind::Summary) {
            line(format!("style n{index} stroke-dasharray: 4 4"));
        }
    }
    let mut links = 0;
    for ((edge, lines), place) in picture.edges.iter().zip(picture.loop_places()) {
        let arrow = match edge.role {
            Role::Mutated | Role::Replaced => "-.->",
            _ if edge.is_timeout => "==>",
            _ => "-->",
        };
        // Mermaid shows only one loop of a node, so each further one goes by way of a dot.
        let mut ends = vec![format!("n{}", edge.from), format!("n{}", edge.to)];
        if place.is_some_and(|place| place > 0) {
            line(format!("turn{links}((\" \"))"));
            ends.insert(1, format!("turn{links}"));
        }
        for (ends, label) in ends.windows(2).zip([format!("|{}|", string(&lines.join("\n"))), String::new()]) {
            line(format!("{} {arrow}{label} {}", ends[0], ends[1]));
            if let Some(colour) = edge.colour() {
                line(format!("linkStyle {links} stroke: {colour}, color: {colour}"));
            }
            links += 1;
        }
    }
    line(format!("start((\" \")) --> n{}", picture.initial));
    for (index, Note { node, role, lines }) in picture.notes.iter().enumerate() {
        line(format!("n{node} -.- note{index}[{}]", string(&lines.join("\n"))));
        let colour = role.colour().map(|colour| format!(", stroke: {colour}, color: {colour}")).unwrap_or_default();
        let dashes = if *role == Role::Fault { "" } else { ", stroke-dasharray: 4 4" };
        line(format!("style note{index} fill: none{colour}{dashes}"));
    }
    if !picture.caption.is_empty() {
        line(format!("caption[{}]", string(&picture.caption.join("\n"))));
        line("style caption fill: none, stroke: none".into());
    }
    text
}

/// Mermaid reads HTML, Markdown, formulas and icons in a string, so most punctuation goes by its number. So does
/// whatever completes a phrase that it looks for before it looks for strings.
fn string(text: &str) -> String {
    let mut written = String::from('"');
    for (at, c) in text.char_indices() {
        let follows_word = || text[..at].ends_with(char::is_alphanumeric);
        let follows =
            |word: &str| text.get(at.saturating_sub(word.len())..at).is_some_and(|it| it.eq_ignore_ascii_case(word));
        match c {
            '\n' => written += "<br>",
            // A line that holds `direction TB` anywhere is taken for that statement, and `www.` starts a link.
            ' ' if follows("direction") => written += "#32;",
            '.' if follows("www") => written += "#46;",
            ' ' | ',' | '/' | '(' | ')' | '=' => written.push(c),
            '+' | '-' if follows_word() => written.push(c),
            '.' | '_' if follows_word() && text[at + 1..].starts_with(char::is_alphanumeric) => written.push(c),
            _ if c.is_ascii_punctuation() || c.is_whitespace() || c == '\u{feff}' => {
                _ = write!(written, "#{};", c as u32)
            }
            // Mermaid writes `ﬂ°` and `¶ß` for the ends of a number, and replaces them even in the finished image.
            // A word joiner, which shows as nothing, parts a pair that is ours.
            '°' if follows("ﬂ") => written += "\u{2060}°",
            'ß' if follows("¶") => written += "\u{2060}ß",
            _ => written.push(c),
        }
    }
    written + "\""
}
