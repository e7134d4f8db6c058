// expect: it takes only GulerFirst
#include <minty/operators/l1.hpp>
#include <minty/operators/squared_distance.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/fista.hpp>

int main() {
  const auto splitting = minty::fista(minty::prox::SquaredDistance{2.0}, minty::prox::L1{1.0});
  minty::solve(splitting, minty::Restarted{minty::GulerSecond{}}, Eigen::Vector2d{1, 0});
}
