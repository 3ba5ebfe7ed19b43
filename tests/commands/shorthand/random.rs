//! A random model, written twice: with shorthand, and flat. The flat one owes nothing to the compiler's expansion.

use std::fmt::Write;

use fastrand::Rng;

pub struct Twins {
    pub short: String,
    pub flat: String,
}

/// Something as shorthand writes it, and what it is for each `n`.
struct Varying<T> {
    text: String,
    of: Box<dyn Fn(i64) -> T>,
}

fn varying<T>(text: impl Into<String>, of: impl Fn(i64) -> T + 'static) -> Varying<T> {
    Varying { text: text.into(), of: Box::new(of) }
}

/// A statement of a state: the slots that it is for, such as `on a` or `when t`, and the text after them.
struct Statement {
    slots: Varying<Vec<String>>,
    rest: Varying<String>,
}

/// Draws the parts of a model with the states `Idle` and `S[1..size]`, and the inputs `go` and `a[1..size]`.
struct Draw {
    random: Rng,
    size: i64,
}

impl Draw {
    /// One from 1 to `size`.
    fn index(&mut self, has_n: bool) -> Varying<i64> {
        let size = self.size;
        match self.random.usize(..if has_n { 6 } else { 2 }) {
            0 => varying("1", |_| 1),
            1 => varying("N", move |_| size),
            2 => varying("n", |n| n),
            3 => varying("min(n + 1, N)", move |n| size.min(n + 1)),
            4 => varying("(n mod N) + 1", move |n| n % size + 1),
            _ => varying("N-n+1", move |n| size - n + 1),
        }
    }

    /// In milliseconds.
    fn time(&mut self, has_n: bool) -> Varying<i64> {
        match self.random.usize(..if has_n { 4 } else { 2 }) {
            0 => varying("T", |_| 1000),
            1 => varying("(3 * T / 2)", |_| 1500),
            2 => varying("2^(n - 1) * T", |n| 1000 << (n - 1)),
            _ => varying("T + n * 500ms", |n| 1000 + n * 500),
        }
    }

    fn condition(&mut self, has_n: bool) -> Varying<bool> {
        let size = self.size;
        match self.random.usize(..if has_n { 6 } else { 3 }) {
            0 => varying(" if N > 2", move |_| size > 2),
            1 | 2 => varying("", |_| true),
            3 => varying(" if n < N", move |n| n < size),
            4 => varying(" if not (n mod 2) == 0", |n| n % 2 != 0),
            _ => varying(" if n == 1 or n >= 2 and N != 3", move |n| n == 1 || size != 3),
        }
    }

    fn outcome(&mut self, has_n: bool) -> Varying<String> {
        let (Varying { text: y, of: output }, Varying { text: s, of: target }) = (self.index(has_n), self.index(has_n));
        match self.random.usize(..3) {
            0 => varying(format!(" / y[{y}]"), move |n| format!(" / y{}", output(n))),
            1 => varying(" / x -> Idle", |_| " / x -> Idle".into()),
            _ => varying(format!(" / y[{y}] -> S[{s}]"), move |n| format!(" / y{} -> S{}", output(n), target(n))),
        }
    }

    /// Some statements, of which no two are for one slot.
    fn block(&mut self, has_n: bool) -> Vec<Statement> {
        let one = |slot: &'static str| varying(slot, move |_| vec![slot.to_owned()]);
        let Varying { text, of: end } = self.index(has_n);
        let range = varying(format!("on a[1..{text} - 1]"), move |n| (1..end(n)).map(|k| format!("on a{k}")).collect());
        let mut block = Vec::new();
        for slots in [one("on go"), range, one("else"), one("when t"), one("after"), one("entry start t")] {
            let (outcome, time, condition) = (self.outcome(has_n), self.time(has_n), self.condition(has_n));
            let rest = match &*slots.text {
                "after" => varying(format!(" {}{}", time.text, outcome.text), move |n| {
                    format!(" {}ms{}", (time.of)(n), (outcome.of)(n))
                }),
                "entry start t" => varying(format!(" for {}", time.text), move |n| format!(" for {}ms", (time.of)(n))),
                _ => outcome,
            };
            let rest = Varying { text: rest.text + &condition.text, of: rest.of };
            let slots = varying(slots.text, move |n| if (condition.of)(n) { (slots.of)(n) } else { Vec::new() });
            block.extend(self.random.bool().then_some(Statement { slots, rest }));
        }
        block
    }
}

