// Writes tfsm.tmLanguage.json. With `--check`, fails instead if it is out of date.

import { readFileSync, writeFileSync } from "node:fs";

import { grammar } from "./grammar";

const [file, text] = ["tfsm.tmLanguage.json", `${JSON.stringify(grammar, null, 2)}\n`];
if (!process.argv.includes("--check")) {
  writeFileSync(file, text);
} else if (readFileSync(file, "utf8") !== text) {
  console.error(`${file} is out of date: run \`npm run grammar\` in editors/vscode`);
  process.exitCode = 1;
}
