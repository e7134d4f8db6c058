// How a restart moves a step that was left out.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

TEST_CASE("a restart lengthens the step of an inclusion fourfold") {
  double first = 0;
  for (const auto& step :
       iterate(inclusion(Affine{MatrixXd(rotation())}), Restarted{Kim{}, Every{1}}, VectorXd::Unit(2, 0))) {
    if (step.count() == 1) first = step.step_size();
    REQUIRE(step.step_size() == Approx(first * std::pow(4, step.count() - 1)));
    if (step.count() == 4) break;
  }
}

TEST_CASE("a restart moves the weight of PDHG halfway to the ratio of its moves, and at most tenfold") {
  // Its entries are hidden, so each side has one step.
  const auto k = scaled_map(gaussian(4, 3, 1), 1.0);
  const auto change = [&](double f_weight, double g_weight) {
    auto splitting =
        pdhg(prox::L1{f_weight}, k, prox::SquaredDistance{gaussian(4, 2), g_weight}, {.initial_weight = 2});
    const VectorXd start =
        splitting.state_from(VectorXd::Constant(3, f_weight > 1 ? 0 : 1), VectorXd::Zero(4));
    const VectorXd move =
        solve(std::as_const(splitting), Restarted{Kim{}}, start, {.max_iterations = 2}).state - start;
    REQUIRE(solve(splitting, Restarted{Kim{}}, start, {.max_iterations = 3, .check_interval = 1}).restarts ==
            1);
    const double weight = std::sqrt(splitting.dual_step() / splitting.primal_step());
    return std::pair{weight / 2, move.tail(4).norm() / move.head(3).norm() / 2};
  };
  const auto [factor, proposal] = change(0.1, 1);
  CHECK(factor == Approx(std::sqrt(proposal)));
  CHECK(change(1e3, 1).first == Approx(10));
  CHECK(change(0.1, 1e-6).first == Approx(0.1));
}
