// Yuan and Zhang's scheme (51), the second form of their symplectic ADMM.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::symplectic_admm {

TEST_CASE("after its first pass, (51) is Symplectic over admm, started from z_1") {
  const auto seed = GENERATE(range(0U, 3U));
  const double r = GENERATE(2.0, 3.5);
  const double c = 0.8;
  const double rho = 0.4;
  // min ½‖x − p‖² + ‖y‖₁ subject to Ax − 2y = offset.
  const MatrixXd a = gaussian(6, 4, seed);
  const VectorXd p = gaussian(4, seed + 10);
  const VectorXd offset = gaussian(6, seed + 20);
  const MatrixXd normal = MatrixXd::Identity(4, 4) + rho * a.transpose() * a;

  VectorXd x(4);
  VectorXd y = gaussian(6, seed + 30);
  VectorXd lambda = gaussian(6, seed + 40);
  VectorXd z = gaussian(6, seed + 50);
  const auto pass = [&](double k) {
    x = normal.llt().solve(p - a.transpose() * (lambda - rho * (2 * y + offset)));
    const VectorXd misfit = a * x - offset;
    z += c * rho / r * (misfit - 2 * y);
    const VectorXd mixed = (r * z + k * lambda) / (k + r);
    y = soft_threshold((mixed / rho + k / (k + r) * misfit) / 2, 1 / (4 * rho));
    lambda = mixed + k * rho / (k + r) * misfit - 2 * rho * y;
  };

  pass(0);
  const auto splitting = admm(prox::SquaredDistance{p}, a, prox::L1{1.0}, Identity(6, -2), offset, rho);
  for (const auto& step : iterate(splitting, Symplectic{.r = r, .c = c}, z)) {
    REQUIRE((step.z() - y).norm() + (step.dual() - lambda).norm() < 1e-11);
    pass(static_cast<double>(step.count()));
    REQUIRE((step.x() - x).norm() < 1e-11);
    if (step.count() == 30) break;
  }
  CHECK(y.norm() > 0);
}

}  // namespace minty::test::symplectic_admm
