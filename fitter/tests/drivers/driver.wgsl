// EMITTED
@group(0) @binding(0) var<storage, read> cases: array<vec4<f32>>;
@group(0) @binding(1) var<storage, read_write> results: array<vec4<f32>>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    results[id.x] = turn(cases[3u * id.x], cases[3u * id.x + 1u], cases[3u * id.x + 2u].x);
}
