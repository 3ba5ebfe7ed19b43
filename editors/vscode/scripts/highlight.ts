// Highlights text with tfsm.tmLanguage.json and the libraries that VS Code itself uses.

import { readFileSync } from "node:fs";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const ROLES = {
  "keyword.control": "keyword",
  "entity.name.type": "state",
  "entity.name.function": "input",
  "variable.other.constant": "output",
  "variable.other.property": "timer",
  "variable.other.enummember": "value",
  "entity.name.namespace": "item",
  "constant.numeric": "time",
  string: "string",
  comment: "comment",
} as const;

export type Role = (typeof ROLES)[keyof typeof ROLES] | "plain";
export interface Piece {
  text: string;
  role: Role;
}

/** The pieces of each line. */
export async function highlight(text: string): Promise<Piece[][]> {
  await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const file = require.resolve("../tfsm.tmLanguage.json");
  const grammar = await new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(file, "utf8"), file)),
  }).loadGrammar("source.tfsm");
  if (grammar === null) throw new Error(`${file} did not load`);

  let stack = INITIAL;
  return text.replace(/\r?\n$/, "").split(/\r?\n/).map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      role: Object.entries(ROLES).find(([scope]) => scopes.at(-1)?.startsWith(scope))?.[1] ?? "plain",
    }));
  });
}
