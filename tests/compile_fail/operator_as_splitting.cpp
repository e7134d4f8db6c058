// expect: the first argument must be a splitting
#include <minty/operators/l1.hpp>
#include <minty/policies/default_policy.hpp>

int main() {
  const Eigen::VectorXd start = Eigen::VectorXd::Ones(3);
  const auto fit = minty::solve(minty::prox::L1{0.1}, minty::Kim{}, start, {.tolerance = 1e-8});
  return fit.status == minty::Status::converged ? 0 : 1;
}
