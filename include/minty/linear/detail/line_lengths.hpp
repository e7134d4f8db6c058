// The lengths of the rows and columns of a stored matrix, from which entries get steps of their own, and its
// norm under those steps.
#pragma once

#include <minty/linear/detail/entry_scales.hpp>
#include <minty/linear/norm_estimate.hpp>

namespace minty::detail {

/// Small problems of a fixed size keep one step, since a vector of them would slow their loop.
template <class K>
concept HasLines = Stored<K> && cols_at_compile_time<K> == Eigen::Dynamic &&
                   rows_at_compile_time<K> == Eigen::Dynamic && std::floating_point<ScalarOf<Held<K>>>;

/// Sums over the entries of each line of a matrix.
template <class Scalar>
class LineSums {
 public:
  explicit LineSums(Index lines) : counts_(Eigen::VectorXd::Zero(lines)), sums_(counts_), squares_(counts_) {}

  void add(Index line, Scalar entry) {
    const auto size = static_cast<double>(std::abs(entry));
    counts_[line] += size > 0 ? 1 : 0;
    sums_[line] += size;
    squares_[line] += size * size;
  }

  /// `tie(values)` gives the lines of each group the mean of their values.
  LineSums tied(const auto& tie) && {
    for (Eigen::VectorXd* values : {&counts_, &sums_, &squares_}) tie(*values);
    return std::move(*this);
  }

  /// Of the entries that are not zero. It shows a line's unit, however full the line is. A scale that
  /// `is_shared` by a row and a column needs only the root of that.
  Vector<Scalar> root_mean_squares(bool is_shared = false) const {
    return roots([&](Index line) {
      const double mean = counts_[line] > 0 ? squares_[line] / counts_[line] : 0;
      return is_shared ? std::sqrt(mean) : mean;
    });
  }
  /// Pock and Chambolle's steps are one over the squares of these.
  Vector<Scalar> roots_of_sums() const {
    return roots([&](Index line) { return sums_[line]; });
  }

 private:
  Vector<Scalar> roots(const auto& square) const {
    Vector<Scalar> lengths(sums_.size());
    for (Index line = 0; line < lengths.size(); ++line)
      lengths[line] = static_cast<Scalar>(std::sqrt(square(line)));
    return lengths;
  }

  Eigen::VectorXd counts_, sums_, squares_;
};

/// The most rounds in which the units of the lines are found.
inline constexpr int most_scaling_rounds = 10;

/// Scales for a square matrix, whose entries `for_each(visit)` hands to visit(row, column, entry). First they
/// undo the units, and then they allow for how full each line is.
template <class Scalar>
void even_out_square(EntryScales<Scalar>& scales, const auto& for_each, const auto& tie) {
  const auto measure = [&s = scales.values(), &for_each, &tie] {
    LineSums<Scalar> lines(s.size());
    for_each([&](Index row, Index column, Scalar entry) {
      for (const Index line : {row, column}) lines.add(line, s[row] * entry * s[column]);
    });
    return std::move(lines).tied(tie);
  };
  LineSums<Scalar> lines = measure();
  for (int round = 0; round < most_scaling_rounds && scales.even_out(lines.root_mean_squares(true)); ++round)
    lines = measure();
  scales.even_out(lines.roots_of_sums());
}

/// The same for the two sides of a linear map. The columns come first, so that their units do not matter. A
/// side that must keep one step has no `rows` or no `columns`.
template <HasLines K, class Scalar>
void even_out_sides(const K& map, EntryScales<Scalar>* rows, const auto& tie_rows,
                    EntryScales<Scalar>* columns, const auto& tie_columns) {
  const auto measure = [&] {
    LineSums<Scalar> of_rows(held(map).rows());
    LineSums<Scalar> of_columns(held(map).cols());
    for_entries(held(map), [&](Index row, Index column, Scalar entry) {
      const Scalar scaled =
          (rows ? rows->values()[row] : 1) * entry * (columns ? columns->values()[column] : 1);
      of_rows.add(row, scaled);
      of_columns.add(column, scaled);
    });
    return std::pair(std::move(of_rows).tied(tie_rows), std::move(of_columns).tied(tie_columns));
  };
  auto lines = measure();
  for (int round = 0; round < most_scaling_rounds; ++round) {
    if (columns && columns->even_out(lines.second.root_mean_squares())) lines = measure();
    if (!rows || !rows->even_out(lines.first.root_mean_squares())) break;
    lines = measure();
  }
  if (columns) columns->even_out(lines.second.roots_of_sums());
  if (rows) rows->even_out(lines.first.roots_of_sums());
}

/// `norm_bound` of diag(rows)·K·diag(columns). An empty vector stands for ones.
template <Stored K, class Scalar>
double scaled_norm_bound(const Vector<Scalar>& rows, const K& map, const Vector<Scalar>& columns) {
  using V = Vector<Scalar>;
  struct Scaled {
    const K& map;
    const V& left;
    const V& right;
    mutable V work;

    Index rows() const { return held(map).rows(); }
    Index cols() const { return held(map).cols(); }
    static V& scale(V& vector, const V& factors) {
      for (Index i = 0; i < factors.size(); ++i) vector[i] *= factors[i];
      return vector;
    }
    void apply(const V& x, V& out) const {
      multiply(map, scale(work = x, right), out);
      scale(out, left);
    }
    void apply_adjoint(const V& y, V& out) const {
      multiply_adjoint(map, scale(work = y, left), out);
      scale(out, right);
    }
  };
  return norm_bound<Scalar>(Scaled{map, rows, columns, {}});
}

/// A copy of diag(rows)·K·diag(columns), where again an empty vector stands for ones.
template <class Plain, class Scalar>
Plain scaled_copy(const Vector<Scalar>& rows, Plain matrix, const Vector<Scalar>& columns) {
  const auto factor = [&](Index row, Index column) {
    return (rows.size() > 0 ? rows[row] : 1) * columns[column];
  };
  for (Index outer = 0; outer < matrix.outerSize(); ++outer) {
    if constexpr (Sparse<Plain>) {
      for (typename Plain::InnerIterator entry(matrix, outer); entry; ++entry)
        entry.valueRef() *= factor(entry.row(), entry.col());
    } else {
      for (Index inner = 0; inner < matrix.innerSize(); ++inner)
        matrix.coeffRefByOuterInner(outer, inner) *=
            Plain::IsRowMajor ? factor(outer, inner) : factor(inner, outer);
    }
  }
  return matrix;
}

}  // namespace minty::detail
