//! The page that `coverage --html` writes. It has no script and loads nothing, and its policy forbids both.

mod missed;
mod overview;
mod section;
mod source;
mod style;
mod text;

use std::path::Path;

use crate::budget::{Budget, Limit};
use crate::report::coverage::Scored;
use section::Section;
use text::escaped;

/// The missed faults of a suite that are listed, unless a limit is given.
const USUAL_FAULTS: u64 = 50_000;

pub(crate) fn page(model: &Path, suites: &[Scored], limit: Option<u64>, budget: &Budget) -> Result<String, Limit> {
    let (model, style) = (escaped(&model.to_string_lossy()), style::SHEET);
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Coverage of {model}</title>\n<style>{style}</style>\n</head>\n<body>\n<main>\n\
         <h1>Coverage of <code>{model}</code></h1>\n"
    );
    let sections: Vec<_> = suites.iter().enumerate().map(|(index, scored)| Section::new(index, scored)).collect();
    if sections.len() > 1 {
        html += &overview::contents(&sections);
    }
    for section in &sections {
        let missed = missed::pane(section, limit.unwrap_or(USUAL_FAULTS), budget)?;
        let (id, overview, source) = (section.id(), overview::of(section), source::pane(section, &missed.places));
        html += &format!(
            "<section id=\"{id}\">\n{overview}<div class=\"panes\">\n{}{source}</div>\n</section>\n",
            missed.html
        );
    }
    Ok(html + "</main>\n</body>\n</html>\n")
}
