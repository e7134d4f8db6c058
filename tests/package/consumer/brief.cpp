// Quick to compile, for a package whose headers are known to be those that main.cpp is tested with.
#include <cstdio>
#include <minty/operators/l1.hpp>
#include <minty/version.hpp>

// The prox of ‖·‖₁ at (3, 0.5) is (2, 0).
int main() {
  Eigen::VectorXd x(2);
  minty::prox::L1{1.0}.resolvent(Eigen::VectorXd{{3, 0.5}}, 1.0, x);
  std::printf("%d.%d.%d\n", MINTY_VERSION_MAJOR, MINTY_VERSION_MINOR, MINTY_VERSION_PATCH);
  return x[0] == 2 && x[1] == 0 ? 0 : 1;
}
