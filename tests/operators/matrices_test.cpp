// The operators that hold a matrix, or act on one, through the harness.
#include <minty/minty.hpp>

#include "harness.hpp"

using namespace minty;
using namespace minty::test;

namespace {

template <class Scalar>
Eigen::MatrixX<Scalar> skew(Data<Scalar> d) {
  return (d.matrix(d.n, d.n) - d.matrix(d.n, d.n).transpose()) / 4;
}

/// Of rank 2 at most. Its entries are multiples of 1/64, so it is semidefinite in float too.
template <class Scalar>
Eigen::MatrixX<Scalar> gram(Data<Scalar> d) {
  const Eigen::MatrixX<Scalar> root = (2 * d.matrix(d.n, 2)).array().round() / 8;
  return root * root.transpose();
}

/// Two rows, and a third that is their sum.
template <class Scalar>
Eigen::MatrixX<Scalar> dependent(Data<Scalar> d) {
  Eigen::MatrixX<Scalar> rows = (4 * d.matrix(3, d.n)).array().round();
  rows.row(2) = rows.row(0) + rows.row(1);
  return rows;
}

}  // namespace

TEST_CASE("quadratic losses") {
  CHECK_OPERATOR(prox::Quadratic{gram(d), d.vector()});
  CHECK_OPERATOR_IN_DOUBLE(prox::Quadratic{d.sparse(gram(d)), d.vector()});
  CHECK_OPERATOR(prox::LeastSquares{d.matrix(4, d.n) / 4, d.vector(4)});
  CHECK_OPERATOR_IN_DOUBLE(prox::LeastSquares{d.sparse(d.matrix(4, d.n) / 4), d.vector(4)});
  CHECK_OPERATOR(prox::LeastSquares{Gradient1d(d.n), d.vector(d.n - 1)});
  CHECK_THROWS_WITH(prox::Quadratic{MatrixXd(rotation())}, contains("not symmetric"));
  CHECK_THROWS_WITH((prox::Quadratic{MatrixXd{{1, 2}, {2, 1}}}), contains("negative eigenvalue"));
}

TEST_CASE("affine sets") {
  CHECK_OPERATOR(prox::AffineSet{dependent(d), dependent(d) * d.vector()});
  CHECK_OPERATOR_IN_DOUBLE(prox::AffineSet{d.sparse(dependent(d)), dependent(d) * d.vector()});
  CHECK_OPERATOR_AT(sizes(3, 5, 21), prox::Graph{d.matrix(2, d.n - 2)});
  CHECK_OPERATOR_AT(sizes(2, 5), through_frame(prox::L1{}, d.matrix(1, d.n)));
  CHECK_THROWS_WITH((prox::AffineSet{dependent(Data<double>{5}), VectorXd::Ones(3)}), contains("empty"));
  CHECK_THROWS_WITH(through_frame(prox::L1{}, gaussian(2, 3, 1)), contains("no tight frame"));
}

TEST_CASE("functions of eigenvalues and of singular values") {
  CHECK_OPERATOR_AT(sizes(1, 4, 16), prox::PsdCone{});
  CHECK_OPERATOR_AT(sizes(1, 3, 10, 276), prox::PackedPsdCone{});
  CHECK_OPERATOR_AT(sizes(1, 10), prox::InexactPackedPsdCone{});
  CHECK_THROWS_WITH(prox::PackedPsdCone{}.value(VectorXd::Ones(4)), contains("n(n + 1)/2 entries"));
  CHECK_OPERATOR_AT(sizes(1, 4, 16), prox::NegativeLogDet{0.7});
  CHECK_OPERATOR_AT(sizes(3, 6, 15), prox::Nuclear{3, d.n / 3, 0.7});
  CHECK_OPERATOR_AT(sizes(1, 9), prox::NuclearBall{d.n / 3 + d.n % 3, d.n / 4 + 1, 0.7});
  CHECK_OPERATOR_AT(sizes(3, 15), prox::SpectralNorm{3, d.n / 3, 0.7});
  CHECK_OPERATOR_AT(sizes(3, 15), prox::SpectralBall{d.n / 3, 3, 0.7});
  // The rows of this matrix are orthogonal, with the lengths 5 and 2.
  const VectorXd x{{3, 0, 4, 0, 0, 2}};
  CHECK(prox::Nuclear{2, 3}.value(x) == Approx(7));
  CHECK(on_singular_values(prox::LInf{}, 2, 3).value(x) == Approx(5));
  MatrixXd cut = x.reshaped(2, 3);
  prox::SpectralNorm{}.resolvent(cut, 4.0, cut);
  CHECK((cut - MatrixXd{{0.9, 1.2, 0}, {0, 0, 1.5}}).norm() < 1e-14);
  prox::SpectralBall{2.5}.resolvent(cut = x.reshaped(2, 3), 1.0, cut);
  CHECK((cut - MatrixXd{{1.5, 2, 0}, {0, 0, 2}}).norm() < 1e-14);
  VectorXd matrix{{2, 1, 1, 2}};
  CHECK(prox::NegativeLogDet{}.value(matrix) == Approx(-std::log(3)));
  prox::NegativeLogDet{3}.apply(matrix, matrix);
  CHECK((matrix - VectorXd{{-2, 1, 1, -2}}).norm() < 1e-14);
}

TEST_CASE("monotone operators that are no gradients") {
  CHECK_OPERATOR(Affine{skew(d) + gram(d), d.vector()});
  CHECK_OPERATOR_IN_DOUBLE(Affine{d.sparse(skew(d) + gram(d)), d.vector()});
  CHECK_OPERATOR(Skew{skew(d)});
  CHECK_OPERATOR_AT(sizes(3, 4, 21),
                    BilinearSaddle{d.matrix(2, d.n - 2) / 2, d.vector(d.n - 2), d.vector(2)});
  CHECK_OPERATOR(yosida(Skew{skew(d)}, 0.7));
  // The harness takes the data to be of size 1, which the inverse of a singular matrix is not.
  CHECK_OPERATOR(inverse(Affine{skew(d) + decltype(skew(d))::Identity(d.n, d.n)}));
  CHECK_THROWS_WITH(Skew{gaussian(2, 2, 1)}, contains("minus its transpose"));
}

TEST_CASE("composed linear maps act as the matrices that they stand for") {
  const MatrixXd a = gaussian(3, 5, 1);
  const VectorXd d = gaussian(5, 2);
  MatrixXd differences = -MatrixXd::Identity(4, 5);
  differences.diagonal(1).setOnes();
  MatrixXd expected(12, 5);
  expected << a * d.asDiagonal(), -2 * differences, MatrixXd::Identity(5, 5);
  const auto map = stacked_map(product_map(a, Diagonal{d}), scaled_map(Gradient1d(5), -2), Identity(5));
  VectorXd out(12);
  map.apply(gaussian(5, 3), out);
  CHECK((out - expected * gaussian(5, 3)).norm() < 1e-14);
  CHECK(check_adjoint(map));
  CHECK(Gradient1d(5).norm_bound() == Approx(norm_estimate(differences)));
  CHECK_THROWS_WITH(stacked_map(a, Identity(4)), contains("has size 4, but must have size 5"));
}
