//! What every question is put to: a program, and the sketches of its files.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::lower::Program;
use crate::source::FileId;
use crate::syntax::sketch::Sketch;

pub(crate) struct Sketched {
    pub program: Arc<Program>,
    /// For each file. A sketch is made when a question first needs it, and serves all later ones.
    sketches: Vec<OnceCell<Sketch>>,
}

impl Sketched {
    pub fn new(program: Program) -> Self {
        let sketches = program.sources.files().iter().map(|_| OnceCell::new()).collect();
        Self { program: Arc::new(program), sketches }
    }

    pub(super) fn sketch(&self, file: FileId) -> &Sketch {
        self.sketches[file.0 as usize].get_or_init(|| Sketch::read(file, &self.program.sources[file].text))
    }
}
