// A wrong call throws, with the name, the value and the range.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

}  // namespace

TEST_CASE("parameters of policies and restart rules") {
  CHECK_THROWS_AS(bound(ProximalPoint{2}, 1), std::invalid_argument);
  CHECK_THROWS_WITH(bound(ProximalPoint{2}, 1),
                    contains("ProximalPoint.relaxation is 2, but must be in (0, 2)"));
  CHECK_THROWS_WITH(bound(ProximalPoint{0}, 1), contains("relaxation is 0"));
  CHECK_THROWS_WITH(bound(Halpern{2.5}, 1), contains("Halpern.reflection is 2.5"));
  CHECK_THROWS_WITH(bound(Halpern{not_a_number}, 1), contains("reflection is nan"));
  CHECK_THROWS_WITH(bound(Symplectic{.r = 1}, 1), contains("Symplectic.r is 1"));
  CHECK_THROWS_WITH(bound(Symplectic{.c = 16}, 1), contains("Symplectic.c is 16"));
  CHECK(bound(Symplectic{.c = 16, .allow_unproven = true}, 1) == infinity);
  CHECK_THROWS_WITH(bound(TwoStepInertial{.theta = 0.4}, 1), contains("theta is 0.4"));
  CHECK_THROWS_WITH(bound(TwoStepInertial{.theta = 0.3}, 1),
                    contains("delta is -0.14, but must be in (-0.02"));
  CHECK_THROWS_WITH(bound(TwoStepInertial{.delta = 0.1}, 1), contains("delta is 0.1"));
  CHECK_THROWS_WITH(bound(Kim{}, 0), contains("n is 0"));
  CHECK_THROWS_WITH((Restarted{Kim{}, Every{0}}.validate()), contains("Every.interval is 0"));
  CHECK_THROWS_WITH((Restarted{Halpern{3}}.validate()), contains("reflection is 3"));
  CHECK_THROWS_WITH(StronglyMonotone{}.validate(), contains("modulus is 0"));
  CHECK_THROWS_WITH((StronglyMonotone{1, -1}.validate()), contains("step is -1"));
  CHECK_THROWS_WITH(Adaptive{.sufficient = 1}.validate(), contains("sufficient is 1"));
  CHECK_THROWS_WITH(Adaptive{.necessary = -1}.validate(), contains("necessary is -1"));
  CHECK_THROWS_WITH(Adaptive{.longest = 0}.validate(), contains("longest is 0"));
}

TEST_CASE("each range ends exactly where its theorem does") {
  const auto accepts = [](const auto& parameters) {
    try {
      parameters.validate();
      return true;
    } catch (const std::invalid_argument&) {
      return false;
    }
  };
  const double hair = 1e-9;
  CHECK((accepts(ProximalPoint{hair}) && accepts(ProximalPoint{2 - hair})));
  CHECK((accepts(Halpern{hair}) && !accepts(Halpern{0})));
  CHECK((accepts(Halpern{2}) && !accepts(Halpern{2 + hair})));
  CHECK((accepts(Symplectic{.r = 2}) && !accepts(Symplectic{.r = 2 - hair})));
  CHECK((accepts(Symplectic{.c = hair}) && !accepts(Symplectic{.c = 0})));
  CHECK((accepts(Symplectic{.c = 1}) && !accepts(Symplectic{.c = 1 + hair})));
  CHECK((accepts(TwoStepInertial{0, 0}) && !accepts(TwoStepInertial{-hair, 0})));
  CHECK((accepts(TwoStepInertial{1.0 / 3 - hair, 0}) && !accepts(TwoStepInertial{0, hair})));
  CHECK_THROWS_WITH(TwoStepInertial{.theta = 1.0 / 3}.validate(), contains("must be in [0, 1/3)"));
  CHECK((accepts(TwoStepInertial{0.25, hair - 0.0625}) && !accepts(TwoStepInertial{0.25, -0.0625})));
  CHECK((accepts(Anderson{1}) && !accepts(Anderson{0})));
  CHECK((accepts(GeneralProximalPoint{kim_coefficients, 1}) &&
         !accepts(GeneralProximalPoint{kim_coefficients, 0})));
  CHECK(accepts(Every{1}));
  CHECK((!accepts(Adaptive{.sufficient = -hair}) && !accepts(Adaptive{.necessary = 1})));
}

