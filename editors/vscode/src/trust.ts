// Finds the program for a workspace that is not trusted, and so must have no say in what runs.
//
// The system's own search will not do: an empty or relative entry of `PATH` means the working directory, which the
// client sets to the first folder, and Windows looks there even without such an entry.

import { accessSync, constants, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, delimiter, dirname, extname, isAbsolute, join, resolve, sep } from "node:path";

import { type Launch, notFound } from "./program";

const onWindows = process.platform === "win32";

/** How to run `program`, a path or a name on `PATH`, with nothing from `folders`; or why that cannot be done. */
export function apartFrom(folders: string[], program: string): Launch | string {
  const untrusted = folders.flatMap((folder) => realPath(folder) ?? []);
  const isOutside = (path: string): boolean => isAbsolute(path) && !passesThrough(untrusted, resolve(path));
  const entries = (process.env.PATH ?? "").split(delimiter).map((entry) => (onWindows ? entry.replaceAll('"', "") : entry));
  const places = program === basename(program) ? entries.map((entry) => join(entry, program)) : [program];
  const files = places.flatMap(withExtensions);

  const found = files.find((file) => isOutside(file) && isProgram(file));
  if (found !== undefined) {
    const command = resolve(found);
    // A wrapper script or a version manager's shim looks in turn at `PATH` and at its working directory.
    const env = { ...process.env, PATH: entries.filter(isOutside).map((entry) => resolve(entry)).join(delimiter) };
    return { command, options: { cwd: dirname(command), env } };
  }
  const isWithheld = (file: string): boolean =>
    isAbsolute(file) ? isProgram(file) : folders.some((folder) => isProgram(join(folder, file)));
  if (!files.some(isWithheld) && (isAbsolute(program) || program === basename(program))) return notFound(program);
  return (
    `\`${program}\` was not started, because this workspace is not trusted and could supply that program. ` +
    "Trust the workspace, or set `tfsm.path` in your user settings to an absolute path outside it."
  );
}

/** Whether the way to a path leads through one of these real folders, which could then send it anywhere by a link. */
function passesThrough(folders: string[], path: string): boolean {
  const [real, parent] = [realPath(path), dirname(path)];
  if (real !== undefined && folders.includes(real)) return true;
  if (real !== undefined && lstatSync(path).isSymbolicLink()) {
    const target = readlinkSync(path);
    // Not `join`, which would cancel a `..` against a link.
    if (passesThrough(folders, isAbsolute(target) ? target : parent + sep + target)) return true;
  }
  return parent !== path && passesThrough(folders, parent);
}

/** The files that the system tries for a path, in its order. */
function withExtensions(path: string): string[] {
  return onWindows ? [...(extname(path) ? [path] : []), `${path}.com`, `${path}.exe`] : [path];
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** With no links, and in the file system's own letter case. Nothing if the path leads nowhere. */
function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}
