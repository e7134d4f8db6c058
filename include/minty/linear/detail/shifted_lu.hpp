// Solves (I + step·M)x = b by Eigen's dense or sparse LU, cached on the step.
#pragma once

#include <Eigen/LU>
#include <Eigen/SparseLU>
#include <minty/linear/detail/pencil.hpp>

namespace minty::detail {

template <class V, bool IsSparse>
class ShiftedLu {
 public:
  using Scalar = typename V::Scalar;

  ShiftedLu() = default;
  ~ShiftedLu() = default;
  // Eigen's sparse solvers cannot be copied, so a copy factorises anew.
  ShiftedLu(const ShiftedLu& /*other*/) {}
  ShiftedLu& operator=(const ShiftedLu& other) {
    if (this != &other) factor_.reset();
    return *this;
  }

  void solve(const auto& matrix, Scalar step, const V& rhs, auto& out) {
    const Index size = rhs.size();
    if (size == 0) return;
    if (!factor_ || step != step_) {
      if (!factor_) factor_.emplace();
      if constexpr (IsSparse) {
        factor_->compute(Square(sparse_identity<Scalar>(size) + step * Square(matrix)));
      } else {
        factor_->compute(Square::Identity(size, size) + step * matrix);
      }
      step_ = step;
    }
    // A monotone M never makes the matrix singular.
    if constexpr (IsSparse) {
      if (factor_->info() != Eigen::Success)
        return void(out.setConstant(std::numeric_limits<Scalar>::quiet_NaN()));
    }
    out = factor_->solve(rhs);
  }

 private:
  using Square = typename Pencil<Scalar, V::SizeAtCompileTime, IsSparse>::Matrix;

  std::optional<std::conditional_t<IsSparse, Eigen::SparseLU<Square>, Eigen::PartialPivLU<Square>>> factor_;
  Scalar step_ = 0;
};

}  // namespace minty::detail
