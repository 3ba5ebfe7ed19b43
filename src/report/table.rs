//! Rows of text in columns.

use unicode_width::UnicodeWidthStr;

/// A cell that is wider than this does not widen its column.
const MAX_WIDTH: usize = 40;

/// A line for the header and one for each row, with two spaces between columns. No line ends in a space.
pub(super) fn table<const N: usize>(header: [&str; N], rows: &[[String; N]]) -> String {
    let lines = || [header].into_iter().chain(rows.iter().map(|row| row.each_ref().map(String::as_str)));
    let width = |column: usize| lines().map(|cells| cells[column].width()).filter(|&it| it <= MAX_WIDTH).max();
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let line = |cells: [&str; N]| {
        let padded =
            |(cell, width): (&str, usize)| format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width())));
        cells.into_iter().zip(widths).map(padded).collect::<String>().trim_end_matches(' ').to_owned() + "\n"
    };
    lines().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_on_a_terminal() {
        let long = "w".repeat(MAX_WIDTH + 1);
        let rows = [["在", "e\u{301}", "x"], ["abc", "", ""], [&long, "y", ""]].map(|row| row.map(String::from));
        assert_eq!(table(["a", "bb", "c"], &rows), format!("a    bb  c\n在   e\u{301}   x\nabc\n{long}  y\n"));
    }
}
