//! The spherical mean of any number of poses, at any spread.
//!
//! From the normalised weighted sum, it repeats `m ← normalise(Σ w·(θ / sin θ)·q + β·m)`, where `θ`
//! is the angle from `m` to `±q`. The mean is the fixed point, whatever `β`. Without it each step
//! overshoots, by up to a third of the mean `θ²`; with half of that, the error is halved.

use crate::{
    kernel::{
        table::SlerpTable,
        weights::{dot, gains_by_simd, mul_add},
    },
    simd::{
        dispatch::Job,
        lanes::{Lanes, MAX_LANES, Scalar, each},
        starts::Starts,
    },
    types::joint::{Joint, rotation},
};
use core::marker::PhantomData;
use slerp_gen_macro_impl::inlined;

/// Up to this `x = 1 − cos θ`, which is a rotation of 58°, a short series does.
const CLOSE: f64 = 0.125;
/// Enough for f64 at the widest spread.
const MOST_STEPS: usize = 64;

pub(super) type Weighted<'a, J> = (&'a [J], <J as Joint>::Float);

#[derive(Clone, Copy)]
pub(super) struct Poses<'a, J: Joint> {
    all: &'a [Weighted<'a, J>],
    total: f64,
}

impl<'a, J: Joint> Poses<'a, J> {
    pub(super) fn new(all: &'a [Weighted<'a, J>]) -> Self {
        Self { all, total: all.iter().map(|&(_, weight)| weight.into().max(0.0)).sum() }
    }

    /// The poses that count, with weights that sum to one.
    #[inlined]
    pub(super) fn shares(self) -> impl Iterator<Item = Weighted<'a, J>> + Clone {
        let counted = self.all.iter().filter(|(_, weight)| *weight > J::Float::ZERO);
        counted.map(move |&(pose, weight)| (pose, J::Float::from_f64(weight.into() / self.total)))
    }
}

/// The coefficients of `θ / sin θ = 1 + x/3·(1 + 2x/5·(1 + …))`.
pub(super) const ARC_RATIO: [f64; 56] = {
    let (mut terms, mut i) = ([1.0; 56], 1);
    while i < terms.len() {
        terms[i] = terms[i - 1] * i as f64 / (2 * i + 1) as f64;
        i += 1;
    }
    terms
};

/// That series up to `x^degree`.
#[inlined]
fn arc_ratio<K: SlerpTable, V: Lanes>(x: V, degree: usize) -> V {
    let (mut sum, mut i) = (x.number(ARC_RATIO[degree]), degree);
    while i > 0 {
        i -= 1;
        sum = mul_add::<K, V>(sum, x, x.number(ARC_RATIO[i]));
    }
    sum
}

/// The degree that leaves a small part of `tolerance` at `x`. Terms fall faster than `(x/2)^i`.
const fn degree_for(x: f64, tolerance: f64) -> usize {
    let (mut degree, mut next) = (0, x / 2.0);
    while next > tolerance {
        (degree, next) = (degree + 1, next * x / 2.0);
    }
    degree
}

/// Steps from the first pose towards each other one, so that what they agree on stays exact.
#[inlined]
pub(super) fn mean_joint<J: Joint>(
    first: J,
    others: impl Iterator<Item = (J, J::Float)>,
    rotation: [J::Float; 4],
) -> J {
    let base = first.to_trs();
    let (mut translation, _, mut scale) = base;
    for (other, share) in others {
        let other = other.to_trs();
        translation = each!(3, |k| translation[k] + (other.0[k] - base.0[k]) * share);
        scale = each!(3, |k| scale[k] + (other.2[k] - base.2[k]) * share);
    }
    J::from_trs(translation, rotation, scale)
}

pub(super) struct Mean<'a, K, J: Joint> {
    pub(super) kernel: PhantomData<K>,
    pub(super) poses: Poses<'a, J>,
    /// The joint at which `out` starts.
    pub(super) first: usize,
    pub(super) out: &'a mut [J],
}

