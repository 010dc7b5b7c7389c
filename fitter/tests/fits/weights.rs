//! Fits of one weight, against published figures, independent lower bounds and trigonometry.

use super::reader::Reader;
use slerp_fit::{
    Domain, Fit, Float, Form, Method, Objective, Request, Shape, Table,
    report::{Figure, Format, Grid, Report},
};

/// Budge's Table 1, N down and M across from 2.
const PUBLISHED: [[f64; 5]; 5] = [
    [0.10927859, 0.02153335, 0.01454472, 0.01424960, 0.01425153],
    [0.10927007, 0.01411494, 0.00272421, 0.00213571, 0.00211595],
    [0.10922394, 0.01446707, 0.00149489, 0.00038519, 0.00032485],
    [0.10920927, 0.01456771, 0.00141408, 0.00014173, 0.00005224],
    [0.10920564, 0.01458300, 0.00140275, 0.00011094, 0.00001327],
];

/// The plain form's minimax error on a 61² Chebyshev grid, from a separate linear program.
const LOWER_BOUNDS: [[f64; 5]; 5] = [
    [0.105223, 0.0176815, 0.0134324, 0.0134324, 0.0134324],
    [0.105223, 0.0138614, 0.00199189, 0.00191958, 0.00191958],
    [0.105223, 0.0138614, 0.00136395, 0.000288175, 0.000288175],
    [0.105223, 0.0138614, 0.00136395, 0.000107263, 0.0000445077],
    [0.105223, 0.0138614, 0.00136395, 0.000107263, 0.0000081090],
];

fn fit(shape: Shape, method: Method, float: Float, domain: Domain) -> Fit {
    slerp_fit::fit(&Request { method, domain, ..Request::new(shape, float) }).unwrap()
}

fn by_degrees(form: Form, n: usize, m: usize, method: Method) -> Fit {
    fit(Shape::with_degrees(form, n, m).unwrap(), method, Float::F32, Domain::FULL)
}

fn by_terms(form: Form, terms: &[usize], domain: Domain) -> Table {
    fit(Shape::with_terms(form, terms.to_vec()).unwrap(), Method::Remez, Float::F32, domain).table
}

#[test]
fn the_plain_grid_meets_the_published_figures_and_the_lower_bounds() {
    // A report fits and measures as `fit` does, without the proofs.
    let [chebyshev, remez] = [Method::Chebyshev, Method::Remez].map(|method| {
        let (form, objective, figure) = (Form::Plain, Objective::Weight, Figure::Max);
        let (n, m, float, published) = (2..=6, 2..=6, Float::F32, false);
        let grid = Grid { n, m, form, method, objective, float, figure, published };
        let report = Report::new(grid, || {}).unwrap();
        assert_eq!(report.warnings(), [""; 0], "every fit converges");
        let json = report.render(Format::Json, || {}).unwrap();
        serde_json::from_str::<serde_json::Value>(&json).unwrap()["cells"].take()
    });
    for (cell, (n, m)) in (2..=6).flat_map(|n| (2..=6).map(move |m| (n, m))).enumerate() {
        let (published, least) = (PUBLISHED[n - 2][m - 2], LOWER_BOUNDS[n - 2][m - 2]);
        let chebyshev = chebyshev[cell]["max"].as_f64().unwrap();
        assert!((1.0..=1.35).contains(&(chebyshev / published)), "({n},{m}) {chebyshev}");
        let [error, lower_bound] =
            ["max", "lower_bound"].map(|key| remez[cell][key].as_f64().unwrap());
        assert!(error < published && (least..1.01 * least).contains(&error), "({n},{m}) {error}");
        // The report holds its figures to seven digits.
        assert!(lower_bound <= error * (1.0 + 1e-6), "({n},{m}) {lower_bound}");
    }
}

#[test]
fn each_method_wins_by_its_own_measure() {
    for (form, n, m) in
        [(Form::Plain, 4, 5), (Form::Pinned, 4, 5), (Form::Pinned, 7, 3), (Form::Plain, 3, 12)]
    {
        let [chebyshev, least_squares, remez] =
            [Method::Chebyshev, Method::LeastSquares, Method::Remez]
                .map(|method| by_degrees(form, n, m, method).table.errors().weight);
        assert!(least_squares.rms < chebyshev.rms.min(remez.rms), "{form} ({n},{m})");
        assert!(remez.max < chebyshev.max.min(least_squares.max), "{form} ({n},{m})");
    }
}

