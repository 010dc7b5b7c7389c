//! Each mistake in a macro call gives one error, at its token, that names the fix.
//!
//! Mistakes in a table file have paths in their messages, so `fitter/tests/downstream.rs` has them.

#[test]
fn mistakes_are_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
