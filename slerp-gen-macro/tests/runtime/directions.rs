use crate::{double, fine, forms::on_each_level};
use slerp_oracle::{Random, arc, distance, length, narrow, widen};
use std::f64::consts::PI;

/// At every angle, and ever closer to equal and to opposite.
fn check<const N: usize>()
where
    [f32; N]: slerp_gen_macro::Direction<N, Float = f32>,
{
    let mut random = Random::new(10);
    let (a, b): (Vec<[f32; N]>, Vec<[f32; N]>) = (0..3001)
        .map(|index| {
            let (a, small) = (random.unit(), 10_f64.powf(random.between(-6.0, 0.0)));
            let angle = [random.between(0.0, PI), small, PI - small][index % 3];
            (narrow(a), narrow(random.turned(a, angle)))
        })
        .unzip();
    let (ts, mut out) = (random.fractions(a.len()), a.clone());
    on_each_level(|level| {
        fine::direction_batch(&a, &b, &ts, &mut out);
        for k in 0..a.len() {
            let exact = arc(widen(a[k]), widen(b[k]), ts[k].into());
            for v in [out[k], fine::direction(a[k], b[k], ts[k])] {
                let bound = f64::from(fine::MAX_ERROR + 4.0 * f32::EPSILON);
                assert!(
                    distance(v, exact) <= bound,
                    "{level}: {:?} to {:?} gave {v:?}",
                    a[k],
                    b[k]
                );
            }
        }
        for (t, ends) in [(0.0, &a), (1.0, &b)] {
            fine::direction_batch(&a, &b, &vec![t; a.len()], &mut out);
            assert!(out == *ends, "{level}: t = {t}");
        }
    });
}

#[test]
fn directions_keep_their_bound_up_to_the_antipode() {
    check::<2>();
    check::<3>();
}

#[test]
fn opposite_directions_take_the_documented_circle() {
    let up = [0.0, 0.0, 1.0];
    assert_eq!(fine::direction(up, up, 0.5), up);
    assert_eq!(fine::direction(up, [0.0, 0.0, -1.0], 0.5), [0.0, -1.0, 0.0]);
    assert_eq!(fine::direction([1.0, 0.0, 0.0], [-1.0, 0.0, 0.0], 0.5), [0.0, 1.0, 0.0]);
    assert_eq!(double::direction([0.0, 1.0], [0.0, -1.0], 0.5), [-1.0, 0.0]);
    assert!(distance(fine::direction(up, [1e-4, 0.0, -1.0], 0.5), [1.0, 0.0, 5e-5]) < 2e-7);

    // Opposite but for rounding, and for a small difference in length.
    let mut random = Random::new(11);
    let a = random.units::<f32, 3>(500);
    let b: Vec<[f32; 3]> = a
        .iter()
        .map(|v| v.map(|part| -part * (1.0 + random.below(2) as f32 * f32::EPSILON)))
        .collect();
    let (ts, mut out) = (random.fractions(500), a.clone());
    on_each_level(|level| {
        fine::direction_batch(&a, &b, &ts, &mut out);
        assert!(out.iter().all(|&v| (length(v) - 1.0).abs() <= 1e-6), "{level}");
    });
}
