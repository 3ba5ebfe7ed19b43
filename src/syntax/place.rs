//! The kinds of block, and the statements that each may hold.

use std::sync::LazyLock;

use super::grammar::Statements;
use super::tree::{Block, Guess, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    File,
    Spec,
    Faults,
    Suite,
    State,
}

impl Place {
    pub const ALL: [Self; 5] = [Self::File, Self::Spec, Self::Faults, Self::Suite, Self::State];

    pub(super) fn statements(self) -> Statements {
        match self {
            Self::File => Statements::IN_FILE,
            Self::Spec => Statements::IN_SPEC,
            Self::Faults => Statements::IN_FAULTS,
            Self::Suite => Statements::IN_SUITE,
            Self::State => Statements::IN_STATE,
        }
    }

    /// The words that may start a statement here.
    pub fn keywords(self) -> &'static [&'static str] {
        static KEYWORDS: LazyLock<[Vec<&str>; Place::ALL.len()]> =
            LazyLock::new(|| Place::ALL.map(|place| place.statements().keywords().map(|word| &*word.leak()).collect()));
        &KEYWORDS[self as usize]
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::File => "at the top level of a file",
            Self::Spec => "in a `spec` block",
            Self::Faults => "in a `faults` block",
            Self::Suite => "in a `suite` block",
            Self::State => "in a `state` block",
        }
    }

    /// The block that a statement with this first word opens.
    pub fn opened_by(keyword: &str) -> Option<Self> {
        match keyword {
            "spec" => Some(Self::Spec),
            "faults" => Some(Self::Faults),
            "suite" => Some(Self::Suite),
            "state" | "initial" | "in" => Some(Self::State),
            _ => None,
        }
    }

    /// A block of this kind whose names could not be read. `keyword` opens it.
    pub fn nameless(self, keyword: &str, body: Block) -> Kind {
        match self {
            Self::State if keyword == "in" => Kind::Shared { states: None, body },
            Self::Spec => Kind::Spec { name: None, body },
            Self::Faults => Kind::Faults { name: None, spec: None, body },
            Self::Suite => Kind::Suite { name: None, faults: None, body },
            Self::State => Kind::State { initial: None, name: None, which: None, body },
            Self::File => Kind::Broken(Guess::Unknown),
        }
    }

    /// What a broken statement with this first word was meant to be.
    pub(super) fn guess(self, keyword: &str) -> Guess {
        match keyword {
            "import" => Guess::Import,
            "on" | "else" => Guess::Transition,
            "inputs" | "outputs" | "extra" | "const" => Guess::Declaration,
            "timer" if self == Self::Spec => Guess::Declaration,
            _ if Self::opened_by(keyword).is_some() => Guess::Unknown,
            _ => Guess::Use,
        }
    }

    /// How to write the statement that starts with this word.
    pub(super) fn form(self, keyword: &str) -> &'static str {
        match keyword {
            "import" => "`import \"other.tfsm\"`",
            "spec" => "`spec NAME { … }`",
            "faults" => "`faults NAME for SPEC { … }`",
            "suite" => "`suite NAME for FAULTS { … }`",
            "const" => "`const NAME = VALUE`, as in `const T2 = 8 * T1`",
            "in" => "`in STATES { … }`",
            "inputs" => "`inputs a, b`",
            "outputs" => "`outputs x, y`",
            "timer" if self == Self::Spec => "`timer NAME = TIME`, one for each timer",
            "tolerance" => {
                "`tolerance 5%` or `tolerance 200ms` for either way, or each side, as in `tolerance -0s, +6s`"
            }
            "initial" => "`initial state NAME { … }`",
            "state" => "`state NAME { … }`",
            "on" => "`on INPUT / OUTPUT -> STATE`; without `-> STATE` it stays where it is",
            "else" => "`else / OUTPUT -> STATE`; without `-> STATE` it stays where it is",
            "after" => "`after TIME [/ OUTPUT] [-> STATE] [, ACTION]` with at least one of the three, or `after never`",
            "when" => "`when TIMER [/ OUTPUT] [-> STATE] [, ACTION]`, in this order",
            "entry" => "`entry ACTION, ACTION`, where an action is `start TIMER [for TIME]` or `stop TIMER`",
            "output" => "`output [in STATES] [on INPUTS] [when TIMERS] [giving OUTPUTS] [to OUTPUTS]`, in this order",
            "transfer" => {
                "`transfer [in STATES] [on INPUTS] [when TIMERS] [giving OUTPUTS] [to STATES]`, in this order"
            }
            "chaos" => "`chaos [in STATES] [on INPUTS] [when TIMERS] [giving OUTPUTS] [timeouts TIMES]`, in this order",
            "timeout" => {
                "`timeout [in STATES]`, then `to TIMES [-> STATES]`, `shift DELTAS [-> STATES]` or `-> STATES`"
            }
            "timer" => {
                "`timer TIMERS [in STATES] [on INPUTS] [when TIMERS] [giving OUTPUTS]`,\n\
                 then `shift DELTAS`, `to TIMES`, `missed`, `restarted` or `stopped`;\n\
                 or `timer TIMERS [in STATES] lingers`"
            }
            "at" => "`at most 1 fault` or `at most COUNT faults`",
            "extra" => "`extra NAME` or `extra NAME like STATE`",
            _ => "`test [NAME]: STEP, STEP`, where a step is `wait TIME [/ OUTPUTS]` or `INPUT [@ TIME] [/ OUTPUT]`",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_statement_of_the_grammar_has_its_form() {
        for (place, keyword) in Place::ALL.into_iter().flat_map(|it| it.keywords().iter().map(move |word| (it, word))) {
            assert!(place.form(keyword).starts_with(&format!("`{keyword} ")), "{keyword}");
            assert_eq!(place.form(keyword).contains('{'), Place::opened_by(keyword).is_some(), "{keyword}");
        }
    }
}
