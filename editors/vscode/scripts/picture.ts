// Draws docs/highlighting.svg from picture.tfsm. With `--check`, fails instead if it is out of date.

import { readFileSync, writeFileSync } from "node:fs";

import { highlight, type Piece, type Role } from "./highlight";

const COLOURS: Record<Role, string> = {
  keyword: "#d49be8",
  state: "#5fd3b8",
  input: "#ecd98a",
  output: "#74bdff",
  timer: "#f29cb7",
  value: "#f5a673",
  item: "#5fd3b8",
  time: "#f5a673",
  string: "#e0a088",
  comment: "#8b96a5",
  plain: "#d5dae2",
};
const [COLUMN, ROW, MARGIN] = [8.5, 20, 20];

function draw(lines: Piece[][]): string {
  const columns = Math.max(...lines.map((pieces) => pieces.reduce((sum, { text }) => sum + text.length, 0)));
  const [width, height] = [Math.ceil(columns * COLUMN) + 2 * MARGIN, lines.length * ROW + 2 * MARGIN];
  const span = ({ text, role }: Piece): string =>
    `<tspan fill="${COLOURS[role]}">${text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</tspan>`;
  const row = (pieces: Piece[], index: number): string =>
    `<text x="${MARGIN}" y="${MARGIN + 15 + index * ROW}" xml:space="preserve">${pieces.map(span).join("")}</text>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`,
    `     font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">`,
    `<rect width="100%" height="100%" rx="8" fill="#1d2129"/>`,
    ...lines.map(row),
    "</svg>\n",
  ].join("\n");
}

void highlight(readFileSync("scripts/picture.tfsm", "utf8")).then((lines) => {
  const file = "../../docs/highlighting.svg";
  if (!process.argv.includes("--check")) {
    writeFileSync(file, draw(lines));
  } else if (readFileSync(file, "utf8") !== draw(lines)) {
    console.error(`${file} is out of date: run \`npm run picture\` in editors/vscode`);
    process.exitCode = 1;
  }
});
