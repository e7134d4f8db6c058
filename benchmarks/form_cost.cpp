// The cost of a matrix or a complex variable, against the same problem flattened to a real vector by hand.
// Each benchmark fails unless the two reach points of the same norm.
#include <minty/minty.hpp>

#include "support/side_by_side.hpp"

namespace {

using namespace minty;
using namespace minty::bench;
using Eigen::MatrixXcd, Eigen::MatrixXd, Eigen::VectorXcd, Eigen::VectorXd;

/// Whole solves of `count` evaluations, from a splitting whose factorisation has been made.
void compare(benchmark::State& state, auto formed, auto twin, Index count) {
  const Options options{.tolerance = 0, .max_iterations = count};
  std::array<double, 2> norms{};
  const auto timed = [&](auto& splitting, double& norm) {
    norm = solve(splitting, Kim{}, options).x.norm();
    return [&] { return seconds_of([&] { norm = solve(splitting, Kim{}, options).x.norm(); }); };
  };
  side_by_side(state, "formed_s", timed(formed, norms[0]), "twin_s", timed(twin, norms[1]));
  if (!(std::abs(norms[0] - norms[1]) <= 1e-9 * norms[1])) state.SkipWithError("the two disagree");
}

/// The real parts, and then the imaginary ones. That suits SIMD best, and `PointwiseL2<2>` gives the moduli.
VectorXd planes_of(const VectorXcd& entries) {
  VectorXd planes(2 * entries.size());
  planes << entries.real(), entries.imag();
  return planes;
}

MatrixXd planes_of(const MatrixXcd& matrix) {
  MatrixXd planes(2 * matrix.rows(), 2 * matrix.cols());
  planes << matrix.real(), -matrix.imag(), matrix.imag(), matrix.real();
  return planes;
}

constexpr PdhgOptions steps{.primal_step = 0.02, .dual_step = 0.02};

void matrix_denoising(benchmark::State& state) {
  const MatrixXd image = MatrixXd::Random(256, 256);
  const auto of = [](auto centre) {
    return pdhg(prox::SquaredDistance{std::move(centre)}, Gradient2d(256, 256), prox::PointwiseL2<2>{0.1},
                steps);
  };
  compare(state, of(image), of(VectorXd(image.reshaped())), 200);
}

void matrix_robust_pca(benchmark::State& state) {
  const MatrixXd data = MatrixXd::Random(60, 40);
  compare(state, douglas_rachford(prox::Nuclear{}, translated(prox::L1{0.15}, data), 1.0),
          douglas_rachford(prox::Nuclear{60, 40}, translated(prox::L1{0.15}, VectorXd(data.reshaped())), 1.0),
          50);
}

void complex_shrinkage(benchmark::State& state) {
  const VectorXcd centre = VectorXcd::Random(20'000);
  compare(state, douglas_rachford(prox::SquaredDistance{centre}, prox::L1{0.5}, 1.0),
          douglas_rachford(prox::SquaredDistance{planes_of(centre)}, prox::PointwiseL2<2>{0.5}, 1.0), 300);
}

void complex_lasso(benchmark::State& state) {
  const MatrixXcd a = MatrixXcd::Random(100, 300);
  const VectorXcd b = VectorXcd::Random(100);
  if (state.range(0) == 0) {
    compare(state, douglas_rachford(prox::LeastSquares{a, b}, prox::L1{1}, 0.1),
            douglas_rachford(prox::LeastSquares{planes_of(a), planes_of(b)}, prox::PointwiseL2<2>{1}, 0.1),
            300);
  } else {
    compare(state, pdhg(prox::L1{1}, a, prox::SquaredDistance{b}, steps),
            pdhg(prox::PointwiseL2<2>{1}, planes_of(a), prox::SquaredDistance{planes_of(b)}, steps), 300);
  }
}

BENCHMARK(matrix_denoising)->Iterations(31);
BENCHMARK(matrix_robust_pca)->Iterations(31);
BENCHMARK(complex_shrinkage)->Iterations(31);
BENCHMARK(complex_lasso)->Name("complex_lasso/douglas_rachford")->Arg(0)->Iterations(31);
BENCHMARK(complex_lasso)->Name("complex_lasso/pdhg")->Arg(1)->Iterations(31);

}  // namespace

BENCHMARK_MAIN();
