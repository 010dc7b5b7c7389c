#version 450
// EMITTED
layout(local_size_x = 1) in;
layout(std430, binding = 0) readonly buffer Cases { VECTOR cases[]; };
layout(std430, binding = 1) writeonly buffer Results { VECTOR results[]; };

void main() {
    uint i = gl_GlobalInvocationID.x;
    results[i] = turn(cases[3 * i], cases[3 * i + 1], cases[3 * i + 2].x);
}
