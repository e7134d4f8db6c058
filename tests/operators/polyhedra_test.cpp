// The projections on a polyhedron and on an intersection: their results, and what they claim of them.
#include <minty/operators/box.hpp>
#include <minty/operators/capped_simplex.hpp>
#include <minty/operators/half_space.hpp>
#include <minty/operators/intersection.hpp>
#include <minty/operators/l2_ball.hpp>
#include <minty/operators/monotone_cone.hpp>
#include <minty/operators/orthants.hpp>
#include <minty/operators/polyhedron.hpp>

#include "harness.hpp"
#include "support/allocation_count.hpp"

using namespace minty;
using namespace minty::test;

namespace {

struct Projected {
  VectorXd u;
  Certificate certificate;
};

Projected projected(const auto& set, const VectorXd& x, double tolerance = 0) {
  Projected result{x, {}};
  result.certificate = set.resolvent(x, 1.0, result.u, tolerance);
  return result;
}

/// Small integers, so that x = u + Aᵀy holds exactly and u is the projection. A third of the rows are tight
/// with no multiplier, and there may be more tight rows than unknowns.
struct PlantedPolyhedron {
  MatrixXd a;
  VectorXd u, x, lower, upper;

  PlantedPolyhedron(Index rows, Index cols, unsigned seed)
      : a((2 * gaussian(rows, cols, seed)).array().round()),
        u((4 * gaussian(cols, seed + 1)).array().round()) {
    VectorXd y = (3 * gaussian(rows, seed + 2)).array().round();
    lower = upper = a * u;
    for (Index i = 0; i < rows; ++i) {
      if (i % 7 != 6) (y[i] > 0 ? lower[i] : upper[i]) -= (y[i] > 0 ? 1 : -1) * (i % 2 == 0 ? 3 : infinity);
      if (i % 3 != 0) y[i] = 0;
      if (i % 3 == 1) lower[i] -= 1;
      if (i % 3 == 1) upper[i] += 2;
    }
    x = u + a.transpose() * y;
  }
};

}  // namespace

TEST_CASE("polyhedra and intersections pass the harness") {
  CHECK_OPERATOR(prox::Polyhedron{d.matrix(8, d.n), -0.3, 0});
  CHECK_OPERATOR_AT(sizes(1, 5), intersection(prox::L2Ball{0.7}, prox::Nonnegative{}));
}

TEST_CASE("a polyhedron's certificate bounds its error, with degenerate rows in any units") {
  for (const auto& [rows, cols] : {std::pair<Index, Index>{1, 1}, {9, 2}, {6, 10}, {30, 10}, {90, 25}}) {
    for (unsigned seed = 0; seed < 60; seed += 3) {
      CAPTURE(rows, cols, seed);
      const PlantedPolyhedron p(rows, cols, seed);
      const VectorXd units =
          (20 * gaussian(rows, seed)).unaryExpr([](double e) { return std::exp2(std::round(e)); });
      const double scale = std::exp2(30 * static_cast<int>(seed / 3 % 3) - 30);
      const prox::Polyhedron set{MatrixXd(units.asDiagonal() * p.a),
                                 VectorXd(scale * units.cwiseProduct(p.lower)),
                                 VectorXd(scale * units.cwiseProduct(p.upper))};
      for (const double elsewhere : {0.0, 1.0, 1e9}) {
        CHECK(projected(set, elsewhere * scale * gaussian(cols, seed)).certificate.error < infinity);
        const auto [u, certificate] = projected(set, scale * p.x, 1e-3);
        CHECK((u - scale * p.u).norm() <= certificate.error);
        CHECK(certificate.error <= 1e-10 * scale * (1 + p.x.norm()));
      }
    }
  }
}

TEST_CASE("a polyhedron's certificate sees a narrow wedge, where a small residual hides a long way") {
  for (const double angle : {0x1p-10, 0x1p-20, 0x1p-35}) {
    // Around the axis (3, 4), with its tip at (3, 4).
    const MatrixXd a{{4 + 3 * angle, -3 + 4 * angle}, {-4 + 3 * angle, 3 + 4 * angle}};
    const prox::Polyhedron wedge{a, -infinity, 25 * angle};
    const auto [u, certificate] = projected(wedge, VectorXd{{6, 8}}, 1e-2);
    CHECK((u - VectorXd{{3, 4}}).norm() <= certificate.error);
    CHECK(certificate.error <= 1e-13 / angle);
  }
}

