// Runs the extension against stand-ins for VS Code and its client, and prints what it shows and starts.
//
// The argument is JSON: the setting `tfsm.path`, the workspace's folders, and the `PATH` to run under. The workspace
// starts untrusted, and is then trusted.

import { execFileSync } from "node:child_process";
import Module, { createRequire } from "node:module";

import type { Launch } from "../src/program";

const given = JSON.parse(process.argv[2] ?? "") as { setting: string; folders: string[]; path: string };
let granted = (): Promise<void> => Promise.reject(new Error("the extension does not listen for trust"));

const workspace = {
  isTrusted: false,
  workspaceFolders: given.folders.map((fsPath) => ({ uri: { fsPath } })),
  getConfiguration: () => new Map([["path", given.setting]]),
  onDidGrantWorkspaceTrust: (listener: typeof granted) => (granted = listener),
  onDidChangeConfiguration: () => undefined,
  onDidChangeWorkspaceFolders: () => undefined,
};
const window = { showWarningMessage: (text: string) => Promise.resolve(console.log(`warned: ${text}`)) };

class LanguageClient {
  constructor(
    _id: string,
    _name: string,
    private server: Launch & { args: string[] },
  ) {}

  /** As in the real client, the server starts in the first folder unless it is given another. */
  start(): Promise<void> {
    const { command, args, options } = this.server;
    const printed = execFileSync(command, args, { cwd: given.folders[0], ...options, encoding: "utf8" });
    return Promise.resolve(console.log(`started: ${printed.trim()}`));
  }

  dispose(): Promise<void> {
    return Promise.resolve();
  }
}

const standIns: Record<string, unknown> = {
  vscode: { workspace, window, commands: { registerCommand: () => undefined } },
  "vscode-languageclient/node": { LanguageClient },
};
const loader = Module as unknown as { _load: (name: string, ...rest: unknown[]) => unknown };
const load = loader._load;
loader._load = (name, ...rest) => standIns[name] ?? load(name, ...rest);
const extension = createRequire(__filename)("../src/extension") as { activate: (context: object) => Promise<void> };

process.env.PATH = given.path;
process.chdir(given.folders[0] ?? ".");
void extension.activate({ subscriptions: [] }).then(() => {
  workspace.isTrusted = true;
  return granted();
});
