// The queries of Anderson acceleration, and each of its safeguards.
#include <functional>
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

struct GivenMap {
  std::function<VectorXd(const VectorXd&)> t;

  void apply(const VectorXd& y, VectorXd& out) const { out = t(y); }
};

/// The first queries from zero, as columns.
MatrixXd anderson_queries(const GivenMap& map, Index size, Index count, Index memory, Index epoch = 1000) {
  MatrixXd queries(size, count);
  for (const auto& step : iterate(map, Restarted{Anderson{memory}, Every{epoch}}, VectorXd::Zero(size))) {
    queries.col(step.count() - 1) = step.query();
    if (step.count() == count) break;
  }
  return queries;
}

/// Moves by about 1 towards a fixed point that seems to be at 1e8, but never past `wall`.
GivenMap creep(double wall) {
  return {[=](const VectorXd& y) -> VectorXd {
    return VectorXd::Constant(1, std::min(y[0] + 1 - 1e-8 * y[0], wall));
  }};
}

}  // namespace

TEST_CASE("Anderson fits the latest changes, and drops a backward correction or a longer move") {
  const Index memory = GENERATE(1, 2, 3);
  int backward = 0;
  int longer = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    // The mean of the identity and two reflections.
    const MatrixXd resolvent = (MatrixXd::Identity(8, 8) + monotone_matrix(8, seed) / 4).inverse();
    const VectorXd shift = gaussian(8, seed + 100);
    const GivenMap map{[&](const VectorXd& y) -> VectorXd {
      const VectorXd u = y - soft_threshold(y, 3);
      return y - u + resolvent * (2 * u - y + shift);
    }};
    const MatrixXd y = anderson_queries(map, 8, 20, memory);
    MatrixXd moves(8, 20);
    MatrixXd images(8, 20);
    Index kept = 0;
    Index oldest = 0;
    double reach = 100;
    for (Index k = 0; k < 19; ++k) {
      images.col(kept) = map.t(y.col(k));
      const VectorXd move = moves.col(kept) = images.col(kept) - y.col(k);
      if (kept > 0 && move.norm() > moves.col(kept - 1).norm()) {
        ++longer;
        reach = std::max(reach / 4, 1.0);
        oldest = kept - 1;
        REQUIRE((y.col(k + 1) - images.col(oldest)).norm() < 1e-12);
        continue;
      }
      oldest = std::max(oldest, kept - memory);
      const Index width = kept - oldest;
      const MatrixXd changes = moves.middleCols(oldest + 1, width) - moves.middleCols(oldest, width);
      const MatrixXd advances = images.middleCols(oldest + 1, width) - images.middleCols(oldest, width);
      const MatrixXd gram = changes.transpose() * changes;
      const VectorXd gamma = gram.llt().solve(VectorXd(changes.transpose() * move));
      VectorXd correction = -(advances * gamma);
      if (correction.dot(move) < 0) ++backward, correction.setZero();
      if (correction.norm() > reach * move.norm()) {
        correction *= reach * move.norm() / correction.norm();
        reach *= 2;
      }
      REQUIRE((y.col(k + 1) - images.col(kept) - correction).norm() < 1e-8);
      ++kept;
    }
  }
  CHECK(backward > 0);
  CHECK(longer > 0);
}

TEST_CASE("Anderson's corrections double from 100 moves, within a budget whose sum is finite") {
  const MatrixXd y = anderson_queries(creep(infinity), 1, 20, 1);
  for (int k = 1; k < 19; ++k) {
    const double move = 1 - 1e-8 * y(0, k);
    CHECK(y(0, k + 1) - y(0, k) - move ==
          Approx(std::min(std::ldexp(50 * move, k), 1e6 * std::pow(k + 1, -1.1))));
  }
}

TEST_CASE("after an overshoot Anderson steps back and reaches a quarter as far, and a restart waits") {
  const MatrixXd alone{{0, 1, 102, 303, 103, 204, 104, 155, 105, 131}};
  CHECK((anderson_queries(creep(151), 1, 10, 1) - alone).norm() < 1e-2);
  const MatrixXd restarted{{0, 1, 102, 303, 103, 104, 105}};
  CHECK((anderson_queries(creep(151), 1, 7, 1, 4) - restarted).norm() < 1e-2);
}

TEST_CASE("Anderson's default memory is the documented one") { CHECK(Anderson{}.memory == 10); }
