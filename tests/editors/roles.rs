//! What a highlighter should say of each character, according to the compiler's own grammar.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/tfsm.pest"]
struct Grammar;

/// The role of each byte of a text that has no syntax error.
pub fn roles(text: &str) -> Vec<&'static str> {
    let mut roles = Vec::new();
    while let Some(next) = text[roles.len()..].chars().next() {
        let start = roles.len();
        if let Some(length) = comment(&text[start..]) {
            roles.resize(start + length, "comment");
        } else if next.is_whitespace() || matches!(next, ';' | '}') {
            roles.resize(start + next.len_utf8(), "plain");
        } else {
            statement(text, &mut roles);
            assert!(roles.len() > start, "not a statement: {}", text[start..].lines().next().unwrap());
        }
    }
    roles
}

fn comment(text: &str) -> Option<usize> {
    match text.get(..2)? {
        "//" => text.lines().next().map(str::len),
        "/*" => text[2..].find("*/").map(|length| length + 4),
        _ => None,
    }
}

/// Adds the roles of the statement that starts where `roles` ends.
fn statement(text: &str, roles: &mut Vec<&'static str>) {
    let start = roles.len();
    for token in Grammar::parse(Rule::leading_statement, &text[start..]).unwrap() {
        while roles.len() < start + token.as_span().start() {
            let rest = &text[roles.len()..];
            let plain = (rest.chars().next().unwrap().len_utf8(), "plain");
            let (length, role) = comment(rest).map_or(plain, |length| (length, "comment"));
            roles.resize(roles.len() + length, role);
        }
        let role = match token.as_rule() {
            Rule::spec_title | Rule::faults_title | Rule::suite_title | Rule::test_title => "item",
            Rule::spec_name | Rule::faults_name => "item",
            Rule::state_title | Rule::extra_title | Rule::state_name | Rule::spec_state_name => "state",
            Rule::new_input | Rule::input_name => "input",
            Rule::new_output | Rule::output_name => "output",
            Rule::timer_title | Rule::timer_name => "timer",
            Rule::constant_title | Rule::new_parameter | Rule::value_name => "value",
            Rule::time | Rule::count => "time",
            Rule::string => "string",
            rule if format!("{rule:?}").starts_with("kw_") => "keyword",
            _ => "plain",
        };
        roles.resize(start + token.as_span().end(), role);
    }
}