TEST_CASE("options and starts") {
  const VectorXd start = VectorXd::Ones(3);
  const auto run = [&](const Options& options, const VectorXd& from, double relaxation = 1) {
    solve(frb(prox::Box{0, 1}, prox::SquaredDistance{start}), ProximalPoint{relaxation}, from, options);
  };
  CHECK_THROWS_WITH(run({.tolerance = -1}, start), contains("tolerance is -1"));
  CHECK_THROWS_WITH(run({.relative_tolerance = not_a_number}, start), contains("relative_tolerance is nan"));
  CHECK_THROWS_WITH(run({.max_iterations = 0}, start), contains("max_iterations is 0"));
  CHECK_THROWS_WITH(run({.time_limit = -1}, start), contains("time_limit is -1"));
  CHECK_THROWS_WITH(run({.check_interval = 0}, start), contains("check_interval is 0"));
  CHECK_THROWS_WITH(run({.threads = 0}, start), contains("threads is 0"));
  CHECK_THROWS_WITH(run({.inner = {.initial = 0}}, start), contains("inner.initial is 0"));
  CHECK_THROWS_WITH(run({.inner = {.delta = 0}}, start), contains("inner.delta is 0"));
  CHECK_THROWS_WITH(run({}, VectorXd::Ones(4)), contains("the start has size 4, but must have size 3"));
  CHECK_THROWS_WITH(run({}, start * infinity), contains("the start has inf at entry 0"));
  CHECK_THROWS_WITH(run({}, start, 1.5), contains("frb_resolvent"));
}

TEST_CASE("data of operators") {
  MatrixXd a = gaussian(3, 2, 1);
  const VectorXd b = gaussian(3, 2);
  CHECK_THROWS_WITH(prox::L1{-1.0}, contains("L1 weight is -1"));
  CHECK_THROWS_WITH((prox::Box{1, 0}), contains("bounds [1, 0]"));
  CHECK_THROWS_WITH((prox::Box{infinity, infinity}), contains("bounds [inf, inf]"));
  CHECK_THROWS_WITH((prox::Box{b, VectorXd::Ones(2)}), contains("has size 2, but must have size 3"));
  CHECK_THROWS_WITH(prox::Point{b * not_a_number}, contains("at entry 0"));
  CHECK_THROWS_WITH((prox::SquaredDistance{b, -2.0}), contains("weight is -2"));
  CHECK_THROWS_WITH(prox::PointwiseL2<2>{-1}, contains("weight is -1"));
  CHECK_THROWS_WITH(prox::PointwiseL2<2>{}.value(b), contains("multiple of 2"));
  CHECK_THROWS_WITH((prox::LeastSquares{a, b.head(2)}), contains("b has size 2, but must have size 3"));
  CHECK_THROWS_WITH(Affine{a}, contains("3 by 2, but must be square"));
  a(2, 1) = not_a_number;
  CHECK_THROWS_WITH((prox::LeastSquares{a, b}), contains("A has nan at row 2, column 1"));
}

TEST_CASE("sizes and steps of splittings") {
  const MatrixXd a = gaussian(3, 2, 1);
  const VectorXd b = gaussian(3, 2);
  const prox::SquaredDistance three{b};
  const prox::L1 any{1.0};
  CHECK_THROWS_WITH(inclusion(any, 0.0), contains("step is 0"));
  CHECK_THROWS_WITH(douglas_rachford(three, any, -1.0), contains("step is -1"));
  CHECK_THROWS_WITH(douglas_rachford(three, prox::Point{b.head(2)}), contains("operator B has size 2"));
  CHECK_THROWS_WITH(pdhg(three, a, any), contains("f has size 3, but must have size 2"));
  CHECK_THROWS_WITH(pdhg(any, a, three, {.primal_step = 5, .dual_step = 5}), contains("but must be < 1"));
  CHECK_THROWS_WITH(pdhg(any, a, three, {.dual_step = 0}), contains("dual_step is 0"));
  CHECK_THROWS_WITH(pdhg(any, a * not_a_number, three), contains("K has"));
  CHECK_THROWS_WITH(alm(prox::SquaredDistance{0.0}, a, b.head(2)), contains("b has size 2"));
  CHECK_THROWS_WITH(admm(prox::SquaredDistance{0.0}, a, any, 0.0), contains("penalty is 0"));
  CHECK_THROWS_WITH(frb(any, three, 0.0), contains("step is 0"));
  CHECK_THROWS_WITH(frb(any, three, LineSearch{.shrink = 1}), contains("shrink is 1"));
  CHECK_THROWS_WITH(frb(any, three, LineSearch{.shrink = 0}), contains("shrink is 0"));
  CHECK_THROWS_WITH(frb(any, three, LineSearch{.delta = 0}), contains("delta is 0"));
  CHECK_THROWS_WITH(frb(any, three, LineSearch{.delta = 1}), contains("delta is 1"));
  CHECK_THROWS_WITH(frb_resolvent(any, three, -2.0), contains("step is -2"));
}
