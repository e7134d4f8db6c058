// The driver, on a user's own splitting and policy.
#include <minty/core/iterate.hpp>
#include <minty/core/observers.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/policies/every.hpp>
#include <minty/policies/on_increase.hpp>
#include <ranges>
#include <sstream>
#include <vector>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// Ty = My + shift, until evaluation `fails_at` gives a NaN.
struct AffineMap {
  MatrixXd matrix = Matrix2d{{0.99, -0.099}, {0.099, 0.99}};
  double shift = 0;
  int fails_at = 0;
  int calls = 0;

  void apply(const VectorXd& y, VectorXd& out) {
    out = (matrix * y).array() + (++calls == fails_at ? std::numeric_limits<double>::quiet_NaN() : shift);
  }
};

struct Halfway {
  static void advance(Index /*k*/, VectorXd& y, const VectorXd& image) { y = (y + image) / 2; }
};

VectorXd unit() { return VectorXd::Unit(2, 0); }

/// The evaluations that were checked, and their places in their epochs.
struct Log {
  std::vector<Index> counts, epoch_counts;
  std::vector<double> residuals;

  void operator()(const auto& step) {
    counts.push_back(step.count());
    epoch_counts.push_back(step.epoch_count());
    residuals.push_back(step.residual());
  }
};

}  // namespace

TEST_CASE("statuses print by their names") {
  std::ostringstream out;
  out << Status::converged << ' ' << Status::iteration_limit << ' ' << Status::time_limit << ' '
      << Status::stopped << ' ' << Status::non_finite << ' ' << Status::not_monotone;
  CHECK(out.str() == "converged iteration_limit time_limit stopped non_finite not_monotone");
}

TEST_CASE("the first and the last evaluation are checked, and all are counted") {
  AffineMap map;
  Log log;
  const auto result =
      solve(map, Kim{}, unit(), {.tolerance = 0, .max_iterations = 17, .check_interval = 7}, log);
  CHECK(result.status == Status::iteration_limit);
  CHECK(log.counts == std::vector<Index>{1, 8, 15, 17});
  CHECK(map.calls == 17);
  CHECK(result.residual == log.residuals.back());
}

TEST_CASE("each limit gives its own status") {
  CHECK(solve(AffineMap{}, unit(), {.time_limit = 0}).status == Status::time_limit);
  CHECK(solve(AffineMap{}, unit(), {}, [](const auto& step) { return step.count() < 5; }).status ==
        Status::stopped);
  Log log;
  const auto result = solve(AffineMap{}, Kim{}, unit(),
                            {.tolerance = 0, .relative_tolerance = 0.01, .check_interval = 1}, log);
  CHECK(result.status == Status::converged);
  CHECK(result.residual <= 0.01 * log.residuals.front());
  CHECK(log.residuals[log.residuals.size() - 2] > 0.01 * log.residuals.front());
}

TEST_CASE("a NaN is never converged, whether or not its evaluation is checked") {
  const int evaluation = GENERATE(1, 2, 11, 25);
  CHECK(solve(AffineMap{.fails_at = evaluation}, unit()).status == Status::non_finite);
}

TEST_CASE("a policy needs only its step") {
  const AffineMap halve{.matrix = MatrixXd::Identity(2, 2) / 2};
  CHECK(solve(halve, Halfway{}, unit(), {.max_iterations = 3}).x[0] == 0.75 * 0.75 / 2);
  CHECK(solve(halve, Restarted{Halfway{}, Every{2}}, unit(), {.max_iterations = 3}).x[0] == 0.75 / 2 / 2);
}

TEST_CASE("restart rules fire when they say") {
  const Options options{.tolerance = 0, .max_iterations = 300};
  Log log;
  SECTION("on an increase") {
    CHECK(solve(AffineMap{}, Restarted{Kim{}, OnIncrease{}}, unit(), options, log).restarts > 1);
    REQUIRE(log.counts.size() == 300);
    for (std::size_t i = 2; i < 300; ++i) {
      const bool rose = log.epoch_counts[i - 1] > 1 && log.residuals[i - 1] > log.residuals[i - 2];
      REQUIRE((log.epoch_counts[i] == 1) == rose);
    }
    CHECK_FALSE(OnIncrease::due({2, 2, 1, 1, 1}));
  }
  SECTION("adaptively") {
    const auto due = [](Index count, double residual, double previous) {
      return Adaptive{}.due({count, 100, residual, 1, previous});
    };
    CHECK((due(10, 0.2, 0.3) && due(10, 0.5, 0.4) && due(36, 0.9, 0.95)));
    CHECK_FALSE((due(10, 0.21, 0.3) || due(10, 0.51, 0.4) || due(35, 0.9, 0.95)));
    CHECK_FALSE((due(10, 0.4, 0.4) || due(1, 0, 1)));
    CHECK(due(2, 0, 1));
  }
}

