//! The usual slips in declaring a timer, in waiting for one and in acting on one.

use super::Broken;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::syntax::grammar::Rule;
use crate::syntax::place::Place;
use crate::syntax::scan::{self, Shape, Token};

impl Broken<'_> {
    /// A first word that has to do with timers, and starts no statement here.
    pub(super) fn timer_start(&self) -> Option<Diagnostic> {
        let start = self.first.start;
        let entry = format!("entry {}", &self.text[start..]);
        (self.place == Place::State && self.parses(&entry)).then(|| {
            Diagnostic::new(Code::Syntax, "an action cannot stand alone")
                .label(self.span(start..self.text.len()), "nothing says when this is done")
                .help(format!("write {}, or put it after a comma at the end of a transition", quoted(&entry)))
                .fix("do it on entry", self.span(start..start), "entry ")
        })
    }

    /// `timer shift -1s` and `timer in Up missed`, written as a `timeout` rule is.
    pub(super) fn no_timers(&self) -> Option<Diagnostic> {
        let keyword = self.span(self.first.start..self.first.end());
        let is_rule = self.place == Place::Faults && self.first.text == "timer";
        (is_rule && self.parses(&format!("timer * {}", &self.text[self.first.end()..]))).then(|| {
            Diagnostic::new(Code::Syntax, "this rule names no timer")
                .label(keyword, "the timers come after this")
                .help("name them, or write `timer *` for all")
                .fix("add `*`", keyword.after(), " *")
        })
    }

    pub(super) fn timer_slip(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        if expected.contains(&Rule::equals) {
            self.before_time(found, "=")
        } else if self.place != Place::State {
            None
        } else if expected.contains(&Rule::kw_start) {
            self.no_action(found)
        } else {
            let time = expected.contains(&Rule::kw_for).then(|| self.before_time(found, "for")).flatten();
            time.or_else(|| self.other_expiry(found)).or_else(|| self.actions_too_early(found))
        }
    }

    /// `timer t 5s`, `timer t: 5s`, `start t 2s` and `start t = 2s`.
    fn before_time(&self, found: Token, marker: &str) -> Option<Diagnostic> {
        if self.time_at(found.start).is_some() {
            return Some(self.lacks(marker, found));
        }
        let time = self.time_at(found.end()).filter(|_| found.shape == Shape::Word || ":=@".contains(found.text))?;
        let (span, gap) = (self.span(found.start..found.end()), self.gap_before(found));
        let diagnostic = Diagnostic::new(Code::Syntax, format!("expected `{marker}`, found {}", quoted(found.text)));
        let advice = format!("write `{marker}`");
        let edit = self.span(gap.start as usize..time.start);
        Some(diagnostic.label(span, "this does not fit here").help(&advice).fix(advice, edit, format!(" {marker} ")))
    }

    /// `when 5s`.
    fn other_expiry(&self, found: Token) -> Option<Diagnostic> {
        let (message, keyword) = ("`when` takes a timer, and `after` takes a time", self.first.start..self.first.end());
        (self.before(found).trim_end() == "when" && self.parses(&format!("after {}", &self.text[found.start..])))
            .then(|| self.rewrite(message, keyword, "after"))
    }

    /// `on a / x, start t -> Busy`.
    fn actions_too_early(&self, found: Token) -> Option<Diagnostic> {
        let (_, verb) = self.read_before(found).find(|(rule, _)| matches!(rule, Rule::kw_start | Rule::kw_stop))?;
        let comma = self.text[..verb.start].rfind(',').filter(|&comma| comma > self.first.start)?;
        let right = format!(" {}{}", &self.text[found.start..], self.text[comma..found.start].trim_end());
        self.parses(&format!("{}{right}", &self.text[self.first.start..comma])).then(|| {
            Diagnostic::new(Code::Syntax, "the actions come after the output and the target")
                .label(self.span(found.start..self.text.len()), "this must stand before the first action")
                .help(format!("write {}", quoted(right.trim_start())))
                .fix("put the actions last", self.span(comma..self.text.len()), right)
        })
    }

    /// Another word where `start` or `stop` should be.
    fn no_action(&self, found: Token) -> Option<Diagnostic> {
        let (bytes, next) = (found.start..found.end(), scan::significant(self.text, found.end()));
        let is_name = |token: Token| matches!(token.shape, Shape::Word | Shape::String);
        if !is_name(found) {
            return None;
        } else if is_name(next) && next.text != "for" {
            return match found.text {
                "reset" | "set" | "arm" => {
                    Some(self.rewrite("`start` both starts and restarts a timer", bytes, "start"))
                }
                "cancel" | "clear" | "disarm" => Some(self.rewrite("a timer is cancelled with `stop`", bytes, "stop")),
                _ => None,
            };
        }
        let read: Vec<_> = self.read_before(found).collect();
        if let Some((_, verb)) = read.iter().rfind(|(rule, _)| matches!(rule, Rule::kw_start | Rule::kw_stop)) {
            let right = format!("{} {}", &self.text[verb.clone()], found.text);
            return Some(self.rewrite("each timer takes a `start` or a `stop` of its own", bytes, &right));
        }
        let (message, help) = match read.last()?.0 {
            Rule::output_name => {
                ("a transition gives one output", "declare one output that stands for both, such as `\"x+y\"`")
            }
            Rule::timer_name => ("a `when` takes one timer", "write a `when` for each"),
            _ => return None,
        };
        Some(
            Diagnostic::new(Code::Syntax, message)
                .label(self.span(bytes), "only `start` or `stop` may follow this comma")
                .help(help),
        )
    }
}
