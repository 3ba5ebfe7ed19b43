//! The missed faults, place by place, each under a test that catches it.

use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::section::Section;
use super::text::escaped;
use crate::budget::{Budget, Limit};
use crate::engine::coverage::Examiner;
use crate::report::coverage::{Listed, Scored, listing};
use crate::report::with_commas;
use crate::source::Span;

/// How many places are open at first.
const OPEN: usize = 3;
/// The bytes that each fault of the limit may take. Where tests are very long, the list ends early.
const BYTES_A_FAULT: u64 = 400;
/// The bytes that the list may take, whatever the limit.
const LEAST_BYTES: u64 = 1_000_000;

pub(super) struct Pane {
    pub html: String,
    /// For each statement, the id of its worst place that is listed.
    pub places: BTreeMap<Span, String>,
}

pub(super) fn pane(section: &Section, limit: u64, budget: &Budget) -> Result<Pane, Limit> {
    let (scored, room) = (section.scored, limit.saturating_mul(BYTES_A_FAULT).max(LEAST_BYTES));
    let (listed, mut examiner) = (listing(scored, limit), Examiner::new(&scored.faults.machine, budget));
    let (mut html, mut places, mut done) = (String::new(), BTreeMap::new(), 0);
    while let Some(place) = listed.get(done).filter(|_| (html.len() as u64) < room) {
        budget.report("finding tests for each place", done, listed.len());
        let (id, statement) = (section.place_id(place.site), scored.statement(place.faults[0]));
        let left = room - html.len() as u64;
        let _ = write!(
            html,
            "<details{}><summary>{}: <b>{}</b></summary>\n<div id=\"{id}\"><a href=\"#{}\">{}</a>\n{}</div></details>\n",
            if done < OPEN { " open" } else { "" },
            section.prose(&scored.place(place.site)),
            Scored::loss(place.site),
            section.statement_id(statement),
            escaped(&scored.line(statement)),
            faults(section, place, &mut examiner, left)?,
        );
        for &fault in &place.faults {
            places.entry(scored.statement(fault)).or_insert_with(|| id.clone());
        }
        done += 1;
    }
    html.extend(scored.unlisted(&listed[..done]).map(|rest| more(&rest)));
    if scored.total.missed == 0 {
        html += "<p>None.</p>\n";
    }
    let html = format!(
        "<div><h3>Missed faults, and tests that catch them</h3>\n\
         <div class=\"box list\" role=\"region\" aria-label=\"Missed faults\" tabindex=\"0\">\n{html}</div></div>\n"
    );
    Ok(Pane { html, places })
}

/// The faults of a place, with those that one test catches together, until their tests have filled the room.
fn faults(section: &Section, place: &Listed, examiner: &mut Examiner, mut room: u64) -> Result<String, Limit> {
    let (scored, mut groups, mut known) = (section.scored, Vec::<(String, String)>::new(), FxHashMap::default());
    let mut rest = place.site.counts.missed;
    for &fault in &place.faults {
        if room == 0 {
            break;
        }
        rest -= 1;
        let test = match examiner.missing_test(fault) {
            Err(Limit::Time) => return Err(Limit::Time),
            found => found.map_err(|limit| limit.to_string()),
        };
        let group = *known.entry(test).or_insert_with_key(|test| {
            let shown = match test {
                Ok(test) => format!("<pre>{}</pre>", escaped(&scored.test(test))),
                Err(limit) => format!("<p>No test can be shown: {limit}.</p>"),
            };
            room = room.saturating_sub(shown.len() as u64);
            groups.push((String::new(), shown));
            groups.len() - 1
        });
        let _ = writeln!(groups[group].0, "<li>{}</li>", section.prose(&scored.fault(fault)));
    }
    let mut html: String = groups.iter().map(|(faults, test)| format!("<ul>\n{faults}</ul>{test}\n")).collect();
    html.extend((rest > 0).then(|| more(&format!("{} more", with_commas(rest)))));
    Ok(html)
}

fn more(rest: &str) -> String {
    format!("<p>… and {rest}; <code>--limit</code> lists more</p>\n")
}
