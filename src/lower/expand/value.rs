//! What an expression comes to, and what each operator makes of it. Every value is an exact fraction.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::Ratio;

use crate::diagnostic::{Code, Diagnostic};
use crate::machine::Time;
use crate::syntax::formula::{Infix, Prefix};
use crate::syntax::literal::{Quantity, Unit};
use crate::syntax::print;

/// The most bits of a numerator or a denominator.
const MAX_BITS: u64 = 4096;

type Fraction = Ratio<BigInt>;

/// The error of an operation, which lacks its place.
pub(super) type Misuse = Box<Diagnostic>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// In a model without units, a time too.
    Number,
    Time,
    Percent,
    Truth,
}

#[derive(Clone, Debug)]
pub(super) struct Value {
    pub kind: Kind,
    /// In seconds or percent. A truth is one or zero.
    size: Fraction,
    /// Whether it is written with a `+` in front, which a shift and a tolerance tell from no sign.
    pub has_plus: bool,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Time => "a time",
            Self::Percent => "a percentage",
            Self::Truth => "a condition",
        }
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::new(Kind::Number, Fraction::from_integer(number.into()))
    }
}

impl From<Quantity> for Value {
    fn from(Quantity { value, unit }: Quantity) -> Self {
        let kind = match unit {
            Unit::Bare => Kind::Number,
            Unit::Of(_) => Kind::Time,
            Unit::Percent => Kind::Percent,
        };
        let (one, common) = (Time::ONE.0 as i128, value.gcd(&(Time::ONE.0 as i128)));
        Self::new(kind, Fraction::new_raw((value / common).into(), (one / common).into()))
    }
}

impl Value {
    fn new(kind: Kind, size: Fraction) -> Self {
        Self { kind, size, has_plus: false }
    }

    fn of_truth(holds: bool) -> Self {
        Self { kind: Kind::Truth, ..i64::from(holds).into() }
    }

    pub fn truth(&self) -> Option<bool> {
        (self.kind == Kind::Truth).then(|| !self.is_zero())
    }

    fn is_zero(&self) -> bool {
        *self.size.numer() == BigInt::ZERO
    }

    pub fn is_negative(&self) -> bool {
        *self.size.numer() < BigInt::ZERO
    }

    pub fn bits(&self) -> u64 {
        self.size.numer().bits().max(self.size.denom().bits())
    }

    pub fn is_whole(&self) -> bool {
        self.kind == Kind::Number && self.size.is_integer()
    }

    /// The whole number that it is, if that has no more digits than a time.
    pub fn whole(&self) -> Option<i64> {
        let number = i64::try_from(self.size.numer()).ok().filter(|_| self.is_whole())?;
        (u128::from(number.unsigned_abs()) < Time::ONE.0).then_some(number)
    }

    /// As the flat model writes it, if a [`Time`] holds it.
    pub fn literal(&self) -> Option<String> {
        let (steps, rest) = (self.size.numer() * BigInt::from(Time::ONE.0)).div_rem(self.size.denom());
        let size =
            Time(u128::try_from(steps.magnitude()).ok().filter(|&it| it <= Time::MAX.0 && rest == BigInt::ZERO)?);
        let sign = if self.is_negative() {
            "-"
        } else if self.has_plus {
            "+"
        } else {
            ""
        };
        let percent = if self.kind == Kind::Percent { "%" } else { "" };
        Some(format!("{sign}{}{percent}", print::time(size, self.kind == Kind::Time)))
    }

    /// As a message shows it.
    pub fn describe(&self) -> String {
        let unit = match self.kind {
            Kind::Truth => return (!self.is_zero()).to_string(),
            Kind::Number => "",
            Kind::Time => "s",
            Kind::Percent => "%",
        };
        self.literal().unwrap_or_else(|| match self.size.is_integer() {
            true => format!("{}{unit}", self.size.numer()),
            false => format!("({}{unit} / {})", self.size.numer(), self.size.denom()),
        })
    }

    pub fn prefixed(self, operator: Prefix) -> Result<Self, Misuse> {
        match (operator, self.truth()) {
            (Prefix::Not, Some(holds)) => Ok(Self::of_truth(!holds)),
            (Prefix::Not, None) => Err(misuse(format!("`not` takes a condition, not {}", self.kind.noun()), COMPARE)),
            (_, Some(_)) => Err(misuse("a condition has no sign", "write `not` for its opposite")),
            (Prefix::Plus, None) => Ok(Self { has_plus: true, ..self }),
            (Prefix::Minus, None) => Ok(Self::new(self.kind, -self.size)),
        }
    }

