// A user's variational inequalities: affine and nonlinear, with a Jacobian, with its pattern, and with
// neither.
#include <minty/problems/variational_inequality.hpp>

using Eigen::MatrixXd, Eigen::VectorXd;

bool solves(minty::VariationalInequality& problem, const VectorXd& x) {
  const minty::ProgramResult& result = minty::solve(problem, {.tolerance = 1e-9});
  return result.status == minty::Status::converged && (result.x - x).norm() < 1e-6 &&
         problem.warning().empty();
}

bool affine() {
  const MatrixXd M{{2, 1}, {-1, 2}};
  const VectorXd q{{-8, -6}};
  const MatrixXd A{{1, 1}};
  const VectorXd caps{{2}};
  const VectorXd zeros = VectorXd::Zero(2);
  minty::VariationalInequality market(minty::Affine{M, q}, {.A = A, .row_upper = caps, .lower = zeros});
  const minty::ProgramResult& result = minty::solve(market);  // x, and the prices in row_dual
  if (std::abs(result.row_dual[0] - 5) > 1e-5 || result.operator_calls != 0) return false;
  market.set_row_bounds(VectorXd{{0}}, VectorXd{{10}});
  if (!solves(market, VectorXd{{2, 4}})) return false;
  market.set_operator(minty::Affine{M, q / 2});
  minty::VariationalInequality in_a_disc(minty::Affine{M, q / 2}, {},
                                         {minty::norm_at_most(MatrixXd::Identity(2, 2), zeros, 3)});
  minty::VariationalInequality by_admm(minty::Affine{M, q / 2}, {.lower = zeros}, {},
                                       {.newton_finish = false});
  return solves(market, VectorXd{{1, 2}}) && solves(in_a_disc, VectorXd{{1, 2}}) &&
         solves(by_admm, VectorXd{{1, 2}});
}

bool nonlinear() {
  const auto F = minty::make_forward(
      [](const VectorXd& x, VectorXd& out) { out << x[0] * x[0] * x[0] + x[1] - 3, x[1] - x[0] - 1; });
  const auto smooth = minty::with_jacobian(F, [](const VectorXd& x) {
    return MatrixXd{{3 * x[0] * x[0], 1}, {-1, 1}};
  });
  if (!minty::check_jacobian(smooth, VectorXd{{2, 3}})) return false;
  const auto sparse = minty::with_jacobian_pattern(F, MatrixXd::Ones(2, 2));
  static_assert(minty::ability::HasJacobian<decltype(smooth)> && !minty::ability::HasJacobian<decltype(F)>);
  static_assert(minty::ability::HasJacobianPattern<decltype(sparse)>);
  const minty::Model orthant{.lower = VectorXd::Zero(2)};
  minty::VariationalInequality plain(F, orthant), by_jacobian(smooth, orthant), by_pattern(sparse, orthant);
  plain.set_start(VectorXd{{100, 100}});
  const VectorXd x{{1, 2}};
  return minty::solve(by_jacobian).jacobian_calls > 0 && solves(plain, x) && solves(by_jacobian, x) &&
         solves(by_pattern, x);
}

int main() { return affine() && nonlinear() ? 0 : 1; }
