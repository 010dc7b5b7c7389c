use slerp_gen_macro::fast_slerp;

fast_slerp!(9, 9, name = mine, float = f64);

fn main() {
    let q = mine([0.5; 4], [0.5; 4], mine::MAX_ERROR);
    mine::blend(&[q], &[q], 0.5_f64, &mut [q]);
}
