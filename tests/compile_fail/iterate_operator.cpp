// expect: the first argument must be a splitting
#include <minty/core/iterate.hpp>
#include <minty/operators/l1.hpp>
#include <minty/policies/kim.hpp>

int main() {
  for (const auto& step : minty::iterate(minty::prox::L1{0.1}, minty::Kim{}, Eigen::VectorXd::Ones(3))) {
    if (step.count() == 10) break;
  }
}
