use slerp_gen_macro::Track;

fn ignore<K>(_: &Track<'_, K, [f32; 4]>) {}

fn main() {}
