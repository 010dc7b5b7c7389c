//! Slerp of transforms.

use crate::{Transform, fine, levels::on_each_level, lockstep, pose};
use slerp_oracle::{Random, distance, drifted, is_kept, slerp_error};
use std::array::from_fn;

type Joint = Transform<f32>;
type Form = fn(&[Joint], &[Joint], &[f32], &mut [Joint]);

/// The last two take the first `t` for all.
const FORMS: [(&str, Form); 5] = [
    ("single", |a, b, ts, out| (0..out.len()).for_each(|k| out[k] = fine(a[k], b[k], ts[k]))),
    ("batch", fine::batch),
    ("batch_in_place", |a, b, ts, out| {
        out.copy_from_slice(a);
        fine::batch_in_place(out, b, ts);
    }),
    ("blend", |a, b, ts, out| fine::blend(a, b, ts[0], out)),
    ("blend_in_place", |a, b, ts, out| {
        out.copy_from_slice(a);
        fine::blend_in_place(out, b, ts[0]);
    }),
];

/// Asserts `holds(a, b, t, result)` for every form and level.
fn assert_all(
    a: &[Joint],
    b: &[Joint],
    ts: &[f32],
    holds: impl Fn(Joint, Joint, f32, Joint) -> bool,
) {
    on_each_level(|level| {
        for (name, form) in FORMS {
            let mut out = pose(&mut Random::new(0), a.len());
            form(a, b, ts, &mut out);
            for (k, &result) in out.iter().enumerate() {
                let t = ts[if name.starts_with("blend") { 0 } else { k }];
                assert!(holds(a[k], b[k], t, result), "{name} on {level}: {k} of {}", a.len());
            }
        }
    });
}

fn is_lerp(a: [f32; 3], b: [f32; 3], t: f32, result: [f32; 3]) -> bool {
    let t = f64::from(t);
    distance(result, from_fn(|k| (1.0 - t) * f64::from(a[k]) + t * f64::from(b[k]))) <= 3e-6
}

#[test]
fn rotations_slerp_and_the_rest_lerps_at_every_length() {
    let mut random = Random::new(1);
    for len in 1..=49 {
        let (a, b, ts) = (pose(&mut random, len), pose(&mut random, len), random.fractions(len));
        assert_all(&a, &b, &ts, |a, b, t, result| {
            slerp_error(result.rotation, a.rotation, b.rotation, t) <= f64::from(fine::MAX_ERROR)
                && is_lerp(a.translation, b.translation, t, result.translation)
                && is_lerp(a.scale, b.scale, t, result.scale)
        });
    }
}

#[test]
fn ends_and_unchanged_parts_are_exact() {
    let mut random = Random::new(2);
    let (a, b) = (pose(&mut random, 19), pose(&mut random, 19));
    assert_all(&a, &b, &[0.0; 19], |a, _, _, result| result == a);
    assert_all(&a, &b, &[1.0; 19], |_, b, _, result| Joint { rotation: b.rotation, ..result } == b);
    assert_all(&a, &a, &random.fractions(19), |a, _, _, result| {
        Joint { rotation: a.rotation, ..result } == a
    });
}

#[test]
fn a_drifted_rotation_is_corrected_and_the_rest_kept() {
    let (cases, mut random) = (drifted::<f32>(200), Random::new(3));
    let (mut a, mut b) = (pose(&mut random, 200), pose(&mut random, 200));
    for (k, case) in cases.iter().enumerate() {
        (a[k].rotation, b[k].rotation) = (case.a, case.b);
    }
    let mut ts: Vec<f32> = cases.iter().map(|case| case.t).collect();
    ts[0] = 0.001;
    assert_all(&a, &b, &ts, |a, b, t, result| {
        is_kept(result.rotation) && is_lerp(a.translation, b.translation, t, result.translation)
    });
}

#[test]
fn deterministic_transforms_have_the_bits_of_single_calls() {
    let mut random = Random::new(4);
    let (a, b) = (pose::<f32>(&mut random, 37), pose(&mut random, 37));
    on_each_level(|level| {
        let mut out = a.clone();
        lockstep::blend(&a, &b, 0.7, &mut out);
        assert!((0..37).all(|k| out[k] == lockstep(a[k], b[k], 0.7)), "{level}");
        assert!((0..37).all(|k| out[k].rotation == lockstep(a[k].rotation, b[k].rotation, 0.7)));
    });
}
