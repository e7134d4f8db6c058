// argmin ½‖u − x‖² + (step/2)‖Au − b‖², through the smaller of AᵀA and AAᵀ.
#pragma once

#include <minty/linear/detail/pencil.hpp>
#include <minty/linear/detail/products.hpp>

namespace minty::detail {

/// Holds the factorisation only: each call is given the same A again.
template <class Matrix>
class Ridge {
 public:
  using Scalar = typename Matrix::Scalar;

  explicit Ridge(const Matrix& a)
      : pencil_(smaller_gram<typename Solver::Matrix>(a)),
        work_(zeros<Work>(std::min(a.rows(), a.cols()))),
        projected_target_(work_) {}

  /// Call before `solve`, and whenever b changes.
  void set_target(const Matrix& a, const auto& b) {
    if constexpr (may_be_tall) {
      if (!is_wide(a)) multiply_adjoint(a, b, projected_target_);
    }
  }

  /// `out` may be `x`.
  void solve(const Matrix& a, const auto& b, const auto& x, Scalar step, auto&& out) {
    if constexpr (may_be_wide) {
      if (is_wide(a)) {
        // u = x + step · Aᵀ(I + step · AAᵀ)⁻¹(b − Ax)
        out = x;
        multiply(a, out, work_);
        work_ = step * (b - work_);
        pencil_.solve_in_place(step, work_);
        out.noalias() += a.transpose() * work_;
        return;
      }
    }
    if constexpr (may_be_tall) {
      work_ = x + step * projected_target_;
      pencil_.solve_in_place(step, work_);
      out = work_;
    }
  }

 private:
  static constexpr int rows = Matrix::RowsAtCompileTime;
  static constexpr int cols = Matrix::ColsAtCompileTime;
  static constexpr bool fixed = rows != Eigen::Dynamic && cols != Eigen::Dynamic;
  static constexpr bool may_be_wide = !fixed || rows < cols;
  static constexpr bool may_be_tall = !fixed || rows >= cols;
  static constexpr int size = fixed ? std::min(rows, cols) : Eigen::Dynamic;
  using Work = Vector<Scalar, size>;
  using Solver = Pencil<Scalar, size, Sparse<Matrix>>;

  static bool is_wide(const Matrix& a) { return a.rows() < a.cols(); }

  Solver pencil_;
  Work work_;
  Work projected_target_;
};

}  // namespace minty::detail
