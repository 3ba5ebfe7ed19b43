// The TextMate grammar. `npm run grammar` writes it to tfsm.tmLanguage.json.
//
// No word is reserved, so position decides. A token that a name must follow (`on`, `->`, a comma) opens a region,
// which that name closes, whatever its spelling. Only a word outside such a region can be a keyword.

type Rule = Record<string, unknown>;

const STATE = "entity.name.type.state.tfsm";
const INPUT = "entity.name.function.input.tfsm";
const OUTPUT = "variable.other.constant.output.tfsm";
const TIMER = "variable.other.property.timer.tfsm";
const VALUE = "variable.other.enummember.value.tfsm";
const ITEM = "entity.name.namespace.tfsm";
const KEYWORD = "keyword.control.tfsm";
const OPERATOR = "keyword.operator.tfsm";
const SEPARATOR = "punctuation.separator.tfsm";
const BRACKET = "punctuation.section.brackets.tfsm";

const LETTER = String.raw`\p{XID_Continue}`;
const IDENTIFIER = String.raw`[_\p{XID_Start}]${LETTER}*`;
const STRING = String.raw`"(?:\\.|[^"\\\n])*"?`;
const NUMBER = String.raw`[-+]?[0-9]+(?:\.[0-9]+)?(?:%|${LETTER}*)`;
/** Before the next token that is not a comment. */
const TOKEN = String.raw`(?=[^\s/]|/(?![/*]))`;
const STATEMENT_END = "(?=[;}])|$";

const word = (...words: string[]): string => `(?<!${LETTER})(?:${words.join("|")})(?!${LETTER})`;
const include = (name: string): Rule => ({ include: `#${name}` });
const scopes = (...names: string[]): Rule => Object.fromEntries(names.map((name, index) => [index + 1, { name }]));

/** Holds where this follows, past any comments. */
const before = (next: string): string => String.raw`(?=(?:\s|/\*(?:(?!\*/).)*\*/)*(?:${next}))`;

/** `wait` is a keyword only before a time, and `not` only before an operand. */
const WAIT = word("wait") + before(`${LETTER}|[-+"(]`);
const NOT = word("not") + before(String.raw`${LETTER}|["(]|[-+]\S`);
const CALL = word("min", "max") + before(String.raw`\(`);
const ARITHMETIC = "[+*^]|-(?!>)";

/** `lead`, then one name. The name may be on a later line only after a separator. */
function named(lead: string, leadScope: string, scope: string, keyword = "(?!)"): Rule {
  return {
    begin: `(${lead})`,
    beginCaptures: scopes(leadScope),
    end: `(${keyword})|(${IDENTIFIER})|(${STRING})|${TOKEN}${leadScope === SEPARATOR ? "" : "|$"}`,
    // A quoted name is a string too, so that the editor ignores brackets in it. The last scope gives the colour.
    endCaptures: scopes(KEYWORD, scope, `string.quoted.double.tfsm ${scope}`),
    patterns: [include("comment")],
  };
}

/** `lead`, then the first word of an expression. */
function operand(lead: string, leadScope: string, keyword = "(?!)"): Rule {
  return {
    ...named(lead, leadScope, VALUE),
    end: `(${keyword}|${CALL})|(${IDENTIFIER})|(${STRING})|(${NUMBER})|${TOKEN}${leadScope === SEPARATOR ? "" : "|$"}`,
    endCaptures: scopes(KEYWORD, VALUE, `string.quoted.double.tfsm ${VALUE}`, "constant.numeric.tfsm"),
  };
}

/** Brackets around expressions, which these patterns join. */
function brackets(open: string, close: string, keyword: string, ...patterns: Rule[]): Rule {
  return {
    begin: `(?=${open})`,
    end: `(${close})|(?=[;{}])`,
    endCaptures: scopes(BRACKET),
    patterns: [operand(String.raw`\G${open}`, BRACKET, keyword), operand(",", SEPARATOR, keyword), ...patterns],
  };
}

/** `lead`, then `a, b` or `*` or `* except a, b`. */
function set(lead: string, scope: string, leadScope = KEYWORD): Rule {
  return {
    begin: `(?=${lead})`,
    end: String.raw`(?!\G)(?![,*\[]|${word("except")})${TOKEN}|$`,
    patterns: [
      include("comment"),
      named(String.raw`\G${lead}`, leadScope, scope),
      named(",", SEPARATOR, scope),
      named(word("except"), KEYWORD, scope),
      { match: String.raw`\*`, name: OPERATOR },
      include("index"),
    ],
  };
}

/** A statement in which some tokens have a meaning of their own. */
function statement(keyword: string, ...patterns: Rule[]): Rule {
  return {
    begin: `(?=${keyword})`,
    end: STATEMENT_END,
    patterns: [...patterns, include("clause")],
  };
}

