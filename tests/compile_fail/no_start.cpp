// expect: so pass a start vector
#include <minty/operators/l1.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/inclusion.hpp>

int main() {
  auto splitting = minty::inclusion(minty::prox::L1{0.1});
  const auto fit = minty::solve(splitting);
  return fit.status == minty::Status::converged ? 0 : 1;
}
