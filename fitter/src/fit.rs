//! From a request to a certified table.

use crate::{
    Error,
    certify::Certificate,
    measure::Measure,
    method::{Optimality, Request, solve},
};
use slerp_tables::{Formula, Method, Table};

/// A certified table and, from Remez, how near it is to the best of its shape.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The table.
    pub table: Table,
    /// `None` for the methods that do not seek the minimax.
    pub optimality: Option<Optimality>,
}

/// Fits, rounds, measures and certifies one shape.
///
/// ```
/// use slerp_fit::{Domain, Float, Form, Method, Request, Shape};
///
/// let fit = slerp_fit::fit(&Request {
///     shape: Shape::with_degrees(Form::Pinned, 4, 5)?,
///     method: Method::Remez,
///     float: Float::F32,
///     domain: Domain::FULL,
/// })?;
/// assert!(fit.table.errors().weight.certified < 3.3e-4);
/// # Ok::<(), slerp_fit::Error>(())
/// ```
pub fn fit(request: &Request) -> Result<Fit, Error> {
    let (formula, optimality) = solve(request)?;
    Ok(Fit { table: certified(formula, request.method, None)?, optimality })
}

pub(crate) fn certified(
    formula: Formula,
    method: Method,
    command: Option<&str>,
) -> Result<Table, Error> {
    let measure = Measure::new(&formula);
    let certificate = Certificate::new(&formula, &measure);
    let normalization = certificate.normalization();
    let errors = certificate.errors(normalization);
    let shape = formula.shape().clone();
    Table::new(formula, method, normalization, errors, command).map_err(|_| Error::Unbounded(shape))
}
