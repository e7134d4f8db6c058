// LLᵀ of a positive semidefinite matrix. Unlike Eigen's LLT it takes singular matrices, and it allocates
// nothing at any size, so that a step can be retuned inside the loop.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/types.hpp>

namespace minty::detail {

template <class Scalar, int Size = Eigen::Dynamic>
class DenseCholesky {
 public:
  using Matrix = Eigen::Matrix<Scalar, Size, Size>;

  explicit DenseCholesky(Index size)
      : factor_(Matrix::Zero(size, size)), kept_(zeros<Vector<Scalar, Size>>(size)) {}

  /// Reads the lower triangle. A pivot that is zero up to rounding is dropped, with its unknown.
  void factorise(const auto& matrix) {
    factor_ = matrix;
    factorise_in_place();
  }

  bool is_definite() const { return (kept_.array() > 0).all(); }

  /// Overwrites a right-hand side with a solution.
  void solve_in_place(Vector<Scalar, Size>& x) const {
    factor_.template triangularView<Eigen::Lower>().solveInPlace(x);
    x.array() *= kept_.array();
    factor_.transpose().template triangularView<Eigen::Upper>().solveInPlace(x);
  }

 private:
  // Eigen multiplies tiles of this size on one thread, with buffers on the stack.
  static constexpr Index tile = 36;

  void factorise_in_place() {
    const Index size = factor_.rows();
    for (Index i = 0; i < size; ++i) kept_[i] = factor_(i, i) * static_cast<Scalar>(4 * epsilon<Scalar>);
    for (Index first = 0; first < size; first += tile) {
      const Index width = std::min(tile, size - first);
      if constexpr (Size == Eigen::Dynamic || Size > tile) subtract_earlier_panels(first, width);
      for (Index column = first; column < first + width; ++column) eliminate(first, column);
    }
  }

  void subtract_earlier_panels(Index first, Index width) {
    for (Index row = first; row < factor_.rows(); row += tile) {
      const Index height = std::min(tile, factor_.rows() - row);
      for (Index earlier = 0; earlier < first; earlier += tile) {
        factor_.block(row, first, height, width).noalias() -=
            factor_.block(row, earlier, height, tile) *
            factor_.block(first, earlier, width, tile).transpose();
      }
    }
  }

  void eliminate(Index first, Index column) {
    const Index height = factor_.rows() - column;
    Eigen::Map<Vector<Scalar>> below(&factor_(column, column), height);
    for (Index earlier = first; earlier < column; ++earlier) {
      below -= factor_(column, earlier) * Eigen::Map<Vector<Scalar>>(&factor_(column, earlier), height);
    }
    // Until its column is reached, an entry of `kept_` is the rounding level of that pivot.
    const bool dropped = below[0] <= kept_[column];
    kept_[column] = dropped ? 0 : 1;
    below *= dropped ? 0 : 1 / std::sqrt(below[0]);
    if (dropped) below[0] = 1;
  }

  Matrix factor_;
  Vector<Scalar, Size> kept_;
};

}  // namespace minty::detail
