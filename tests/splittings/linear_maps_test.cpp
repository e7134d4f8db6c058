// Factorisations, norm estimates and the image gradient.
#include <Eigen/SVD>
#include <minty/linear/detail/ridge.hpp>
#include <minty/linear/gradient_2d.hpp>
#include <minty/linear/norm_estimate.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

template <class Matrix>
void check_ridge(const Matrix& a) {
  const VectorXd b = gaussian(a.rows(), 1);
  const VectorXd x = gaussian(a.cols(), 2);
  detail::Ridge<Matrix> ridge(a);
  ridge.set_target(a, b);
  for (const double step : {0.01, 3.0, 3.0}) {
    VectorXd u = x;
    ridge.solve(a, b, u, step, u);
    CHECK((u - x + step * (a.transpose() * (a * u - b))).norm() < 1e-9);
  }
}

}  // namespace

TEST_CASE("ridge regression meets its optimality condition, wide or tall, past one tile") {
  const Index rows = GENERATE(1, 150);
  const Index cols = GENERATE(1, 70, 200);
  check_ridge(gaussian(rows, cols, 3));
  check_ridge(sparse_gaussian(rows, cols, 4));
}

TEST_CASE("a singular system that has solutions is solved") {
  const SparseXd a = sparse_gaussian(60, 90, 5);
  const SparseXd gram = a.transpose() * a;
  const VectorXd b = gram * gaussian(90, 6);
  VectorXd dense = b;
  VectorXd sparse = b;
  detail::DensePencil<double, Eigen::Dynamic>(MatrixXd(gram), MatrixXd(gram)).solve_in_place(1, dense);
  detail::SparsePencil<double>(gram, gram).solve_in_place(1, sparse);
  CHECK((2 * (gram * dense) - b).norm() < 1e-9 * b.norm());
  CHECK((2 * (gram * sparse) - b).norm() < 1e-9 * b.norm());
}

TEST_CASE("the norm estimate is from below, and within 0.1%") {
  const Index rows = GENERATE(1, 5, 120);
  const MatrixXd a = gaussian(rows, 80, 7);
  const double norm = Eigen::JacobiSVD<MatrixXd>(a).singularValues()[0];
  CHECK(norm_estimate(a) <= norm * (1 + 1e-12));
  CHECK(norm_estimate(a) >= norm * 0.999);
  CHECK(norm_estimate(MatrixXd(MatrixXd::Zero(rows, 3))) == 0);
}

TEST_CASE("Gradient2d takes forward differences, and has the adjoint and the norm that it states") {
  const Index height = GENERATE(1, 8, 27);
  const Index width = GENERATE(1, 2, 19);
  const Gradient2d gradient(height, width);
  const MatrixXd image = gaussian(height, width, 8);
  const VectorXd pixels = image.reshaped();
  MatrixXd expected = MatrixXd::Zero(height, 2 * width);
  expected.topLeftCorner(height - 1, width) = image.bottomRows(height - 1) - image.topRows(height - 1);
  expected.middleCols(width, width - 1) = image.rightCols(width - 1) - image.leftCols(width - 1);
  VectorXd field(gradient.rows());
  gradient.apply(pixels, field);
  CHECK(field == VectorXd(expected.reshaped()));

  const VectorXd other = gaussian(gradient.rows(), 9);
  VectorXd adjoint(gradient.cols());
  gradient.apply_adjoint(other, adjoint);
  CHECK(adjoint.dot(pixels) == Approx(other.dot(field)).margin(1e-12));
  CHECK(norm_estimate(gradient) == Approx(gradient.norm_bound()).epsilon(1e-3));
}
