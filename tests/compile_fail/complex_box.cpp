// expect: this operator has no meaning on complex entries
#include <minty/operators/box.hpp>
#include <minty/operators/squared_distance.hpp>
#include <minty/splittings/douglas_rachford.hpp>

int main() {
  const Eigen::VectorXcd b = Eigen::VectorXcd::Ones(2);
  minty::douglas_rachford(minty::prox::SquaredDistance{b}, minty::prox::Box{0, 1});
}
