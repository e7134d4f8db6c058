// expect: must all have the same scalar type
#include <minty/operators/l1.hpp>
#include <minty/operators/squared_distance.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/admm.hpp>

int main() {
  const Eigen::MatrixXf K = Eigen::MatrixXf::Ones(2, 3);
  const Eigen::VectorXd b = Eigen::VectorXd::Ones(2);
  const auto fit = minty::solve(minty::admm(minty::prox::L1{0.1}, K, minty::prox::SquaredDistance{b}));
  return fit.status == minty::Status::converged ? 0 : 1;
}
