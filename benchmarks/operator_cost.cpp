// Entrywise operators against plain loops that the compiler vectorises, and the growth of two direct methods.
#include <minty/minty.hpp>

#include "support/side_by_side.hpp"

namespace {

using namespace minty;
using namespace minty::bench;
using Eigen::VectorXd;

template <class V>
double seconds_per_entry(const V& x, V& out, const auto& work) {
  const Index repeats = 4'000'000 / x.size();
  const double seconds = seconds_of([&] {
    for (Index repeat = 0; repeat < repeats; ++repeat) {
      work();
      benchmark::DoNotOptimize(out.data());
    }
  });
  return seconds / static_cast<double>(repeats * x.size());
}

/// `plain(x, step)` is the prox of one entry.
void entrywise(benchmark::State& state, const auto& op, const auto& plain) {
  const VectorXd x = 3 * VectorXd::Random(10'000);
  VectorXd ours(x.size());
  VectorXd theirs(x.size());
  const volatile double unknown_to_the_compiler = 0.7;
  const double step = unknown_to_the_compiler;
  const auto loop = [&] {
    const double* in = x.data();
    double* out = theirs.data();
    const double t = step;
    const Index size = x.size();
#pragma omp simd
    for (Index i = 0; i < size; ++i) out[i] = plain(in[i], t);
  };
  side_by_side(
      state, "minty_s", [&] { return seconds_per_entry(x, ours, [&] { op.resolvent(x, step, ours); }); },
      "loop_s", [&] { return seconds_per_entry(x, theirs, loop); });
  if (!((ours - theirs).norm() < 1e-10)) state.SkipWithError("the two disagree");
}

enum class Call { resolvent, value };

/// Where no plain loop vectorises, the unit is one call of std::exp for each entry.
template <std::floating_point Scalar>
void in_exponentials(benchmark::State& state, const auto& op, Call call, Scalar step) {
  Eigen::VectorX<Scalar> x = 3 * Eigen::VectorX<Scalar>::Random(10'000);
  if (call == Call::value) x = x.cwiseAbs();
  Eigen::VectorX<Scalar> out(x.size());
  const auto ours = [&] {
    if (call == Call::value) out[0] = op.value(x);
    if (call == Call::resolvent) op.resolvent(x, step, out);
  };
  const auto unit = [&] { out = x.unaryExpr([](Scalar entry) { return std::exp(entry); }); };
  side_by_side(
      state, "minty_s", [&] { return seconds_per_entry(x, out, ours); }, "exp_s",
      [&] { return seconds_per_entry(x, out, unit); });
}

/// The time for each entry at a million entries, over that at a hundred thousand. Linear growth gives 1.
void growth(benchmark::State& state, const auto& op, const auto& input) {
  const auto cost = [&](Index size) {
    const VectorXd x = input(size);
    VectorXd out(size);
    op.resolvent(x, 1.0, out);
    return seconds_per_entry(x, out, [&] { op.resolvent(x, 1.0, out); });
  };
  side_by_side(
      state, "at_1e6_s", [&] { return cost(1'000'000); }, "at_1e5_s", [&] { return cost(100'000); });
}

// These compile to single instructions, which std::clamp does not.
double larger(double a, double b) { return a > b ? a : b; }
double clip(double x, double low, double high) { return larger(x, low) < high ? larger(x, low) : high; }

VectorXd noise(Index size) { return VectorXd::Random(size); }
VectorXd ramp(Index size) { return VectorXd::LinSpaced(size, 0, 1).array().square(); }

BENCHMARK_CAPTURE(entrywise, l1, prox::L1{0.5},
                  [](double x, double t) { return x - clip(x, -0.5 * t, 0.5 * t); });
BENCHMARK_CAPTURE(entrywise, box, prox::Box(-1, 2), [](double x, double) { return clip(x, -1, 2); });
BENCHMARK_CAPTURE(entrywise, squared_distance, prox::SquaredDistance{0.5},
                  [](double x, double t) { return (x + 0.5 * t) * (1 / (1 + t)); });
BENCHMARK_CAPTURE(entrywise, elastic_net, prox::ElasticNet(0.5, 2),
                  [](double x, double t) { return (x - clip(x, -0.5 * t, 0.5 * t)) * (1 / (1 + 2 * t)); });
BENCHMARK_CAPTURE(entrywise, huber, prox::Huber{0.5},
                  [](double x, double t) { return clip(x * (1 / (1 + t)), x - 0.5 * t, x + 0.5 * t); });
BENCHMARK_CAPTURE(entrywise, hinge, prox::Hinge{}, [](double x, double t) { return x + clip(1 - x, 0, t); });
BENCHMARK_CAPTURE(entrywise, quantile, prox::Quantile{0.25},
                  [](double x, double t) { return x - clip(x, -0.75 * t, 0.25 * t); });
// The shorter (x + √(x² + 4t))/2 saves a division, but loses its digits where x is far below zero.
BENCHMARK_CAPTURE(entrywise, log_barrier, prox::LogBarrier{}, [](double x, double t) {
  return larger(x, 0) + 2 * t / (std::abs(x) + std::sqrt(x * x + 4 * t));
});
BENCHMARK_CAPTURE(in_exponentials, logistic, prox::Logistic{}, Call::resolvent, 0.7);
BENCHMARK_CAPTURE(in_exponentials, logistic_float, prox::Logistic{}, Call::resolvent, 0.7F);
BENCHMARK_CAPTURE(in_exponentials, logistic_value, prox::Logistic{}, Call::value, 0.7);
BENCHMARK_CAPTURE(in_exponentials, logistic_value_float, prox::Logistic{}, Call::value, 0.7F);
BENCHMARK_CAPTURE(in_exponentials, entropy, prox::NegativeEntropy{}, Call::resolvent, 0.7);
BENCHMARK_CAPTURE(in_exponentials, entropy_float, prox::NegativeEntropy{}, Call::resolvent, 0.7F);
BENCHMARK_CAPTURE(in_exponentials, entropy_value, prox::NegativeEntropy{}, Call::value, 0.7);
BENCHMARK_CAPTURE(in_exponentials, entropy_value_float, prox::NegativeEntropy{}, Call::value, 0.7F);
BENCHMARK_CAPTURE(growth, simplex_noise, prox::Simplex{}, noise);
BENCHMARK_CAPTURE(growth, simplex_ramp, prox::Simplex{}, ramp);
BENCHMARK_CAPTURE(growth, total_variation_noise, prox::TotalVariation1d{}, noise);
BENCHMARK_CAPTURE(growth, total_variation_ramp, prox::TotalVariation1d{}, ramp);

}  // namespace

BENCHMARK_MAIN();
