//! The fitter as a library.

mod reader;
mod results;
mod searches;
mod shipped;
mod weights;
