// A user's function that knows its conjugate, and so has a duality gap.
#include <minty/minty.hpp>

using Eigen::VectorXd;

/// ‖x‖², whose conjugate is ‖y‖²/4.
struct Squares {
  static constexpr minty::Traits traits{.subdifferential = true};

  void resolvent(const VectorXd& x, double step, VectorXd& out) const { out = x / (1 + 2 * step); }
  double value(const VectorXd& x) const { return x.squaredNorm(); }
  double conjugate_value(const VectorXd& y) const { return y.squaredNorm() / 4; }
};

int main() {
  // ‖x‖² + ½‖x − b‖² is least at b/3, where it is ‖b‖²/3.
  const VectorXd b{{3, -6}};
  const auto problem = minty::douglas_rachford(Squares{}, minty::prox::SquaredDistance{b});
  const auto result = minty::solve(minty::with_gap(problem, 1e-10));
  const bool is_right = std::abs(result.objective - 15) < 1e-8 && std::abs(result.gap) < 1e-8;
  return result.status == minty::Status::converged && is_right ? 0 : 1;
}
