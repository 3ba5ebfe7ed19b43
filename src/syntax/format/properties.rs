//! A model that uses every statement is written in many random layouts. Formatting keeps what matters of each.

use std::path::Path;

use fastrand::Rng;

use super::format;
use crate::budget::Budget;
use crate::lower::compile;
use crate::source::Overlay;
use crate::syntax::scan::{self, Shape};

/// Tokens with spaces between them. `;` stands for any end of a statement, `…` for some more steps, and
/// `⋯` for more entries of a list.
const MODEL: &str = r#"import "other.tfsm" ;
spec spec { inputs wait , on , "//" , 入力 ; outputs x , "/*" ; outputs state ;
    initial state in { on wait , on / x -> never ; else / "/*" ; after never }
    state never { on "//" / state ; else / x -> in ; after 2.5s -> in } }
faults F for spec { output ; transfer in * except in on wait , 入力 giving x to * ; extra X like never ;
    chaos in X timeouts 1s .. 3s step 500ms , never ; timeout in never shift -10% , -1s .. +1s -> in , X ;
    timeout to 4s ; timeout -> * ; state in { on on / state ; after 1s -> X } state X { } }
suite T for F { test : wait , wait 1s , on @ 2s … ; test test : wait / x … ; test "a;}" : wait 1s … }
spec when { inputs start ; outputs stop , "]" ; timer timer = 1s ; timer "=" = 1.5s ;
    initial state entry { entry start timer , start "=" for 2s ; on start / stop , stop "=" ;
        when timer / "]" , start timer ; when "=" -> entry ; after 1h / stop , stop timer } }
faults G for when { timer * except "=" in entry on start when * giving stop shift -1ms , +5% ; timer * lingers ;
    timer timer , "=" missed ; timer * restarted ; timer * stopped ; timer * to never ; output when timer }
suite V for G { test : wait 1ms / [ ] , wait 1s / "]" , wait 3s / [ 2 * "]" , "]" ⋯ ] , start , wait 1s }
const N = 2 ^ 2 - - 1 ; const min = min ( 1s , ( N / 5 ) * 2s ) ;
spec in { inputs if [ 1 .. 2 , 0 .. 1 ] ; outputs x [ -1 .. N ] ;
    initial state S [ n in 1 .. 2 ] { on if [ n , 0 ] / x [ n - 1 ] -> S [ 2 ] if not ( n mod 2 ) == 0 or n >= N }
    in * except S [ 3 .. 2 ] { else / x [ + n ] ; after n * min -> S [ 1 ] } }
faults H for in { timeout shift - min .. + min step min }
suite W for H { test : wait min , if [ 1 , 0 ] }
suite U for Other { }"#;

/// The model, with random white space and numbered comments between its tokens.
fn scrambled(random: &mut Rng) -> String {
    let steps = [", wait 1ms", ", on", ", \"//\"", ", 入力"];
    let more: Vec<_> = (0..random.usize(..60)).map(|_| steps[random.usize(..steps.len())]).collect();
    let model = MODEL.replace('…', &more.join(" ")).replace('⋯', &", 0 * stop ".repeat(random.usize(..20)));
    let (mut text, mut before, noise) = (String::new(), ";", random.f64().powi(3) * 0.8);
    for token in model.split_whitespace().chain([";"]) {
        let may_break = matches!(before, ";" | "{" | "}" | "," | ":") || matches!(token, ";" | "{" | "}");
        while random.f64() < noise {
            let number = text.len();
            text += &match random.usize(..if may_break { 8 } else { 4 }) {
                0 => format!(" /* {number} , ; }} // \" */"),
                1 => format!(" /*{number}\n\n\t*/"),
                2 => "\t".into(),
                3 => "\u{a0}".into(),
                4 => format!(" // {number} /* , {{\n"),
                _ => "\n".into(),
            };
        }
        let is_symbol = |token: &str| token.chars().all(|c| ",:;{}@/=[]".contains(c));
        text += if (is_symbol(before) || is_symbol(token)) && random.bool() { "" } else { " " };
        text += if token == ";" && random.bool() { "\n" } else { token };
        before = token;
    }
    if random.bool() { text.replace('\n', "\r\n") } else { text }
}

/// The comments and tokens, in order.
fn words(text: &str) -> Vec<&str> {
    let tokens = scan::tokens(text, 0).filter(|token| !matches!(token.shape, Shape::LineEnd | Shape::Symbol(';')));
    tokens.map(|token| token.text).collect()
}

/// The compiled program, without its places in the text.
fn meaning(text: &str) -> String {
    let files = Overlay::default().with("m.tfsm", text).with("other.tfsm", OTHER);
    let program = compile(Path::new("m.tfsm"), &files, &Budget::default()).unwrap();
    assert!(!program.has_errors(), "{text}\n{:?}", program.diagnostics);
    let specs: Vec<_> = program.specs.iter().map(|spec| (&spec.name, &spec.machine)).collect();
    let faults: Vec<_> = program.faults.iter().map(|faults| (&faults.name, faults.spec, &faults.machine)).collect();
    let tests = program.suites.iter().flat_map(|suite| suite.tests.iter().map(move |test| (suite, test)));
    let tests: Vec<_> = tests.map(|(suite, test)| (&suite.name, &test.name, test.steps(), test.waited())).collect();
    format!("{specs:?} {faults:?} {tests:?}")
}

const OTHER: &str = "spec O { inputs a; outputs x, y; initial state A { else / x } }; faults Other for O { output }";

#[test]
fn comments_and_meaning_stay_and_a_second_run_changes_nothing() {
    for seed in 0..700 {
        let text = scrambled(&mut Rng::with_seed(seed));
        let formatted = format(&text).unwrap_or_else(|| panic!("seed {seed} does not parse:\n{text}"));
        assert_eq!(words(&formatted), words(&text), "seed {seed}");
        assert_eq!(meaning(&formatted), meaning(&text), "seed {seed}");
        assert_eq!(format(&formatted).as_ref(), Some(&formatted), "seed {seed}");
        if !scan::tokens(&text, 0).any(|token| token.shape == Shape::Comment) {
            assert!(formatted.lines().all(|line| line.chars().count() <= 100), "seed {seed}");
        }
    }
}
