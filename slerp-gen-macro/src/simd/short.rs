//! A function too short to pay for dispatch: two values of four lanes and a float give a third.

use super::{
    float::{Float, Widths},
    lanes::Quad,
    level::{self, Allowed},
};
use slerp_gen_macro_impl::inlined;

pub(crate) type Four<C> = [<C as Short>::Float; 4];

/// Such a function, written once for every level.
pub(crate) trait Short {
    type Float: Float;
    /// Whether it gains by fused multiply-add.
    #[allow(dead_code, reason = "only x86-64 has to choose")]
    const FUSES: bool;

    fn on_quad<V: Quad<Float = Self::Float>>(
        token: V::Token,
        a: Four<Self>,
        b: Four<Self>,
        t: Self::Float,
    ) -> Four<Self>;

    fn on_scalars(a: Four<Self>, b: Four<Self>, t: Self::Float) -> Four<Self>;

    /// On what every CPU of the target has.
    #[inlined]
    fn on_baseline(a: Four<Self>, b: Four<Self>, t: Self::Float) -> Four<Self> {
        match level::baseline().filter(|_| Allowed::now().has(level::BASELINE)) {
            Some(token) => Self::on_quad::<<Self::Float as Widths>::X4<_>>(token, a, b, t),
            None => Self::on_scalars(a, b, t),
        }
    }
}
