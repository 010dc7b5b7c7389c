//! Generated code against trigonometric slerp, on every form and every SIMD level of this CPU.

mod accuracy;
mod at_length;
mod behaviour;
mod bounds;
mod chains;
mod deterministic;
mod feedback;
mod forms;
#[path = "../shared/levels.rs"]
mod levels;
mod other_forms;
mod slices;
mod types;

use slerp_gen_macro::fast_slerp;

// Between them these have every form, every normalisation and both float types.
fast_slerp!(2, 2, name = lerp);
fast_slerp!(2, 6, name = rooted);
fast_slerp!(4, 5, name = coarse);
fast_slerp!(4, 5, name = raw, normalize = false);
fast_slerp!(8, 8, name = large);
fast_slerp!(max_error = 1e-5, name = medium);
fast_slerp!(max_error = 1e-6, name = fine);
fast_slerp!(max_error = 1e-6, name = lockstep, deterministic = true);
fast_slerp!(4, 5, name = coarse_lockstep, deterministic = true);
fast_slerp!(4, 5, name = coarse_double, float = f64);
// Unnormalised, with a length that uses nearly all of its allowance.
fast_slerp!(max_error = 1e-6, name = loose_double, float = f64);
fast_slerp!(max_error = 1e-14, name = double, float = f64);
fast_slerp!(max_error = 1e-14, name = double_lockstep, float = f64, deterministic = true);
fast_slerp!(table = "tests/tables/plain.json", name = plain);
fast_slerp!(table = "tests/tables/warp.json", name = warp, deterministic = true);
fast_slerp!(table = "tests/tables/narrow.json", name = narrow);
fast_slerp!(table = "tests/tables/narrow-f64.json", name = narrow_double, deterministic = true);
fast_slerp!(table = "tests/tables/overshoot.json", name = overshoot);
