// For the tests: prints, for each line of a file, the role of each character.

import { readFileSync } from "node:fs";

import { highlight } from "./highlight";

void highlight(readFileSync(process.argv[2] ?? 0, "utf8")).then((lines) => {
  for (const pieces of lines) console.log(pieces.flatMap(({ text, role }) => [...text].map(() => role)).join(" "));
});