const comment = [
  { match: "//.*", name: "comment.line.double-slash.tfsm" },
  { begin: String.raw`/\*`, end: String.raw`\*/`, name: "comment.block.tfsm" },
];

const number = { match: NUMBER, name: "constant.numeric.tfsm" };

/** A comma that need not be followed by a name. The statement goes on, even on a later line. */
const comma = { begin: "(,)", beginCaptures: scopes(SEPARATOR), end: TOKEN, patterns: [include("comment")] };

/** What joins the operands of a condition, or those in parentheses. */
const logic = [
  include("comment"),
  operand(`${word("and", "or", "mod")}|${NOT}`, KEYWORD, `(?=${NOT})`),
  operand(`${ARITHMETIC}|[<>=!]=|[<>/]`, OPERATOR, `(?=${NOT})`),
  include("group"),
];
const group = brackets(String.raw`\(`, String.raw`\)`, `(?=${NOT})`, include("logic"));
const index = brackets(
  String.raw`\[`,
  String.raw`\]`,
  "(?!)",
  include("comment"),
  operand(word("in"), KEYWORD),
  operand(String.raw`${ARITHMETIC}|\.\.`, OPERATOR),
  include("group"),
);

/** What a wait hears: `[x, 3 * y]`. Every name in it is an output, but for a count. */
const heard = {
  begin: String.raw`(\[)`,
  beginCaptures: scopes(BRACKET),
  end: String.raw`(\])|${STATEMENT_END}`,
  endCaptures: scopes(BRACKET),
  patterns: [
    include("comment"),
    comma,
    number,
    { match: String.raw`\*`, name: OPERATOR },
    include("index"),
    include("group"),
    { match: String.raw`(?:${IDENTIFIER}|"(?:\\.|[^"\\\n])*")${before(String.raw`\*`)}`, name: VALUE },
    { match: IDENTIFIER, name: OUTPUT },
    { match: STRING, name: `string.quoted.double.tfsm ${OUTPUT}` },
  ],
};

const slashAndHeard = {
  begin: `(/)${before(String.raw`\[`)}`,
  beginCaptures: scopes(OPERATOR),
  end: String.raw`(?<=\])|${STATEMENT_END}`,
  patterns: [include("comment"), heard],
};

const clause = [
  include("comment"),
  include("index"),
  include("group"),
  named(word("const"), KEYWORD, VALUE),
  operand(word("shift", "step"), KEYWORD),
  operand(String.raw`${ARITHMETIC}|[@=]|\.\.`, OPERATOR),
  statement(word("if"), operand(String.raw`\G${word("if")}`, KEYWORD, `(?=${NOT})`), include("logic")),
  statement(word("tolerance"), operand(word("tolerance"), KEYWORD), operand(",", SEPARATOR)),
  named(word("spec", "faults", "suite", "for", "test"), KEYWORD, ITEM),
  named(word("state", "extra", "like"), KEYWORD, STATE),
  named("/", OPERATOR, OUTPUT),
  set(word("inputs", "on"), INPUT),
  set(word("outputs", "giving"), OUTPUT),
  set(word("in"), STATE),
  set(word("timer", "when"), TIMER),
  set("->", STATE, OPERATOR),
  { match: word("import", "initial", "else", "entry", "never"), name: KEYWORD },
  { match: word("output", "transfer", "chaos", "timeout"), name: KEYWORD },
  { match: word("missed", "restarted", "stopped", "lingers"), name: KEYWORD },
  number,
  { match: STRING, name: "string.quoted.double.tfsm" },
  { match: "[,;]", name: SEPARATOR },
  { match: IDENTIFIER },
];

export const grammar = {
  name: "tfsm",
  scopeName: "source.tfsm",
  comment: "Written by `npm run grammar` from scripts/grammar.ts.",
  patterns: [
    statement(word("test"), named("[:,]", SEPARATOR, INPUT, `(?=${WAIT})`), operand(WAIT, KEYWORD), slashAndHeard),
    // In a state, `when` and `->` take one name, and a comma after it leads to an action.
    statement(
      word("on", "else", "after", "when", "entry"),
      named(word("when", "start", "stop"), KEYWORD, TIMER),
      named("->", OPERATOR, STATE),
      operand(word("after"), KEYWORD, word("never")),
      operand(word("for"), KEYWORD),
      comma,
    ),
    statement(word("at"), operand(word("most"), KEYWORD), { match: word("at", "faults", "fault"), name: KEYWORD }),
    // In a rule they take a set.
    statement(word("output"), set(word("to"), OUTPUT)),
    statement(word("transfer"), set(word("to"), STATE)),
    statement(
      word("chaos", "timeout", "timer"),
      operand(word("to", "timeouts"), KEYWORD, word("never")),
      operand(",", SEPARATOR, word("never")),
    ),
    include("clause"),
  ],
  repository: {
    comment: { patterns: comment },
    clause: { patterns: clause },
    logic: { patterns: logic },
    group,
    index,
  },
};
