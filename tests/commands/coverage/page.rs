//! The file that `coverage --html` writes.

use html_escape::decode_html_entities;

use super::{PEER, model, ring};
use crate::project::LAMP;

fn between<'a>(html: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    html.split(open).skip(1).map(move |rest| rest.split_once(close).unwrap().0)
}

#[test]
fn pasting_the_tests_of_the_page_leaves_nothing_missed() {
    let lamp = format!("{LAMP}faults All for Lamp {{ extra X; chaos timeouts 1s..4s }}\nsuite Empty for All {{\n}}\n");
    for text in [PEER, &lamp] {
        let project = model(text);
        let report = project.run("coverage m.tfsm --html page.html --json --fail-under 100").exits(1).json();
        let page = project.read("page.html");
        let faults: usize = between(&page, "<ul>", "</ul>").map(|list| list.matches("<li>").count()).sum();
        assert_eq!(report["suites"][0]["missed"], faults);

        let tests: String = between(&page, "<pre>", "</pre>").map(|test| decode_html_entities(test) + "\n").collect();
        let whole = format!("{}{tests}}}", text.strip_suffix("}\n").unwrap());
        model(&whole).run("coverage m.tfsm --fail-under 100").exits(0);
    }
}

#[test]
fn every_link_has_one_target_even_with_several_suites_and_files() {
    let more = "import \"m.tfsm\"\nfaults Own for Peer { transfer }\nsuite A for Own {}\nsuite B for Likely {}\n";
    let project = model(PEER).file("more.tfsm", more);
    project.run("coverage more.tfsm --html page.html").exits(0);
    let page = project.read("page.html");
    let links: Vec<_> = between(&page, "href=\"", "\"").collect();
    assert!(links.len() > 20 && links.contains(&"#suite2"));
    for link in links {
        assert_eq!(page.matches(&format!(" id=\"{}\"", link.strip_prefix('#').unwrap())).count(), 1, "{link}");
    }
}

#[test]
fn a_page_that_is_cut_short_says_so() {
    let project = model(&ring(50));
    project.run("coverage m.tfsm --html page.html --limit 30").exits(0);
    let page = project.read("page.html");
    assert_eq!(page.matches("<details").count(), 10);
    assert!(page.contains("… and 987,109 missed faults at 990 unlisted places; <code>--limit</code> lists more"));
}

#[test]
fn the_model_is_never_overwritten() {
    let project = model(PEER);
    for (out, reason) in [("m.tfsm", "it is the model"), ("no/page.html", "its folder does not exist")] {
        assert!(project.run(&format!("coverage m.tfsm --html {out}")).exits(2).prints("").stderr.contains(reason));
    }
    assert_eq!(project.read("m.tfsm"), PEER);
}
