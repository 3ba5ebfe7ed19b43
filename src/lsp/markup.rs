//! A hover's text for an editor that shows Markdown, and for one that does not.

use gen_lsp_types::{MarkupContent, MarkupKind};
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use super::abilities::Abilities;

pub(super) fn content(markdown: String, abilities: &Abilities) -> MarkupContent {
    match abilities.markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
        false => MarkupContent { kind: MarkupKind::PlainText, value: plain(&markdown) },
    }
}

fn plain(markdown: &str) -> String {
    let mut text = String::new();
    for event in Parser::new(markdown) {
        match event {
            Event::Text(words) | Event::Code(words) => text += &words,
            Event::Start(Tag::Item) => text += "- ",
            Event::End(TagEnd::Paragraph) => text += "\n\n",
            Event::End(TagEnd::CodeBlock | TagEnd::Item) | Event::SoftBreak | Event::HardBreak => text += "\n",
            _ => {}
        }
    }
    text.trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_go_and_names_that_look_like_them_stay() {
        let markdown = "**input** ``\"**`a\"`` of `_S_`\n\n```tfsm\non \"**`a\" / x\nelse / y\n```\n\nThat is all.";
        assert_eq!(plain(markdown), "input \"**`a\" of _S_\n\non \"**`a\" / x\nelse / y\n\nThat is all.");
    }

    #[test]
    fn a_list_keeps_its_dashes() {
        assert_eq!(plain("Running:\n\n- `a` in 1s\n- `b` in 2s"), "Running:\n\n- a in 1s\n- b in 2s");
    }
}
