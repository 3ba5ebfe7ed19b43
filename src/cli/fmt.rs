//! `tfsmc fmt`: files in the standard layout. Each is read alone, so imports and names play no part.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::destination::{Destination, unwritable};
use super::{Console, Status, descriptor};
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, Log, printable, render_all};
use crate::lower::{dot_given, not_text, unreadable};
use crate::source::{Disk, Loader, MAX_FILE_BYTES, Origin, Sources, decode, encode_like};
use crate::syntax::{self, format::format, parse};

const EXIT_CODES: &str = "Exit codes:
  0  every file is formatted
  1  with --check, a file is not formatted
  2  a file has a syntax error, or cannot be read or written";

#[derive(clap::Args)]
#[command(after_help = EXIT_CODES)]
pub(super) struct Arguments {
    /// The files to rewrite; `-` copies standard input to standard output
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Change nothing; name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn run(Arguments { files, check }: Arguments, console: &Console) -> Status {
    let statuses = files.iter().map(|path| {
        format_file(path, check, console).unwrap_or_else(|diagnostic| {
            console.complain(&diagnostic);
            Status::Invalid
        })
    });
    statuses.fold(Status::Success, Status::and)
}

fn format_file(path: &Path, check: bool, console: &Console) -> Result<Status, Box<Diagnostic>> {
    let is_filter = path == "-";
    let name = if is_filter { Path::new("<stdin>") } else { path };
    let old = read(path).map_err(|error| unreadable(name, &error))?;
    let text = decode(&old).map_err(|problem| not_text(name, &problem))?.text;
    let Some(formatted) = format(&text) else {
        console.err(&syntax_errors(name, text));
        return Ok(Status::Invalid);
    };
    let new = encode_like(&old, &formatted).ok_or_else(|| {
        unwritable(name, "once formatted, it would be read in another encoding").help("save it as UTF-8")
    })?;
    if new != old && !syntax::opens(&formatted, new.len()) {
        let refusal = unwritable(name, "once formatted, it would be too large to read");
        return Err(refusal.help("split it, and import the parts").into());
    }
    if check && new != old {
        console.out(&format!("`{}` is not formatted\n", printable(&name.to_string_lossy())));
        return Ok(Status::UNFORMATTED);
    } else if is_filter && !check {
        console.data(|out| out.write_all(&new));
    } else if new != old {
        replace(path, &new)?;
    }
    Ok(Status::Success)
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if path == "-" {
        io::stdin().take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    } else {
        bytes = Disk.read(path, Origin::User)?;
    }
    if bytes.len() > MAX_FILE_BYTES {
        Err(io::Error::other(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20)))
    } else {
        Ok(bytes)
    }
}

fn replace(path: &Path, bytes: &[u8]) -> Result<(), Box<Diagnostic>> {
    if descriptor::is_named_by(path) || !path.is_file() {
        let refusal = unwritable(path, "it is not a file on the disk");
        return Err(refusal.help("`tfsmc fmt -` formats standard input").into());
    }
    let written = Destination::new(path).and_then(|destination| destination.write(bytes));
    Ok(written.map_err(|error| unwritable(path, error))?)
}

fn syntax_errors(name: &Path, text: String) -> String {
    let (mut sources, mut log) = (Sources::default(), Log::new(&Budget::default()));
    let file = sources.add(name.to_owned(), text);
    if let Some(refusal) = dot_given(file, &sources) {
        return render_all(&[refusal], &sources, true);
    }
    // If the parser gives up, the log says why.
    let _ = parse(file, &sources[file].text, &mut log);
    render_all(&log.finish(), &sources, true)
}
