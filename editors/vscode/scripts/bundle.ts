// Joins the client and its libraries into out/extension.js, and their licences into out/NOTICES.txt.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "out/extension.js",
  bundle: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
  metafile: true,
});

const libraries = Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
const notices = ["../..", ...new Set(libraries)].flatMap((folder) =>
  readdirSync(folder)
    .filter((file) => /^licen[cs]e/i.test(file))
    .map((file) => `${folder.split("node_modules/").slice(1).pop() ?? "tfsm"}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`),
);
writeFileSync("out/NOTICES.txt", notices.join("\n\n"));
