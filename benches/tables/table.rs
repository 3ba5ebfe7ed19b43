//! Tables: Markdown out, a row at a time, and tab-separated figures in.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

pub fn heading(title: &str, columns: &[&[&str]]) {
    let columns = columns.concat();
    println!("\n### {title}\n\n| {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len() - 1));
}

pub fn row(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

pub fn seconds(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.1} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.1} s"),
    }
}

pub fn optional(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub fn ratio(ratio: Option<f64>) -> String {
    optional(ratio.map(|ratio| format!("{ratio:.2}")))
}

/// Sums up a column of ratios, where `None` is a row without a suite.
pub fn summarise(what: &str, ratios: &[Option<f64>]) {
    let known: Vec<f64> = ratios.iter().flatten().copied().collect();
    let mean = (known.iter().map(|ratio| ratio.ln()).sum::<f64>() / known.len() as f64).exp();
    let worst = known.iter().copied().reduce(f64::max);
    let (mean, worst) = (ratio(worst.and(Some(mean))), ratio(worst));
    println!("\n{what}: geometric mean {mean}, worst {worst}, over {} of {} rows.", known.len(), ratios.len());
}

/// The rows of a tab-separated file, by column name. A missing file has none.
pub fn read(path: &Path) -> Vec<HashMap<String, String>> {
    let text = fs::read_to_string(path).unwrap_or_default();
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned).collect::<Vec<_>>());
    let columns = lines.next().unwrap_or_default();
    lines.map(|cells| columns.iter().cloned().zip(cells).collect()).collect()
}
