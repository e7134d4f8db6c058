// Squared residuals from an independent NumPy implementation. tests/compatibility/api_tour.cpp holds the
// rows for the rotation, DRS, PDHG, ADMM and ALM.
#include <complex>
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace {

using namespace minty;
using namespace minty::test;

double squared_residual(const auto& policy) {
  const auto splitting = inclusion(Affine{MatrixXd(damped_rotation())}, 1.0);
  return std::pow(
      solve(splitting, policy, VectorXd::Unit(2, 0), {.tolerance = 0, .max_iterations = 200}).residual, 2);
}

Approx near(double value) { return Approx(value).epsilon(1e-7).scale(0); }

}  // namespace

TEST_CASE("the damped rotation after 200 evaluations") {
  CHECK(squared_residual(ProximalPoint{}) == near(5.519963542e-07));
  CHECK(squared_residual(Kim{}) == near(6.253296451e-06));
  CHECK(squared_residual(TwoStepInertial{}) == near(4.710421183e-07));
  CHECK(squared_residual(Halpern{}) == near(2.474710616e-05));
  CHECK(squared_residual(Symplectic{}) == near(6.156768769e-06));
  CHECK(squared_residual(Restarted{Kim{}, Every{7}}) == near(3.431719158e-08));
}

TEST_CASE("Kim's Figure 2") {
  CHECK(squared_residual(Restarted{Kim{}, Every{17}}) == near(3.045227941e-11));
  CHECK(squared_residual(Restarted{Kim{}, Every{34}}) == near(4.728323593e-14));
  CHECK(squared_residual(Restarted{Kim{}, Every{68}}) == near(1.215966998e-09));
  CHECK(squared_residual(Restarted{Kim{}, Every{136}}) == near(6.734088545e-08));
  CHECK(squared_residual(Restarted{Kim{}, StronglyMonotone{.modulus = 0.02}}) == near(6.734088545e-08));
}

TEST_CASE("Kim's queries follow his own recurrence") {
  const MatrixXd t = (Matrix2d::Identity() + rotation()).inverse();
  VectorXd x = VectorXd::Unit(2, 0);
  VectorXd y = x;
  VectorXd earlier_y = x;
  for (const auto& step : iterate(inclusion(Affine{MatrixXd(rotation())}, 1.0), Kim{}, x)) {
    REQUIRE((step.query() - y).norm() < 1e-13);
    const auto k = static_cast<double>(step.count() - 1);
    const VectorXd next_x = t * y;
    earlier_y = std::exchange(y, VectorXd(next_x + k / (k + 2) * (next_x - 2 * x + earlier_y)));
    x = next_x;
    if (step.count() == 100) break;
  }
}

TEST_CASE("a relaxed step scales the residual by |1 + γ(t − 1)|, where T multiplies by the complex t") {
  const std::complex<double> t = 1.0 / std::complex<double>(1.02, 1 / std::sqrt(99.0));
  for (const double gamma : {0.3, 1.9}) {
    CHECK(squared_residual(ProximalPoint{gamma}) ==
          near(std::norm(t - 1.0) * std::pow(std::norm(1.0 + gamma * (t - 1.0)), 199)));
  }
}

TEST_CASE("the bounds that no operator here attains, worked out by hand") {
  CHECK(bound(ProximalPoint{}, 1) == 1);
  CHECK(bound(ProximalPoint{1.5}, 4) == near(1.0 / 3));
  CHECK(bound(Symplectic{.r = 3, .c = 0.5}, 4) == near(18 / (2 * 4.5)));
  CHECK(bound(Symplectic{.r = 1.9, .allow_unproven = true}, 4) == infinity);
  CHECK(bound(TwoStepInertial{.theta = 0.2, .delta = -0.1}, 5) == near(3 * 1.05 * 0.9 / (0.02 * 5)));
}

TEST_CASE("the interval of StronglyMonotone is e/(λμ), and at least 1") {
  CHECK(StronglyMonotone{.modulus = 0.02, .step = 4}.interval() == 34);
  CHECK(StronglyMonotone{.modulus = 100}.interval() == 1);
}
