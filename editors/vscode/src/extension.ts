// Runs `tfsmc lsp` for .tfsm files, and restarts it when its settings change.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { locate, problemWith } from "./program";

let client: LanguageClient | undefined;
/** Restarts wait for each other, so that two servers never run at once. */
let restarting: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("tfsm.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => (change.affectsConfiguration("tfsm") ? restart() : undefined)),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return restarting.then(stop);
}

function restart(): Promise<void> {
  restarting = restarting
    .then(stop)
    .then(start)
    .catch((error: unknown) => report(`The tfsmc language server did not start: ${String(error)}`));
  return restarting;
}

async function start(): Promise<void> {
  const settings = workspace.getConfiguration("tfsm");
  const command = locate(settings.get("path", ""), workspace.workspaceFolders?.[0]?.uri.fsPath);
  const problem = await problemWith(command);
  if (problem !== undefined) return report(problem);

  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "tfsm" }));
  const initializationOptions = { timeLimit: settings.get<number>("timeLimit") };
  client = new LanguageClient("tfsm", "tfsmc", { command, args: ["lsp"] }, { documentSelector, initializationOptions });
  await client.start();
}

async function stop(): Promise<void> {
  const old = client;
  client = undefined;
  // A server that has died refuses to stop, and must not keep the next one from starting.
  await old?.dispose().catch(() => undefined);
}

function report(problem: string): void {
  const [settings, retry] = ["Open settings", "Try again"];
  void window.showWarningMessage(problem, settings, retry).then((choice) => {
    if (choice === settings) void commands.executeCommand("workbench.action.openSettings", "tfsm.path");
    if (choice === retry) void restart();
  });
}
