// The portfolio with the best expected return under a limit on its risk, for several limits.
#include <Eigen/Cholesky>
#include <cstdio>
#include <minty/problems/cone_program.hpp>

int main() {
  using Eigen::MatrixXd, Eigen::VectorXd;

  // Of bonds, property and shares, over a year.
  const VectorXd returns{{0.03, 0.06, 0.10}};
  const MatrixXd covariance{{0.0016, 0.0004, 0}, {0.0004, 0.0144, 0.0072}, {0, 0.0072, 0.04}};

  // The risk is the standard deviation of the return: ‖Fx‖, where FᵀF is the covariance.
  const MatrixXd F = covariance.llt().matrixU();
  const auto risk_at_most = [&](double limit) { return minty::norm_at_most(F, VectorXd::Zero(3), limit); };

  // The weights add up to 1, and none is negative.
  minty::ConeProgram program({.cost = returns,
                              .A = MatrixXd::Ones(1, 3),
                              .row_lower = VectorXd::Ones(1),
                              .row_upper = VectorXd::Ones(1),
                              .lower = VectorXd::Zero(3),
                              .maximise = true},
                             {risk_at_most(0.05)});

  std::puts(" risk  return   bonds  property  shares  return per risk");
  for (const double limit : {0.05, 0.10, 0.15, 0.25}) {
    program.set_constraint(0, risk_at_most(limit));
    const minty::ProgramResult& best = minty::solve(program);
    if (best.status != minty::Status::converged) return 1;

    // What more risk would earn. In a maximisation, that is minus the multiplier of the limit.
    const double price = -best.row_dual(program.rows_of(0))[0];
    std::printf("%5.3f  %6.4f  %6.3f  %8.3f  %6.3f  %15.3f\n", (F * best.x).norm(), best.objective, best.x[0],
                best.x[1], best.x[2], price);
  }
}
