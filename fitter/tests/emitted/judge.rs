//! The cases for a driver, and the verdict on its results.
//!
//! A driver reads `in.bin`, three vectors for each case: a, b and (t, 0, 0, 0). It writes `out.bin`.

use super::Fit;
use crate::harness::Folder;
use slerp_fit::Float;
use slerp_oracle::{
    Case, FEEDBACK_DRIFT, Real, cases, dot, drifted, length, narrow, slerp_error, unit, widen,
};
use std::fs;

/// How far off unit a coarsely quantised key is.
const QUANTISED: f64 = 4e-3;

#[derive(Clone, Copy)]
enum Results {
    /// A vector for each case.
    InOrder,
    /// Before each, a vector that starts with the cases which its pair and its `t` are from.
    Labelled,
}

/// Runs a driver that writes one result for each case.
pub(super) fn each_case(folder: &Folder, fit: Fit, command: &str) {
    run(folder, fit, command, Results::InOrder);
}

/// Runs a driver that labels its results, and returns what it prints.
pub(super) fn labelled(folder: &Folder, fit: Fit, command: &str) -> String {
    run(folder, fit, command, Results::Labelled)
}

fn run(folder: &Folder, fit: Fit, command: &str, results: Results) -> String {
    match fit.table().formula().float() {
        Float::F32 => run_as(folder, fit, command, results, f32::to_ne_bytes, f32::from_ne_bytes),
        Float::F64 => run_as(folder, fit, command, results, f64::to_ne_bytes, f64::from_ne_bytes),
    }
}

fn run_as<F: Real, const BYTES: usize>(
    folder: &Folder,
    fit: Fit,
    command: &str,
    results: Results,
    to_bytes: fn(F) -> [u8; BYTES],
    from_bytes: fn([u8; BYTES]) -> F,
) -> String {
    let (cases, zero) = (all_cases::<F>(), F::of(0.0));
    let vectors = cases.iter().flat_map(|case| [case.a, case.b, [case.t, zero, zero, zero]]);
    folder.write("in.bin", vectors.flatten().flat_map(to_bytes).collect::<Vec<u8>>());
    folder.write("out.bin", []);
    let printed = folder.run(command);

    let bytes = fs::read(folder.path("out.bin")).unwrap();
    let values: Vec<F> = bytes.as_chunks().0.iter().copied().map(from_bytes).collect();
    let vectors = values.as_chunks::<4>().0;
    let case_at = |index: F| cases[index.into() as usize];
    let labelled =
        |&[[pair, t, ..], q]: &[[F; 4]; 2]| (Case { t: case_at(t).t, ..case_at(pair) }, q);
    let results: Vec<(Case<F>, [F; 4])> = match results {
        Results::InOrder => cases.iter().copied().zip(vectors.iter().copied()).collect(),
        Results::Labelled => vectors.as_chunks().0.iter().map(labelled).collect(),
    };
    assert!(results.len() >= cases.len(), "{fit:?}: {command} gave too few results");
    let bound = fit.table().errors().result.bound;
    for (case, q) in results {
        assert!(is_right(case, q, bound), "{fit:?}: {case:?} gave {q:?}");
    }
    printed
}

fn all_cases<F: Real>() -> Vec<Case<F>> {
    let mut all = cases::<F>(100);
    for (index, case) in drifted::<F>(300).into_iter().enumerate() {
        // `q = slerp(target, q, 1 − t)`.
        let through_b = Case { a: case.b, b: case.a, t: F::of(1.0 - case.t.into()), ..case };
        all.extend([case, through_b]);
        let quantised = narrow(unit(widen(case.a)).map(|part| part * (1.0 + QUANTISED)));
        all.extend(match index % 30 {
            0 => Some(Case { t: F::of(0.0), ..case }),
            1 => Some(Case { t: F::of(1.0), ..through_b }),
            2 => Some(Case { t: F::of(0.999), ..through_b }),
            3 => Some(Case { kind: "quantised", a: quantised, ..case }),
            _ => None,
        });
    }
    for (index, t) in [-1e30, -0.1, 1.1, 1e30].into_iter().enumerate() {
        all.push(Case { t: F::of(t), ..all[index + 3] });
    }
    // Sorted by angle, so that some runs of pairs lie wholly inside a narrowed domain.
    let closeness = |case: &Case<F>| dot(widen(case.a), widen(case.b)).abs();
    all.sort_by(|a, b| closeness(b).total_cmp(&closeness(a)));
    // These must leave their neighbours alone.
    for (index, bad) in [f64::NAN, f64::INFINITY, 0.0, 1e30].into_iter().enumerate() {
        let at = 101 + 450 * index;
        all.insert(at, Case { kind: "bad", a: [F::of(bad); 4], ..all[at] });
    }
    all
}

fn is_right<F: Real>(Case { kind, a, b, t }: Case<F>, q: [F; 4], bound: f64) -> bool {
    let (time, off_unit) = (t.into(), (length(q) - 1.0).abs());
    match kind {
        "bad" => true,
        _ if !(0.0..=1.0).contains(&time) => off_unit.is_finite(),
        _ if time == 0.0 => q == a,
        _ if time == 1.0 => q == b || q == b.map(|part| F::of(-part.into())),
        // The feedback rule leaves these as they are.
        "quantised" => off_unit <= QUANTISED + 1e-6 && (time > 0.1 || off_unit > QUANTISED / 2.0),
        "drifted" => {
            let is_promised = (0.001..=0.9991).contains(&time);
            slerp_error(q, a, b, t) <= bound + 2.0 * FEEDBACK_DRIFT
                && (off_unit <= FEEDBACK_DRIFT || !is_promised)
        }
        _ => slerp_error(q, a, b, t) <= bound && off_unit <= 1e-6,
    }
}
