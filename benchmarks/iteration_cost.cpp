// The cost of an iteration, against loops fused by hand. minty's time includes its default checks; the
// hand-written loops make none. Each benchmark fails unless the two reach the same iterate.
#include <minty/minty.hpp>

#include "support/bandwidth.hpp"
#include "support/hand_written_tv.hpp"
#include "support/side_by_side.hpp"

namespace {

using namespace minty;
using namespace minty::bench;
using Eigen::VectorXd;
using Vector8d = Eigen::Matrix<double, 8, 1>;

/// Seconds for each evaluation after the first, which leaves set-up out. `last` receives the last query.
template <class State>
double seconds_per_iteration(auto& splitting, const auto& policy, const Options& options,
                             State* last = nullptr) {
  double begin = 0;
  double end = 0;
  solve(splitting, policy, options, [&](const auto& step) {
    if (step.count() == 1) begin = step.seconds();
    if (step.count() < options.max_iterations) return;
    end = step.seconds();
    if (last != nullptr) *last = step.query();
  });
  return (end - begin) / static_cast<double>(options.max_iterations - 1);
}

void require_same(benchmark::State& state, const auto& first, const auto& second) {
  if (!((first - second).norm() <= 1e-9 * second.norm())) state.SkipWithError("the two loops disagree");
}

/// Douglas-Rachford on ½‖x − c‖² + 0.1‖x‖₁ under Kim's method.
void fixed_size_8(benchmark::State& state) {
  constexpr Index count = 100'000;
  Vector8d centre = Vector8d::Random();
  const volatile double unknown_to_the_compiler = 1e-5;
  const double step = unknown_to_the_compiler;
  auto splitting = douglas_rachford(prox::SquaredDistance{centre}, prox::L1{0.1}, step);
  Vector8d ours = Vector8d::Zero();
  Vector8d theirs = Vector8d::Zero();
  const auto by_hand = [&] {
    using Array8d = Eigen::Array<double, 8, 1>;
    Array8d anchor = Array8d::Zero();
    benchmark::DoNotOptimize(anchor.data());
    const Array8d origin = anchor;
    const Array8d c = centre;
    const double shrink = 1 / (1 + step);
    const double threshold = 0.1 * step;
    Array8d y = origin;
    for (Index k = 0; k + 1 < count; ++k) {
      const Array8d u = shrink * (y + step * c);
      const Array8d reflected = 2 * u - y;
      const Array8d w = reflected - reflected.max(-threshold).min(threshold);
      const double pull = 1 / static_cast<double>(k + 2);
      y = pull * origin + (1 - pull) * (2 * w - reflected);
    }
    theirs = y;
  };
  side_by_side(
      state, "minty_s",
      [&] {
        return seconds_per_iteration(splitting, Kim{}, {.tolerance = 0, .max_iterations = count}, &ours);
      },
      "hand_s", [&] { return seconds_of(by_hand) / (count - 1); });
  require_same(state, ours, theirs);
}

constexpr double weight = 0.1;
constexpr PdhgOptions steps{.primal_step = 0.05, .dual_step = 2.4};

auto denoising(const VectorXd& image, Index n) {
  return pdhg(prox::SquaredDistance{std::cref(image)}, Gradient2d(n, n), prox::PointwiseL2<2>(weight), steps);
}

/// An iteration reads the image, reads and writes the state, and under Kim's method reads the anchor.
void report_bandwidth(benchmark::State& state, Index n, bool anchored, int threads, double seconds) {
  const double available = memory_bandwidth(threads);
  state.counters["stream_bytes_per_s"] = available;
  state.counters["bandwidth_share"] =
      static_cast<double>(8 * n * n * (anchored ? 10 : 7)) / seconds / available;
}

template <bool Anchored>
void image(benchmark::State& state) {
  const Index n = state.range(0);
  const Options options{.tolerance = 0, .max_iterations = state.range(1)};
  const VectorXd noisy = VectorXd::Random(n * n);
  auto splitting = denoising(noisy, n);
  const auto policy = std::get < Anchored ? 1 : 0 > (std::pair{ProximalPoint{1.9}, Kim{}});
  VectorXd ours;
  VectorXd theirs;
  const auto by_hand = [&] {
    HandWrittenTv<Anchored> loop(noisy, n, weight, *steps.primal_step, *steps.dual_step, 1.9);
    loop.step();
    const double seconds = seconds_of([&] {
      for (Index k = 2; k < options.max_iterations; ++k) loop.step();
    });
    theirs = loop.state();
    return seconds / static_cast<double>(options.max_iterations - 2);
  };
  const double seconds = side_by_side(
      state, "minty_s", [&] { return seconds_per_iteration(splitting, policy, options, &ours); }, "hand_s",
      by_hand);
  require_same(state, ours, theirs);
  if (n > 2048) report_bandwidth(state, n, Anchored, 1, seconds);
}

/// Kim's method as a user would write it, from the manual.
struct UsersKim {
  static constexpr int kept_vectors = 1;

