// A researcher's program that asks for the worst cases of policies.
#include <minty/policies/contractive_kim.hpp>
#include <minty/policies/dual_kim.hpp>
#include <minty/problems/worst_case.hpp>

#include "expect.hpp"

struct Alternating {
  void advance(minty::Index k, Eigen::VectorXd& y, const Eigen::VectorXd& image) const {
    y += (k % 2 == 0 ? 1.0 : 1.8) * (image - y);
  }
};

int main() {
  const minty::WorstCase worst = minty::worst_case(Alternating{}, 5);
  expect(worst.status == minty::Status::converged && worst.ratio > 1.0 / 25);
  expect(std::abs((worst.queries - worst.images).col(4).squaredNorm() - worst.ratio) < 1e-9);

  const minty::DualKim dual{.horizon = 4};
  expect(std::abs(minty::worst_case(dual, 4).ratio - 1.0 / 16) < 1e-6 && minty::bound(dual, 4) == 1.0 / 16);

  // γ = 2, so the ratio is 1/(1 + 2 + 4)².
  const minty::ContractiveKim contractive{.modulus = 1, .step = 0.5};
  const minty::WorstCaseOptions options{
      .modulus = 1, .step = 0.5, .least_residual = false, .tolerance = 1e-5, .time_limit = 600};
  expect(std::abs(minty::worst_case(contractive, 3, options).ratio - 1.0 / 49) < 1e-6);
  expect(std::abs(minty::bound(contractive, 3) - 1.0 / 49) < 1e-12);
  return failures;
}
