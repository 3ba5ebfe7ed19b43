// Runs `tfsmc lsp` for .tfsm files, and restarts it when its settings or the workspace's trust change.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { locate, problemWith } from "./program";
import { apartFrom } from "./trust";

let client: LanguageClient | undefined;
/** Restarts wait for each other, so that two servers never run at once. */
let restarting: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("tfsm.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(() => (workspace.isTrusted ? undefined : restart())),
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
  const path = settings.get("path", "");
  const folders = workspace.workspaceFolders?.map((folder) => folder.uri.fsPath) ?? [];
  const launch = workspace.isTrusted ? { command: locate(path, folders[0]) } : apartFrom(folders, locate(path));
  if (typeof launch === "string") return report(launch);
  const problem = await problemWith(launch.command, launch.options);
  if (problem !== undefined) return report(problem);

  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "tfsm" }));
  const initializationOptions = { timeLimit: settings.get<number>("timeLimit") };
  client = new LanguageClient("tfsm", "tfsmc", { ...launch, args: ["lsp"] }, { documentSelector, initializationOptions });
  await client.start();
}

async function stop(): Promise<void> {
  const old = client;
  client = undefined;
  // A server that has died refuses to stop, and must not keep the next one from starting.
  await old?.dispose().catch(() => undefined);
}

function report(problem: string): void {
  const [trust, settings, retry] = ["Manage trust", "Open settings", "Try again"];
  void window.showWarningMessage(problem, ...(workspace.isTrusted ? [] : [trust]), settings, retry).then((choice) => {
    if (choice === trust) void commands.executeCommand("workbench.trust.manage");
    if (choice === settings) void commands.executeCommand("workbench.action.openSettings", "tfsm.path");
    if (choice === retry) void restart();
  });
}
