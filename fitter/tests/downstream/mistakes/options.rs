use slerp_gen_macro::fast_slerp;

fast_slerp!(4, 5, normalise = false, name = misspelt);
fast_slerp!(4, 5, name = twice, name = again);
fast_slerp!(4, 5, name = "quoted");
fast_slerp!(4, 5, float = f16, name = half);
fast_slerp!(4, 5, normalize = no, name = not_boolean);
fast_slerp!(4, 5, deterministic, name = no_value);
fast_slerp!(4, 5, vis = public, name = not_a_visibility);
fast_slerp!(4, 5 float = f64, name = no_comma);
fast_slerp!(table = slerp.json, name = unquoted);
fast_slerp!(#[inline] name = attribute);

fn main() {}
