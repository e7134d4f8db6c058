// The LDU on the layout of the LDLᵀ, against Eigen's dense LU with pivoting.
#include <Eigen/LU>
#include <minty/core/solve.hpp>
#include <minty/operators/affine.hpp>
#include <minty/operators/box.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/splittings/diagonal_admm.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::unsymmetric_factor {
namespace {

MatrixXd sparse_normals(Index rows, Index columns, double cut, unsigned seed) {
  const MatrixXd dense = gaussian(rows, columns, seed);
  return (dense.array().abs() > cut).select(dense, 0);
}

double error_of_solve(detail::KktSystem<double>& system, const MatrixXd& m, const MatrixXd& a,
                      unsigned seed) {
  const Index n = m.rows();
  const VectorXd diagonal = gaussian(n + a.rows(), seed).cwiseAbs().array() + 0.1;
  MatrixXd whole(diagonal.size(), diagonal.size());
  whole << m + MatrixXd(diagonal.head(n).asDiagonal()), a.transpose(), a,
      -MatrixXd(diagonal.tail(a.rows()).cwiseInverse().asDiagonal());
  VectorXd x = gaussian(diagonal.size(), seed + 1);
  const VectorXd right = whole.partialPivLu().solve(x);
  system.factorise(diagonal);
  system.solve_in_place(x);
  return (x - right).norm() / right.norm();
}

TEST_CASE("an unsymmetric KKT system is solved, from thin columns to wide panels") {
  const auto [n, cut] = GENERATE(table<Index, double>({{1, 0}, {9, 1}, {60, 2.2}, {150, 2.4}, {150, 0}}));
  const Index rows = GENERATE(0, 7);
  CAPTURE(n, cut, rows);
  // Its pattern is not symmetric either.
  const MatrixXd upper = sparse_normals(n, n, cut, 1).triangularView<Eigen::StrictlyUpper>();
  const MatrixXd skew = sparse_normals(n, n, cut + 0.3, 2);
  const VectorXd sums = upper.cwiseAbs().rowwise().sum() + upper.cwiseAbs().colwise().sum().transpose();
  const MatrixXd m = upper + skew - skew.transpose() + MatrixXd(sums.asDiagonal()) / 2;
  const MatrixXd a = sparse_normals(rows, n, cut, 3);
  auto system = detail::KktSystem<double>::unsymmetric(m.sparseView(), a.sparseView());
  for (const unsigned seed : {4U, 6U}) CHECK(error_of_solve(system, m, a, seed) < 1e-11);
}

TEST_CASE("the rows of a saddle point get the signs that make it symmetric, and other matrices get none") {
  constexpr Index n = 40;
  const VectorXd sides = gaussian(n, 1).cwiseSign();
  const MatrixXd half = sparse_normals(n, n, 1.8, 2);
  MatrixXd m = sides.asDiagonal() * (half + half.transpose());
  m.diagonal().setConstant(12);
  const bool is_spoilt = GENERATE(false, true);
  // Three rows that each differ from the other two.
  if (is_spoilt) m.topLeftCorner(3, 3) = MatrixXd{{12, 1, 1}, {-1, 12, 1}, {-1, -1, 12}};
  const SparseXd upper = MatrixXd(m.triangularView<Eigen::Upper>()).sparseView();
  const SparseXd mirrored = MatrixXd(m.transpose().triangularView<Eigen::Upper>()).sparseView();
  detail::RowSigns<double> found;
  REQUIRE(found.find(detail::UpperPattern(upper), upper.valuePtr(), mirrored.valuePtr()) == !is_spoilt);
  if (!is_spoilt)
    CHECK((found.signs().asDiagonal() * m).isApprox(m.transpose() * found.signs().asDiagonal()));
  auto system = detail::KktSystem<double>::unsymmetric(m.sparseView(), SparseXd(0, n));
  CHECK(error_of_solve(system, m, MatrixXd(0, n), 3) < 1e-12);
}

TEST_CASE("diagonal_admm takes an Affine that is not symmetric") {
  // At (1, 1) the row x + y ≤ 2 has the multiplier 5.
  auto splitting =
      diagonal_admm(Affine{MatrixXd{{2, 1}, {-1, 2}}, VectorXd{{-8, -6}}}, prox::Box{0.0, infinity},
                    SparseXd(MatrixXd{{1, 1}}.sparseView()), prox::Box{-infinity, 2.0});
  const auto result = solve(splitting, ProximalPoint{}, {.tolerance = 1e-10});
  CHECK(result.status == Status::converged);
  CHECK((result.x - Vector2d(1, 1)).norm() < 1e-8);
  CHECK(result.dual[2] == Approx(5));
}

}  // namespace
}  // namespace minty::test::unsymmetric_factor
