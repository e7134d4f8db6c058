// expect: For FISTA, use fista(f, g)
#include <minty/operators/l1.hpp>
#include <minty/operators/squared_distance.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/forward_backward.hpp>

int main() {
  const auto splitting = minty::forward_backward(minty::prox::L1{1.0}, minty::prox::SquaredDistance{2.0});
  minty::solve(splitting, minty::GulerFirst{}, Eigen::Vector2d{1, 0});
}
