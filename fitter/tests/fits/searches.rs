//! The cheapest table for an accuracy.

use super::reader::Reader;
use slerp_fit::{Domain, Error, Float, Form, Goal, Normalization, Output, Table};
use slerp_tables::shipped;

fn search(goal: Goal) -> Result<Table, Error> {
    let table = slerp_fit::search(&goal, || {})?.table;
    assert!(table.bound(goal.output) <= goal.max_error, "{}", table.command());
    Ok(table)
}

#[test]
fn a_search_can_be_held_to_one_form() {
    for (form, most) in [(Form::Plain, 27), (Form::Pinned, 25), (Form::Warp, 26)] {
        let table = search(Goal { form: Some(form), ..Goal::new(5e-4, Float::F32) }).unwrap();
        assert_eq!(table.formula().shape().form(), form);
        assert!(table.cost(Output::Normalized) <= most, "{}", table.command());
        assert!(Reader::new(&table).result_errors()[0] <= 5e-4);
    }
}

/// With a square root the weights are free to share any factor, so they are far from slerp's.
#[test]
fn a_search_chooses_the_normalisation() {
    let plain = Goal { form: Some(Form::Plain), ..Goal::new(1e-5, Float::F32) };
    let table = search(plain).unwrap();
    assert_eq!(table.normalization(Output::Normalized), Normalization::SquareRoot);
    let [error, length] = Reader::new(&table).result_errors();
    assert!(error <= 1e-5 && length <= 1e-12 && table.errors().weight.max > 1e-3);
}

#[test]
fn a_search_is_cheaper_on_a_narrow_domain() {
    let domain = Domain::covering(0.5, 0.0, 1.0).unwrap();
    let narrow = search(Goal { domain, ..Goal::new(1e-6, Float::F32) }).unwrap();
    let full = shipped::cheapest(Float::F32, 1e-6, Output::Normalized).unwrap();
    assert!(2 * narrow.cost(Output::Normalized) <= full.cost(Output::Normalized));
}

#[test]
fn the_floor_that_a_refusal_names_can_be_reached() {
    let Err(Error::BelowFloor { floor, .. }) = search(Goal::new(1e-7, Float::F32)) else {
        panic!("1e-7 was met")
    };
    assert!(floor < 7e-7, "{floor}");
    search(Goal::new(1.001 * floor, Float::F32)).unwrap();
}