    pub fn apply(&self, operator: Infix, right: &Self) -> Result<Self, Misuse> {
        let kind = self.kind_with(operator, right).ok_or_else(|| mismatch(self.kind, operator, right.kind))?;
        let (a, b) = (&self.size, &right.size);
        let size = match operator {
            Infix::Divide | Infix::Modulo if right.is_zero() => return Err(division_by_zero()),
            Infix::Add => a + b,
            Infix::Subtract => a - b,
            Infix::Multiply if self.kind != Kind::Number && right.kind != Kind::Number => a * b / BigInt::from(100),
            Infix::Multiply => a * b,
            Infix::Divide => a / b,
            Infix::Modulo => a - (a / b).floor() * b,
            Infix::Power => self.power(right)?,
            Infix::Min | Infix::And => a.min(b).clone(),
            Infix::Max | Infix::Or => a.max(b).clone(),
            Infix::Compare(holds) => return Ok(Self::of_truth(holds[(a.cmp(b) as i8 + 1) as usize])),
        };
        // `+2 * T` has its sign, and so has `2 * Late` after `const Late = +1s`.
        let result = Self { kind, size, has_plus: self.has_plus || (right.has_plus && operator == Infix::Multiply) };
        if result.bits() > MAX_BITS { Err(too_large()) } else { Ok(result) }
    }

    /// The kind of a result, unless the operator cannot take these two.
    fn kind_with(&self, operator: Infix, right: &Self) -> Option<Kind> {
        use Kind::{Number, Percent, Time, Truth};
        match (self.kind, operator, right.kind) {
            (Truth, Infix::And | Infix::Or, Truth) => Some(Truth),
            (Truth, ..) | (.., Truth) | (_, Infix::And | Infix::Or, _) => None,
            (Number, Infix::Multiply, kind) | (kind, Infix::Multiply | Infix::Divide, Number) => Some(kind),
            (Time, Infix::Multiply, Percent) | (Percent, Infix::Multiply, Time) => Some(Time),
            (Time, Infix::Divide, Time) | (Percent, Infix::Divide, Percent) | (Number, Infix::Power, Number) => {
                Some(Number)
            }
            (_, Infix::Multiply | Infix::Divide | Infix::Power, _) => None,
            (left, _, right) if left == right => Some(left),
            // `0` fits with everything.
            (Number, _, kind) if self.is_zero() => Some(kind),
            (kind, _, Number) if right.is_zero() => Some(kind),
            _ => None,
        }
    }

    /// The size of the result is known before it is worked out.
    fn power(&self, exponent: &Self) -> Result<Fraction, Misuse> {
        if !exponent.is_whole() {
            return Err(misuse("a power must be a whole number", "write a whole number after `^`, as in `2^(n - 1)`"));
        } else if self.is_zero() && exponent.is_negative() {
            return Err(division_by_zero());
        }
        let times = exponent.size.numer().magnitude();
        let times = match u32::try_from(times) {
            Ok(times) if u64::from(times) * (self.bits() - 1) <= MAX_BITS => times,
            // Of 0, 1 and -1, the powers repeat.
            _ if self.bits() == 1 => 2 + u32::from(times.is_odd()),
            _ => return Err(too_large()),
        };
        let power = Fraction::new_raw(self.size.numer().pow(times), self.size.denom().pow(times));
        Ok(if exponent.is_negative() { power.recip() } else { power })
    }
}

pub(super) const COMPARE: &str = "compare two values with `<`, `<=`, `==`, `!=`, `>=` or `>`, as in `n != 0`";

pub(super) fn misuse(message: impl Into<String>, help: &str) -> Misuse {
    Diagnostic::new(Code::BadExpression, message).help(help).into()
}

fn division_by_zero() -> Misuse {
    misuse("this divides by zero", "correct the divisor; in a family, `if` can leave a member out")
}

fn too_large() -> Misuse {
    let diagnostic = Diagnostic::new(Code::LimitExceeded, format!("this number needs more than {MAX_BITS} bits"));
    diagnostic.help("use smaller numbers; `a^b^c` is `a^(b^c)`").into()
}

fn mismatch(left: Kind, operator: Infix, right: Kind) -> Misuse {
    let (a, b) = (left.noun(), right.noun());
    let alike = match (left, right) {
        (Kind::Truth, _) | (_, Kind::Truth) => "join conditions with `and` or `or`, as in `1 < n and n < 5`",
        (Kind::Percent, _) | (_, Kind::Percent) => "write `%` on both or on none; a tenth more than `T` is `1.1 * T`",
        _ => "give both a unit; `n * 1s` makes a time of a number",
    };
    match operator {
        Infix::And | Infix::Or => misuse("`and` and `or` take a condition on each side", COMPARE),
        Infix::Add => misuse(format!("{b} cannot be added to {a}"), alike),
        Infix::Subtract => misuse(format!("{b} cannot be taken from {a}"), alike),
        Infix::Multiply => {
            misuse(format!("{a} cannot be multiplied by {b}"), "make one side a plain number, as in `2 * T1`")
        }
        Infix::Divide => {
            misuse(format!("{a} cannot be divided by {b}"), "divide by a plain number, or a time by a time")
        }
        Infix::Modulo => misuse(format!("`mod` cannot take {a} and {b}"), alike),
        Infix::Power => misuse("`^` takes plain numbers", "multiply by the time afterwards, as in `2^n * T1`"),
        Infix::Min | Infix::Max | Infix::Compare(_) => misuse(format!("{a} cannot be compared with {b}"), alike),
    }
}
