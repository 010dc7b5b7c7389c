//! Writes a clip's moving channels into a pose.

use super::{
    channel::{Interpolation, Part},
    rows::{Group, Rows, Segment},
};
use crate::{
    kernel::{
        block::load_floats,
        lerp::{Lerp, towards},
        table::SlerpTable,
        weights::{FixedT, Near, gains_by_simd, is_near, mul_add, squares, weighted_block},
    },
    simd::{
        dispatch::Job,
        lanes::{Lanes, Scalar, each},
        starts::Starts,
    },
    types::joint::{Joint, with_rotation},
};
use slerp_gen_macro_impl::inlined;

pub(super) struct Sample<'a, K: SlerpTable, J> {
    pub(super) rows: &'a Rows<K::Float>,
    pub(super) time: f64,
    /// Where that is in the first group.
    pub(super) first: Segment<K::Float>,
    pub(super) pose: &'a mut [J],
}

impl<K: SlerpTable, J: Joint<Float = K::Float>> Job for Sample<'_, K, J> {
    type Float = K::Float;
    const GAINS_BY_SIMD: bool = gains_by_simd::<K>();

    /// Each group has blocks of its own, so the starts are not used.
    #[inlined]
    fn run<V: Lanes<Float = K::Float>>(&mut self, token: V::Token, _: Starts) {
        let (rows, pose) = (self.rows, &mut *self.pose);
        let (mut groups, mut segment) = (&rows.groups[..], self.first);
        while let [group, later @ ..] = groups {
            if group.interpolation == Interpolation::Step {
                segment.t = K::Float::ZERO;
            }
            if group.interpolation == Interpolation::Cubic {
                cubic::<K, V, J>(token, rows, group, segment, pose);
            } else {
                linear::<K, V, J>(token, rows, group, segment, pose);
            }
            if let Some(next) = later.first() {
                segment = next.locate(&rows.times, self.time);
            }
            groups = later;
        }
    }
}

#[inlined]
fn linear<K: SlerpTable, V: Lanes<Float = K::Float>, J: Joint<Float = K::Float>>(
    token: V::Token,
    rows: &Rows<K::Float>,
    group: &Group,
    Segment { from, to, t, .. }: Segment<K::Float>,
    pose: &mut [J],
) {
    let (joints, head) = (Joints::of(rows, group), group.counts.head());
    let (row, next) = (row(rows, group, from), row(rows, group, to));
    let (a, b) = (&row[head..], &next[head..]);
    if is_near::<K>(row[0]) {
        slerps::<Near<K>, V, J>(token, [a, b], &row[1..], t, joints.rotations, pose);
    } else {
        slerps::<K, V, J>(token, [a, b], &row[1..], t, joints.rotations, pose);
    }
    if const { !J::IS_ROTATION } {
        let (near, far, share) = Lerp::at(t).oriented(a, b);
        let (near, far) = (joints.vectors_in(near), joints.vectors_in(far));
        joints.write_vectors(
            pose,
            #[inline(always)]
            |k| towards(near[k], far[k], share),
        );
    }
}

#[inlined]
fn slerps<K: SlerpTable, V: Lanes<Float = K::Float>, J: Joint<Float = K::Float>>(
    token: V::Token,
    [a, b]: [&[K::Float]; 2],
    xs: &[K::Float],
    t: K::Float,
    joints: &[u32],
    pose: &mut [J],
) {
    let t = FixedT::<K, V>::new(token, t);
    // Slices of one length need only one check.
    let len = joints.len() + (V::LEN - 1);
    let (a, b, xs) = (&a.as_chunks().0[..len], &b.as_chunks().0[..len], &xs[..len]);
    write_rotations(
        joints,
        pose,
        #[inline(always)]
        |start| {
            let weights = t.at(load_floats::<V>(token, xs, start).to_block_order()).weights();
            // The keys are unit and no result comes back as one, so nothing can drift.
            weighted_block::<K, V>(weights, block(token, a, start), block(token, b, start))
        },
    );
}

