// expect: must be an operator with resolvent(x, step, out)
#include <minty/operators/l1.hpp>
#include <minty/splittings/douglas_rachford.hpp>

int main() { minty::douglas_rachford(minty::prox::L1{1.0}, Eigen::Matrix2d::Identity()); }
