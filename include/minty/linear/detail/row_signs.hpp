// The matrix of a saddle point, [H, Aᵀ; −A, G], is symmetric once some of its rows change their signs. Then
// an LDLᵀ does for it, at half the cost of an LDU.
#pragma once

#include <minty/linear/detail/elimination_tree.hpp>

namespace minty::detail {

template <class Scalar>
class RowSigns {
 public:
  /// `values` are those of the pattern, and `mirrored` those across the diagonal. The signs of the last call
  /// are tried first, and none are sought again once there have been none.
  bool find(const UpperPattern& pattern, const Scalar* values, const Scalar* mirrored) {
    if (is_hopeless_ || (signs_.size() > 0 && fit(pattern, values, mirrored))) return !is_hopeless_;
    guess(pattern, values, mirrored);
    is_hopeless_ = !fit(pattern, values, mirrored);
    if (is_hopeless_) signs_.resize(0);
    return !is_hopeless_;
  }

  /// Empty, unless the last call found them.
  const Vector<Scalar>& signs() const { return signs_; }

 private:
  static bool all_entries(const UpperPattern& pattern, const auto& holds) {
    for (int column = 0; column < pattern.size; ++column) {
      for (int p = pattern.starts[column]; p < pattern.starts[column + 1]; ++p) {
        if (!holds(pattern.rows[p], column, p)) return false;
      }
    }
    return true;
  }

  bool fit(const UpperPattern& pattern, const Scalar* values, const Scalar* mirrored) const {
    return all_entries(pattern, [&](int row, int column, int p) {
      return std::abs(signs_[row] * values[p] - signs_[column] * mirrored[p]) <=
             4 * epsilon<Scalar> * std::abs(values[p]);
    });
  }

  /// By union and find, in which a row's sign is relative to its parent's.
  void guess(const UpperPattern& pattern, const Scalar* values, const Scalar* mirrored) {
    Eigen::VectorXi parents = Eigen::VectorXi::LinSpaced(pattern.size, 0, pattern.size - 1);
    signs_.setOnes(pattern.size);
    const auto root = [&](int i) {
      Scalar sign = 1;
      for (; parents[i] != i; i = parents[i]) {
        sign *= signs_[i] *= signs_[parents[i]];
        parents[i] = parents[parents[i]];
      }
      return std::pair(i, sign);
    };
    all_entries(pattern, [&](int row, int column, int p) {
      const auto [one, of_one] = root(row);
      const auto [other, of_other] = root(column);
      if (one != other && values[p] != 0) {
        parents[std::max(one, other)] = std::min(one, other);
        signs_[std::max(one, other)] =
            (values[p] > 0) == (mirrored[p] > 0) ? of_one * of_other : -of_one * of_other;
      }
      return std::abs(std::abs(values[p]) - std::abs(mirrored[p])) <= std::abs(values[p]) / 1000;
    });
    for (int i = 0; i < pattern.size; ++i) signs_[i] *= parents[i] == i ? 1 : signs_[parents[i]];
  }

  Vector<Scalar> signs_;
  bool is_hopeless_ = false;
};

}  // namespace minty::detail