impl<K: SlerpTable, J: Joint<Float = K::Float>> Job for Mean<'_, K, J> {
    type Float = K::Float;
    const GAINS_BY_SIMD: bool = gains_by_simd::<K>();

    #[inlined]
    fn run<V: Lanes<Float = K::Float>>(&mut self, token: V::Token, starts: Starts) {
        let shares = self.poses.shares();
        let heavier = |best: Weighted<'_, J>, next: Weighted<'_, J>| next.1 > best.1;
        let Some(heaviest) =
            shares.clone().reduce(|best, next| if heavier(best, next) { next } else { best })
        else {
            return;
        };
        for start in starts {
            let at = self.first + start;
            let rotations = V::transpose(mean::<K, V, J>(token, self.poses, heaviest.1, at));
            let mut parts = [[K::Float::ZERO; 4]; MAX_LANES];
            V::scatter(rotations, |lane, q| parts[lane] = q);
            for (lane, (out, q)) in self.out[start..][..V::LEN].iter_mut().zip(parts).enumerate() {
                let others = shares.clone().map(|(pose, share)| (pose[at + lane], share));
                *out = mean_joint(heaviest.0[at + lane], others.filter(|_| !J::IS_ROTATION), q);
            }
        }
    }
}

#[inlined]
fn parts<V: Lanes, J: Joint<Float = V::Float>>(token: V::Token, pose: &[J], at: usize) -> [V; 4] {
    V::transpose(V::gather(token, &pose[at..][..V::LEN], rotation))
}

/// The rotations of the heaviest pose. Among equals each joint chooses by a rule that neither
/// order nor sign can sway: the furthest along a direction that no rig is symmetric about.
#[inlined]
fn reference<K: SlerpTable, V: Lanes<Float = K::Float>, J: Joint<Float = K::Float>>(
    token: V::Token,
    poses: Poses<'_, J>,
    greatest: K::Float,
    at: usize,
) -> [V; 4] {
    let zero = V::splat(token, K::Float::ZERO);
    let direction = each!(4, |k| zero.number([0.1372, 0.2917, 0.4531, 0.8311][k]));
    let (mut best, mut furthest) = ([zero; 4], zero.number(-1.0));
    for (pose, _) in poses.shares().filter(|&(_, share)| share == greatest) {
        let q = parts::<V, J>(token, pose, at);
        let along = dot::<K, V, 4>(q, direction).magnitude();
        let is_better = furthest.less(along);
        (best, furthest) =
            (each!(4, |k| V::select(is_better, q[k], best[k])), along.greater(furthest));
    }
    best
}

#[inlined]
fn mean<K: SlerpTable, V: Lanes<Float = K::Float>, J: Joint<Float = K::Float>>(
    token: V::Token,
    poses: Poses<'_, J>,
    greatest: K::Float,
    at: usize,
) -> [V; 4] {
    let mut m = reference::<K, V, J>(token, poses, greatest, at);
    let (zero, one, close) = (m[0].number(0.0), m[0].number(1.0), m[0].number(CLOSE));
    let tolerance = m[0].constant(K::MAX_ERROR) * m[0].number(0.5);
    let mut is_moving = zero.less(one);
    for step in 0..MOST_STEPS {
        let (mut sum, mut spread) = ([zero; 4], zero);
        for (pose, share) in poses.shares() {
            let (q, share) = (parts::<V, J>(token, pose, at), V::splat(token, share));
            let c = dot::<K, V, 4>(q, m);
            let (x, mut weight) = (one - c.magnitude(), share);
            if step > 0 {
                let mut ratio =
                    arc_ratio::<K, V>(x, const { degree_for(CLOSE, K::Float::EPSILON) });
                if V::any(close.less(x)) {
                    let wide = arc_ratio::<K, V>(x, const { degree_for(1.0, K::Float::EPSILON) });
                    ratio = V::select(close.less(x), wide, ratio);
                }
                (weight, spread) = (share * ratio, mul_add::<K, V>(share, x, spread));
            }
            let weight = weight.negated_where_negative(c);
            sum = each!(4, |k| mul_add::<K, V>(weight, q[k], sum[k]));
        }
        // `spread` is about half the mean θ².
        let beta = spread * spread.number(1.0 / 3.0);
        let sum = each!(4, |k| mul_add::<K, V>(beta, m[k], sum[k]));
        let scale = dot::<K, V, 4>(sum, sum).inverse_sqrt();
        let moved = each!(4, |k| sum[k] * scale - m[k]);
        // A lane that has settled stays, so that its neighbours do not decide its bits.
        m = each!(4, |k| V::select(is_moving, sum[k] * scale, m[k]));
        if step > 0 {
            // What is left after a step is less than `spread / 2` of it.
            let left = dot::<K, V, 4>(moved, moved) * (spread * spread) * spread.number(0.25);
            is_moving = V::both(is_moving, (tolerance * tolerance).less(left));
            if !V::any(is_moving) {
                break;
            }
        }
    }
    m
}
