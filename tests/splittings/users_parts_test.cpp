// What users hand to operators: views with strides, functions that write to an output, and odd units.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// `call(x, out)` gives the same on blocks of larger matrices as on vectors, and writes nowhere else.
void check_blocks(Index rows, Index cols, Index out_cols, const auto& call) {
  const MatrixXd whole = gaussian(rows + 2, cols, 1);
  const MatrixXd block = whole.topRows(rows);
  VectorXd plain(rows * out_cols);
  call(VectorXd(block.reshaped()), plain);
  MatrixXd expected = gaussian(rows + 1, out_cols, 2);
  MatrixXd written = expected;
  expected.topRows(rows) = plain.reshaped(rows, out_cols);
  auto out = written.topRows(rows);
  call(whole.topRows(rows), out);
  CHECK((written - expected).norm() < 1e-14);
}

void check_blocks(const auto& op) {
  for (const Index rows : {1, 2})
    check_blocks(rows, 4 / rows, 4 / rows, [&](const auto& x, auto& out) { op.resolvent(x, 0.3, out); });
}

void halve(const VectorXd& x, double /*step*/, VectorXd& out) { out = x / 2; }

}  // namespace

TEST_CASE("a view with an outer stride is read and written where it lies") {
  MatrixXd m{{1, 2, 3}, {10, 20, 30}, {100, 200, 300}};
  CHECK(prox::L1{}.value(m.topRows(1)) == 6);
  CHECK(prox::L1{}.value(Eigen::Ref<const MatrixXd>(m.topRows(2))) == 66);
  CHECK(prox::L1{}.value(
            Eigen::Map<MatrixXd, 0, Eigen::OuterStride<>>(m.data(), 1, 2, Eigen::OuterStride<>(6))) == 4);
  CHECK(prox::Linear{VectorXd{{0, 1, 0, 0}}}.value(m.topLeftCorner(2, 2).transpose()) == 2);
  CHECK(Affine{m, m.topRows(1)}.offset() == VectorXd{{1, 2, 3}});
  VectorXd out(3);
  CHECK_THROWS_WITH(prox::Simplex{}.resolvent(m.topRows(1), 1, out), contains("must be a column vector"));
  prox::L1{}.resolvent(m.row(1), 1, m.row(1));
  CHECK(m == MatrixXd{{1, 2, 3}, {9, 19, 29}, {100, 200, 300}});

  check_blocks(prox::L1{VectorXd{{1, 2, 0, 3}}});
  check_blocks(prox::PointwiseL2<2>{});
  check_blocks(tilted(prox::L2{}, gaussian(4, 3)));
  check_blocks(prox::L2Ball{0.1});
  check_blocks(2, 3, 6, [](const auto& x, auto& image) { Gradient2d(2, 3).apply(x, image); });
  check_blocks(2, 6, 3, [](const auto& y, auto& image) { Gradient2d(2, 3).apply_adjoint(y, image); });
  check_blocks(2, 3, 3, [](const auto& x, auto& image) { Diagonal{gaussian(6, 4)}.apply(x, image); });
  const SlicedMatrix sliced{SparseXd(gaussian(4, 6, 5).sparseView())};
  check_blocks(2, 3, 2, [&](const auto& x, auto& image) { sliced.apply(x, image); });
}

TEST_CASE("an output may be taken by any reference, or as a view") {
  const auto check = [](auto function) {
    VectorXd out = VectorXd::Zero(2);
    make_resolvent(function).resolvent(VectorXd(VectorXd::Ones(2)), 1, out);
    CHECK(out == Vector2d{0.5, 0.5});
  };
  check([](const auto& x, double, auto& out) { out = x / 2; });
  check([](auto x, auto, auto&& out) mutable { out = x / 2; });
  check([](const auto& x, long double, VectorXd& out) { out = x / 2; });
  check([](const auto& x, double, Eigen::Ref<VectorXd> out) { out = x / 2; });
  check([](const Eigen::Ref<const VectorXd>& x, double, Eigen::Ref<VectorXd> out) { out = x / 2; });
  check([]<class D>(const auto& x, double, Eigen::MatrixBase<D>& out) { out = x / 2; });
  check([](auto&&... arguments) { halve(arguments...); });
  check(&halve);
  check(std::function(halve));
}

TEST_CASE("by_fista is right for an operator that is no gradient, and does not claim to be one") {
  const MatrixXd g = gaussian(6, 6, 1);
  const MatrixXd skew = g - g.transpose();
  const VectorXd x = gaussian(6, 2);
  static_assert(!traits_of<decltype(by_fista(Skew{skew}, prox::Zero{}))>.subdifferential);
  static_assert(!traits_of<decltype(inclusion(by_fista(Skew{skew}, prox::Zero{})))>.subdifferential);
  static_assert(
      traits_of<decltype(inclusion(by_fista(Affine{skew * skew.transpose()}, prox::Zero{})))>.subdifferential);
  static_assert(traits_of<decltype(by_fista(prox::Huber{}, prox::L1{}))>.subdifferential);
  for (const MatrixXd& m : {skew, MatrixXd(skew + g * g.transpose()), MatrixXd(g * g.transpose())}) {
    for (const double lipschitz : {m.norm(), infinity}) {
      const auto forward = make_forward([&](const auto& u, auto& out) { out = m * u; }, lipschitz);
      for (const double step : {0.01, 0.3, 20.0}) {
        const VectorXd exact = (MatrixXd::Identity(6, 6) + step * m).lu().solve(x);
        for (const double tolerance : {0.5, 1e-9}) {
          CAPTURE(m(0, 0), lipschitz, step, tolerance);
          VectorXd out(6);
          const Certificate certificate = by_fista(forward, prox::Zero{}).resolvent(x, step, out, tolerance);
          CHECK(certificate.error <= tolerance);
          CHECK((out - exact).norm() <= certificate.error + 1e-13);
        }
      }
    }
  }
}

TEST_CASE("a line search finds its first step in any units") {
  const VectorXd centre = gaussian(5, 1);
  for (const double unit : {1e-9, 1.0, 1e9}) {
    const double curvature = 1 / (unit * unit);
    const auto gradient =
        make_forward([&](const auto& u, auto& out) { out = curvature * (u - unit * centre); });
    VectorXd out(5);
    const Certificate certificate =
        by_fista(gradient, prox::Zero{})
            .resolvent(VectorXd(3 * unit * centre), 1 / curvature, out, 1e-9 * unit);
    CHECK((out / unit - 2 * centre).norm() < 1e-8);
    CHECK(certificate.iterations < 100);
  }
}

TEST_CASE("an affine set is empty, or not, in any units") {
  const MatrixXd a{{1, 2, 0}, {2, 4, 0}};
  for (const double unit : {1e-12, 1.0, 1e12}) {
    CHECK_NOTHROW(prox::AffineSet{a, VectorXd{{unit, 2 * unit}}});
    CHECK_THROWS_WITH((prox::AffineSet{a, VectorXd{{unit, 3 * unit}}}), contains("is empty"));
  }
}
