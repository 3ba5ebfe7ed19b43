//! Broken statements keep their roles, and the cursor agrees with the compiler's parser.

use fastrand::Rng;

use super::cursor::Cursor;
use super::{Expected, Sketch, Word, rules};
use crate::source::FileId;
use crate::syntax::grammar::Rule;
use crate::syntax::place::Place;
use crate::syntax::role::Role;

/// The words that have a role, each name with its kind, and `!` after a declared one.
fn read(text: &str) -> String {
    let statements = Sketch::read(FileId::ROOT, text).statements.into_iter().map(|statement| {
        let words = statement.words.iter().map(|word| match (word.role, &text[word.span.range()]) {
            (Role::Name(kind, _), name) => format!("{kind:?}({name}){}", if word.is_declaration { "!" } else { "" }),
            (_, other) => other.to_owned(),
        });
        words.collect::<Vec<_>>().join(" ")
    });
    statements.collect::<Vec<_>>().join("; ")
}

#[test]
fn the_words_after_a_gap_keep_their_roles() {
    assert_eq!(read("on a / -> B"), "on Input(a) / -> State(B)");
    assert_eq!(read("on -> B"), "on -> State(B)");
    assert_eq!(read("on , a,, b"), "on , Input(a) , , Input(b)");
    assert_eq!(read("after -> B"), "after -> State(B)");
    assert_eq!(read("test t / x, @ 3, b"), "test Test(t)! / Output(x) , @ 3 , Input(b)");
    assert_eq!(read("timeout in to ..-1.5s -> B"), "timeout in State(to) -> State(B)");
}

#[test]
fn a_statement_may_go_on_in_a_later_alternative() {
    assert_eq!(read("output in *, A to x"), "output in * , State(A) to Output(x)");
    assert_eq!(read("test: wait 3 / x"), "test : wait 3 / Output(x)");
    assert_eq!(read("timeout to 3 shift +1"), "timeout to 3 shift +1");
    assert_eq!(read("on a / x after 3"), "on Input(a) / Output(x)");
}

#[test]
fn a_word_that_fits_nowhere_is_passed_over() {
    assert_eq!(read("on a b / x y -> B C"), "on Input(a) / Output(x) -> State(B)");
    assert_eq!(read("output except A on a"), "output on Input(a)");
    assert_eq!(read("test: a / x @ 3, wait, wait 3 4"), "test : Input(a) / Output(x) @ 3 , Input(wait) , wait 3");
    assert_eq!(read("oops on a / x\nelse / y"), "else / Output(y)");
}

#[test]
fn an_unfinished_list_leaves_the_next_statement_alone() {
    assert_eq!(read("inputs a,\noutputs x"), "inputs Input(a)! ,; outputs Output(x)!");
    assert_eq!(read("inputs a,\noutputs,\nx y"), "inputs Input(a)! , Input(outputs)! , Input(x)!");
}

#[test]
fn timers_keep_their_roles_in_broken_statements() {
    assert_eq!(read("when -> B, start"), "when -> State(B) , start");
    assert_eq!(read("on a /, stop stop, start for for"), "on Input(a) / , stop Timer(stop) , start Timer(for) for");
    assert_eq!(
        read("spec\ntimer timer =\nfaults\ntimer timer, in in"),
        "spec; timer Timer(timer)! =; faults; timer Timer(timer) , Timer(in) in"
    );
    assert_eq!(read("entry start t,\nwhen t / x"), "entry start Timer(t) ,; when Timer(t) / Output(x)");
    assert_eq!(read("test: wait 1 / [x, 3 *, * y], a"), "test : wait 1 / [ Output(x) , 3 * , Output(y) ] , Input(a)");
}

#[test]
fn shorthand_keeps_its_roles_in_broken_statements() {
    assert_eq!(read("on a[n-1] / -> S[n"), "on Input(a) [ Constant(n) - 1 ] / -> State(S) [ Constant(n)");
    assert_eq!(read("spec\nstate S[n in ..N"), "spec; state State(S)! [ Parameter(n)! in .. Constant(N)");
    assert_eq!(read("else / x if not if <"), "else / Output(x) if not Constant(if) <");
    assert_eq!(read("const min = min(min, "), "const Constant(min)! = min ( Constant(min) ,");
}

