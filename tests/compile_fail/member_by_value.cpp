// expect: takes its output by value
#include <minty/splittings/inclusion.hpp>

using Eigen::VectorXd;

struct Halve {
  static void resolvent(const VectorXd& x, double step, VectorXd out) { out = x / (1 + step); }
};

int main() { minty::inclusion(Halve{}); }
