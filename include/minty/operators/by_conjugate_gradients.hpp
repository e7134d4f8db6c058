// The prox of ½xᵀPx + qᵀx, found by conjugate gradients from products with P alone.
#pragma once

#include <minty/linear/detail/conjugate_gradients.hpp>
#include <minty/linear/norm_estimate.hpp>
#include <minty/operators/detail/argument_checks.hpp>

namespace minty {
namespace detail {

template <LinearMap P, class Scalar>
class ByConjugateGradients {
 public:
  using DataParts = PartsOf<ByConjugateGradients, P, detail::Vector<Scalar>>;
  using Vector = DomainOf<Scalar, P>;
  static constexpr Traits traits{.subdifferential = true, .cocoercive = true, .inexact = true};
  static constexpr double lipschitz_margin = norm_margin<P>;

  ByConjugateGradients(P map, const Dense auto& slope)
      : map_(std::move(map)), work_(zeros<Vector>(size())), solver_(size()) {
    require_square("P", map_);
    assign_checked("q", slope_ = work_, slope);
  }

  Index size() const { return held(map_).cols(); }
  double lipschitz() const { return norm_bound<Scalar>(map_); }
  double step_hint() const { return 100 / lipschitz(); }

  Scalar value(const Vector& x) const {
    apply(x, work_);
    return x.dot(work_ + slope_) / 2;
  }

  void apply(const Dense auto& x, auto&& out) const {
    check_call(*this, x, out);
    multiply(map_, x, work_);
    out = work_ + slope_;
  }

  Certificate resolvent(const Dense auto& x, Scalar step, auto&& out, double tolerance) const {
    check_call(*this, x, step, out);
    const auto product = [&](const Vector& direction, Vector& image) { multiply(map_, direction, image); };
    return solver_.solve(product, step, x - step * slope_, out, tolerance);
  }

 private:
  P map_;
  Vector slope_;
  mutable Vector work_;
  mutable ConjugateGradients<Vector> solver_;
};

}  // namespace detail

/// An inexact resolvent of x ↦ Px + q, for a symmetric positive semidefinite P, which may be matrix-free.
template <class P, detail::Dense Q>
auto by_conjugate_gradients(P&& map, const Q& slope) {
  if constexpr (detail::check_linear_maps<P>()) {
    return detail::ByConjugateGradients<detail::Owned<P>, typename Q::Scalar>(std::forward<P>(map), slope);
  }
}

}  // namespace minty
