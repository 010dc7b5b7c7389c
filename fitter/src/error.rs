use slerp_tables::{Float, Form, Invalid, Shape};

/// Why a request could not be met. The text names the cause and the fix.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request describes no valid table.
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// Truncating a tensor-product series cannot give this form.
    #[error("the chebyshev method cannot fit the {0} form; use --method remez or least-squares")]
    NoChebyshev(Form),
    /// Rounding alone can exceed the requested error.
    #[error(
        "an error of {requested:e} is below the floor of {float} on this domain, {floor:e}, \
         which rounding alone can reach; {}",
        if *.float == Float::F32 { "use --float f64, or ask for more than the floor" }
        else { "ask for more than the floor" }
    )]
    BelowFloor {
        /// The bound asked for.
        requested: f64,
        /// The least bound that can be proved.
        floor: f64,
        /// The float type asked for.
        float: Float,
    },
    /// No shape of the one form that was allowed keeps the bound.
    #[error(
        "no {form} table keeps an error of {requested:e} in {float}; \
         leave out --form to search every form"
    )]
    FormFallsShort {
        /// The form asked for.
        form: Form,
        /// The bound asked for.
        requested: f64,
        /// The float type asked for.
        float: Float,
    },
    /// The result can be so short that it has no direction.
    #[error("{0} is too far from slerp to have an error bound; use more terms or a smaller domain")]
    Unbounded(Shape),
    /// The language cannot hold the table, or the name.
    #[error("{0}")]
    Emit(String),
    /// The plotting library failed.
    #[error("cannot draw the plot: {0}")]
    Plot(String),
}