/// Hermite's spline, as glTF defines it.
#[inlined]
fn cubic<K: SlerpTable, V: Lanes<Float = K::Float>, J: Joint<Float = K::Float>>(
    token: V::Token,
    rows: &Rows<K::Float>,
    group: &Group,
    Segment { from, to, t, duration }: Segment<K::Float>,
    pose: &mut [J],
) {
    let (joints, counts) = (Joints::of(rows, group), group.counts);
    let set =
        |index: usize, set: usize| &row(rows, group, index)[counts.head() + set * counts.width()..];
    let terms = [set(from, 1), set(to, 1), set(from, 2), set(to, 0)];
    let s = K::Float::ONE - t;
    let (of_b, of_leaving, of_arriving) =
        (t * t * (t + s + s + s), s * s * t * duration, -s * t * t * duration);
    write_rotations(
        joints.rotations,
        pose,
        #[inline(always)]
        |start| {
            let [a, b, leaving, arriving]: [[V; 4]; 4] =
                each!(4, |k| block(token, terms[k].as_chunks().0, start));
            let q = each!(4, |k| {
                let through = mul_add::<K, V>(b[k] - a[k], V::splat(token, of_b), a[k]);
                let leaning = mul_add::<K, V>(leaving[k], V::splat(token, of_leaving), through);
                mul_add::<K, V>(arriving[k], V::splat(token, of_arriving), leaning)
            });
            // A spline between opposite keys passes through zero, which is no rotation. There it
            // holds its key.
            let length_squared = squares::<K, V>(q);
            let tiny = length_squared.number(K::Float::EPSILON * K::Float::EPSILON);
            let (scales, sizes) =
                (length_squared.greater(tiny).inverse_sqrt().spread(), length_squared.spread());
            each!(4, |k| V::select(sizes[k].less(tiny), a[k], q[k] * scales[k]))
        },
    );
    if const { !J::IS_ROTATION } {
        let [a, b, leaving, arriving] = each!(4, |k| joints.vectors_in(terms[k]));
        joints.write_vectors(
            pose,
            #[inline(always)]
            |at| {
                let through = towards(a[at], b[at], of_b);
                each!(3, |k| through[k]
                    + leaving[at][k] * of_leaving
                    + arriving[at][k] * of_arriving)
            },
        );
    }
}

/// A row and all that follows it.
#[inlined]
fn row<'a, F>(rows: &'a Rows<F>, group: &Group, index: usize) -> &'a [F] {
    &rows.values[group.start.values + index * group.stride..]
}

/// The rotations of a row from `start`. Past the last, a block holds whatever comes next.
#[inlined]
fn block<V: Lanes>(token: V::Token, rotations: &[[V::Float; 4]], start: usize) -> [V; 4] {
    let floats = rotations[start..][..V::LEN].as_flattened();
    each!(4, |k| load_floats(token, floats, k * V::LEN))
}

#[inlined]
fn write_rotations<V: Lanes, J: Joint<Float = V::Float>>(
    joints: &[u32],
    pose: &mut [J],
    block_from: impl Fn(usize) -> [V; 4],
) {
    let mut start = 0;
    while start < joints.len() {
        let (block, joints) = (block_from(start), &joints[start..]);
        let mut put = |joint: u32, rotation| {
            let joint = &mut pose[joint as usize];
            *joint = with_rotation(*joint, rotation);
        };
        if joints.len() >= V::LEN {
            V::scatter(
                block,
                #[inline(always)]
                |lane, rotation| put(joints[lane], rotation),
            );
        } else {
            return V::scatter(
                block,
                #[inline(always)]
                |lane, rotation| {
                    if let Some(&joint) = joints.get(lane) {
                        put(joint, rotation);
                    }
                },
            );
        }
        start += V::LEN;
    }
}

/// The joints that a group moves.
#[derive(Clone, Copy)]
struct Joints<'a> {
    rotations: &'a [u32],
    /// Those of the translations and then those of the scales.
    vectors: &'a [u32],
    translations: usize,
}

impl<'a> Joints<'a> {
    #[inlined]
    fn of<F>(rows: &'a Rows<F>, Group { start, counts, .. }: &Group) -> Self {
        let all = &rows.joints[start.joints..][..counts.channels()];
        let (rotations, vectors) = all.split_at(counts.rotations as usize);
        Self { rotations, vectors, translations: counts.translations as usize }
    }

    #[inlined]
    fn vectors_in<F>(self, values: &[F]) -> &[[F; 3]] {
        let floats = &values[4 * self.rotations.len()..][..3 * self.vectors.len()];
        &floats.as_chunks().0[..self.vectors.len()]
    }

    #[inlined]
    fn write_vectors<J: Joint>(self, pose: &mut [J], value_of: impl Fn(usize) -> [J::Float; 3]) {
        let (mut index, translations) = (0, self.translations.min(self.vectors.len()));
        while index < translations {
            set(&mut pose[self.vectors[index] as usize], Part::Translation, value_of(index));
            index += 1;
        }
        while index < self.vectors.len() {
            set(&mut pose[self.vectors[index] as usize], Part::Scale, value_of(index));
            index += 1;
        }
    }
}

/// Replaces the translation or the scale.
#[inlined]
pub(super) fn set<J: Joint>(joint: &mut J, part: Part, value: [J::Float; 3]) {
    let (translation, rotation, scale) = joint.to_trs();
    *joint = match part {
        Part::Scale => J::from_trs(translation, rotation, value),
        _ => J::from_trs(value, rotation, scale),
    };
}
