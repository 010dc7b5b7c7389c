// EMITTED
[[vk::binding(0)]] StructuredBuffer<VECTOR> cases;
[[vk::binding(1)]] RWStructuredBuffer<VECTOR> results;

[numthreads(1, 1, 1)]
void main(uint3 id : SV_DispatchThreadID) {
    results[id.x] = turn(cases[3 * id.x], cases[3 * id.x + 1], cases[3 * id.x + 2].x);
}
