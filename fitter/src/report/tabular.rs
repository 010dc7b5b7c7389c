//! The grid as text, Markdown and CSV.

use super::{Cell, Report, published};

/// The header and the rows as people read them.
pub(super) fn entries(report: &Report) -> Vec<Vec<String>> {
    let entry = |cell: &Cell| {
        let ours = cell.value(report.grid.figure);
        match published::error(cell.n, cell.m).filter(|_| report.grid.published) {
            Some(theirs) => format!("{ours:.4e} ({theirs:.4e})"),
            None => format!("{ours:.4e}"),
        }
    };
    let header = [String::new()].into_iter().chain(report.grid.m.clone().map(|m| format!("M={m}")));
    let row = |cells: &[Cell]| {
        [format!("N={}", cells[0].n)].into_iter().chain(cells.iter().map(entry)).collect()
    };
    [header.collect()].into_iter().chain(report.rows().map(row)).collect()
}

pub(super) fn text(report: &Report) -> String {
    let entries = entries(report);
    let width = entries.iter().flatten().map(String::len).max().unwrap_or(0) + 2;
    let line = |row: &Vec<String>| {
        let cells: String = row[1..].iter().map(|cell| format!("{cell:>width$}")).collect();
        format!("{:<4}{cells}\n", row[0])
    };
    format!("{}\n\n{}", report.title(), entries.iter().map(line).collect::<String>())
}

pub(super) fn markdown(report: &Report) -> String {
    let mut entries = entries(report);
    entries.insert(1, vec!["---:".to_owned(); entries[0].len()]);
    let lines: String = entries.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    format!("{}\n\n{lines}", report.title())
}

/// Published figures follow ours as further columns, so ours never move.
pub(super) fn csv(report: &Report) -> String {
    let grid = &report.grid;
    let mut header = vec!["N".to_owned()];
    header.extend(grid.m.clone().map(|m| format!("M={m}")));
    header.extend(grid.m.clone().filter(|_| grid.published).map(|m| format!("published M={m}")));
    let mut lines = vec![header];
    for cells in report.rows() {
        let ours = cells.iter().map(|cell| Some(cell.value(grid.figure)));
        let theirs =
            cells.iter().filter(|_| grid.published).map(|cell| published::error(cell.n, cell.m));
        let field =
            |value: Option<f64>| value.map(|value| format!("{value:e}")).unwrap_or_default();
        lines.push(
            [cells[0].n.to_string()].into_iter().chain(ours.chain(theirs).map(field)).collect(),
        );
    }
    lines.iter().map(|line| line.join(",") + "\n").collect()
}
