// LDLᵀ of a sparse semidefinite matrix plus a few terms c·vvᵀ, in product form.
//
// With w = L⁻¹v, the sum is L(D + c·wwᵀ)Lᵀ. The factor of the middle has the entries wᵢβⱼ below its unit
// diagonal, so two vectors hold it. Unlike Woodbury's formula, this does not need the sparse part to be
// regular.
#pragma once

#include <minty/linear/detail/sparse_ldlt.hpp>

namespace minty::detail {

template <std::floating_point Scalar>
class UpdatedLdlt {
 public:
  /// The pattern is as for `SparseLdlt`. The unknowns in `last` are eliminated last, in that order.
  UpdatedLdlt(const Eigen::SparseMatrix<Scalar>& pattern, Index most_terms, std::span<const int> last)
      : sparse_(analysed(pattern, last)),
        w_(most_terms, pattern.rows()),
        beta_(most_terms, pattern.rows()),
        sums_(most_terms),
        pivots_(most_terms > 0 ? pattern.rows() : 0),
        diagonal_(pivots_.size()),
        diagonal_places_(pivots_.size()) {
    const int* rows = pattern.innerIndexPtr();
    for (Index j = 0; j < pivots_.size(); ++j)
      diagonal_places_[j] = std::find(rows + pattern.outerIndexPtr()[j], rows + pattern.nonZeros(), j) - rows;
  }

  /// Of the sparse part alone.
  void factorise(const Scalar* values) {
    sparse_.factorise(values);
    terms_ = 0;
    for (Index j = 0; j < pivots_.size(); ++j) {
      pivots_[j] = sparse_.pivot(j);
      diagonal_[j] = values[diagonal_places_[j]];
    }
  }

  /// Adds weight·vvᵀ, for a weight ≥ 0. A dropped pivot stays so, unless it gains more than rounding.
  void add(Scalar weight, const Scalar* v) {
    const Vector<Scalar>& w = forward(v);
    Sum left = weight;  // What the pivots so far have not taken up.
    for (Index j = 0; j < w.size(); ++j) {
      const auto pivot = pivots_[j] + left * w[j] * w[j];
      const int i = sparse_.unknown(j);
      diagonal_[i] += weight * v[i] * v[i];
      const bool is_lost = pivots_[j] == 0 && pivot <= 4 * epsilon<Scalar> * diagonal_[i];
      w_(terms_, j) = w[j];
      beta_(terms_, j) = is_lost ? 0 : static_cast<Scalar>(left * w[j] / pivot);
      if (is_lost) continue;
      left *= pivots_[j] / pivot;
      pivots_[j] = static_cast<Scalar>(pivot);
    }
    ++terms_;
  }

  bool is_definite() const { return terms_ == 0 ? sparse_.is_definite() : (pivots_.array() > 0).all(); }

  /// Overwrites a right-hand side with a solution.
  void solve_in_place(Vector<Scalar>& x) {
    if (terms_ == 0) return sparse_.solve_in_place(x);
    Vector<Scalar>& y = forward(x.data());
    sums_.setZero();
    for (Index j = y.size() - 1; j >= 0; --j) {
      Sum value = pivots_[j] > 0 ? y[j] / pivots_[j] : 0;
      for (Index k = terms_ - 1; k >= 0; --k) {
        value -= beta_(k, j) * sums_[k];
        sums_[k] += w_(k, j) * value;
      }
      y[j] = static_cast<Scalar>(value);
    }
    sparse_.backward(x);
  }

 private:
  using Sum = AtLeastDouble<Scalar>;

  static SparseLdlt<Scalar> analysed(const Eigen::SparseMatrix<Scalar>& pattern, std::span<const int> last) {
    SparseLdlt<Scalar> factor(pattern);
    if (last.empty() || !factor.fits()) return factor;
    Eigen::VectorXi order = factor.order();
    int* const end = order.data() + order.size();
    for (const int i : last) *std::remove(order.data(), end, i) = i;
    return SparseLdlt<Scalar>(pattern, order);
  }

  /// Through the sparse factor, and then through that of each term.
  Vector<Scalar>& forward(const Scalar* x) {
    Vector<Scalar>& y = sparse_.forward(x);
    sums_.setZero();
    for (Index j = 0; j < y.size(); ++j) {
      Sum value = y[j];
      for (Index k = 0; k < terms_; ++k) {
        value -= w_(k, j) * sums_[k];
        sums_[k] += beta_(k, j) * value;
      }
      y[j] = static_cast<Scalar>(value);
    }
    return y;
  }

  SparseLdlt<Scalar> sparse_;
  Index terms_ = 0;
  Eigen::MatrixX<Scalar> w_, beta_;  // A row for each term.
  Vector<Sum> sums_;
  Vector<Scalar> pivots_;
  Vector<Scalar> diagonal_;        // Of the sum, in the matrix's own order.
  Vector<Index> diagonal_places_;  // Among the sparse values.
};

}  // namespace minty::detail
