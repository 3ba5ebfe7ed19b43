//! Text that is being written line by line, and knows how full its last line is.

/// The most characters on a line that can be broken.
const WIDTH: usize = 100;
const INDENT: &str = "    ";

#[derive(Default)]
pub(super) struct Page {
    text: String,
    column: usize,
    /// Whether a blank line comes before the next line, if there is one.
    pub blank: bool,
}

impl Page {
    pub fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes);
    }

    pub fn start_line(&mut self, depth: usize) {
        let blank = std::mem::take(&mut self.blank);
        if !self.text.is_empty() {
            self.write(if blank { "\n\n" } else { "\n" });
        }
        (0..depth).for_each(|_| self.text.push_str(INDENT));
        self.column += depth * INDENT.len();
    }

    pub fn write(&mut self, piece: &str) {
        self.text.push_str(piece);
        self.column = match piece.rsplit_once('\n') {
            Some((_, last)) => last.chars().count(),
            None => self.column + piece.chars().count(),
        };
    }

    /// Whether the line has room for a space and the first line of `piece`.
    pub fn fits(&self, piece: &str) -> bool {
        self.column + 1 + piece.chars().take_while(|&c| c != '\n').count() <= WIDTH
    }

    /// Writes `piece` after a space if it fits, and on a new line if not.
    pub fn fill(&mut self, piece: &str, depth: usize) {
        // Suites have millions of pieces, nearly all of which are plain.
        if self.column + 1 + piece.len() <= WIDTH
            && piece.bytes().fold(true, |is_plain, byte| is_plain & (b' '..=b'~').contains(&byte))
        {
            self.text.extend([" ", piece]);
            self.column += 1 + piece.len();
            return;
        } else if self.fits(piece) {
            self.write(" ");
        } else {
            self.start_line(depth);
        }
        self.write(piece);
    }

    pub fn finish(mut self) -> String {
        self.blank = false;
        self.start_line(0);
        self.text
    }
}
