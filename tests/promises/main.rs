//! What each release did, today's code still does. `README.md` says what may differ, and how to add a release.

mod case;
mod folder;
mod json;
mod release;
mod suite;
mod survivor;

mod v0_1_0;

use std::path::Path;
use std::{env, fs};

use release::Release;

/// The error says how a promise is broken.
type Kept = Result<(), String>;

fn ensure(holds: bool, otherwise: impl FnOnce() -> String) -> Kept {
    if holds { Ok(()) } else { Err(otherwise()) }
}

#[test]
fn every_recorded_command_still_does_the_same() {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/promises")).unwrap();
    let folders: Vec<_> = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty());
    for folder in folders {
        let name = folder.file_name().unwrap().to_str().unwrap();
        assert!(include_str!("main.rs").contains(&format!("mod {name};")), "`main.rs` lacks `mod {name};`");
        let release = Release::open(&folder);
        if let Some(program) = env::var_os("TFSMC_RELEASE").filter(|_| !release.is_recorded()) {
            release.record(Path::new(&program));
        }
        let broken = release.replay();
        assert!(broken.is_empty(), "promises of {name} are broken:\n\n{}", broken.join("\n\n"));
    }
}
