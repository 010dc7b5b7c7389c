//! One pair at a time.

use crate::{
    kernel::{
        contract::Kernel,
        feedback::{interpolated, interpolated_quad},
        lerp::Lerp,
        table::SlerpTable,
        weights::{Near, Pending, any_wide_angle, clamped, is_near, x_of},
    },
    simd::{
        lanes::{Lanes, Quad, Scalar, each},
        short::{Four, Short},
    },
    types::joint::{Joint, rotation},
};
use core::marker::PhantomData;
use slerp_gen_macro_impl::{inlined, offered};

/// The slerp of one pair.
#[inlined]
pub fn slerp<K: SlerpTable, J: Joint<Float = K::Float>>(a: J, b: J, t: K::Float) -> J {
    Lerp::at(t).joint(&a, &b, Single::<K>::call(rotation(a), rotation(b), t))
}

struct Single<K>(PhantomData<K>);

impl<K: SlerpTable> Single<K> {
    #[inlined]
    fn call(a: Four<Self>, b: Four<Self>, t: K::Float) -> Four<Self> {
        // With debug assertions, even an optimised build moves these vectors through memory.
        if cfg!(debug_assertions) {
            return scalar::<K>(a, b, t);
        }
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if let Some(result) = crate::simd::fused::call::<Self>(a, b, t) {
            return result;
        }
        Self::on_baseline(a, b, t)
    }
}

impl<K: SlerpTable> Short for Single<K> {
    type Float = K::Float;
    const FUSES: bool = !K::DETERMINISTIC;

    #[inlined]
    fn on_quad<V: Quad<Float = K::Float>>(
        token: V::Token,
        a_parts: Four<Self>,
        b_parts: Four<Self>,
        t: K::Float,
    ) -> Four<Self> {
        let (a, b) = (V::load(token, &a_parts), V::load(token, &b_parts));
        let c = a.dot(b);
        let (x, t_lanes) = (x_of(c), clamped::<K, V>(c.constant(t)));
        let weights = if is_near::<K>(x.first()) {
            Near::<K>::packed(x, t_lanes)
        } else if any_wide_angle::<K, V>(x) {
            return Self::on_scalars(a_parts, b_parts, t);
        } else {
            K::Kernel::packed(x, t_lanes)
        };
        let mut result = a_parts;
        // Flipping b rather than its weight keeps the flip off the longest chain of operations.
        interpolated_quad::<K, V>(weights, a, b.negated_where_negative(c)).store(&mut result);
        result
    }

    /// Out of line: where there is SIMD, only a pair outside a narrowed table comes here.
    #[inline(never)]
    fn on_scalars(a: Four<Self>, b: Four<Self>, t: K::Float) -> Four<Self> {
        scalar::<K>(a, b, t)
    }
}

#[inline]
fn scalar<K: SlerpTable>(a: [K::Float; 4], b: [K::Float; 4], t: K::Float) -> [K::Float; 4] {
    let c = K::Float::sums(each!(4, |k| a[k] * b[k]));
    let (x, t) = (x_of(c), clamped::<K, _>(t));
    let [f1, f2] = match is_near::<K>(x) {
        true => Near::<K>::raw(x, t),
        false => Pending::<K, _>::new(x, t).weights(),
    };
    interpolated::<K, _, 4>([f1, f2.negated_where_negative(c)], a, b)
}

/// The weights `(f1, f2)` as the table has them, for a dot product `c` in its domain.
///
/// There is no flip, no slow path, and no normalisation unless the form includes it.
///
/// # Examples
///
/// ```
/// slerp_gen_macro::fast_slerp!(max_error = 1e-6);
///
/// let (f1, f2) = slerp::weights(0.0, 1.0 / 3.0); // cos 30° and sin 30°
/// assert!((f1 - 0.75_f32.sqrt()).abs() < 1e-5 && (f2 - 0.5).abs() < 1e-5);
/// ```
#[offered]
#[inline]
#[must_use]
pub fn weights<K: SlerpTable>(c: K::Float, t: K::Float) -> (K::Float, K::Float) {
    K::Kernel::raw(K::Float::ONE - c, t).into()
}
