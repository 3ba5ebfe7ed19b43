//! The page as Chromium shows it.

use super::chromium::Chromium;
use super::{ODD, PEER, model};
use crate::project::Project;

fn open(text: &str) -> (Chromium, Project) {
    let project = model(text);
    project.run("coverage m.tfsm --html page.html").exits(0);
    (Chromium::open(&project.path("page.html")), project)
}

/// The relative luminance of `rgb(r, g, b)`, as WCAG defines it.
fn luminance(colour: &str) -> f64 {
    let channels = colour.strip_prefix("rgb(").expect(colour).trim_end_matches(')').split(", ");
    let linear = |part: f64| if part <= 0.04045 { part / 12.92 } else { ((part + 0.055) / 1.055).powf(2.4) };
    channels.zip([0.2126, 0.7152, 0.0722]).map(|(it, weight)| weight * linear(it.parse::<f64>().unwrap() / 255.0)).sum()
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_shows_the_score_and_the_whole_model_and_loads_nothing() {
    let (mut page, _project) = open(&PEER.replace("ping / ok, start", "ping / ok,\n\t\tstart").replace('\n', "\r\n"));
    assert_eq!(page.each(".score", "it.innerText"), ["57.1%"]);
    let lines = page.each(".source li", "it.textContent");
    assert_eq!(lines.join("\n").replace(",\n\t\t", ", "), PEER.trim_end());
    assert_eq!(page.each(".source li .caught", "it.textContent")[..2], ["on open / ok -> Up", "entry start hold"]);
    assert_eq!(page.each(".source li .missed", "it.textContent")[1..3], ["on ping / ok,", "\t\tstart hold"]);
    assert_eq!(page.events("Network.requestWillBeSent").len(), 1);
    assert_eq!(page.events("Log.entryAdded").len(), 0);

    page.resize(360);
    assert_eq!(page.value("document.documentElement.scrollWidth <= innerWidth"), true);
}

#[test]
#[ignore = "needs Chromium"]
fn the_keyboard_opens_a_place_and_goes_to_its_statement_and_back() {
    let (mut page, _project) = open(PEER);
    let tab_to = |page: &mut Chromium, selector: &str| {
        let is_reached = (0..60).any(|_| {
            page.press("Tab");
            !page.each(&format!("{selector}:focus-visible"), "it").is_empty()
        });
        assert!(is_reached, "no {selector}");
    };
    tab_to(&mut page, "details:not([open]) summary");
    assert_eq!(page.each("details:focus-within pre", "it.checkVisibility()"), ["false"]);
    page.press("Enter");
    assert_eq!(page.each("details:focus-within pre", "it.checkVisibility()"), ["true"]);
    let place = page.each("details:focus-within div", "it.id");

    tab_to(&mut page, "details a");
    page.press("Enter");
    assert_eq!(page.each(".source :target", "it.className"), ["missed"]);
    tab_to(&mut page, ".badge");
    page.press("Enter");
    assert_eq!(page.each(":target", "it.id"), place);
}

#[test]
#[ignore = "needs Chromium"]
fn text_can_be_read_in_light_and_in_dark() {
    let (mut page, _project) = open(PEER);
    for scheme in ["light", "dark"] {
        page.prefer(scheme);
        let paper = page.each("body", "getComputedStyle(it).backgroundColor").remove(0);
        assert_eq!(luminance(&paper) < 0.1, scheme == "dark");
        let selector = "h1, h2, a, b, pre, summary, .legend span";
        let (inks, grounds) = ("getComputedStyle(it).color", "getComputedStyle(it).backgroundColor");
        for (ink, ground) in page.each(selector, inks).into_iter().zip(page.each(selector, grounds)) {
            let ground = if ground.starts_with("rgba") { &paper } else { &ground };
            let (a, b) = (luminance(&ink) + 0.05, luminance(ground) + 0.05);
            assert!((a / b).max(b / a) >= 4.5, "{ink} on {ground}");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn names_stay_text() {
    let (mut page, _project) = open(ODD);
    assert_eq!(page.each("script, img, u, h1 ~ * h1, h2 i, li b", "it.outerHTML"), [""; 0]);
    assert_eq!(
        page.each("h2", "it.textContent"),
        ["suite `\"it's </title>\"` catches 50% of the single faults in `\"<i>\"`"]
    );
    assert_eq!(page.each("pre", "it.textContent"), ["test: \"<img src=x onerror=alert(1)>\" / \"&amp;\""]);
    let spelt_out = ODD.trim_end().replace('\x1b', "\\u{1b}").replace('\u{202e}', "\\u{202e}");
    assert_eq!(page.each(".source li", "it.textContent").join("\n"), spelt_out);
}