fn short(block: &[Statement]) -> String {
    block.iter().map(|statement| format!("{}{}\n", statement.slots.text, statement.rest.text)).collect()
}

/// For each slot, the first statement that there is.
fn flat(blocks: &[&[Statement]], n: i64) -> String {
    let (mut taken, mut text) = (Vec::new(), String::new());
    for statement in blocks.iter().copied().flatten() {
        for slot in (statement.slots.of)(n) {
            if !taken.contains(&slot) {
                writeln!(text, "{slot}{}", (statement.rest.of)(n)).unwrap();
                taken.push(slot);
            }
        }
    }
    if taken.iter().any(|slot| slot == "else") { text } else { text + "else / x\n" }
}

pub fn twins(seed: u64) -> Twins {
    let mut random = Rng::with_seed(seed);
    let size = random.i64(2..=3);
    let mut draw = Draw { random, size };
    let (mut idle, own, mut shared) = (draw.block(false), draw.block(true), draw.block(true));
    shared.retain(|statement| statement.slots.text != "else");
    idle.retain(|statement| statement.slots.text != "on go");
    let all = |family: &str, from| (from..=size).map(|n| format!("{family}{n}")).collect::<Vec<_>>().join(", ");
    let rules = [
        ("output in S[2..N] on a".to_owned(), format!("output in {} on {}", all("S", 2), all("a", 1))),
        ("transfer in * except S on go to S[N]".into(), format!("transfer in Idle on go to S{size}")),
        ("timer t in S shift -P, +T".into(), format!("timer t in {} shift -50%, +1s", all("S", 1))),
        ("timeout in S[1] to T..N * T step T".into(), format!("timeout in S1 to 1s..{size}s")),
    ];
    let (short_rule, flat_rule) = &rules[draw.random.usize(..rules.len())];
    let (mut short_steps, mut flat_steps) = (String::new(), String::new());
    for _ in 0..draw.random.usize(..12) {
        let (time, index) = (draw.time(false), draw.index(false));
        write!(short_steps, ", a[{}], wait {}, go", index.text, time.text).unwrap();
        write!(flat_steps, ", a{}, wait {}ms, go", (index.of)(0), (time.of)(0)).unwrap();
    }
    let rest = |rule, steps| format!("}}\nfaults F for M {{ {rule} }}\nsuite U for F {{ test: go{steps} }}\n");
    let members: String = (1..=size).map(|n| format!("state S{n} {{\n{}}}\n", flat(&[&own, &shared], n))).collect();
    Twins {
        short: format!(
            "const T = 2 * Half; const Half = 500ms; const N = {size}; const P = 50%
            spec M {{ inputs go, a[1..N]; outputs x, y[1..N]; timer t = T
            in * {{ else / x }}; in S {{\n{}}}
            initial state Idle {{ on go / x -> S[1]\n{}}}
            state S[n in 1..N] {{\n{}}}{}",
            short(&shared),
            short(&idle),
            short(&own),
            rest(short_rule, short_steps)
        ),
        flat: format!(
            "spec M {{ inputs go, {}; outputs x, {}; timer t = 1s
            initial state Idle {{ on go / x -> S1\n{}}}\n{members}{}",
            all("a", 1),
            all("y", 1),
            flat(&[&idle], 0),
            rest(flat_rule, flat_steps)
        ),
    }
}
