//! The files of `editors/`, tried in the programs that read them. `.ci/run` installs those programs.

mod highlighting;
mod neovim;
mod programs;
mod roles;
#[cfg(unix)]
mod trust;
mod vscode;
