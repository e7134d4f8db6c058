// Built without exceptions and RTTI, and with -ffast-math. With an argument, it makes a wrong call.
#include <cstdio>
#include <minty/core/solve.hpp>
#include <minty/operators/l1.hpp>
#include <minty/operators/make_operator.hpp>
#include <minty/operators/simplex.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/douglas_rachford.hpp>

using Eigen::VectorXd;

int main(int argc, char** /*argv*/) {
  const minty::prox::L1 penalty{argc > 1 ? -1.0 : 1.0};
  const VectorXd start = VectorXd::LinSpaced(20, 1, 3);
  const auto sound = minty::solve(minty::douglas_rachford(minty::prox::Simplex{}, penalty), start);
  if (sound.status != minty::Status::converged || std::abs(sound.x.sum() - 1) > 1e-9) return 1;

  // A NaN in the SIMD part or in the remainder, at a checked evaluation or between two.
  const volatile std::uint64_t nan_bits = 0x7ff8000000000000;
  for (int trial = 0; trial < 24; ++trial) {
    int calls = 0;
    const auto spoiled = minty::make_resolvent([&](const VectorXd& x, double step, VectorXd& out) {
      out = x / (1 + step);
      if (calls++ == trial / 2) out[trial % 2 * 19] = std::bit_cast<double>(std::uint64_t{nan_bits});
    });
    const auto result = minty::solve(minty::douglas_rachford(spoiled, penalty, 0.01), start);
    if (result.status != minty::Status::non_finite) {
      std::printf("a NaN at evaluation %d gave %s\n", trial / 2 + 1, minty::to_string(result.status).data());
      return 1;
    }
  }
}
