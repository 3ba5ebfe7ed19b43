//! Both highlighters give every character the role that the compiler's grammar gives it.

use std::fs;

use crate::programs::{examples, neovim, node, output, read};
use crate::roles::roles;

fn keywords() -> Vec<String> {
    let grammar = read("grammar/tfsm.pest");
    let rules = grammar.lines().filter(|line| line.starts_with("kw_"));
    let keywords: Vec<_> = rules.map(|rule| rule.split('"').nth(1).unwrap().to_owned()).collect();
    assert!(keywords.iter().any(|keyword| keyword == "spec"));
    keywords
}

/// Every keyword, and other awkward names, in every place that takes a name.
fn awkward_names() -> String {
    let others = ["état", "在", "oné", "wait2", "_in", r#""on""#, r#""a, \" // } /* 🙂""#].map(String::from);
    keywords().iter().chain(&others).map(|name| include_str!("positions.tfsm").replace("NAME", name)).collect()
}

/// `highlight` gives a line of roles for each line of a text, one role for each character.
fn agrees_with_the_grammar(highlight: impl Fn(&str) -> String) {
    for text in examples().into_iter().chain([awkward_names()]) {
        let (expected, shown) = (roles(&text), highlight(&text));
        assert_eq!(shown.lines().count(), text.lines().count());
        let mut start = 0;
        for (line, shown) in text.split_inclusive('\n').zip(shown.lines()) {
            let mut shown = shown.split(' ');
            for (at, character) in line.char_indices() {
                let role = shown.next();
                if !character.is_whitespace() {
                    assert_eq!(role, Some(expected[start + at]), "at the mark in {}▶{}", &line[..at], &line[at..]);
                }
            }
            start += line.len();
        }
    }
}

#[test]
fn each_highlighter_has_every_keyword() {
    // Where each file lists its keywords: between these two marks.
    let files =
        [("editors/vscode/tfsm.tmLanguage.json", "})(?:", ")"), ("editors/vim/syntax/tfsm.vim", "s:Word('", "'")];
    for (file, open, close) in files {
        let text = read(file);
        let lists = text.split(open).skip(1).map(|rest| rest.split(close).next().unwrap());
        let known: Vec<_> = lists.flat_map(|list| list.split(['|', ' '])).collect();
        for keyword in keywords() {
            assert!(known.contains(&keyword.as_str()), "{file} lacks the keyword `{keyword}`");
        }
    }
}

#[test]
fn the_file_of_positions_uses_every_keyword() {
    let text = include_str!("positions.tfsm");
    let only_keywords: String =
        text.bytes().zip(roles(text)).map(|(byte, role)| if role == "keyword" { byte as char } else { ' ' }).collect();
    for keyword in keywords() {
        assert!(only_keywords.split(' ').any(|word| word == keyword), "positions.tfsm lacks `{keyword}`");
    }
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in editors/vscode"]
fn the_textmate_grammar_colours_by_position() {
    agrees_with_the_grammar(|text| {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, text).unwrap();
        output(node().arg("scripts/roles.ts").arg(file.path()))
    });
}

#[test]
#[ignore = "needs Neovim"]
fn the_vim_syntax_colours_by_position() {
    agrees_with_the_grammar(|text| neovim("roles.lua", text));
}
