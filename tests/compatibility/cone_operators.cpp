// A user's program with packed matrices and dual cones.
#include <minty/linear/packed.hpp>
#include <minty/operators/dual_cone.hpp>
#include <minty/operators/exponential_cone.hpp>
#include <minty/operators/inexact_packed_psd_cone.hpp>
#include <minty/operators/packed_psd_cone.hpp>

#include "expect.hpp"

int main() {
  // The eigenvalues are 3 and −1.
  const Eigen::VectorXd x = minty::packed(Eigen::MatrixXd{{1, 2}, {2, 1}});
  Eigen::VectorXd nearest(3);
  const minty::prox::PackedPsdCone cone;
  cone.resolvent(x, 1.0, nearest);
  expect(near(minty::unpacked(nearest), Eigen::MatrixXd::Constant(2, 2, 1.5)));
  expect(cone.value(x) == minty::infinity && cone.value(nearest) == 0);

  Eigen::VectorXd rough(3);
  const minty::Certificate certificate = minty::prox::InexactPackedPsdCone{}.resolvent(x, 1.0, rough, 1e-6);
  expect(certificate.error <= 1e-6 && near(rough, nearest));

  const auto dual = minty::dual_cone(minty::prox::ExponentialCone{});
  dual.resolvent(Eigen::VectorXd{{1, 2, 3}}, 1.0, nearest);
  expect(near(nearest, Eigen::VectorXd{{0, 2, 3}}));
  expect(dual.value(Eigen::VectorXd{{-1, 0, 0.37}}) == 0 && dual.value(Eigen::VectorXd{{-1, 0, 0.36}}) > 0);
  return failures;
}