  template <class Scalar>
  auto entrywise(Index k) const {
    const Scalar pull = 1 / static_cast<Scalar>(k + 2);
    return
        [pull](auto& y, const auto& image, auto past) { y = pull * past[0] + (1 - pull) * (2 * image - y); };
  }
};

void users_policy(benchmark::State& state) {
  constexpr Index n = 512;
  const Options options{.tolerance = 0, .max_iterations = 500};
  const VectorXd noisy = VectorXd::Random(n * n);
  auto splitting = denoising(noisy, n);
  VectorXd users;
  VectorXd kim;
  side_by_side(
      state, "users_s", [&] { return seconds_per_iteration(splitting, UsersKim{}, options, &users); },
      "kim_s", [&] { return seconds_per_iteration(splitting, Kim{}, options, &kim); });
  require_same(state, users, kim);
}

/// Douglas-Rachford on entrywise operators, where a check weighs most, under the test with no units and under
/// an absolute one. The step is so short that neither passes.
void default_test(benchmark::State& state) {
  const Index count = 20'000'000 / (state.range(0) + 200);
  auto splitting =
      douglas_rachford(prox::SquaredDistance{VectorXd::Random(state.range(0))}, prox::L1{0.1}, 1e-7);
  side_by_side(
      state, "default_s",
      [&] { return seconds_per_iteration<VectorXd>(splitting, Kim{}, {.max_iterations = count}); },
      "absolute_s",
      [&] {
        return seconds_per_iteration<VectorXd>(splitting, Kim{}, {.tolerance = 0, .max_iterations = count});
      });
}

double relaxed_iteration(Index n, int threads) {
  const VectorXd noisy = VectorXd::Random(n * n);
  auto splitting = denoising(noisy, n);
  return seconds_per_iteration<VectorXd>(splitting, ProximalPoint{1.9},
                                         {.tolerance = 0, .max_iterations = 41, .threads = threads});
}

void two_threads(benchmark::State& state) {
  side_by_side(
      state, "one_s", [] { return relaxed_iteration(2048, 1); }, "two_s",
      [] { return relaxed_iteration(2048, 2); });
  report_bandwidth(state, 2048, false, 2, state.counters["two_s"]);
}

/// 5060² is ten times 1600², whose state alone takes 61 MB.
void tenfold_size(benchmark::State& state) {
  side_by_side(
      state, "large_s", [] { return relaxed_iteration(5060, 1); }, "small_s",
      [] { return relaxed_iteration(1600, 1); });
}

BENCHMARK(fixed_size_8)->Iterations(101);
BENCHMARK(image<false>)->Name("image/relaxed")->Args({512, 500})->Iterations(15);
BENCHMARK(image<true>)->Name("image/kim")->Args({512, 500})->Iterations(15);
BENCHMARK(image<false>)->Name("image/relaxed")->Args({4096, 41})->Iterations(7);
BENCHMARK(image<true>)->Name("image/kim")->Args({4096, 41})->Iterations(7);
BENCHMARK(users_policy)->Iterations(15);
BENCHMARK(default_test)->Arg(8)->Arg(100'000)->Iterations(31);
BENCHMARK(two_threads)->Iterations(5);
BENCHMARK(tenfold_size)->Iterations(3);

}  // namespace

BENCHMARK_MAIN();