TEST_CASE("a polyhedron agrees with the sets that have projections of their own") {
  const Index n = 40;
  MatrixXd differences = -MatrixXd::Identity(n - 1, n), sums = MatrixXd::Identity(n + 1, n);
  differences.diagonal(1).setOnes();
  sums.row(n).setOnes();
  const prox::Polyhedron rising{Data<double>{}.sparse(differences), 0, infinity};
  VectorXd lower = VectorXd::Zero(n + 1), upper = VectorXd::Constant(n + 1, 0.25), exact(n);
  for (const double radius : {0.1, 1.0, 3.3, 10.0}) {
    lower[n] = upper[n] = radius;
    const prox::Polyhedron capped{sums, lower, upper};
    for (const double first : {0.0, 1e9, -1e9}) {
      VectorXd x = gaussian(n, 1);
      x[0] = first;
      prox::CappedSimplex{radius, 0.25}.resolvent(x, 1.0, exact);
      const auto [u, certificate] = projected(capped, x);
      CHECK((u - exact).norm() <= std::min(certificate.error, 1e-14 * x.norm()));
      prox::MonotoneCone{}.resolvent(x, 1.0, exact);
      CHECK((projected(rising, x).u - exact).norm() <= 1e-14 * x.norm());
    }
  }
}

TEST_CASE("an intersection finds the projection, and a second call goes on from the first") {
  const prox::Polyhedron sum{MatrixXd(MatrixXd::Ones(1, 20)), -infinity, 1};
  const auto set = intersection(prox::L2Ball{5}, prox::Box{0, 0.3}, sum);
  const VectorXd x = gaussian(20, 1);
  VectorXd exact(20), out(20);
  prox::CappedSimplex{1, 0.3}.resolvent(x, 1.0, exact);
  const auto [u, certificate] = projected(set, x, 1e-9);
  CHECK(certificate.error <= 1e-9);
  CHECK((u - exact).norm() <= 1e-9);
  CHECK(10 * projected(set, x, 1e-9).certificate.iterations < certificate.iterations);
  CHECK(set.value(u) == 0);
  CHECK(set.value(VectorXd::Constant(20, 0.2)) == infinity);

  const PlantedPolyhedron p(12, 20, 1);
  const prox::Polyhedron polyhedron{p.a, p.lower, p.upper};
  projected(polyhedron, p.x);
  CHECK(projected(polyhedron, p.x).certificate.iterations == 1);
  const std::size_t before = allocation_count();
  polyhedron.resolvent(x, 1.0, out, 0.0);
  set.resolvent(out, 1.0, out, 1e-3);
  CHECK(allocation_count() == before);

  out[0] = std::numeric_limits<double>::quiet_NaN();
  CHECK_FALSE(std::isfinite(projected(set, out).certificate.error));
  CHECK((projected(set, x).u - exact).norm() <= 1e-12);
}

TEST_CASE("an empty set is refused, or else its gap stays in the error") {
  const MatrixXd a{{1e9, 0}, {0, 1e-9}, {1, 1}};
  CHECK_NOTHROW(prox::Polyhedron{a, VectorXd{{1e9, 1e-9, 0}}, VectorXd{{2e9, 1, 2}}});
  CHECK_THROWS_WITH((prox::Polyhedron{a, VectorXd{{1e9, 1e-9, 0}}, VectorXd{{2e9, 1, 2 - 1e-12}}}),
                    contains("empty"));
  CHECK_THROWS_WITH((prox::Polyhedron{MatrixXd(0 * a), 1, 2}), contains("in row 0"));
  CHECK_THROWS_WITH((prox::Polyhedron{a, 2, 1}), contains("empty"));
  CHECK_THROWS_WITH((prox::Polyhedron{a, VectorXd{{1}}, 1}), contains("lower has size 1"));

  // A run converges only if the error is small, and small beside the first. So it must show the gap, and no
  // more than the size of the problem.
  for (const double scale : {1e-9, 1e9}) {
    const auto apart =
        intersection(prox::L2Ball{scale}, prox::HalfSpace{VectorXd{{-1e-9, 0}}, -3e-9 * scale});
    for (const double tolerance : {10 * scale, 0.0}) {
      const double error = projected(apart, VectorXd{{0, 2 * scale}}, tolerance).certificate.error;
      CHECK((error >= 2 * scale && error < 10 * scale));
    }
  }
}
