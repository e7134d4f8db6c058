// Solves (I + step·P)u = rhs for a positive semidefinite P. That matrix is at least I, so the norm of the
// residual bounds the error.
#pragma once

#include <minty/core/detail/views.hpp>
#include <minty/core/inexact.hpp>

namespace minty::detail {

template <class V>
class ConjugateGradients {
 public:
  using Scalar = typename V::Scalar;

  explicit ConjugateGradients(Index size)
      : solution_(zeros<V>(size)),
        rhs_(solution_),
        residual_(solution_),
        direction_(solution_),
        image_(solution_) {}

  /// `product(d, out)` sets out = Pd. It starts from the previous solution.
  Certificate solve(const auto& product, Scalar step, const auto& rhs, auto& out, double tolerance) {
    rhs_ = rhs;
    if (!all_finite(solution_)) solution_.setZero();
    Certificate certificate{.error = infinity};
    // The updated residual drifts from the true one, so each round ends by measuring that.
    for (;;) {
      product(std::as_const(solution_), image_);
      residual_ = rhs_ - solution_ - step * image_;
      const double before = std::exchange(certificate.error, static_cast<double>(residual_.norm()));
      if (!is_finite(certificate.error) || certificate.error <= tolerance || certificate.error > before / 2)
        break;
      certificate.iterations +=
          descend(product, step, std::max(tolerance / 2, epsilon<Scalar> * certificate.error));
    }
    assign_entries(out, solution_);
    return certificate;
  }

 private:
  Index descend(const auto& product, Scalar step, double target) {
    direction_ = residual_;
    Scalar square = residual_.squaredNorm();
    Index count = 0;
    for (; count < 10 * rhs_.size() + 100 && std::sqrt(square) > target; ++count) {
      product(std::as_const(direction_), image_);
      image_ = direction_ + step * image_;
      const Scalar length = square / direction_.dot(image_);
      solution_ += length * direction_;
      residual_ -= length * image_;
      const Scalar before = std::exchange(square, residual_.squaredNorm());
      direction_ = residual_ + (square / before) * direction_;
    }
    return count;
  }

  V solution_, rhs_, residual_, direction_, image_;
};

}  // namespace minty::detail
