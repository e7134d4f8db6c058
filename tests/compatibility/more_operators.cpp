// A user's program with polyhedra, intersections, and functions of the largest entries.
#include <minty/operators/capped_simplex.hpp>
#include <minty/operators/epsilon_insensitive.hpp>
#include <minty/operators/fantope.hpp>
#include <minty/operators/group_l2_ball.hpp>
#include <minty/operators/hyperplane.hpp>
#include <minty/operators/intersection.hpp>
#include <minty/operators/log_sum_exp.hpp>
#include <minty/operators/monotone_cone.hpp>
#include <minty/operators/polyhedron.hpp>
#include <minty/operators/spectral_ball.hpp>
#include <minty/operators/spectral_norm.hpp>
#include <minty/operators/sum_largest.hpp>
#include <minty/operators/sum_largest_magnitudes.hpp>
#include <minty/operators/weighted_squared_distance.hpp>

#include "expect.hpp"

int main() {
  namespace prox = minty::prox;
  using Eigen::VectorXd;
  const VectorXd x{{3, -4}};
  VectorXd out(2);

  const prox::Polyhedron cut{Eigen::MatrixXd{{1, 1}, {1, 0}}, VectorXd{{1, -minty::infinity}}, 2};
  expect(cut.resolvent(x, 1.0, out, 1e-9).error <= 1e-9 && near(out, VectorXd{{2, -1}}));
  const auto ray = minty::intersection(prox::MonotoneCone{}, prox::Hyperplane{VectorXd{{1, 1}}, 1});
  expect(ray.resolvent(x, 1.0, out, 1e-9).error <= 1e-9 && near(out, VectorXd{{0.5, 0.5}}));
  prox::CappedSimplex{1, 0.75}.resolvent(x, 1.0, out);
  expect(near(out, VectorXd{{0.75, 0.25}}));

  expect(prox::SumLargest{1, 2}.value(x) == 6 && prox::SumLargestMagnitudes{1, 2}.value(x) == 8);
  expect(prox::WeightedSquaredDistance{VectorXd{{1, 1}}, VectorXd{{3, 0}}}.value(x) == 6);
  expect(prox::EpsilonInsensitive{3.5}.value(x) == 0.5 && prox::LogSumExp{}.value(x) > 3);
  expect(prox::GroupL2Ball{2, 5}.value(x) == 0 && prox::GroupL2Ball{{1, 1}, 5}.value(x) > 0);

  // These are only named: decompositions take long to compile.
  expect(prox::SpectralNorm{2, 3, 0.5}.size() == 6 && prox::SpectralNorm{0.5}.size() == minty::any_size);
  expect(prox::SpectralBall{2, 3, 0.5}.size() == 6 && prox::SpectralBall{0.5}.size() == minty::any_size);
  [[maybe_unused]] const prox::Fantope fantope{2};
  return failures;
}
