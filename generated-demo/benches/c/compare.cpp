// The contenders take short turns on the same 4,096 random pairs; each figure is a median.

#include "fast_slerp.h"

#include <Eigen/Geometry>
#include <glm/gtc/quaternion.hpp>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <random>
#include <vector>

namespace {

constexpr size_t COUNT = 4096;
constexpr int ROUNDS = 2001;

// Slerp does not care about the order of the parts, so every library reads the same arrays.
std::vector<float> a(4 * COUNT), b(4 * COUNT), ts(COUNT), out(4 * COUNT);

void with_eigen() {
    using Input = Eigen::Map<const Eigen::Quaternionf>;
    for (size_t i = 0; i < COUNT; i++) {
        Eigen::Map<Eigen::Quaternionf> result(&out[4 * i]);
        result = Input(&a[4 * i]).slerp(ts[i], Input(&b[4 * i]));
    }
}

void with_glm() {
    const auto load = [](const float *q) { return glm::quat(q[3], q[0], q[1], q[2]); };
    for (size_t i = 0; i < COUNT; i++) {
        const glm::quat q = glm::slerp(load(&a[4 * i]), load(&b[4 * i]), ts[i]);
        out[4 * i] = q.x, out[4 * i + 1] = q.y, out[4 * i + 2] = q.z, out[4 * i + 3] = q.w;
    }
}

void with_batch() { fast_slerp_batch(a.data(), b.data(), ts.data(), out.data(), ts.size()); }

void with_blend() { fast_slerp_blend(a.data(), b.data(), ts[0], out.data(), ts.size()); }

void with_calls() {
    for (size_t i = 0; i < COUNT; i++) fast_slerp(&a[4 * i], &b[4 * i], ts[i], &out[4 * i]);
}

double worst_error(bool one_t) {
    const auto load = [](const float *q) -> Eigen::Vector4d { return Eigen::Vector4f(q).cast<double>(); };
    double worst = 0;
    for (size_t i = 0; i < COUNT; i++) {
        const Eigen::Quaterniond from(load(&a[4 * i]).normalized()), to(load(&b[4 * i]).normalized());
        worst = std::max(worst, (from.slerp(ts[one_t ? 0 : i], to).coeffs() - load(&out[4 * i])).norm());
    }
    return worst;
}

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

} // namespace

int main() {
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    for (size_t i = 0; i < COUNT; i++) {
        for (float *q : {&a[4 * i], &b[4 * i]}) {
            const Eigen::Vector4d v{normal(random), normal(random), normal(random), normal(random)};
            Eigen::Vector4f::Map(q) = v.normalized().cast<float>();
        }
        ts[i] = std::uniform_real_distribution<float>()(random);
    }

    struct Row { const char *name; void (*run)(); std::vector<double> times; };
    Row rows[] = {{"Eigen", with_eigen, {}}, {"GLM", with_glm, {}}, {"`fast_slerp_batch`", with_batch, {}},
                  {"`fast_slerp_blend`", with_blend, {}}, {"`fast_slerp` in a loop", with_calls, {}}};
    for (int round = 0; round < ROUNDS; round++) {
        for (Row &row : rows) {
            row.run();
            const auto start = std::chrono::steady_clock::now();
            row.run();
            const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
            row.times.push_back(time.count() / COUNT);
        }
    }

    std::printf("| | ns | × the faster of Eigen and GLM | error |\n|---|---:|---:|---:|\n");
    for (const Row &row : rows) {
        std::vector<double> ratios;
        for (int k = 0; k < ROUNDS; k++) {
            ratios.push_back(std::min(rows[0].times[k], rows[1].times[k]) / row.times[k]);
        }
        row.run();
        std::printf("| %s | %.2f | %.1f | %.1e |\n", row.name, median(row.times), median(ratios),
                    worst_error(row.run == with_blend));
    }
}
