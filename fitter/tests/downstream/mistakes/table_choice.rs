use slerp_gen_macro::fast_slerp;

fast_slerp!(4, name = one_degree);
fast_slerp!(4.5, 5, name = fraction);
fast_slerp!(4, 5, max_error = 1e-6, name = two_tables);
fast_slerp!(max_error = 1e-6, max_rotation_error = 1deg, name = two_errors);
fast_slerp!(4, 13, name = too_many);
fast_slerp!(1, 5, name = too_few);
fast_slerp!(9, 5, name = not_shipped);
fast_slerp!(N, M, name = not_literal);

fn main() {}