#[test]
fn the_other_forms_reach_their_known_errors() {
    assert!(by_degrees(Form::Pinned, 4, 5, Method::Remez).table.errors().weight.max <= 3.3e-4);
    // To the two digits in which they are known.
    assert!(by_terms(Form::Compact, &[3, 2], Domain::FULL).errors().weight.max < 3.35e-4);
    assert!(by_terms(Form::Compact, &[7, 5, 3, 1], Domain::FULL).errors().weight.max < 3.05e-7);
    assert!(by_terms(Form::Warp, &[2, 1], Domain::FULL).errors().result.measured <= 4.3e-4);
}

#[test]
fn reported_errors_are_those_of_the_stored_coefficients() {
    let other = Domain::covering(1.5, -0.25, 1.25).unwrap();
    for table in [
        by_degrees(Form::Plain, 4, 5, Method::Chebyshev).table,
        by_degrees(Form::Pinned, 6, 4, Method::LeastSquares).table,
        by_degrees(Form::Pinned, 5, 2, Method::Remez).table,
        // Its maximum is on a ridge that is almost level.
        by_degrees(Form::Pinned, 4, 5, Method::Remez).table,
        // Here rounding to f32 is most of the error.
        by_degrees(Form::Plain, 12, 12, Method::Chebyshev).table,
        by_terms(Form::Compact, &[7, 5, 3, 1], Domain::FULL),
        by_terms(Form::Compact, &[2, 1], other),
        by_terms(Form::Warp, &[1], Domain::FULL),
        by_terms(Form::Warp, &[3, 2], other),
    ] {
        let ([max, rms], claimed, name) =
            (Reader::new(&table).weight_errors(), table.errors().weight, table.command());
        assert!(max <= claimed.max * 1.00001 && claimed.max <= 1.01 * max, "{name}: {max}");
        assert!(
            (claimed.max..1.02 * claimed.max).contains(&claimed.certified),
            "{name}: {claimed:?}"
        );
        assert!(
            (rms / claimed.rms - 1.0).abs() < 0.03 && claimed.sampled <= claimed.max,
            "{name}: {rms}"
        );
    }
}

#[test]
fn rounding_does_not_spoil_a_fit_and_the_floor_is_reported() {
    // Rounding the first coefficient alone, near 0.7, could cost 3e-8.
    let fit = by_degrees(Form::Plain, 12, 12, Method::Remez);
    assert!(fit.table.errors().weight.max < 1e-9);
    let optimality = fit.optimality.unwrap();
    assert!(
        !optimality.converged()
            && optimality.to_string().contains("floor of f32 coefficients: gap")
    );
}

#[test]
fn lopsided_shapes_converge_with_tame_coefficients() {
    for (form, n, m) in
        [(Form::Plain, 12, 2), (Form::Plain, 2, 12), (Form::Pinned, 12, 3), (Form::Pinned, 11, 6)]
    {
        let fit = by_degrees(form, n, m, Method::Remez);
        assert!(fit.optimality.unwrap().converged(), "{form} ({n},{m})");
        assert!(
            fit.table.formula().coefficients().iter().flatten().all(|value| value.abs() < 10.0)
        );
    }
}

#[test]
fn a_fit_that_is_already_exact_is_returned() {
    for (angle, float) in
        [(1e-300, Float::F64), (1e-9, Float::F32), (1e-3, Float::F64), (0.1, Float::F32)]
    {
        let domain = Domain::covering(angle, 0.0, 1.0).unwrap();
        for (form, method) in [(Form::Pinned, Method::Remez), (Form::Plain, Method::Chebyshev)] {
            let table =
                fit(Shape::with_degrees(form, 12, 12).unwrap(), method, float, domain).table;
            assert!(
                table.errors().weight.max < 16.0 * float.unit_roundoff(),
                "{}",
                table.command()
            );
            assert!(slerp_fit::check(&table).iter().all(slerp_fit::Claim::holds));
        }
    }
}
