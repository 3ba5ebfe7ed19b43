//! The model's text, with each statement and each rule coloured by what became of its faults.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::section::{Section, class};
use super::text::escaped;
use crate::engine::coverage::Counts;
use crate::report::coverage::Scored;
use crate::report::with_commas;
use crate::source::{FileId, Span};

const NEXT_LINE: &str = "</li>\n<li>";
const LEGEND: &str = "<p class=\"legend\"><span class=\"caught\">all caught</span> <span class=\"partly\">some missed</span> \
    <span class=\"missed\">all missed</span> <span class=\"harmless\">all harmless</span> <span>no fault</span></p>";

/// The files of the spec and of the block. `places` has the id that a statement links to.
pub(super) fn pane(section: &Section, places: &BTreeMap<Span, String>) -> String {
    let scored = section.scored;
    let mut marks = scored.statements.clone();
    marks.extend(scored.rules.iter().copied());
    let mut files = vec![scored.spec().states.span(0).file, scored.faults.span.file];
    files.dedup();
    let files: String = files.into_iter().map(|id| file(section, id, &marks, places)).collect();
    format!(
        "<div><h3>The model</h3>\n\
         <div class=\"box source\" role=\"region\" aria-label=\"The model\" tabindex=\"0\">\n{LEGEND}\n{files}</div></div>\n"
    )
}

fn file(section: &Section, id: FileId, marks: &BTreeMap<Span, Counts>, places: &BTreeMap<Span, String>) -> String {
    let file = &section.scored.program.sources[id];
    let (text, mut html, mut done) = (&file.text, String::new(), 0);
    for (&span, &counts) in marks.iter().filter(|(span, _)| span.file == id) {
        // Of statements that overlap, the first takes the text that they share.
        let (start, end) = (span.range().start.max(done), span.range().end.max(done));
        let look = format!("class=\"{}\" title=\"{}\"", class(counts), Scored::figures(counts));
        let _ = write!(
            html,
            "{}<span id=\"{}\" {look}>{}</span>{}",
            lines(&text[done..start], NEXT_LINE),
            section.statement_id(span),
            lines(&text[start..end], &format!("</span>{NEXT_LINE}<span {look}>")),
            badge(counts, places.get(&span)),
        );
        done = end;
    }
    html += &lines(text[done..].trim_end(), NEXT_LINE);
    format!("<h4>{}</h4>\n<ol>\n<li>{html}</li>\n</ol>\n", escaped(&file.path.to_string_lossy()))
}

/// The text, with `between` in place of each line end.
fn lines(text: &str, between: &str) -> String {
    text.replace("\r\n", "\n").split(['\n', '\r']).map(escaped).collect::<Vec<_>>().join(between)
}

/// Says in words what a colour warns of. It is drawn from an attribute, so that it is not copied with the text.
fn badge(counts: Counts, place: Option<&String>) -> String {
    let words = match counts {
        Counts { missed: 1.., .. } => format!("{} missed", with_commas(counts.missed)),
        Counts { undecided: 1.., .. } => format!("{} undecided", with_commas(counts.undecided)),
        _ => return String::new(),
    };
    match place {
        Some(id) => format!("<a class=\"badge\" href=\"#{id}\" aria-label=\"{words}\" data-words=\"{words}\"></a>"),
        None => format!("<span class=\"badge\" data-words=\"{words}\"></span>"),
    }
}
