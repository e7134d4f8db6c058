// Sparse matrices with a few dense rows or columns. A Gram matrix of the size `large` would take 30 GB.
#include <minty/minty.hpp>

#include "support/allocation_count.hpp"
#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

constexpr int large = 50'000;

/// [B, columns], for a well-conditioned band B. In the rows from `banded` on, B is zero or repeats its first.
SparseXd beside_band(const MatrixXd& columns, Index banded, bool repeats = false) {
  const VectorXd noise = gaussian(banded, 1);
  std::vector<Eigen::Triplet<double, Index>> entries;
  for (Index i = 0; i < columns.rows(); ++i) {
    if (i < banded || repeats) {
      const Index j = i < banded ? i : 0;
      entries.emplace_back(i, j, 2);
      entries.emplace_back(i, j + 1, std::sin(noise[j]));
    }
    for (Index k = 0; k < columns.cols(); ++k) entries.emplace_back(i, banded + 1 + k, columns(i, k));
  }
  SparseXd a(columns.rows(), banded + 1 + columns.cols());
  a.setFromTriplets(entries.begin(), entries.end());
  return a;
}

double relative_error(const VectorXd& found, const VectorXd& expected) {
  return (found - expected).norm() / expected.norm();
}

}  // namespace

TEST_CASE("least squares and graphs stay sparse with dense rows or columns") {
  const SparseXd wide = beside_band(gaussian(large, 3, 2), large - 2, GENERATE(false, true));
  const SparseXd a = GENERATE(false, true) ? SparseXd(wide.transpose()) : wide;
  const VectorXd u = gaussian(a.cols(), 3);
  const VectorXd misfit = gaussian(a.rows(), 4);
  const prox::LeastSquares f{a, VectorXd(a * u - misfit)};
  VectorXd out = u;
  f.resolvent(u, 1, out);
  for (const double step : {1e-3, 10.0}) {
    const VectorXd x = u + step * (a.transpose() * misfit);
    const std::size_t allocations = allocation_count();
    f.resolvent(x, step, out);
    const std::size_t new_allocations = allocation_count() - allocations;
    CHECK(new_allocations == 0);
    CHECK(relative_error(out, u) < 1e-9);
  }

  // (−Aᵀy, y) is normal to the graph.
  VectorXd member(a.cols() + a.rows());
  VectorXd point(member.size());
  member << u, a * u;
  point << u - a.transpose() * misfit, a * u + misfit;
  prox::Graph{a}.resolvent(point, 1, point);
  CHECK(relative_error(point, member) < 1e-9);
}

TEST_CASE("an affine set stays sparse with dense columns, even if its rows are dependent") {
  const SparseXd a = beside_band(gaussian(large, 3, 5), large - GENERATE(0, 2, 6), GENERATE(false, true));
  const VectorXd member = gaussian(a.cols(), 6);
  VectorXd x = member + a.transpose() * gaussian(large, 7);
  prox::AffineSet{a, VectorXd(a * member)}.resolvent(x, 1, x);
  CHECK(relative_error(x, member) < 1e-9);
}

TEST_CASE("a quadratic subproblem stays sparse with dense rows in the map and in the loss") {
  const SparseXd k = beside_band(gaussian(large, 2, 8), large - 2, GENERATE(false, true)).transpose();
  const VectorXd solution = gaussian(large, 9);
  const VectorXd target = k * solution;
  const auto check = [&]<class F>(const F& f) {
    detail::QuadraticSubproblem<F, SparseXd> subproblem(f, k);
    VectorXd x(large);
    for (const double rho : {0.1, 30.0}) {
      subproblem.solve(k, target, rho, x);
      CHECK(relative_error(x, solution) < 1e-8);
    }
  };
  check(prox::Zero{});
  const SparseXd a = beside_band(gaussian(large, 1, 10), large / 2).transpose();
  check(prox::LeastSquares{a, VectorXd(a * solution)});
}

TEST_CASE("huge entries in dense rows cost no digits, in any units and in float") {
  constexpr int size = 200;
  const double unit = GENERATE(1e-6, 1.0, 1e6);
  MatrixXd columns = gaussian(size, 3, 11);
  columns(GENERATE(0, 7, 100, 199), 0) = 1e8;
  columns(50, 2) = GENERATE(1.0, -1e4);
  const SparseXd a = unit * beside_band(columns, size).transpose();
  const VectorXd b = unit * gaussian(a.rows(), 12);
  const VectorXd x = gaussian(size, 13);
  const double step = 3 / (unit * unit);
  // Cholesky's error does not depend on the units of the unknowns.
  const MatrixXd dense = a;
  const MatrixXd normal = MatrixXd::Identity(size, size) + step * dense.transpose() * dense;
  const VectorXd expected = normal.llt().solve(VectorXd(x + step * (a.transpose() * b)));

  VectorXd out = x;
  prox::LeastSquares{a, b}.resolvent(x, step, out);
  CHECK(relative_error(out, expected) < 1e-12);
  Eigen::VectorXf single = x.cast<float>();
  prox::LeastSquares{Eigen::SparseMatrix<float>(a.cast<float>()), Eigen::VectorXf(b.cast<float>())}.resolvent(
      single, static_cast<float>(step), single);
  CHECK(relative_error(single.cast<double>(), expected) < 1e-4);
}

TEST_CASE("columns of middling length stay apart only where they would fill the factor") {
  constexpr Index size = 10'000;
  constexpr Index count = 40;
  MatrixXd blocks = MatrixXd::Zero(size, count);
  for (Index k = 0; k < count; ++k) blocks.col(k).segment(k * size / count, size / 64).setOnes();
  const MatrixXd scattered = gaussian(size, count, 14).sparseView(2.42, 1);
  const auto apart = [](const MatrixXd& columns) {
    return detail::row_gram<SparseXd>(SparseXd(beside_band(columns, size).pruned())).columns.cols();
  };
  CHECK(apart(blocks) == 0);
  CHECK(apart(scattered) > count / 2);
}
