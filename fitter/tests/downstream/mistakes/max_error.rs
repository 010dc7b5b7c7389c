use slerp_gen_macro::fast_slerp;

fast_slerp!(max_error = 1e-8, name = below_f32);
fast_slerp!(max_error = 1e-16, float = f64, name = below_f64);
fast_slerp!(max_error = 0.0, name = zero);
fast_slerp!(max_error = -1e-6, name = negative);
fast_slerp!(max_error = "1e-6", name = quoted);
fast_slerp!(max_rotation_error = 1e-6deg, name = angle_below_f32);
fast_slerp!(max_rotation_error = 0.01, name = no_unit);
fast_slerp!(max_rotation_error = -1deg, name = negative_angle);
fast_slerp!(max_rotation_error = "181°", name = too_wide);

fn main() {}
