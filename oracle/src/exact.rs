//! Slerp by trigonometry. Inputs are normalised first.

use crate::{Real, double_double, widen};
use std::array::from_fn;

/// The dot product.
pub fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    (0..N).map(|k| a[k] * b[k]).sum()
}

/// The Euclidean length.
pub fn length<F: Real, const N: usize>(v: [F; N]) -> f64 {
    dot(widen(v), widen(v)).sqrt()
}

/// The Euclidean distance; infinite if a part is NaN, so that taking a maximum cannot lose it.
pub fn distance<F: Real, const N: usize>(a: [F; N], b: [f64; N]) -> f64 {
    let distance = length::<f64, N>(from_fn(|k| a[k].into() - b[k]));
    if distance.is_nan() { f64::INFINITY } else { distance }
}

/// The same direction at unit length.
pub fn unit<const N: usize>(v: [f64; N]) -> [f64; N] {
    v.map(|part| part / length(v))
}

/// `sin(t·θ) / sin θ`, where `c = cos θ`.
pub fn weight(c: f64, t: f64) -> f64 {
    if c < 1.0 { (t * c.acos()).sin() / c.acos().sin() } else { t }
}

/// The point at `t` on the arc from `a` to `b`, without a flip, in f64.
pub fn arc<const N: usize>(a: [f64; N], b: [f64; N], t: f64) -> [f64; N] {
    let (a, b) = (unit(a), unit(b));
    // Unlike acos of the dot product, this is accurate at every angle.
    let angle = 2.0 * distance(a, b).atan2(distance(a, b.map(|part| -part)));
    let weight = |t: f64| if angle == 0.0 { t } else { (t * angle).sin() / angle.sin() };
    let (f1, f2) = (weight(1.0 - t), weight(t));
    from_fn(|k| f1 * a[k] + f2 * b[k])
}

/// The slerp along the shortest arc, in f64.
pub fn slerp(a: [f64; 4], b: [f64; 4], t: f64) -> [f64; 4] {
    arc(a, if dot(a, b) < 0.0 { b.map(|part| -part) } else { b }, t)
}

/// The distance of `result` from the exact slerp, computed in more than the precision of `F`.
/// For a dot product within rounding of zero, but not zero, either arc is right.
pub fn slerp_error<F: Real>(result: [F; 4], a: [F; 4], b: [F; 4], t: F) -> f64 {
    let (result, a, b, t) = (widen(result), widen(a), widen(b), t.into());
    let towards = |sign: f64| match b.map(|part| sign * part) {
        b if F::EPSILON < 1e-10 => double_double::arc_error(result, a, b, t),
        b => distance(result, arc(a, b, t)),
    };
    let c = dot(a, b);
    let is_exactly_zero = (0..4).all(|k| a[k] * b[k] == 0.0);
    if c.abs() < 3.0 * F::EPSILON && !is_exactly_zero {
        return towards(1.0).min(towards(-1.0));
    }
    towards(if c < 0.0 { -1.0 } else { 1.0 })
}
