slerp_gen_macro::fast_slerp!();

fn main() {
    let _ = slerp([1.0_f32, 0.0, 0.0], [0.0, 1.0, 0.0], 0.5);
}
