//! The grid, a heat map and the error-against-cost curves on one self-contained page.

use super::{Report, tabular};
use crate::{Error, compare::Comparison, plot};

pub(super) fn page(report: &Report, tick: impl Fn()) -> Result<String, Error> {
    let row = |(index, row): (usize, &Vec<String>)| {
        let tag = if index == 0 { "th" } else { "td" };
        let cells: String = row[1..].iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).collect();
        format!("<tr><th>{}</th>{cells}</tr>\n", row[0])
    };
    let grid: String = tabular::entries(report).iter().enumerate().map(row).collect();
    let warnings: String = report.warnings().iter().map(|line| format!("<p>{line}</p>")).collect();
    // (4,5) is the publication's recommendation.
    let recommended = report.cells.iter().find(|cell| (cell.n, cell.m) == (4, 5));
    let heat_map = recommended.or(report.cells.last()).map(|cell| plot::heat_map(&cell.formula));
    Ok(format!(
        include_str!("page.html"),
        title = report.title(),
        grid = grid,
        warnings = warnings,
        heat_map = heat_map.transpose()?.unwrap_or_default(),
        curves = Comparison::new(tick)?.plot()?,
    ))
}
