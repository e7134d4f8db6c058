// An American put under Black and Scholes, backwards from its expiry by implicit steps. Each is a
// complementarity problem: the value is at least the payoff, and obeys the equation wherever it is more. The
// exercise boundary goes to boundary.csv, which american_option.gp draws.
#include <cstdio>
#include <fstream>
#include <minty/problems/variational_inequality.hpp>

int main() {
  constexpr double strike = 100, rate = 0.05, volatility = 0.2, years = 1;
  constexpr int points = 2001, steps = 500;
  constexpr double dt = years / steps, dx = 2.0 / (points - 1);

  // In x = log(price/strike), from −1 to 1. The two ends keep their payoffs.
  const Eigen::ArrayXd prices = strike * Eigen::ArrayXd::LinSpaced(points, -1, 1).exp();
  const Eigen::VectorXd payoff = (strike - prices).max(0);
  Eigen::VectorXd upper = Eigen::VectorXd::Constant(points, minty::infinity);
  for (const int end : {0, points - 1}) upper[end] = payoff[end];

  const double diffusion = volatility * volatility / (2 * dx * dx);
  const double drift = (rate - volatility * volatility / 2) / (2 * dx);
  Eigen::SparseMatrix<double> step(points, points);
  step.reserve(Eigen::VectorXi::Constant(points, 3));
  for (int i = 0; i < points; ++i) {
    step.insert(i, i) = 1 + dt * (2 * diffusion + rate);
    if (i > 0) step.insert(i, i - 1) = -dt * (diffusion - drift);
    if (i + 1 < points) step.insert(i, i + 1) = -dt * (diffusion + drift);
  }

  minty::VariationalInequality option(minty::Affine{step}, {.lower = payoff, .upper = upper});
  std::ofstream boundary("boundary.csv");
  Eigen::VectorXd value = payoff;
  minty::Index iterations = 0;
  for (int k = 1; k <= steps; ++k) {
    // Each solve starts from the one before.
    option.set_cost(-value);
    const minty::ProgramResult& result = minty::solve(option, {.tolerance = 1e-9});
    if (result.status != minty::Status::converged) return 1;
    value = result.x;
    iterations += result.iterations;
    int exercised = 0;
    while (value[exercised + 1] == payoff[exercised + 1]) ++exercised;
    boundary << k * dt << ',' << prices[exercised] << '\n';
  }
  std::printf("value at the money  %.3f\niterations a step   %.1f\n", value[points / 2],
              static_cast<double>(iterations) / steps);
  return boundary.flush() ? 0 : 1;
}
