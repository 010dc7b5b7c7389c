//! Slerp and a straight line from each pose to the next.

use super::pose::Pose;
use crate::{
    curve::{
        legs::{Legs, ends},
        timeline::Timeline,
    },
    kernel::{
        block,
        table::SlerpTable,
        weights::{FixedX, Pending, aligned, dot, gains_by_simd, mul_add, weighted_block, x_of},
    },
    simd::{
        dispatch::{Job, dispatch},
        lanes::{Lanes, Scalar, each},
        pipeline::pipeline,
        starts::Starts,
    },
    slerp::single::slerp,
    types::quaternion::Quaternion,
};
use slerp_gen_macro_impl::inlined;

#[inline]
pub(super) fn between<K: SlerpTable, Q: Quaternion<Float = K::Float>>(
    [a, b]: [&Pose<Q>; 2],
    t: K::Float,
) -> Pose<Q> {
    Pose {
        rotation: slerp::<K, Q>(a.rotation, b.rotation, t),
        translation: each!(3, |k| t * (b.translation[k] - a.translation[k]) + a.translation[k]),
    }
}

/// [`between`] at each of `ts` on its leg.
#[inline(never)]
pub(super) fn play<K: SlerpTable, Q: Quaternion<Float = K::Float>>(
    timeline: Timeline<'_, f64>,
    poses: &[Pose<Q>],
    legs: Legs<'_>,
    ts: &[K::Float],
    out: &mut [Pose<Q>],
) {
    dispatch(Play::<K, Q> { timeline, poses, legs, ts, out }, ts.len());
}

struct Play<'a, K: SlerpTable, Q: Quaternion> {
    timeline: Timeline<'a, f64>,
    poses: &'a [Pose<Q>],
    legs: Legs<'a>,
    ts: &'a [K::Float],
    out: &'a mut [Pose<Q>],
}

// Poses stay as they lie in memory, as in a batch. They are at unit length and are not fed back,
// so nothing here can drift.
impl<K: SlerpTable, Q: Quaternion<Float = K::Float>> Job for Play<'_, K, Q> {
    type Float = K::Float;
    const GAINS_BY_SIMD: bool = gains_by_simd::<K>();

    #[inlined]
    fn run<V: Lanes<Float = K::Float>>(&mut self, token: V::Token, starts: Starts) {
        let (timeline, poses) = (self.timeline, self.poses);
        let (ts, out) = (&self.ts[..starts.end], &mut self.out[..starts.end]);
        let padded = |[x, y, z]: [K::Float; 3]| [x, y, z, K::Float::ZERO];
        let legs = match self.legs {
            Legs::Each(legs) => &legs[..starts.end],
            Legs::Same(leg) => {
                let [from, to] = timeline.pair(poses, leg);
                let (a, b) = (from.rotation, aligned::<K, Q>(from.rotation, to.rotation));
                let x = x_of(dot::<K, _, 4>(a.to_xyzw(), b.to_xyzw()));
                let fixed = FixedX::<K, V>::new(token, x);
                let rotations = [block::repeat(token, a), block::repeat(token, b)];
                let translations =
                    each!(2, |end| block::repeat(token, padded([from, to][end].translation)));
                for start in starts {
                    let t = block::load_t::<K, V>(token, ts, start);
                    write::<K, V, Q>(fixed.at(t), t, rotations, translations, &mut out[start..]);
                }
                return;
            }
        };
        let rotation = |pose: &Pose<Q>| pose.rotation.to_xyzw();
        pipeline(
            starts,
            out,
            #[inline(always)]
            |_, start| {
                let [a, b] = ends::<V, _>(token, poses, &legs[start..], rotation);
                V::sums(each!(4, |k| a[k] * b[k]))
            },
            #[inline(always)]
            |start, c| {
                let t = block::load_t::<K, V>(token, ts, start);
                (Pending::<K, V>::new(x_of(c), t).flipped(c), t)
            },
            #[inline(always)]
            |out, start, (pending, t)| {
                let rotations = ends::<V, _>(token, poses, &legs[start..], rotation);
                let translations =
                    ends::<V, _>(token, poses, &legs[start..], |pose| padded(pose.translation));
                write::<K, V, Q>(pending, t, rotations, translations, &mut out[start..]);
            },
        );
    }
}

/// Writes one block to the start of `out`.
#[inlined]
fn write<K: SlerpTable, V: Lanes<Float = K::Float>, Q: Quaternion<Float = K::Float>>(
    pending: Pending<K, V>,
    t: V,
    [a, b]: [[V; 4]; 2],
    [from, to]: [[V; 4]; 2],
    out: &mut [Pose<Q>],
) {
    let (t, out) = (t.spread(), &mut out[..V::LEN]);
    let rotations = weighted_block::<K, V>(pending.weights(), a, b);
    V::scatter(rotations, |lane, parts| out[lane].rotation = Q::from_xyzw(parts));
    let translations = each!(4, |k| mul_add::<K, V>(t[k], to[k] - from[k], from[k]));
    V::scatter(translations, |lane, [x, y, z, _]| out[lane].translation = [x, y, z]);
}
