//! What is built from slerp. All of it is generic, so a crate that calls none compiles none.

pub(crate) mod arc;
mod gather;
mod net;
pub(crate) mod patch;
pub(crate) mod rigid;
pub(crate) mod spline;
pub(crate) mod timeline;
pub(crate) mod track;
