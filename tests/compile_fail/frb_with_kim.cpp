// expect: build the splitting with frb_resolvent
#include <minty/operators/l1.hpp>
#include <minty/operators/squared_distance.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/frb.hpp>

int main() {
  const auto splitting = minty::frb(minty::prox::L1{1.0}, minty::prox::SquaredDistance{2.0});
  minty::solve(splitting, minty::Kim{}, Eigen::Vector2d{1, 0});
}
