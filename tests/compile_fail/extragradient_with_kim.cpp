// expect: extragradient takes only Automatic, Halpern, Symplectic and ProximalPoint
#include <minty/operators/l1.hpp>
#include <minty/operators/squared_distance.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/extragradient.hpp>

int main() {
  const auto splitting = minty::extragradient(minty::prox::L1{1.0}, minty::prox::SquaredDistance{2.0});
  minty::solve(splitting, minty::Restarted{minty::Kim{}}, Eigen::Vector2d{1, 0});
}
