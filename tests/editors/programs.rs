//! Runs the editors' programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

pub const TFSMC: &str = env!("CARGO_BIN_EXE_tfsmc");

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

/// The text of every example.
pub fn examples() -> Vec<String> {
    let paths = fs::read_dir(repository("examples")).unwrap().map(|entry| entry.unwrap().path());
    let models = paths.filter(|path| path.extension().is_some_and(|extension| extension == "tfsm"));
    let texts: Vec<_> = models.map(|path| fs::read_to_string(path).unwrap()).collect();
    assert!(!texts.is_empty());
    texts
}

/// What a command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command.stdin(Stdio::null()).output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (stdout, stderr) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?}\n{stdout}{stderr}");
    stdout
}

/// Node.js in the extension's folder, able to load TypeScript.
pub fn node() -> Command {
    let mut node = Command::new("node");
    node.current_dir(repository("editors/vscode")).args(["--require", "tsx/cjs"]);
    node
}

/// Opens `text` in a Neovim set up as docs/editors.md says, and returns what a Lua script of this folder prints.
pub fn neovim(script: &str, text: &str) -> String {
    let home = tempfile::Builder::new().prefix("with space").tempdir().unwrap();
    let page = read("docs/editors.md");
    let init = page.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    fs::write(home.path().join("init.lua"), init.replace("/path/to/tfsmc", env!("CARGO_MANIFEST_DIR"))).unwrap();
    fs::write(home.path().join("model.tfsm"), text).unwrap();

    let inherited = env::var_os("PATH").unwrap();
    let path = [Path::new(TFSMC).parent().unwrap().to_owned()].into_iter().chain(env::split_paths(&inherited));
    let run = "lua local ok, why = pcall(dofile, vim.env.SCRIPT); \
               if not ok then io.stderr:write(why) end; vim.cmd(ok and 'qall!' or 'cquit')";
    let mut nvim = Command::new("nvim");
    nvim.current_dir(&home).env("PATH", env::join_paths(path).unwrap());
    nvim.envs(["CONFIG", "DATA", "STATE", "CACHE"].map(|kind| (format!("XDG_{kind}_HOME"), home.path())));
    nvim.env("SCRIPT", repository("tests/editors").join(script));
    output(nvim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "model.tfsm", "-c", run]))
}
