//! The top of a suite's part: the score, what it means, and its split by rule and by state.

use super::section::{Section, class};
use super::text::escaped;
use crate::engine::coverage::Counts;
use crate::report::coverage::{Scored, percent};
use crate::report::with_commas;
use crate::syntax::print;

/// The most tests or faults that a note names.
const MAX_NAMED: usize = 100;

/// A link to each suite.
pub(super) fn contents(sections: &[Section]) -> String {
    let item = |section: &Section| {
        format!("<li><a href=\"#{}\">{}</a></li>\n", section.id(), section.prose(&section.scored.headline()))
    };
    format!("<nav aria-label=\"Suites\"><ul>\n{}</ul></nav>\n", sections.iter().map(item).collect::<String>())
}

pub(super) fn of(section: &Section) -> String {
    let scored = section.scored;
    let (headline, size) = (section.prose(&scored.headline()), escaped(&scored.size.describe(scored.spec())));
    let (score, figures, bar) = (percent(scored.total), Scored::figures(scored.total), bar(scored.total));
    let notes: String = scored.notes(MAX_NAMED).map(|note| format!("<li>{}</li>\n", section.prose(&note))).collect();
    let (command, effect) = scored.next_step();

    let rule = |&(rule, counts)| {
        (format!("<a href=\"#{}\">{}</a>", section.statement_id(rule), escaped(&scored.rule(rule))), counts)
    };
    let state = |&(state, counts)| (escaped(&print::name(&scored.faults.states[state])), counts);
    let (rules, states) =
        (table("rule", scored.rules.iter().map(rule)), table("state", scored.states.iter().map(state)));
    format!(
        "<header><p class=\"score\">{score}</p><div><h2>{headline}</h2>{bar}<p>{figures}; {size}</p></div></header>\n\
         <ul class=\"notes\">\n{notes}<li><code>{}</code> {effect}</li>\n</ul>\n\
         <div class=\"panes\">\n{rules}{states}</div>\n",
        escaped(&command),
    )
}

/// The figures beside it say the same.
fn bar(counts: Counts) -> String {
    let filled = counts.score().map(|score| format!("<i style=\"width: {score:.1}%\"></i>"));
    format!("<span class=\"bar {}\" aria-hidden=\"true\">{}</span>", class(counts), filled.unwrap_or_default())
}

/// Each row has its name as HTML.
fn table(title: &str, rows: impl Iterator<Item = (String, Counts)>) -> String {
    let row = |(name, counts): (String, Counts)| {
        let figures = [counts.caught, counts.missed, counts.harmless].map(with_commas).join("</td><td>");
        let (score, bar) = (percent(counts), bar(counts));
        format!("<tr><th scope=\"row\"><code>{name}</code></th><td>{score} {bar}</td><td>{figures}</td></tr>\n")
    };
    let header = [title, "score", "caught", "missed", "harmless"].map(|it| format!("<th scope=\"col\">{it}</th>"));
    format!(
        "<div class=\"box split\" role=\"region\" aria-label=\"By {title}\" tabindex=\"0\"><table>\n\
         <thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody></table></div>\n",
        header.concat(),
        rows.map(row).collect::<String>(),
    )
}
