// The shared regressions at a limit.
#include <minty/mpi/regression.hpp>

#include "support/problems.hpp"
#include "world.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// The proximal point method, but for one step that goes far astray.
struct Overshoot {
  Overshoot start(const VectorXd& /*y*/) const { return *this; }
  static void advance(Index k, VectorXd& y, const VectorXd& image) { y = (k == 20 ? -100 : 1) * image; }
};

}  // namespace

TEST_CASE("a shared regression that is cut short returns its best point") {
  const auto seed = static_cast<unsigned>(world().rank);
  MatrixXd x = gaussian(40, 5, 1 + seed);
  if (world().is_last()) x(3, 2) = 1e10;
  const VectorXd y = gaussian(40, 9 + seed).cwiseSign();
  mpi::LogisticRegression problem(MPI_COMM_WORLD, x, y, {.l1 = 0.5});
  double least = infinity;
  const RegressionResult fit =
      solve(problem, Overshoot{}, {.tolerance = 0, .check_interval = 1}, [&](const auto& step) {
        least = std::min(least, step.objective());
        return step.objective() < least * (1 + 1e-6);
      });
  REQUIRE(fit.status == Status::stopped);
  CHECK(fit.objective == least);
  double loss = (-y.array() * (x * fit.x).array()).exp().log1p().sum();
  MPI_Allreduce(MPI_IN_PLACE, &loss, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  CHECK(loss + 0.5 * fit.x.lpNorm<1>() == Approx(least).epsilon(1e-9));
}