TEST_CASE("iterate is an input range that owns its splitting") {
  auto steps = iterate(AffineMap{}, Kim{}, unit());
  STATIC_REQUIRE(std::ranges::input_range<decltype(steps)>);
  auto moved = std::move(steps);
  double last = 0;
  for (const auto& step : moved | std::views::take(40)) last = step.residual();
  CHECK(last == solve(AffineMap{}, Kim{}, unit(), {.max_iterations = 40}).residual);
}

TEST_CASE("Trace writes CSV, and Progress a line a period") {
  std::ostringstream csv;
  const AffineMap halve{.matrix = MatrixXd::Identity(2, 2) / 2};
  solve(halve, ProximalPoint{}, unit(), {.max_iterations = 2}, Trace{csv});
  CHECK_THAT(csv.str(), contains("iteration,residual,seconds\n1,0.5,"));
  CHECK_THAT(csv.str(), contains("\n2,0.25,"));
  std::ostringstream lines;
  solve(halve, ProximalPoint{}, unit(), {.max_iterations = 2}, Progress{lines, 3600});
  CHECK(lines.str().empty());
  solve(halve, ProximalPoint{}, unit(), {.max_iterations = 2}, Progress{lines, 0});
  CHECK_THAT(lines.str(), contains("iteration 2  residual 0.25  seconds "));
}

TEST_CASE("a map that is not firmly nonexpansive is found out, and one on the edge is not") {
  CHECK(solve(AffineMap{.matrix = 1.01 * Matrix2d::Identity()}, unit()).status == Status::not_monotone);
  CHECK(solve(AffineMap{.matrix = Matrix2d{{0, 0.9}, {-0.9, 0}}}, unit()).status == Status::not_monotone);
  // The reflection of this map is a rotation, so the test holds with equality.
  const double scale = GENERATE(1e-8, 1.0, 1e8);
  const AffineMap edge{.matrix = Matrix2d{{0.9, 0.3}, {-0.3, 0.9}}, .shift = scale};
  const auto result =
      solve(edge, Kim{}, scale * unit(), {.tolerance = 0, .max_iterations = 5000, .check_interval = 1});
  CHECK(result.status != Status::not_monotone);
}

TEST_CASE("the lower bound on the distance to a solution is true, and grows where there is none") {
  const auto solvable = solve(AffineMap{}, Kim{}, 3 * unit(), {.max_iterations = 500});
  CHECK(solvable.distance_lower_bound <= 3);
  CHECK(solvable.distance_lower_bound > 2.5);
  const AffineMap drift{.matrix = Matrix2d::Identity(), .shift = 1};
  CHECK(solve(drift, Kim{}, unit(), {.max_iterations = 1000}).distance_lower_bound ==
        Approx(1000 * std::sqrt(2.0)));
  CHECK(solve(drift, unit(), {.max_iterations = 10'000}).distance_lower_bound > 2000);
}

TEST_CASE("iterations_for gives the least count that the bound allows") {
  CHECK(iterations_for(Kim{}, 1.0 / 64, 2) == 128);
  CHECK(iterations_for(Halpern{}, 1.0 / 64, 2) == 255);
  CHECK(iterations_for(Kim{}, 1, 0) == 1);
  const Index n = iterations_for(ProximalPoint{}, 1e-2, 1);
  CHECK((bound(ProximalPoint{}, n) <= 1e-4 && bound(ProximalPoint{}, n - 1) > 1e-4));
  CHECK_THROWS_WITH(iterations_for(ProximalPoint{}, 1e-30, 1), contains("guarantees no residual"));
}
