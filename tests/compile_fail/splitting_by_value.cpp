// expect: minty: this function takes its output by value
#include <minty/policies/default_policy.hpp>

struct Halve {
  void apply(const Eigen::VectorXd& y, Eigen::VectorXd out) const { out = y / 2; }
};

int main() { minty::solve(Halve{}, Eigen::VectorXd::Ones(2)); }
