//! Runs turn.rs on the cases of in.bin.
#![forbid(unsafe_code)]

mod turn;
include!("real.rs");

fn main() -> std::io::Result<()> {
    let bytes = std::fs::read("in.bin")?;
    let values: Vec<Real> = bytes.as_chunks().0.iter().copied().map(Real::from_ne_bytes).collect();
    let cases = values.as_chunks::<4>().0.chunks(3);
    let results = cases.flat_map(|case| turn::turn(case[0], case[1], case[2][0]));
    std::fs::write("out.bin", results.flat_map(Real::to_ne_bytes).collect::<Vec<u8>>())
}
