// Under MINTY_USE_LAPACK, eigenvalues and projections are right on both sides of the order where LAPACK
// starts.
#include <minty/operators/packed_psd_cone.hpp>

#include "compatibility/expect.hpp"

namespace {

using Eigen::MatrixXd, Eigen::VectorXd, minty::Index;

/// HΛH for a reflection H: a dense matrix with these eigenvalues.
MatrixXd with_spectrum(const VectorXd& values) {
  const Index n = values.size();
  const VectorXd u = VectorXd::LinSpaced(n, 1, 2).normalized();
  const VectorXd w = values.cwiseProduct(u);
  const double mean = u.dot(w);
  MatrixXd matrix(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) matrix(i, j) = 4 * mean * u[i] * u[j] - 2 * (u[i] * w[j] + w[i] * u[j]);
    matrix(j, j) += values[j];
  }
  return matrix;
}

void check_eigenvalues(const VectorXd& falling) {
  const Index n = falling.size();
  minty::detail::SymmetricEigen<double> eigen;
  minty::detail::unpack_scaled(minty::packed(with_spectrum(falling)).data(), 1.0, eigen.matrix(n));
  expect(eigen.reduce({}) == (falling.array() > 0).count());
  expect(near(Eigen::Map<const VectorXd>(eigen.largest(n, 1, {}).values, n), falling, 1e-12));
}

}  // namespace

int main() {
  expect(!minty::detail::LapackEigen::suits(63) && minty::detail::LapackEigen::suits(64));
  const minty::prox::PackedPsdCone cone;
  for (const Index order : {64, 63, 150, 70}) {
    // No eigenvalue is positive, then few, most and all. Those below −½ are repeated.
    for (const double largest : {-0.1, 0.2, 0.8, 1.1}) {
      const VectorXd values = VectorXd::LinSpaced(order, largest, largest - 1).cwiseMax(-0.5);
      check_eigenvalues(values);
      VectorXd x = minty::packed(with_spectrum(values));
      cone.resolvent(x, 1.0, x);
      expect(near(minty::unpacked(x), with_spectrum(values.cwiseMax(0)), 1e-12));
    }
  }
  return failures;
}
