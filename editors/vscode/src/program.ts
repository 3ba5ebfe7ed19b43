// Finds the tfsmc program, and says what to do when it cannot serve.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";

export interface Launch {
  command: string;
  options?: { cwd: string; env: NodeJS.ProcessEnv };
}

const advice =
  "Install tfsmc with `cargo install --path .` in its source folder, or put its path in the setting `tfsm.path`. " +
  "Highlighting and snippets work without it.";

/** What to run for the setting `tfsm.path`. A bare name is left for `PATH` to find. */
export function locate(setting: string, folder?: string): string {
  const path = setting.trim() || "tfsmc";
  if (/^~[/\\]/.test(path)) return join(homedir(), path.slice(2));
  return path === basename(path) || folder === undefined ? path : resolve(folder, path);
}

export function notFound(program: string): string {
  return `\`${program}\` was not found. ${advice}`;
}

/** Why `program` cannot be the language server, or nothing if it can. */
export function problemWith(program: string, options?: Launch["options"]): Promise<string | undefined> {
  return new Promise((answer) => {
    const fail = (error: { code?: unknown }): void =>
      answer(error.code === "ENOENT" ? notFound(program) : `\`${program}\` cannot run as \`tfsmc lsp\`. ${advice}`);
    try {
      const limited = { ...options, timeout: 10_000 };
      execFile(program, ["lsp", "--help"], limited, (error) => (error ? fail(error) : answer(undefined)));
    } catch {
      // Some paths, such as one that goes through a file, are refused before anything starts.
      fail({});
    }
  });
}
