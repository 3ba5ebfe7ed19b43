//! What a wait expects to hear, held against what the spec gives. Outputs in a row are kept as a count.

use super::context::{Context, shown};
use super::position::Sound;
use super::scope::Scope;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::machine::{MAX_HEARD, Output, State};
use crate::source::Span;
use crate::syntax::print;
use crate::syntax::tree::{Heard, Step};

/// The most bytes of names that a fix spells out.
const MAX_FIX: usize = 10_000;
/// More entries than fit in a message.
const MAX_SHOWN: usize = 40;

pub(super) struct Hearing {
    span: Span,
    expected: Vec<(Output, usize)>,
    given: Vec<(Output, usize)>,
    /// The first output that was not expected where it came.
    surprise: Option<Sound>,
}

impl Hearing {
    /// Gives nothing if a name is unknown.
    pub fn expecting(heard: &Heard, scope: &Scope, context: &mut Context) -> Option<Self> {
        let (before, mut expected) = (context.problems(), Vec::new());
        for &(count, name) in &heard.outputs {
            let count = count.map_or(1, |count| context.literal(count).parse().unwrap_or(usize::MAX));
            if let Some(output) = context.resolve(&scope.outputs, name, "output") {
                append(&mut expected, output, count);
            }
        }
        (context.problems() == before).then_some(Self { span: heard.span, expected, given: Vec::new(), surprise: None })
    }

    pub fn hear(&mut self, sound: Sound) {
        append(&mut self.given, sound.output, 1);
        let last = self.given.len() - 1;
        let fits = |&(output, count): &(Output, usize)| output == sound.output && count >= self.given[last].1;
        let cuts_short = last > 0 && self.expected.get(last - 1) != self.given.get(last - 1);
        if cuts_short || !self.expected.get(last).is_some_and(fits) {
            self.surprise.get_or_insert(sound);
        }
    }

    /// The error, if the wait is over and the spec gave something else. `end` is the state that it ends in.
    pub fn mismatch(&self, scope: &Scope, end: impl FnOnce() -> State) -> Option<Diagnostic> {
        if self.given == self.expected {
            return None;
        }
        let text = |list: &[(Output, usize)]| print::heard(list.iter().map(|&(it, count)| (&scope.outputs[it], count)));
        let describe = |list: &[(Output, usize)]| match list {
            [] => "no output".to_owned(),
            _ if list.iter().any(|&(_, count)| count > MAX_HEARD) => format!("more than {MAX_HEARD} outputs"),
            _ => quoted(&text(&list[..list.len().min(MAX_SHOWN)])),
        };
        let (expected, given) = (describe(&self.expected), describe(&self.given));
        let diagnostic = Diagnostic::new(
            Code::WrongOutput,
            format!("the test expects {expected} in this wait, but the spec gives {given}"),
        );
        let diagnostic = match self.surprise {
            Some(Sound { output, at, site: (state, event) }) => {
                let (output, at) = (shown(&scope.outputs[output]), quoted(&scope.clock.print(at)));
                let diagnostic =
                    diagnostic.label(self.span, format!("this does not allow for the {output} at {at} into the test"));
                let statement = scope.places.statement(state, event);
                statement.into_iter().fold(diagnostic, |it, span| it.label(span, "this is the spec's transition"))
            }
            None => {
                diagnostic.label(self.span, format!("the wait ends before that, in {}", shown(&scope.states[end()])))
            }
        };
        if self.given.iter().map(|&(output, _)| scope.outputs[output].len()).sum::<usize>() > MAX_FIX {
            return Some(diagnostic.help("leave the outputs out, as the system is held to the spec all the same"));
        }
        let right = text(&self.given);
        Some(
            diagnostic
                .replace(self.span, &right)
                .help(format!("expect {}, or correct the steps up to this one", quoted(&right))),
        )
    }
}

fn append(list: &mut Vec<(Output, usize)>, output: Output, count: usize) {
    match list.last_mut() {
        Some((last, times)) if *last == output => *times = times.saturating_add(count),
        _ if count == 0 => {}
        _ => list.push((output, count)),
    }
}

/// In `wait 5s / x, y`, the grammar takes `y` for an input. If it is only an output, this gives the error, and how
/// many of the steps that follow the wait were meant as a part of it.
pub(super) fn without_brackets(
    heard: &Heard,
    following: &[Step],
    scope: &Scope,
    context: &Context,
) -> Option<(Diagnostic, usize)> {
    let is_output = |step: &&Step| match **step {
        Step::Input { input, at: None, output: None } => {
            let name = context.text(input);
            scope.inputs.id(&name).is_none() && scope.outputs.id(&name).is_some() && !context.is_excused(input)
        }
        _ => false,
    };
    heard.outputs.first().filter(|&&(_, name)| name.span == heard.span)?;
    let (index, last) = following.iter().take_while(is_output).enumerate().last()?;
    let span = heard.span.to(last.span());
    let diagnostic = Diagnostic::new(Code::Syntax, "a list of outputs needs brackets")
        .label(span, "without them, a comma starts the next step")
        .replace(span, &format!("[{}]", context.sources.text(span)));
    Some((diagnostic, index + 1))
}
