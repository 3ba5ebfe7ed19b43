//! Mealy machines with one timer (MM1T) or several (MMT), whose labels would pass for plain inputs and outputs.
//!
//! The input `to[x]` is the expiry of the timer `x`, and an output is followed by an update such as `x:=30` or `Stop[x]`.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::formats::dot::{Edge, Label};
use crate::source::Span;

const EXPIRIES: [&str; 2] = ["to", "timeout"];
const COMMANDS: [&str; 6] = ["start", "restart", "set", "reset", "stop", "cancel"];

/// Something in a label that may be about a timer.
struct Sign<'a> {
    kind: Kind,
    /// `None` where the label names none, as in `timeout / resend, 3`.
    timer: Option<&'a str>,
    span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    /// `to[x]`, or `timeout`.
    Expiry,
    /// `x:=30s`: what is given a time is a timer.
    TimedStart,
    /// `x:=30`, which may as well set a counter.
    Start,
    /// `x=30`, `(x, 30)` or `output, 30`, which may be any data.
    Value,
    /// `Stop[x]`.
    Command,
}

/// An error if the graph has timers, and a warning if it may have.
pub(super) fn recognise(edges: &[(&Edge, &Label)]) -> Option<Diagnostic> {
    let mut signs = Vec::new();
    for (_, label) in edges {
        label.lines().for_each(|line| add_signs(line, label.span, &mut signs));
    }
    let expiry = signs.iter().find(|sign| sign.kind == Kind::Expiry && sign.timer.is_some());
    global(&signs).or_else(|| doubt(&signs, expiry))
}

/// A timer is certain once it is given a time, or is named in two ways that agree.
fn global(signs: &[Sign]) -> Option<Diagnostic> {
    let named: FxHashSet<_> = signs.iter().filter_map(|sign| Some((sign.timer?, sign.kind))).collect();
    let is_update = |sign: &&Sign| match (sign.kind, sign.timer) {
        (Kind::Expiry, _) | (_, None) => false,
        (Kind::TimedStart, _) => true,
        (kind, Some(timer)) => {
            named.contains(&(timer, Kind::Expiry)) || (kind == Kind::Start && named.contains(&(timer, Kind::Command)))
        }
    };
    let update = signs.iter().find(is_update)?;
    let has_others = signs.iter().filter(is_update).any(|sign| sign.timer != update.timer);
    let expiry =
        signs.iter().find(|sign| sign.kind == Kind::Expiry && sign.timer.is_none_or(|it| Some(it) == update.timer));
    let dialect = if has_others { "several timers (MMT)" } else { "one timer (MM1T)" };
    let refusal =
        Diagnostic::new(Code::NotMealy, format!("this is a machine with {dialect}, which `import` does not read"))
            .label(update.span, "this starts or stops a timer")
            .note("read as a plain Mealy machine, it would have its timers for inputs and outputs")
            .help("write it as a `.tfsm` spec, which has `timer`, `start`, `stop` and `when`");
    Some(match expiry.filter(|expiry| expiry.span != update.span) {
        Some(expiry) => refusal.label(expiry.span, "here a timer expires"),
        None => refusal,
    })
}

/// `to[x]` where nothing starts `x`, or `timeout` where something is started that has no other sign of a timer.
fn doubt(signs: &[Sign], expiry: Option<&Sign>) -> Option<Diagnostic> {
    let is_start = |sign: &Sign| sign.kind == Kind::Start || (sign.kind == Kind::Value && sign.timer.is_none());
    let unnamed = || signs.iter().find(|sign| sign.kind == Kind::Expiry).filter(|_| signs.iter().any(is_start));
    let expiry = expiry.or_else(unnamed)?;
    let timer = expiry.timer.map_or("a timer".into(), |timer| format!("a timer {}", quoted(timer)));
    Some(
        Diagnostic::new(Code::DoubtfulLabel, format!("this was read as an input, but may be the expiry of {timer}"))
            .label(expiry.span, "machines with timers (MM1T, MMT, MMLT) write an expiry like this")
            .help(r#"if it is one, the spec is wrong: give its state `timers="NAME=30"`, or write `after 30`"#),
    )
}

fn add_signs<'a>(line: &'a str, span: Span, signs: &mut Vec<Sign<'a>>) {
    let tokens = tokens(line);
    let divider = tokens.iter().position(|&token| token == "/");
    let is_one_of = |word: &str, words: &[&str]| words.iter().any(|it| it.eq_ignore_ascii_case(word));
    for at in 0..tokens.len() {
        // A line without a `/` may be an input above its output, or an update below it.
        let starts_input =
            divider.is_none_or(|divider| at < divider) && (at == 0 || matches!(tokens[at - 1], "|" | ","));
        let in_output = divider.is_none_or(|divider| at > divider);
        let (kind, timer) = match tokens[at..] {
            [word, "[", timer, "]", ..] if starts_input && is_one_of(word, &EXPIRIES) => (Kind::Expiry, Some(timer)),
            [word] | [word, "/" | "|" | ",", ..] if starts_input && is_one_of(word, &EXPIRIES[1..]) => {
                (Kind::Expiry, None)
            }
            _ if !in_output => continue,
            [word, "[", timer, "]", ..] | [word, "(", timer, ")" | ",", ..] if is_one_of(word, &COMMANDS) => {
                (Kind::Command, Some(timer))
            }
            [timer, ":", "=", time, ..] | [timer, "↦" | "≔", time, ..] if is_time(time) => {
                (if time.ends_with(char::is_alphabetic) { Kind::TimedStart } else { Kind::Start }, Some(timer))
            }
            [timer, "=", time, ..] | ["(", timer, ",", time, ")", ..] if is_time(time) => (Kind::Value, Some(timer)),
            [",", time] if is_time(time) => (Kind::Value, None),
            _ => continue,
        };
        signs.push(Sign { kind, timer, span });
    }
}

/// A number above zero, with no unit or with one of time.
fn is_time(word: &str) -> bool {
    let unit = word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let number = &word[..word.len() - unit.len()];
    number.parse::<f64>().is_ok_and(|it| it > 0.0)
        && ["", "ns", "us", "µs", "ms", "s", "sec", "min", "h"].contains(&unit)
}

/// Words and numbers, and each other character that is no space.
fn tokens(mut line: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = line.chars().next() {
        let word = line.find(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '.')).unwrap_or(line.len());
        let (token, rest) = line.split_at(word.max(first.len_utf8()));
        tokens.extend((!first.is_whitespace()).then_some(token));
        line = rest;
    }
    tokens
}
