// f(x) = log Σ exp x_i, the smooth maximum. Its prox is x − q, where q_i + log q_i = x_i + c and Σ q_i =
// step.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/negative_entropy.hpp>

namespace minty::prox {

class LogSumExp {
 public:
  static constexpr Traits traits = detail::smooth_function;

  static double lipschitz() { return 0.5; }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    const Scalar top = largest(x);
    return top + std::log((x.array() - top).exp().sum());
  }

  /// Σ y_i log y_i, on the simplex.
  template <detail::Dense Y, class Scalar = typename Y::Scalar>
  Scalar conjugate_value(const Y& y) const {
    detail::check_argument(*this, y);
    Scalar sum = detail::indicator_value<Scalar>(detail::at_most(std::abs(y.sum() - 1), 0, 1));
    for (Index i = 0; i < y.size(); ++i)
      sum += y(i) > 0 ? y(i) * std::log(y(i)) : detail::indicator_value<Scalar>(detail::at_most(-y(i), 0, 1));
    return sum;
  }

  void apply(const detail::Dense auto& x, detail::Dense auto&& out) const {
    detail::check_call(*this, x, out);
    out = (x.array() - largest(x)).exp().matrix();
    out /= out.sum();
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    using Real = detail::AtLeastDouble<detail::RealOf<X>>;
    const Real top = largest(x);
    const Real total = step;
    auto& q = scratch_.of_size<Real>(x.size());
    // Σ q_i is convex in c, so Newton's method falls to the root from where the largest q_i is the step.
    for (Real c = total + std::log(total), before = c + 1 + std::abs(c); c < before;) {
      q = (x.template cast<Real>().array() - top) + (c + 1);
      NegativeEntropy{}.resolvent(q, Real{1}, q);
      const Real excess = q.sum() - total;
      if (!(excess > 4 * std::numeric_limits<Real>::epsilon() * total)) break;
      before = std::exchange(c, c - excess / (q.array() / (1 + q.array())).sum());
    }
    out = (x.template cast<Real>() - q).template cast<detail::RealOf<X>>();
  }

 private:
  template <class X>
  typename X::Scalar largest(const X& x) const {
    detail::check_argument(*this, x);
    detail::require(x.size() > 0, "the argument of LogSumExp has size 0, but must have an entry");
    return x.maxCoeff();
  }

  detail::Scratch scratch_;
};

}  // namespace minty::prox
