//! What the tests and benchmarks share: slerp by trigonometry, and inputs that are hard for an
//! approximation. Nothing here uses the series or the tables of the code that it judges.

mod attack;
mod cases;
mod double_double;
mod exact;
mod random;
mod real;
mod slices;

pub use attack::{Worst, attack};
pub use cases::{Case, FEEDBACK_DRIFT, cases, drifted, is_kept};
pub use exact::{arc, distance, dot, length, slerp, slerp_error, unit, weight};
pub use random::Random;
pub use real::{Real, narrow, widen};

use std::io::Write;

/// Says that a test is skipped, past the test harness's capture of output.
///
/// # Panics
///
/// If `SLERP_NO_SKIPS` is set, as it is where every tool has been installed.
pub fn skip_for_missing_tool(test: &str, tool: &str) {
    assert!(std::env::var_os("SLERP_NO_SKIPS").is_none(), "{test} needs {tool}");
    skip(test, tool);
}

/// Says that a test is skipped, past the test harness's capture of output.
pub fn skip(test: &str, needs: &str) {
    let _ = writeln!(std::io::stderr(), "SKIPPED {test}: it needs {needs}");
}
