// A Jacobian by forward differences. Columns that share no row have one colour, and take one call between
// them (Curtis, Powell and Reid, 1974).
#pragma once

#include <minty/linear/detail/lists.hpp>
#include <minty/linear/detail/sparse_entries.hpp>
#include <vector>

namespace minty::detail {

class FiniteDifferences {
  using Matrix = Eigen::SparseMatrix<double>;
  using V = Eigen::VectorXd;

 public:
  /// An empty pattern stands for a full one. There are no colours if more than `most_colours` are needed.
  FiniteDifferences(Index size, const Matrix& pattern, Index most_colours)
      : pattern_(pattern), spans_(V::Zero(size)), extents_(spans_) {
    const Eigen::VectorXi colours =
        pattern.size() > 0 ? greedy_colours(most_colours) : own_colours(most_colours);
    if (colours.size() == 0) return;
    colours_ = colours.maxCoeff() + 1;
    columns_ = Lists<int>(colours_, [&](const auto& add) {
      for (int j = 0; j < size; ++j) add(colours[j], j);
    });
  }

  /// The calls that one Jacobian takes.
  Index colours() const { return colours_; }

  /// `apply(x, out)` returns whether `out` is finite, and is called only within the bounds. `value` is F(x).
  Matrix jacobian(const auto& apply, const V& x, const V& value, const V& lower, const V& upper) {
    // After a long move of x the spans are out of date, and the result shows that its steps were too long.
    constexpr int most_tries = 3;
    constexpr double longest_step = 1e-5;
    extents_ = extents_.cwiseMax(x.cwiseAbs());
    for (int count = 1;; ++count) {
      const V steps =
          V::NullaryExpr(x.size(), [&](Index j) { return step(j, x[j], x[j] - lower[j], upper[j] - x[j]); });
      Matrix result = differences(apply, x, value, steps, lower, upper);
      measure_spans(result, x, value);
      if (count == most_tries || (steps.array().abs() <= longest_step * spans_.array()).all()) return result;
    }
  }

 private:
  Matrix differences(const auto& apply, const V& x, const V& value, const V& steps, const V& lower,
                     const V& upper) const {
    const Index n = x.size();
    std::vector<Eigen::Triplet<double>> entries;
    V moved = x;
    V other(n);
    for (Index colour = 0; colour < colours_; ++colour) {
      const auto tries = [&](double side) {
        for (const int j : columns_[colour])
          moved[j] = std::clamp(x[j] + side * steps[j], lower[j], upper[j]);
        return apply(moved, other);
      };
      const bool is_defined = tries(1) || tries(-1);
      for (const int j : columns_[colour]) {
        const double move = std::exchange(moved[j], x[j]) - x[j];
        const auto add = [&](int i, double /*stored*/) {
          if (other[i] != value[i]) entries.emplace_back(i, j, (other[i] - value[i]) / move);
        };
        if (!is_defined || move == 0) continue;
        if (pattern_.size() > 0) for_column(pattern_, j, add);
        for (int i = 0; i < n && pattern_.size() == 0; ++i) add(i, 0);
      }
    }
    Matrix result;
    assign_sparse(result, n, n, [&](const auto& put) {
      for (const auto& entry : entries) put(entry.row(), entry.col(), entry.value());
    });
    return result;
  }

  Eigen::VectorXi own_colours(Index most) const {
    const auto size = static_cast<int>(spans_.size());
    return size > most ? Eigen::VectorXi() : Eigen::VectorXi::LinSpaced(size, 0, size - 1);
  }

  /// Each column in turn takes the first colour that none of its rows has yet.
  Eigen::VectorXi greedy_colours(Index most) const {
    const Matrix by_rows = pattern_.transpose();
    Eigen::VectorXi colours = Eigen::VectorXi::Constant(pattern_.cols(), -1);
    Eigen::VectorXi taken_for = Eigen::VectorXi::Constant(most + 1, -1);
    for (int j = 0; j < colours.size(); ++j) {
      for_column(pattern_, j, [&](int i, double /*stored*/) {
        for (Matrix::InnerIterator other(by_rows, i); other && other.index() < j; ++other)
          taken_for[colours[other.index()]] = j;
      });
      for (colours[j] = 0; taken_for[colours[j]] == j;) ++colours[j];
      if (colours[j] == most) return {};
    }
    return colours;
  }

  /// √ε of a length balances truncation and rounding. An x near zero says nothing of that length, so its span
  /// counts too, as far as x has been that large. F may be singular at a bound, so the step is short beside
  /// the distance to it, and leads away.
  double step(Index j, double x, double below, double above) const {
    constexpr double reach = 1e4;
    const double distance = std::min(below, above);
    const double seen = extents_[j] > 0 ? extents_[j] : 1;
    const double span = spans_[j] > 0 ? std::min(spans_[j], reach * seen) : seen;
    const double length = std::max(std::abs(x), distance > 0 ? std::min(span, reach * distance) : span);
    return std::copysign(std::sqrt(epsilon<double>) * length, below <= above ? 1.0 : -1.0);
  }

  /// The span of a variable is the move that changes its rows by as much as their terms, in the geometric
  /// mean.
  void measure_spans(const Matrix& jacobian, const V& x, const V& value) {
    V terms = value.cwiseAbs();
    for_entries(jacobian, [&](Index i, Index j, double entry) { terms[i] += std::abs(entry * x[j]); });
    for (Index j = 0; j < x.size(); ++j) {
      double sum = 0;
      double count = 0;
      for_column(jacobian, j, [&](int i, double entry) {
        if (terms[i] > 0) sum += std::log(terms[i] / std::abs(entry)), ++count;
      });
      spans_[j] = count > 0 ? std::exp(sum / count) : infinity;
    }
  }

  Matrix pattern_;
  Index colours_ = 0;
  Lists<int> columns_;  // Of each colour.
  V spans_;             // Zero before the first Jacobian.
  V extents_;           // The largest |x| so far.
};

}  // namespace minty::detail
