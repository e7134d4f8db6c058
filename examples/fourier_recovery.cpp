// Recovers a complex image from a sixth of its Fourier coefficients, as in MRI: the least total variation
// that agrees with them. fourier_recovery.png has the moduli of the truth, of the inverse transform with
// zeros, and of the result.
#include <iostream>
#include <minty/minty.hpp>
#include <random>

#include "support/pictures/panels.hpp"

namespace {

constexpr Eigen::Index n = 96;

Eigen::MatrixXcd phantom() {
  return Eigen::MatrixXcd::NullaryExpr(n, n, [](Eigen::Index i, Eigen::Index j) {
    const auto within = [&](double row, double column, double height, double width) {
      return std::hypot((static_cast<double>(i) / n - row) / height,
                        (static_cast<double>(j) / n - column) / width) < 1;
    };
    if (within(0.35, 0.4, 0.15, 0.07)) return std::polar(0.15, 2.0);
    if (within(0.65, 0.58, 0.08, 0.12)) return std::polar(0.8, -1.0);
    if (within(0.5, 0.5, 0.4, 0.3)) return std::polar(0.45, 0.5);
    return std::polar(within(0.5, 0.5, 0.45, 0.35) ? 1.0 : 0.0, 0.0);
  });
}

/// The low frequencies, and ever fewer of the higher ones.
Eigen::ArrayXX<bool> sampling_pattern() {
  std::minstd_rand generator;
  return Eigen::ArrayXX<bool>::NullaryExpr(n, n, [&](Eigen::Index i, Eigen::Index j) {
    const double frequency = std::hypot(std::min(i, n - i), std::min(j, n - j));
    return frequency * std::uniform_real_distribution()(generator) < 4.6;
  });
}

}  // namespace

int main() {
  using namespace minty;
  const Eigen::MatrixXcd truth = phantom();

  const auto sample = product_map(Mask{sampling_pattern()}, Fourier2d(n, n));
  Eigen::VectorXcd data(sample.rows());
  sample.apply(truth, data);

  const Term variation{prox::PointwiseL2<2>{}, Gradient2d(n, n)};
  const Term agreement{prox::Point{data}, sample};
  auto problem = sum_of_terms(prox::Zero{}, variation, agreement);
  const auto result = solve(problem, {.tolerance = 1e-2});

  Eigen::MatrixXcd zero_filled(n, n);
  sample.apply_adjoint(data, zero_filled);
  examples::write_panels("fourier_recovery.png",
                         {truth.cwiseAbs(), zero_filled.cwiseAbs(), result.x.cwiseAbs()}, 2);
  const double error = (result.x - truth).norm() / truth.norm();
  std::cout << result.status << " after " << result.iterations << " iterations, from " << data.size()
            << " of " << truth.size() << " coefficients\nrelative error " << error << ", against "
            << (zero_filled - truth).norm() / truth.norm() << " with zeros\nwrote fourier_recovery.png\n";
  return result.status == Status::converged && error < 1e-2 ? 0 : 1;
}
