// expect: fista minimises a sum of two functions
#include <minty/operators/l1.hpp>
#include <minty/operators/skew.hpp>
#include <minty/splittings/fista.hpp>

int main() { minty::fista(minty::Skew{Eigen::Matrix2d{{0, 1}, {-1, 0}}}, minty::prox::L1{1.0}); }
