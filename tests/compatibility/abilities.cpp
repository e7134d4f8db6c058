// A fused policy, a fused splitting and the names of abilities, as a user spells them.
#include <minty/policies/default_policy.hpp>

#include "expect.hpp"

using Eigen::VectorXd;
namespace ability = minty::ability;

namespace {

struct HeavyBall {
  static constexpr int kept_vectors = 1;
  double momentum = 0.25;

  void validate() const { expect(momentum < 1); }

  template <class Scalar>
  auto entrywise(minty::Index /*k*/) const {
    return [beta = static_cast<Scalar>(momentum)](auto& y, const auto& image, auto past) {
      y = image + beta * (image - past[0]);
      past.set(0, image);
    };
  }
};

struct Halfway {
  VectorXd centre{{3, -1, 2}};

  minty::Index size() const { return centre.size(); }
  static VectorXd solution(const VectorXd& image) { return 2 * image; }
  static VectorXd dual(const VectorXd& image) { return -image; }
  static double squared_distance(const VectorXd& a, const VectorXd& b) { return 4 * (a - b).squaredNorm(); }
  static bool retune(VectorXd& /*state*/) { return false; }

  void sweep(const VectorXd& y, const auto& emit) const {
    emit([](auto& image, const auto& from, const auto& to) { image = (from + to) / 2; }, y, centre);
  }
};

struct Forgetful {
  static void restart(const VectorXd& /*y*/) {}
  static minty::Index check_within(minty::Index /*count*/) { return 1; }
};

static_assert(ability::Sweeps<Halfway> && ability::FixesSize<Halfway> && ability::ReportsSolution<Halfway> &&
              ability::ReportsDual<Halfway, VectorXd> && ability::HasOwnNorm<Halfway> &&
              ability::Retunes<Halfway>);
static_assert(ability::Validates<HeavyBall> && !ability::Restarts<HeavyBall> &&
              ability::Restarts<Forgetful> && ability::AsksForChecks<Forgetful>);

}  // namespace

int main() {
  const VectorXd centre = Halfway{}.centre;
  // In units of the centre, the images are 1/2, 13/16 and 121/128.
  const auto third = minty::solve(Halfway{}, HeavyBall{}, VectorXd::Zero(3), {.max_iterations = 3});
  expect(third.state == 121.0 / 128 * centre);
  const auto result = minty::solve(Halfway{}, minty::Restarted{HeavyBall{}}, VectorXd::Zero(3));
  expect(result.status == minty::Status::converged && near(result.x, 2 * centre) &&
         near(result.dual, -centre));
  return failures;
}
