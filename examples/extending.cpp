// An operator, a policy and a splitting of your own. Each works with all that is built in.
#include <iostream>
#include <minty/minty.hpp>

using Eigen::VectorXd;

// A(x) = x|x|, entry by entry: drag in a pipe. The resolvent solves u + step·u|u| = x.
struct Drag {
  void resolvent(const VectorXd& x, double step, VectorXd& out) const {
    out = 2 * x.array() / (1 + (1 + 4 * step * x.array().abs()).sqrt());
  }
};

// Over-relaxes on every other step.
struct Alternating {
  double relaxation = 1.8;

  void advance(minty::Index k, VectorXd& y, const VectorXd& image) const {
    y += (k % 2 == 0 ? relaxation : 1) * (image - y);
  }
};

// Pulls each reflected step back towards the start, less and less. These are the queries of Kim's method.
struct Anchored {
  static constexpr int kept_vectors = 1;  // past[0], which begins as y_0.

  template <class Scalar>
  auto entrywise(minty::Index k) const {
    const Scalar pull = 1 / static_cast<Scalar>(k + 2);
    return
        [pull](auto& y, const auto& image, auto past) { y = pull * past[0] + (1 - pull) * (2 * image - y); };
  }
};

// The mean of two projections is firmly nonexpansive. Its fixed points lie in both sets, if any point does.
struct MeanOfProjections {
  void apply(const VectorXd& y, VectorXd& out) const {
    out = (y.cwiseMax(0.5) + y / std::max(y.norm(), 1.0)) / 2;
  }
};

// The same map, handed over entry by entry once the norm is known.
struct FusedMean {
  void sweep(const VectorXd& y, const auto& emit) const {
    const double shrink = 1 / std::max(y.norm(), 1.0);
    emit([shrink](auto& image, const auto& entries) { image = (entries.max(0.5) + shrink * entries) / 2; },
         y);
  }
};
static_assert(minty::ability::Sweeps<FusedMean>);

int main() {
  const minty::Check check = minty::check_resolvent(Drag{}, VectorXd::Zero(3));
  std::cout << "Drag: " << check << '\n';

  // The flows with x|x| + x = pressure are 1, −2 and 3.
  const VectorXd pressure{{2, -6, 12}};
  const auto flows = minty::solve(minty::douglas_rachford(Drag{}, minty::prox::SquaredDistance{pressure}),
                                  minty::Restarted{Alternating{}});
  std::cout << flows.status << ": " << flows.x.transpose() << '\n';

  const auto common = minty::solve(MeanOfProjections{}, minty::Anderson{}, pressure);
  std::cout << common.status << ": " << common.x.transpose() << '\n';

  const auto fused = minty::solve(FusedMean{}, minty::Restarted{Anchored{}}, pressure);
  std::cout << fused.status << ": " << fused.x.transpose() << '\n';

  const bool right = fused.x.minCoeff() > 0.4999 && fused.x.norm() < 1.0001 &&
                     (flows.x - VectorXd{{1, -2, 3}}).norm() < 1e-6 && common.x.minCoeff() > 0.4999 &&
                     common.x.norm() < 1.0001;
  return check && right ? 0 : 1;
}
