// expect: must be an operator with resolvent(x, step, out)
#include <minty/operators/l1.hpp>
#include <minty/operators/make_operator.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/douglas_rachford.hpp>

int main() {
  const auto twice = minty::make_forward([](const auto& x, auto& out) { out = 2 * x; });
  const auto fit =
      minty::solve(minty::douglas_rachford(twice, minty::prox::L1{0.1}), Eigen::VectorXd::Ones(3));
  return fit.status == minty::Status::converged ? 0 : 1;
}
