// The prox of h(Xw) + Σ l1_j |w_j| + (l2_j/2) w_j², by the Newton method that suits the shape of X.
#pragma once

#include <minty/problems/detail/regression/dual_newton.hpp>
#include <minty/problems/detail/regression/primal_newton.hpp>
#include <variant>

namespace minty::detail {

template <class Loss>
class RegressionResolvent {
  using V = Eigen::VectorXd;
  using Method = std::variant<DualNewton<Loss>, PrimalNewton>;

 public:
  static constexpr Traits traits{.subdifferential = true, .inexact = true, .trusted = true};

  /// It borrows all four. The Newton steps begin at `start`.
  RegressionResolvent(const DesignMatrix& x, const Loss& loss, const V& l1, const V& l2, const V& start)
      : method_([&]() -> Method {
          if constexpr (!Loss::quadratic) {
            if (x.is_tall()) return PrimalNewton(x, loss, l1, l2, start);
          }
          return DualNewton<Loss>(x, loss, l1, l2, start);
        }()) {}

  /// Of the latest call.
  FitView view() const {
    return std::visit([](const auto& method) { return method.view(); }, method_);
  }

  Certificate resolvent(const V& centre, double step, V& out, double tolerance) {
    return std::visit([&](auto& method) { return method.resolvent(centre, step, out, tolerance); }, method_);
  }

 private:
  Method method_;
};

}  // namespace minty::detail
