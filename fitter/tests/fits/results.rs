//! Fits of the returned quaternion.

use super::reader::Reader;
use slerp_fit::{
    Domain, Error, Float, Form, Method, Normalization, Objective, Output, Request, Shape, Table,
};

fn by_terms(form: Form, terms: &[usize]) -> Request {
    Request::new(Shape::with_terms(form, terms.to_vec()).unwrap(), Float::F32)
}

/// The error of a result by trigonometry, which must also be what the table claims.
fn judged(table: &Table) -> f64 {
    let ([error, length], claimed) = (Reader::new(table).result_errors(), table.errors().result);
    let name = table.command();
    assert!((0.98..1.00001).contains(&(error / claimed.measured)), "{name}: {error} {claimed:?}");
    assert!(error <= claimed.certified && length <= 1e-6, "{name}: {error} {length}");
    error
}

#[test]
fn every_method_gains_by_fitting_the_result() {
    let pinned = Request::new(Shape::with_degrees(Form::Pinned, 4, 5).unwrap(), Float::F32);
    let compact = by_terms(Form::Compact, &[4, 2]);
    for (request, method, gain) in [
        (&pinned, Method::Chebyshev, 1.5),
        (&compact, Method::LeastSquares, 1.5),
        (&compact, Method::Remez, 4.5),
    ] {
        let [weight, result] = [Objective::Weight, Objective::Result].map(|objective| {
            let table =
                slerp_fit::fit(&Request { method, objective, ..request.clone() }).unwrap().table;
            assert_eq!(table.origin().objective, objective);
            table
        });
        assert!(result.cost(Output::Normalized) <= weight.cost(Output::Normalized), "{method}");
        let [before, after] = [&weight, &result].map(judged);
        assert!(gain * after < before, "{method}: from {before} to {after}");
    }
}

#[test]
fn a_raw_fit_has_the_least_raw_error() {
    let [weight, result, raw] =
        [Objective::Weight, Objective::Result, Objective::RawResult].map(|objective| {
            let fit = slerp_fit::fit(&Request { objective, ..by_terms(Form::Compact, &[4, 2]) });
            fit.unwrap().table.bound(Output::Raw)
        });
    assert!(raw < weight && raw < result, "{weight} {result} {raw}");
}

#[test]
fn a_fine_table_gets_no_normalisation_that_it_can_do_without() {
    let table = slerp_fit::fit(&by_terms(Form::Compact, &[7, 6, 3, 1])).unwrap().table;
    assert_eq!(table.normalization(Output::Normalized), Normalization::None);
    assert!(table.cost(Output::Normalized) <= 31 && table.bound(Output::Normalized) <= 1e-6);
}

#[test]
fn a_normalisation_is_used_as_asked_or_refused() {
    for objective in [Objective::Weight, Objective::Result] {
        let with = |normalization| {
            let request = by_terms(Form::Compact, &[3, 2]);
            slerp_fit::fit(&Request { objective, normalization: Some(normalization), ..request })
        };
        assert!(matches!(with(Normalization::None), Err(Error::NotUnit { .. })));
        let table = with(Normalization::SquareRoot).unwrap().table;
        assert_eq!(table.normalization(Output::Normalized), Normalization::SquareRoot);
        judged(&table);
    }
}

#[test]
fn warp_fits_with_overshoot_converge() {
    for (terms, degrees, t_max) in [
        (&[1][..], 180.0_f64, 1.5),
        (&[2, 1], 180.0, 1.1),
        (&[3, 2, 1], 180.0, 1.25),
        (&[3, 2, 1], 180.0, 1.5),
        (&[2, 1], 120.0, 2.0),
        (&[2, 1], 180.0, 2.0),
        (&[4, 3, 2], 90.0, 2.0),
    ] {
        let domain = Domain::covering(degrees.to_radians(), 0.0, t_max).unwrap();
        let fit = slerp_fit::fit(&Request { domain, ..by_terms(Form::Warp, terms) }).unwrap();
        let ([error, _], name) = (Reader::new(&fit.table).result_errors(), fit.table.command());
        assert!(fit.optimality.unwrap().converged(), "{name}");
        assert!((error..1.1 * error).contains(&fit.table.bound(Output::Normalized)), "{name}");
    }
}

#[test]
fn a_refusal_advises_a_shape_that_works() {
    let domain = Domain::covering(std::f64::consts::PI, -1.0, 2.0).unwrap();
    let request = Request { domain, ..by_terms(Form::Warp, &[8; 6]) };
    let Err(Error::Unbounded { instead: Some((shape, bound)), .. }) = slerp_fit::fit(&request)
    else {
        panic!("no advice")
    };
    assert!(shape.coefficient_count() < 48 && bound < 1.0, "{shape}: {bound}");
    let table = slerp_fit::fit(&Request { shape, ..request }).unwrap().table;
    assert_eq!(table.bound(Output::Normalized), bound);
}