#[test]
fn a_list_in_brackets_is_part_of_one_entry() {
    let entries = |text: &'static str| {
        let sketch = Sketch::read(FileId::ROOT, text);
        let shown = |entry: &[Word]| &text[entry[0].span.to(entry[entry.len() - 1].span).range()];
        sketch.statements[0].entries().into_iter().map(shown).collect::<Vec<_>>()
    };
    assert_eq!(entries("test: wait 1 / [x,\n2 * y], a, wait 2 / []\n"), ["wait 1 / [x,\n2 * y]", "a", "wait 2 / []"]);
    assert_eq!(entries("test: a, wait 1 / [x, \"]\", y"), ["a", "wait 1 / [x, \"]\", y"]);
}

#[test]
fn reading_the_last_statement_again_tells_as_much_as_reading_all() {
    let text = "import \"a\"\nspec S {\n timer t = 1; oops x\n state A { when t, start t\n }\n}\n\
                faults F for S { timer t,\n t missed; state A {\n timer t lingers } }\nsuite T for F { test: a,\n b }";
    let whole = Sketch::read(FileId::ROOT, text);
    for end in super::tokens(text, 0).map(|token| token.start) {
        let (beginning, unread) = (&text[..end], Sketch::read(FileId::ROOT, ""));
        let [resumed, afresh] = [&whole, &unread].map(|sketch| sketch.expected_after(beginning));
        let shown = |it: Expected| (it.keywords, it.names, it.statement.map(|statement| statement.words));
        let item = Sketch::read(FileId::ROOT, beginning).statements.pop().and_then(|last| last.item);
        assert!(resumed.statement.iter().all(|statement| statement.item == item), "{beginning}");
        assert_eq!(shown(resumed), shown(afresh), "{beginning}");
    }
}

#[test]
fn a_state_block_declares_its_name_only_in_a_spec() {
    assert_eq!(read("spec\nstate A {}\nfaults\nstate A {}\n"), "spec; state State(A)!; faults; state State(A)");
}

/// Statements are grown from what the cursor expects, so a new rule of the grammar is tested as soon as it is written.
#[test]
fn the_cursor_expects_and_reads_what_the_compiler_does() {
    let mut random = Rng::with_seed(1);
    let names: Vec<_> =
        rules::markers().filter(|word| word.starts_with(char::is_alphabetic)).chain(["\"a b\""]).collect();
    for (place, keyword) in Place::ALL.into_iter().flat_map(|it| it.keywords().iter().map(move |word| (it, *word))) {
        let header = Place::File.keywords().iter().find(|word| Place::opened_by(word) == Some(place));
        let (header, mut whole) = (header.map_or("", |word| word), 0);
        for _ in 0..50 {
            let (mut text, mut cursor) = (keyword.to_owned(), Cursor::after_keyword(place.statements().rule, keyword));
            for _ in 0..12 {
                let expected: Vec<_> = cursor.expected().collect();
                let named = expected.iter().map(|token| if token.rule.is_name() { Rule::name } else { token.rule });
                let mut ours: Vec<_> = named.filter(|&rule| !matches!(rule, Rule::comma | Rule::step_comma)).collect();
                let theirs = place.statements().mismatch(&format!("{text} ?")).unwrap().expected.into_iter();
                let named = theirs.map(|rule| if rule.is_name() { Rule::name } else { rule });
                let mut theirs: Vec<_> = named.filter(|&rule| rule != Rule::EOI).collect();
                theirs.sort();
                theirs.dedup();
                ours.sort();
                ours.dedup();
                // The cursor does not look ahead, as the grammar does after `not`.
                if text.split(' ').any(|word| word == "not") {
                    break;
                }
                assert_eq!(ours, theirs, "{text}");

                if place.statements().mismatch(&text).is_none() {
                    // The cursor reads the first text, which may yet go on, and the compiler's parser the second.
                    let words = |text: &str| {
                        let sketch = Sketch::read(FileId::ROOT, &format!("{header}\n{text}"));
                        sketch.statements.into_iter().last().unwrap().words
                    };
                    assert_eq!(words(text.trim_end_matches('{')), words(&format!("{text};")), "{text}");
                    whole += 1;
                }
                let Some(token) = random.choice(expected) else { break };
                let word = match token.role {
                    Role::Name(..) => names[random.usize(..names.len())],
                    Role::Time => "1.5s",
                    Role::Count => "3",
                    Role::Path => "\"a.tfsm\"",
                    _ => token.marker.as_deref().unwrap(),
                };
                cursor.advance(word, "").unwrap();
                text = format!("{text} {word}");
            }
        }
        assert!(whole > 0, "{keyword}");
    }
}
