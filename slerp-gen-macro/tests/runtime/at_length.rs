//! Long feedback loops and long slices. Tests start in the order of their names, and these must
//! start early, or they end alone on one core.

use crate::{
    feedback::is_kept,
    forms::{Forms, Quat, for_each_table},
};
use slerp_oracle::{Random, Real, distance, narrow, unit, widen};

#[test]
fn a_resting_target_is_reached() {
    fn check<F: Real>(forms: &Forms<F>) {
        // The drift settles within a few times 1/t steps.
        for (t, steps) in [(0.001, 20_000), (0.02, 2_000), (0.5, 200)] {
            let mut random = Random::new(4);
            let (mut q, mut target): (Quat<F>, [f64; 4]) = (narrow(random.unit()), random.unit());
            for step in 0..2 * steps {
                if step < steps && step % 10 == 0 {
                    target = random.turned(target, 0.3);
                }
                q = (forms.single)(q, narrow(target), F::of(t));
                assert!(is_kept(q) || !forms.is_normalized(), "{} at t = {t}: {q:?}", forms.name);
            }
            let miss = distance(q, target).min(distance(q, target.map(|part| -part)));
            assert!(miss <= 1e-4, "{} at t = {t} stops {miss:e} short", forms.name);
        }
    }
    for_each_table!(check);
}

#[test]
fn a_target_that_runs_away_leaves_the_length() {
    fn check<F: Real>(forms: &Forms<F>) {
        let slow = [(130.0_f64, 0.00107), (150.0, 0.001), (170.0, 0.001), (180.0, 0.001)];
        for (degrees, t) in slow.into_iter().chain([(180.0, 0.02), (180.0, 0.041)]) {
            let mut random = Random::new(5);
            let (mut through_a, mut through_b): (Quat<F>, _) =
                (narrow(random.unit()), narrow(random.unit()));
            let mut ahead = |q| narrow(random.turned(unit(widen(q)), degrees.to_radians() / 2.0));
            for _ in 0..10_000 {
                through_a = (forms.single)(through_a, ahead(through_a), F::of(t));
                through_b = (forms.single)(ahead(through_b), through_b, F::of(1.0 - t));
                let are_kept = is_kept(through_a) && is_kept(through_b);
                assert!(are_kept || !forms.is_normalized(), "{} at {degrees}°", forms.name);
            }
        }
    }
    for_each_table!(check);
}

#[cfg(feature = "rayon")]
#[test]
fn parallel_forms_agree_with_serial_ones() {
    use crate::lockstep;
    let (mut random, count) = (Random::new(7), 1_100_001);
    let [a, b]: [Vec<Quat<f32>>; 2] = [(); 2].map(|()| random.units(count));
    let (ts, mut serial, mut parallel) = (random.fractions(count), a.clone(), b.clone());
    lockstep::batch(&a, &b, &ts, &mut serial);
    lockstep::par_batch(&a, &b, &ts, &mut parallel);
    assert!(serial == parallel);
    lockstep::blend(&a, &b, 0.3, &mut serial);
    lockstep::par_blend(&a, &b, 0.3, &mut parallel);
    assert!(serial == parallel);
}
