//! What the macro generates, and the arithmetic around it that every form shares.

use crate::{
    Float, Quaternion,
    float::Scalar,
    lanes::{Lanes, MAX_LANES, Quad, each},
};
use core::fmt::Debug;

/// One table as code. `x` is `1 − |c|`, and weights come as `[f1, f2]`.
pub trait Kernel: Copy + Debug {
    /// The table's float type.
    type Float: Float;
    /// The work on `x` alone.
    type OfX<V: Lanes<Float = Self::Float>>: Copy;
    /// The work on `t` alone.
    type OfT<V: Lanes<Float = Self::Float>>: Copy;

    /// Whether every path must give the same bits, which rules out fused multiply-add.
    const DETERMINISTIC: bool;
    /// The bound on a result's error.
    const MAX_ERROR: Self::Float;
    /// The range of `t` in which that holds.
    const T_RANGE: [Self::Float; 2];
    /// The range within which `t` is held, so that nothing overflows.
    const T_CLAMP: [Self::Float; 2];
    /// The `|x|` above which a narrowed table gives way to [`Self::series`].
    const X_LIMIT: Option<Self::Float> = None;

    /// The weights.
    fn weights<V: Lanes<Float = Self::Float>>(x: V, t: V) -> [V; 2];
    /// Does the work on `x`.
    fn hoist_x<V: Lanes<Float = Self::Float>>(x: V) -> Self::OfX<V>;
    /// Finishes the weights.
    fn given_x<V: Lanes<Float = Self::Float>>(kept: Self::OfX<V>, t: V) -> [V; 2];
    /// Does the work on `t`.
    fn hoist_t<V: Lanes<Float = Self::Float>>(t: V) -> Self::OfT<V>;
    /// Finishes the weights.
    fn given_t<V: Lanes<Float = Self::Float>>(kept: Self::OfT<V>, x: V) -> [V; 2];
    /// For one `x` and `t` in every lane, `[f1, f2, f1, f2]` as the first value.
    fn packed<V: Quad<Float = Self::Float>>(x: V, t: V) -> [V; 2];

    /// The weights before normalisation.
    #[inline(always)]
    fn raw<V: Lanes<Float = Self::Float>>(x: V, t: V) -> [V; 2] {
        Self::weights(x, t)
    }

    /// The weights at any angle.
    #[inline(always)]
    fn series<V: Lanes<Float = Self::Float>>(x: V, t: V) -> [V; 2] {
        Self::weights(x, t)
    }
}

/// A value of `t` that can give weights.
pub(crate) trait Parameter<K: Kernel, V: Lanes<Float = K::Float>>: Copy {
    fn t(self) -> V;
    fn table_weights(self, x: V) -> [V; 2];

    #[inline(always)]
    fn weights(self, x: V) -> [V; 2] {
        with_wide_angles::<K, V>(self.table_weights(x), x, self.t())
    }
}

/// A `t` for each lane.
#[derive(Clone, Copy)]
pub(crate) struct Varying<V>(pub(crate) V);

impl<K: Kernel, V: Lanes<Float = K::Float>> Parameter<K, V> for Varying<V> {
    #[inline(always)]
    fn t(self) -> V {
        self.0
    }

    #[inline(always)]
    fn table_weights(self, x: V) -> [V; 2] {
        K::weights(x, self.0)
    }
}

/// One `t` for many pairs, with the work on it done.
#[derive(Clone, Copy)]
pub(crate) struct Fixed<K: Kernel, V: Lanes<Float = K::Float>>(V, K::OfT<V>);

impl<K: Kernel, V: Lanes<Float = K::Float>> Fixed<K, V> {
    #[inline(always)]
    pub(crate) fn new(token: V::Token, t: K::Float) -> Self {
        let t = clamped::<K, V>(V::splat(token, t));
        Self(t, K::hoist_t(t))
    }
}

