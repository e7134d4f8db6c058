// f(X) = −weight · log det X, for a symmetric positive definite X given as its n² entries.
#pragma once

#include <minty/operators/detail/on_eigenvalues.hpp>
#include <minty/operators/log_barrier.hpp>

namespace minty::prox {

class NegativeLogDet : public detail::OnEigenvalues<LogBarrier> {
 public:
  explicit NegativeLogDet(double weight = 1) : OnEigenvalues(LogBarrier(weight)), barrier_(weight) {}

  /// An eigenvalue below the rounding of the largest is raised to it, so that the result stays definite.
  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    auto& work = decompose(x, Eigen::ComputeEigenvectors);
    barrier_.resolvent(work.values, step, work.values);
    work.values = work.values.cwiseMax(8 * std::numeric_limits<Scalar>::epsilon() * work.values.sum());
    work.compose(out);
  }

  /// The gradient −weight · X⁻¹.
  void apply(const detail::Dense auto& x, auto&& out) const {
    detail::check_call(*this, x, out);
    auto& work = decompose(x, Eigen::ComputeEigenvectors);
    barrier_.apply(work.values, work.values);
    work.compose(out);
  }

 private:
  LogBarrier barrier_;
};

}  // namespace minty::prox
