// The prox of h(Xw) + Σ l1_j |w_j| + (l2_j/2) w_j², by the Newton method that suits the shape of X.
#pragma once

#include <minty/problems/detail/regression/by_column_sweeps.hpp>
#include <minty/problems/detail/regression/by_gram_matrix.hpp>
#include <minty/problems/detail/regression/dual_newton.hpp>
#include <minty/problems/detail/regression/primal_newton.hpp>
#include <variant>

namespace minty::detail {

template <class Loss>
class RegressionResolvent {
  using V = Eigen::VectorXd;
  using ForTall = PrimalNewton<LogisticLoss, ByGramMatrix>;  // Tall least squares come condensed.
  using ForSparse = PrimalNewton<Loss, ByColumnSweeps>;
  using Method = std::variant<DualNewton<Loss>, ForTall, ForSparse>;

 public:
  static constexpr Traits traits{.subdifferential = true, .inexact = true, .trusted = true};

  /// It borrows all four. The Newton steps begin at `start`.
  RegressionResolvent(const DesignMatrix& x, const Loss& loss, const V& l1, const V& l2, const V& start)
      : x_(&x), loss_(&loss), l1_(&l1), l2_(&l2), method_(first_method(start)) {}

  /// Of the latest call.
  FitView view() const {
    return std::visit([](const auto& method) { return method.view(); }, method_);
  }

  Certificate resolvent(const V& centre, double step, V& out, double tolerance) {
    const Certificate certificate =
        std::visit([&](auto& method) { return method.resolvent(centre, step, out, tolerance); }, method_);
    if (certificate.error <= tolerance || std::holds_alternative<DualNewton<Loss>>(method_))
      return certificate;
    // The columns are too close for sweeps, or the rounding of Xw hides the rest of the gradient. The dual
    // steps mind neither, and take over for good.
    auto& dual = method_.template emplace<DualNewton<Loss>>(*x_, *loss_, *l1_, *l2_, out);
    return Certificate{.iterations = certificate.iterations} + dual.resolvent(centre, step, out, tolerance);
  }

 private:
  Method first_method(const V& start) const {
    if constexpr (!Loss::quadratic) {
      if (x_->is_tall()) return ForTall(*x_, *loss_, *l1_, *l2_, start);
    }
    if (!x_->is_tall() && !x_->is_dense()) return ForSparse(*x_, *loss_, *l1_, *l2_, start);
    return DualNewton<Loss>(*x_, *loss_, *l1_, *l2_, start);
  }

  const DesignMatrix* x_;
  const Loss* loss_;
  const V* l1_;
  const V* l2_;
  Method method_;
};

}  // namespace minty::detail
