// Kim's §5, on restarts for the gap of a strongly convex and strongly concave function.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::saddle_gap {

TEST_CASE("restarts every e/(2λμ) divide the saddle gap by e, as in (35)") {
  CHECK(StronglyMonotone{.modulus = 2 * 0.02}.interval() == 68);

  const auto seed = GENERATE(range(0U, 3U));
  const double lambda = GENERATE(0.5, 2.0);
  const double coupling = GENERATE(0.0, 0.03, 1.0);
  const double mu = 0.02;
  // φ(u, v) = μ‖u‖²/2 + ⟨u, Kv⟩ − μ‖v‖²/2, whose gap φ(u, 0) − φ(0, v) is μ‖(u, v)‖²/2.
  MatrixXd field = mu * MatrixXd::Identity(7, 7);
  field.topRightCorner(3, 4) = coupling * gaussian(3, 4, seed);
  field.bottomLeftCorner(4, 3) = -coupling * gaussian(3, 4, seed).transpose();
  const VectorXd start = gaussian(7, seed + 10);

  const StronglyMonotone rule{.modulus = 2 * mu, .step = lambda};
  const double factor = 2 * lambda * mu * static_cast<double>(rule.interval());
  CHECK(factor == Approx(std::numbers::e).epsilon(0.01));
  double gap = mu * start.squaredNorm() / 2;
  for (const auto& step : iterate(inclusion(Affine{field}, lambda), Restarted{Kim{}, rule}, start)) {
    if (step.count() % rule.interval() != 0) continue;
    const double before = std::exchange(gap, mu * step.x().squaredNorm() / 2);
    REQUIRE(gap <= before / factor);
    if (step.count() == 5 * rule.interval()) break;
  }
}

}  // namespace minty::test::saddle_gap