impl<K: Kernel, V: Lanes<Float = K::Float>> Parameter<K, V> for Fixed<K, V> {
    #[inline(always)]
    fn t(self) -> V {
        self.0
    }

    #[inline(always)]
    fn table_weights(self, x: V) -> [V; 2] {
        K::given_t(self.1, x)
    }
}

#[inline(always)]
pub(crate) fn clamped<K: Kernel, V: Lanes<Float = K::Float>>(t: V) -> V {
    t.limited(t.constant(K::T_CLAMP[0]), t.constant(K::T_CLAMP[1]))
}

/// `x` for the shortest arc between quaternions with dot product `c`.
#[inline(always)]
pub(crate) fn x_of<V: Lanes>(c: V) -> V {
    c.constant(V::Float::ONE) - c.magnitude()
}

/// `a·b + c`, fused unless the kernel is deterministic.
#[inline(always)]
pub(crate) fn mul_add<K: Kernel, V: Lanes>(a: V, b: V, c: V) -> V {
    if K::DETERMINISTIC { a * b + c } else { a.fast_mul_add(b, c) }
}

/// The dot product of two to four parts, summed in the order of [`Lanes::sums`].
#[inline(always)]
pub(crate) fn dot<K: Kernel, V: Lanes, const N: usize>(a: [V; N], b: [V; N]) -> V {
    let halves: [V; 2] = each!(2, |k| match k + 2 < N {
        true => mul_add::<K, V>(a[k + 2], b[k + 2], a[k] * b[k]),
        false => a[k] * b[k],
    });
    halves[0] + halves[1]
}

/// `f1·a + f2·b`, with the same weights for every part.
#[inline(always)]
pub(crate) fn weighted<K: Kernel, V: Lanes, const N: usize>(
    [f1, f2]: [V; 2],
    a: [V; N],
    b: [V; N],
) -> [V; N] {
    each!(N, |k| mul_add::<K, V>(f2, b[k], f1 * a[k]))
}

/// Whether any lane lies outside a narrowed table. For other tables this is no code at all.
#[inline(always)]
pub(crate) fn any_wide_angle<K: Kernel, V: Lanes<Float = K::Float>>(x: V) -> bool {
    match K::X_LIMIT {
        Some(limit) => V::any(x.constant(limit).less(x.magnitude())),
        None => false,
    }
}

/// Replaces the weights in the lanes that lie outside a narrowed table.
#[inline(always)]
pub(crate) fn with_wide_angles<K: Kernel, V: Lanes<Float = K::Float>>(
    weights: [V; 2],
    x: V,
    t: V,
) -> [V; 2] {
    if const { K::X_LIMIT.is_none() } || !any_wide_angle::<K, V>(x) {
        return weights;
    }
    let mut lanes = [[K::Float::ZERO; MAX_LANES]; 4];
    for (value, lanes) in [weights[0], weights[1], x, t].into_iter().zip(&mut lanes) {
        value.store(&mut lanes[..V::LEN]);
    }
    mend::<K>(&mut lanes, V::LEN);
    each!(2, |k| V::load(x.token(), &lanes[k][..V::LEN]))
}

/// Scalar and out of line, so that the long series is compiled once and spares the main loop.
#[cold]
#[inline(never)]
fn mend<K: Kernel>([f1, f2, x, t]: &mut [[K::Float; MAX_LANES]; 4], count: usize) {
    for lane in (0..count).filter(|&lane| any_wide_angle::<K, K::Float>(x[lane])) {
        [f1[lane], f2[lane]] = K::series(x[lane], t[lane]);
    }
}

/// `b`, or `−b` if that is nearer to `a`.
#[inline]
pub(crate) fn aligned<K: Kernel, Q: Quaternion<Float = K::Float>>(a: Q, b: Q) -> Q {
    let c = dot::<K, _, 4>(a.to_xyzw(), b.to_xyzw());
    Q::from_xyzw(b.to_xyzw().map(|part| part.negated_where_negative(c)))
}
