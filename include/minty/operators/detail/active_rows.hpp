// A QR factorisation of unit vectors that come and go: the normals of the rows that hold a projection.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/types.hpp>
#include <vector>

namespace minty::detail {

template <class Real>
struct RowEntry {
  Index column;
  Real value;
};

/// N = QR, where Q has orthonormal columns. Only the first `count()` entries of a short vector are used.
template <class Real>
class ActiveRows {
 public:
  /// It holds up to `most` normals. Room for more than some millions of entries is made only on demand.
  ActiveRows(Index size, Index most)
      : most_(most), along_(zeros<Vector<Real>>(most)), shares_(along_), across_(size) {
    const Index room = std::min(most, (Index{1} << 24) / (size + 1) + 1);
    q_.resize(size, room);
    r_.resize(room, room);
  }

  Index count() const { return count_; }
  /// ‖R⁻¹‖_F: no more than this times a change of the bounds moves the point where the rows meet.
  Real gain() const { return std::sqrt(squared_gain_); }

  /// Splits sign·row into N·shares() + across(), which is orthogonal to N, and returns ‖across()‖.
  Real split(const std::vector<RowEntry<Real>>& row, Real sign) {
    across_.setZero();
    for (const auto& [column, value] : row) across_[column] = sign * value;
    for (Index j = 0; j < count_; ++j) {
      along_[j] = 0;
      for (const auto& [column, value] : row) along_[j] += q_(column, j) * sign * value;
    }
    subtract(along_, across_);
    if (2 * across_.squaredNorm() < 1) {  // Digits have cancelled, and a second pass restores them.
      for (Index j = 0; j < count_; ++j) along_[j] += shares_[j] = q_.col(j).dot(across_);
      subtract(shares_, across_);
    }
    solve(shares_ = along_);
    return count_ == across_.size() ? 0 : across_.norm();
  }

  const Vector<Real>& shares() const { return shares_; }
  const Vector<Real>& across() const { return across_; }

  /// Appends the row that was split last.
  void add() {
    if (count_ == q_.cols()) {
      const Index room = std::min(most_, 2 * count_);
      q_.conservativeResize(Eigen::NoChange, room);
      r_.conservativeResize(room, room);
    }
    const Real length = across_.norm();
    q_.col(count_) = across_ / length;
    r_.col(count_).head(count_) = along_.head(count_);
    r_(count_, count_) = length;
    squared_gain_ += (1 + shares_.head(count_).squaredNorm()) / (length * length);
    peak_ = std::max(peak_, squared_gain_);
    ++count_;
  }

  void remove(Index place) {
    // The trace of G⁻¹, for G = RᵀR, loses ‖G⁻¹e‖²/⟨e, G⁻¹e⟩.
    const Real diagonal = inverse_row(place);
    solve(along_);
    squared_gain_ -= along_.head(count_).squaredNorm() / diagonal;
    --count_;
    for (Index j = place; j < count_; ++j) r_.col(j).head(j + 2) = r_.col(j + 1).head(j + 2);
    for (Index j = place; j < count_; ++j) {
      const Real length = std::hypot(r_(j, j), r_(j + 1, j));
      const auto rotate = [cosine = r_(j, j) / length, sine = r_(j + 1, j) / length](Real& a, Real& b) {
        const Real first = cosine * a + sine * b;
        b = cosine * b - sine * a;
        a = first;
      };
      for (Index column = j; column < count_; ++column) rotate(r_(j, column), r_(j + 1, column));
      for (Index i = 0; i < q_.rows(); ++i) rotate(q_(i, j), q_(i, j + 1));
    }
    if (squared_gain_ > peak_ / 1000) return;
    squared_gain_ = 0;  // Too much of it has cancelled.
    for (Index j = 0; j < count_; ++j) squared_gain_ += inverse_row(j);
    peak_ = squared_gain_;
  }

  /// Takes `excess` off Nᵀu by the shortest move, −Nλ, and overwrites `excess` with λ.
  void correct(Vector<Real>& excess, Vector<Real>& u) const {
    solve_transposed(excess);
    subtract(excess, u);
    solve(excess);
  }

 private:
  /// v −= Qc.
  void subtract(const Vector<Real>& c, Vector<Real>& v) const {
    for (Index j = 0; j < count_; ++j)
      if (c[j] != 0) v -= c[j] * q_.col(j);
  }

  /// v = R⁻¹v.
  void solve(Vector<Real>& v) const {
    for (Index j = count_ - 1; j >= 0; --j) {
      v[j] /= r_(j, j);
      if (v[j] != 0) v.head(j) -= v[j] * r_.col(j).head(j);
    }
  }

  void solve_transposed(Vector<Real>& v) const {
    for (Index j = 0; j < count_; ++j) v[j] = (v[j] - r_.col(j).head(j).dot(v.head(j))) / r_(j, j);
  }

  /// Leaves that row of R⁻¹ in `along_`, and returns its squared norm.
  Real inverse_row(Index j) {
    along_.setZero()[j] = 1;
    solve_transposed(along_);
    return along_.head(count_).squaredNorm();
  }

  Index most_;
  Index count_ = 0;
  Real squared_gain_ = 0;
  Real peak_ = 0;
  Eigen::MatrixX<Real> q_, r_;
  Vector<Real> along_, shares_, across_;
};

}  // namespace minty::detail
