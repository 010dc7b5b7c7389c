//! The mean of three poses that are not far apart, which is most of what blend spaces ask for.
//!
//! It takes the steps of [`mean`](super::mean), on the three weights of `m = Σ k·q` and the three
//! dot products between the inputs. That needs no transposing, and a known number of steps.

use super::mean::{ARC_RATIO, Weighted, mean_joint};
use crate::{
    kernel::{table::SlerpTable, weights::gains_by_simd},
    simd::{
        dispatch::Job,
        lanes::{Lanes, Scalar, each},
        pipeline::pipeline,
        starts::Starts,
    },
    types::joint::{Joint, rotation},
};
use core::{marker::PhantomData, ops::Range};
use slerp_gen_macro_impl::inlined;

/// The least dot products at which one step, and two, leave less than 5e-7: spreads of 64° and 96°.
const FOR_ONE_STEP: f64 = 0.848;
const FOR_TWO_STEPS: f64 = 0.669;

/// Whether that is accurate enough. A joint's neighbours decide its number of steps, and so its bits.
#[inlined]
pub(super) fn suits<K: SlerpTable>() -> bool {
    !K::DETERMINISTIC && K::MAX_ERROR.into() >= 5e-7
}

pub(super) struct Triple<'a, K, J: Joint> {
    pub(super) kernel: PhantomData<K>,
    pub(super) poses: [Weighted<'a, J>; 3],
    pub(super) out: &'a mut [J],
    /// Grown to cover the joints that are too far apart, whose results are wrong.
    pub(super) too_wide: &'a mut Range<usize>,
}

/// For each input, the dot product of the other two.
type Cosines<V> = [V; 3];

impl<K: SlerpTable, J: Joint<Float = K::Float>> Job for Triple<'_, K, J> {
    type Float = K::Float;
    const GAINS_BY_SIMD: bool = gains_by_simd::<K>();

    #[inlined]
    fn run<V: Lanes<Float = K::Float>>(&mut self, token: V::Token, starts: Starts) {
        let poses = each!(3, |i| &self.poses[i].0[..starts.end]);
        let shares = each!(3, |i| self.poses[i].1);
        let w = each!(3, |i| V::splat(token, shares[i]));
        pipeline(
            starts,
            &mut (&mut self.out[..starts.end], &mut *self.too_wide),
            #[inline(always)]
            |_, start| {
                let [a, b, c] =
                    each!(3, |i| V::gather(token, &poses[i][start..][..V::LEN], rotation));
                let ab = V::sums(each!(4, |k| a[k] * b[k]));
                let (bc, ac) =
                    (V::sums(each!(4, |k| b[k] * c[k])), V::sums(each!(4, |k| a[k] * c[k])));
                // With b and c on the side of a.
                let cosines = [bc.negated_where_negative(ab * ac), ac.magnitude(), ab.magnitude()];
                (cosines, [ab, ac], first_guess(cosines, w))
            },
            #[inline(always)]
            |_, (cosines, [ab, ac], (k, beta))| {
                let least = -(-cosines[0]).greater((-cosines[1]).greater(-cosines[2]));
                let (mut k, mut length) = step(cosines, w, beta, k);
                if V::any(least.less(least.number(FOR_ONE_STEP))) {
                    (k, length) = step(cosines, w, beta, k);
                }
                let is_too_wide = V::any(least.less(least.number(FOR_TWO_STEPS)));
                (
                    [k[0], k[1].negated_where_negative(ab), k[2].negated_where_negative(ac)],
                    length,
                    is_too_wide,
                )
            },
            #[inline(always)]
            |(out, too_wide), start, (k, length, is_too_wide)| {
                let (joints, out) =
                    (each!(3, |i| &poses[i][start..][..V::LEN]), &mut out[start..][..V::LEN]);
                let [a, b, c] = each!(3, |i| V::gather(token, joints[i], rotation));
                let scale = length.number(1.0) / length;
                let [ka, kb, kc] = each!(3, |i| (k[i] * scale).spread());
                let sum =
                    each!(4, |n| kc[n].fast_mul_add(c[n], kb[n].fast_mul_add(b[n], ka[n] * a[n])));
                V::scatter(
                    sum,
                    #[inline(always)]
                    |lane, q| {
                        let others = [(joints[1][lane], shares[1]), (joints[2][lane], shares[2])];
                        out[lane] = mean_joint(joints[0][lane], others.into_iter(), q);
                    },
                );
                if is_too_wide {
                    **too_wide = too_wide.start.min(start)..start + V::LEN;
                }
            },
        );
    }
}

/// The dot product of each input with `Σ k·q`.
#[inlined]
fn projections<V: Lanes>([bc, ac, ab]: Cosines<V>, [a, b, c]: [V; 3]) -> [V; 3] {
    [
        c.fast_mul_add(ac, b.fast_mul_add(ab, a)),
        c.fast_mul_add(bc, a.fast_mul_add(ab, b)),
        b.fast_mul_add(bc, a.fast_mul_add(ac, c)),
    ]
}

#[inlined]
fn dot<V: Lanes>(a: [V; 3], b: [V; 3]) -> V {
    a[2].fast_mul_add(b[2], a[1].fast_mul_add(b[1], a[0] * b[0]))
}

/// The first step to second order, which needs no square root, and `β`.
#[inlined]
fn first_guess<V: Lanes>(cosines: Cosines<V>, w: [V; 3]) -> ([V; 3], V) {
    let along = projections(cosines, w);
    let half = w[0].number(0.5);
    let length = dot(w, along).fast_mul_add(half, half);
    let k = each!(3, |i| {
        let x = length - along[i];
        w[i] * x
            .fast_mul_add(x.fast_mul_add(x.number(2.0 / 15.0), x.number(1.0 / 3.0)), x.number(1.0))
    });
    (k, (length.constant(V::Float::ONE) - length) * length.number(1.0 / 3.0))
}

/// The next weights and the length of their sum, which to rounding is its projection on the last.
#[inlined]
fn step<V: Lanes>(cosines: Cosines<V>, w: [V; 3], beta: V, k: [V; 3]) -> ([V; 3], V) {
    let along = projections(cosines, k);
    let (one, scale) = (beta.number(1.0), dot(k, along).inverse_sqrt());
    let next = each!(3, |i| {
        // In pairs of terms, for a shorter chain of operations.
        let x = (-along[i]).fast_mul_add(scale, one);
        let [low, middle, high] = each!(3, |n| x
            .fast_mul_add(x.number(ARC_RATIO[2 * n + 1]), x.number(ARC_RATIO[2 * n])));
        let ratio = high.fast_mul_add(x * x, middle).fast_mul_add(x * x, low);
        w[i].fast_mul_add(ratio, k[i] * (beta * scale))
    });
    (next, dot(next, each!(3, |i| along[i] * scale)))
}
