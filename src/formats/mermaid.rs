//! A picture as a Mermaid flowchart. Its state diagrams have no way to style one edge.

use std::fmt::Write;

use crate::picture::{Kind, Picture, Role};

pub(crate) fn write(picture: &Picture) -> String {
    let mut text = String::from("flowchart TB\n");
    let mut line = |line: String| _ = writeln!(text, "    {line}");
    for (index, node) in picture.nodes.iter().enumerate() {
        let (open, close) = match node.kind {
            Kind::State | Kind::Extra => ("(", ")"),
            Kind::Summary => ("([", "])"),
            Kind::Sink => ("(((", ")))"),
        };
        line(format!("n{index}{open}{}{close}", string(&node.label)));
        if matches!(node.kind, Kind::Extra | Kind::Summary) {
            line(format!("style n{index} stroke-dasharray: 4 4"));
        }
    }
    for (index, (edge, lines)) in picture.edges.iter().enumerate() {
        let arrow = match edge.role {
            Role::Mutated | Role::Replaced => "-.->",
            _ if edge.is_timeout => "==>",
            _ => "-->",
        };
        line(format!("n{} {arrow}|{}| n{}", edge.from, string(&lines.join("\n")), edge.to));
        if let Some(colour) = edge.colour() {
            line(format!("linkStyle {index} stroke: {colour}, color: {colour}"));
        }
    }
    line(format!("start((\" \")) --> n{}", picture.initial));
    if !picture.caption.is_empty() {
        line(format!("caption[{}]", string(&picture.caption.join("\n"))));
        line("style caption fill: none, stroke: none".into());
    }
    text
}

/// Mermaid reads HTML, Markdown, formulas and icons in a string, so most punctuation goes by its number.
fn string(text: &str) -> String {
    let mut written = String::from('"');
    for (at, c) in text.char_indices() {
        let follows_word = || text[..at].ends_with(char::is_alphanumeric);
        match c {
            '\n' => written += "<br>",
            ',' | '/' | '(' | ')' | '=' => written.push(c),
            '+' | '-' if follows_word() => written.push(c),
            '.' | '_' if follows_word() && text[at + 1..].starts_with(char::is_alphanumeric) => written.push(c),
            _ if c.is_ascii_punctuation() => _ = write!(written, "#{};", c as u32),
            _ => written.push(c),
        }
    }
    written + "\""
}
