//! Rounding coefficients without spoiling the fit.

use super::basis::Basis;
use crate::{Error, chebyshev_series::SMOOTH_NODES, sort::sorted_by};
use nalgebra::{DMatrix, DVector};
use slerp_tables::{Float, Formula};

/// The better of rounding each coefficient alone and rounding them together, with its error.
pub(super) fn round(
    basis: &Basis<'_>,
    exact: &DVector<f64>,
    max_error: impl Fn(&Formula) -> f64,
) -> Result<(Formula, f64), Error> {
    let float = basis.request.float;
    let measured = |formula: Formula| {
        let error = max_error(&formula);
        (formula, error)
    };
    let nearest = measured(basis.formula(exact, float)?);
    if float == Float::F64 || exact.is_empty() {
        return Ok(nearest);
    }
    let together = basis.formula(&round_together(basis, exact), float).ok().map(measured);
    Ok(together.filter(|(_, error)| *error < nearest.1).unwrap_or(nearest))
}

/// Babai's nearest plane: round the coefficient with the coarsest effect, let the others make up
/// for it in the least-squares sense, and repeat.
fn round_together(basis: &Basis<'_>, exact: &DVector<f64>) -> DVector<f64> {
    let nodes = basis.space.rectangle.nodes(SMOOTH_NODES);
    let effects = DMatrix::from_fn(nodes.len(), exact.len(), |row, k| {
        let ((envelope, z), (j, i)) = (basis.space.envelope(nodes[row]), basis.free[k]);
        envelope * z.powi(j as i32) * nodes[row][0].powi(i as i32)
    });
    let coarseness = |k: usize| exact[k].abs() * effects.column(k).norm();
    let order = sorted_by((0..exact.len()).collect(), |&k| coarseness(k));
    let r = effects.select_columns(&order).qr().r();

    let mut rounded = exact.clone();
    for (place, &k) in order.iter().enumerate().rev() {
        let moved =
            |later: usize| r[(place, later)] * (rounded[order[later]] - exact[order[later]]);
        let make_up = (place + 1..order.len()).map(moved).sum::<f64>() / r[(place, place)];
        rounded[k] = basis.request.float.round(exact[k] - make_up);
    }
    rounded
}
