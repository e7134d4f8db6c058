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

// The mean of two projections is firmly nonexpansive. Its fixed points lie in both sets, if any point does.
struct MeanOfProjections {
  void apply(const VectorXd& y, VectorXd& out) const {
    out = (y.cwiseMax(0.5) + y / std::max(y.norm(), 1.0)) / 2;
  }
};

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

  const bool right = (flows.x - VectorXd{{1, -2, 3}}).norm() < 1e-6 && common.x.minCoeff() > 0.4999 &&
                     common.x.norm() < 1.0001;
  return check && right ? 0 : 1;
}
