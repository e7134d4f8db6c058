// Matrices, complex entries, sums of terms and the duality gap.
#include <minty/minty.hpp>

#include "expect.hpp"

// The symmetric matrices.
struct Symmetric {
  static constexpr bool reads_shape = true;

  static void resolvent(const Eigen::MatrixXd& x, double /*step*/, Eigen::MatrixXd& out) {
    out = ((x + x.transpose()) / 2).eval();
  }
};

int main() {
  using namespace minty;
  const Eigen::MatrixXd M{{3, 0, 0}, {0, 0.5, 0}};

  const auto nearest = solve(douglas_rachford(prox::SquaredDistance{M}, prox::Nuclear{1.0}));
  expect(near(nearest.x, Eigen::MatrixXd{{2, 0, 0}, {0, 0, 0}}));
  expect(prox::NuclearBall{4.0}.value(M) == 0 &&
         std::abs(on_singular_values(prox::L1{}).value(M) - 3.5) < 1e-9);

  const Eigen::MatrixXcd A = std::complex<double>(0, 1) * Eigen::MatrixXcd::Identity(2, 2);
  const Eigen::VectorXcd b{{{3, 4}, {0.1, 0}}};
  const auto fit = solve(with_gap(douglas_rachford(prox::LeastSquares{A, b}, prox::L1{1.0}), 1e-12));
  expect(fit.status == Status::converged && fit.gap <= 1e-12 * fit.objective);
  expect(near(fit.x, Eigen::VectorXcd{{{3.2, -2.4}, {0, 0}}}));

  const Eigen::VectorXd signal{{0, 4}};
  const auto fused = solve(sum_of_terms(prox::SquaredDistance{signal}, Term{prox::L1{0.5}},  // on x itself
                                        Term{prox::L1{1.0}, Eigen::MatrixXd{{-1, 1}}}));
  const auto& [of_entries, of_jumps] = fused.multipliers;
  expect(near(fused.x, Eigen::Vector2d(0.5, 2.5)) && near(of_entries, Eigen::Vector2d(0.5, 0.5)));
  expect(std::abs(of_jumps[0] - 1) < 1e-6);
  expect(static_cast<bool>(check_resolvent(scaled(Symmetric{}, 2), Eigen::MatrixXd::Zero(2, 2), 10)));
  expect(static_cast<bool>(check_adjoint(A, Eigen::VectorXcd())));
  return failures;
}
