// expect: takes its output by value
#include <minty/splittings/forward_method.hpp>

using Eigen::VectorXd;

struct Same {
  void apply(const auto& x, auto out) const { out = x; }
};

int main() { minty::forward_method(Same{}, 1.0); }
